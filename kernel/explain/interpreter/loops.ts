/** Loops that run in source order. */
import { resultBytes } from '../../../compiler/emit/js/placements.ts';
import { loopSiteOf } from '../../../compiler/emit/js/sites.ts';
import type { Loop, Range, RangeLoop } from '../../../compiler/ir/ir.ts';
import { assignedOuterVariables, someExpression } from '../../../compiler/ir/walk.ts';
import { isComputation } from '../../../compiler/place/private-scalars.ts';
import { mentions } from '../../../compiler/place/variables.ts';
import { badStep } from '../../../runtime/core/arrays.ts';
import type { Change } from '../state/memory.ts';
import { Unknown, unknownAmong, type Value } from '../state/values.ts';
import { iterate, type Counter, type Iterations } from './iteration.ts';
import { compilePlacedWork } from './placements.ts';
import { jumpsOf, type Completion, type Execute, type Frame, type Scope } from './scope.ts';

/** How one run of a range loop goes. */
interface Manner {
  readonly isGeneral: boolean;
  /** For a `forall`: what its iterations have written and taken back, and whether some were not followed. */
  readonly snapshot?: { readonly writes: (Change & { value: Value })[]; unknown?: Unknown };
}

export type RunInOrder = (frame: Frame, isGeneral: boolean) => Completion;

/** Recognises `for (…; i < n; i += c)` and its like. */
function compileCounter(
  scope: Scope,
  { condition, body, update }: Loop,
): (frame: Frame) => Counter | undefined {
  const [advance] = update;
  if (condition.kind !== 'comparison' || update.length !== 1 || advance.kind !== 'assign')
    return () => undefined;
  const { variable, value } = advance;
  const { left, operator, right } = condition;
  const isCounter = (node: typeof left) => node.kind === 'read' && node.variable === variable;
  const by =
    value.kind === 'arithmetic' && isCounter(value.left) && value.right.kind === 'constant'
      ? value
      : undefined;
  const size = by?.right.kind === 'constant' ? Number(by.right.value) : 0;
  const step = by?.operator === '+' ? size : by?.operator === '-' ? -size : 0;
  const isCounted =
    variable.type === 'int' &&
    scope.isLocal(variable) &&
    isCounter(left) &&
    step !== 0 &&
    operator.startsWith(step > 0 ? '<' : '>') &&
    isComputation(right) &&
    !someExpression(right, ({ kind }) => kind === 'load') &&
    !mentions(right, variable) &&
    !assignedOuterVariables(body).has(variable);
  if (!isCounted) return () => undefined;
  const [bound, slot, beyond] = [scope.expression(right), scope.slotOf(variable), operator.endsWith('=')];
  return (frame) => ({
    name: variable.name,
    slot,
    step,
    limit() {
      const value = bound(frame);
      if (typeof value !== 'number') return value;
      const limit = value + (beyond ? Math.sign(step) : 0);
      // A counter that wraps around may never get there.
      return Math.abs(limit + step) <= 2 ** 31 ? limit : null;
    },
  });
}

export function compileLoop(scope: Scope, node: Loop): Execute {
  const [condition, counterIn] = [scope.expression(node.condition), compileCounter(scope, node)];
  const [body, update, jumps] = [
    scope.statements(node.body),
    scope.statements(node.update),
    jumpsOf(node.label),
  ];
  const run: Execute = (frame) =>
    iterate(scope.interpreter, frame, {
      test: () => condition(frame),
      body: () => frame.until(jumps.continue, body) ?? update(frame),
      counter: counterIn(frame),
    });
  return (frame) => frame.until(jumps.break, run);
}

type Level = (frame: Frame, manner: Manner) => Completion;

function compileRange(scope: Scope, range: Range, compileInner: () => Level): Level {
  const { interpreter } = scope;
  const { memory, doubts } = interpreter;
  const [bounds, at] = [scope.expressions([range.low, range.high, range.step]), scope.at(range.span)];
  const [slot, highSlot] = [scope.slotOf(range.index), scope.slotOf()];
  scope.upperBounds.set(range.index, highSlot);
  const inner = compileInner();
  scope.upperBounds.delete(range.index);
  return (frame, manner) => {
    const values = bounds(frame);
    const [low, high, step] = values as number[];
    const unknown = unknownAmong(values);
    at();
    if (values[2] instanceof Unknown || (unknown && step <= 0)) doubts.mayFail(unknown!);
    else if (step <= 0 && low < high) badStep(step);
    memory.declare(frame, slot, unknown ?? low);
    memory.declare(frame, highSlot, high);
    const { snapshot } = manner;
    const loop: Iterations = {
      test() {
        const index = frame.slots[slot];
        return typeof index === 'number' ? Number(index < high) : index;
      },
      body() {
        const completion = inner(frame, manner);
        const index = frame.slots[slot];
        if (typeof index === 'number') memory.write(frame, slot, index + step);
        return completion;
      },
      counter: { name: range.index.name, slot, step, limit: () => high },
      isEntangled: snapshot !== undefined,
      onSummary: snapshot && ((cause) => (snapshot.unknown ??= cause)),
    };
    return iterate(interpreter, frame, loop);
  };
}

function compileIteration(scope: Scope, { label, on, body, span }: RangeLoop): Level {
  const { model, memory, doubts, findings } = scope.interpreter;
  const [next, statements, bytes] = [
    jumpsOf(label).continue,
    scope.statements(body),
    resultBytes(scope, body),
  ];
  const placed = on && compilePlacedWork(scope, on);
  // On the general path, scalars are combined when the whole loop ends.
  const [plain, general] = [bytes, 0].map((sent): Execute =>
    placed ? (frame) => placed(frame, sent, statements) : statements,
  );
  const iteration = (frame: Frame, isGeneral: boolean) => {
    const completion = frame.until(next, isGeneral ? general : plain);
    if (isGeneral && doubts.current) findings.gap('runs', doubts.current, loopSiteOf(span));
    if (isGeneral && !completion) model.placedWork.endIteration();
    return completion;
  };
  return (frame, { isGeneral, snapshot }) => {
    if (!snapshot || snapshot.unknown) return iteration(frame, isGeneral);
    const log = memory.open();
    try {
      return iteration(frame, isGeneral);
    } finally {
      memory.close(log);
      for (const change of log.changes)
        snapshot.writes.push({ ...change, value: change.holder.get(change.key) });
      for (const { holder, key, before } of log.changes.toReversed()) holder.put(key, before);
    }
  };
}

export function compileInSourceOrder(scope: Scope, node: RangeLoop): RunInOrder {
  const { interpreter } = scope;
  const { memory } = interpreter;
  const level = (depth: number): Level =>
    depth < node.ranges.length
      ? compileRange(scope, node.ranges[depth], () => level(depth + 1))
      : compileIteration(scope, node);
  const [nest, end] = [level(0), jumpsOf(node.label).break];
  if (node.order !== 'snapshot')
    return (frame, isGeneral) => frame.until(end, () => nest(frame, { isGeneral }));
  return (frame, isGeneral) => {
    const [snapshot, wasJournaled]: [NonNullable<Manner['snapshot']>, boolean] = [
      { writes: [] },
      interpreter.isJournaled,
    ];
    interpreter.isJournaled = true;
    try {
      return frame.until(end, () => nest(frame, { isGeneral, snapshot }));
    } finally {
      interpreter.isJournaled = wasJournaled;
      if (snapshot.unknown) memory.forget(snapshot.writes, snapshot.unknown);
      else for (const { holder, key, value } of snapshot.writes) memory.write(holder, key, value);
    }
  };
}
