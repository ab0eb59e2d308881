import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { cached, lazy } from '../lazy.ts';
import { Scope } from '../names/scope.ts';
import type { NameKind } from '../names/unknown.ts';
import { isSubtype } from '../relations.ts';
import type { Access, ClassSymbol, FieldSymbol } from '../symbols.ts';
import type { Body } from '../typed.ts';
import type { ArrayType, Type } from '../types.ts';
import { qualify, type Declared, type World } from '../world.ts';
import { Captures, hiddenField } from './captures.ts';
import type { FieldInfo } from './field.ts';
import { Initializers } from './initializers.ts';
import { declareMembers, type MemberTable } from './members.ts';
import type { Callable, MethodInfo } from './method.ts';
import { accessOf, has } from './modifiers.ts';
import { resolveSupertypes, type Supertypes } from './supertypes.ts';
import type { Template } from './templates.ts';

export type Nesting = 'top' | 'member' | 'local' | 'anonymous';

/** What makes a class an instance of a template. */
export interface Instance {
  readonly template: Template;
  /** `(| double, 8 |)` */
  readonly argumentText: string;
  readonly builtInArray?: ArrayType;
}

let classCount = 0;

/** Every class symbol is a `ClassInfo`. */
export function classOf(type: Type): ClassInfo | undefined {
  return type.kind === 'class' ? (type as ClassInfo) : undefined;
}

/** What a class and a template have in common. */
export class ClassLike {
  readonly name: string;
  readonly span: Span;
  readonly doc: string | undefined;
  readonly world: World;
  readonly packageName: string;
  readonly isLibrary: boolean;
  readonly enclosing: ClassInfo | undefined;
  readonly access: Access;
  /** Whether it has no enclosing instance. */
  readonly isStatic: boolean;
  readonly binaryName: string;

  constructor(
    readonly declaration: syntax.ClassDeclaration,
    readonly surrounding: Scope,
    readonly nesting: Nesting,
    /** For a local or anonymous class: the code in which it stands. */
    readonly site: Code | undefined,
    suffix = '',
  ) {
    const { unit, owner } = surrounding;
    this.name = declaration.name.text;
    this.span = declaration.name.span;
    this.doc = declaration.doc;
    this.world = unit.world;
    this.packageName = unit.packageName;
    this.isLibrary = unit.isLibrary;
    this.enclosing = owner;
    const isInInterface = nesting === 'member' && owner!.isInterface;
    this.access = accessOf(declaration, isInInterface);
    this.isStatic =
      !owner || isInInterface || declaration.isInterface || (site?.isStatic ?? has(declaration, 'static'));
    const prefix = owner ? `${owner.binaryName}$` : qualify(this.packageName, site ? '$' : '');
    const number = site ? (unit.localClassCounts.get(prefix + this.name) ?? 0) + 1 : '';
    if (number) unit.localClassCounts.set(prefix + this.name, number);
    this.binaryName = `${prefix}${number}${this.name}${suffix}`;
  }
}

export class ClassInfo extends ClassLike implements ClassSymbol {
  readonly kind = 'class';
  readonly id = ++classCount;
  readonly displayName: string;
  readonly isInterface: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  readonly template: Template | undefined;
  readonly builtInArray: ArrayType | undefined;
  /** The scope of its body. */
  readonly scope: Scope;
  /** Holds the enclosing instance. */
  readonly outerField: FieldSymbol | undefined;
  /** It stands among the arguments of `this(…)` or `super(…)`, so its enclosing instance is not ready. */
  readonly isEarly: boolean;
  readonly captures = new Captures(this);
  /** The blank final fields of the class around it that its initialisers read, each where it is read. */
  readonly finalsRead = new Map<FieldInfo, Span>();
  readonly initializers = new Initializers(this);
  /** The direct supertypes found so far, which is all of them unless they are being resolved. */
  readonly known: Supertypes = { interfaces: [], hasUnknown: false };
  readonly members: () => MemberTable = lazy(() => declareMembers(this));
  private readonly header = lazy(
    () => (resolveSupertypes(this), true),
    () => false,
  );
  private allSupertypes?: ReadonlySet<ClassInfo>;
  private readonly fieldCache = new Map<string, readonly FieldInfo[]>();
  private readonly typeCache = new Map<string, readonly Declared[]>();
  private readonly methodCache = new Map<string, readonly Callable[]>();

  constructor(
    declaration: syntax.ClassDeclaration,
    surrounding: Scope,
    nesting: Nesting,
    site?: Code,
    instance?: Instance,
    /** For an anonymous class: what it extends or implements. */
    readonly base?: ClassInfo,
  ) {
    super(declaration, surrounding, nesting, site, instance?.argumentText);
    const outerName = nesting === 'member' ? `${this.enclosing!.displayName}.` : '';
    this.displayName = base
      ? `anonymous ${base.displayName}`
      : outerName + this.name + (instance?.argumentText ?? '');
    this.isInterface = declaration.isInterface;
    this.isAbstract = this.isInterface || has(declaration, 'abstract');
    this.isFinal = has(declaration, 'final');
    this.template = instance?.template;
    this.builtInArray = instance?.builtInArray;
    this.scope = new Scope(surrounding, { members: this });
    this.isEarly = site?.isEarly ?? false;
    this.outerField = this.isStatic ? undefined : hiddenField(this, 'this', this.enclosing!);
    this.world.onClass?.(this);
  }

  /** For checking what its members declare, and for reporting on it. */
  newCode(): Code {
    return new Code(this.scope, 'header');
  }

  get superclass(): ClassInfo | undefined {
    this.header();
    return this.known.superclass;
  }

  get interfaces(): readonly ClassInfo[] {
    this.header();
    return this.known.interfaces;
  }

  get parents(): readonly ClassInfo[] {
    return this.superclass ? [this.superclass, ...this.interfaces] : this.interfaces;
  }

  get supertypes(): ReadonlySet<ClassInfo> {
    if (this.allSupertypes) return this.allSupertypes;
    const inherited = this.parents.flatMap((parent) => [...parent.supertypes]);
    const all = new Set([this, ...inherited, this.world.object]);
    if (this.header()) this.allSupertypes = all;
    return all;
  }

  /** One of its supertypes is in error, so nothing can be said of what it lacks. */
  get hasUnknownSupertype(): boolean {
    return [...this.supertypes].some(({ known }) => known.hasUnknown);
  }

  get fields(): readonly FieldInfo[] {
    return [...this.members().fields.values()];
  }

  get hiddenFields(): readonly FieldSymbol[] {
    return [...(this.outerField ? [this.outerField] : []), ...this.captures.fields.values()];
  }

  get methods(): readonly MethodInfo[] {
    return [...this.members().methods.values()].flat().filter((method) => method.kind === 'method');
  }

  get constructors(): readonly MethodInfo[] {
    return this.members().constructors.filter((method) => method.kind === 'method');
  }

  get staticInitializer(): Body | undefined {
    return this.initializers.staticBody();
  }

  field(name: string): FieldInfo | undefined {
    return this.members().fields.get(name);
  }

  methodsNamed(name: string): readonly MethodInfo[] {
    return (this.members().methods.get(name) ?? []).filter((method) => method.kind === 'method');
  }

  declaredNames(kind: NameKind, onlyPublic: boolean): string[] {
    const { fields, methods, types } = this.members();
    const members = {
      variable: [...fields.values()],
      method: [...methods.values()].flat(),
      class: [...types.values()],
    };
    return members[kind].filter(({ access }) => !onlyPublic || access === 'public').map(({ name }) => name);
  }

  /** Its own field of that name, or else those of its supertypes, private ones included. */
  fieldsCalled(name: string): readonly FieldInfo[] {
    return this.nearest(this.fieldCache, name, this.field(name), (parent) => parent.fieldsCalled(name));
  }

  typesCalled(name: string): readonly Declared[] {
    const own = this.members().types.get(name);
    return this.nearest(this.typeCache, name, own, (parent) => parent.typesCalled(name));
  }

  private nearest<Member>(
    cache: Map<string, readonly Member[]>,
    name: string,
    own: Member | undefined,
    inParent: (parent: ClassInfo) => readonly Member[],
  ): readonly Member[] {
    const find = () => (own ? [own] : [...new Set(this.parents.flatMap(inParent))]);
    return own || this.header() ? cached(cache, name, find) : find();
  }

  /** The methods of that name that it declares, and those of its supertypes that nothing overrides. */
  methodsCalled(name: string): readonly Callable[] {
    return cached(this.methodCache, name, () => {
      const inherited = this.parents.flatMap((parent) =>
        parent.methodsCalled(name).filter((method) => !(parent.isInterface && method.isStatic)),
      );
      const ofObject = this.isInterface ? this.world.object.methodsNamed(name) : [];
      const all = [...(this.members().methods.get(name) ?? []), ...inherited];
      const bySignature = new Map<string, Callable>();
      for (const method of [...all, ...ofObject.filter(({ access }) => access === 'public')]) {
        const rival = bySignature.get(method.signature);
        if (!rival || this.prefers(method, rival)) bySignature.set(method.signature, method);
      }
      return [...bySignature.values()];
    });
  }

  /** Of two abstract methods that it inherits, a call is bound by the stricter. */
  private prefers(method: Callable, rival: Callable): boolean {
    if (method.kind !== 'method' || rival.kind !== 'method' || rival.owner === this) return false;
    if (!method.isAbstract || !rival.isAbstract) return false;
    if (method.result === rival.result) return method.throws.length < rival.throws.length;
    return isSubtype(this.world, method.result, rival.result);
  }
}
