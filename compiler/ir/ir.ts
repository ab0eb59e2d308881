/**
 * The typed IR that both tiers are generated from.
 *
 * Every value is a scalar: tuples and complex numbers have been split into their components, and every
 * conversion is explicit. Control flow is structured. Expressions assign nothing, and evaluate their operands
 * from left to right. A call may change globals, fields and elements, but never its caller's locals.
 */
import type { Confines } from '../../runtime/layout/confines.ts';
import type { UnevenKind } from '../../runtime/layout/uneven.ts';
import type { Span } from '../source.ts';
import type { Class, Field, Procedure, RuntimeType, Selector } from './program.ts';

export type * from './program.ts';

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
  /** The type of each `ref` plane, in order. */
  readonly references?: readonly RuntimeType[];
  readonly isTuple?: boolean;
}

export interface ElementAccess {
  readonly array: Expression;
  readonly indices: readonly Expression[];
  readonly element: ElementType;
  readonly plane: number;
  /** A further plane of the element that was just accessed, which is not traffic again. */
  readonly continued?: boolean;
  /** The user promises that the element is where the work runs. */
  readonly resident?: boolean;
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

/** A node that may count towards modelled time. operations.ts adds these up. */
interface Counted {
  readonly operations?: number;
}

export interface Read extends Counted {
  readonly kind: 'read';
  readonly type: ScalarType;
  readonly variable: Variable;
  /** Where the variable is named, if the source does. */
  readonly span?: Span;
}

export interface Unary extends Counted {
  readonly kind: 'unary';
  readonly type: ScalarType;
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** Both operands have the result's type, but for the count of a shift, which is an `int`. */
export interface Arithmetic extends Counted {
  readonly kind: 'arithmetic';
  readonly type: ScalarType;
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
  readonly span: Span;
}

export interface Comparison extends Counted {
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
export interface MathCall extends Counted {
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

/** The first operand of the intrinsic `redistribute`. The others are the arrays in scope. */
export interface MoveRequest {
  readonly kind: 'moveRequest';
  readonly type: 'ref';
  /** A read of a variable. */
  readonly array: Expression;
  readonly name: string;
  readonly placement: Placement;
  readonly isPreview: boolean;
  readonly span: Span;
}

/** A field of an object. Static fields are global variables. */
export interface GetField {
  readonly kind: 'getField';
  readonly type: ScalarType;
  readonly object: Expression;
  readonly field: Field;
  readonly span: Span;
}

/** An object whose fields have their default values. Its constructor is an ordinary call. */
export interface Allocate {
  readonly kind: 'allocate';
  readonly type: 'ref';
  readonly class: Class;
}

interface CallBase {
  /** That of the first result. A call with none has type `ref`, and stands only in an `evaluate`. */
  readonly type: ScalarType;
  /** A receiver comes first. */
  readonly operands: readonly Expression[];
  /** It enters library code that may reach the caller's arrays, and is charged for their traffic. */
  readonly isCharged?: boolean;
  readonly span: Span;
}

export interface DirectCall extends CallBase {
  readonly kind: 'call';
  readonly procedure: Procedure;
}

/** Calls the method that the class of the first operand has for `selector`. */
export interface VirtualCall extends CallBase {
  readonly kind: 'virtualCall';
  readonly selector: Selector;
  /** The one method that it can reach, for as long as there is just one. */
  readonly soleTarget?: () => Procedure | undefined;
}

/** Calls one of the runtime's intrinsics by name. It may throw, and may have any effect. */
export interface Intrinsic extends CallBase {
  readonly kind: 'intrinsic';
  readonly name: string;
}

export type Call = DirectCall | VirtualCall | Intrinsic;

/** The runtime's own description of a type, as an operand of an intrinsic. */
export interface TypeConstant {
  readonly kind: 'typeConstant';
  readonly type: 'ref';
  readonly value: RuntimeType;
}

export interface InstanceOf {
  readonly kind: 'instanceOf';
  readonly type: 'boolean';
  readonly operand: Expression;
  readonly tested: RuntimeType;
}

/** Gives its operand, if that is null or an instance of `tested`, and otherwise throws. */
export interface CheckedCast {
  readonly kind: 'checkedCast';
  readonly type: 'ref';
  readonly operand: Expression;
  readonly tested: RuntimeType;
  readonly span: Span;
}

/** Gives its operand, and throws if that is null. */
export interface NonNull {
  readonly kind: 'nonNull';
  readonly type: 'ref';
  readonly operand: Expression;
  readonly span: Span;
}

/** A new string. Each part becomes text by Java's string conversion, as soon as it is evaluated. */
export interface Concatenate {
  readonly kind: 'concatenate';
  readonly type: 'ref';
  readonly operands: readonly Expression[];
  readonly span: Span;
}

/** Says where `operand` should be computed, which changes no result. */
export interface PlacedValue {
  readonly kind: 'placedValue';
  readonly type: ScalarType;
  readonly on: Placement;
  readonly operand: Expression;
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
  | NewArray
  | MoveRequest
  | GetField
  | Allocate
  | Call
  | TypeConstant
  | InstanceOf
  | CheckedCast
  | NonNull
  | Concatenate
  | PlacedValue;

/** One subscript of a processor array. `cell` and `size` are `int`s, and `shares` are `int`s or one `int[]`. */
export type PlacementAxis =
  | { readonly kind: 'all' | 'any' }
  | { readonly kind: 'block' | 'cyclic'; readonly cell: Expression; readonly size?: Expression }
  | { readonly kind: UnevenKind; readonly cell: Expression; readonly shares?: readonly Expression[] }
  | { readonly kind: 'local'; readonly cell: Expression };

/** The value of an `on` pragma. */
export interface Placement {
  /** The parameters of its lambda, one for each dimension of the array; none when it places work. */
  readonly parameters: readonly Variable[];
  /** A processor, processor array or processor type, or else `_all` or `_`. */
  readonly target: string;
  /** Empty when the target stands alone. */
  readonly axes: readonly PlacementAxis[];
  /** The template or array that `target` names, if it is one. The axes are then its subscripts. */
  readonly anchor?: Expression;
  readonly confines?: Confines<Expression>;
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
  /** Where the variable is named, if the source does. */
  readonly span?: Span;
}

/** Evaluates the array, the indices and the value, and only then checks the bounds, as Java does. */
export interface Store extends ElementAccess, Counted {
  readonly kind: 'store';
  readonly value: Expression;
  /** The array may hold a subtype of `element`, so that the value must be checked against it. */
  readonly covariant?: boolean;
  /** Some loads are marked as its operands. Of the stores of one element, only the first has this. */
  readonly hasOperands?: boolean;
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
  /** Present for a loop of the source. */
  readonly span?: Span;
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
  /** The only values that a `forall` has to copy. They are never evaluated. */
  readonly dependsOn?: readonly Expression[];
  /** An array statement that is a `forall` after all if it reads a view of the array that it assigns, or the reverse. */
  readonly mayMeetInViews?: boolean;
  readonly span: Span;
}

export interface Jump {
  readonly kind: 'break' | 'continue';
  readonly label: Label;
}

/** Evaluates the object and the value, and only then checks for null. */
export interface SetField {
  readonly kind: 'setField';
  readonly object: Expression;
  readonly field: Field;
  readonly value: Expression;
  readonly span: Span;
}

/** Makes a call, and declares a local for each of its results. */
export interface Receive {
  readonly kind: 'receive';
  readonly variables: readonly Variable[];
  readonly value: Call;
}

export interface Return {
  readonly kind: 'return';
  readonly values: readonly Expression[];
}

/** `value` is absent for `default`. Control falls through, and a case declares nothing that a later one uses. */
export interface SwitchCase {
  readonly value?: number;
  readonly body: readonly Statement[];
}

export interface Switch {
  readonly kind: 'switch';
  readonly label: Label;
  readonly selector: Expression;
  readonly cases: readonly SwitchCase[];
}

export interface Throw {
  readonly kind: 'throw';
  readonly value: Expression;
  readonly span: Span;
}

export interface Catch {
  readonly class: Class;
  readonly variable: Variable;
  readonly body: readonly Statement[];
}

export interface Try {
  readonly kind: 'try';
  readonly body: readonly Statement[];
  readonly catches: readonly Catch[];
  /** Empty if there is none. An interrupt and `System.exit` skip it. */
  readonly finalizer: readonly Statement[];
}

/** Runs the static initialisers of a class, unless they have been started. */
export interface Initialize {
  readonly kind: 'initialize';
  readonly class: Class;
  readonly span: Span;
}

/** `each { … }`: whole tasks, in any order. */
export interface Each {
  readonly kind: 'each';
  readonly tasks: readonly (readonly Statement[])[];
  readonly independent?: boolean;
  readonly span: Span;
}

/** Says where `body` should run, which changes no result. */
export interface Placed {
  readonly kind: 'placed';
  readonly on: Placement;
  readonly body: readonly Statement[];
}

/** The user promises that `body` moves no data. */
export interface NoCommunication {
  readonly kind: 'noCommunication';
  readonly body: readonly Statement[];
  readonly span: Span;
}

export type Statement =
  | Declare
  | Assign
  | Store
  | Evaluate
  | If
  | Block
  | Loop
  | RangeLoop
  | Jump
  | SetField
  | Receive
  | Return
  | Switch
  | Throw
  | Try
  | Initialize
  | Each
  | Placed
  | NoCommunication;
