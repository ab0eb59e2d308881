import type { Literal } from './expressions.ts';
import type { Identifier, Node } from './types.ts';

/** One entry of `<$ flag, name=value $>`. */
export interface Pragma extends Node {
  readonly name: Identifier;
  readonly value?: PragmaValue;
}

/** A name that belongs to the pragma: `block`, `P`, `_all`, `_`, or a parameter of its lambda. */
export interface PragmaName extends Node {
  readonly kind: 'name';
  readonly name: string;
}

/** `@n`: a variable of the program. */
export interface PragmaVariable extends Node {
  readonly kind: 'variable';
  readonly name: string;
}

/**
 * `(a b c)`. The shorthands arrive as lists too: `p[a,b]` is `(at p a b)`, `a+b` is `(sum a b)`, likewise
 * `subtract prod div mod eq ne lt le gt ge`, and `-a` is `(subtract 0 a)`. `-1` is a literal. Parentheses that
 * only group, as in `2*(i+1)`, leave no list. As a subscript, `a:b` is `(range a b)`, with `_` for an end left out.
 */
export interface PragmaList extends Node {
  readonly kind: 'list';
  readonly items: readonly PragmaValue[];
}

export type PragmaValue = Literal | PragmaName | PragmaVariable | PragmaList;
