/**
 * A quick model of what runtime/schedule would make of a loop: where its iterations run, and what moves. It leaves
 * out subexpressions that move, and counts a guarded access as if it were always made.
 */
import { coordinateOf, isIndexed, type Axis } from '../../runtime/layout/axis.ts';
import { ceilDiv, sum } from '../../runtime/layout/integer.ts';
import { Layout } from '../../runtime/layout/layout.ts';
import { PlacementError, type ProcessorSet } from '../../runtime/layout/processors.ts';
import type { Volume } from '../../runtime/ledger/traffic.ts';
import { stateBytes } from '../../runtime/schedule/arrangement.ts';
import { fixesRounding } from '../../runtime/schedule/owner-selection.ts';
import { withoutReplicas, workOn, type Context } from '../../runtime/schedule/work.ts';
import type { Settings } from '../../runtime/settings.ts';
import type { Choice } from './choices.ts';
import { induced } from './links.ts';
import type { Overlaps, Spread } from './overlaps.ts';
import { countsOf, familiesOf, isTerm, type Family } from './references.ts';
import { NOTHING, type Cost } from './score.ts';
import { entryOf, type Run, type Subject } from './survey.ts';

/** By the number of each array. Those that have no choice yet are left out of the count. */
export type Assignment = readonly (Choice | undefined)[];

interface Placed {
  readonly family: Family;
  readonly array: Spread;
}

interface Facts {
  readonly subjects: readonly Subject[];
  readonly counts: readonly number[];
  /** Where the loop's own pragma puts its iterations. */
  readonly stated: Spread | undefined;
  readonly maySelect: boolean;
  readonly costs: Map<string, Cost>;
  readonly busiest: Map<Spread, number>;
}

const writes = ({ family }: Placed) => family.access.reference.writes;

function workAxis(axis: Axis, { members: [courses] }: Family, counts: readonly number[]): Axis {
  if (!isIndexed(axis)) return axis;
  const [course, { extent }] = [courses[axis.dimension], axis];
  const isFixed = isTerm(course) ? course.range >= counts.length : course.size === 1;
  if (isFixed)
    return {
      kind: 'pinned',
      extent,
      coordinate: coordinateOf(axis, isTerm(course) ? course.offset : course.low) ?? 0,
    };
  if (isTerm(course) && axis.kind !== 'table') return induced(axis, course, course.range);
  // Owners that only the data can tell are taken to share the iterations evenly.
  const dimension = isTerm(course) ? course.range : 0;
  return { kind: 'block', extent, dimension, scale: 1, offset: 0, size: ceilDiv(counts[dimension], extent) };
}

export class Estimator {
  private readonly facts = new Map<Run, Facts>();
  private readonly works = new Map<Family, Map<Spread, Spread>>();
  private readonly singles = new Map<Spread, Spread>();

  constructor(
    readonly overlaps: Overlaps,
    private readonly processors: ProcessorSet,
    private readonly settings: Settings,
  ) {}

  /** For all the runs that one stands for. */
  cost(run: Run, assignment: Assignment): Cost {
    const facts = entryOf(this.facts, run, () => this.factsOf(run));
    let key = '';
    for (const { id } of facts.subjects) key += `${assignment[id]?.id} `;
    this.overlaps.effort++;
    return entryOf(facts.costs, key, () => this.find(run, facts, assignment));
  }

  move({ shape, elementBytes }: Subject, from: Layout, to: Layout): Volume {
    const members = [shape.map((_, range) => ({ range, scale: 1, offset: 0, divisor: 1 }))];
    const [source, target] = [from, to].map((layout) => this.overlaps.spreadOf(layout));
    const { remote, pairs } = this.overlaps.reached({ members, repeats: 1 }, shape, target, source);
    return { bytes: remote * elementBytes, messages: pairs.length / this.overlaps.sampleOf(target).share };
  }

  private factsOf(run: Run): Facts {
    const stated = this.statedWork(run);
    return {
      subjects: [...new Set(run.subjects)],
      counts: countsOf(run),
      stated: stated && this.overlaps.spreadOf(stated),
      maySelect: !stated && this.settings.isOn('owner-selection') && !fixesRounding(run),
      costs: new Map(),
      busiest: new Map(),
    };
  }

  private statedWork({ nest }: Run): Layout | undefined {
    const { on } = nest.plan;
    if (!on || on.axes.some((axis) => 'cell' in axis && axis.cell.kind === 'free')) return undefined;
    try {
      return workOn(on, { nest, processors: this.processors } as Context);
    } catch (error) {
      if (error instanceof PlacementError) return undefined;
      throw error;
    }
  }

  private workWith({ family, array }: Placed, { nest: { counts } }: Run, isOnce: boolean): Spread {
    const { overlaps } = this;
    const { processors, first, axes, weights } = array.layout;
    const work = entryOf(
      entryOf(this.works, family, () => new Map<Spread, Spread>()),
      array,
      () =>
        overlaps.spreadOf(
          new Layout(
            counts,
            processors,
            first,
            axes.map((axis) => workAxis(axis, family, counts)),
            weights,
          ),
        ),
    );
    return isOnce && work.layout.copies > 1
      ? entryOf(this.singles, work, () => overlaps.spreadOf(withoutReplicas(work.layout)))
      : work;
  }

  private find(run: Run, facts: Facts, assignment: Assignment): Cost {
    const { nest, dependences } = run;
    const placed = familiesOf(run).flatMap((family) => {
      const choice = assignment[family.subject.id];
      return choice ? [{ family, array: this.overlaps.spreadOf(choice.layout) }] : [];
    });
    if (placed.length === 0) return NOTHING;
    this.overlaps.effort += 4 * placed.length;
    const assigning = placed.filter((each) => {
      const isCombined = dependences.conflicts.get(each.family.access.operand)?.combine;
      const isCollecting =
        nest.plan.reduction ||
        each.array.layout.copies > 1 ||
        each.family.access.subscripts.some(({ kind }) => kind === 'free');
      return writes(each) && !(isCombined && isCollecting);
    });
    const isOnce = assigning.length === 0;
    const distributed = placed.filter(({ array }) => !array.layout.isEverywhere);
    const works = distributed.map((each) => this.workWith(each, run, isOnce));
    const variety = (k: number) =>
      works[k].strides.filter(Boolean).length + (writes(distributed[k]) ? 0 : 1e3);
    const home = isOnce
      ? works.reduce((best, _, k) => (variety(k) > variety(best) ? k : best), 0)
      : distributed.findIndex((each) => assigning.includes(each));
    const usual =
      facts.stated ??
      works[home] ??
      this.overlaps.spreadOf(Layout.replicated(nest.counts, this.processors.count));
    if (
      this.isSerial(run, usual) ||
      (!facts.stated && !isOnce && home >= 0 && this.isSpreadInside(run, distributed[home]))
    )
      return this.serialCost(run, facts, placed, usual);
    let best = this.costOn(run, facts, placed, usual);
    for (const work of facts.maySelect && best.bytes > 0 ? new Set(works) : []) {
      const other = work === usual || this.isSerial(run, work) ? best : this.costOn(run, facts, placed, work);
      if (other.bytes < best.bytes) best = other;
    }
    return best;
  }

  /** Whether iterations on different processors depend on each other. An inspector is trusted to find that they do not. */
  private isSerial({ dependences, nest }: Run, { strides }: Spread): boolean {
    for (const { ranges, combine, between } of nest.plan.snapshot ? [] : dependences.conflicts.values()) {
      if (
        !combine &&
        between.every(({ isExact }) => isExact) &&
        strides.some((stride, range) => stride > 0 && ranges.has(range))
      )
        return true;
    }
    return false;
  }

  /** The common case in a good layout, which needs no counting: each iteration runs on just the holders of its element. */
  private isAligned(each: Placed, run: Run, work: Spread): boolean {
    const { members, access } = each.family;
    const isPlain = members.length === 1 && access.subscripts.every(({ kind }) => kind === 'affine');
    const hasTable = each.array.layout.axes.some(({ kind }) => kind === 'table');
    return isPlain && !hasTable && this.workWith(each, run, false) === work;
  }

  private isSpreadInside({ nest }: Run, { family, array }: Placed): boolean {
    return family.access.subscripts.some(
      (subscript, d) =>
        subscript.kind === 'inner' &&
        array.strides[d] > 0 &&
        nest.plan.innerRanges[subscript.range].isParallel,
    );
  }

  /** In source order, each element is a message of its own. */
  private serialCost(run: Run, { counts }: Facts, placed: readonly Placed[], work: Spread): Cost {
    const moved = placed.map(
      ({ family, array }) => run.times * this.overlaps.reached(family, counts, work, array).remote,
    );
    const total = run.times * run.workload.total;
    const bytes = sum(moved.map((elements, k) => elements * placed[k].family.subject.elementBytes));
    return { messages: sum(moved), bytes, work: total, span: total * this.processors.count };
  }

  private costOn(run: Run, facts: Facts, placed: readonly Placed[], work: Spread): Cost {
    const { nest, dependences, workload, times } = run;
    const { workers, share } = this.overlaps.sampleOf(work);
    const { processors, copies, isEverywhere } = work.layout;
    const reuses = this.settings.isOn('reuse');
    const fetched = new Map<number, number>();
    const returned = new Set<number>();
    let [bytes, messages] = [0, 0];
    if (nest.plan.reductions.length > 0 && !isEverywhere)
      [bytes, messages] = [stateBytes(nest.plan, work.layout), 2 * (processors - 1)];
    for (const each of placed) {
      const { family, array } = each;
      const conflict = dependences.conflicts.get(family.access.operand);
      const isPartial =
        conflict?.combine && work.strides.some((stride, range) => stride > 0 && conflict.ranges.has(range));
      if (writes(each) ? isEverywhere : isPartial || array.layout.isEverywhere) continue;
      if (!isPartial && this.isAligned(each, run, work)) continue;
      const { elements, remote, pairs } = this.overlaps.reached(family, facts.counts, work, array);
      const size = family.subject.elementBytes;
      if (!writes(each)) {
        const freshness = reuses ? run.freshness[family.access.id] : 1;
        bytes += remote * size * freshness;
        for (const pair of pairs) fetched.set(pair, Math.max(freshness, fetched.get(pair) ?? 0));
        continue;
      }
      for (const pair of pairs) returned.add(pair);
      const holders = array.layout.copies;
      if (isPartial) {
        const parts = processors / holders;
        const combined = Math.min(
          elements,
          family.subject.shape.reduce((total, count) => total * count),
        );
        bytes += size * (remote + 2 * (holders - 1) * combined);
        messages += 2 * (holders - 1) * parts;
      } else {
        bytes += size * Math.max(0, (elements * holders) / copies - (elements - remote));
        messages += (workers.length / share) * Math.max(0, holders / copies - 1);
      }
    }
    messages += (sum([...fetched.values()]) + returned.size) / share;
    const busiest = entryOf(facts.busiest, work, () =>
      Math.max(workload.total / processors, ...workers.map(({ region }) => workload.of(region))),
    );
    return {
      bytes: times * bytes,
      messages: times * messages,
      work: times * workload.total,
      span: times * busiest * processors,
    };
  }
}
