import { spanText, type Span } from '../../source.ts';
import type { CompilationUnit, Identifier, Import } from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import type { Global, NewGlobal } from '../declarations/global.ts';
import type { Callable } from '../declarations/method.ts';
import { declareClass } from '../declarations/templates.ts';
import { cached, lazy } from '../lazy.ts';
import { ERROR } from '../types.ts';
import type { Declared, World } from '../world.ts';
import { isAccessible } from './access.ts';
import { Scope, type TypeBinding } from './scope.ts';
import { TopNames, type Wildcard } from './top-names.ts';
import { resolveImport, resolveWildcard } from './type-names.ts';

const WORD = /[\p{L}\p{N}\p{M}\p{Sc}\p{Pc}]+/gu;

export function packageOf(tree: CompilationUnit): string {
  return tree.package?.map(({ text }) => text).join('.') ?? '';
}

/** A `script` is a file with top-level statements. Only a `cell` can have its names declared again. */
export type UnitKind = 'cell' | 'script' | 'file' | 'library';

/** The top level of a cell or a file: what it declares and imports, over what earlier cells did. */
export class Unit {
  readonly packageName: string;
  readonly own = new TopNames<NewGlobal>();
  readonly classes = new Map<string, Declared>();
  /** Resolves each import. */
  readonly imports = new Map<Import, () => TypeBinding | Wildcard | undefined>();
  /** How many local and anonymous classes have had each name. */
  readonly localClassCounts = new Map<string, number>();
  /** Where names are looked up, in order. */
  readonly layers: TopNames[];
  /** A failed `import x.*` may be why a class is unknown. */
  hasBrokenImport = false;
  private readonly packageTypes = new Map<string, TypeBinding>();

  constructor(
    readonly world: World,
    readonly tree: CompilationUnit,
    readonly kind: UnitKind,
    readonly earlier?: TopNames,
  ) {
    this.packageName = packageOf(tree);
    this.layers = earlier ? [this.own, earlier] : [this.own];
    for (const item of tree.items) {
      if (item.kind !== 'class' || this.classes.has(item.name.text)) continue;
      const declared = declareClass(item, new Scope(this), 'top');
      this.classes.set(declared.name, declared);
      this.own.types.set(declared.name, () => declared);
    }
    for (const item of tree.items) if (item.kind === 'import') this.addImport(item);
  }

  get isLibrary(): boolean {
    return this.kind === 'library';
  }

  newCode(): Code {
    return new Code(new Scope(this), 'header');
  }

  private addImport(item: Import): void {
    if (item.wildcard) {
      const resolve = () => {
        const opened = resolveWildcard(this.newCode(), item.path);
        if (opened) this.own.open(opened);
        else this.hasBrokenImport = true;
        return opened;
      };
      this.imports.set(
        item,
        lazy(resolve, () => undefined),
      );
      return;
    }
    const resolve = lazy<TypeBinding>(
      () => resolveImport(this.newCode(), item.path),
      () => ERROR,
    );
    this.imports.set(item, resolve);
    const name = item.path.at(-1)!.text;
    if (!this.own.types.has(name)) this.own.types.set(name, resolve);
  }

  /**
   * A template is checked when it is used, and must then see its names as they are now. No others are kept, or a cell
   * that is run again and again would keep all its earlier runs alive. `replaces` is a method's overload key.
   */
  pinEarlierNames(template: Span, replaces?: string): void {
    if (!this.earlier) return;
    if (this.layers.length === 2) this.layers.splice(1, 0, new TopNames());
    const { variables, methods, types } = this.earlier;
    const pinned = this.layers[1];
    const ownClasses = this.tree.items.flatMap((item) => (item.kind === 'class' ? [item.name.text] : []));
    for (const name of new Set(spanText(template).match(WORD))) {
      const pin = <V>(table: Map<string, V>, value: V | undefined) =>
        value && cached(table, name, () => value);
      pin(pinned.variables, variables.get(name));
      pin(
        pinned.methods,
        methods.get(name)?.filter((method) => method.overloadKey !== replaces),
      );
      if (!ownClasses.includes(name)) pin(pinned.types, types.get(name));
    }
  }

  /** Until its declaration is reached, a variable leaves that of an earlier cell in view. */
  findVariable(name: string, position: number): Global | undefined {
    const own = this.own.variables.get(name);
    if (own && own.parts.declarator.span.end <= position) return own;
    return (
      this.layers.find((layer) => layer !== this.own && layer.variables.has(name))?.variables.get(name) ?? own
    );
  }

  findMethods(name: string): readonly Callable[] {
    const all = this.layers.flatMap((layer) => layer.methods.get(name) ?? []);
    return all.filter(
      (method, k) => all.findIndex(({ overloadKey }) => overloadKey === method.overloadKey) === k,
    );
  }

  findType(code: Code, name: Identifier): TypeBinding | undefined {
    for (const layer of this.layers) {
      const found = layer.types.get(name.text)?.();
      if (found) return found;
    }
    const found = this.packageTypes.get(name.text) ?? this.findInPackages(code, name);
    // A class from the source path is forgotten if the cell that loaded it fails.
    if (found && 'isLibrary' in found && found.isLibrary) this.packageTypes.set(name.text, found);
    return found;
  }

  /** The class of a package. Those of cells belong to the package that their cell declares. */
  findClass(packageName: string, name: string): Declared | undefined {
    const declared = this.classes.get(name) ?? this.earlier?.types.get(name)?.();
    const isMatch =
      declared && 'nesting' in declared && declared.nesting === 'top' && declared.packageName === packageName;
    return isMatch ? (declared as Declared) : this.world.findClass(packageName, name);
  }

  hasPackage(name: string): boolean {
    return name === this.packageName || this.world.classNames(name) !== undefined;
  }

  wildcards(): Wildcard[] {
    for (const [item, resolve] of this.imports) if (item.wildcard) resolve();
    return [
      ...new Map(this.layers.toReversed().flatMap((layer) => [...layer.wildcards])).values(),
      'java.lang',
    ];
  }

  private findInPackages(code: Code, { text, span }: Identifier): TypeBinding | undefined {
    const neighbour = this.world.findClass(this.packageName, text);
    if (neighbour) return neighbour;
    const visibleIn = (opened: Wildcard) => {
      const found =
        typeof opened === 'string' ? this.world.findClass(opened, text) : opened.typesCalled(text)[0];
      return found && isAccessible(code, found) ? [found] : [];
    };
    const [first, second] = new Set(this.wildcards().flatMap(visibleIn));
    if (second) {
      const message = `'${text}' is ambiguous: it could be ${first.binaryName} or ${second.binaryName}`;
      return code.error(span, message, 'import one of them by name').type;
    }
    // Last, so that a Java program keeps a Complex or an Array of its own.
    return first ?? visibleIn('spar.lang')[0];
  }
}
