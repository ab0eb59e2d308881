/** All that follows from a schedule and the slabs of its arrays. It is kept for as long as the schedule is. */
import { regionSize } from '../layout/region.ts';
import { findDependences } from '../schedule/dependence.ts';
import { Inspector } from '../schedule/inspector.ts';
import type { Operand } from '../schedule/nest.ts';
import type { PlanCode, Slot } from '../schedule/plan.ts';
import { fingerprints, type Schedule } from '../schedule/scheduler.ts';
import { countElements } from '../schedule/selection.ts';
import type { Stage } from '../schedule/stage.ts';
import type { Settings } from '../settings.ts';
import { boundariesOf, requestsAt, type Boundaries } from './boundaries.ts';
import { ElementSet, type SlabStep } from './needs.ts';
import type { Touch } from './pager.ts';
import { Pass } from './pass.ts';
import type { DiskRequests } from './phase.ts';
import { roundsOf, type SlabsByOperand } from './steps.ts';

interface WholeSlab {
  readonly operand: Operand;
  readonly processor: number;
  readonly slab: number;
  readonly touch: Touch;
}

/** A tree of results, with a level for each key. */
interface Memo {
  value?: unknown;
  readonly below: WeakMap<object, Memo>;
}

const keyOf = (slabs: SlabsByOperand) =>
  Array.from(slabs, ([{ slot }, { key }]) => `${slot} ${key}`).join(';');

export class Analysis {
  readonly passes: readonly Pass[];
  readonly allSteps: readonly SlabStep[];
  readonly largestStep: Pick<SlabStep, 'processor' | 'memory'>;
  /** The out-of-core arrays that the loop assigns. */
  readonly written: readonly Operand[];
  /** Results for others' elements wait in the worker's file, and the holder writes them when they come. */
  readonly writeBacks: readonly DiskRequests[];
  private readonly inspected: readonly Slot[];
  private readonly seen: readonly unknown[] | undefined;
  private readonly memo: Memo = { below: new WeakMap() };
  private lastTransfers: (ReturnType<Pass['transfers']> & { readonly key: string }) | undefined;

  /** The loop has not yet run. */
  constructor(
    readonly schedule: Schedule,
    readonly slabs: SlabsByOperand,
    code: PlanCode,
    invariants: readonly unknown[],
    stop: Int32Array,
  ) {
    const nest = { ...schedule.nest, invariants };
    const inspector = new Inspector(nest, findDependences(nest), code, stop);
    this.passes = schedule.stages.map(
      ({ step: { arrangement } }) =>
        new Pass(arrangement, roundsOf(nest, arrangement, slabs, inspector, stop), slabs),
    );
    this.allSteps = this.passes.flatMap((pass) => pass.allSteps);
    this.largestStep = this.allSteps.reduce((most, step) => (step.memory > most.memory ? step : most));
    this.written = schedule.written.filter((operand) => slabs.has(operand));
    this.writeBacks = this.written.flatMap((operand) => {
      const results = this.resultsOf(operand);
      return [
        ...requestsAt('from', 'read', results),
        ...(this.isAccumulated(operand) ? requestsAt('to', 'read', results) : []),
        ...requestsAt('to', 'write', results),
      ];
    });
    this.inspected = [...inspector.inputsRead];
    this.seen = inspector.isVolatile ? undefined : fingerprints(this.inspected, invariants);
  }

  holdsFor(slabs: SlabsByOperand, invariants: readonly unknown[]): boolean {
    const { seen } = this;
    return (
      seen !== undefined &&
      keyOf(slabs) === keyOf(this.slabs) &&
      fingerprints(this.inspected, invariants).every((now, k) => Object.is(now, seen[k]))
    );
  }

  passOf(stage: Stage): Pass {
    return this.passes[this.schedule.stages.indexOf(stage)];
  }

  /** Computes a value once for these objects, and keeps none of them alive. */
  remember<T>(keys: readonly object[], compute: () => T): T {
    let { memo } = this;
    for (const key of keys) {
      if (!memo.below.has(key)) memo.below.set(key, { below: new WeakMap() });
      memo = memo.below.get(key)!;
    }
    return (memo.value ??= compute()) as T;
  }

  transfers(settings: Settings): ReturnType<Pass['transfers']> {
    const key = `${settings.modes.exchange} ${settings.modes.prefetch} ${settings.memory}`;
    if (this.lastTransfers?.key !== key) {
      const all = this.passes.map((pass) => pass.transfers(settings, 1 / this.passes.length));
      const peaks = all.flatMap((each) => each.peaks);
      this.lastTransfers = { key, requests: all.flatMap(({ requests }) => requests), peaks };
    }
    return this.lastTransfers;
  }

  /** The slabs that have any element which the loop reaches, at their holders. */
  get wholeSlabs(): readonly WholeSlab[] {
    return this.remember([this.slabs], () =>
      [...this.slabs.keys()].flatMap((each) => this.wholeSlabsOf(each)),
    );
  }

  private isAccumulated(operand: Operand): boolean {
    return this.schedule.stages.at(-1)!.step.arrangement.accumulations.has(operand);
  }

  private resultsOf(operand: Operand): Boundaries {
    const { writeBacks, accumulations } = this.schedule.stages.at(-1)!.step.arrangement;
    return boundariesOf(accumulations.get(operand)?.flows ?? writeBacks, operand);
  }

  private wholeSlabsOf(operand: Operand): WholeSlab[] {
    const slabs = this.slabs.get(operand)!;
    const found = new Map<
      string,
      { processor: number; slab: number; isRead: boolean; written: ElementSet }
    >();
    const reach = (processor: number, elements: ElementSet, writes: boolean) => {
      for (const part of elements.parts) {
        for (const slab of slabs.meeting(processor, part)) {
          const key = `${processor} ${slab}`;
          if (!found.has(key))
            found.set(key, { processor, slab, isRead: false, written: new ElementSet(operand) });
          const entry = found.get(key)!;
          if (!writes) entry.isRead = true;
          else {
            const whole = new ElementSet(operand).add(slabs.regionOf(processor, slab));
            entry.written.add(...new ElementSet(operand).add(part).intersect(whole).parts);
          }
        }
      }
    };
    for (const { processor, uses } of this.allSteps) {
      for (const { read, written, halos } of uses.filter((use) => use.operand === operand)) {
        reach(processor, read, false);
        reach(processor, written, true);
        for (const [sender, halo] of halos) reach(sender, halo, false);
      }
    }
    for (const { to, elements } of this.resultsOf(operand).values()) {
      reach(to, elements, true);
      if (this.isAccumulated(operand)) reach(to, elements, false);
    }
    return Array.from(found.values(), ({ processor, slab, isRead, written }) => {
      const count = countElements(written.parts);
      const isWhole = count === regionSize(slabs.regionOf(processor, slab));
      return {
        operand,
        processor,
        slab,
        touch: count === 0 ? 'read' : isWhole && !isRead ? 'overwrite' : 'write',
      };
    });
  }
}
