/**
 * The checker turns a syntax tree into the typed tree of typed.ts, or into diagnostics.
 *
 * | Where | What |
 * |---|---|
 * | world.ts, names/ | packages, scopes, and what a name stands for |
 * | declarations/ | classes, members, templates and the top level |
 * | expressions/, statements/ | code, in one pass that also follows reachability and checked exceptions |
 * | pragmas/ | placements, processors and promises |
 * | assignments.ts | definite assignment, a second pass over each typed body |
 *
 * Whatever a declaration says is worked out when it is first asked for. That settles forward references, and the
 * library costs only what is used of it. The user's own code is then checked by asking for all of it.
 */
import type { Diagnostic } from '../diagnostic.ts';
import type { CompilationUnit } from '../syntax/tree.ts';
import type { ClassSources } from './class-sources.ts';
import type { Code } from './code.ts';
import type { Global } from './declarations/global.ts';
import type { Callable, MethodInfo } from './declarations/method.ts';
import { warnOfStaleUsers } from './declarations/redeclaration.ts';
import { baseName, isScriptItem, TopLevel } from './declarations/top-level.ts';
import { TopNames } from './names/top-names.ts';
import { Unit } from './names/unit.ts';
import { isString } from './relations.ts';
import { Reporter } from './reporter.ts';
import type { ClassSymbol, GlobalSymbol } from './symbols.ts';
import type { Program } from './typed.ts';
import { VOID } from './types.ts';
import { World } from './world.ts';

export interface Checked {
  /** Errors and warnings, in source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if there are errors. */
  readonly program?: Program;
}

/** Ends a check early, which takes back all that it did. */
const ENOUGH = Symbol('checked far enough');

/** Checks cells one after another, in a scope that grows as their declarations are committed. */
export class Checker {
  private readonly world: World;
  private readonly committed = new TopNames();

  /** See `World.poll`. */
  constructor(sources: ClassSources, poll?: () => void) {
    this.world = new World(sources);
    if (poll) this.world.poll = poll;
  }

  /** `parserDiagnostics` are merged into the result, and an error among them fails the cell. */
  checkCell(tree: CompilationUnit, parserDiagnostics: readonly Diagnostic[]): Checked {
    return this.attempt(tree, parserDiagnostics, () => {
      const unit = new Unit(this.world, tree, 'cell', this.committed);
      const program = this.checkUnit(unit);
      warnOfStaleUsers(unit, this.committed);
      return program;
    });
  }

  /** Like a cell; but a file that is no script has `program.main`, if it declares one. */
  checkFile(tree: CompilationUnit, parserDiagnostics: readonly Diagnostic[]): Checked {
    return this.attempt(tree, parserDiagnostics, () => {
      const unit = new Unit(
        this.world,
        tree,
        tree.items.some(isScriptItem) ? 'script' : 'file',
        this.committed,
      );
      this.world.homePackage = unit.packageName;
      this.world.publish(unit);
      const program = this.checkUnit(unit);
      const hasStatements = program.items.some(({ kind }) => kind === 'statement' || kind === 'result');
      return hasStatements ? program : { ...program, main: findMain(unit) };
    });
  }

  /** Checks a cell as far as the call of `HOLE` in it, if it gets there, and calls `look`. Nothing lasts of it. */
  atHole<T>(tree: CompilationUnit, look: (code: Code) => T): { readonly seen: T } | undefined {
    let reached: { seen: T } | undefined;
    this.world.onHole = (code) => {
      reached = { seen: look(code) };
      throw ENOUGH;
    };
    try {
      this.attempt(tree, [], () => {
        this.checkUnit(new Unit(this.world, tree, 'cell', this.committed));
        // The hole may be in work that has been put off.
        this.world.later(() => {
          throw ENOUGH;
        });
        return { items: [], classes: [] };
      });
    } catch (thrown) {
      if (thrown !== ENOUGH) throw thrown;
    } finally {
      this.world.onHole = undefined;
    }
    return reached;
  }

  /** The latest committed declaration of a top-level variable. */
  declarationOf(name: string): Global | undefined {
    return this.committed.variables.get(name);
  }

  /** The committed top-level variables. */
  variables(): ReadonlyMap<string, GlobalSymbol> {
    return new Map([...this.committed.variables].map(([name, { symbol }]) => [name, symbol()]));
  }

  /** The committed class of that name. */
  classNamed(name: string): ClassSymbol | undefined {
    const type = this.committed.types.get(name)?.();
    return type?.kind === 'class' ? type : undefined;
  }

  /** A class that the library must have, such as `java.lang.ArithmeticException`. */
  libraryClass(qualifiedName: string): ClassSymbol {
    return this.world.libraryClass(qualifiedName);
  }

  /** Takes a variable out of scope. Code that already uses it still does. */
  forget(name: string): void {
    this.committed.variables.delete(name);
  }

  /** Reads a class or a template of the library, if it has not been read yet. */
  loadLibrary(qualifiedName: string): void {
    const dot = qualifiedName.lastIndexOf('.');
    this.world.findClass(qualifiedName.slice(0, dot), qualifiedName.slice(dot + 1));
  }

  /** `watcher` is told of each class as it is declared or instantiated, before that is complete. */
  watchClasses(watcher: World['onClass']): void {
    this.world.onClass = watcher;
  }

  private checkUnit(unit: Unit): Program {
    const items = new TopLevel(unit, this.committed).check();
    return { items, classes: [...unit.classes.values()].filter((declared) => declared.kind === 'class') };
  }

  private attempt(
    tree: CompilationUnit,
    parserDiagnostics: readonly Diagnostic[],
    check: () => Program,
  ): Checked {
    const reporter = new Reporter();
    reporter.addSyntaxErrors(parserDiagnostics);
    let program: Program | undefined;
    try {
      program = this.world.tryCell(reporter, check);
    } catch (error) {
      // The parser limits nesting, but not how long a chain of declarations is in which each needs the next.
      if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
      const message = 'the declarations here depend on each other too deeply to be checked';
      reporter.add({ severity: 'error', span: { ...tree.span, end: 0 }, message });
    }
    return {
      diagnostics: reporter.sorted(tree.source),
      program: reporter.errorCount > 0 ? undefined : program,
    };
  }
}

/** Looks in the class named like the file, and failing that at top level and in the other classes. */
function findMain(unit: Unit): MethodInfo | undefined {
  const classes = [...unit.classes.values()].filter((declared) => declared.kind === 'class');
  const namesake = classes.find(({ name }) => name === baseName(unit.tree.source.name));
  const places = namesake
    ? [namesake.methodsCalled('main')]
    : [unit.own.methods.get('main') ?? [], ...classes.map((declared) => declared.methodsCalled('main'))];
  return places.map(mainAmong).find(Boolean);
}

function mainAmong(overloads: readonly Callable[]): MethodInfo | undefined {
  const candidates = overloads
    .filter((method) => method.kind === 'method')
    .filter((m) => m.isStatic && m.result === VOID);
  const takesStrings = ({ parameters: [first, second] }: MethodInfo) =>
    !second && first?.type.kind === 'array' && first.type.rank === 1 && isString(first.type.element);
  return candidates.find(takesStrings) ?? candidates.find(({ parameters }) => parameters.length === 0);
}
