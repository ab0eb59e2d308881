/** Counts how many elements each processor reads and writes in parallel work. */
import { sum } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import { regionSize } from '../layout/region.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Arrangement } from './arrangement.ts';
import { roundsByOrder, stateRoundsByOrder } from './combine.ts';
import { findDependences } from './dependence.ts';
import type { Spot } from './general-path.ts';
import { Inspector } from './inspector.ts';
import { Obstacle, type Access } from './nest.ts';
import type { Plan, PlannedLoop, Slot } from './plan.ts';
import { fingerprints, type Schedule } from './scheduler.ts';

interface Count {
  /** For each of the arrangement's workers. */
  readonly accesses: readonly number[];
  /** What the count depends on, and how that was. Undefined if it may have changed unnoticed. */
  readonly inputs: readonly Slot[];
  readonly seen: readonly unknown[] | undefined;
}

function mayRound(plan: Plan, { accumulations }: Arrangement): boolean {
  return (
    stateRoundsByOrder(plan) ||
    [...accumulations].some(([{ element }, { combine }]) => roundsByOrder(combine, element.planes))
  );
}

export class LoadMeter {
  /** By processor. A missing entry is 0. */
  readonly accesses: number[] = [];
  /** Where the iterations of each scheduled loop ran, the first time. */
  readonly works = new Map<Site, Layout>();
  /** Whether a floating-point sum or product was split among processors. */
  rounds = false;
  private readonly counts = new WeakMap<Arrangement, Count>();

  constructor(private readonly stop: Int32Array) {}

  /** One access on the general path. */
  touch({ layout, owner }: Spot, times = 1): void {
    for (const worker of layout.replicasOf(owner))
      this.accesses[worker] = (this.accesses[worker] ?? 0) + times;
  }

  /** Call this before the loop runs, since it may change what its own guards read. */
  measure(loop: PlannedLoop, schedule: Schedule, invariants: readonly unknown[]): void {
    const body = schedule.stages.at(-1)!.step.arrangement;
    if (!this.works.has(loop.sites.loop)) this.works.set(loop.sites.loop, body.work);
    this.rounds ||= mayRound(loop.plan, body);
    for (const { step } of schedule.stages) {
      const { arrangement } = step;
      let count = this.counts.get(arrangement);
      const seen = count?.seen;
      if (
        !count ||
        !seen ||
        fingerprints(count.inputs, invariants).some((now, k) => !Object.is(now, seen[k]))
      )
        this.counts.set(arrangement, (count = this.count(loop, schedule, arrangement, invariants)));
      for (const [k, { owner }] of arrangement.workers.entries())
        this.touch({ layout: arrangement.work, owner }, count.accesses[k]);
    }
  }

  private count(
    { code }: PlannedLoop,
    schedule: Schedule,
    arrangement: Arrangement,
    invariants: readonly unknown[],
  ): Count {
    const nest = { ...schedule.nest, invariants };
    const inspector = new Inspector(nest, findDependences(nest), code, this.stop);
    const timesOf = (access: Access): number[] => {
      try {
        if (!access.isExact) return inspector.timesOf(access, arrangement.work, arrangement.workers);
      } catch (error) {
        // It is then taken to happen whenever it may.
        if (!(error instanceof Obstacle)) throw error;
      }
      return arrangement.workers.map(({ region }) => access.repeats * regionSize(region));
    };
    const times = arrangement.accesses.filter(({ operand }) => operand.slot !== undefined).map(timesOf);
    const inputs = [...inspector.inputsRead];
    return {
      accesses: arrangement.workers.map((_, k) => sum(times.map((each) => each[k]))),
      inputs,
      seen: inspector.isVolatile ? undefined : fingerprints(inputs, invariants),
    };
  }
}
