import type { Class, ElementType, Procedure, RuntimeType, Selector, Variable } from '../../ir/ir.ts';
import type { LoopRequest } from './hot-loop.ts';

/** A generated function. runtime/core/routine.ts describes the calling convention. */
export type Code = (...slots: unknown[]) => unknown;

export interface GeneratedFunction {
  /** As a stack trace shows it. */
  readonly name: string;
  /** A function expression. Its free names are the keys of `constants`. */
  readonly text: string;
  readonly constants: ReadonlyMap<string, unknown>;
  /** The place in a source, as `In[3]:4:12`, that a line of `text` stands for. Lines count from 0. */
  placeOf(line: number): string | undefined;
}

/**
 * The running program, as the emitter sees it: it has an object for each thing that the IR can name. Generated
 * code holds these as constants, so that V8 compiles them in.
 *
 * `journaled` asks for the variant of a procedure that announces its writes to the running `forall`.
 */
export interface Linker {
  /** One of the helpers and intrinsics in runtime/core/support.ts. */
  support(name: string): unknown;
  /** A `Routine`. */
  routine(procedure: Procedure, journaled: boolean): object;
  /** The `key` is the property that holds the method. */
  selector(selector: Selector, journaled: boolean): Selector;
  /** Holds a global in its property `value`, and the high half of a `long` in `valueH`. */
  cell(variable: Variable): object;
  /** A `JavaClass` or an `ArrayClass`. */
  type(type: RuntimeType): object;
  /** Undefined for anything but an object of the program. */
  classOfObject(value: unknown): Class | undefined;
  /** The JavaScript constructor of its instances. */
  instanceMaker(type: Class): object;
  element(element: ElementType): object;
  /** The interned `String`. */
  string(text: string): object;
  /** Whether its static initialisers have run to their end, which is for good. */
  isInitialized(type: Class): boolean;
  /** A `HotLoop`, whose locals are the slots of `request.shared`. Absent if all code must run as generated. */
  hotLoop(request: LoopRequest): object | undefined;
  link(generated: GeneratedFunction): Code;
}
