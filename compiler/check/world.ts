import { formatDiagnostic, type Diagnostic } from '../diagnostic.ts';
import { parse } from '../syntax/parse.ts';
import type { ClassSource, ClassSources } from './class-sources.ts';
import type { Code } from './code.ts';
import type { ClassInfo } from './declarations/class.ts';
import type { Template } from './declarations/templates.ts';
import { checkClassFile } from './declarations/top-level.ts';
import { cached } from './lazy.ts';
import { packageOf, Unit } from './names/unit.ts';
import type { Reporter } from './reporter.ts';

export type Declared = ClassInfo | Template;

export const qualify = (packageName: string, name: string) => (packageName ? `${packageName}.${name}` : name);

/** What lasts only while one cell is checked. */
class Attempt {
  readonly pending: (() => void)[] = [];
  readonly undo: (() => void)[] = [];
  /** Classes that were looked for in vain. The user may write them before the next cell. */
  readonly missing = new Set<string>();
  readonly spent = { instances: 0, unrolledIterations: 0 };

  constructor(readonly reporter?: Reporter) {}
}

/** The classes of all packages, loaded as they are named, and the work that the current cell has left to do. */
export class World {
  /** The package of the file being run, whose other classes may lie beside it. */
  homePackage = '';
  onClass: ((made: ClassInfo) => void) | undefined;
  /** See `Checker.atHole`. */
  onHole?: (code: Code) => void;
  /** Called now and then while the user's code is checked. What it throws takes the cell back. */
  poll = () => {};
  private readonly classes = new Map<string, Declared>();
  private readonly listings = new Map<string, readonly string[] | null>();
  /** Between cells it has no reporter: only library code is checked then, and that has no errors. */
  private attempt = new Attempt();

  constructor(private readonly sources: ClassSources) {}

  get reporter(): Reporter | undefined {
    return this.attempt.reporter;
  }

  get errorCount(): number {
    return this.reporter?.errorCount ?? 0;
  }

  get spent(): Attempt['spent'] {
    return this.attempt.spent;
  }

  report(diagnostic: Diagnostic, topic?: string): void {
    if (this.reporter) this.reporter.add(diagnostic, topic);
    else if (diagnostic.severity === 'error') {
      throw new Error(`the library does not compile:\n${formatDiagnostic(diagnostic)}`);
    }
  }

  /** Runs `check` and all that it puts off. If that finds errors or throws, the world is as it was before. */
  tryCell<T>(reporter: Reporter, check: () => T): T {
    const attempt = (this.attempt = new Attempt(reporter));
    this.listings.clear();
    let isFinished = false;
    try {
      const result = check();
      for (const work of attempt.pending) work();
      isFinished = true;
      return result;
    } finally {
      if (!isFinished || reporter.errorCount > 0) for (const undo of attempt.undo.reverse()) undo();
      this.attempt = new Attempt();
    }
  }

  later(work: () => void): void {
    if (this.reporter) this.attempt.pending.push(work);
  }

  onFailure(undo: () => void): void {
    if (this.reporter) this.attempt.undo.push(undo);
  }

  /** Makes the classes of a file known to other files. */
  publish(unit: Unit): void {
    for (const declared of unit.classes.values()) {
      const key = qualify(unit.packageName, declared.name);
      const previous = this.classes.get(key);
      if (previous?.isLibrary) continue;
      this.classes.set(key, declared);
      if (unit.isLibrary) continue;
      this.onFailure(() => (previous ? this.classes.set(key, previous) : this.classes.delete(key)));
    }
  }

  findClass(packageName: string, name: string): Declared | undefined {
    const key = qualify(packageName, name);
    if (!this.classes.has(key) && !this.attempt.missing.has(key)) {
      const isHome = packageName !== '' && packageName === this.homePackage;
      const found =
        this.sources.find(packageName, name) ?? (isHome ? this.sources.find('', name) : undefined);
      if (found) this.load(found, packageName, name);
      if (!this.classes.has(key)) this.attempt.missing.add(key);
    }
    return this.classes.get(key);
  }

  private load({ source, isLibrary }: ClassSource, packageName: string, name: string): void {
    const { tree, diagnostics } = parse(source);
    if (this.reporter) this.reporter.addSyntaxErrors(diagnostics);
    else diagnostics.forEach((diagnostic) => this.report(diagnostic));
    const declaresIt = tree.items.some((item) => item.kind === 'class' && item.name.text === name);
    if (!declaresIt || packageOf(tree) !== packageName) return;
    const unit = new Unit(this, tree, isLibrary ? 'library' : 'file');
    this.publish(unit);
    if (!isLibrary) this.later(() => checkClassFile(unit));
  }

  /** The names of the classes in a package, or nothing if there is no such package. */
  classNames(packageName: string): readonly string[] | undefined {
    const names = cached(this.listings, packageName, () => this.sources.list(packageName) ?? null);
    return names ?? (packageName === this.homePackage ? [] : undefined);
  }

  libraryClass(qualifiedName: string): ClassInfo {
    const dot = qualifiedName.lastIndexOf('.');
    const found =
      this.classes.get(qualifiedName) ??
      this.findClass(qualifiedName.slice(0, dot), qualifiedName.slice(dot + 1));
    if (found?.kind !== 'class') throw new Error(`the library has no class ${qualifiedName}`);
    return found;
  }

  get object(): ClassInfo {
    return this.libraryClass('java.lang.Object');
  }

  get string(): ClassInfo {
    return this.libraryClass('java.lang.String');
  }
}
