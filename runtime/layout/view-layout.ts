/** Between the layout of a view and that of its base, both ways. */
import {
  coordinateOf,
  isIndexed,
  type Axis,
  type IndexedAxis,
  type TableAxis,
  type UnevenAxis,
} from './axis.ts';
import type { IndexMap } from './index-map.ts';
import { product, unravel, upTo } from './integer.ts';
import { Layout, type AffineTerm } from './layout.ts';
import { blockSize, type AxisRule, type Placement, type UnevenRule } from './placement.ts';
import { PlacementError } from './processors.ts';

type Poll = () => void;
type See = (index: readonly number[], coordinate: number) => void;

const UNSEEN = -1;

/** Shows the indices that differ from all zeros only in some dimensions. */
function sweep(
  shape: readonly number[],
  dimensions: readonly number[],
  poll: Poll,
  see: (index: readonly number[]) => void,
): void {
  const [swept, index] = [shape.map((extent, d) => (dimensions.includes(d) ? extent : 1)), [...shape]];
  for (let k = 0, count = product(swept); k < count; k++) {
    poll();
    see(unravel(k, swept, index));
  }
}

/** The first of `dimensions` whose index alone decides the coordinate of each element that `enumerate` shows. */
function tableAxis(
  shape: readonly number[],
  dimensions: readonly number[],
  extent: number,
  enumerate: (see: See) => void,
): TableAxis | undefined {
  let tables = dimensions.map((dimension): TableAxis => {
    return { kind: 'table', extent, dimension, coordinates: new Int32Array(shape[dimension]).fill(UNSEEN) };
  });
  enumerate((index, coordinate) => {
    for (const table of tables) {
      const { coordinates, dimension } = table;
      const known = coordinates[index[dimension]];
      if (known === UNSEEN) coordinates[index[dimension]] = coordinate;
      else if (known !== coordinate) tables = tables.filter((other) => other !== table);
    }
  });
  return tables[0];
}

/** Each index of the base as a term in the one dimension of the view that moves it, where there is but one. */
export function termsOf(map: IndexMap): AffineTerm[] {
  return map.origin.map((offset, d) => {
    const [dimension] = map.dimensionsMoving(d);
    return {
      dimension: dimension ?? 0,
      scale: dimension === undefined ? 0 : map.moves[dimension].stride,
      offset,
    };
  });
}

/** Undefined if the holders of an element are no function of each of its indices apart. */
function productLayout(base: Layout, map: IndexMap, poll: Poll): Layout | undefined {
  const { shape } = map;
  const axes = base.axes.map((axis): Axis | undefined => {
    if (!isIndexed(axis)) return axis;
    if (axis.extent === 1 || shape.includes(0)) return { kind: 'pinned', extent: axis.extent, coordinate: 0 };
    const moving = map.dimensionsMoving(axis.dimension);
    if (map.isAffine && moving.length <= 1)
      return new Layout(base.shape, base.processors, base.first, [axis]).through(termsOf(map), shape).axes[0];
    return tableAxis(shape, upTo(shape.length), axis.extent, (see) =>
      sweep(shape, upTo(shape.length), poll, (index) =>
        see(index, coordinateOf(axis, map.locate(index)[axis.dimension])),
      ),
    );
  });
  return axes.every((axis) => axis !== undefined)
    ? new Layout(shape, base.processors, base.first, axes, base.weights)
    : undefined;
}

/** For a view whose processors do not hold products of index sets. It serves the displays, and no schedule. */
export class IrregularLayout extends Layout {
  constructor(
    shape: readonly number[],
    /** The layout of the whole view's elements, by their row-major positions. */
    override readonly byPosition: Layout,
    private readonly ownerAt: (index: readonly number[]) => number,
    private readonly poll: Poll,
  ) {
    super(shape, byPosition.processors, byPosition.first, byPosition.axes, byPosition.weights);
  }

  override ownerOf(index: readonly number[]): number {
    return this.ownerAt(index);
  }

  override through(terms: readonly AffineTerm[], shape: readonly number[]): Layout {
    const ownerAt = (index: readonly number[]) =>
      this.ownerAt(terms.map(({ dimension, scale, offset }) => scale * index[dimension] + offset));
    return new IrregularLayout(shape, this.byPosition, ownerAt, this.poll);
  }

  /** One axis, whose coordinate changes wherever any owner does. */
  override axesAlong(dimension: number): IndexedAxis[] {
    const { shape } = this;
    const others = upTo(shape.length).filter((d) => d !== dimension);
    const coordinates = new Int32Array(shape[dimension]);
    sweep(shape, others, this.poll, (start) => {
      const index = [...start];
      let before = this.ownerAt(index);
      for (index[dimension] = 1; index[dimension] < shape[dimension]; index[dimension]++) {
        const owner = this.ownerAt(index);
        if (owner !== before) coordinates[index[dimension]] = 1;
        before = owner;
      }
    });
    for (let k = 1; k < coordinates.length; k++) coordinates[k] += coordinates[k - 1];
    return [{ kind: 'table', extent: shape[dimension], dimension, coordinates }];
  }
}

/** Each element of a view lies where it does in the base. */
export function inheritedLayout(base: Layout, map: IndexMap, poll: Poll): Layout {
  const regular = productLayout(base, map, poll);
  if (regular) return regular;
  const byPosition = productLayout(base, map.reshaped([product(map.shape)]), poll)!;
  return new IrregularLayout(map.shape, byPosition, (index) => base.ownerOf(map.locate(index)), poll);
}

/** Blocks that `like` weights stay weighted if they can, so that they follow a change of processors or machine. */
export function unevenRule(
  { dimension, scale, offset, borders }: UnevenAxis,
  count: number,
  like?: AxisRule,
): UnevenRule {
  const [term, cells, end] = [{ dimension, scale, offset }, Math.abs(scale) * count, borders.at(-1)!];
  if (like?.kind === 'weighted' && cells === end) return { kind: like.kind, ...term, shares: like.shares };
  // The last block has the cells beyond its end too.
  const shares = borders.slice(1).map((border, k) => border - borders[k]);
  shares[borders.indexOf(end) - 1] += Math.max(0, cells - end);
  return { kind: 'sized', ...term, shares };
}

/** A block size that is the default is left out, so that it follows a change of processors. */
function ruleOf(axis: Axis, shape: readonly number[], like?: AxisRule): AxisRule {
  if (axis.kind === 'replicated') return { kind: 'all' };
  if (axis.kind === 'uneven') return unevenRule(axis, shape[axis.dimension], like);
  if (axis.kind === 'block') {
    const unsized = { ...axis, size: undefined };
    return blockSize(unsized, shape[axis.dimension], axis.extent) === axis.size ? unsized : axis;
  }
  return axis.kind === 'pinned' ? { kind: 'local', dimension: 0, scale: 0, offset: axis.coordinate } : axis;
}

/** A placement that comes to these axes, on the grid that `like` names. */
export function placementWith(
  axes: readonly Axis[],
  shape: readonly number[],
  like: Placement,
  text: string,
): Placement {
  const { alignment } = like;
  const grid = alignment?.root.placement ?? like;
  const standsAlone = grid.axes.length === 0 && grid.target !== '_';
  // The axes have the offsets of any ghost cells in them.
  const confines = { subset: grid.confines?.subset };
  return {
    ...grid,
    confines,
    axes: standsAlone ? [] : axes.map((axis, k) => ruleOf(axis, shape, grid.axes[k])),
    text,
  };
}

/** Indices outside the view keep their coordinates if `present` gives them any, and else go with the one before. */
function fillGaps({ coordinates, dimension }: TableAxis, present: Axis | undefined): void {
  const kept = present && isIndexed(present) && present.dimension === dimension ? present : undefined;
  let before = coordinates.find((coordinate) => coordinate !== UNSEEN)!;
  for (let k = 0; k < coordinates.length; k++) {
    if (coordinates[k] !== UNSEEN) before = coordinates[k];
    else coordinates[k] = kept ? coordinateOf(kept, k) : before;
  }
}

/** The axes that the base, now laid out as `present`, must have for a view to be laid out as `wanted`. */
export function axesForBase(wanted: Layout, map: IndexMap, present: Layout, poll: Poll): Axis[] {
  const gridOf = ({ first, weights, axes }: Layout) =>
    `${first} ${weights} ${axes.map(({ extent }) => extent)}`;
  return wanted.axes.map((axis, k): Axis => {
    if (!isIndexed(axis)) return axis;
    const { dimension, stride } = map.moves[axis.dimension];
    const isAlone = map.isAffine && `${map.dimensionsMoving(dimension)}` === `${axis.dimension}`;
    if (isAlone && axis.kind !== 'table' && map.shape[axis.dimension] === present.shape[dimension]) {
      const scale = axis.scale * stride;
      return { ...axis, dimension, scale, offset: axis.offset - scale * map.origin[dimension] };
    }
    const swept = isAlone ? [axis.dimension] : upTo(map.shape.length);
    const candidates = isAlone ? [dimension] : upTo(present.shape.length);
    const table = tableAxis(present.shape, candidates, axis.extent, (see) =>
      sweep(map.shape, swept, poll, (index) =>
        see(map.locate(index), coordinateOf(axis, index[axis.dimension])),
      ),
    );
    if (!table) {
      throw new PlacementError(
        `this view cannot be placed so: the coordinate on axis ${k} of the processors would not follow from any one index of its base`,
      );
    }
    fillGaps(table, gridOf(present) === gridOf(wanted) ? present.axes[k] : undefined);
    return table;
  });
}
