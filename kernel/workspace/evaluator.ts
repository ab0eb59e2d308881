import type { MethodSymbol } from '../../compiler/check/symbols.ts';
import type { Expression, Item, Program } from '../../compiler/check/typed.ts';
import type { Type } from '../../compiler/check/types.ts';
import type { Diagnostic } from '../../compiler/diagnostic.ts';
import { Compiler, type Edit } from '../../compiler/driver.ts';
import type { Library, Procedure, Variable } from '../../compiler/ir/ir.ts';
import { scalarTypes } from '../../compiler/lower/scalars.ts';
import { lowerTopLevelAssignment, lowerTopLevelStatement } from '../../compiler/lower/script.ts';
import { memoize } from '../../compiler/memoize.ts';
import { spanText, type Source, type Span } from '../../compiler/source.ts';
import type { Magic } from '../../compiler/syntax/tree.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { valueIn } from '../../runtime/core/cells.ts';
import { MOST_FRAMES } from '../../runtime/core/stack-trace.ts';
import { pollStop } from '../../runtime/fault.ts';
import { NATIVES } from '../../runtime/library/natives/index.ts';
import type { Machine } from '../../runtime/machine.ts';
import { ClassFiles } from './evaluation/class-files.ts';
import { outcomeOf } from './evaluation/failure.ts';
import type { History, RanCell } from './evaluation/history.ts';
import { fileTypes } from './evaluation/file-types.ts';
import { ProgramLinker } from './evaluation/linker.ts';
import { Outside } from './evaluation/outside.ts';
import { textOf, valueOf } from './evaluation/values.ts';

/** A line such as `%placement A B`. `argument` is the rest of the line, trimmed. */
export type MagicLine = Omit<Magic, 'kind'>;

export interface Value {
  /** As the user writes it: `double[*,*]`. */
  readonly type: string;
  /** For looking into it. */
  readonly typed: { readonly type: Type; readonly scalars: readonly unknown[] };
  /** As `System.out.print` shows it. */
  text(): string;
  /** Present for an array that is not null. */
  readonly array?: { readonly data: SparArray };
}

export type Outcome =
  /** `value` is the cell's last expression, and `label` that expression's text. */
  | { readonly status: 'ok'; readonly value?: Value; readonly label?: string }
  /** `name` is the exception's class; `trace` has one line for each frame or cause, in Java's form. */
  | {
      readonly status: 'thrown';
      readonly name: string;
      readonly message?: string;
      readonly trace: string[];
      /** A placement could not hold, or code communicated against its promise. One processor would have gone on. */
      readonly isOfPlacement?: true;
    }
  | { readonly status: 'interrupted' }
  | { readonly status: 'exited'; readonly code: number };

export interface RunOptions {
  readonly arguments?: readonly string[];
  /** Called in order with the cell's statements. What it throws ends the cell and reaches `run`'s caller. */
  onMagic(magic: MagicLine): void;
}

export type ScriptStep =
  | Extract<Item, { kind: 'magic' | 'processors' }>
  | {
      readonly kind: 'code';
      readonly procedure: Procedure;
      readonly operands?: readonly unknown[];
      /** The references in the cell's value, whose `toString` is then called. */
      readonly shown?: readonly Variable[];
      readonly span?: Span;
    };

/** What a cell would run, in order, and the program that it would run in. */
export interface Script {
  readonly linker: ProgramLinker;
  readonly library: Library;
  readonly steps: readonly ScriptStep[];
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
  /** Present with `run`: runs the cell in a copy of the program (see trial/), and declares nothing. */
  readonly runIn?: (copy: ProgramLinker, options: RunOptions) => Outcome;
  /** Present with `run`: hands over the cell's IR. Its methods are in place until `use` returns, and no longer. */
  readonly rehearse?: <T>(use: (script: Script) => T) => T;
}

/** Where the value of a last expression is left, in every run of its cell. */
const resultsOf = memoize(({ type, span }: Expression) =>
  scalarTypes(type).map((part): Variable => ({ name: spanText(span), type: part, storage: 'global' })),
);

/** Compiles and runs cells one after another, in a scope that grows. */
export class Evaluator {
  readonly compiler: Compiler;
  readonly outside = new Outside();
  readonly history: History = [];
  linker: ProgramLinker;
  private readonly committed = new WeakSet<Item>();

  /** `sourcePath` lists the folders in which other classes are found. */
  constructor(machine: Machine, sourcePath: readonly string[]) {
    const { stop } = machine.host;
    this.compiler = new Compiler(new ClassFiles(sourcePath), fileTypes(stop), () => pollStop(stop));
    this.linker = new ProgramLinker(machine, this.compiler.catalog, this.outside.tapped(NATIVES));
  }

  compileCell(source: Source, edit?: Edit): CompiledCell {
    return this.compile(source, 'cell', edit);
  }

  /** A file is a script if it has top-level statements, and otherwise starts at its `main`. */
  compileFile(source: Source, edit?: Edit): CompiledCell {
    return this.compile(source, 'file', edit);
  }

  /** The live top-level variables, those of the running cell included once it has reached them. */
  variables(): ReadonlyMap<string, Value> {
    const { checker, catalog } = this.compiler;
    return new Map(
      Array.from(checker.variables(), ([name, symbol]) => [
        name,
        valueOf(this.linker.runtime, symbol.type, this.scalarsIn(catalog.globals(symbol))),
      ]),
    );
  }

  private compile(source: Source, kind: 'cell' | 'file', edit?: Edit): CompiledCell {
    const { program, ...compiled } = this.compiler.compile(source, kind, edit);
    if (!program) return compiled;
    const remembered = (reached: number) => {
      const ran = { source, kind, reached, loaded: compiled.loaded };
      if (program.items.some((item) => item.kind !== 'magic')) this.history.push(ran);
      return ran;
    };
    return {
      ...compiled,
      run: (options) =>
        (kind === 'file' && missingMain(program, source)) || this.run(program, options, remembered(0)),
      runIn: (copy, options) => this.runIn(copy, program, options),
      rehearse: (use) => this.rehearse(program, use),
      declare: () => {
        remembered(program.items.length);
        for (const item of program.items) {
          if (item.kind === 'method') this.install(item.method);
          if ('commit' in item) item.commit();
        }
      },
    };
  }

  private runIn(copy: ProgramLinker, program: Program, options: RunOptions): Outcome {
    const { linker, compiler } = this;
    const items = program.items.map((item) => ('commit' in item ? { ...item, commit() {} } : item));
    const live = program.items.flatMap((item) =>
      item.kind === 'method' && item.replaces ? [this.committed.has(item) ? item.method : item.replaces] : [],
    );
    this.linker = copy;
    try {
      return this.run({ ...program, items }, options);
    } finally {
      this.linker = linker;
      for (const method of live) compiler.catalog.install(method);
    }
  }

  private rehearse<T>({ items, main }: Program, use: (script: Script) => T): T {
    const { catalog } = this.compiler;
    const methods = items.filter((item) => item.kind === 'method');
    for (const { method } of methods) catalog.install(method);
    try {
      const steps = items.flatMap((item) => this.stepsOf(item));
      const operands = main?.parameters.map(() => this.linker.runtime.stringArray([]));
      if (main) steps.push({ kind: 'code', procedure: catalog.procedure(main), operands });
      return use({ linker: this.linker, library: catalog, steps });
    } finally {
      for (const { replaces } of methods) if (replaces) catalog.install(replaces);
    }
  }

  private stepsOf(item: Item): ScriptStep[] {
    const { catalog } = this.compiler;
    // A statement before it does all that a `%redistribute` changes.
    if (item.kind === 'magic' && item.name === 'redistribute') return [];
    if (item.kind === 'magic' || item.kind === 'processors') return [item];
    if (item.kind === 'statement')
      return [{ kind: 'code', procedure: lowerTopLevelStatement(catalog, item.statement) }];
    if (item.kind !== 'variable' && item.kind !== 'result') return [];
    const isResult = item.kind === 'result';
    const targets = isResult ? resultsOf(item.value) : catalog.globals(item.variable);
    const shown =
      isResult && item.value.type.kind !== 'array' ? targets.filter(({ type }) => type === 'ref') : [];
    const procedure = lowerTopLevelAssignment(catalog, targets, item.value);
    return [{ kind: 'code', procedure, shown, span: item.value?.span }];
  }

  private run(program: Program, options: RunOptions, ran?: RanCell): Outcome {
    // A method can be called from anywhere in its cell, but stays only if the cell gets as far as its declaration.
    const unreached = new Set(program.items.filter((item) => item.kind === 'method'));
    for (const { method } of unreached) this.install(method);
    try {
      let outcome: Outcome = { status: 'ok' };
      for (const item of program.items) {
        if (item.kind === 'magic') options.onMagic(item);
        // The statement of a `%redistribute` may follow the cell's value.
        else outcome = { ...outcome, ...this.guard(() => this.runItem(item)) };
        if (outcome.status !== 'ok') return outcome;
        if (item.kind === 'method') unreached.delete(item);
        if (ran) ran.reached++;
      }
      const { main } = program;
      return main ? this.guard(() => this.runMain(main, options.arguments ?? [])) : outcome;
    } finally {
      for (const { replaces } of unreached) if (replaces) this.install(replaces);
    }
  }

  private guard(step: () => Outcome): Outcome {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = MOST_FRAMES;
    try {
      return step();
    } catch (thrown) {
      return outcomeOf(this.linker.runtime, thrown);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  }

  private runItem(item: Exclude<Item, { kind: 'magic' }>): Outcome {
    const { catalog } = this.compiler;
    if (item.kind === 'result') return this.evaluate(item.value);
    if (item.kind === 'processors') this.linker.runtime.machine.declareProcessors(item.processors);
    if (item.kind === 'statement') this.call(lowerTopLevelStatement(catalog, item.statement));
    if (item.kind === 'variable')
      this.call(lowerTopLevelAssignment(catalog, catalog.globals(item.variable), item.value));
    if ('commit' in item) item.commit();
    if (item.kind === 'method') this.committed.add(item);
    return { status: 'ok' };
  }

  private evaluate(expression: Expression): Outcome {
    const { type, span } = expression;
    const { runtime } = this.linker;
    const results = resultsOf(expression);
    this.call(lowerTopLevelAssignment(this.compiler.catalog, results, expression));
    const scalars = this.scalarsIn(results);
    const value = valueOf(runtime, type, scalars);
    if (value.array) return { status: 'ok', value, label: spanText(span) };
    // The text is taken now, so that an exception in `toString` is the cell's own.
    const text = textOf(runtime, type, scalars);
    return { status: 'ok', value: { ...value, text: () => text }, label: spanText(span) };
  }

  private runMain(main: MethodSymbol, programArguments: readonly string[]): Outcome {
    const operands = main.parameters.map(() => this.linker.runtime.stringArray(programArguments));
    this.call(this.compiler.catalog.procedure(main), ...operands);
    return { status: 'ok' };
  }

  private call(procedure: Procedure, ...operands: unknown[]): void {
    pollStop(this.linker.runtime.host.stop);
    this.linker.routine(procedure).load()(...operands);
  }

  private install(method: MethodSymbol): void {
    this.linker.forget(this.compiler.catalog.install(method));
  }

  private scalarsIn(variables: readonly Variable[]): unknown[] {
    return variables.map((variable) => valueIn(this.linker.cell(variable), variable.type));
  }
}

/** The failure of a file that is no script and has no `main`, so that running it would do nothing. */
function missingMain({ items, classes, main }: Program, file: Source): Outcome | undefined {
  const isScript = items.some(({ kind }) => kind !== 'name' && kind !== 'processors');
  if (main || isScript || classes.length === 0) return undefined;
  const message = `nothing to run: ${file.name} has no statements, and no class of its name with a static void main(String[])`;
  return { status: 'thrown', name: 'java.lang.NoSuchMethodError', message, trace: [] };
}
