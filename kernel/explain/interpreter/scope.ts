/** The locals and the jumps of one procedure. */
import { siteOf } from '../../../compiler/emit/js/sites.ts';
import type { EmitterOptions } from '../../../compiler/emit/js/emitter.ts';
import type { Expression, Label, Statement, Variable } from '../../../compiler/ir/ir.ts';
import { memoize } from '../../../compiler/memoize.ts';
import type { Span } from '../../../compiler/source.ts';
import { isFailure, type Doubt } from '../state/doubts.ts';
import type { Holder } from '../state/memory.ts';
import type { Unknown, Value } from '../state/values.ts';
import { compileExpression } from './expressions.ts';
import type { Interpreter } from './interpreter.ts';
import { compileStatement } from './statements.ts';

/** Stands for the point that a `break`, a `continue` or a `return` goes to. */
export type Jump = symbol;
export type Completion = Jump | undefined;
export type Evaluate = (frame: Frame) => Value;
export type Execute = (frame: Frame) => Completion;

export const RETURN: Jump = Symbol('return');
export const jumpsOf = memoize(({ name }: Label) => ({ break: Symbol(name), continue: Symbol(name) }));

export class Frame implements Holder<number> {
  readonly born: number;
  readonly slots: Value[] = [];
  results: readonly Value[] | undefined;
  /** The jumps that may have been taken. All up to their targets is in doubt. */
  private pending: Map<Jump, Doubt> | undefined;

  constructor(private readonly interpreter: Interpreter) {
    this.born = interpreter.memory.now;
  }

  get(slot: number): Value {
    return this.slots[slot] ?? null;
  }

  put(slot: number, value: Value): void {
    this.slots[slot] = value;
  }

  /** Goes on as if the jump might have been taken. */
  mayJump(jump: Completion, unknown: Unknown): void {
    if (jump && !this.pending?.has(jump))
      (this.pending ??= new Map()).set(jump, this.interpreter.doubts.begin(unknown));
  }

  /** Runs the code whose end is the target of `jump`. */
  until(jump: Jump, execute: Execute): Completion {
    const { doubts } = this.interpreter;
    let completion: Completion;
    try {
      completion = execute(this);
    } catch (thrown) {
      const doubt = this.pending?.get(jump);
      if (!doubt || !isFailure(thrown)) throw thrown;
      doubts.mayFail(doubt.unknown);
    }
    if (completion === jump) completion = undefined;
    const doubt = this.pending?.get(jump);
    if (!doubt) return completion;
    this.pending!.delete(jump);
    doubts.end(doubt);
    this.mayJump(completion, doubt.unknown);
    return undefined;
  }
}

export interface ScopeOptions extends Pick<EmitterOptions, 'name' | 'isLibrary' | 'results'> {
  /** For the code of an inspector: its loads are no traffic, and the globals that it names are its own copies. */
  readonly isTracer?: boolean;
  /** It may decline, by giving nothing. */
  override?(node: Statement, scope: Scope): Execute | undefined;
}

export class Scope {
  /** For the index of each range that is being compiled, the slot of its upper bound. */
  readonly upperBounds = new Map<Variable, number>();
  private readonly slots = new Map<object, number>();

  constructor(
    readonly interpreter: Interpreter,
    readonly options: ScopeOptions,
  ) {}

  /** Without anything to hold, a slot of its own. */
  slotOf(held: object = {}): number {
    return this.slots.get(held) ?? this.slots.set(held, this.slots.size).size - 1;
  }

  isLocal({ storage }: Variable): boolean {
    return storage === 'local' || Boolean(this.options.isTracer);
  }

  /** Gives what notes that the program has come to a place. The library's places count as its caller's. */
  at(span: Span): () => void {
    if (this.options.isLibrary) return () => {};
    const [{ findings }, site] = [this.interpreter, siteOf(span)];
    return () => void (findings.site = site);
  }

  assigner(variable: Variable): (frame: Frame, value: Value) => void {
    const { memory } = this.interpreter;
    if (this.isLocal(variable)) {
      const slot = this.slotOf(variable);
      return (frame, value) => memory.write(frame, slot, value);
    }
    const global = memory.global(variable);
    return (_, value) => memory.write(global, undefined, value);
  }

  expression(node: Expression): Evaluate {
    return compileExpression(this, node);
  }

  expressions(nodes: readonly Expression[]): (frame: Frame) => Value[] {
    const parts = nodes.map((node) => this.expression(node));
    const [first, second] = parts;
    if (parts.length === 1) return (frame) => [first(frame)];
    if (parts.length === 2) return (frame) => [first(frame), second(frame)];
    return (frame) => parts.map((part) => part(frame));
  }

  statements(body: readonly Statement[]): Execute {
    const { interpreter, options } = this;
    const parts = body.map((node) => options.override?.(node, this) ?? compileStatement(this, node));
    return (frame) => {
      interpreter.steps += parts.length;
      for (let k = 0; k < parts.length; k++) {
        const completion = parts[k](frame);
        if (completion) return completion;
      }
      return undefined;
    };
  }
}
