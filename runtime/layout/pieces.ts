import type { IndexSet } from './index-set.ts';
import { ceilDiv, floorDiv, gcd, lcm } from './integer.ts';
import type { Stretch } from './stretch.ts';

/** Takes t to the rank of `scale·t + offset` in `set`: a subscript's address along one dimension of a buffer. */
export interface AddressMap {
  readonly set: IndexSet;
  readonly scale: number;
  readonly offset: number;
}

/** At position (r, k) of its piece, a stream has the value `base + jump·r + stride·k`. */
export interface Stream {
  readonly base: number;
  readonly stride: number;
  readonly jump: number;
}

/** `repeats` rounds of `count` members. Stream 0 is the member itself; one for each map follows. */
export interface Piece {
  readonly repeats: number;
  readonly count: number;
  readonly streams: readonly Stream[];
}

export type Order = 'any' | 'ascending';

interface Progression {
  count: number;
  readonly bases: readonly number[];
  strides: readonly number[];
}

/** With runs shorter than this, striding across the rounds makes the better inner loop. */
const SHORT_RUN = 8;

function valuesAt(t: number, maps: readonly AddressMap[]): number[] {
  return [t, ...maps.map(({ set, scale, offset }) => set.rank(scale * t + offset))];
}

function differences(to: readonly number[], from: readonly number[]): number[] {
  return to.map((value, k) => value - from[k]);
}

/** The members of `stretch` below `end`, as progressions along which every map is affine. */
function progressions(stretch: Stretch, end: number, maps: readonly AddressMap[], runsAreAffine: boolean) {
  const found: Progression[] = [];
  for (const run of stretch.runs(stretch.low, end)) {
    if (runsAreAffine && run.end - run.start > 1) {
      const bases = valuesAt(run.start, maps);
      found.push({
        count: run.end - run.start,
        bases,
        strides: differences(valuesAt(run.start + 1, maps), bases),
      });
      continue;
    }
    for (let t = run.start; t < run.end; t++) {
      const values = valuesAt(t, maps);
      const last = found.at(-1);
      if (last?.count === 1) last.strides = differences(values, last.bases);
      if (last && values.every((value, k) => value === last.bases[k] + last.strides[k] * last.count))
        last.count++;
      else found.push({ count: 1, bases: values, strides: values.map(() => 1) });
    }
  }
  return found;
}

function piece(
  { count, bases, strides }: Progression,
  repeats: number,
  jumps: readonly number[],
  order: Order,
): Piece {
  if (count < (order === 'any' ? SHORT_RUN : 2) && repeats > count) {
    const streams = bases.map((base, k) => ({ base, stride: jumps[k], jump: strides[k] }));
    return { repeats: count, count: repeats, streams };
  }
  return { repeats, count, streams: bases.map((base, k) => ({ base, stride: strides[k], jump: jumps[k] })) };
}

/** Each map stays within one stretch of its set here, so that everything repeats with one period. */
function piecesOfStretch(stretch: Stretch, maps: readonly AddressMap[], order: Order): Piece[] {
  const { low, high } = stretch;
  const periods = maps.map(({ set, scale, offset }) => set.stretchAround(scale * low + offset)!.period);
  const period = maps.reduce(
    (common, { scale }, k) => lcm(common, periods[k] / gcd(scale, periods[k])),
    stretch.period,
  );
  const runsAreAffine = maps.every(({ scale }, k) => Math.abs(scale) <= 1 || periods[k] === 1);
  const firstRound = progressions(stretch, Math.min(high, low + period), maps, runsAreAffine);
  if (order === 'ascending' && firstRound.length > 1) {
    return progressions(stretch, high, maps, runsAreAffine).map((all) => piece(all, 1, all.strides, order));
  }
  const start = valuesAt(low, maps);
  const jumps = low + period < high ? differences(valuesAt(low + period, maps), start) : start.map(() => 0);
  return firstRound.flatMap((progression) => {
    const { count, bases, strides } = progression;
    const repeats =
      low + period < high ? floorDiv(high - 1 - bases[0] - strides[0] * (count - 1), period) + 1 : 1;
    const whole = piece(progression, repeats, jumps, order);
    const left = ceilDiv(high - bases[0] - period * repeats, strides[0]);
    if (left <= 0) return [whole];
    const rest = { count: left, bases: bases.map((base, k) => base + jumps[k] * repeats), strides };
    return [whole, piece(rest, 1, jumps, order)];
  });
}

/** Between progressions, every map is affine throughout. */
function onlyPiece({ low, step, size }: IndexSet, maps: readonly AddressMap[]): Piece {
  const streams = [{ base: low, stride: step, jump: 0 }];
  for (const { set, scale, offset } of maps) {
    const stride = size === 1 ? 1 : (scale * step) / set.step;
    streams.push({ base: set.rank(scale * low + offset), stride, jump: 0 });
  }
  return { repeats: 1, count: size, streams };
}

/**
 * Splits `domain` into pieces on which every map is affine, so that neither a kernel nor a copy has to ask
 * where an element is. Each map must be defined on all of `domain`.
 */
export function affinePieces(domain: IndexSet, maps: readonly AddressMap[], order: Order = 'any'): Piece[] {
  if (domain.step > 0 && maps.every(({ set }) => set.step > 0)) return [onlyPiece(domain, maps)];
  const cuts = new Set([domain.low, domain.high]);
  for (const { set, scale, offset } of maps) {
    for (const { low } of scale === 0 ? [] : set.stretches.slice(1)) {
      const cut = scale > 0 ? ceilDiv(low - offset, scale) : floorDiv(low - offset, scale) + 1;
      if (cut > domain.low && cut < domain.high) cuts.add(cut);
    }
  }
  const bounds = [...cuts].sort((a, b) => a - b);
  return bounds
    .slice(1)
    .flatMap((high, k) => domain.clip(bounds[k], high).stretches)
    .flatMap((stretch) => piecesOfStretch(stretch, maps, order));
}
