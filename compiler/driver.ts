/**
 * The compiler from end to end: syntax/ parses, check/ gives a typed tree, lower/ makes the IR, and emit/ turns that
 * into code. The first two run on a whole cell at once; the others on one procedure at a time, when it is first called.
 */
import { Checker, type Checked } from './check/checker.ts';
import type { ClassSources } from './check/class-sources.ts';
import { expandDataMagics, type FileTypes, type LoadedTypes } from './data-magics.ts';
import { Catalog } from './lower/catalog.ts';
import type { Source } from './source.ts';
import { isCode, parse } from './syntax/parse.ts';
import type { CompilationUnit, Magic } from './syntax/tree.ts';

export interface Compiled extends Checked {
  /** Known even if there are errors. */
  readonly magics: readonly Magic[];
  /** False for nothing but comments and magics that move nothing. */
  readonly hasCode: boolean;
  /** With these, the source compiles the same whatever becomes of the files that it loads. */
  readonly loaded: LoadedTypes;
}

/** Changes a tree before it is checked. */
export type Edit = (tree: CompilationUnit) => CompilationUnit;

export class Compiler {
  readonly checker: Checker;
  readonly catalog: Catalog;

  constructor(
    sources: ClassSources,
    private readonly typeOfFile: FileTypes = () => 'files cannot be read here',
    /** Called now and then while a source is read and checked. What it throws ends that, and changes nothing. */
    private readonly poll?: () => void,
  ) {
    this.checker = new Checker(sources, poll);
    this.catalog = new Catalog((name) => this.checker.libraryClass(name));
  }

  /** The tree that the checker gets, in which each `%load` is a declaration. */
  read(source: Source, known?: LoadedTypes): ReturnType<typeof expandDataMagics> {
    const parsed = parse(source, this.poll);
    const typeOfVariable = (name: string) => new Map(this.checker.variables()).get(name)?.type;
    const expanded = expandDataMagics(parsed.tree, { typeOfFile: this.typeOfFile, typeOfVariable }, known);
    return { ...expanded, diagnostics: [...parsed.diagnostics, ...expanded.diagnostics] };
  }

  compile(source: Source, kind: 'cell' | 'file', edit: Edit = (same) => same, known?: LoadedTypes): Compiled {
    const expanded = this.read(source, known);
    const [tree, diagnostics] = [edit(expanded.tree), expanded.diagnostics];
    const checked =
      kind === 'cell' ? this.checker.checkCell(tree, diagnostics) : this.checker.checkFile(tree, diagnostics);
    const magics = tree.items.filter((item) => item.kind === 'magic');
    return { ...checked, magics, hasCode: tree.items.some(isCode), loaded: expanded.loaded };
  }
}
