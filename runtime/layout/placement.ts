import { alignedLayout, checkWithinAnchor, type Alignment } from './alignment.ts';
import { coordinateOf, coordinateOfCell, type Axis, type UnevenAxis } from './axis.ts';
import { checkGhosts, checkSubset, subgrid, type Confines } from './confines.ts';
import { ceilDiv, mod, sum } from './integer.ts';
import { Layout, type AffineTerm } from './layout.ts';
import { PlacementError, type Grid, type ProcessorSet } from './processors.ts';
import { bordersOf, checkShares, isUneven, type Line, type UnevenKind } from './uneven.ts';

export interface UnevenRule extends AffineTerm {
  readonly kind: UnevenKind;
  /** The sizes or the weights. Without them, the weights are the processors' speeds. */
  readonly shares?: readonly number[];
  /** How many cells the weights divide, if the rule has no index to tell. */
  readonly cells?: number;
}

/** One subscript of an `on` pragma, with the program's variables evaluated. */
export type AxisRule =
  | { readonly kind: 'all' | 'any' }
  | (AffineTerm & { readonly kind: 'block' | 'cyclic' | 'local'; readonly size?: number })
  | UnevenRule
  | { readonly kind: 'table'; readonly dimension: number; readonly coordinates: Int32Array };

/** Says where things go on any processor set; a `Layout` is what it comes to on one. */
export interface Placement {
  /** A processor's, processor array's or processor type's name, or else `_all` or `_`. */
  readonly target: string;
  readonly axes: readonly AxisRule[];
  /** Present if `target` is a template or an array, of which `axes` are then the subscripts. */
  readonly alignment?: Alignment;
  readonly confines?: Confines;
  /** As the user wrote it. */
  readonly text: string;
}

type GridUse = Pick<Placement, 'target' | 'confines'> & { readonly axes: readonly unknown[] };

/** Beyond this, cells are no longer exact as JavaScript numbers. */
const LARGEST_CELL = 2 ** 50;

export function checkCoordinate(coordinate: number, extent: number): number {
  if (coordinate >= 0 && coordinate < extent) return coordinate;
  throw new PlacementError(
    `processor coordinate ${coordinate} is out of range for an axis of extent ${extent}, whose processors are numbered from 0 to ${extent - 1}`,
  );
}

/** The size of the blocks of a subscript whose index, multiplied by `scale`, stays below `bound`. */
export function blockSize(
  { kind, scale, size }: { kind: string; scale: number; size?: number },
  bound: number,
  extent: number,
): number {
  if (size !== undefined && size < 1)
    throw new PlacementError(`a block size must be at least 1, not ${size}`);
  if (size !== undefined || kind !== 'block') return size ?? 1;
  if (scale === 0)
    throw new PlacementError('a block whose argument uses no index needs a size: (block e size)');
  return Math.max(1, ceilDiv(Math.abs(scale) * bound, extent));
}

/** The processors that a subset is taken from; without a subset, those that the placement uses. */
function wholeGridOf({ target, axes, confines }: GridUse, processors: ProcessorSet): Grid {
  if (target === '_all' || target === '_') return processors.whole(1);
  return processors.view(target, (confines?.subset ?? axes).length);
}

function narrowed(whole: Grid, { axes, confines }: GridUse): Grid {
  return confines?.subset ? subgrid(whole, confines.subset, axes.length) : whole;
}

export function gridOf(use: GridUse, processors: ProcessorSet): Grid {
  const whole = wholeGridOf(use, processors);
  checkSubset(use.confines?.subset ?? [], whole);
  return narrowed(whole, use);
}

/** Gives each `_` the first dimension that no other subscript uses, in blocks; failing that, it replicates. */
function chosenRules({ target, axes }: Placement, rank: number): AxisRule[] {
  const rules: readonly AxisRule[] = axes.length ? axes : [{ kind: target === '_' ? 'any' : 'all' }];
  const used = new Set(rules.flatMap((rule) => ('dimension' in rule ? [rule.dimension] : [])));
  return rules.map((rule) => {
    if (rule.kind !== 'any') return rule;
    let dimension = 0;
    while (used.has(dimension)) dimension++;
    used.add(dimension);
    return dimension < rank ? { kind: 'block', dimension, scale: 1, offset: 0 } : { kind: 'all' };
  });
}

/** The indices `low + step·t` of a space, for t in `0:count`, and the bound that a default block size divides. */
export interface Domain {
  readonly low: number;
  readonly step: number;
  readonly count: number;
  readonly bound: number;
  /** Blocks and cycles start after so many ghost cells. */
  readonly ghostsBefore?: number;
}

type Confine = (coordinate: number, extent: number) => number;

const isUnevenRule = (rule: AxisRule): rule is UnevenRule => isUneven(rule.kind);

/** The cells that a rule's blocks divide, if its index stays below `bound`. */
export function cellsBelow({ kind, scale }: { kind: string; scale: number }, bound: number): number {
  if (kind === 'weighted' && scale === 0)
    throw new PlacementError('the argument of weighted must use an index');
  return Math.abs(scale) * bound;
}

/** The argument of a rule, in terms of the count of an index instead of its value. */
function termOver(
  rule: AffineTerm & { kind: string },
  domain: Domain,
  see?: (cell: number) => void,
): AffineTerm {
  const { low, step, count, ghostsBefore = 0 } = domain;
  const start = rule.kind === 'local' ? low : low - ghostsBefore;
  const [scale, offset] = [rule.scale * step, rule.scale * start + rule.offset];
  for (const cell of count > 0 ? [offset, offset + scale * (count - 1)] : []) {
    if (Math.abs(cell) > LARGEST_CELL) throw new PlacementError(`the argument of ${rule.kind} is too large`);
    see?.(cell);
  }
  return { dimension: rule.dimension, scale, offset };
}

function unevenAxis(rule: UnevenRule, line: Line, domain: Domain | undefined): Axis {
  const { kind, shares, dimension, scale, offset, cells = cellsBelow(rule, domain?.bound ?? 0) } = rule;
  const [extent, borders] = [line.grid.shape[line.axis], bordersOf(kind, shares, cells, line)];
  const term = scale === 0 ? { dimension, scale, offset } : termOver(rule, domain!);
  const axis: UnevenAxis = { kind: 'uneven', extent, ...term, borders };
  return scale === 0 ? { kind: 'pinned', extent, coordinate: coordinateOf(axis, 0) } : axis;
}

function axisOf(
  rule: Exclude<AxisRule, UnevenRule>,
  extent: number,
  domains: readonly Domain[],
  confine: Confine,
): Axis {
  if (!('dimension' in rule)) return { kind: 'replicated', extent };
  const { dimension } = rule;
  if (rule.kind === 'table') {
    const { count } = domains[dimension];
    // An array that has grown since its table was made starts the table again.
    const coordinates = new Int32Array(count).map((_, t) =>
      confine(rule.coordinates[t % rule.coordinates.length] ?? 0, extent),
    );
    return { kind: 'table', extent, dimension, coordinates };
  }
  const kind = rule.kind === 'local' ? 'cyclic' : rule.kind;
  const size = blockSize(rule, domains[dimension]?.bound ?? 0, extent);
  if (rule.scale === 0) {
    const cell = rule.kind === 'local' ? confine(rule.offset, extent) : rule.offset;
    return { kind: 'pinned', extent, coordinate: coordinateOfCell(kind, cell, size, extent) };
  }
  const see = rule.kind === 'local' ? (cell: number) => confine(cell, extent) : undefined;
  return { kind, extent, ...termOver(rule, domains[dimension], see), size };
}

function layoutOn(
  grid: Grid,
  placement: Placement,
  domains: readonly Domain[],
  { count, speeds }: ProcessorSet,
  confine: Confine,
) {
  const rules = chosenRules(placement, domains.length);
  const axes = rules.map((rule, k) =>
    isUnevenRule(rule)
      ? unevenAxis(rule, { grid, axis: k, speeds }, domains[rule.dimension])
      : axisOf(rule, grid.shape[k], domains, confine),
  );
  return new Layout(
    domains.map((domain) => domain.count),
    count,
    grid.first,
    axes,
    grid.weights,
  );
}

function domainsOf(shape: readonly number[], { confines }: Placement): Domain[] {
  return shape.map((count, d) => {
    const { before = 0, after = 0 } = confines?.ghosts?.[d] ?? {};
    return { low: 0, step: 1, count, bound: count - before - after, ghostsBefore: before };
  });
}

/** Lays out the iterations of a loop, counted from 0. Throws `PlacementError`. */
export function layOutIterations(
  placement: Placement,
  domains: readonly Domain[],
  processors: ProcessorSet,
): Layout {
  const grid = gridOf(placement, processors);
  for (const [k, rule] of placement.axes.entries())
    if (isUnevenRule(rule) && rule.shares) checkShares(rule.kind, rule.shares, grid.shape[k]);
  return layoutOn(grid, placement, domains, processors, checkCoordinate);
}

function checkSizesCover(rule: AxisRule, domains: readonly Domain[]): void {
  if (rule.kind !== 'sized' || rule.scale === 0) return;
  const [given, needed] = [sum(rule.shares!), Math.abs(rule.scale) * (domains[rule.dimension].bound - 1) + 1];
  if (given < needed)
    throw new PlacementError(
      `the sizes of the blocks add up to ${given}, but dimension ${rule.dimension} needs ${needed}`,
    );
}

/** Lays out a new array. Throws `PlacementError`. */
export function layOut(placement: Placement, shape: readonly number[], processors: ProcessorSet): Layout {
  checkGhosts(placement.confines?.ghosts ?? [], shape);
  checkWithinAnchor(placement, shape);
  if (placement.alignment) return layOutAnew(placement, shape, processors);
  const domains = domainsOf(shape, placement);
  const layout = layOutIterations(placement, domains, processors);
  for (const rule of placement.axes) checkSizesCover(rule, domains);
  return layout;
}

/** Throws `PlacementError` for a new shape that the placement cannot hold, unless it already wraps around. */
export function checkResizing(
  placement: Placement,
  from: readonly number[],
  to: readonly number[],
  processors: ProcessorSet,
): void {
  checkWithinAnchor(placement, to);
  try {
    layOut(placement, from, processors);
  } catch (error) {
    if (error instanceof PlacementError) return;
    throw error;
  }
  layOut(placement, to, processors);
}

/**
 * Lays out a live array, which must not be lost: a coordinate that is gone wraps around, a range of
 * processors slides down, listed blocks merge, and a name that is gone stands for all processors.
 */
export function layOutAnew(placement: Placement, shape: readonly number[], processors: ProcessorSet): Layout {
  if (placement.alignment) {
    const { root, cells } = placement.alignment;
    return alignedLayout(layOutAnew(root.placement, root.shape, processors), cells, shape);
  }
  let grid: Grid;
  try {
    grid = wholeGridOf(placement, processors);
  } catch (error) {
    if (!(error instanceof PlacementError)) throw error;
    grid = processors.whole(Math.max(1, (placement.confines?.subset ?? placement.axes).length));
  }
  return layoutOn(narrowed(grid, placement), placement, domainsOf(shape, placement), processors, mod);
}
