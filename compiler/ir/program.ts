/**
 * Procedures and classes. All are compared by identity, and lowered when first asked for, so that a program pays
 * only for the part of the library that it runs.
 */
import type { ElementType, Placement, ScalarType, Statement, Variable } from './ir.ts';

export interface Definition {
  /** A receiver comes first. */
  readonly parameters: readonly Variable[];
  readonly body: readonly Statement[];
  /** The array parameters that have an `on` pragma, which may read the other parameters. */
  readonly placedParameters?: ReadonlyMap<Variable, Placement>;
}

/** How the library's TypeScript knows a native method. */
export interface NativeName {
  readonly className: string;
  readonly name: string;
  /** With the parameter types as the user writes them: `indexOf(String,int)`. */
  readonly overload: string;
  /** For each scalar parameter, whether it is declared as a `String`. A receiver is not. */
  readonly textParameters: readonly boolean[];
}

/** A method, a constructor, a static initialiser, or one top-level statement. */
export interface Procedure {
  /** As a stack trace shows it: `Point.<init>`, `gcd`. Empty for top-level code. */
  readonly name: string;
  readonly parameters: readonly ScalarType[];
  readonly results: readonly ScalarType[];
  readonly isLibrary: boolean;
  /** A top-level method: a later cell may give it another definition. */
  readonly isReplaceable: boolean;
  /** The class that is initialised before the body runs, if that is still to do. */
  readonly initializes?: Class;
  readonly native?: NativeName;
  /** Absent for a native method. */
  definition(): Definition | undefined;
}

/** What a virtual call asks of a class. Two with equal keys are the same. */
export interface Selector {
  readonly name: string;
  readonly key: string;
  /** It is a method of `Object`, so the receiver may be an array. */
  readonly appliesToArrays?: boolean;
}

/** One scalar component of an instance field. `key` is unique within any object that has the field. */
export interface Field {
  readonly key: string;
  readonly type: ScalarType;
}

export interface Class {
  readonly kind: 'class';
  readonly id: number;
  /** What `Class.getName` gives. */
  readonly name: string;
  readonly isInterface: boolean;
  readonly superclass: Class | undefined;
  /** Itself, and all that it extends or implements. */
  supertypes(): readonly Class[];
  /** The instance fields, inherited ones included. */
  fields(): readonly Field[];
  /** The method that its instances run. */
  method(selector: Selector): Procedure;
  /** Its own static initialisers. */
  initializer(): Procedure | undefined;
  /** For an interface that built-in arrays implement, their type. */
  builtInArray(): ArrayType | undefined;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: ElementType;
  readonly rank: number;
}

/** What a reference can be tested against. */
export type RuntimeType = Class | ArrayType;

/** What the runtime itself needs of the library. Classes are named in full. */
export interface Library {
  classNamed(name: string): Class;
  /** The constructor whose only parameter has a class of that simple name. */
  constructorTaking(className: string, parameter: string): Procedure;
  /** Of the method with that name and no parameters. */
  selector(className: string, method: string): Selector;
}
