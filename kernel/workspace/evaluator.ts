import type { Diagnostic } from '../../compiler/diagnostic.ts';
import type { Source, Span } from '../../compiler/source.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import type { Machine } from '../../runtime/machine.ts';

/** A line such as `%placement A B`. `argument` is the rest of the line, trimmed. */
export interface MagicLine {
  readonly name: string;
  readonly argument: string;
  readonly span: Span;
  readonly argumentSpan: Span;
}

export interface Value {
  /** As the user writes it: `double[*,*]`. */
  readonly type: string;
  /** As `System.out.print` shows it. */
  text(): string;
  /** Present for an array that is not null. `textAt` is no traffic. */
  readonly array?: { readonly data: SparArray; textAt(index: readonly number[]): string };
}

export type Outcome =
  /** `value` is the cell's last expression, and `label` that expression's text. */
  | { readonly status: 'ok'; readonly value?: Value; readonly label?: string }
  /** `name` is the exception's class; `trace` has one line for each frame or cause, in Java's form. */
  | { readonly status: 'thrown'; readonly name: string; readonly message?: string; readonly trace: string[] }
  | { readonly status: 'interrupted' }
  | { readonly status: 'exited'; readonly code: number };

export interface RunOptions {
  readonly arguments?: readonly string[];
  /** Called in order with the cell's statements. What it throws ends the cell and reaches `run`'s caller. */
  onMagic(magic: MagicLine): void;
}

export interface CompiledCell {
  readonly diagnostics: readonly Diagnostic[];
  readonly magics: readonly MagicLine[];
  /** False for a cell of nothing but magics and comments. */
  readonly hasCode: boolean;
  /** Absent when there are errors. Until it is called, the evaluator is unchanged. */
  readonly run?: (options: RunOptions) => Outcome;
  /** Present with `run`: puts the cell's declarations in scope, and runs nothing. */
  readonly declare?: () => void;
}

/** Compiles and runs cells one after another, in a scope that grows. */
export declare class Evaluator {
  /** `sourcePath` lists the folders in which other classes are found. */
  constructor(machine: Machine, sourcePath: readonly string[]);
  compileCell(source: Source): CompiledCell;
  /** A file is a script if it has top-level statements, and otherwise starts at its `main`. */
  compileFile(source: Source): CompiledCell;
  /** The live top-level variables, those of the running cell included once it has reached them. */
  variables(): ReadonlyMap<string, Value>;
  /** The live top-level names, each overload by itself. `description` is a declaration's head: `int f(int n)`. */
  names(): readonly { name: string; kind: 'variable' | 'method' | 'class'; description: string }[];
}
