/** Runs a schedule: fetch, compute, write back. */
import { runCopy } from '../array/copy.ts';
import { newPlanes, type ElementType, type Plane } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { Fault, pollStop } from '../fault.ts';
import { product, sum } from '../layout/integer.ts';
import { flatMap } from '../layout/lists.ts';
import type { Launches } from '../native/native-kernel.ts';
import type { NativeTier } from '../native/native-tier.ts';
import { AT, LANES } from '../layout/progress-lanes.ts';
import { ProgressBoard } from '../progress/board.ts';
import type { Settings } from '../settings.ts';
import { cluster, type KernelResults } from '../transport/cluster.ts';
import type { Transport } from '../transport/transport.ts';
import type { Place, Places } from './buffers.ts';
import { neutralState } from './combine.ts';
import { savesTooMuch } from './decision.ts';
import { Kernels } from './kernels.ts';
import { launch, type Launching } from './launch.ts';
import type { PlannedLoop } from './plan.ts';
import type { Schedule } from './scheduler.ts';
import type { Fetch, Stage, Task } from './stage.ts';

/** Schedules keep their buffers between runs, but only so many of them do. */
const MOST_HOLDING_BUFFERS = 16;

/** The values with which a loop runs. */
export interface Run {
  readonly loop: PlannedLoop;
  readonly schedule: Schedule;
  readonly invariants: readonly unknown[];
  /** For each slot of an array whose elements are fetched, its version. */
  readonly versions: readonly number[];
  readonly state: readonly unknown[];
}

export interface Execution extends KernelResults {
  readonly tier: 'native' | 'js';
  /** Why the native tier was not used, if it was asked for. */
  readonly refusal: string | undefined;
}

const unusedPlanes = new WeakMap<ElementType, Plane[]>();

/** Stands for a buffer that a worker never reaches. */
function unused(element: ElementType): Plane[] {
  if (!unusedPlanes.has(element)) unusedPlanes.set(element, newPlanes(element, 1));
  return unusedPlanes.get(element)!;
}

let lastNumber = 0;
const storageNumbers = new WeakMap<object, number>();

/** The same for as long as an array with one geometry keeps its elements in the same memory. */
function storageOf({ distribution, planes }: SparArray): number {
  const storage = distribution ?? planes[0];
  if (!storageNumbers.has(storage)) storageNumbers.set(storage, ++lastNumber);
  return storageNumbers.get(storage)!;
}

export class Executor {
  readonly kernels: Kernels;
  /** Which array, in which version, the buffers of each fetch hold. */
  private filled = new WeakMap<Fetch, string>();
  /** In the order of their last use, each with a number that stands for its present buffers. */
  private readonly holdingBuffers: { readonly places: Places; readonly number: number }[] = [];

  constructor(
    tier: NativeTier,
    private readonly transport: Transport,
    private readonly settings: Settings,
    private readonly stop: Int32Array,
    private readonly sequentialOperations: Float64Array,
  ) {
    this.kernels = new Kernels(tier);
  }

  /** Undefined if an iteration fails, in which case no element has changed. */
  execute(run: Run): Execution | undefined {
    const { schedule, invariants } = run;
    const stages = cluster?.sharesOf(schedule) ?? schedule.stages;
    for (const [{ slot }, geometry] of schedule.places.widened) {
      const { distribution } = invariants[slot!] as SparArray;
      if (distribution!.geometry.key !== geometry.key)
        distribution!.widen(geometry, () => pollStop(this.stop));
    }
    const buffers = this.holdBuffers(schedule);
    let execution: Execution | undefined;
    for (const stage of stages) {
      execution = this.executeStage(run, stage, buffers);
      if (!execution) break;
    }
    return execution;
  }

  releaseBuffers(): void {
    for (const { places } of this.holdingBuffers.splice(0)) places.release();
    this.filled = new WeakMap();
  }

  /** Gives the number of the buffers. */
  private holdBuffers({ places }: Schedule): number {
    if (!places.hasBuffers) return 0;
    const { holdingBuffers } = this;
    const at = holdingBuffers.findIndex((each) => each.places === places);
    const held = at < 0 ? { places, number: ++lastNumber } : holdingBuffers.splice(at, 1)[0];
    if (holdingBuffers.push(held) > MOST_HOLDING_BUFFERS) holdingBuffers.shift()!.places.release();
    return held.number;
  }

  private executeStage(run: Run, stage: Stage, buffers: number): Execution | undefined {
    const { transport } = this;
    const { loop, schedule, invariants, versions } = run;
    const planesOf = ({ operand, processor, scratch }: Place): readonly Plane[] => {
      if (scratch) return scratch.planes;
      const array = invariants[operand.slot!] as SparArray;
      return array.distribution?.storeOf(processor) ?? array.planes;
    };
    const tested = this.kernels.variantOf(loop, stage);
    const variant = (stage.mayFail && tested.withoutTests(stage, invariants)) || tested;
    const { backend } = this.settings;
    const weight = variant.weightOf(stage);
    const native = variant.native(backend, weight);
    let stamp = `${buffers}`;
    for (const { operand } of stage.groups)
      if (operand.slot !== undefined) stamp += ` ${storageOf(invariants[operand.slot] as SparArray)}`;

    for (const fetch of stage.fetches) {
      const { slot } = fetch.operand;
      const contents =
        slot === undefined
          ? undefined
          : `${(invariants[slot] as SparArray).serial}@${versions[slot]} ${buffers}`;
      if (contents && this.filled.get(fetch) === contents) continue;
      this.filled.delete(fetch);
      transport.deliver(fetch.moves, planesOf, { stamp, isUnordered: !stage.routed.has(fetch.operand) });
      if (contents) this.filled.set(fetch, contents);
    }
    const reset = () => stage.resets.forEach(({ place, plane, value }) => planesOf(place)[plane].fill(value));
    reset();
    const isBody = stage.step.term === undefined;
    const mayFail =
      variant === tested &&
      (stage.mayFail || loop.plan.divisors.some((slot) => Number(invariants[slot]) === 0));
    // The bounds of an open loop do not tell how heavy it is. Ranks must save alike, whatever tier each has.
    const mayMove =
      !native &&
      backend === 'auto' &&
      loop.plan.hasOpenLoop &&
      !variant.refusal &&
      !cluster &&
      (mayFail || !savesTooMuch(stage));
    const backups = mayFail || mayMove ? stage.backups() : [];
    transport.deliver(
      backups.map(({ save }) => save),
      planesOf,
      { isUnordered: true },
    );
    if (isBody) for (const { slot } of schedule.written) (invariants[slot!] as SparArray).touch();

    const neutral = neutralState(loop.plan, run.state);
    const { tasks } = stage;
    const first = stage.step.arrangement.workers[0].owner;
    const launches: Launches<Task> = {
      all: tasks,
      bufferCount: stage.shape.buffers.length,
      stamp,
      buffersOf: ({ places }) =>
        flatMap(places, (place, k) => (place ? planesOf(place) : unused(stage.groups[k].operand.element))),
      states: tasks.map(({ processor }) => (processor === first ? run.state : neutral).slice()),
      operations: [],
      budget: backend === 'native' ? Infinity : weight,
    };
    const restores = backups.map(({ restore }) => restore);
    const [board, iterations] = [
      ProgressBoard.beside(this.stop),
      isBody ? product(schedule.nest.counts) : NaN,
    ];
    const takeBack = () => {
      // Other ranks take no part in this, so it does not go through the transport.
      for (const { from, to, plan } of restores)
        if (transport.hosts(to)) runCopy(plan, planesOf(from), planesOf(to));
      reset();
      board.enterPlanned(loop.sites.loop, iterations);
    };
    const launching: Launching = {
      variant,
      weight,
      launches,
      invariants,
      stop: this.stop,
      counter: this.sequentialOperations,
      stateTypes: isBody ? loop.plan.state : [],
      takeBack: mayFail || mayMove ? takeBack : undefined,
      isEarly: mayMove ? () => board.fields[LANES.planned + AT] < iterations / 2 : undefined,
    };
    let tier: Execution['tier'] | undefined;
    const compute = (): KernelResults | undefined => {
      board.enterPlanned(loop.sites.loop, iterations);
      try {
        tier = launch(launching, native);
        return tier && resultsOf(launches);
      } finally {
        board.leave(LANES.planned);
      }
    };
    const results = cluster ? cluster.runKernels(stage, { loop, mayFail, run: compute }) : compute();
    if (!results && variant !== tested)
      throw new Fault('OutOfMemoryError', 'there is no room for the arrays that an iteration makes');
    transport.deliver(results ? stage.results : restores, planesOf, { stamp });
    if (loop.plan.hasOpenLoop) variant.learn(stage, sum(launches.operations));
    return results && { tier: tier ?? 'js', refusal: variant.refusal, ...results };
  }
}

function resultsOf({ all, states: left, operations: counted }: Launches<Task>): KernelResults {
  const [states, operations]: [unknown[][], number[]] = [[], []];
  all.forEach(({ processor }, k) => (states[processor] = left[k]));
  counted.forEach((count, k) => (operations[all[k].processor] = count));
  return { states, operations };
}
