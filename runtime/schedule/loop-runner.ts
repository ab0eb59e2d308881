/** What generated code calls for a `foreach`, a `forall`, an `each` or an array statement. */
import { planeBytes } from '../array/element.ts';
import { Interruption } from '../fault.ts';
import type { Machine } from '../machine.ts';
import { NativeTier, refusalNote } from '../native/native-tier.ts';
import { Bookkeeper } from './bookkeeper.ts';
import { combineStates } from './combine.ts';
import { decide } from './decision.ts';
import { Executor, type Execution } from './executor.ts';
import { Obstacle } from './nest.ts';
import { uncounted } from './operations.ts';
import { Remainder, SMALLEST_SCHEDULED, type LoopSite, type PlannedLoop } from './plan.ts';
import { versionsOf } from './preparation.ts';
import { Scheduler, type Schedule } from './scheduler.ts';
import { viewForms } from './view-forms.ts';

export class LoopRunner {
  /** Until there are, generated code does not even ask about a small loop. */
  hasPlacedArrays = false;
  readonly scheduler: Scheduler;
  readonly nativeTier: NativeTier;
  /** A kernel or the inspector may call a method that has a parallel loop of its own. */
  private isBusy = false;
  private readonly executor: Executor;
  private readonly bookkeeper: Bookkeeper;

  constructor(private readonly machine: Machine) {
    this.scheduler = new Scheduler(machine);
    this.nativeTier = new NativeTier(machine.host.stop, (text) => machine.note(text));
    this.executor = new Executor(
      this.nativeTier,
      machine.transport,
      machine.settings,
      machine.host.stop,
      machine.ledger.sequentialOperations,
    );
    this.bookkeeper = new Bookkeeper(machine.ledger, machine.settings, machine.sequential);
  }

  /** Whether a loop of so many iterations, with no loop and no `on` pragma of its own, may need a schedule. */
  isOfInterest(iterations: number, mayUsePlacedArray = true): boolean {
    const { settings, placedWork } = this.machine;
    const isPlaced = this.hasPlacedArrays && (mayUsePlacedArray || placedWork.ambient !== undefined);
    return isPlaced || iterations >= SMALLEST_SCHEDULED || settings.backend === 'native';
  }

  /** `captured` has the locals that the loop uses, and receives those that it assigns. */
  run(site: LoopSite, captured: unknown[]): Remainder {
    const { machine } = this;
    if (machine.placedWork.isInLoop || this.isBusy) return Remainder.sourceOrder;
    const loop = site.current(captured);
    const remainder =
      'plan' in loop
        ? this.runPlanned(loop, captured)
        : loop.parallel
          ? Remainder.generalPath
          : Remainder.sourceOrder;
    if (remainder !== Remainder.nothing)
      machine.countLoop(remainder === Remainder.generalPath ? 'general' : 'sequential');
    return remainder;
  }

  /** Kernels belong to the program that they were compiled for. Call this when another takes its place. */
  forgetProgram(): void {
    this.scheduler.clear();
    this.executor.kernels.clear();
  }

  closeCell(): void {
    this.bookkeeper.closeCell();
    this.executor.releaseBuffers();
    this.executor.kernels.trim();
  }

  private runPlanned(loop: PlannedLoop, captured: unknown[]): Remainder {
    const invariants = this.invariantsOf(loop, captured);
    this.isBusy = true;
    try {
      return this.runBound(loop, captured, invariants);
    } finally {
      this.isBusy = false;
    }
  }

  private runBound(loop: PlannedLoop, captured: unknown[], invariants: unknown[] | undefined): Remainder {
    const { machine } = this;
    const { plan, sites } = loop;
    machine.placedWork.spend();
    const forms = invariants && viewForms(plan, invariants);
    if (Array.isArray(forms)) return this.runPlanned(loop.throughViews(forms), captured);
    const scheduled = forms ?? decide(machine, this.scheduler, loop, invariants);
    if (scheduled instanceof Obstacle)
      return scheduled.parallel ? Remainder.generalPath : Remainder.sourceOrder;
    if (!scheduled || !invariants) return Remainder.nothing;
    const { schedule } = scheduled;

    if (machine.meter && !scheduled.isUnplaced)
      uncounted(machine.ledger, () => machine.meter!.measure(loop, schedule, invariants));
    const slabs = machine.disks.beginLoop(loop, schedule, invariants);
    const versions = versionsOf(schedule, invariants);
    const execution = this.executor.execute({
      loop,
      schedule,
      invariants,
      versions,
      state: loop.state(captured),
    });
    if (!execution) return Remainder.sourceOrder;
    machine.countLoop(execution.tier);
    machine.sequential.residence?.runs(schedule, sites);
    if (execution.refusal && machine.settings.backend === 'native')
      machine.note(refusalNote(execution.refusal));
    const state = plan.state.length > 0 ? combineStates(plan, execution.states) : [];
    loop.finish(captured, state);
    this.bookkeeper.record(scheduled, sites, invariants, versions, execution.operations, slabs);
    slabs?.finish();
    this.broadcastLastValues(loop, schedule, execution, state);
    return Remainder.nothing;
  }

  /** Undefined if one cannot be had. The loop then meets that failure in source order, if it ever gets there. */
  private invariantsOf(loop: PlannedLoop, captured: readonly unknown[]): unknown[] | undefined {
    try {
      return loop.invariants(captured);
    } catch (error) {
      if (error instanceof Interruption) throw error;
      return undefined;
    }
  }

  /** A variable that is only assigned goes from the processor that did so last to all the others. */
  private broadcastLastValues(
    { plan, sites }: PlannedLoop,
    schedule: Schedule,
    { states }: Execution,
    final: readonly unknown[],
  ): void {
    const { work } = schedule.stages.at(-1)!.step.arrangement;
    for (const each of work.isEverywhere ? [] : plan.reductions) {
      if (each.kind !== 'choice' || each.key || !final[each.assigned]) continue;
      const last = states.findIndex(
        (state) => state?.[each.assigned] && each.at.every((cell) => state[cell] === final[cell]),
      );
      this.machine.ledger.recordBroadcast(work, last, sites.loop, planeBytes(plan.state[each.cells[0]]));
    }
  }
}
