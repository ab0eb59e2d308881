/** Blocks of unequal sizes: stated one by one, or in proportion to weights or to the speeds of the processors. */
import { lastAtMost, rowMajorStrides, sum } from './integer.ts';
import { PlacementError, type Grid } from './processors.ts';

export const UNEVEN_KINDS = ['weighted', 'sized'] as const;
export type UnevenKind = (typeof UNEVEN_KINDS)[number];

export function isUneven(kind: string): kind is UnevenKind {
  return (UNEVEN_KINDS as readonly string[]).includes(kind);
}

/** One axis of a grid, which blocks are to divide. */
export interface Line {
  readonly grid: Grid;
  readonly axis: number;
  /** Of all processors. Undefined if they are alike. */
  readonly speeds: readonly number[] | undefined;
}

/** An `int[]` of the program's. */
interface Listed {
  readonly length: number;
  peek(index: readonly number[], plane: number): unknown;
}

/** The numbers that a pragma lists, or the elements of the one array that it names. Reading them is no traffic. */
export function sharesIn(values: readonly unknown[]): unknown[] {
  if (values.length !== 1 || typeof values[0] === 'number') return [...values];
  const array = values[0] as Listed | null;
  if (!array) throw new PlacementError('the array that lists the blocks is null');
  return Array.from({ length: array.length }, (_, k) => array.peek([k], 0));
}

const nounOf = (kind: UnevenKind) => (kind === 'sized' ? 'size' : 'weight');

/** Throws a `PlacementError` unless they suit an axis of this extent. */
export function checkShares(kind: UnevenKind, shares: readonly number[], extent: number): void {
  const noun = nounOf(kind);
  if (shares.length !== extent) {
    const given = `${shares.length} ${noun}${shares.length === 1 ? '' : 's'}`;
    throw new PlacementError(`${kind} has ${given}, but its axis of the processors has extent ${extent}`);
  }
  const negative = shares.find((share) => share < 0);
  if (negative !== undefined)
    throw new PlacementError(`a block's ${noun} cannot be negative, as ${negative} is`);
  if (kind === 'weighted' && sum(shares) === 0)
    throw new PlacementError('the weights of the blocks are all 0');
}

/** The speeds of the processors at each coordinate, added up. Whole numbers keep the borders free of rounding. */
function speedsAlong({
  grid: { first, shape, weights = rowMajorStrides(shape) },
  axis,
  speeds,
}: Line): bigint[] {
  const totals = Array<bigint>(shape[axis]).fill(speeds ? 0n : 1n);
  const add = (k: number, processor: number, coordinate: number): void => {
    if (k === shape.length)
      return void (totals[coordinate] += BigInt(Math.max(1, Math.round(1e9 * speeds![processor]))));
    for (let at = 0; at < shape[k]; at++)
      add(k + 1, processor + at * weights[k], k === axis ? at : coordinate);
  };
  if (speeds) add(0, first, 0);
  return totals;
}

/** On a shorter axis neighbouring blocks merge, and the rest of a longer one holds nothing. */
function fitted(shares: readonly number[], extent: number): bigint[] {
  const merged = Array<bigint>(extent).fill(0n);
  for (const [k, share] of shares.entries())
    merged[Math.floor((k * Math.min(extent, shares.length)) / shares.length)] += BigInt(share);
  return merged;
}

/**
 * Where each block starts, and then where the last ends. Weighted block p starts at the floor of
 * `cells · (v0 + … + vp-1) / Σv`.
 */
export function bordersOf(
  kind: UnevenKind,
  shares: readonly number[] | undefined,
  cells: number,
  line: Line,
): number[] {
  const sums = [0n];
  for (const share of shares ? fitted(shares, line.grid.shape[line.axis]) : speedsAlong(line))
    sums.push(sums.at(-1)! + share);
  const total = sums.at(-1)!;
  // Some block must take the cells that lie outside all of them.
  if (total === 0n) return sums.map((_, k) => Math.min(k, 1));
  return sums.map((before) =>
    Number(kind === 'sized' ? before : (BigInt(Math.max(1, cells)) * before) / total),
  );
}

/** The block that holds a cell. One beyond either end goes with the nearest. */
export function blockAmong(borders: readonly number[], cell: number): number {
  const within = Math.max(0, Math.min(cell, borders.at(-1)! - 1));
  return lastAtMost(borders.length - 1, (k) => borders[k], within);
}

/** The cells of a block, with those beyond the end that it is nearest to. */
export function cellsOfBlock(borders: readonly number[], block: number): [start: number, end: number] {
  const [start, end] = [borders[block], borders[block + 1]];
  return start === end ? [0, 0] : [start === 0 ? -Infinity : start, end === borders.at(-1) ? Infinity : end];
}
