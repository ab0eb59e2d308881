/** Does for a loop with a plan what `LoopRunner` does, but for computing: what the loop assigns becomes unknown. */
import type { Class, Store } from '../../../compiler/ir/ir.ts';
import { visit } from '../../../compiler/ir/walk.ts';
import type { Planning } from '../../../compiler/place/planner.ts';
import { referenceOf } from '../../../compiler/place/references.ts';
import { escapingJumps } from '../../../compiler/place/variables.ts';
import { planeBytes } from '../../../runtime/array/element.ts';
import { sum } from '../../../runtime/layout/integer.ts';
import { decide } from '../../../runtime/schedule/decision.ts';
import { Obstacle } from '../../../runtime/schedule/nest.ts';
import type { PlannedLoop, Reference } from '../../../runtime/schedule/plan.ts';
import { countIterations, numbersOf, versionsOf } from '../../../runtime/schedule/preparation.ts';
import type { Schedule, Scheduled } from '../../../runtime/schedule/scheduler.ts';
import { viewForms } from '../../../runtime/schedule/view-forms.ts';
import { scheduledRun, unknownRun } from '../describe/scheduled.ts';
import type { Run } from '../findings.ts';
import { isFailure, type Handler } from '../state/doubts.ts';
import { Phantom } from '../state/phantom.ts';
import { positionText, Unfollowable, Unknown, unknownAmong, type Value } from '../state/values.ts';
import { forgetElements } from './arrays.ts';
import type { Interpreter } from './interpreter.ts';
import type { Frame, Scope } from './scope.ts';
import { writeField } from './statements.ts';
import { withOwnTracers } from './tracers.ts';

const STEPS = { run: 150, access: 20, build: 3000, accessBuiltOnWorker: 400 };

/** A run that is settled without following the body. `finish` enters its traffic and its effects. */
export interface Settled {
  readonly run: Run;
  finish(): void;
}

const EMPTY: Settled = { run: { key: 'empty', keep: () => () => ({ kind: 'empty' }) }, finish() {} };

export class PlannedLoopPredictor {
  readonly loop: PlannedLoop;
  private readonly interpreter: Interpreter;
  private readonly evaluate: (frame: Frame) => Value[];
  private readonly stores: {
    readonly node: Store;
    readonly reference: Reference;
    readonly unknown: Unknown;
  }[] = [];
  private readonly assignments: readonly ((frame: Frame) => void)[];
  private readonly outcome: Unknown;

  constructor(
    scope: Scope,
    planned: PlannedLoop,
    private readonly planning: Planning,
    private readonly classes: readonly Class[],
    private readonly predictorOf: (other: PlannedLoop) => PlannedLoopPredictor,
  ) {
    const { plan, sites } = planned;
    const position = positionText(sites.loop);
    const assigned = (value: string) =>
      new Unknown({ value, origin: `which the loop at ${position} assigns` });
    this.interpreter = scope.interpreter;
    this.loop = withOwnTracers(scope.interpreter, planned, planning);
    this.evaluate = scope.expressions(planning.values);
    this.outcome = new Unknown({ value: '', origin: `what the loop at ${position} computes` });
    visit(planning.body.statements, {
      statement: (node) => {
        const id = node.kind === 'store' ? referenceOf(node) : undefined;
        if (id === undefined) return;
        const unknown = assigned(sites.references[id].text);
        this.stores.push({ node: node as Store, reference: plan.references[id], unknown });
      },
    });
    this.assignments = planning.outer.map((variable) => {
      const [access, unknown] = [planning.fields.get(variable), assigned(variable.name)];
      if (access) {
        const holder = scope.expression(access.object);
        return (frame) => writeField(scope.interpreter, holder(frame), access.field, unknown);
      }
      const assign = scope.assigner(variable);
      return (frame) => assign(frame, variable.type === 'ref' ? unknown.wild : unknown);
    });
  }

  /** An obstacle leaves the loop to its own statement. Throws what the loop would before it starts. */
  offer(frame: Frame): Settled | Obstacle {
    const { model, findings, observer } = this.interpreter;
    const { loop, planning } = this;
    const { plan } = loop;
    const { invariants, mayFail } = this.invariants(frame);
    findings.site = loop.sites.loop;
    this.interpreter.steps += STEPS.run + STEPS.access * plan.references.length;
    const needed = invariants && [
      ...numbersOf(plan, invariants),
      ...plan.references.map(({ array }) => invariants[array]),
    ];
    const unknown = invariants && (unknownAmong(needed!) ?? mayFail);
    if (unknown)
      return !mayFail && countIterations(plan, invariants) === 0
        ? EMPTY
        : this.unknown(frame, invariants, unknown);
    const forms = invariants && viewForms(plan, invariants);
    if (Array.isArray(forms)) return this.predictorOf(loop.throughViews(forms)).offer(frame);
    const start = invariants && { loop, planning, invariants };
    if (start && observer.takesOver?.(start))
      return { ...EMPTY, finish: () => this.forgetResults(frame, invariants, () => undefined) };
    try {
      const scheduled =
        forms ?? model.asUnderAuto(() => decide(model, model.runner.scheduler, loop, invariants));
      if (start && scheduled)
        observer.decided?.(start, scheduled instanceof Obstacle ? scheduled : scheduled.schedule);
      if (scheduled instanceof Obstacle) return scheduled;
      return scheduled ? this.scheduled(frame, invariants!, scheduled) : EMPTY;
    } catch (thrown) {
      if (!(thrown instanceof Unfollowable)) throw thrown;
      return this.unknown(frame, invariants!, new Unknown(thrown.cause));
    }
  }

  /** Without `invariants` if one cannot be had, and with `mayFail` if an unknown value decides that. */
  private invariants(frame: Frame): { invariants?: Value[]; mayFail?: Unknown } {
    const { doubts, objects } = this.interpreter;
    const handler: Handler = {};
    doubts.handlers.push(handler);
    try {
      for (const type of this.classes) objects.initialize(type);
      return { invariants: this.evaluate(frame), mayFail: handler.doubt?.unknown };
    } catch (thrown) {
      if (!isFailure(thrown)) throw thrown;
      return {};
    } finally {
      doubts.handlers.pop();
      if (handler.doubt) doubts.end(handler.doubt);
    }
  }

  private unknown(frame: Frame, invariants: readonly Value[], unknown: Unknown): Settled {
    const { model, findings, doubts } = this.interpreter;
    return {
      run: unknownRun(model, this.loop, this.planning, invariants, unknown.cause),
      finish: () => {
        findings.gap('schedule', unknown);
        doubts.mayFail(unknown);
        const runs = countIterations(this.loop.plan, invariants) > 0;
        this.forgetResults(frame, invariants, ({ guarded, within }) =>
          runs && !guarded && within.length === 0 ? doubts.current : unknown,
        );
      },
    };
  }

  private scheduled(frame: Frame, invariants: readonly Value[], scheduled: Scheduled): Settled {
    const { model, findings, doubts } = this.interpreter;
    const { plan, sites } = this.loop;
    const { schedule } = scheduled;
    if (scheduled.isNew) {
      const sizes = schedule.stages.map(({ step: { arrangement } }) => {
        const { accesses, workers, fetches, writeBacks } = arrangement;
        return accesses.length * workers.length + fetches.length + writeBacks.length;
      });
      this.interpreter.builds++;
      this.interpreter.steps += STEPS.build + STEPS.accessBuiltOnWorker * sum(sizes);
    }
    const slabs = doubts.current ? undefined : model.disks.beginLoop(this.loop, schedule, invariants);
    const finish = () => {
      for (const [{ slot }, geometry] of schedule.places.widened)
        (invariants[slot!] as Phantom).distribution!.geometry = geometry;
      const question = doubts.current ? 'runs' : 'schedule';
      // A loop that fails runs again in source order, which moves something else.
      const mayDivideByZero = plan.divisors.some((slot) => !Number(invariants[slot]));
      if (mayDivideByZero || schedule.stages.some(({ mayFail }) => mayFail)) doubts.mayFail(this.outcome);
      const doubt = doubts.current;
      if (doubt) findings.gap(question, doubt);
      else {
        this.noteVersionsInDoubt(schedule, invariants);
        model.bookkeeper.record(
          scheduled,
          sites,
          invariants,
          versionsOf(schedule, invariants),
          undefined,
          slabs,
        );
        this.broadcastLastValues(schedule);
      }
      this.forgetResults(frame, invariants, () => doubt);
      if (!doubt) slabs?.finish();
    };
    return { run: scheduledRun(model, this.loop, this.planning, invariants, schedule), finish };
  }

  /** A fetched copy, or an inspector's result, serves again only if its array has not been written. */
  private noteVersionsInDoubt({ nest, stages }: Schedule, invariants: readonly Value[]): void {
    const isInspected = nest.plan.on || nest.accesses.some(({ isExact }) => !isExact);
    for (const [slot, value] of invariants.entries()) {
      if (!(value instanceof Phantom) || !value.versionDoubt) continue;
      const isFetched = stages.some(({ step }) =>
        step.arrangement.fetches.some(({ access }) => access.operand.slot === slot),
      );
      if (isFetched || isInspected) this.interpreter.findings.gap('reuse', value.versionDoubt);
    }
  }

  /** A variable that every iteration assigns comes from the last one. For any other, values decide. */
  private broadcastLastValues({ stages }: Schedule): void {
    const { model, findings } = this.interpreter;
    const { plan, sites } = this.loop;
    const { statements, state } = this.planning.body;
    const { work } = stages.at(-1)!.step.arrangement;
    for (const each of work.isEverywhere ? [] : plan.reductions) {
      if (each.kind !== 'choice' || each.key) continue;
      const variable = state[each.assigned];
      const isAssignedBy = (body: typeof statements): boolean => {
        const at = body.findIndex(
          (node) =>
            (node.kind === 'assign' && node.variable === variable) ||
            (node.kind === 'block' && isAssignedBy(node.body)),
        );
        return at >= 0 && escapingJumps(body.slice(0, at)).length === 0;
      };
      const last = work.ownerOf(work.shape.map((count) => count - 1));
      if (!isAssignedBy(statements)) findings.gap('last', this.outcome);
      else model.ledger.recordBroadcast(work, last, sites.loop, planeBytes(plan.state[each.cells[0]]));
    }
  }

  /** `doubtOf` gives what decides whether a store is made at all. */
  private forgetResults(
    frame: Frame,
    invariants: readonly Value[],
    doubtOf: (store: Reference) => Unknown | undefined,
  ): void {
    const { interpreter } = this;
    for (const { node, reference, unknown } of this.stores) {
      const array = invariants[reference.array];
      if (array instanceof Phantom) array.forget(unknown, doubtOf(reference));
      else if (array instanceof Unknown && !array.isInert) forgetElements(interpreter, node.element, unknown);
    }
    for (const assign of this.assignments) assign(frame);
  }
}
