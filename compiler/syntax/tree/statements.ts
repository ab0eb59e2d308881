import type { ClassDeclaration, Parameter, VariableDeclaration } from './declarations.ts';
import type { Expression } from './expressions.ts';
import type { Pragma } from './pragmas.ts';
import type { Identifier, Node } from './types.ts';

interface StatementNode extends Node {
  /** The pragmas that precede it. In `foreach (…) <$ on=… $> s;` they belong to `s`. */
  readonly pragmas?: readonly Pragma[];
}

export interface Block extends StatementNode {
  readonly kind: 'block';
  readonly statements: readonly BlockStatement[];
}

export interface Empty extends StatementNode {
  readonly kind: 'empty';
}

/** The parser has checked that it is an assignment, an increment, a call or a `new` of an object. */
export interface ExpressionStatement extends StatementNode {
  readonly kind: 'expression';
  readonly expression: Expression;
}

export interface If extends StatementNode {
  readonly kind: 'if';
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}

export interface While extends StatementNode {
  readonly kind: 'while';
  readonly condition: Expression;
  readonly body: Statement;
}

export interface Do extends StatementNode {
  readonly kind: 'do';
  readonly body: Statement;
  readonly condition: Expression;
}

/** `for (initializers; condition; updates)` */
export interface For extends StatementNode {
  readonly kind: 'for';
  readonly initializers: readonly (VariableDeclaration | ExpressionStatement)[];
  readonly condition?: Expression;
  readonly updates: readonly ExpressionStatement[];
  readonly body: Statement;
}

/** `for (T x : elements)` */
export interface ElementLoop extends StatementNode {
  readonly kind: 'elementLoop';
  readonly variable: Parameter;
  readonly elements: Expression;
  readonly body: Statement;
}

/** `index :- low:high:step`, or `index = low:high:step` */
export interface Range extends Node {
  readonly index: Identifier;
  readonly low?: Expression;
  readonly high: Expression;
  readonly step?: Expression;
}

export interface RangeLoop extends StatementNode {
  readonly kind: 'rangeLoop';
  readonly keyword: 'for' | 'inline for' | 'foreach' | 'forall';
  /** At least one. */
  readonly ranges: readonly Range[];
  readonly mask?: Expression;
  readonly body: Statement;
}

/** `each { s1; s2; }`. The parser has rejected declarations among the statements. */
export interface Each extends StatementNode {
  readonly kind: 'each';
  readonly statements: readonly Statement[];
}

/** One label, and the statements up to the next. `value` is absent for `default`; `span` covers the label. */
export interface SwitchCase extends Node {
  readonly value?: Expression;
  readonly statements: readonly BlockStatement[];
}

export interface Switch extends StatementNode {
  readonly kind: 'switch';
  readonly selector: Expression;
  readonly cases: readonly SwitchCase[];
}

export interface Labeled extends StatementNode {
  readonly kind: 'labeled';
  readonly label: Identifier;
  readonly body: Statement;
}

export interface Jump extends StatementNode {
  readonly kind: 'break' | 'continue';
  readonly label?: Identifier;
}

export interface Return extends StatementNode {
  readonly kind: 'return';
  readonly value?: Expression;
}

export interface Throw extends StatementNode {
  readonly kind: 'throw';
  readonly value: Expression;
}

export interface Catch extends Node {
  readonly parameter: Parameter;
  readonly body: Block;
}

export interface Try extends StatementNode {
  readonly kind: 'try';
  readonly body: Block;
  readonly catches: readonly Catch[];
  readonly finalizer?: Block;
}

export interface Synchronized extends StatementNode {
  readonly kind: 'synchronized';
  readonly lock: Expression;
  readonly body: Block;
}

export interface Assert extends StatementNode {
  readonly kind: 'assert';
  readonly condition: Expression;
  readonly message?: Expression;
}

/** `__print(stream, …);` or `__println(stream, …);` */
export interface DebugPrint extends StatementNode {
  readonly kind: 'debugPrint';
  readonly newline: boolean;
  readonly stream: Expression;
  readonly arguments: readonly Expression[];
}

/** `__delete x;` */
export interface Delete extends StatementNode {
  readonly kind: 'delete';
  readonly value: Expression;
}

export interface ErrorStatement extends StatementNode {
  readonly kind: 'error';
}

export type Statement =
  | Block
  | Empty
  | ExpressionStatement
  | If
  | While
  | Do
  | For
  | ElementLoop
  | RangeLoop
  | Each
  | Switch
  | Labeled
  | Jump
  | Return
  | Throw
  | Try
  | Synchronized
  | Assert
  | DebugPrint
  | Delete
  | ErrorStatement;

export type BlockStatement = Statement | VariableDeclaration | ClassDeclaration;
