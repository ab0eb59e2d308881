import { defaultOf } from '../../../compiler/ir/build.ts';
import type { If, Field, SetField, Statement, Switch, Try } from '../../../compiler/ir/ir.ts';
import { Exit } from '../../../runtime/core/exceptions.ts';
import type { JavaObject } from '../../../runtime/core/objects.ts';
import { isFailure, type Handler } from '../state/doubts.ts';
import { either, isInert, Thrown, Unfollowable, Unknown, type Value } from '../state/values.ts';
import { compileStore } from './arrays.ts';
import { compileCall } from './calls.ts';
import type { Interpreter } from './interpreter.ts';
import { compileLoop } from './loops.ts';
import { nonNull } from './objects.ts';
import { compileEach, compileRangeLoop } from './parallel-loops.ts';
import { compileNoCommunication, compilePlaced } from './placements.ts';
import { jumpsOf, RETURN, type Completion, type Execute, type Frame, type Scope } from './scope.ts';

/** Follows all of `branches`, one of which runs. */
export function anyOf(
  scope: Scope,
  frame: Frame,
  unknown: Unknown,
  branches: readonly Execute[],
): Completion {
  const { doubts } = scope.interpreter;
  const completions = branches.map((branch) => doubts.perhaps(unknown, () => branch(frame)));
  const certain = completions.includes(undefined) ? undefined : completions.pop();
  for (const completion of completions) frame.mayJump(completion, unknown);
  return certain;
}

/** Gives what runs the branch for a value of the condition. */
export function compileBranches(scope: Scope, node: If): (frame: Frame, chosen: Value) => Completion {
  const [whenTrue, whenFalse] = [scope.statements(node.whenTrue), scope.statements(node.whenFalse)];
  return (frame, chosen) => {
    if (chosen instanceof Unknown) return anyOf(scope, frame, chosen, [whenTrue, whenFalse]);
    return chosen ? whenTrue(frame) : whenFalse(frame);
  };
}

function compileSwitch(scope: Scope, { label, selector, cases }: Switch): Execute {
  const [evaluate, bodies] = [scope.expression(selector), cases.map(({ body }) => scope.statements(body))];
  const from = (first: number) => (frame: Frame) => {
    let completion: Completion;
    for (let k = first; k < bodies.length && !completion; k++) completion = bodies[k](frame);
    return completion;
  };
  const entries = new Map(cases.map(({ value }, k) => [value, from(k)]));
  if (!entries.has(undefined)) entries.set(undefined, from(bodies.length));
  const choose: Execute = (frame) => {
    const chosen = evaluate(frame);
    if (chosen instanceof Unknown) return anyOf(scope, frame, chosen, [...entries.values()]);
    return (entries.get(chosen as number) ?? entries.get(undefined)!)(frame);
  };
  return (frame) => frame.until(jumpsOf(label).break, choose);
}

function compileCatches(scope: Scope, { body, catches }: Try): Execute {
  const { doubts, memory, linker, objects, model, findings } = scope.interpreter;
  const attempt = scope.statements(body);
  if (catches.length === 0) return attempt;
  const clauses = catches.map((clause) => {
    const [slot, execute] = [scope.slotOf(clause.variable), scope.statements(clause.body)];
    const handle = (frame: Frame, exception: Value) => (
      memory.declare(frame, slot, exception),
      execute(frame)
    );
    return { type: linker.type(clause.class), handle };
  });
  return (frame) => {
    const handler: Handler = {};
    let completion: Completion;
    let failure: Thrown | Error | undefined;
    doubts.handlers.push(handler);
    try {
      completion = attempt(frame);
    } catch (thrown) {
      if (!isFailure(thrown)) throw thrown;
      failure = thrown;
    } finally {
      doubts.handlers.pop();
    }
    if (handler.doubt) {
      const { unknown } = handler.doubt;
      doubts.end(handler.doubt);
      findings.site = handler.site!;
      doubts.mayFail(unknown);
      const handlers = clauses.map(({ type, handle }) => {
        const exception = type.name.startsWith('java.') ? unknown.inert : unknown.wild;
        return () => handle(frame, exception);
      });
      return anyOf(scope, frame, unknown, [() => completion, ...handlers]);
    }
    if (!failure) return completion;
    if (failure instanceof Exit) throw failure;
    const exception = objects.exceptionFor(failure);
    const clause = clauses.find(({ type }) => type.accepts(exception));
    if (!clause) throw failure;
    for (const { site } of model.sequential.takeOperands())
      findings.gap(
        'runs',
        { cause: { value: '', origin: 'an exception that cuts its statement short' } },
        site,
      );
    return clause.handle(frame, exception);
  };
}

function compileTry(scope: Scope, node: Try): Execute {
  const [attempt, finalizer] = [compileCatches(scope, node), scope.statements(node.finalizer)];
  return (frame) => {
    let completion: Completion;
    try {
      completion = attempt(frame);
    } catch (thrown) {
      const instead = isFailure(thrown) && !(thrown instanceof Exit) && finalizer(frame);
      if (instead) return instead;
      throw thrown;
    }
    return finalizer(frame) ?? completion;
  };
}

export function writeField(
  { memory, doubts }: Interpreter,
  holder: Value,
  field: Field,
  assigned: Value,
): void {
  if (!(holder instanceof Unknown))
    memory.write(memory.fieldsOf(nonNull(holder) as JavaObject), field, assigned);
  else if (holder.isInert && !isInert(assigned)) throw new Unfollowable(holder.cause);
  else if (!holder.isInert) {
    doubts.mayFail(holder);
    memory.lostFields.set(field.key, holder);
  }
}

function compileSetField(scope: Scope, { object, field, value, span }: SetField): Execute {
  const [operands, at] = [scope.expressions([object, value]), scope.at(span)];
  return (frame) => {
    const [holder, assigned] = operands(frame);
    at();
    writeField(scope.interpreter, holder, field, assigned);
    return undefined;
  };
}

export function compileStatement(scope: Scope, node: Statement): Execute {
  const { memory, doubts, objects } = scope.interpreter;
  switch (node.kind) {
    case 'declare': {
      const evaluate = scope.expression(node.value ?? defaultOf(node.variable.type));
      const slot = scope.slotOf(node.variable);
      return (frame) => void memory.declare(frame, slot, evaluate(frame));
    }
    case 'assign': {
      const [assign, evaluate] = [scope.assigner(node.variable), scope.expression(node.value)];
      return (frame) => void assign(frame, evaluate(frame));
    }
    case 'store':
      return compileStore(scope, node);
    case 'setField':
      return compileSetField(scope, node);
    case 'evaluate': {
      const evaluate = scope.expression(node.value);
      return (frame) => void evaluate(frame);
    }
    case 'receive': {
      const call = compileCall(scope, node.value, node.variables.length);
      const slots = node.variables.map((variable) => scope.slotOf(variable));
      return (frame) => void call(frame).forEach((value, k) => memory.declare(frame, slots[k], value));
    }
    case 'return': {
      const evaluate = scope.expressions(node.values);
      return (frame) => {
        const [values, earlier, doubt] = [evaluate(frame), frame.results, doubts.current];
        frame.results =
          earlier && doubt ? values.map((value, k) => either(earlier[k], value, doubt)) : values;
        return RETURN;
      };
    }
    case 'if': {
      const [condition, branch] = [scope.expression(node.condition), compileBranches(scope, node)];
      return (frame) => branch(frame, condition(frame));
    }
    case 'block': {
      const body = scope.statements(node.body);
      const end = node.label && jumpsOf(node.label).break;
      return end ? (frame) => frame.until(end, body) : body;
    }
    case 'loop':
      return compileLoop(scope, node);
    case 'break':
    case 'continue': {
      const jump = jumpsOf(node.label)[node.kind];
      return () => jump;
    }
    case 'switch':
      return compileSwitch(scope, node);
    case 'throw': {
      const [evaluate, at] = [scope.expression(node.value), scope.at(node.span)];
      return (frame) => {
        const exception = nonNull(evaluate(frame));
        at();
        if (!(exception instanceof Unknown)) throw new Thrown(exception as JavaObject);
        if (!doubts.current) throw new Unfollowable(exception.cause);
        return void doubts.mayFail(exception);
      };
    }
    case 'try':
      return compileTry(scope, node);
    case 'initialize':
      return () => void objects.initialize(node.class);
    case 'rangeLoop':
      return compileRangeLoop(scope, node);
    case 'each':
      return compileEach(scope, node);
    case 'placed':
      return compilePlaced(scope, node);
    case 'noCommunication':
      return compileNoCommunication(scope, node);
  }
}
