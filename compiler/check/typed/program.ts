import type { Span } from '../../source.ts';
import type { Magic } from '../../syntax/tree.ts';
import type { ClassSymbol, GlobalSymbol, MethodSymbol } from '../symbols.ts';
import type { Expression } from './expressions.ts';
import type { ProcessorDeclaration } from './placement.ts';
import type { Statement } from './statements.ts';

interface Declaration {
  readonly span: Span;
  /** Makes it visible to later cells. Call it when the running cell has got past the declaration. */
  commit(): void;
}

/** Assigns `value`, or else the default. A new symbol holds the default even before that. */
export interface VariableItem extends Declaration {
  readonly kind: 'variable';
  readonly variable: GlobalSymbol;
  readonly value?: Expression;
}

/**
 * A method can be called from anywhere in its cell. So it takes over its slot when the cell starts, and gives it
 * back to `replaces` if the cell ends before reaching it.
 */
export interface MethodItem extends Declaration {
  readonly kind: 'method';
  readonly method: MethodSymbol;
  readonly replaces?: MethodSymbol;
}

/** A class, a template, an import, or a method with `type` parameters: there is nothing to run. */
export interface NameItem extends Declaration {
  readonly kind: 'name';
}

export interface StatementItem {
  readonly kind: 'statement';
  readonly statement: Statement;
}

/** `Processors=…`, in the order that numbers them. */
export interface ProcessorsItem {
  readonly kind: 'processors';
  readonly processors: readonly ProcessorDeclaration[];
  readonly span: Span;
}

/** The last expression, to be displayed. One of type `void` is a statement instead. */
export interface ResultItem {
  readonly kind: 'result';
  readonly value: Expression;
}

export type Item = VariableItem | MethodItem | NameItem | StatementItem | ProcessorsItem | ResultItem | Magic;

/** A cell or a file that has no errors. Classes and methods are reached through the symbols in its code. */
export interface Program {
  /** To be run in order. */
  readonly items: readonly Item[];
  /** The classes that it declares at top level, without templates. */
  readonly classes: readonly ClassSymbol[];
  /** For a file that is no script: its `main`, with a `String[]` parameter or none, to be called after `items`. */
  readonly main?: MethodSymbol;
}
