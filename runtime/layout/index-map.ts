/** Which element of its base each element of a view is. Maps are immutable, and check no arguments. */
import { lastAtMost, product, ravel, rowMajorStrides, unravel, upTo } from './integer.ts';

/** One step along a dimension of the view is `stride` steps along this dimension of what lies under it. */
export interface Move {
  readonly dimension: number;
  readonly stride: number;
}

/** The indices `low + step·t` for t in `0:count`. Without a count it is the one index `low`, and drops its dimension. */
export interface Cut {
  readonly low: number;
  readonly step: number;
  readonly count?: number;
}

/** Elements of another view, by number. It is what a map goes through where no affine one will do. */
interface Listing {
  readonly parent: IndexMap;
  indexAt(position: number): readonly number[];
}

const STILL: Move = { dimension: 0, stride: 0 };

/** An affine map, into the base or else into a listing. */
export class IndexMap {
  private constructor(
    readonly shape: readonly number[],
    /** Where the element with all indices 0 lies. */
    readonly origin: readonly number[],
    readonly moves: readonly Move[],
    private readonly listing?: Listing,
  ) {}

  static identity(shape: readonly number[]): IndexMap {
    const moves = shape.map((_, dimension) => ({ dimension, stride: 1 }));
    return new IndexMap(
      shape,
      shape.map(() => 0),
      moves,
    );
  }

  /** Whether `origin` and `moves` speak of the base itself. */
  get isAffine(): boolean {
    return !this.listing;
  }

  /** A shape that holds every element of the view. */
  get reach(): readonly number[] {
    if (this.listing) return this.listing.parent.reach;
    if (this.shape.includes(0)) return this.origin.map(() => 0);
    const reach = this.origin.map((at) => at + 1);
    for (const [k, { dimension, stride }] of this.moves.entries())
      reach[dimension] += Math.max(0, stride * (this.shape[k] - 1));
    return reach;
  }

  /** The index in the base, as a new list. */
  locate(index: readonly number[]): number[] {
    const { moves, listing } = this;
    const at = this.origin.slice();
    for (let k = 0; k < moves.length; k++) at[moves[k].dimension] += moves[k].stride * index[k];
    return listing ? listing.parent.locate(listing.indexAt(at[0])) : at;
  }

  /** The dimensions of the view along which an index of the base changes. */
  dimensionsMoving(baseDimension: number): number[] {
    const changes = ({ dimension, stride }: Move) =>
      stride !== 0 && (!this.isAffine || dimension === baseDimension);
    return upTo(this.shape.length).filter((k) => this.shape[k] > 1 && changes(this.moves[k]));
  }

  section(cuts: readonly Cut[]): IndexMap {
    const origin = [...this.origin];
    const [shape, moves]: [number[], Move[]] = [[], []];
    for (const [k, { low, step, count }] of cuts.entries()) {
      const { dimension, stride } = this.moves[k];
      if (count !== 0) origin[dimension] += stride * low;
      if (count === undefined) continue;
      shape.push(count);
      moves.push({ dimension, stride: count > 1 ? stride * step : stride });
    }
    return new IndexMap(shape, origin, moves, this.listing);
  }

  reversed(dimensions: readonly number[]): IndexMap {
    return this.section(
      this.shape.map((count, k) =>
        dimensions.includes(k) ? { low: count - 1, step: -1, count } : { low: 0, step: 1, count },
      ),
    );
  }

  /** Dimension k of the result is dimension `order[k]` of this. */
  permuted(order: readonly number[]): IndexMap {
    const [shape, moves] = [order.map((k) => this.shape[k]), order.map((k) => this.moves[k])];
    return new IndexMap(shape, this.origin, moves, this.listing);
  }

  /** The same elements in row-major order. */
  reshaped(shape: readonly number[]): IndexMap {
    const moves = shape.includes(0) ? shape.map(() => STILL) : this.regrouped(shape);
    if (moves) return new IndexMap(shape, this.origin, moves, this.listing);
    return this.listed(shape, (position) => unravel(position, this.shape, []));
  }

  /** Element `index` is the one at the row-major position `Σ strides·index`. */
  strided(shape: readonly number[], strides: readonly number[]): IndexMap {
    const { origin, moves, listing } = this.reshaped([product(this.shape)]);
    const [{ dimension, stride }] = moves;
    const steps = strides.map((each, k) => (shape[k] > 1 ? { dimension, stride: each * stride } : STILL));
    return new IndexMap(shape, origin, steps, listing);
  }

  /** From each row of a matrix, the columns `start:end`, which may be none. */
  rowParts(columnsOf: (row: number) => readonly [start: number, end: number]): IndexMap {
    const [rows] = this.shape;
    const before = new Int32Array(rows + 1);
    for (let row = 0; row < rows; row++) {
      const [start, end] = columnsOf(row);
      before[row + 1] = before[row] + Math.max(0, end - start);
    }
    const countBefore = (row: number) => before[row];
    return this.listed([before[rows]], (position) => {
      const row = lastAtMost(rows, countBefore, position);
      return [row, columnsOf(row)[0] + position - before[row]];
    });
  }

  /** The elements at these row-major positions. */
  picked(positions: Int32Array): IndexMap {
    return this.listed([positions.length], (position) => unravel(positions[position], this.shape, []));
  }

  /** Index i of dimension 0 is `indices[i]`. */
  selected(indices: Int32Array): IndexMap {
    const shape = this.shape.with(0, indices.length);
    return this.listed(shape, (position) => {
      const index = unravel(position, shape, []);
      index[0] = indices[index[0]];
      return index;
    });
  }

  /** Two indices at which this has one element of a base of that shape, if there are such. */
  findAlias(baseShape: readonly number[], poll: () => void): [number[], number[]] | undefined {
    const positionOf = (k: number) => ravel(this.locate(unravel(k, this.shape, [])), baseShape);
    const seen = new Uint8Array(Math.ceil(product(baseShape) / 8));
    for (let k = 0, length = product(this.shape); k < length; k++) {
      poll();
      const position = positionOf(k);
      const bit = 1 << (position & 7);
      if (seen[position >>> 3] & bit) {
        let first = 0;
        while (positionOf(first) !== position) first++;
        return [unravel(first, this.shape, []), unravel(k, this.shape, [])];
      }
      seen[position >>> 3] |= bit;
    }
    return undefined;
  }

  private listed(shape: readonly number[], indexAt: Listing['indexAt']): IndexMap {
    const moves = rowMajorStrides(shape).map((stride) => ({ dimension: 0, stride }));
    return new IndexMap(shape, [0], moves, { parent: this, indexAt });
  }

  /** Joins the dimensions that continue one another, and cuts those of `shape` from them, if they go evenly. */
  private regrouped(shape: readonly number[]): Move[] | undefined {
    const lines: (Move & { count: number })[] = [];
    for (const [k, count] of this.shape.entries()) {
      if (count === 1) continue;
      const [move, outer] = [this.moves[k], lines.at(-1)];
      const continues = outer?.dimension === move.dimension && outer.stride === move.stride * count;
      lines.push({ ...move, count: continues ? lines.pop()!.count * count : count });
    }
    const moves = shape.map(() => STILL);
    for (let k = shape.length - 1; k >= 0; k--) {
      if (shape[k] === 1) continue;
      const { dimension, stride, count } = lines.pop()!;
      if (count % shape[k] !== 0) return undefined;
      moves[k] = { dimension, stride };
      if (count > shape[k]) lines.push({ dimension, stride: stride * shape[k], count: count / shape[k] });
    }
    return moves;
  }
}
