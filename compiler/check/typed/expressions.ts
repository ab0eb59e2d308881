import type { ViewOperation } from '../../../runtime/schedule/plan.ts';
import type { Span } from '../../source.ts';
import type { FieldSymbol, GlobalSymbol, LocalSymbol, MethodSymbol } from '../symbols.ts';
import type { Type } from '../types.ts';
import type { Placement } from './placement.ts';
import type { Statement } from './statements.ts';

interface Node {
  readonly type: Type;
  readonly span: Span;
}

/** A `long` is a bigint, a `char` is its code, and a `float` is rounded. */
export type ConstantValue = number | bigint | boolean | string;

/** Never of type `complex`. A string constant is interned. */
export interface Constant extends Node {
  readonly kind: 'constant';
  readonly value: ConstantValue | null;
}

export interface LocalAccess extends Node {
  readonly kind: 'local';
  readonly variable: LocalSymbol;
}

export interface GlobalAccess extends Node {
  readonly kind: 'global';
  readonly variable: GlobalSymbol;
}

export interface FieldAccess extends Node {
  readonly kind: 'field';
  /** Absent for a static field. */
  readonly object?: Expression;
  readonly field: FieldSymbol;
}

/** `int` expressions, one for each dimension, or else a single tuple of that many. */
export type Indices = readonly Expression[];

export interface ElementAccess extends Node {
  readonly kind: 'element';
  readonly array: Expression;
  readonly indices: Indices;
  /** The user promises that the element is where the work runs. The pragma marks every access beneath it. */
  readonly resident?: boolean;
}

/** `t[k]`. As a target, `tuple` is a `Target` too. */
export interface Component extends Node {
  readonly kind: 'component';
  readonly tuple: Expression;
  readonly index: number;
}

export type Target = LocalAccess | GlobalAccess | FieldAccess | ElementAccess | Component;

/** The object that the running method or constructor belongs to. */
export interface This extends Node {
  readonly kind: 'this';
}

export interface Tuple extends Node {
  readonly kind: 'tuple';
  readonly elements: readonly Expression[];
}

/** Both parts are `double`. */
export interface Complex extends Node {
  readonly kind: 'complex';
  readonly real: Expression;
  readonly imaginary: Expression;
}

/** The operand has the result's type: `boolean`, `int`, `long`, `float`, `double` or `complex`. */
export interface Unary extends Node {
  readonly kind: 'unary';
  readonly operator: '-' | '~' | '!';
  readonly operand: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** Both operands have the result's type (as for `Unary`), but for the count of a shift, which is an `int`. */
export interface Arithmetic extends Node {
  readonly kind: 'arithmetic';
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** Of two references, or two values of one primitive type, which may be `complex`. */
export interface Comparison extends Node {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Logical extends Node {
  readonly kind: 'logical';
  readonly operator: '&&' | '||';
  readonly left: Expression;
  readonly right: Expression;
}

/** A new string of one or more parts, of any type but `void`, each as string conversion shows it. */
export interface Concatenation extends Node {
  readonly kind: 'concatenation';
  readonly parts: readonly Expression[];
}

export interface Conditional extends Node {
  readonly kind: 'conditional';
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** Between two different numeric types. `complex` converts only to and from `double`. */
export interface Convert extends Node {
  readonly kind: 'convert';
  readonly operand: Expression;
}

/** Gives its operand another static type. If `checked`, it may throw `ClassCastException`; else it does nothing. */
export interface Cast extends Node {
  readonly kind: 'cast';
  readonly operand: Expression;
  readonly checked: boolean;
}

/** `operand` is a reference, and `tested` a class or an array type. */
export interface InstanceOf extends Node {
  readonly kind: 'instanceof';
  readonly operand: Expression;
  readonly tested: Type;
}

export interface ClassLiteral extends Node {
  readonly kind: 'classLiteral';
  readonly named: Type;
}

/** Its value is the one assigned. */
export interface Assign extends Node {
  readonly kind: 'assign';
  readonly target: Target;
  readonly value: Expression;
}

/**
 * `a[i] += e`, `p.x++`: evaluates the operands of `target` once, reads it into `previous`, and assigns it
 * `value`, which reads `previous`. Where the target is a plain variable, an `Assign` is used if it can be.
 */
export interface Update extends Node {
  readonly kind: 'update';
  readonly target: Target;
  readonly previous: LocalSymbol;
  readonly value: Expression;
  readonly yields: 'previous' | 'value';
}

export interface Call extends Node {
  readonly kind: 'call';
  /** Absent for a static method. It may be an array, for the methods of `Object`. */
  readonly receiver?: Expression;
  readonly method: MethodSymbol;
  /** One for each parameter. */
  readonly arguments: readonly Expression[];
  /** False if exactly `method` runs: it is static, private or final, or of a final class, or `super.m()`. */
  readonly isVirtual: boolean;
}

export interface HiddenValue {
  readonly field: FieldSymbol;
  readonly value: Expression;
}

/** Allocates an object of `type` with all fields at their defaults, fills `hidden`, and runs the constructor. */
export interface NewObject extends Node {
  readonly kind: 'newObject';
  /** The `hiddenFields` of the class itself. Constructors fill those of its superclasses. */
  readonly hidden: readonly HiddenValue[];
  readonly method: MethodSymbol;
  readonly arguments: readonly Expression[];
}

export interface Dimension {
  readonly extents: Indices;
  readonly placement?: Placement;
}

/** `new int[2,3][4][]` has two dimensions, outermost first. `type` is an array type at least that deep. */
export interface NewArray extends Node {
  readonly kind: 'newArray';
  readonly dimensions: readonly Dimension[];
}

/** An array of `type` and `shape`, with its elements in row-major order. */
export interface ArrayLiteral extends Node {
  readonly kind: 'arrayLiteral';
  readonly shape: readonly number[];
  readonly elements: readonly Expression[];
  readonly placement?: Placement;
}

/** `getSize(dimension)` or, without one, `length`. A constant dimension is in range. */
export interface Extent extends Node {
  readonly kind: 'extent';
  readonly array: Expression;
  readonly dimension?: Expression;
}

/** `setSize` takes `Indices`, and `setRoom` one `int`. Room is counted in elements, so `getRoom` is an `int`. */
export interface ArrayOperation extends Node {
  readonly kind: 'arrayOperation';
  readonly operation: 'clone' | 'setSize' | 'getRoom' | 'setRoom' | 'fitRoom' | ViewOperation;
  readonly array: Expression;
  readonly arguments: readonly Expression[];
}

/** Moves `array`, and those of `neighbours` that are aligned with it. A neighbour need not have been assigned. */
export interface Redistribute extends Node {
  readonly kind: 'redistribute';
  readonly array: Expression;
  readonly name: string;
  readonly placement: Placement;
  readonly neighbours: readonly Expression[];
  readonly isPreview: boolean;
}

/** All `int`. They default to 0, the extent, and 1. */
export interface Slice {
  readonly kind: 'slice';
  readonly low?: Expression;
  readonly high?: Expression;
  readonly step?: Expression;
}

/** Part of a built-in array, with a subscript for each dimension. Its rank is its number of slices, at least 1. */
export interface Section {
  readonly kind: 'section';
  readonly array: Expression;
  readonly subscripts: readonly (Expression | Slice)[];
  readonly resident?: boolean;
  readonly span: Span;
}

/** `variable` holds each element of a section in turn, or else a scalar that is evaluated once. */
export interface Operand {
  readonly variable: LocalSymbol;
  readonly source: Section | Expression;
}

/**
 * A parallel loop over sections of one rank, which must match in shape. `element` is computed for each position
 * from constants and the variables of `operands`, which see the values from before the loop.
 *
 * - With `target`, it is stored there: `u[1:n] = 2*v[:]`. For `+=`, `previous` holds the old element.
 * - Else, if `type` is an array type, the results make a new array: `m[2,:]`.
 * - Else `element` is a call made for its effect: `cells[:,:].reset()`.
 *
 * In the first and last case `type` is `void`.
 */
export interface Elementwise extends Node {
  readonly kind: 'elementwise';
  readonly target?: Section;
  readonly previous?: LocalSymbol;
  readonly operands: readonly Operand[];
  readonly element: Expression;
  /** Of the new array. */
  readonly placement?: Placement;
}

/** Runs `statements`, which never jump out, and then gives `value`; without one, `type` is `void`. */
export interface Sequence extends Node {
  readonly kind: 'sequence';
  readonly statements: readonly Statement[];
  readonly value?: Expression;
}

/** `<$ on=… $> value`, where the value is not a new array. */
export interface PlacedExpression extends Node {
  readonly kind: 'placed';
  readonly on: Placement;
  readonly value: Expression;
}

/** Stands for what has been reported as wrong, so it never occurs in a program that passed. */
export interface Invalid extends Node {
  readonly kind: 'invalid';
}

export type Expression =
  | Constant
  | Target
  | This
  | Tuple
  | Complex
  | Unary
  | Arithmetic
  | Comparison
  | Logical
  | Concatenation
  | Conditional
  | Convert
  | Cast
  | InstanceOf
  | ClassLiteral
  | Assign
  | Update
  | Call
  | NewObject
  | NewArray
  | ArrayLiteral
  | Extent
  | ArrayOperation
  | Redistribute
  | Elementwise
  | Sequence
  | PlacedExpression
  | Invalid;
