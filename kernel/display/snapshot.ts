import type { Slabs } from '../../runtime/disk/slabs.ts';
import type { GhostWidth } from '../../runtime/layout/confines.ts';
import { IndexSet } from '../../runtime/layout/index-set.ts';
import type { Subscripts } from '../../runtime/layout/alignment.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Region } from '../../runtime/layout/region.ts';
import { formatShape, oneLine, plural, sourceLine } from './format.ts';
import type { Cell } from './table.ts';

/** All that the outputs know of an array. */
export interface ArraySnapshot {
  /** A variable's name, or the text of the expression that gave the array. */
  readonly name: string;
  /** As the user writes it: `double[*,*]`. */
  readonly type: string;
  readonly bytesPerElement: number;
  readonly layout: Layout;
  /** For each processor, the elements that it keeps copies of without holding them. A missing entry is 0. */
  readonly shadow: ArrayLike<number>;
  /** For each dimension, the ghost cells at its ends, if the placement names any. */
  readonly ghosts?: readonly GhostWidth[];
  /** Only an out-of-core array has them. */
  readonly slabs?: Slabs;
  /** The placement as the user wrote it, if there is one. */
  readonly placement?: string;
  /** Tells arrays apart. */
  readonly serial?: number;
  /** For an aligned array: the template or array at the end of its chain, and the cells that it lies on there. */
  readonly alignment?: {
    readonly root: { readonly serial: number; readonly name: string; readonly layout: Layout };
    readonly cells: Subscripts;
  };
  /** Tells two pictures of one array apart: `before`. */
  readonly remark?: string;
}

/** The elements that are no ghost cells. Undefined if all are such elements. */
export function interiorOf({ ghosts, layout }: ArraySnapshot): Region | undefined {
  if (!ghosts?.some(({ before, after }) => before + after > 0)) return undefined;
  return ghosts.map(({ before, after }, d) => IndexSet.interval(before, layout.shape[d] - after));
}

export const nameOf = (array: ArraySnapshot): string => sourceLine(array.name, 40);

/** The type and the extents: `double[*,*], 8 × 6`. */
export function typeAndShape({ type, layout: { shape } }: ArraySnapshot): string {
  return `${oneLine(type, 40)}, ${shape.length === 1 ? plural(shape[0], 'element') : oneLine(formatShape(shape), 60)}`;
}

export function arrayTitle(array: ArraySnapshot): Cell[] {
  return [
    { text: nameOf(array), code: true, bold: true },
    { text: `  ${typeAndShape(array)}`, code: true, faint: true },
  ];
}
