import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { lazy } from '../lazy.ts';
import { isInherited } from '../names/access.ts';
import { Local, type Scope } from '../names/scope.ts';
import { resolveType } from '../names/type-names.ts';
import { resolveThrowable } from '../statements/exceptions.ts';
import type { Access, MethodSymbol } from '../symbols.ts';
import type { Body } from '../typed.ts';
import { typeKey, typeName, VOID, type Type } from '../types.ts';
import { checkBody } from './body.ts';
import type { ClassInfo } from './class.ts';
import { accessOf, has } from './modifiers.ts';
import { InstanceCache } from './templates.ts';

export type MethodNode = syntax.MethodDeclaration | syntax.ConstructorDeclaration;
export type Callable = MethodInfo | GenericMethod;

export function declareMethod(declaration: MethodNode, surrounding: Scope): Callable {
  const isGeneric = declaration.parameters.some(({ kind }) => kind === 'typeParameter');
  return isGeneric ? new GenericMethod(declaration, surrounding) : new MethodInfo(declaration, surrounding);
}

abstract class MethodLike {
  readonly name: string;
  readonly span: Span;
  readonly doc: string | undefined;
  readonly owner: ClassInfo | undefined;
  readonly access: Access;
  readonly isConstructor: boolean;
  readonly isStatic: boolean;
  readonly isFinal: boolean;
  readonly isInline: boolean;

  constructor(
    readonly declaration: MethodNode,
    readonly surrounding: Scope,
  ) {
    this.isConstructor = declaration.kind === 'constructor';
    this.name = this.isConstructor ? '<init>' : declaration.name.text;
    this.span = declaration.name.span;
    this.doc = declaration.doc;
    this.owner = surrounding.owner;
    this.access = this.owner ? accessOf(declaration, this.owner.isInterface) : 'public';
    this.isStatic = !this.owner || (!this.isConstructor && has(declaration, 'static'));
    this.isFinal = has(declaration, 'final');
    this.isInline = has(declaration, 'inline');
  }

  /** For checking what it declares, and for reporting on it. */
  newCode(): Code {
    return new Code(this.surrounding, 'header');
  }
}

/** A method with `type` parameters, which is only a pattern for methods. */
export class GenericMethod extends MethodLike {
  readonly kind = 'generic';
  readonly instances = new InstanceCache<MethodInfo>();
  readonly display: string;
  readonly signature: string;
  readonly overloadKey: string;

  constructor(declaration: MethodNode, surrounding: Scope) {
    super(declaration, surrounding);
    const parameters = declaration.parameters.map((parameter) => {
      if (parameter.kind === 'typeParameter') return `type ${parameter.name.text}`;
      const { source, start, end } = parameter.type.span;
      return source.text.slice(start, end);
    });
    this.signature = this.overloadKey = this.display = `${declaration.name.text}(${parameters.join(', ')})`;
    surrounding.unit.pinEarlierNames(declaration.span, surrounding.owner ? undefined : this.overloadKey);
  }
}

export class MethodInfo extends MethodLike implements MethodSymbol {
  isOverridden = false;
  readonly kind = 'method';
  readonly isAbstract: boolean;
  readonly isNative: boolean;
  readonly isVariadic: boolean;
  readonly parameterNodes: readonly syntax.Parameter[];
  /** The constructor that this one starts by calling with `this(…)`. */
  delegate?: MethodInfo;

  constructor(
    declaration: MethodNode,
    surrounding: Scope,
    /** For an instance of a method with `type` parameters. */
    readonly typeArguments: readonly Type[] = [],
  ) {
    super(declaration, surrounding);
    const isInInterface = !!this.owner?.isInterface && !this.isStatic && this.access !== 'private';
    this.isAbstract = !this.isConstructor && (isInInterface || has(declaration, 'abstract'));
    this.isNative = !this.isConstructor && has(declaration, 'native');
    this.parameterNodes = declaration.parameters.filter((parameter) => parameter.kind === 'parameter');
    this.isVariadic = this.parameterNodes.at(-1)?.variadic ?? false;
  }

  private readonly header = lazy(() => {
    const { declaration } = this;
    const code = this.newCode();
    const parameters = this.parameterNodes.map(
      (node) => new Local(node.name, resolveType(code, node.type), has(node, 'final')),
    );
    const instance = this.typeArguments.length > 0 ? `<${this.typeArguments.map(typeKey).join()}>` : '';
    return {
      parameters,
      signature: `${this.name}${instance}(${parameters.map(({ type }) => typeKey(type)).join()})`,
      overloadKey: `${declaration.name.text}(${parameters.map(({ type }) => typeName(type)).join(', ')})`,
    };
  });

  private readonly resultType = lazy(() => {
    if (this.declaration.kind === 'constructor') return VOID;
    // The pragmas after the result type place the arrays that it returns.
    return resolveType(this.newCode(), { ...this.declaration.result, pragmas: undefined });
  });

  private readonly thrown = lazy(() =>
    this.declaration.throws.flatMap((node) => resolveThrowable(this.newCode(), node) ?? []),
  );

  private readonly checkedBody = lazy(() => checkBody(this));

  private readonly keys = lazy((): readonly string[] => {
    const { owner, signature } = this;
    if (!owner || this.isStatic || this.isConstructor || this.access === 'private') return [];
    const keys = new Set([this.access === 'package' ? `${owner.packageName}:${signature}` : signature]);
    for (const overridden of this.overridden()) for (const key of overridden.dispatchKeys) keys.add(key);
    return [...keys];
  });

  private readonly sharedSlot = lazy((): object => {
    const previous = this.predecessor();
    const isUnchanged = previous?.signature === this.signature && previous.result === this.result;
    return isUnchanged ? previous.slot : {};
  });

  get parameters(): readonly Local[] {
    return this.header().parameters;
  }

  get signature(): string {
    return this.header().signature;
  }

  /** Equal for a top-level method and the one that it replaces, even if a class was declared again in between. */
  get overloadKey(): string {
    return this.header().overloadKey;
  }

  /** `f(int, double[])` */
  get display(): string {
    return this.isVariadic ? this.overloadKey.replace(/\[\]\)$/, '...)') : this.overloadKey;
  }

  get result(): Type {
    return this.resultType();
  }

  get throws(): readonly ClassInfo[] {
    return this.thrown();
  }

  get body(): Body | undefined {
    return this.checkedBody();
  }

  get dispatchKeys(): readonly string[] {
    return this.keys();
  }

  get slot(): object {
    return this.sharedSlot();
  }

  /** The top-level method of an earlier cell that this one hides. */
  predecessor(): MethodInfo | undefined {
    if (this.owner || this.typeArguments.length > 0) return undefined;
    const found = this.surrounding.unit.earlier?.methods
      .get(this.name)
      ?.find(({ overloadKey }) => overloadKey === this.overloadKey);
    return found?.kind === 'method' && found !== this ? found : undefined;
  }

  /** The methods of supertypes that it overrides or hides. */
  overridden(): MethodInfo[] {
    const { owner } = this;
    if (!owner || this.isConstructor) return [];
    return [...owner.supertypes]
      .flatMap((parent) => (parent === owner ? [] : parent.methodsNamed(this.name)))
      .filter((other) => other.signature === this.signature && isInherited(other, owner))
      .filter((other) =>
        other.owner!.isInterface ? !other.isStatic : !owner.isInterface || other.access === 'public',
      );
  }
}

/** The constructor of an anonymous class, whose parameters and body the checker writes. */
export class WrittenConstructor extends MethodInfo {
  constructor(
    declaration: syntax.ConstructorDeclaration,
    surrounding: Scope,
    private readonly written: { readonly parameters: readonly Local[]; readonly body: Body },
  ) {
    super(declaration, surrounding);
  }

  override get parameters(): readonly Local[] {
    return this.written.parameters;
  }

  override get body(): Body {
    return this.written.body;
  }
}
