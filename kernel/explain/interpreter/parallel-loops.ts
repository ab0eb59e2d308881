/** A parallel loop is offered to the runtime's planner, and followed in source order only if that declines it. */
import { inTurn, tasksAsLoop, withHeldBounds } from '../../../compiler/emit/js/parallel-loop.ts';
import { isPlain } from '../../../compiler/place/nest.ts';
import { resultBytes } from '../../../compiler/emit/js/placements.ts';
import { loopSiteOf, siteOf } from '../../../compiler/emit/js/sites.ts';
import { ParallelLoop } from '../../../compiler/emit/kernels/loop-site.ts';
import { int } from '../../../compiler/ir/build.ts';
import type { Class, Each, RangeLoop } from '../../../compiler/ir/ir.ts';
import { memoize } from '../../../compiler/memoize.ts';
import { isHandedOver } from '../../../compiler/place/private-scalars.ts';
import { containsStatement } from '../../../compiler/place/variables.ts';
import { overlapCase } from '../../../compiler/place/views.ts';
import { TOO_SMALL } from '../../../runtime/schedule/decision.ts';
import { Obstacle } from '../../../runtime/schedule/nest.ts';
import type { PlannedLoop } from '../../../runtime/schedule/plan.ts';
import { accessesIn, unscheduledRun } from '../describe/unscheduled.ts';
import type { Run } from '../findings.ts';
import { isFailure } from '../state/doubts.ts';
import { compileInSourceOrder, type RunInOrder } from './loops.ts';
import { compilePlacedWork, endingWith } from './placements.ts';
import { PlannedLoopPredictor } from './planned-loop.ts';
import type { Completion, Execute, Frame, Scope } from './scope.ts';

// The same nodes each time, so that predictions of one script can share their plans.
const heldBoundsOf = memoize(withHeldBounds);
const overlapCaseOf = memoize(overlapCase);

const SEQUENTIAL = new Obstacle('a for loop is sequential code', false);

/** Enters a run of a loop in the findings, with all that `action` sends. */
function listed<T>({ interpreter, options }: Scope, node: RangeLoop, run: Run, action: () => T): T {
  const { model, findings, doubts } = interpreter;
  if (options.isLibrary && run.weight === undefined) return action();
  const { volume } = model.ledger;
  const { messages, bytes } = volume;
  // A loop of the library's is listed at each call that runs it.
  const site = model.ledger.charged(loopSiteOf(node.span));
  const add = findings.run(options.isLibrary ? site : node, site, run, doubts.current?.cause);
  try {
    return action();
  } finally {
    add({ messages: volume.messages - messages, bytes: volume.bytes - bytes });
  }
}

function compileUnscheduled(scope: Scope, node: RangeLoop, inOrder: RunInOrder) {
  const { interpreter } = scope;
  const { model, doubts, findings } = interpreter;
  const [site, bytes, accesses] = [loopSiteOf(node.span), resultBytes(scope, node.body), accessesIn(node)];
  const pragma = node.on && node.on.span !== node.span ? siteOf(node.on.span) : undefined;
  const onGeneralPath = (frame: Frame) => {
    const end = model.placedWork.beginLoop();
    return endingWith(
      () => inOrder(frame, true),
      () => {
        if (doubts.current) findings.gap('runs', doubts.current, site);
        end(site, bytes);
      },
    );
  };
  return (frame: Frame, obstacle: Obstacle, planned?: PlannedLoop): Completion =>
    listed(scope, node, unscheduledRun(obstacle, planned, accesses, pragma), () => {
      interpreter.listedLoops++;
      try {
        return obstacle.parallel ? onGeneralPath(frame) : inOrder(frame, false);
      } finally {
        interpreter.listedLoops--;
      }
    });
}

function classOfReceiver({ interpreter }: Scope, evaluate: () => unknown): Class | undefined {
  try {
    return interpreter.linker.classOfObject(evaluate());
  } catch (thrown) {
    if (isFailure(thrown)) return undefined;
    throw thrown;
  }
}

function compileOffer(scope: Scope, node: RangeLoop, inOrder: RunInOrder): Execute {
  const { interpreter } = scope;
  const { model } = interpreter;
  const { plans } = interpreter.observer;
  const site = plans?.get(node) ?? new ParallelLoop(interpreter.planningLinker, node);
  const predictorOf: (planned: PlannedLoop) => PlannedLoopPredictor = memoize(
    (planned) =>
      new PlannedLoopPredictor(scope, planned, site.plannings.get(planned)!, site.classes, predictorOf),
  );
  const unscheduled = compileUnscheduled(scope, node, inOrder);
  const receivers = site.receivers.values.map((value) => scope.expression(value));
  const bounds = isPlain(node) && scope.expressions([node.ranges[0].low, node.ranges[0].high]);
  return (frame) => {
    if (interpreter.isJournaled || model.placedWork.isInLoop) return inOrder(frame, false);
    const [low, high] = bounds ? bounds(frame) : [];
    if (
      typeof low === 'number' &&
      typeof high === 'number' &&
      !model.asUnderAuto(() => model.runner.isOfInterest(high - low))
    )
      return unscheduled(frame, TOO_SMALL);
    const planned = site.currentFor(
      receivers.map((evaluate) => classOfReceiver(scope, () => evaluate(frame))),
    );
    if (!('plan' in planned)) return unscheduled(frame, new Obstacle(planned.reason, planned.parallel));
    // Which classes are initialised is each prediction's own affair.
    if (site.classes.length === 0 && !site.hasAwaitedClasses) plans?.set(node, site);
    const settled = predictorOf(planned).offer(frame);
    if (settled instanceof Obstacle) return unscheduled(frame, settled, planned);
    listed(scope, node, settled.run, settled.finish);
    return undefined;
  };
}

/** A `for` is listed if it reaches elements itself, and is neither around nor inside another listed loop. */
function compileSequential(scope: Scope, node: RangeLoop): Execute {
  const { interpreter, options } = scope;
  const inOrder = compileInSourceOrder(scope, node);
  const isListed =
    !options.isLibrary &&
    loopSiteOf(node.span).text.startsWith('for') &&
    accessesIn(node).length > 0 &&
    !containsStatement(node.body, (inner) => inner.kind !== 'placed' && isHandedOver(inner));
  if (!isListed) return (frame) => inOrder(frame, false);
  const unscheduled = compileUnscheduled(scope, node, inOrder);
  return (frame) =>
    interpreter.listedLoops === 0 && !interpreter.doubts.areFatal
      ? unscheduled(frame, SEQUENTIAL)
      : inOrder(frame, false);
}

export function compileRangeLoop(scope: Scope, node: RangeLoop): Execute {
  if (node.order === 'source') return compileSequential(scope, node);
  const [overlap, plain] = [overlapCaseOf(node), compileParallel(scope, node)];
  if (!overlap) return plain;
  const [test, snapshot] = [scope.expression(overlap.test), compileParallel(scope, overlap.snapshot)];
  return (frame) => (test(frame) ? snapshot : plain)(frame);
}

function compileParallel(scope: Scope, node: RangeLoop): Execute {
  const [declarations, loop] = heldBoundsOf(node);
  const [declare, offer] = [
    scope.statements(declarations),
    compileOffer(scope, loop, compileInSourceOrder(scope, loop)),
  ];
  return (frame) => declare(frame) ?? offer(frame);
}

export function compileEach(scope: Scope, node: Each): Execute {
  const tasks = node.tasks.map((task, k) => ({
    placed: compilePlacedWork(scope, inTurn(int(k), node)),
    execute: scope.statements(task),
  }));
  return compileOffer(scope, tasksAsLoop(node), (frame, isGeneral) => {
    for (const { placed, execute } of tasks) {
      const completion = isGeneral ? placed(frame, 0, execute) : execute(frame);
      if (completion) return completion;
    }
    return undefined;
  });
}
