import type { Diagnostic } from '../diagnostic.ts';
import type { CompilationUnit } from '../syntax/tree.ts';
import type { ClassSources } from './class-sources.ts';
import type { ClassSymbol, GlobalSymbol } from './symbols.ts';
import type { Program } from './typed.ts';

export interface Checked {
  /** Errors and warnings, in source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly program?: Program;
}

/** Checks cells one after another, in a scope that grows as their declarations are committed. */
export declare class Checker {
  constructor(sources: ClassSources);
  /** `parserDiagnostics` are merged into the result, and an error among them fails the cell. */
  checkCell(unit: CompilationUnit, parserDiagnostics: readonly Diagnostic[]): Checked;
  /** Like a cell; but a file that is no script has `program.main`, if it declares one. */
  checkFile(unit: CompilationUnit, parserDiagnostics: readonly Diagnostic[]): Checked;
  /** The committed top-level variables. */
  variables(): ReadonlyMap<string, GlobalSymbol>;
  /** A class that the library must have, such as `java.lang.ArithmeticException`. */
  libraryClass(qualifiedName: string): ClassSymbol;
}
