import type { Confines } from '../../../runtime/layout/confines.ts';
import type { UnevenKind } from '../../../runtime/layout/uneven.ts';
import type { Span } from '../../source.ts';
import type { LocalSymbol } from '../symbols.ts';
import type { Expression } from './expressions.ts';

/** One subscript of a processor array. `cell` and `size` are `int`s, and `shares` are `int`s or one `int[]`. */
export type PlacementAxis =
  | { readonly kind: 'all' | 'any' }
  | { readonly kind: 'block' | 'cyclic'; readonly cell: Expression; readonly size?: Expression }
  | { readonly kind: UnevenKind; readonly cell: Expression; readonly shares?: readonly Expression[] }
  | { readonly kind: 'local'; readonly cell: Expression };

/** The value of an `on` or `dist` pragma. */
export interface Placement {
  /** An `int` for each dimension of the array, even if no lambda was written; none when it places work. */
  readonly parameters: readonly LocalSymbol[];
  /** A processor, processor array or processor type, or else `_all` or `_`. It is looked up at run time. */
  readonly target: string;
  /** Empty when the target stands alone. */
  readonly axes: readonly PlacementAxis[];
  /** The template or array that `target` names, if it is one. The axes are then its subscripts. */
  readonly anchor?: Expression;
  readonly confines?: Confines<Expression>;
  readonly span: Span;
}

/** `(Cpu mesh[2,3])`. A single processor has an empty shape. */
export interface ProcessorDeclaration {
  readonly type: string;
  readonly name: string;
  readonly shape: readonly number[];
}
