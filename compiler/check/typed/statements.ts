import type { Span } from '../../source.ts';
import type { LocalSymbol, MethodSymbol } from '../symbols.ts';
import type { Expression, HiddenValue } from './expressions.ts';
import type { Placement } from './placement.ts';

interface Node {
  readonly span: Span;
}

/** What a `break` or `continue` names. Compared by identity. */
export interface Label {
  readonly name: string;
}

/** A `break` with its label leaves it. */
export interface Block extends Node {
  readonly kind: 'block';
  readonly label?: Label;
  readonly statements: readonly Statement[];
}

/** Introduces a local for the rest of the enclosing block or sequence; in a `switch`, for the later cases too. */
export interface Declare extends Node {
  readonly kind: 'declare';
  readonly variable: LocalSymbol;
  readonly value?: Expression;
}

export interface Evaluate extends Node {
  readonly kind: 'evaluate';
  readonly value: Expression;
}

export interface If extends Node {
  readonly kind: 'if';
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}

/** `while`, `do` and Java's `for`. `continue` goes to `updates`, and from there to the condition. */
export interface Loop extends Node {
  readonly kind: 'loop';
  readonly label: Label;
  /** False for `do`. */
  readonly testsFirst: boolean;
  readonly condition: Expression;
  readonly body: Statement;
  readonly updates: readonly Statement[];
}

/** All four have one type: `int`, or a tuple of them, which stands for one nested range for each. */
export interface Range extends Node {
  readonly index: LocalSymbol;
  readonly low: Expression;
  readonly high: Expression;
  readonly step: Expression;
}

/** `break` leaves the whole nest, and `continue` ends one iteration. */
export interface RangeLoop extends Node {
  readonly kind: 'rangeLoop';
  /** `for`, `foreach` and `forall`. */
  readonly order: 'source' | 'any' | 'snapshot';
  readonly label: Label;
  readonly ranges: readonly Range[];
  readonly mask?: Expression;
  /** The `on` pragma of the body: where each iteration runs. */
  readonly on?: Placement;
  readonly body: Statement;
  readonly independent?: boolean;
  readonly reduction?: boolean;
  /** The only variables that a `forall` has to copy. */
  readonly dependsOn?: readonly Expression[];
}

export interface Each extends Node {
  readonly kind: 'each';
  readonly statements: readonly Statement[];
  readonly independent?: boolean;
}

/** `value` is absent for `default`. Control falls through to the next case. */
export interface SwitchCase {
  readonly value?: number;
  readonly statements: readonly Statement[];
}

/** `selector` is an `int`. */
export interface Switch extends Node {
  readonly kind: 'switch';
  readonly label: Label;
  readonly selector: Expression;
  readonly cases: readonly SwitchCase[];
}

export interface Jump extends Node {
  readonly kind: 'break' | 'continue';
  readonly label: Label;
}

export interface Return extends Node {
  readonly kind: 'return';
  readonly value?: Expression;
}

export interface Throw extends Node {
  readonly kind: 'throw';
  readonly value: Expression;
}

/** Catches the class that is the type of `variable`. */
export interface Catch extends Node {
  readonly variable: LocalSymbol;
  readonly body: Statement;
}

export interface Try extends Node {
  readonly kind: 'try';
  readonly body: Statement;
  readonly catches: readonly Catch[];
  readonly finalizer?: Statement;
}

/** `this(…)` or `super(…)`: fills `hidden` in the object under construction, and runs a constructor on it. */
export interface Construct extends Node {
  readonly kind: 'construct';
  readonly hidden: readonly HiddenValue[];
  readonly method: MethodSymbol;
  readonly arguments: readonly Expression[];
}

/** `stream` is an `int`; the arguments have any type but `void`. */
export interface DebugPrint extends Node {
  readonly kind: 'debugPrint';
  readonly stream: Expression;
  readonly arguments: readonly Expression[];
  readonly newline: boolean;
}

/** `<$ on=… $> body`, where that is not the body of a range loop. It also wraps the body of a placed method. */
export interface PlacedStatement extends Node {
  readonly kind: 'placed';
  readonly on: Placement;
  readonly body: Statement;
}

/** `<$ nocommunication $> body`: it is an error if running `body` sends a message. */
export interface NoCommunication extends Node {
  readonly kind: 'noCommunication';
  readonly body: Statement;
}

export type Statement =
  | Block
  | Declare
  | Evaluate
  | If
  | Loop
  | RangeLoop
  | Each
  | Switch
  | Jump
  | Return
  | Throw
  | Try
  | Construct
  | DebugPrint
  | PlacedStatement
  | NoCommunication;

/** The code of a method, constructor or static initialiser. */
export interface Body {
  /** That of a constructor has its `construct` and the instance initialisers; only `Object` has no `construct`. */
  readonly statements: readonly Statement[];
  /** The array parameters that have an `on` pragma, which may read the other parameters. */
  readonly placedParameters: ReadonlyMap<LocalSymbol, Placement>;
}
