/** Seeded choices, by Park and Miller's generator. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = (seed * 104729 + 7) % 2147483647;
  }

  below(bound: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return (this.state >> 4) % bound;
  }

  pick<T>(...items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
