import type { ClassSymbol, FieldSymbol, GlobalSymbol, MethodSymbol } from '../check/symbols.ts';
import type { Body } from '../check/typed.ts';
import { isReference, typeName, type ArrayType, type Type } from '../check/types.ts';
import type * as ir from '../ir/ir.ts';
import { memoize } from '../memoize.ts';
import { QuietCode } from './effects.ts';
import { Lowering } from './lowering.ts';
import { scalarNames, scalarTypes } from './scalars.ts';

/** Keeps a selector's key apart from the other properties of an object. */
const SELECTOR_PREFIX = '.';

/** A class and its superclasses, nearest first. */
export function lineage(type: ClassSymbol | undefined): ClassSymbol[] {
  return type ? [type, ...lineage(type.superclass)] : [];
}

/** A field that hides another, or that the checker made, is told apart by the depth of its class. */
function fieldKey(field: FieldSymbol): string {
  const { name, owner } = field;
  const above = lineage(owner.superclass);
  const hidden = owner.hiddenFields.indexOf(field);
  if (hidden >= 0) return `$${name}#${above.length}#${hidden}`;
  return above.some((type) => type.field(name)) ? `$${name}#${above.length}` : `$${name}`;
}

function nativeName({ owner, name, parameters, isStatic }: MethodSymbol): ir.NativeName {
  const isText = (type: Type) =>
    type.kind === '__string' || (type.kind === 'class' && type.binaryName === 'java.lang.String');
  return {
    className: owner?.binaryName ?? '',
    name,
    overload: `${name}(${parameters.map(({ type }) => typeName(type)).join()})`,
    textParameters: [
      ...(isStatic ? [] : [false]),
      ...parameters.flatMap(({ type }) => scalarTypes(type).map(() => isText(type))),
    ],
  };
}

/** Code that is called with no arguments and gives nothing. */
export function plainProcedure(name: string, isLibrary: boolean, lower: () => ir.Definition): ir.Procedure {
  let definition: ir.Definition | undefined;
  return {
    name,
    parameters: [],
    results: [],
    isLibrary,
    isReplaceable: false,
    definition: () => (definition ??= lower()),
  };
}

/** The IR's counterpart of each symbol and type, made when it is first asked for. */
export class Catalog implements ir.Library {
  /** What each slot holds at present. */
  private readonly methods = new WeakMap<object, MethodSymbol>();
  readonly symbols = new WeakMap<ir.Class, ClassSymbol>();
  /** What each global is a scalar of. */
  readonly variables = new WeakMap<ir.Variable, GlobalSymbol | FieldSymbol>();
  private readonly beingLowered = new Set<ir.Procedure>();
  readonly quiet = new QuietCode((procedure) =>
    this.beingLowered.has(procedure) ? undefined : procedure.definition(),
  );

  constructor(private readonly libraryClass: (qualifiedName: string) => ClassSymbol) {}

  /** The scalars of a top-level variable or a static field. */
  readonly globals = memoize((symbol: GlobalSymbol | FieldSymbol): readonly ir.Variable[] =>
    scalarNames(symbol.name, symbol.type).map((name, k) => {
      const variable: ir.Variable = { name, type: scalarTypes(symbol.type)[k], storage: 'global' };
      this.variables.set(variable, symbol);
      return variable;
    }),
  );

  readonly fields = memoize((field: FieldSymbol): readonly ir.Field[] =>
    scalarNames(fieldKey(field), field.type).map((key, k) => ({ key, type: scalarTypes(field.type)[k] })),
  );

  readonly element = memoize((type: Type): ir.ElementType => {
    const referencesIn = (part: Type): Type[] =>
      part.kind === 'tuple' ? part.elements.flatMap(referencesIn) : isReference(part) ? [part] : [];
    return {
      name: typeName(type),
      planes: scalarTypes(type),
      references: referencesIn(type).map((reference) => this.runtimeType(reference)),
      isTuple: type.kind === 'tuple',
    };
  });

  readonly class = memoize((symbol: ClassSymbol): ir.Class => {
    const { id, binaryName, isInterface, superclass } = symbol;
    const made: ir.Class = {
      kind: 'class',
      id,
      name: binaryName,
      isInterface,
      superclass: superclass && this.class(superclass),
      supertypes: () => [...symbol.supertypes].map(this.class),
      fields: () =>
        lineage(symbol)
          .reverse()
          .flatMap((type) => [...type.fields.filter(({ isStatic }) => !isStatic), ...type.hiddenFields])
          .flatMap(this.fields),
      method: (selector) => this.implementation(symbol, selector),
      initializer: () => symbol.staticInitializer && this.initializer(symbol),
      builtInArray: () => symbol.builtInArray && this.arrayType(symbol.builtInArray),
    };
    this.symbols.set(made, symbol);
    return made;
  });

  /** For a class that has instances. */
  symbolOf(type: ir.Class): ClassSymbol {
    return this.symbols.get(type)!;
  }

  private readonly arrayType = memoize(({ element, rank }: ArrayType): ir.ArrayType => ({
    kind: 'array',
    element: this.element(element),
    rank,
  }));

  /** What `int.class` stands for. It has no instances. */
  private readonly valueClass = memoize((type: Type): ir.Class => ({
    ...this.classNamed('java.lang.Object'),
    id: -1,
    name: typeName(type),
    supertypes: () => [],
  }));

  private readonly initializer = memoize((symbol: ClassSymbol) =>
    plainProcedure(`${symbol.binaryName}.<clinit>`, symbol.isLibrary, () =>
      new Lowering(this, symbol).define([], symbol.staticInitializer!),
    ),
  );

  private readonly definition = memoize((method: MethodSymbol): ir.Definition | undefined => {
    const body: Body | undefined = method.body;
    const procedure = this.procedure(method);
    this.beingLowered.add(procedure);
    try {
      return body && new Lowering(this, method.owner).define(method.parameters, body, !method.isStatic);
    } finally {
      this.beingLowered.delete(procedure);
    }
  });

  private readonly procedureIn = memoize((slot: object): ir.Procedure => {
    const method = this.methods.get(slot)!;
    const { owner, name, isStatic, parameters } = method;
    return {
      name: owner ? `${owner.binaryName}.${name}` : name,
      parameters: [
        ...(isStatic ? [] : ['ref' as const]),
        ...parameters.flatMap(({ type }) => scalarTypes(type)),
      ],
      results: scalarTypes(method.result),
      isLibrary: owner?.isLibrary ?? false,
      isReplaceable: !owner,
      initializes: owner && isStatic && this.hasInitializer(owner) ? this.class(owner) : undefined,
      native: method.isNative ? nativeName(method) : undefined,
      definition: () => this.definition(this.methods.get(slot)!),
    };
  });

  procedure(method: MethodSymbol): ir.Procedure {
    return this.methods.has(method.slot) ? this.procedureIn(method.slot) : this.install(method);
  }

  /** Makes a method the one that calls through its slot run. */
  install(method: MethodSymbol): ir.Procedure {
    this.methods.set(method.slot, method);
    return this.procedureIn(method.slot);
  }

  selectorOf({ name, dispatchKeys, owner }: MethodSymbol): ir.Selector {
    // An interface may declare a method of `Object` again, and arrays implement some interfaces.
    const appliesToArrays = owner?.binaryName === 'java.lang.Object' || owner?.builtInArray !== undefined;
    return { name, key: SELECTOR_PREFIX + dispatchKeys[0], appliesToArrays };
  }

  hasInitializer(type: ClassSymbol): boolean {
    return lineage(type).some(({ staticInitializer }) => staticInitializer);
  }

  runtimeType(type: Type): ir.RuntimeType {
    if (type.kind === 'class') return this.class(type);
    if (type.kind === 'array') return this.arrayType(type);
    if (!isReference(type)) return this.valueClass(type);
    return this.classNamed(type.kind === 'null' ? 'java.lang.Object' : 'java.lang.String');
  }

  classNamed(name: string): ir.Class {
    return this.class(this.libraryClass(name));
  }

  constructorTaking(className: string, parameter: string): ir.Procedure {
    const found = this.libraryClass(className).constructors.find(
      ({ parameters }) => parameters.length === 1 && typeName(parameters[0].type) === parameter,
    );
    if (!found) throw new Error(`the library has no constructor ${className}(${parameter})`);
    return this.procedure(found);
  }

  selector(className: string, method: string): ir.Selector {
    const overloads = this.libraryClass(className).methodsNamed(method);
    return this.selectorOf(overloads.find(({ parameters }) => parameters.length === 0)!);
  }

  private implementation(type: ClassSymbol, { name, key }: ir.Selector): ir.Procedure {
    const wanted = key.slice(SELECTOR_PREFIX.length);
    for (const owner of lineage(type)) {
      const method = owner
        .methodsNamed(name)
        .find((each) => !each.isAbstract && each.dispatchKeys.includes(wanted));
      if (method) return this.procedure(method);
    }
    throw new Error(`${type.displayName} has no method ${wanted}`);
  }
}
