/** What generated code calls for a `foreach`, a `forall`, an `each` or an array statement. */
import { planeBytes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { Interruption } from '../fault.ts';
import type { Machine } from '../machine.ts';
import { Bookkeeper } from './bookkeeper.ts';
import { combineStates } from './combine.ts';
import { Executor, type Execution } from './executor.ts';
import { Obstacle } from './nest.ts';
import { Remainder, type LoopSite, type PlannedLoop } from './plan.ts';
import { checkSilence, countIterations, versionsOf } from './preparation.ts';
import { Scheduler, type Schedule } from './scheduler.ts';

/** A loop that moves nothing is quicker without a schedule if it makes fewer accesses than this. */
const SMALLEST_SCHEDULED = 4096;
/** A `forall` without one is slow, since it must take back every write. */
const SMALLEST_COPIED = 64;

export class LoopRunner {
  /** Until there are, generated code does not even ask about a small loop. */
  hasPlacedArrays = false;
  private readonly scheduler: Scheduler;
  private readonly executor: Executor;
  private readonly bookkeeper: Bookkeeper;

  constructor(private readonly machine: Machine) {
    this.scheduler = new Scheduler(machine);
    this.executor = new Executor(machine.transport, machine.settings, machine.host.stop);
    this.bookkeeper = new Bookkeeper(machine.ledger, machine.settings);
  }

  /** Whether a loop of so many iterations, with no loop and no `on` pragma of its own, may need a schedule. */
  isOfInterest(iterations: number): boolean {
    return (
      this.hasPlacedArrays || iterations >= SMALLEST_SCHEDULED || this.machine.settings.backend === 'native'
    );
  }

  /** `captured` has the locals that the loop uses, and receives those that it assigns. */
  run(site: LoopSite, captured: unknown[]): Remainder {
    const { machine } = this;
    if (machine.placedWork.isInLoop) return Remainder.sourceOrder;
    const loop = site.current();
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

  closeCell(): void {
    this.bookkeeper.closeCell();
    this.executor.releaseBuffers();
  }

  private runPlanned(loop: PlannedLoop, captured: unknown[]): Remainder {
    const { machine } = this;
    const { plan, sites } = loop;
    const invariants = this.invariantsOf(loop, captured);
    const iterations = invariants ? countIterations(plan, invariants) : NaN;
    if (iterations === 0) return Remainder.nothing;
    const arrays = plan.references.map(({ array }) => invariants?.[array] as SparArray | null);
    if (!invariants || Number.isNaN(iterations) || arrays.includes(null)) return Remainder.sourceOrder;
    for (const array of arrays) machine.settle(array!);

    const ambient = machine.placedWork.ambient;
    const isPlaced =
      plan.on ||
      plan.needsGeneralPath ||
      ambient ||
      plan.terms.some(({ on }) => on) ||
      arrays.some((array) => array!.distribution);
    if (!isPlaced && !this.gainsFromKernel(loop, invariants, iterations)) return Remainder.sourceOrder;
    const scheduled = this.scheduler.schedule(loop, invariants, ambient);
    if (scheduled instanceof Obstacle)
      return scheduled.parallel && isPlaced ? Remainder.generalPath : Remainder.sourceOrder;
    const { schedule } = scheduled;
    if (!isPlaced && savesTooMuch(schedule)) return Remainder.sourceOrder;
    checkSilence(loop, schedule);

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
    if (execution.refusal && machine.settings.backend === 'native') {
      machine.note(`A loop runs as JavaScript, because ${execution.refusal}.`);
    }
    const state = plan.state.length > 0 ? combineStates(plan, execution.states) : [];
    loop.finish(captured, state);
    this.bookkeeper.record(scheduled, sites, invariants, versions);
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

  private gainsFromKernel(
    { plan }: PlannedLoop,
    invariants: readonly unknown[],
    iterations: number,
  ): boolean {
    if (this.machine.settings.backend === 'native' || (plan.snapshot && iterations >= SMALLEST_COPIED))
      return true;
    const inner = plan.innerRanges.map(
      ({ low, high }) => (invariants[high] as number) - (invariants[low] as number),
    );
    return iterations * Math.max(plan.hasOpenLoop ? 16 : 1, ...inner) >= SMALLEST_SCHEDULED;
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

/** Whether a loop that may fail would copy more of its arrays beforehand than it goes on to touch. */
function savesTooMuch({ stages }: Schedule): boolean {
  const body = stages.at(-1)!;
  return body.mayFail && body.backups().some(({ save }) => save.to.tile.size > 4 * body.weight);
}
