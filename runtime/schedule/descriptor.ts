/** Lists iterations and their addresses for a kernel, in the form that `KernelShape` describes. */
import { IndexSet } from '../layout/index-set.ts';
import { ceilDiv, floorDiv } from '../layout/integer.ts';
import type { AffineTerm } from '../layout/layout.ts';
import { affinePieces, type AddressMap, type Order } from '../layout/pieces.ts';
import type { Region } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';
import type { Access, Nest } from './nest.ts';

/** An access as one worker makes it. It has no bounds if it reaches nothing there. */
export interface Addressing {
  readonly access: Access;
  readonly tile: Tile | undefined;
  readonly bounds: Region | undefined;
}

const NOWHERE: AddressMap = { set: IndexSet.point(0), scale: 0, offset: 0 };

function header({ access, tile, bounds }: Addressing): number[] {
  const { shape } = access.operand.geometry.layout;
  let base = 0;
  const dimensions = access.subscripts.flatMap((subscript, d) => {
    const isAffine = subscript.kind === 'affine';
    if (!tile || !bounds) return [0, isAffine ? shape[d] : 0, 0];
    if (!isAffine || subscript.scale === 0) base += tile.region[d].rank(bounds[d].low) * tile.strides[d];
    return isAffine ? [0, shape[d], 0] : [bounds[d].low, bounds[d].size, tile.strides[d]];
  });
  return [base, ...dimensions];
}

/** An access that moves along one index of the nest, with its subscript for that. */
interface Mover {
  readonly id: number;
  readonly term: AffineTerm;
  readonly set: IndexSet | undefined;
  readonly stride: number;
  /** The iterations in which that subscript is in bounds. Only a guarded access has others. */
  readonly valid: readonly [number, number];
}

function moversAlong(range: number, addressings: readonly Addressing[]): Mover[] {
  return addressings.flatMap(({ access, tile, bounds }) =>
    access.subscripts.flatMap((term, d): Mover[] => {
      if (term.kind !== 'affine' || term.scale === 0 || term.dimension !== range) return [];
      const { scale, offset } = term;
      const ends = [-offset, access.operand.geometry.layout.shape[d] - 1 - offset];
      const [first, last] = scale > 0 ? ends : ends.reverse();
      const valid = [ceilDiv(first, scale), floorDiv(last, scale) + 1] as const;
      return [{ id: access.id, term, set: bounds && tile?.region[d], stride: tile?.strides[d] ?? 0, valid }];
    }),
  );
}

/** Builds the descriptors of one step, and notes how each address moves with the innermost index. */
export class Descriptors {
  private readonly innermostStrides = new Map<number, Set<number>>();

  constructor(
    private readonly nest: Nest,
    private readonly order: Order,
  ) {}

  build(iterations: Region, addressings: readonly Addressing[]): Int32Array {
    const headers = addressings.flatMap(header);
    const lists = iterations.map((set, range) => this.pieces(set, range, moversAlong(range, addressings)));
    let at = headers.length + 2 * lists.length;
    const extents = lists.flatMap((list) => [at, (at += list.length)]);
    return Int32Array.from([headers, extents, ...lists].flat());
  }

  innermostStride(access: Access): 0 | 1 | undefined {
    const strides = [...(this.innermostStrides.get(access.id) ?? [1])];
    return strides.length === 1 && (strides[0] === 0 || strides[0] === 1) ? strides[0] : undefined;
  }

  private pieces(iterations: IndexSet, range: number, movers: readonly Mover[]): number[] {
    const { low, step } = this.nest.domains[range];
    const inside = movers
      .flatMap(({ valid }) => valid)
      .filter((cut) => cut > iterations.low && cut < iterations.high);
    const cuts = [...new Set([iterations.low, ...inside, iterations.high])].sort((a, b) => a - b);
    const words: number[] = [];
    for (let k = 1; k < cuts.length; k++) {
      const [from, to] = [cuts[k - 1], cuts[k]];
      const maps = movers.map(({ set, term, valid }) =>
        set && from >= valid[0] && from < valid[1] ? { ...term, set } : NOWHERE,
      );
      for (const { repeats, count, streams } of affinePieces(iterations.clip(from, to), maps, this.order)) {
        const [index, ...addresses] = streams;
        words.push(repeats, count, low + step * index.base, step * index.stride, step * index.jump);
        for (const [m, { base, stride, jump }] of addresses.entries()) {
          const scale = movers[m].stride;
          words.push(base * scale, stride * scale, jump * scale);
          const isInnermost = range === this.nest.domains.length - 1;
          if (isInnermost && count > 1 && maps[m] !== NOWHERE) this.noteStride(movers[m].id, stride * scale);
        }
      }
    }
    return words;
  }

  private noteStride(id: number, stride: number): void {
    this.innermostStrides.set(id, (this.innermostStrides.get(id) ?? new Set<number>()).add(stride));
  }
}
