import type { Span } from '../../source.ts';
import type { ClassBody } from './declarations.ts';
import type { Pragma } from './pragmas.ts';
import type { ArrayType, Identifier, NamedType, Node, Type } from './types.ts';

/**
 * The parser has checked the range, and the value is final: `0xFFFFFFFF` is -1, a `float` is rounded, a `char` is
 * its code. The `2147483648` of `-2147483648` has wrapped to the least `int`, which negation leaves as it is.
 */
export type LiteralValue =
  | { readonly type: 'int' | 'char' | 'float' | 'double' | 'imaginary'; readonly value: number }
  | { readonly type: 'long'; readonly value: bigint }
  | { readonly type: 'boolean'; readonly value: boolean }
  | { readonly type: 'string'; readonly value: string }
  | { readonly type: 'null'; readonly value: null };

export type Literal = Node & { readonly kind: 'literal' } & LiteralValue;

/** A variable, a class, a template parameter or a package. */
export interface Name extends Node {
  readonly kind: 'name';
  readonly name: string;
}

/** `target.name`: a field, a member class or part of a qualified name. */
export interface MemberAccess extends Node {
  readonly kind: 'member';
  readonly target: Expression;
  readonly name: Identifier;
}

/** `this`, `Outer.this` */
export interface This extends Node {
  readonly kind: 'this';
  readonly qualifier?: NamedType;
}

/** `super`, `Outer.super`. It stands only as the target of a `member` or a `call`. */
export interface Super extends Node {
  readonly kind: 'super';
  readonly qualifier?: NamedType;
}

/**
 * A type where an expression could stand: a template argument, an argument for a `type` parameter, the operand in
 * `type t instanceof C`, the target in `Ring(| int, 2 |).size`. Anywhere else it is the checker's to reject.
 */
export interface TypeExpression extends Node {
  readonly kind: 'type';
  readonly type: Type;
}

/** `String.class` */
export interface ClassLiteral extends Node {
  readonly kind: 'classLiteral';
  readonly type: Type;
}

/** Also `x \f y`, and the older spelling of a template instance before a dot: `Ring(double, 8).size`. */
export interface Call extends Node {
  readonly kind: 'call';
  readonly target?: Expression;
  readonly name: Identifier;
  readonly arguments: readonly Expression[];
}

/** `complex(re, im)`. The checker counts the arguments. */
export interface ComplexConstruction extends Node {
  readonly kind: 'complex';
  readonly arguments: readonly Expression[];
}

/** `[a, b]`, as a value or as the target of an assignment. */
export interface TupleExpression extends Node {
  readonly kind: 'tuple';
  readonly elements: readonly Expression[];
}

/** `low:high:step` inside a subscript. */
export interface Section extends Node {
  readonly kind: 'section';
  readonly low?: Expression;
  readonly high?: Expression;
  readonly step?: Expression;
}

/** `m[i, j]`, `m[2, :]`, `t[0]`. There is at least one subscript. */
export interface Index extends Node {
  readonly kind: 'index';
  readonly target: Expression;
  readonly subscripts: readonly (Expression | Section)[];
}

/** `m@v` */
export interface TupleIndex extends Node {
  readonly kind: 'tupleIndex';
  readonly target: Expression;
  readonly subscript: Expression;
}

/** `new C(a)`, `outer.new C(a)`, `new C(a) { … }` */
export interface NewObject extends Node {
  readonly kind: 'newObject';
  readonly outer?: Expression;
  readonly type: NamedType;
  readonly arguments: readonly Expression[];
  readonly body?: ClassBody;
}

/** `[4, 6]` or `@shape` after `new T`, with the pragmas that follow it. */
export type Dimension = Node & { readonly pragmas: readonly Pragma[] } & (
    | { readonly kind: 'extents'; readonly extents: readonly Expression[] }
    | { readonly kind: 'shape'; readonly shape: Expression }
  );

/** `new int[2,3][4][]` has the dimensions `[2,3]` and `[4]`, and the element `int[]`. */
export interface NewArray extends Node {
  readonly kind: 'newArray';
  readonly element: Type;
  /** Outermost first; at least one. Pragmas after trailing empty brackets count as the first one's. */
  readonly dimensions: readonly Dimension[];
}

/** `new int[*,*] {{1, 2}, {3, 4}}`. The pragmas after the brackets are `type.pragmas`. */
export interface NewInitializedArray extends Node {
  readonly kind: 'newInitializedArray';
  readonly type: ArrayType;
  readonly initializer: ArrayInitializer;
}

export interface ArrayInitializer extends Node {
  readonly kind: 'arrayInitializer';
  readonly elements: readonly Initializer[];
}

export type Initializer = Expression | ArrayInitializer;

export type UnaryOperator = '+' | '-' | '~' | '!';

export interface Unary extends Node {
  readonly kind: 'unary';
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export interface Increment extends Node {
  readonly kind: 'increment';
  readonly operator: '++' | '--';
  readonly prefix: boolean;
  readonly operand: Expression;
}

export type CompoundOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type BinaryOperator = CompoundOperator | '==' | '!=' | '<' | '<=' | '>' | '>=' | '&&' | '||';

export interface Binary extends Node {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly left: Expression;
  readonly right: Expression;
}

/** The checker decides whether the target can be assigned. */
export interface Assignment extends Node {
  readonly kind: 'assignment';
  /** `+` for `+=`; absent for `=`. */
  readonly operator?: CompoundOperator;
  readonly operatorSpan: Span;
  readonly target: Expression;
  readonly value: Expression;
}

export interface Conditional extends Node {
  readonly kind: 'conditional';
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Cast extends Node {
  readonly kind: 'cast';
  readonly type: Type;
  readonly operand: Expression;
}

export interface InstanceOf extends Node {
  readonly kind: 'instanceof';
  readonly operand: Expression;
  readonly type: Type;
}

export interface Parenthesized extends Node {
  readonly kind: 'parenthesized';
  readonly inner: Expression;
}

/** `<$ … $> inner` */
export interface Annotated extends Node {
  readonly kind: 'annotated';
  readonly pragmas: readonly Pragma[];
  readonly inner: Expression;
}

export interface ErrorExpression extends Node {
  readonly kind: 'error';
}

export type Expression =
  | Literal
  | Name
  | MemberAccess
  | This
  | Super
  | TypeExpression
  | ClassLiteral
  | Call
  | ComplexConstruction
  | TupleExpression
  | Index
  | TupleIndex
  | NewObject
  | NewArray
  | NewInitializedArray
  | Unary
  | Increment
  | Binary
  | Assignment
  | Conditional
  | Cast
  | InstanceOf
  | Parenthesized
  | Annotated
  | ErrorExpression;
