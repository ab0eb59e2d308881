/** Binds plans to layouts, and keeps the schedules that come of it. */
import { createHash } from 'node:crypto';
import { Geometry } from '../array/geometry.ts';
import { SparArray } from '../array/spar-array.ts';
import { Layout } from '../layout/layout.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import { THREADS } from '../native/threads.ts';
import type { Settings } from '../settings.ts';
import { Places } from './buffers.ts';
import { ScheduleCache } from './cache.ts';
import { findDependences } from './dependence.ts';
import { Inspector } from './inspector.ts';
import { bindNest, Obstacle, type Nest, type Operand } from './nest.ts';
import { selectOwners } from './owner-selection.ts';
import type { PlannedLoop, Slot } from './plan.ts';
import { numbersOf } from './preparation.ts';
import { stageOf, type Stage } from './stage.ts';

export interface Schedule {
  readonly nest: Nest;
  /** The terms that are computed elsewhere, and then the body. */
  readonly stages: readonly Stage[];
  readonly places: Places;
  readonly written: readonly Operand[];
}

export interface Scheduled {
  readonly schedule: Schedule;
  readonly isNew: boolean;
  /** Whether such a loop gets a schedule depends on the backend, so a report must not show that it did. */
  readonly isUnplaced?: true;
}

/** What a scheduler asks of an array. */
export type Schedulable = Pick<SparArray, 'element' | 'shape' | 'serial' | 'watch'> & {
  readonly distribution: { readonly geometry: Geometry } | undefined;
};

export interface Surroundings {
  readonly processors: ProcessorSet;
  readonly settings: Settings;
  readonly host: { readonly stop: Int32Array };
}

interface Entry {
  readonly result: Schedule | Obstacle;
  /** What an inspector looked at, and how it was then. */
  readonly inspected: readonly Slot[];
  /** Undefined if it may have changed unnoticed. */
  readonly seen: readonly unknown[] | undefined;
}

export function fingerprints(slots: readonly Slot[], invariants: readonly unknown[]): unknown[] {
  return slots.map((slot) => {
    const value = invariants[slot];
    return value instanceof SparArray ? `${value.serial}@${value.watch()}` : value;
  });
}

const digests = new WeakMap<PlannedLoop, string>();

/** Stands for a signature, which is long. Numbering the signatures would keep all of them for ever. */
function digestOf(loop: PlannedLoop): string {
  let digest = digests.get(loop);
  if (!digest)
    digests.set(
      loop,
      (digest = createHash('sha256').update(loop.plan.signature).digest().toString('base64', 0, 12)),
    );
  return digest;
}

export class Scheduler {
  /** With none, new schedules have no tasks: they can be counted, but not run. */
  threads = THREADS;
  private readonly entries = new ScheduleCache<Entry>(({ seen }) => seen?.length === 0);
  private unplaced: Scheduler | undefined;
  private processors: ProcessorSet | undefined;

  constructor(private readonly surroundings: Surroundings) {}

  /** Takes over what another has cached. Nothing that either does from then on shows in the other. */
  learnFrom(other: Scheduler): void {
    this.processors = other.processors;
    this.entries.copyFrom(other.entries);
  }

  /** The loop has iterations, and its arrays are there and laid out. Throws a `PlacementError`. */
  schedule(loop: PlannedLoop, invariants: readonly unknown[], ambient?: Layout): Scheduled | Obstacle {
    if (this.processors !== this.surroundings.processors) this.entries.clear();
    this.processors = this.surroundings.processors;
    const arrays = loop.plan.references.map(({ array }) => invariants[array] as Schedulable);
    const keyWith = (geometryOf: (array: Schedulable) => Geometry | undefined) =>
      this.keyOf(loop, invariants, arrays, geometryOf) + (ambient?.key ?? '');
    const key = keyWith((array) => array.distribution?.geometry);
    const { value: entry, isNew } = this.entries.obtain(
      key,
      loop,
      () => this.build(loop, invariants, arrays, ambient),
      ({ inspected, seen }) =>
        seen !== undefined && fingerprints(inspected, invariants).every((now, k) => Object.is(now, seen[k])),
    );
    const { result } = entry;
    if (result instanceof Obstacle) return result;
    if (isNew && result.places.widened.size > 0) {
      // The arrays are about to get these shadows, and the next run should find the schedule then.
      const operands = new Map(result.nest.accesses.map(({ operand }, id) => [arrays[id], operand]));
      const widened = (array: Schedulable) =>
        array.distribution && result.places.geometryOf(operands.get(array)!);
      this.entries.alias(keyWith(widened), entry);
    }
    return { schedule: result, isNew };
  }

  /** These are kept apart, so that they never push out a schedule whose building is counted. */
  scheduleUnplaced(loop: PlannedLoop, invariants: readonly unknown[]): Scheduled | Obstacle {
    this.unplaced ??= new Scheduler(this.surroundings);
    this.unplaced.threads = this.threads;
    const scheduled = this.unplaced.schedule(loop, invariants);
    return scheduled instanceof Obstacle ? scheduled : { ...scheduled, isUnplaced: true };
  }

  clear(): void {
    this.unplaced = undefined;
    this.entries.clear();
  }

  private keyOf(
    loop: PlannedLoop,
    invariants: readonly unknown[],
    arrays: readonly Schedulable[],
    geometryOf: (array: Schedulable) => Geometry | undefined,
  ): string {
    let key = `${digestOf(loop)} ${this.surroundings.settings.key}`;
    for (const value of numbersOf(loop.plan, invariants)) key += `,${value}`;
    for (const [id, array] of arrays.entries()) {
      const alias = arrays.indexOf(array);
      key += alias < id ? ` =${alias}` : ` ${geometryOf(array)?.key ?? array.shape}`;
    }
    return key;
  }

  private build(
    { plan, code }: PlannedLoop,
    invariants: readonly unknown[],
    arrays: readonly Schedulable[],
    ambient: Layout | undefined,
  ): Entry {
    const { processors, settings, host } = this.surroundings;
    const distinct = arrays.map(({ element, shape, distribution }, id): Operand | undefined => {
      if (arrays.indexOf(arrays[id]) < id) return undefined;
      const geometry = distribution?.geometry ?? new Geometry(Layout.replicated(shape, processors.count));
      return { slot: plan.references[id].array, element, geometry };
    });
    // A schedule outlives the arrays that it was built for, and must not keep them alive.
    const held = [...invariants];
    let inspector: Inspector | undefined;
    let result: Schedule | Obstacle;
    try {
      const nest = bindNest(
        plan,
        held,
        arrays.map((array) => distinct[arrays.indexOf(array)]!),
      );
      const dependences = findDependences(nest);
      inspector = new Inspector(nest, dependences, code, host.stop);
      const context = { nest, dependences, inspector, processors, ambient, stop: host.stop };
      const steps = selectOwners(context, settings);
      const places = new Places();
      for (const { arrangement } of steps) places.widenFor(arrangement, dependences);
      const stages = steps.map((step) => stageOf(step, context, places, settings, this.threads));
      const written = new Set(
        nest.accesses.filter(({ reference }) => reference.writes).map(({ operand }) => operand),
      );
      result = { nest, stages, places, written: [...written] };
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      result = error;
    }
    for (const [slot, value] of held.entries()) if (typeof value === 'object') held[slot] = null;
    const inspected = [...(inspector?.inputsRead ?? [])];
    return {
      result,
      inspected,
      seen: inspector?.isVolatile ? undefined : fingerprints(inspected, invariants),
    };
  }
}
