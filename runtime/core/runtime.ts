import type { PlaneType } from '../array/element.ts';
import { SparArray } from '../array/spar-array.ts';
import { Fault, HeapExhaustion } from '../fault.ts';
import type { Host } from '../host.ts';
import type { Machine } from '../machine.ts';
import { cluster } from '../transport/cluster.ts';
import { cloneArray } from './arrays.ts';
import { captureTrace, isCatchable, isStackOverflow, javaFailureOf, type Throwable } from './exceptions.ts';
import type { Journal } from './journal.ts';
import type { Native, NativeLibrary, NativeMethods } from './natives.ts';
import {
  isArray,
  type JavaClass,
  type JavaElement,
  type JavaObject,
  type JavaString,
  type JavaType,
  type Reference,
  type Selector,
} from './objects.ts';
import { ensureHeadroom, type Code, type Routine } from './routine.ts';
import { WeakTable } from './weak-table.ts';

/** The runtime's way into the library, which the compiler provides. */
export interface Library {
  classNamed(qualifiedName: string): JavaClass;
  /** The constructor whose only parameter has a class of that simple name. */
  constructorTaking(qualifiedName: string, parameter: string): Routine;
  /** Of the method with that name and no parameters. */
  selector(qualifiedName: string, method: string): Selector;
}

/** What native methods and generated code need of the running program. */
export class Runtime {
  readonly host: Host;
  /** Set while a `forall` runs. A native announces to it each element or `state` that it is about to change. */
  journal: Journal | undefined = undefined;
  private StringInstance: (new () => JavaObject) | undefined = undefined;
  private toStringSelector: Selector | undefined = undefined;
  readonly interned = new WeakTable<JavaString>();
  private readonly arrayClassObjects = new WeakTable<JavaObject>();
  readonly hashes = new WeakMap<object, number>();
  lastHash = 0x2545f491;
  private readonly thrownClasses = new Set<string>();
  private readonly nativesByClass = new Map<string, NativeMethods | undefined>();

  constructor(
    readonly machine: Machine,
    readonly library: Library,
    private readonly natives: NativeLibrary,
  ) {
    this.host = machine.host;
  }

  /** A new `String`. */
  string(text: string): JavaString {
    const string = new (this.StringInstance ?? this.loadString())() as JavaString;
    string.text = text;
    return string;
  }

  /** The `String` that literals with this text share. If there is none yet, `string` becomes it. */
  intern(text: string, string?: JavaString): JavaString {
    return this.interned.obtain(text, () => string ?? this.string(text));
  }

  /** Java's string conversion: calls `toString`, and gives `null` for null. */
  textOf(value: Reference): string {
    if (value === null) return 'null';
    const { text } = value as JavaString;
    if (text !== undefined) return text;
    this.toStringSelector ??= this.library.selector('java.lang.Object', 'toString');
    return (this.methodOf(value, this.toStringSelector)(value) as JavaString | null)?.text ?? 'null';
  }

  /** The code that a virtual call runs. */
  methodOf(receiver: JavaObject | SparArray, selector: Selector): Code {
    const bound = (receiver as unknown as Record<string, Code | undefined>)[selector.key];
    if (bound) return bound;
    if (!isArray(receiver)) return receiver.javaClass.bind(selector);
    return this.library.classNamed('java.lang.Object').description.method(selector).load();
  }

  /** The `Class` object of a type. Its `state` is that type. */
  classObject(type: JavaType): JavaObject {
    const make = () => Object.assign(this.allocate('java.lang.Class'), { state: type });
    return type.kind === 'class'
      ? (type.classObject ??= make())
      : this.arrayClassObjects.obtain(type.key, make);
  }

  /** The same in every run of a program. */
  identityHash(value: JavaObject | SparArray): number {
    let hash = this.hashes.get(value);
    if (hash === undefined) {
      this.lastHash = (Math.imul(this.lastHash, 1664525) + 1013904223) | 0;
      this.hashes.set(value, (hash = this.lastHash >>> 1));
    }
    return hash;
  }

  /** A shallow copy. Whether the class is `Cloneable` is for the caller to test. */
  clone(value: JavaObject | SparArray): JavaObject | SparArray {
    return isArray(value)
      ? cloneArray(this.machine, value)
      : Object.assign(new value.javaClass.Instance(), value);
  }

  /** An unplaced array of rank 1. A `long` is given as a bigint, and a boolean as 0 or 1. */
  arrayOf(type: Exclude<PlaneType, 'ref'>, values: ArrayLike<unknown>): SparArray {
    return filled({ name: type, planes: [type], references: [] }, values);
  }

  stringArray(texts: readonly string[]): SparArray {
    const references = [this.library.classNamed('java.lang.String')];
    const strings = texts.map((text) => this.string(text));
    return filled({ name: 'String', planes: ['ref'], references }, strings);
  }

  /** An instance of a library class, with its fields at their defaults and no constructor run. */
  allocate(qualifiedName: string): JavaObject {
    const javaClass = this.library.classNamed(qualifiedName);
    this.initialize(javaClass);
    return new javaClass.Instance();
  }

  /** Runs the static initialisers of a class and of its superclasses, unless they have been started. */
  initialize(javaClass: JavaClass): void {
    if (javaClass.isStarted) return;
    if (javaClass.outcome === 'failed') {
      throw new Fault('NoClassDefFoundError', `Could not initialize class ${javaClass.name}`);
    }
    ensureHeadroom();
    const { journal } = this;
    // A class is initialised once, and for all iterations of a `forall`.
    this.journal = undefined;
    javaClass.isStarted = true;
    try {
      const superclass = javaClass.description.superclass();
      if (superclass) this.initialize(superclass);
      javaClass.description.initializer()?.load()();
      javaClass.outcome = 'ready';
    } catch (thrown) {
      javaClass.isStarted = false;
      // After an interrupt, or with more room on the stack or the heap, it may be tried again.
      const lacksRoom = isStackOverflow(thrown) || thrown instanceof HeapExhaustion;
      if (isCatchable(thrown) && !lacksRoom) javaClass.outcome = 'failed';
      throw javaClass.outcome === 'failed' ? this.initializerFailure(this.caught(thrown)) : thrown;
    } finally {
      this.journal = journal;
    }
  }

  /** The Java exception for what a `catch` has received. What the program may not catch is thrown on. */
  caught(thrown: unknown): Throwable {
    if (!(thrown instanceof Error)) return thrown as Throwable;
    const failure = javaFailureOf(thrown);
    if (!failure) throw thrown;
    // When the stack or the heap runs out depends on V8, and so differs between ranks.
    if (isStackOverflow(thrown) || thrown instanceof HeapExhaustion) cluster?.drift();
    // The compiler may have to load the class, and could not start again if the stack ran out half way.
    if (!this.thrownClasses.has(failure.className)) ensureHeadroom();
    const message = failure.message ? this.string(failure.message) : null;
    const throwable = this.construct(failure.className, 'String', message);
    this.thrownClasses.add(failure.className);
    return Object.assign(throwable, { origin: thrown });
  }

  native(className: string, name: string, overload: string): Native | undefined {
    if (!this.nativesByClass.has(className))
      this.nativesByClass.set(className, this.natives[className]?.(this));
    const methods = this.nativesByClass.get(className) ?? {};
    const key = [overload, name].find((candidate) => Object.hasOwn(methods, candidate));
    return key === undefined ? undefined : methods[key];
  }

  private construct(qualifiedName: string, parameter: string, argument: Reference): Throwable {
    const object = this.allocate(qualifiedName);
    this.library.constructorTaking(qualifiedName, parameter).load()(object, argument);
    return object;
  }

  private initializerFailure(cause: Throwable): Throwable {
    if (this.library.classNamed('java.lang.Error').accepts(cause)) return cause;
    const error = this.construct('java.lang.ExceptionInInitializerError', 'Throwable', cause);
    captureTrace(error);
    return error;
  }

  private loadString(): new () => JavaObject {
    const javaClass = this.library.classNamed('java.lang.String');
    this.StringInstance = javaClass.Instance;
    this.initialize(javaClass);
    return this.StringInstance;
  }
}

function filled(element: JavaElement, values: ArrayLike<unknown>): SparArray {
  const array = new SparArray(element, [values.length]);
  for (let k = 0; k < values.length; k++) array.data[k] = values[k];
  return array;
}
