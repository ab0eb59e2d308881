/**
 * The typed IR that both tiers are generated from.
 *
 * Every value is a scalar: tuples and complex numbers have been split into their components, and every
 * conversion is explicit. Control flow is structured. Expressions assign nothing, and evaluate their operands
 * from left to right.
 */
import type { Span } from '../source.ts';

export type NumericType = 'byte' | 'short' | 'char' | 'int' | 'long' | 'float' | 'double';
export type ScalarType = NumericType | 'boolean' | 'ref';

/** Compared by identity, so a redeclared name is a new variable. `name` is only for people. */
export interface Variable {
  readonly name: string;
  readonly type: ScalarType;
  /** A global is a top-level variable or a static field, and outlives the cell. */
  readonly storage: 'local' | 'global';
}

/** An array keeps each scalar component of its elements in a plane of its own. */
export interface ElementType {
  /** As the user writes it: `double`, `complex`, `[int, char]`, `String`. */
  readonly name: string;
  readonly planes: readonly ScalarType[];
}

export interface ElementAccess {
  readonly array: Expression;
  readonly indices: readonly Expression[];
  readonly element: ElementType;
  readonly plane: number;
  /** A further plane of the element that was just accessed, which is not traffic again. */
  readonly continued?: boolean;
  /** The whole subscripted expression, which traffic is charged to. */
  readonly span: Span;
}

export type UnaryOperator = 'negate' | 'complement' | 'not';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';

export interface Constant {
  readonly kind: 'constant';
  readonly type: ScalarType;
  /** A `long` is a bigint; a `ref` is null or a string. */
  readonly value: number | bigint | boolean | string | null;
}

export interface Read {
  readonly kind: 'read';
  readonly type: ScalarType;
  readonly variable: Variable;
}

export interface Unary {
  readonly kind: 'unary';
  readonly type: ScalarType;
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** Both operands have the result's type, but for the count of a shift, which is an `int`. */
export interface Arithmetic {
  readonly kind: 'arithmetic';
  readonly type: ScalarType;
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
  readonly span: Span;
}

export interface Comparison {
  readonly kind: 'comparison';
  readonly type: 'boolean';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Logical {
  readonly kind: 'logical';
  readonly type: 'boolean';
  readonly operator: '&&' | '||';
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional {
  readonly kind: 'conditional';
  readonly type: ScalarType;
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** Java's cast between numeric types. */
export interface Convert {
  readonly kind: 'convert';
  readonly type: NumericType;
  readonly operand: Expression;
}

/** A method of `Math` that has no effect and cannot throw, by its Java name. */
export interface MathCall {
  readonly kind: 'math';
  readonly type: NumericType;
  readonly name: string;
  readonly operands: readonly Expression[];
}

export interface Load extends ElementAccess {
  readonly kind: 'load';
  readonly type: ScalarType;
  /**
   * The value feeds only the next `store` to run, through code with no effects, so that only the holders of
   * that element need it. A load inside a subscript is never an operand.
   */
  readonly operand?: boolean;
}

/** The extent of one dimension or, without one, the number of elements. */
export interface Extent {
  readonly kind: 'extent';
  readonly type: 'int';
  readonly array: Expression;
  readonly dimension?: number;
  readonly span: Span;
}

export interface NewArray {
  readonly kind: 'newArray';
  readonly type: 'ref';
  readonly element: ElementType;
  readonly extents: readonly Expression[];
  readonly placement?: Placement;
  readonly span: Span;
}

export type Expression =
  | Constant
  | Read
  | Unary
  | Arithmetic
  | Comparison
  | Logical
  | Conditional
  | Convert
  | MathCall
  | Load
  | Extent
  | NewArray;

/** One subscript of a processor array. `cell` and `size` are `int` expressions. */
export type PlacementAxis =
  | { readonly kind: 'all' | 'any' }
  | { readonly kind: 'block' | 'cyclic'; readonly cell: Expression; readonly size?: Expression }
  | { readonly kind: 'local'; readonly cell: Expression };

/** The value of an `on` pragma. */
export interface Placement {
  /** The parameters of its lambda, one for each dimension of the array; none when it places work. */
  readonly parameters: readonly Variable[];
  /** A processor, processor array or processor type, or else `_all` or `_`. */
  readonly target: string;
  /** Empty when the target stands alone. */
  readonly axes: readonly PlacementAxis[];
  readonly span: Span;
}

/** Compared by identity. */
export interface Label {
  readonly name: string;
}

/** Introduces a local for the rest of the enclosing list of statements. */
export interface Declare {
  readonly kind: 'declare';
  readonly variable: Variable;
  readonly value?: Expression;
}

export interface Assign {
  readonly kind: 'assign';
  readonly variable: Variable;
  readonly value: Expression;
}

/** Evaluates the array, the indices and the value, and only then checks the bounds, as Java does. */
export interface Store extends ElementAccess {
  readonly kind: 'store';
  readonly value: Expression;
}

export interface Evaluate {
  readonly kind: 'evaluate';
  readonly value: Expression;
}

export interface If {
  readonly kind: 'if';
  readonly condition: Expression;
  readonly whenTrue: readonly Statement[];
  readonly whenFalse: readonly Statement[];
}

export interface Block {
  readonly kind: 'block';
  readonly label?: Label;
  readonly body: readonly Statement[];
}

/** Runs `body` and then `update` while `condition` holds. `continue` goes to `update`. */
export interface Loop {
  readonly kind: 'loop';
  readonly label: Label;
  readonly condition: Expression;
  readonly body: readonly Statement[];
  readonly update: readonly Statement[];
}

/** `index :- low:high:step`. The bounds are evaluated once, and may read the indices of earlier ranges. */
export interface Range {
  readonly index: Variable;
  readonly low: Expression;
  readonly high: Expression;
  readonly step: Expression;
  readonly span: Span;
}

/**
 * A nest of ranges, outermost first; a mask is an `if` around the body. `break` leaves the whole nest, and
 * `continue` ends one iteration.
 */
export interface RangeLoop {
  readonly kind: 'rangeLoop';
  /** `any` is a `foreach` or an array statement; `snapshot` is a `forall`. */
  readonly order: 'source' | 'any' | 'snapshot';
  readonly label: Label;
  readonly ranges: readonly Range[];
  readonly body: readonly Statement[];
  /** Where each iteration runs. */
  readonly on?: Placement;
  readonly independent?: boolean;
  readonly reduction?: boolean;
  readonly span: Span;
}

export interface Jump {
  readonly kind: 'break' | 'continue';
  readonly label: Label;
}

export type Statement = Declare | Assign | Store | Evaluate | If | Block | Loop | RangeLoop | Jump;
