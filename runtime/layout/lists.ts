/** V8's own `flatMap` and `flat` take ten times as long, which building a schedule would feel. */
export function flatMap<T, U>(items: readonly T[], expand: (item: T, position: number) => readonly U[]): U[] {
  const all: U[] = [];
  for (let k = 0; k < items.length; k++) {
    const some = expand(items[k], k);
    for (let m = 0; m < some.length; m++) all.push(some[m]);
  }
  return all;
}
