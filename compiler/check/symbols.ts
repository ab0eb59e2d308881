/**
 * What names stand for. Symbols are compared by identity. Most of their properties are worked out when first
 * read, so reading only what is needed keeps the library cheap.
 */
import type { Span } from '../source.ts';
import type { Body, ConstantValue } from './typed.ts';
import type { ArrayType, Type } from './types.ts';

export type Access = 'public' | 'protected' | 'package' | 'private';

interface Named {
  readonly name: string;
  /** The name where it is declared. */
  readonly span: Span;
  readonly doc?: string;
}

/** A local variable, a parameter, a loop index, or a temporary that the checker made. */
export interface LocalSymbol extends Named {
  readonly kind: 'local';
  readonly type: Type;
  readonly isFinal: boolean;
}

/** A top-level variable. One that a later cell declares again with the same type stays the same symbol. */
export interface GlobalSymbol extends Named {
  readonly kind: 'global';
  readonly type: Type;
}

interface Member extends Named {
  readonly access: Access;
  readonly isStatic: boolean;
  readonly isFinal: boolean;
}

export interface FieldSymbol extends Member {
  readonly kind: 'field';
  readonly owner: ClassSymbol;
  readonly type: Type;
  /** The value of a final field with a constant initialiser. Reads of it have been folded. */
  readonly constant: ConstantValue | undefined;
}

export type VariableSymbol = LocalSymbol | GlobalSymbol | FieldSymbol;

/**
 * A method or a constructor. One with `type` parameters is a symbol of its own for each list of types, and
 * keeps only its value parameters.
 */
export interface MethodSymbol extends Member {
  readonly kind: 'method';
  /** Absent for a top-level method, which is static. */
  readonly owner: ClassSymbol | undefined;
  /** A constructor is named `<init>`, returns `void`, and runs on an object that `new` has allocated. */
  readonly isConstructor: boolean;
  readonly isAbstract: boolean;
  readonly isNative: boolean;
  readonly isInline: boolean;
  /** Calls have already packed the trailing arguments into an array. */
  readonly isVariadic: boolean;
  readonly parameters: readonly LocalSymbol[];
  readonly result: Type;
  readonly throws: readonly ClassSymbol[];
  /** The name and the parameter types. A method and those that override it have the same one. */
  readonly signature: string;
  /**
   * What a virtual call selects by: an object runs the nearest method, from its class upward, that has the
   * called method's first key among its keys. That is just `signature`, but for a method that another package
   * cannot see, and so cannot override. Empty for static and private methods, and constructors.
   */
  readonly dispatchKeys: readonly string[];
  /** Whether any class of the user's has overridden it so far. A later cell may change that. */
  readonly isOverridden: boolean;
  /**
   * Shared by a top-level method and the later ones that replace it, so calls of top-level methods go through
   * their slot. Any other method has a slot of its own.
   */
  readonly slot: object;
  /** Absent if abstract or native. A library method is checked when this is first read. */
  readonly body: Body | undefined;
}

/** A class or an interface, which is also its type. Each instance of a template is a class of its own. */
export interface ClassSymbol extends Named {
  readonly kind: 'class';
  /** Unique among all classes. */
  readonly id: number;
  /** Empty for the unnamed package. */
  readonly packageName: string;
  /** What `Class.getName` gives: `java.lang.String`, `a.Outer$Inner`, `Outer$1`. `name` is the simple name. */
  readonly binaryName: string;
  /** For messages: `String`, `Outer.Inner`, `Ring(| double, 8 |)`. */
  readonly displayName: string;
  readonly isLibrary: boolean;
  readonly isInterface: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  readonly access: Access;
  /** The class in whose text it stands. */
  readonly enclosing: ClassSymbol | undefined;
  /** Absent for `Object` and for interfaces. */
  readonly superclass: ClassSymbol | undefined;
  /** The direct ones. */
  readonly interfaces: readonly ClassSymbol[];
  /** Itself, and all that it extends or implements, however indirectly. Always has `Object`. */
  readonly supertypes: ReadonlySet<ClassSymbol>;
  /** Those it declares, static or not, in source order. */
  readonly fields: readonly FieldSymbol[];
  /**
   * The further instance fields that hold its enclosing instance and the local variables that it captures.
   * The typed tree reads and fills them explicitly.
   */
  readonly hiddenFields: readonly FieldSymbol[];
  /** Those it declares, without constructors and methods that have `type` parameters. */
  readonly methods: readonly MethodSymbol[];
  /** The default constructor included. */
  readonly constructors: readonly MethodSymbol[];
  /** The initialisers of its static fields that are not constants, and its static blocks; absent if none. */
  readonly staticInitializer: Body | undefined;
  /**
   * For `Array(| t, n |)` and `ElasticArray(| t, n |)`: the built-in array type that implements it too. Calls,
   * casts and `instanceof` already test for that type, so only the check on storing into an array needs this.
   */
  readonly builtInArray: ArrayType | undefined;
  /** The field of that name that it declares. */
  field(name: string): FieldSymbol | undefined;
  /** The methods of that name that it declares. */
  methodsNamed(name: string): readonly MethodSymbol[];
}
