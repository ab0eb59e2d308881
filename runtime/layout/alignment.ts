/** Placements that say where an array lies on another index space, and leave the processors to that. */
import type { Site } from '../ledger/traffic.ts';
import { isIndexed, type Axis } from './axis.ts';
import { Layout, type AffineTerm } from './layout.ts';
import type { Placement } from './placement.ts';
import { PlacementError } from './processors.ts';

/** A template or an array that something is aligned with, as it was at one time. It keeps no elements alive. */
export interface Anchor {
  /** That of the array. */
  readonly serial: number;
  readonly name: string;
  readonly shape: readonly number[];
  readonly placement: Placement;
  /** How many times anchors had changed when this one was described. */
  readonly epoch: number;
  /** The redistribution that gave it this placement. */
  readonly movedBy?: Site;
}

/** For each dimension of an anchor, the index there that an element lies with, or else all of them. */
export type Subscripts = readonly (AffineTerm | 'all')[];

export interface Alignment {
  readonly anchor: Anchor;
  /** The anchor at the end of the chain, which is placed on processors, and the way to it in one step. */
  readonly root: Anchor;
  readonly cells: Subscripts;
}

function subscriptsOf({ axes }: Placement): Subscripts {
  return axes.map((rule) => ('scale' in rule ? rule : 'all'));
}

function composed(outer: Subscripts, inner: Subscripts): Subscripts {
  return outer.map((term) => {
    if (term === 'all' || term.scale === 0) return term;
    const through = inner[term.dimension];
    if (through === 'all') return through;
    const { dimension, scale, offset } = through;
    return { dimension, scale: term.scale * scale, offset: term.scale * offset + term.offset };
  });
}

/** Takes the axes of a placement as subscripts of `anchor`. */
export function alignedWith(anchor: Anchor, placement: Placement): Placement {
  const [subscripts, further] = [subscriptsOf(placement), anchor.placement.alignment];
  const cells = further ? composed(further.cells, subscripts) : subscripts;
  return { ...placement, alignment: { anchor, root: further?.root ?? anchor, cells } };
}

/** The anchor of a placement, the anchor of that, and so on. */
export function anchorsOf(placement: Placement): Anchor[] {
  const anchors: Anchor[] = [];
  for (let link = placement.alignment; link; link = link.anchor.placement.alignment)
    anchors.push(link.anchor);
  return anchors;
}

/** Throws `PlacementError` if an element of an array of this shape would lie outside the anchor. */
export function checkWithinAnchor(placement: Placement, shape: readonly number[]): void {
  if (!placement.alignment || shape.includes(0)) return;
  const { anchor } = placement.alignment;
  for (const [d, term] of subscriptsOf(placement).entries()) {
    if (term === 'all') continue;
    for (const index of [0, shape[term.dimension] - 1]) {
      const cell = term.scale * index + term.offset;
      if (cell >= 0 && cell < anchor.shape[d]) continue;
      const along = (dimension: number, rank: number) => (rank > 1 ? ` of dimension ${dimension}` : '');
      const what = term.scale === 0 ? 'the array' : `index ${index}${along(term.dimension, shape.length)}`;
      const where = `index ${cell}${along(d, anchor.shape.length)} of ${anchor.name}`;
      throw new PlacementError(`${what} would lie at ${where}, outside 0:${anchor.shape[d]}`);
    }
  }
}

/** The layout of an array whose elements lie at `cells` of a space that has the layout `root`. */
export function alignedLayout(root: Layout, cells: Subscripts, shape: readonly number[]): Layout {
  const axes = root.axes.map((axis): Axis => {
    const isSpread = isIndexed(axis) && (cells[axis.dimension] === 'all' || root.shape[axis.dimension] === 0);
    return isSpread ? { kind: 'replicated', extent: axis.extent } : axis;
  });
  const terms = cells.map((term, d) => {
    if (term === 'all') return { dimension: 0, scale: 0, offset: 0 };
    // An anchor that has shrunk may have left the cell behind.
    return term.scale === 0
      ? { ...term, offset: Math.max(0, Math.min(term.offset, root.shape[d] - 1)) }
      : term;
  });
  return new Layout(root.shape, root.processors, root.first, axes, root.weights).through(terms, shape);
}
