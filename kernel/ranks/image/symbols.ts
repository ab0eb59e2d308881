/** Names for classes and globals that hold in any process that has compiled the same cells. */
import type { ClassInfo } from '../../../compiler/check/declarations/class.ts';
import type { Scope } from '../../../compiler/check/names/scope.ts';
import type { ClassSymbol, GlobalSymbol } from '../../../compiler/check/symbols.ts';
import { PRIMITIVES, typeName, VOID, type Type } from '../../../compiler/check/types.ts';
import type * as ir from '../../../compiler/ir/ir.ts';
import type { Source, Span } from '../../../compiler/source.ts';
import type { History } from '../../workspace/evaluation/history.ts';
import type { Evaluator } from '../../workspace/evaluator.ts';

export interface ClassName {
  readonly key: string;
  /** For a class of the library, the top-level one that it is in. */
  readonly library?: string;
}

/** One scalar of a top-level variable, or of a static field. */
export interface GlobalName {
  readonly key: string;
  readonly owner?: ClassName;
  readonly scalar: number;
}

export class SymbolNames {
  private readonly cells = new Map<Source, number>();

  constructor(private readonly evaluator: Evaluator) {
    for (const [k, entry] of evaluator.history.entries())
      if ('source' in entry) this.cells.set(entry.source, k);
  }

  ofClass(type: ir.Class): ClassName {
    const symbol = this.evaluator.compiler.catalog.symbols.get(type);
    // The class of a primitive type has no declaration.
    return symbol ? this.ofSymbol(symbol) : { key: type.name };
  }

  /** Undefined for what holds a cell's last value. `text` is as the user would write it. */
  ofGlobal(variable: ir.Variable): { name: GlobalName; symbol: object; text: string } | undefined {
    const { catalog } = this.evaluator.compiler;
    const symbol = catalog.variables.get(variable);
    if (!symbol) return undefined;
    const scalar = catalog.globals(symbol).indexOf(variable);
    if (symbol.kind === 'global')
      return { name: { key: this.placeOf(symbol.span), scalar }, symbol, text: symbol.name };
    const name = { key: symbol.name, owner: this.ofSymbol(symbol.owner), scalar };
    return { name, symbol, text: `${symbol.owner.displayName}.${symbol.name}` };
  }

  placeOf({ source, start }: Span): string {
    return `${this.cells.get(source) ?? source.name}:${start}`;
  }

  ofSymbol(symbol: ClassSymbol): ClassName {
    const info = symbol as ClassInfo;
    // Two instances of a template differ in the types that their scopes bind.
    const bound: string[] = [];
    for (let scope: Scope | undefined = info.scope; scope; scope = scope.parent) {
      if (scope.instance === scope.parent?.instance) continue;
      for (const type of scope.types?.values() ?? [])
        if (type.kind !== 'template' && (type as ClassInfo).scope?.parent !== scope)
          bound.push(this.ofType(type));
    }
    const key = `${this.placeOf(info.span)} ${info.binaryName} [${bound}]`;
    return { key, library: info.isLibrary ? /^[\w.]+/.exec(info.binaryName)![0] : undefined };
  }

  private ofType(type: Type): string {
    if (type.kind === 'class') return this.ofSymbol(type).key;
    if (type.kind === 'array') return `${this.ofType(type.element)}*${type.rank}`;
    return type.kind === 'tuple' ? `[${type.elements.map((each) => this.ofType(each))}]` : typeName(type);
  }
}

/** Compiles a history again in an empty evaluator, and finds what the names stand for there. */
export class SymbolFinder {
  private readonly names: SymbolNames;
  private readonly globals = new Map<string, GlobalSymbol>();
  private readonly classes = new Map<string, ClassInfo>();
  private readonly made: ClassInfo[] = [];
  private named = 0;
  private expanded = 0;

  /** `library` has the library's classes whose code may have made others. */
  constructor(
    private readonly evaluator: Evaluator,
    history: History,
    private readonly library: readonly string[],
  ) {
    evaluator.history.push(...history);
    this.names = new SymbolNames(evaluator);
    evaluator.compiler.checker.watchClasses((made) => this.made.push(made));
    for (const entry of history) this.replay(entry);
  }

  close(): void {
    this.evaluator.compiler.checker.watchClasses(undefined);
  }

  classOf({ key, library }: ClassName): ir.Class | undefined {
    const { catalog } = this.evaluator.compiler;
    const primitive = [...Object.values(PRIMITIVES), VOID].find((type) => typeName(type) === key);
    if (primitive) return catalog.runtimeType(primitive) as ir.Class;
    const symbol = this.symbolOf({ key, library });
    return symbol && catalog.class(symbol);
  }

  globalOf({ key, owner, scalar }: GlobalName): ir.Variable | undefined {
    const symbol = owner ? this.symbolOf(owner)?.field(key) : this.globals.get(key);
    return symbol && this.evaluator.compiler.catalog.globals(symbol)[scalar];
  }

  private replay(entry: History[number]): void {
    const { compiler } = this.evaluator;
    if ('lost' in entry) return entry.lost.forEach((name) => compiler.checker.forget(name));
    const { program, diagnostics } = compiler.compile(entry.source, entry.kind, undefined, entry.loaded);
    if (!program) {
      const { message, span } = diagnostics.find(({ severity }) => severity === 'error')!;
      throw new Error(`${entry.source.name} no longer compiles: ${message} (in ${span.source.name})`);
    }
    for (const [k, item] of program.items.entries()) {
      if (item.kind === 'variable') this.globals.set(this.names.placeOf(item.variable.span), item.variable);
      if (k >= entry.reached) continue;
      if (item.kind === 'method') compiler.catalog.install(item.method);
      if ('commit' in item) item.commit();
    }
  }

  /** The user's code is checked whole, but the library's only as far as it is asked for. */
  private symbolOf({ key, library }: ClassName): ClassInfo | undefined {
    const { checker } = this.evaluator.compiler;
    const steps = [
      () => library && checker.loadLibrary(library),
      () => this.made.forEach((made) => made.isLibrary && made.members()),
      () => this.library.forEach((name) => checker.loadLibrary(name)),
    ];
    for (const step of steps) if (!this.known(key)) step();
    for (
      const end = 8 * this.made.length;
      !this.known(key) && this.expanded < Math.min(end, this.made.length);
    ) {
      const made = this.made[this.expanded++];
      if (made.isLibrary)
        void [made.staticInitializer, ...[...made.constructors, ...made.methods].map(({ body }) => body)];
    }
    return this.known(key);
  }

  private known(key: string): ClassInfo | undefined {
    for (; this.named < this.made.length; this.named++)
      this.classes.set(this.names.ofSymbol(this.made[this.named]).key, this.made[this.named]);
    return this.classes.get(key);
  }
}
