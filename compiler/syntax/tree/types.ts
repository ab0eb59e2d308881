import type { Span } from '../../source.ts';
import type { Expression } from './expressions.ts';
import type { Pragma } from './pragmas.ts';

export interface Node {
  readonly span: Span;
}

export interface Identifier extends Node {
  readonly text: string;
}

interface TypeNode extends Node {
  /** The pragmas that follow the type. Those of a declaration's own type move to the declaration. */
  readonly pragmas?: readonly Pragma[];
}

export type PrimitiveName =
  | 'boolean'
  | 'byte'
  | 'short'
  | 'char'
  | 'int'
  | 'long'
  | 'float'
  | 'double'
  | 'complex'
  | '__string'
  | 'void';

/** The parser lets `void` stand only as a method's result and in `void.class`. */
export interface PrimitiveType extends TypeNode {
  readonly kind: 'primitive';
  readonly name: PrimitiveName;
}

/** `String`, `t`, `java.util.Random`, `Ring(| double, 8 |).Cursor`. A leading `type` leaves no trace. */
export interface NamedType extends TypeNode {
  readonly kind: 'named';
  /** What precedes the last dot: a class or a package. */
  readonly qualifier?: NamedType;
  readonly name: Identifier;
  /** Template arguments. One that can only be a type is a `TypeExpression`; a bare name is a `Name`. */
  readonly arguments?: readonly Expression[];
}

/** In `int[*,*][]` the array of rank 2 is the outer one, and its element is `int[]`. */
export interface ArrayType extends TypeNode {
  readonly kind: 'array';
  readonly element: Type;
  /** An expression for `[*^n]`. */
  readonly rank: number | Expression;
}

/** `[int, char]` */
export interface TupleType extends TypeNode {
  readonly kind: 'tuple';
  readonly elements: readonly Type[];
}

/** `[double^3]` or `double^3`: a tuple of `count` elements. */
export interface RepeatedType extends TypeNode {
  readonly kind: 'repeated';
  readonly element: Type;
  readonly count: Expression;
}

/** `var`. It stands only as the whole type of a local or top-level variable that has a plain initialiser, or in `for (var x : a)`. */
export interface InferredType extends TypeNode {
  readonly kind: 'inferred';
}

/** The element of a template, which only the `template` pragma can name. */
export interface TemplateCell extends TypeNode {
  readonly kind: 'templateCell';
}

export interface ErrorType extends TypeNode {
  readonly kind: 'error';
}

export type Type =
  PrimitiveType | NamedType | ArrayType | TupleType | RepeatedType | InferredType | TemplateCell | ErrorType;
