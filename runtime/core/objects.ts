/** How the program's values are held, and the classes that describe its references. */
import type { ElementType, PlaneType } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { ensureHeadroom, type Code, type Routine } from './routine.ts';

/**
 * A field `x` is the property `$x`. The high half of a `long` is `$x^`, and the components of a tuple or a
 * `complex` are `$x.0`, `$x.1` and so on. Methods are on the prototype, under their selectors' keys.
 */
export interface JavaObject {
  readonly javaClass: JavaClass;
  /** For the native methods of its class to keep whatever they like. `clone` copies the reference. */
  state?: unknown;
  [field: `$${string}`]: unknown;
}

/** Strings are objects, so that they have Java's identity. Only a constructor may set `text`. */
export interface JavaString extends JavaObject {
  text: string;
}

export type Reference = JavaObject | SparArray | null;
export type JavaType = JavaClass | ArrayClass;

/** The `element` of every array that a program can reach. */
export interface JavaElement extends ElementType {
  /** The type of each `ref` plane, in order. */
  readonly references: readonly JavaType[];
  /** Even a tuple of one reference is no reference. */
  readonly isTuple?: boolean;
}

export interface Selector {
  readonly name: string;
  readonly key: string;
}

/** What the compiler knows of a class. Nothing is asked for before it is needed. */
export interface ClassDescription {
  readonly id: number;
  readonly name: string;
  readonly isInterface: boolean;
  superclass(): JavaClass | undefined;
  /** Itself included. */
  supertypes(): readonly JavaClass[];
  fields(): readonly { readonly key: string; readonly type: PlaneType }[];
  method(selector: Selector): Routine;
  initializer(): Routine | undefined;
  /** For an interface that built-in arrays implement, their type. */
  builtInArray(): ArrayClass | undefined;
}

const ARRAY_SUPERTYPES = new Set(['java.lang.Object', 'java.lang.Cloneable', 'java.io.Serializable']);

const DESCRIPTORS: Readonly<Record<string, string>> = {
  boolean: 'Z',
  byte: 'B',
  short: 'S',
  char: 'C',
  int: 'I',
  long: 'J',
  float: 'F',
  double: 'D',
};

export function isArray(value: JavaObject | SparArray): value is SparArray {
  return (value as JavaObject).javaClass === undefined;
}

export function elementOf(array: SparArray): JavaElement {
  return array.element as JavaElement;
}

/** The type of the elements, if they are plain references. */
export function referenceIn(element: JavaElement): JavaType | undefined {
  return element.isTuple ? undefined : element.references[0];
}

/** What all objects inherit: for each selector, a stand-in that finds the real method. */
const UNBOUND: Record<string, Code> = {};

/** Lets generated code call `receiver[selector.key](receiver, …)` on any object that has such a method. */
export function announceSelector(selector: Selector): void {
  UNBOUND[selector.key] ??= (...slots) => (slots[0] as JavaObject).javaClass.bind(selector)(...slots);
}

export class JavaClass {
  readonly kind = 'class';
  readonly id: number;
  /** What `Class.getName` gives. */
  readonly name: string;
  readonly isInterface: boolean;
  /** The property that is `true` for its instances, and for those of its subtypes. */
  readonly marker: string;
  /** Whether the program may go ahead without `Runtime.initialize`. */
  isStarted = false;
  /** Its static initialisers have run to their end, or failed. */
  outcome: 'ready' | 'failed' | undefined = undefined;
  classObject: JavaObject | undefined = undefined;
  private maker: (new () => JavaObject) | undefined = undefined;

  constructor(readonly description: ClassDescription) {
    this.id = description.id;
    this.name = description.name;
    this.isInterface = description.isInterface;
    this.marker = `is${description.id}`;
  }

  /** Makes an instance whose fields have their default values. */
  get Instance(): new () => JavaObject {
    return (this.maker ??= this.defineInstance());
  }

  accepts(value: JavaObject | SparArray): boolean {
    if (!isArray(value)) return (value as unknown as Record<string, unknown>)[this.marker] === true;
    return this.acceptsArrays(elementOf(value), value.shape.length);
  }

  isSupertypeOf(other: JavaType): boolean {
    if (other.kind === 'array') return this.acceptsArrays(other.element, other.rank);
    return other.description.supertypes().includes(this);
  }

  /** Finds the method that its instances run, and puts it where the next call will look first. */
  bind(selector: Selector): Code {
    ensureHeadroom();
    const code = this.description.method(selector).load();
    return ((this.Instance.prototype as Record<string, Code>)[selector.key] = code);
  }

  private acceptsArrays(element: JavaElement, rank: number): boolean {
    if (ARRAY_SUPERTYPES.has(this.name)) return true;
    return this.description.builtInArray()?.acceptsArrays(element, rank) ?? false;
  }

  // A constructor of its own gives each class one hidden class, with all its fields inside the object.
  private defineInstance(): new () => JavaObject {
    const defaults = this.description.fields().flatMap(({ key, type }) => {
      const value = type === 'ref' ? 'null' : type === 'boolean' ? 'false' : '0';
      return (type === 'long' ? [key, `${key}^`] : [key]).map(
        (name) => `this[${JSON.stringify(name)}]=${value};`,
      );
    });
    if (this.name === 'java.lang.String') defaults.push("this.text='';");
    const maker = new Function(
      `'use strict';return function(){${defaults.join('')}}`,
    )() as new () => JavaObject;
    const prototype = Object.create(UNBOUND) as Record<string, unknown>;
    maker.prototype = prototype;
    prototype.javaClass = this;
    for (const supertype of this.description.supertypes()) prototype[supertype.marker] = true;
    return maker;
  }
}

/** Two of these may describe one type; `key` tells. */
export class ArrayClass {
  readonly kind = 'array';

  constructor(
    readonly element: JavaElement,
    readonly rank: number,
  ) {}

  /** What `Class.getName` gives: `[I`, `[Ljava.lang.String;`, and `[,D` for rank 2. */
  get name(): string {
    const inner = referenceIn(this.element);
    const { name } = this.element;
    const element =
      inner?.kind === 'array' ? inner.name : (!inner && DESCRIPTORS[name]) || `L${inner?.name ?? name};`;
    return `[${','.repeat(this.rank - 1)}${element}`;
  }

  get key(): string {
    return `${this.rank} ${this.element.name} (${this.element.references.map(keyOf).join()})`;
  }

  accepts(value: JavaObject | SparArray): boolean {
    return isArray(value) && this.acceptsArrays(elementOf(value), value.shape.length);
  }

  isSupertypeOf(other: JavaType): boolean {
    return other.kind === 'array' && this.acceptsArrays(other.element, other.rank);
  }

  acceptsArrays(element: JavaElement, rank: number): boolean {
    if (rank !== this.rank) return false;
    if (element === this.element) return true;
    const [wanted, given] = [referenceIn(this.element), referenceIn(element)];
    if (wanted && given) return wanted.isSupertypeOf(given);
    return new ArrayClass(element, rank).key === this.key;
  }
}

function keyOf(type: JavaType): string {
  return type.kind === 'class' ? type.marker : type.key;
}

export function classOf(value: JavaObject | SparArray): JavaType {
  return isArray(value) ? new ArrayClass(elementOf(value), value.shape.length) : value.javaClass;
}
