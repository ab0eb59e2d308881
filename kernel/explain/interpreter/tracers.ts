/** Lets an inspector look at the prediction's arrays. It gives up at the first value that it needs and cannot have. */
import { tracingOf } from '../../../compiler/emit/kernels/script-kernel.ts';
import { read } from '../../../compiler/ir/build.ts';
import type { Planning } from '../../../compiler/place/planner.ts';
import { referenceOf } from '../../../compiler/place/references.ts';
import type { PlannedLoop, TraceListener, Tracer } from '../../../runtime/schedule/plan.ts';
import { countIterations } from '../../../runtime/schedule/preparation.ts';
import { positionText, Unfollowable, unknownAmong, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import { Frame, Scope } from './scope.ts';

/** What the inspector's own work for one element counts as. */
const STEPS_PER_TOUCH = 3;
const FEWEST_STEPS_PER_ITERATION = 10;

function known(values: readonly unknown[]): readonly number[] {
  const unknown = unknownAmong(values);
  if (unknown) throw new Unfollowable(unknown.cause);
  return values as number[];
}

function tracerFor(
  interpreter: Interpreter,
  loop: PlannedLoop,
  planning: Planning,
  traced: readonly number[],
): Tracer | undefined {
  const tracing = tracingOf(planning, traced);
  if (!tracing) return undefined;
  const { announce, references, inputs } = tracing;
  const { doubts } = interpreter;
  let listener: TraceListener;
  const scope: Scope = new Scope(interpreter, {
    name: '',
    isLibrary: true,
    isTracer: true,
    override(node) {
      if (node === announce) {
        const indices = scope.expressions(planning.body.indices.map(read));
        return (frame) => void listener.iteration(indices(frame) as number[]);
      }
      if (node.kind !== 'store') return undefined;
      const [indices, reference] = [scope.expressions(node.indices), referenceOf(node)!];
      return (frame) => {
        interpreter.steps += STEPS_PER_TOUCH;
        return void listener.touch(reference, known(indices(frame)));
      };
    },
  });
  const execute = scope.statements(tracing.statements);
  const run: Tracer['run'] = (invariants, given) => {
    known(inputs.map((slot) => invariants[slot]));
    if (
      interpreter.stepsInspecting + FEWEST_STEPS_PER_ITERATION * countIterations(loop.plan, invariants) >
      interpreter.budget.inspecting
    ) {
      const origin = `an inspection of more iterations than a prediction makes, at ${positionText(loop.sites.loop)}`;
      throw new Unfollowable({ value: '', origin });
    }
    const [frame, { steps }] = [new Frame(interpreter), interpreter];
    planning.body.slots.forEach((variable, slot) =>
      frame.put(scope.slotOf(variable), invariants[slot] as Value),
    );
    [listener, doubts.areFatal, interpreter.steps] = [given, true, interpreter.stepsInspecting];
    try {
      execute(frame);
    } finally {
      [doubts.areFatal, interpreter.stepsInspecting, interpreter.steps] = [false, interpreter.steps, steps];
    }
  };
  return { references, inputs, isVolatile: tracing.isVolatile, run };
}

export function withOwnTracers(interpreter: Interpreter, loop: PlannedLoop, planning: Planning): PlannedLoop {
  const tracers = new Map<string, Tracer | undefined>();
  const tracer = (traced: readonly number[]) => {
    if (!tracers.has(`${traced}`)) tracers.set(`${traced}`, tracerFor(interpreter, loop, planning, traced));
    return tracers.get(`${traced}`);
  };
  return { ...loop, code: { ...loop.code, tracer } };
}
