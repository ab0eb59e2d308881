/** Lists iterations and their addresses for a kernel, in the form that `KernelShape` describes. */
import { IndexSet } from '../layout/index-set.ts';
import { ceilDiv, floorDiv } from '../layout/integer.ts';
import { affinePieces, type AddressMap, type Order } from '../layout/pieces.ts';
import type { Region } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';
import type { Access, Nest } from './nest.ts';

/** An access as one worker makes it. It has no bounds if it reaches nothing there. */
export interface Addressing {
  readonly tile: Tile | undefined;
  readonly bounds: Region | undefined;
}

/** A C compiler can vectorise these. Each makes a kernel of its own. */
const COMPILED_STRIDES = [0, 1, -1, 2];

const NOWHERE: AddressMap = { set: IndexSet.point(0), scale: 0, offset: 0 };

/** A subscript that moves along one index of the nest. */
interface Mover {
  /** The position of its access. */
  readonly access: number;
  readonly dimension: number;
  readonly scale: number;
  readonly offset: number;
  /** The iterations in which it is in bounds. Only a guarded access has others. */
  readonly validFrom: number;
  readonly validTo: number;
}

function moversAlong(range: number, accesses: readonly Access[]): Mover[] {
  const movers: Mover[] = [];
  accesses.forEach(({ subscripts, operand }, access) =>
    subscripts.forEach((term, dimension) => {
      if (term.kind !== 'affine' || term.scale === 0 || term.dimension !== range) return;
      const { scale, offset } = term;
      const last = operand.geometry.layout.shape[dimension] - 1;
      const validFrom = ceilDiv((scale > 0 ? 0 : last) - offset, scale);
      const validTo = floorDiv((scale > 0 ? last : 0) - offset, scale) + 1;
      movers.push({ access, dimension, scale, offset, validFrom, validTo });
    }),
  );
  return movers;
}

/** The first iteration after `from` at which a subscript enters or leaves its bounds, or else `end`. */
function nextCut(movers: readonly Mover[], from: number, end: number): number {
  for (const { validFrom, validTo } of movers) {
    if (validFrom > from) end = Math.min(end, validFrom);
    else if (validTo > from) end = Math.min(end, validTo);
  }
  return end;
}

/** Builds the descriptors of one step in one block of memory, and notes how each address moves with the innermost index. */
export class Descriptors {
  private readonly words: number[] = [];
  private readonly starts: number[] = [0];
  private readonly movers: readonly Mover[][];
  /** For each access. NaN if it has had several. */
  private readonly innermostStrides: (number | undefined)[];

  constructor(
    private readonly nest: Nest,
    private readonly accesses: readonly Access[],
    private readonly order: Order,
    private readonly innermost: number,
  ) {
    this.movers = nest.counts.map((_, range) => moversAlong(range, accesses));
    this.innermostStrides = accesses.map(() => undefined);
  }

  /** Adds one for each of `slices`, which stand for the outermost set of `iterations`. */
  add(iterations: Region, slices: readonly IndexSet[], addressings: readonly Addressing[]): void {
    const { words } = this;
    // The slices differ only in the outermost list, which therefore comes last.
    const shared: number[] = [];
    this.accesses.forEach((access, k) => writeHeader(shared, access, addressings[k]));
    const extentsAt = shared.length;
    for (let range = 0; range < iterations.length; range++) shared.push(0, 0);
    for (let range = 1; range < iterations.length; range++) {
      shared[extentsAt + 2 * range] = shared.length;
      this.writePieces(shared, iterations[range], range, addressings);
      shared[extentsAt + 2 * range + 1] = shared.length;
    }
    for (const slice of slices) {
      const start = words.length;
      for (let k = 0; k < shared.length; k++) words.push(shared[k]);
      this.writePieces(words, slice, 0, addressings);
      words[start + extentsAt] = shared.length;
      words[start + extentsAt + 1] = words.length - start;
      this.starts.push(words.length);
    }
  }

  /** In the order in which they were added. */
  all(): Int32Array[] {
    const { starts } = this;
    const block = new Int32Array(this.words);
    return starts.slice(1).map((end, k) => block.subarray(starts[k], end));
  }

  innermostStride(access: Access): number | undefined {
    const stride = this.innermostStrides[this.accesses.indexOf(access)] ?? 1;
    return COMPILED_STRIDES.includes(stride) ? stride : undefined;
  }

  private writePieces(
    words: number[],
    iterations: IndexSet,
    range: number,
    addressings: readonly Addressing[],
  ): void {
    const { low, step } = this.nest.domains[range];
    const movers = this.movers[range];
    const isInnermost = range === this.innermost;
    for (let from = iterations.low, to; from < iterations.high; from = to) {
      to = nextCut(movers, from, iterations.high);
      const maps = movers.map(({ access, dimension, scale, offset, validFrom, validTo }): AddressMap => {
        const { tile, bounds } = addressings[access];
        const reaches = tile && bounds && from >= validFrom && from < validTo;
        return reaches ? { set: tile.region[dimension], scale, offset } : NOWHERE;
      });
      for (const { repeats, count, streams } of affinePieces(iterations.clip(from, to), maps, this.order)) {
        const index = streams[0];
        words.push(repeats, count, low + step * index.base, step * index.stride, step * index.jump);
        for (let m = 0; m < movers.length; m++) {
          const { access, dimension } = movers[m];
          const { base, stride, jump } = streams[m + 1];
          const scale = addressings[access].tile?.strides[dimension] ?? 0;
          words.push(base * scale, stride * scale, jump * scale);
          if (isInnermost && count > 1 && maps[m] !== NOWHERE) this.noteStride(access, stride * scale);
        }
      }
    }
  }

  private noteStride(access: number, stride: number): void {
    this.innermostStrides[access] = (this.innermostStrides[access] ?? stride) === stride ? stride : NaN;
  }
}

function writeHeader(words: number[], { subscripts, operand }: Access, { tile, bounds }: Addressing): void {
  const { shape } = operand.geometry.layout;
  const baseAt = words.push(0) - 1;
  for (let d = 0; d < subscripts.length; d++) {
    const subscript = subscripts[d];
    const isAffine = subscript.kind === 'affine';
    if (tile && bounds && (!isAffine || subscript.scale === 0))
      words[baseAt] += tile.region[d].rank(bounds[d].low) * tile.strides[d];
    if (isAffine) words.push(0, shape[d], 0);
    else if (tile && bounds) words.push(bounds[d].low, bounds[d].size, tile.strides[d]);
    else words.push(0, 0, 0);
  }
}
