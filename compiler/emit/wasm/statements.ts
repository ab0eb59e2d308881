import { ARRAY_HEADER, FULL_TANK, HAS_POLLED, UNFINISHED } from '../../../runtime/layout/loop-memory.ts';
import type { Class, Definition, Label, Loop, Procedure, RangeLoop, Statement, Switch } from '../../ir/ir.ts';
import { countsBefore, totalOperations } from '../../ir/operations.ts';
import { isDoomed } from '../../place/variables.ts';
import type { LoopRequest } from '../js/hot-loop.ts';
import {
  access,
  constant,
  OP,
  TYPE_CODES,
  unsigned,
  type Bytes,
  type ValueType,
  type WasmFunction,
} from './encoding.ts';
import { ExpressionWriter, INT, Unsupported, valueType, ZERO } from './expressions.ts';
import type { ModuleBuilder } from './module.ts';

const ONE = constant('i32', 1);

/** What a branch can name: the end of a block, or the start of a loop. */
interface Target {
  readonly breaks?: Label;
  readonly continues?: Label;
}

class StatementWriter extends ExpressionWriter {
  private readonly targets: Target[] = [];
  /** Set for the function that has the hot loop itself. */
  private outermost:
    { readonly request: LoopRequest; readonly end: Target; readonly status: Bytes } | undefined;

  finish(parameters: number, results: readonly ValueType[]): WasmFunction {
    const { locals, code } = this;
    return { parameters: locals.slice(0, parameters), results, locals: locals.slice(parameters), code };
  }

  /** Gives the code that reads how the loop ended. */
  hotLoop(request: LoopRequest): Bytes {
    const [end, status] = [{}, this.temporary('i32')];
    this.outermost = { request, end, status };
    const { loop } = request;
    this.nested(OP.block, end, () =>
      loop.kind === 'loop' ? this.loop(loop, true) : this.range(loop, 0, true),
    );
    return [OP.get, ...status];
  }

  /** Uses up fuel, and leaves whether there is more. */
  burnFuel(): void {
    this.write(OP.get, this.fuel, ONE, INT['-'], OP.tee, this.fuel, ZERO, INT['>']);
  }

  refuel(): void {
    this.write(OP.call, this.module.importIndex('poll'), constant('i32', FULL_TANK), OP.set, this.fuel);
  }

  initialize(type: Class): void {
    if (!this.module.isInitialized(type)) this.write(OP.unreachable);
  }

  statements(body: readonly Statement[]): void {
    // JavaScript will run it again, so it does not matter how the exception is made.
    if (isDoomed(body)) return this.write(OP.unreachable);
    const counts = countsBefore(body);
    for (const [k, node] of body.entries()) {
      this.count(counts[k]);
      this.statement(node);
    }
  }

  private open(opcode: number, target: Target): void {
    this.write(opcode, TYPE_CODES.none);
    this.targets.push(target);
  }

  private close(): void {
    this.targets.pop();
    this.write(OP.end);
  }

  private nested(opcode: number, target: Target, fill: () => void): void {
    this.open(opcode, target);
    fill();
    this.close();
  }

  private branch(opcode: number, test: (target: Target) => boolean): void {
    this.write(opcode, unsigned(this.targets.length - 1 - this.targets.findLastIndex(test)));
  }

  private leave(status: number): void {
    this.write(constant('i32', status), OP.set, this.outermost!.status);
    this.branch(OP.br, (target) => target === this.outermost!.end);
  }

  /** `test` leaves whether to go on. The poll is outside the loop proper, since V8 spills registers around a call. */
  private repeat(isOutermost: boolean, test: () => void, iterate: () => void): void {
    const [end, restart, start] = [{}, {}, {}];
    this.open(OP.block, end);
    this.open(OP.loop, restart);
    this.nested(OP.loop, start, () => {
      test();
      this.write(OP.isZero);
      this.branch(OP.brIf, (target) => target === end);
      iterate();
      this.burnFuel();
      if (isOutermost) this.write(ZERO, access('int', 'load', HAS_POLLED), OP.isZero, INT['&']);
      this.branch(OP.brIf, (target) => target === start);
    });
    this.refuel();
    // V8 optimises a function in the background, and changes to that code only at the next call.
    if (isOutermost) this.leave(UNFINISHED);
    else this.branch(OP.br, (target) => target === restart);
    this.close();
    this.close();
  }

  private loop({ label, condition, body, update }: Loop, isOutermost = false): void {
    const iterate = () => {
      this.nested(OP.block, { continues: label }, () => this.statements(body));
      this.statements(update);
    };
    this.repeat(isOutermost, () => this.counted(condition), iterate);
  }

  private range(node: RangeLoop, depth: number, isOutermost = false): void {
    if ((node.order !== 'source' && node !== this.outermost?.request.loop) || node.on)
      throw new Unsupported();
    const range = node.ranges[depth];
    if (!range) return this.nested(OP.block, { continues: node.label }, () => this.statements(node.body));
    this.count(totalOperations([range.low, range.high, range.step]));
    this.statement({ kind: 'assign', variable: range.index, value: range.low });
    const index = [OP.get, ...this.local(range.index)];
    const [high, step] = [this.hold(range.high), this.hold(range.step)];
    this.write(step, ZERO, INT['>'], index, high, INT['>='], INT['|']);
    this.require();
    const iterate = () => {
      this.range(node, depth + 1);
      // The last step must not wrap around.
      this.write(index, step, INT['+'], high, step, high, index, INT['-'], OP.belowUnsigned, OP.select);
      this.write(OP.set, this.local(range.index));
    };
    this.repeat(isOutermost, () => this.write(index, high, INT['<']), iterate);
  }

  /** Each case follows the end of a block, and the first has the innermost. */
  private selection({ label, selector, cases }: Switch): void {
    const value = this.hold(selector);
    const end: Target = { breaks: label };
    const starts = cases.map((): Target => ({}));
    const entries = cases.flatMap((each, k) =>
      each.value === undefined ? [] : [{ value: each.value, start: starts[k] }],
    );
    for (const target of [end, ...starts.toReversed()]) this.open(OP.block, target);
    this.search(
      value,
      entries.sort((a, b) => a.value - b.value),
    );
    const otherwise = starts[cases.findIndex((each) => each.value === undefined)] ?? end;
    this.branch(OP.br, (target) => target === otherwise);
    for (const { body } of cases) {
      this.close();
      this.statements(body);
    }
    this.close();
  }

  /** Branches to the entry that has the value, by bisection, or else goes on. */
  private search(value: Bytes, entries: readonly { value: number; start: Target }[]): void {
    if (entries.length === 0) return;
    const middle = entries.length >> 1;
    const pivot = [...value, ...constant('i32', entries[middle].value)];
    if (entries.length === 1) {
      this.write(pivot, INT['==']);
      return this.branch(OP.brIf, (target) => target === entries[0].start);
    }
    this.write(pivot, INT['<']);
    this.nested(OP.if, {}, () => {
      this.search(value, entries.slice(0, middle));
      this.write(OP.else);
      this.search(value, entries.slice(middle));
    });
  }

  private statement(node: Statement): void {
    const exit = this.outermost?.request.exits.indexOf(node) ?? -1;
    if (exit >= 0) return this.leave(exit + 1);
    switch (node.kind) {
      case 'declare':
      case 'assign': {
        const { variable, value } = node;
        if (!value) return;
        if (variable.storage === 'global') this.write(ZERO);
        this.expression(value);
        return this.write(
          variable.storage === 'global' ? this.slot(variable, 'store') : [OP.set, ...this.local(variable)],
        );
      }
      case 'store':
        this.address(node);
        this.expression(node.value);
        this.module.storedTypes.add(node.element.planes[0]);
        return this.write(access(node.element.planes[0], 'store', ARRAY_HEADER));
      case 'evaluate':
        this.expression(node.value);
        return this.write(
          node.value.kind === 'call' ? node.value.procedure.results.map(() => OP.drop) : OP.drop,
        );
      case 'receive':
        this.call(node.value);
        return this.write(
          ...node.variables.toReversed().map((variable) => [OP.set, ...this.local(variable)]),
        );
      case 'if':
        this.expression(node.condition);
        return this.nested(OP.if, {}, () => {
          this.statements(node.whenTrue);
          this.write(OP.else);
          this.statements(node.whenFalse);
        });
      case 'block':
        return this.nested(OP.block, { breaks: node.label }, () => this.statements(node.body));
      case 'loop':
        return this.nested(OP.block, { breaks: node.label }, () => this.loop(node));
      case 'rangeLoop':
        return this.nested(OP.block, { breaks: node.label }, () => this.range(node, 0));
      case 'switch':
        return this.selection(node);
      case 'break':
        return this.branch(OP.br, ({ breaks }) => breaks === node.label);
      case 'continue':
        return this.branch(OP.br, ({ continues }) => continues === node.label);
      case 'return':
        for (const value of node.values) this.expression(value);
        this.leaveFuel();
        this.leaveTally();
        return this.write(OP.return);
      case 'initialize':
        return this.initialize(node.class);
      case 'throw':
        return this.write(OP.unreachable);
      default:
        throw new Unsupported();
    }
  }
}

/** The shared locals are read from their slots before the loop, and written back after it. */
export function compileLoop(module: ModuleBuilder, request: LoopRequest): WasmFunction {
  const writer = new StatementWriter(module, []);
  const status = writer.hotLoop(request);
  const loop = writer.code.splice(0);
  const shared = [...writer.indices].filter(([variable]) => request.shared.has(variable));
  writer.write(constant('i32', FULL_TANK), OP.set, writer.fuel);
  for (const [variable, index] of shared) writer.write(ZERO, writer.slot(variable, 'load'), OP.set, index);
  for (const byte of loop) writer.code.push(byte);
  for (const [variable, index] of shared) writer.write(ZERO, OP.get, index, writer.slot(variable, 'store'));
  writer.leaveTally();
  writer.write(status);
  return writer.finish(0, ['i32']);
}

export function compileCallee(
  module: ModuleBuilder,
  { initializes, results }: Procedure,
  { parameters, body }: Definition,
): WasmFunction {
  const writer = new StatementWriter(module, parameters);
  if (initializes) writer.initialize(initializes);
  writer.takeFuel();
  writer.burnFuel();
  writer.write(OP.isZero, OP.if, TYPE_CODES.none);
  writer.refuel();
  writer.write(OP.end);
  writer.statements(body);
  writer.leaveFuel();
  writer.leaveTally();
  if (results.length) writer.write(OP.unreachable);
  return writer.finish(parameters.length, results.map(valueType));
}
