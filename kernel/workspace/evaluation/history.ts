import type { LoadedTypes } from '../../../compiler/data-magics.ts';
import type { Source } from '../../../compiler/source.ts';

/** A cell that has run. Compiling it again, and declaring as much as it did, gives the same names and classes. */
export interface RanCell {
  readonly source: Source;
  readonly kind: 'cell' | 'file';
  readonly loaded: LoadedTypes;
  /** How many of its items it got through. */
  reached: number;
}

/** All that made a scope, in order: cells, and the names of variables that were lost. */
export type History = (RanCell | { readonly lost: readonly string[] })[];
