import { nativeLoopSource } from '../../../compiler/emit/c/hot-loop.ts';
import type { LoopRequest } from '../../../compiler/emit/js/hot-loop.ts';
import type { Code, GeneratedFunction, Linker } from '../../../compiler/emit/js/linker.ts';
import { compileProcedure } from '../../../compiler/emit/js/procedure.ts';
import { compileLoopModule } from '../../../compiler/emit/wasm/module.ts';
import type * as ir from '../../../compiler/ir/ir.ts';
import { memoize } from '../../../compiler/memoize.ts';
import { newCell, type Cell } from '../../../runtime/core/cells.ts';
import { HotLoop } from '../../../runtime/core/hot-loop.ts';
import { bindNative, type NativeLibrary } from '../../../runtime/core/natives.ts';
import {
  announceSelector,
  type JavaObject,
  ArrayClass,
  JavaClass,
  type JavaElement,
  type JavaType,
} from '../../../runtime/core/objects.ts';
import { Routine } from '../../../runtime/core/routine.ts';
import { Runtime } from '../../../runtime/core/runtime.ts';
import { compileMapped } from '../../../runtime/core/stack-trace.ts';
import { supportFor } from '../../../runtime/core/support.ts';
import { WasmLoop } from '../../../runtime/core/wasm-loop.ts';
import { WeakTable } from '../../../runtime/core/weak-table.ts';
import { Fault } from '../../../runtime/fault.ts';
import type { Machine } from '../../../runtime/machine.ts';
import { NativeLoop } from '../../../runtime/native/native-loop.ts';

/** Ends the key of a selector that asks for journaled code. */
const JOURNALED = '!';

/** How a copy of the program differs from the program itself. */
export interface LinkerHooks {
  /** Each is told of a thing that has just been made, and gives it its state. */
  onCell?(variable: ir.Variable, cell: Cell): void;
  onClass?(type: ir.Class, javaClass: JavaClass): void;
  /** Takes the place of `compileProcedure`. */
  compile?: typeof compileProcedure;
  /** More for generated code to use by name. */
  readonly helpers?: Readonly<Record<string, unknown>>;
}

/** Joins the compiler to the runtime: makes the run-time object for each thing in the IR, when first asked. */
export class ProgramLinker implements Linker {
  readonly runtime: Runtime;
  private readonly helpers: Readonly<Record<string, unknown>>;
  /** The globals and classes that have been asked for, in that order. */
  readonly globals = new WeakTable<ir.Variable>();
  readonly classes = new WeakTable<ir.Class>();
  private readonly types = new WeakMap<JavaClass, ir.Class>();
  private made = 0;

  constructor(
    machine: Machine,
    library: ir.Library,
    natives: NativeLibrary,
    private readonly hooks: LinkerHooks = {},
  ) {
    this.runtime = new Runtime(
      machine,
      {
        classNamed: (name) => this.javaClass(library.classNamed(name)),
        constructorTaking: (name, parameter) => this.routine(library.constructorTaking(name, parameter)),
        selector: (name, method) => library.selector(name, method),
      },
      natives,
    );
    this.helpers = { ...supportFor(this.runtime), ...hooks.helpers };
  }

  readonly cell = memoize((variable: ir.Variable) => {
    const cell = newCell(variable.type);
    this.globals.obtain(`${this.made++}`, () => variable);
    this.hooks.onCell?.(variable, cell);
    return cell;
  });

  readonly element = memoize(({ name, planes, references = [], isTuple }: ir.ElementType): JavaElement => ({
    name,
    planes,
    references: references.map((reference) => this.type(reference)),
    isTuple,
  }));

  private readonly arrayClass = memoize(
    ({ element, rank }: ir.ArrayType) => new ArrayClass(this.element(element), rank),
  );

  readonly javaClass = memoize((type: ir.Class): JavaClass => {
    const javaClass = new JavaClass({
      id: type.id,
      name: type.name,
      isInterface: type.isInterface,
      superclass: () => type.superclass && this.javaClass(type.superclass),
      supertypes: () => type.supertypes().map(this.javaClass),
      fields: () => type.fields(),
      method: ({ name, key }) => {
        const journaled = key.endsWith(JOURNALED);
        return this.routine(type.method({ name, key: journaled ? key.slice(0, -1) : key }), journaled);
      },
      initializer: () => {
        const initializer = type.initializer();
        return initializer && this.routine(initializer);
      },
      builtInArray: () => {
        const array = type.builtInArray();
        return array && this.arrayClass(array);
      },
    });
    this.classes.obtain(`${this.made++}`, () => type);
    this.types.set(javaClass, type);
    this.hooks.onClass?.(type, javaClass);
    return javaClass;
  });

  private readonly routines = memoize((procedure: ir.Procedure) => ({
    plain: new Routine(() => this.compile(procedure, false)),
    journaled: new Routine(() => this.compile(procedure, true)),
  }));

  support(name: string): unknown {
    if (!(name in this.helpers)) throw new Error(`generated code has no helper named ${name}`);
    return this.helpers[name];
  }

  routine(procedure: ir.Procedure, journaled = false): Routine {
    return this.routines(procedure)[journaled ? 'journaled' : 'plain'];
  }

  /** For a procedure that has got another definition. */
  forget(procedure: ir.Procedure): void {
    for (const routine of Object.values(this.routines(procedure))) routine.forget();
  }

  selector({ name, key }: ir.Selector, journaled: boolean): ir.Selector {
    const selector = { name, key: journaled ? key + JOURNALED : key };
    announceSelector(selector);
    return selector;
  }

  type(type: ir.RuntimeType): JavaType {
    return type.kind === 'class' ? this.javaClass(type) : this.arrayClass(type);
  }

  classOf(javaClass: JavaClass): ir.Class {
    return this.types.get(javaClass)!;
  }

  classOfObject(value: unknown): ir.Class | undefined {
    const type = (value as Partial<JavaObject> | null)?.javaClass;
    return type && this.classOf(type);
  }

  instanceMaker(type: ir.Class): object {
    return this.javaClass(type).Instance;
  }

  string(text: string): object {
    return this.runtime.intern(text);
  }

  isInitialized(type: ir.Class): boolean {
    return this.javaClass(type).outcome === 'ready';
  }

  hotLoop(request: LoopRequest): HotLoop | undefined {
    if (this.hooks.compile) return undefined;
    const { machine } = this.runtime;
    const isInitialized = (type: ir.Class) => this.isInitialized(type);
    const slotsOf = (variables: readonly ir.Variable[]) => {
      const locals = [...request.shared].flatMap((variable) =>
        variable.type === 'long' ? [variable, variable] : [variable],
      );
      return variables.map((variable) => ({
        type: variable.type,
        holder: variable.storage === 'global' ? this.cell(variable) : locals.indexOf(variable),
      }));
    };
    return new HotLoop(machine, {
      wasm() {
        const module = compileLoopModule(request, isInitialized);
        return module && WasmLoop.of(machine, { ...module, slots: slotsOf(module.variables) });
      },
      c() {
        const loop = nativeLoopSource(request, isInitialized);
        return loop && new NativeLoop(machine, { ...loop, slots: slotsOf(loop.variables) });
      },
    });
  }

  link({ name, text, constants, placeOf }: GeneratedFunction): Code {
    return compileMapped(text, constants, { name, placeOf });
  }

  private compile(procedure: ir.Procedure, journaled: boolean): Code {
    const { native, parameters, results, initializes } = procedure;
    if (!native) return (this.hooks.compile ?? compileProcedure)(this, procedure, journaled);
    const { className, name, overload, textParameters } = native;
    const found = procedure.isLibrary && this.runtime.native(className, name, overload);
    if (!found) throw new Fault('UnsatisfiedLinkError', `${className}.${overload}`);
    if (initializes) this.runtime.initialize(this.javaClass(initializes));
    return bindNative(this.runtime, found, { parameters, results, textParameters });
  }
}
