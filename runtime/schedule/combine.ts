/** The arithmetic of reductions, on values as planes hold them. */
import type { PlaneType } from '../array/element.ts';
import { upTo } from '../layout/integer.ts';
import { treeToFirst } from '../ledger/phase.ts';
import type { Choice, Combine, Plan } from './plan.ts';

type Operation = (a: never, b: never) => unknown;

const ON_NUMBERS: Record<Combine, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '*': (a, b) => a * b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  min: Math.min,
  max: Math.max,
};

const ON_LONGS: Record<Combine, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => BigInt.asIntN(64, a + b),
  '*': (a, b) => BigInt.asIntN(64, a * b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  min: (a, b) => (a < b ? a : b),
  max: (a, b) => (a > b ? a : b),
};

interface NumberType {
  readonly narrow: (value: number) => number;
  readonly least: number;
  readonly greatest: number;
}

const NUMBER_TYPES: Record<Exclude<PlaneType, 'long' | 'ref'>, NumberType> = {
  boolean: { narrow: (value) => value & 1, least: 0, greatest: 1 },
  byte: { narrow: (value) => (value << 24) >> 24, least: -128, greatest: 127 },
  short: { narrow: (value) => (value << 16) >> 16, least: -32768, greatest: 32767 },
  char: { narrow: (value) => value & 0xffff, least: 0, greatest: 0xffff },
  int: { narrow: (value) => value | 0, least: -(2 ** 31), greatest: 2 ** 31 - 1 },
  float: { narrow: Math.fround, least: -Infinity, greatest: Infinity },
  double: { narrow: (value) => value, least: -Infinity, greatest: Infinity },
};

function numberType(type: PlaneType): NumberType {
  return NUMBER_TYPES[type as keyof typeof NUMBER_TYPES];
}

/** Whether the order in which values of these types are combined decides how the result is rounded. */
export function roundsByOrder(combine: string | undefined, types: readonly PlaneType[]): boolean {
  return (combine === '+' || combine === '*') && types.some((type) => type === 'float' || type === 'double');
}

export function stateRoundsByOrder({ reductions, state }: Plan): boolean {
  return reductions.some((each) => each.kind === 'fold' && roundsByOrder(each.combine, [state[each.cell]]));
}

export function operationOf(combine: Combine, type: PlaneType): Operation {
  if (type === 'long') return ON_LONGS[combine];
  if (type === 'int' && combine === '*') return Math.imul;
  const [operation, { narrow }] = [ON_NUMBERS[combine], numberType(type)];
  return type === 'double' ? operation : (a: number, b: number) => narrow(operation(a, b));
}

export function identityOf(combine: Combine, type: PlaneType): number | bigint {
  if (type === 'long') {
    return { '+': 0n, '*': 1n, '&': -1n, '|': 0n, '^': 0n, min: 2n ** 63n - 1n, max: -(2n ** 63n) }[combine];
  }
  const { narrow, least, greatest } = numberType(type);
  // Only -0 leaves a sum of -0 as it is.
  return { '+': narrow(-0), '*': 1, '&': narrow(-1), '|': 0, '^': 0, min: greatest, max: least }[combine];
}

/** The state of every worker but the first, so that what was there before the loop counts once. */
export function neutralState(plan: Plan, state: readonly unknown[]): unknown[] {
  const neutral = [...state];
  for (const each of plan.reductions) {
    if (each.kind === 'fold') neutral[each.cell] = identityOf(each.combine, plan.state[each.cell]);
  }
  return neutral;
}

/** Whether source order would have left `b`'s values, and not `a`'s. */
export function prevails(
  { key, assigned, at }: Choice,
  b: readonly unknown[],
  a: readonly unknown[],
): boolean {
  if (!a[assigned] || !b[assigned]) return Boolean(b[assigned]);
  const differing = at.find((cell) => a[cell] !== b[cell])!;
  const isLater = (b[differing] as number) > (a[differing] as number);
  if (!key) return isLater;
  const [theirs, ours] = [b[key.cell] as number, a[key.cell] as number];
  if (theirs === ours) return key.wins.endsWith('=') === isLater;
  return key.wins.startsWith('>') === theirs > ours;
}

function absorb(plan: Plan, into: unknown[], other: readonly unknown[]): void {
  for (const each of plan.reductions) {
    if (each.kind === 'fold') {
      const operation = operationOf(each.combine, plan.state[each.cell]);
      into[each.cell] = operation(into[each.cell] as never, other[each.cell] as never);
    } else if (prevails(each, other, into)) {
      for (const cell of [...each.cells, each.assigned, ...each.at]) into[cell] = other[cell];
    }
  }
}

/** Combines the processors' states over a binomial tree. One that ran no iteration has none. */
export function combineStates(plan: Plan, states: readonly (readonly unknown[] | undefined)[]): unknown[] {
  const held = Array.from(states, (state) => state && [...state]);
  for (const round of treeToFirst(upTo(held.length))) {
    for (let k = 0; k < round.length; k += 2) {
      const [sent, own] = [held[round[k]], held[round[k + 1]]];
      if (sent && own) absorb(plan, own, sent);
      else held[round[k + 1]] ??= sent;
    }
  }
  return held[0]!;
}
