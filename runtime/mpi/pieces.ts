/** Cuts a copy between two ranks into pieces, each of which is packed at one end and unpacked at the other. */
import { joinLevels, type CopyPlan, type StridedCopy } from '../array/copy.ts';
import { product, rowMajorStrides } from '../layout/integer.ts';

export type End = 'from' | 'to';

export interface Piece {
  /** The elements that travel. One that is spread over several places travels once. */
  readonly size: number;
  /** Copies between one end and a buffer in which the piece starts at `at`. */
  planAt(end: End, at: number): CopyPlan;
  /** Where it starts at that end, if it lies there as it travels. */
  startAt(end: End): number | undefined;
}

const sizeOf = (levels: StridedCopy['levels']) => product(levels.map(({ count }) => count));

const isOneRun = ({ levels }: StridedCopy) =>
  levels.length === 1 && levels[0].from === 1 && levels[0].to === 1;

function* cut(copy: StridedCopy, most: number): Generator<StridedCopy> {
  if (sizeOf(copy.levels) <= most) return yield copy;
  const [outer, ...inner] = copy.levels;
  const step = Math.max(1, Math.floor(most / sizeOf(inner)));
  for (let at = 0; at < outer.count; at += step) {
    const count = Math.min(step, outer.count - at);
    const levels = count > 1 ? [{ ...outer, count }, ...inner] : inner;
    yield* cut({ from: copy.from + at * outer.from, to: copy.to + at * outer.to, levels }, most);
  }
}

function stridedPiece(copy: StridedCopy, spreading: StridedCopy['levels']): Piece {
  const strides = rowMajorStrides(copy.levels.map(({ count }) => count));
  const packedAt = (end: End, at: number): StridedCopy => {
    const packed = end === 'from' ? 'to' : 'from';
    const levels = copy.levels.map((level, k) => ({ ...level, [packed]: strides[k] }));
    return { ...copy, [packed]: at, levels: joinLevels(end === 'to' ? [...spreading, ...levels] : levels) };
  };
  return {
    size: sizeOf(copy.levels),
    planAt: (end, at) => ({ kind: 'strided', copies: [packedAt(end, at)] }),
    startAt(end) {
      return isOneRun(packedAt(end, 0)) ? copy[end] : undefined;
    },
  };
}

function listedPiece(from: Int32Array, to: Int32Array): Piece {
  return {
    size: from.length,
    planAt(end, at) {
      const packed = from.map((_, k) => at + k);
      return end === 'from' ? { kind: 'listed', from, to: packed } : { kind: 'listed', from: packed, to };
    },
    startAt: () => undefined,
  };
}

/** None has more than `most` elements, or than `longest` if it needs packing at neither end. */
export function* piecesOf(plan: CopyPlan, most: number, longest: number): Generator<Piece> {
  if (plan.kind === 'listed') {
    for (let at = 0; at < plan.from.length; at += most)
      yield listedPiece(plan.from.subarray(at, at + most), plan.to.subarray(at, at + most));
    return;
  }
  for (const copy of plan.copies) {
    const spreading = copy.levels.filter(({ from }) => from === 0);
    const levels = copy.levels.filter(({ from }) => from !== 0);
    for (const part of cut({ ...copy, levels }, isOneRun(copy) ? longest : most))
      yield stridedPiece(part, spreading);
  }
}
