import {
  coordinateOf,
  coordinatesMeeting,
  indicesAt,
  isIndexed,
  type Axis,
  type IndexedAxis,
} from './axis.ts';
import type { IndexSet } from './index-set.ts';
import { floorDiv, product, rowMajorStrides, upTo } from './integer.ts';
import { intersectRegions, regionSize, wholeRegion, type Region } from './region.ts';

/** `scale·t + offset`, where t is the index of `dimension`. With scale 0 it is a constant. */
export interface AffineTerm {
  readonly dimension: number;
  readonly scale: number;
  readonly offset: number;
}

export interface Part {
  readonly owner: number;
  readonly region: Region;
}

let tablesSeen = 0;

/**
 * Which processors hold each point of an index space: the elements of an array, or the iterations of a loop.
 * The grid starts at processor `first`, and processors outside it hold nothing. The *owner* of a point is the
 * holder whose coordinate is 0 on every replicated axis.
 */
export class Layout {
  /** How many processors hold each point. */
  readonly copies: number;
  /** Only where processors do not hold regions: the layout of the points by their row-major positions. */
  declare readonly byPosition?: Layout;
  private readonly whole: Region;
  private cachedKey: string | undefined;
  private readonly setsByAxis: IndexSet[][];
  private readonly regions = new Map<number, Region | null>();

  constructor(
    readonly shape: readonly number[],
    /** The size of the whole processor set. */
    readonly processors: number,
    readonly first: number,
    readonly axes: readonly Axis[],
    /** How far apart neighbours are along each axis. Pass them on with `first`: a subset may skip processors. */
    readonly weights: readonly number[] = rowMajorStrides(axes.map((axis) => axis.extent)),
  ) {
    this.copies = product(axes.map((axis) => (axis.kind === 'replicated' ? axis.extent : 1)));
    this.whole = wholeRegion(shape);
    this.setsByAxis = axes.map(() => []);
  }

  static replicated(shape: readonly number[], processors: number): Layout {
    return new Layout(shape, processors, 0, [{ kind: 'replicated', extent: processors }]);
  }

  /** Layouts with one key are equal. */
  get key(): string {
    if (this.cachedKey === undefined) {
      this.cachedKey = `${this.shape.join()}/${this.processors}/${this.first}/${this.weights.join()}`;
      for (const axis of this.axes)
        this.cachedKey += axis.kind === 'table' ? `/table${tablesSeen++}` : `/${Object.values(axis).join()}`;
    }
    return this.cachedKey;
  }

  /** For what one processor has, and no other. */
  static unreplicated(processors: number): Layout {
    return new Layout([], processors, 0, [{ kind: 'pinned', extent: processors, coordinate: 0 }]);
  }

  /** Whether every processor holds every point. */
  get isEverywhere(): boolean {
    return this.copies === this.processors;
  }

  /** Undefined for a processor outside the grid. */
  coordinates(processor: number): number[] | undefined {
    let rest = processor - this.first;
    if (rest < 0) return undefined;
    const coordinates: number[] = [];
    for (let k = 0; k < this.weights.length; k++) {
      coordinates.push(floorDiv(rest, this.weights[k]));
      if (coordinates[k] >= this.axes[k].extent) return undefined;
      rest %= this.weights[k];
    }
    return coordinates;
  }

  /** What a processor holds; undefined if that is nothing. */
  regionOf(processor: number): Region | undefined {
    let region = this.regions.get(processor);
    if (region === undefined) this.regions.set(processor, (region = this.findRegion(processor) ?? null));
    return region ?? undefined;
  }

  private findRegion(processor: number): Region | undefined {
    const coordinates = this.coordinates(processor);
    if (!coordinates) return undefined;
    const region = this.whole.slice();
    for (let k = 0; k < this.axes.length; k++) {
      const axis = this.axes[k];
      if (axis.kind === 'pinned' && axis.coordinate !== coordinates[k]) return undefined;
      if (!isIndexed(axis)) continue;
      const count = this.shape[axis.dimension];
      const indices = (this.setsByAxis[k][coordinates[k]] ??= indicesAt(axis, coordinates[k], count));
      region[axis.dimension] = indices.intersect(region[axis.dimension]);
    }
    return regionSize(region) === 0 ? undefined : region;
  }

  elementsOn(processor: number): number {
    const region = this.regionOf(processor);
    return region ? regionSize(region) : 0;
  }

  ownerOf(index: readonly number[]): number {
    let owner = this.first;
    for (let k = 0; k < this.axes.length; k++) {
      const axis = this.axes[k];
      if (axis.kind === 'pinned') owner += axis.coordinate * this.weights[k];
      else if (axis.kind !== 'replicated')
        owner += coordinateOf(axis, index[axis.dimension]) * this.weights[k];
    }
    return owner;
  }

  /** Ascending. */
  holdersOf(index: readonly number[]): number[] {
    return this.replicasOf(this.ownerOf(index));
  }

  /** The processors that hold the same as an owner, itself included, ascending. */
  replicasOf(owner: number): number[] {
    if (this.copies === 1) return [owner];
    return this.numbered(owner, (axis) => (axis.kind === 'replicated' ? upTo(axis.extent) : [0]));
  }

  /** The owner that holds the same as a processor. */
  ownerFor(processor: number): number {
    return processor - this.replicaOffset(processor);
  }

  /** The replica of `owner` that has the receiver's coordinate on each replicated axis. */
  senderTo(receiver: number, owner: number): number {
    return owner + this.replicaOffset(receiver);
  }

  /** Splits a region by owner, in ascending order, without looking at processors that have no share. */
  partsOf(region: Region): Part[] {
    const candidates = this.numbered(this.first, (axis) => {
      if (isIndexed(axis)) return coordinatesMeeting(axis, region[axis.dimension]);
      return [axis.kind === 'pinned' ? axis.coordinate : 0];
    });
    const parts: Part[] = [];
    for (const owner of candidates) {
      const held = this.regionOf(owner);
      const share = held && intersectRegions(region, held);
      if (share) parts.push({ owner, region: share });
    }
    return parts;
  }

  /** The layout of a space of another shape, each of whose points lies with the point that `terms` map it to. */
  through(terms: readonly AffineTerm[], shape: readonly number[]): Layout {
    const axes = this.axes.map((axis): Axis => {
      if (!isIndexed(axis)) return axis;
      const { dimension, scale, offset } = terms[axis.dimension];
      if (scale === 0) return { kind: 'pinned', extent: axis.extent, coordinate: coordinateOf(axis, offset) };
      if (axis.kind !== 'table') {
        return { ...axis, dimension, scale: axis.scale * scale, offset: axis.scale * offset + axis.offset };
      }
      const coordinates = new Int32Array(shape[dimension]).map(
        (_, t) => axis.coordinates[scale * t + offset],
      );
      return { ...axis, dimension, coordinates };
    });
    return new Layout(shape, this.processors, this.first, axes, this.weights);
  }

  /** Whether the holders of a point depend on its index along a dimension. */
  splits(dimension: number): boolean {
    return this.axes.some((axis) => isIndexed(axis) && axis.dimension === dimension);
  }

  /** The axes whose coordinates may change along a dimension. */
  axesAlong(dimension: number): IndexedAxis[] {
    return this.axes.filter(isIndexed).filter((axis) => axis.dimension === dimension && axis.extent > 1);
  }

  private replicaOffset(processor: number): number {
    const coordinates = this.copies === 1 ? undefined : this.coordinates(processor);
    if (!coordinates) return 0;
    return this.axes.reduce(
      (sum, { kind }, k) => sum + (kind === 'replicated' ? coordinates[k] * this.weights[k] : 0),
      0,
    );
  }

  private numbered(base: number, coordinatesOn: (axis: Axis) => number[]): number[] {
    let numbers = [base];
    for (let k = 0; k < this.axes.length; k++) {
      const outer = numbers;
      const coordinates = coordinatesOn(this.axes[k]);
      numbers = [];
      for (const number of outer) for (const at of coordinates) numbers.push(number + at * this.weights[k]);
    }
    return numbers;
  }
}
