/** Chooses where iterations and subexpressions run. Every choice is counted exactly, and must beat the last. */
import { Geometry } from '../array/geometry.ts';
import { sum } from '../layout/integer.ts';
import { Layout } from '../layout/layout.ts';
import { flatMap } from '../layout/lists.ts';
import { isIndexed } from '../layout/axis.ts';
import type { Settings } from '../settings.ts';
import { arrange, arrangeWithin, bytesMoved, stateBytes, type Arrangement } from './arrangement.ts';
import { roundsByOrder, stateRoundsByOrder } from './combine.ts';
import { flowBytes } from './flows.ts';
import { Obstacle, type Access } from './nest.ts';
import {
  assignsElements,
  haveOneMapping,
  homeOf,
  isParallel,
  isSpreadByInnerLoop,
  vote,
  withoutReplicas,
  workOn,
  workWith,
  type Context,
} from './work.ts';

/** Work that is done in one place: the body, or a term that it then reads from a temporary. */
export interface Step {
  readonly term?: number;
  readonly arrangement: Arrangement;
  /** Why it runs where it does: by its pragma, by the default rule, or because that moves less. */
  readonly cause: 'pragma' | 'default' | 'selected';
  /** The access that it follows. */
  readonly home?: Access;
}

/** Each candidate costs as much as a schedule, and far more if it must be inspected. */
const MOST_CANDIDATES = 4;
const MOST_INSPECTED_CANDIDATES = 2;
/** The search tries fewer terms as the number of accesses times that of workers grows. */
const TERM_SEARCH = { effort: 4096, fewestTries: 2, mostTries: 48 };

/** Whether the layout of the work decides the order of a floating-point sum or product. */
export function fixesRounding({
  nest: { plan },
  dependences,
}: Pick<Context, 'nest' | 'dependences'>): boolean {
  return (
    stateRoundsByOrder(plan) ||
    [...dependences.conflicts].some(([{ element }, { combine }]) => roundsByOrder(combine, element.planes))
  );
}

function defaultStep(context: Context): Step {
  const { nest, processors, inspector, ambient } = context;
  const { on, needsGeneralPath } = nest.plan;
  if (needsGeneralPath) throw new Obstacle(needsGeneralPath, isParallel(context));
  if (on || ambient) {
    const work = on
      ? workOn(on, context)
      : new Layout(nest.counts, processors.count, ambient!.first, ambient!.axes, ambient!.weights);
    return { arrangement: arrange(context, nest.accesses, work), cause: 'pragma' };
  }
  const home = homeOf(context);
  let work = home ? workWith(home, nest.counts, inspector) : Layout.replicated(nest.counts, processors.count);
  if (!work)
    throw new Obstacle('the owner of $0 depends on more than one index', isParallel(context), [home!.id]);
  if (home?.reference.writes && isSpreadByInnerLoop(home, nest)) {
    throw new Obstacle(
      'one iteration assigns $0 on several processors, so the loop inside it is the parallel one',
      nest.plan.snapshot,
      [home.id],
    );
  }
  if (home && !assignsElements(context)) work = withoutReplicas(work);
  return { arrangement: arrange(context, nest.accesses, work), cause: 'default', home };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Obstacle) return undefined;
    throw error;
  }
}

class Selector {
  private readonly removesDuplicates: boolean;
  private readonly isCostly: boolean;
  private triesLeft: number;
  private readonly proposals = new Map<Access, Layout>();

  constructor(
    private readonly context: Context,
    settings: Settings,
    { accesses, workers, inspected }: Arrangement,
  ) {
    const { effort, fewestTries, mostTries } = TERM_SEARCH;
    this.isCostly = inspected.size > 0 || accesses.length * workers.length > effort;
    this.triesLeft = Math.max(fewestTries, Math.min(mostTries, effort / (accesses.length * workers.length)));
    this.removesDuplicates = settings.isOn('duplicate-removal');
  }

  /** The last step is the one that the others produce terms for. */
  cost(steps: readonly Step[]): number {
    const moved = sum(steps.map(({ arrangement }) => bytesMoved(arrangement, this.removesDuplicates)));
    const last = steps.at(-1)!;
    return moved + (last.term === undefined ? stateBytes(this.context.nest.plan, last.arrangement.work) : 0);
  }

  /** Other places for the whole body, but for those that are soon seen to cost more. */
  alternatives(present: Step): Step[] {
    const { context } = this;
    const { arrangement } = present;
    const limit = this.cost([present]);
    const most = arrangement.inspected.size > 0 ? MOST_INSPECTED_CANDIDATES : MOST_CANDIDATES;
    const ballots = this.vote(arrangement.accesses)
      .filter(({ work }) => this.isWorthTrying(work, arrangement.work))
      .slice(0, most);
    return flatMap(ballots, ({ work, home }) => {
      const once = assignsElements(context) ? work : withoutReplicas(work);
      const other = attempt(() => arrangeWithin(limit, context, arrangement.accesses, once));
      return other ? [{ arrangement: other, cause: 'selected' as const, home }] : [];
    });
  }

  /** Moves those terms of the last step that pragmas place. */
  placeTerms(steps: Step[], terms: readonly number[]): Step[] {
    const { context } = this;
    return terms.reduce((placed, id) => {
      const { on, parts } = context.nest.plan.terms[id];
      if (!on) return this.placeTerms(placed, parts);
      if (!this.canMove(id))
        throw new Obstacle('a placed expression reads what the loop writes', context.nest.plan.independent);
      const load = this.temporary(id, workOn(on, context));
      const producer = this.produce(id, load);
      return this.consume(placed, this.placeTerms([{ ...producer, cause: 'pragma' }], parts), load);
    }, steps);
  }

  /** Moves each term of the last step, or else its parts, where that saves bytes. */
  selectTerms(steps: Step[], terms: readonly number[]): Step[] {
    return terms.reduce((best, id) => {
      if (this.triesLeft <= 0) return best;
      const { references, parts, on } = this.context.nest.plan.terms[id];
      const { accesses, fetches } = best.at(-1)!.arrangement;
      const atStake = flowBytes(
        fetches.filter(({ access }) => references.includes(access.id)),
        this.removesDuplicates,
      );
      if (on || atStake === 0) return best;
      const loads = accesses.filter((access) => references.includes(access.id));
      const isWhole = loads.length === references.length;
      const ballots = isWhole && this.canMove(id) ? this.vote(loads) : [];
      const options = flatMap(ballots.slice(0, MOST_CANDIDATES), ({ work, home }) => {
        const consumer = best.at(-1)!.arrangement.work;
        if (!this.isWorthTrying(work, consumer) || this.triesLeft-- <= 0) return [];
        const load = this.temporary(id, work);
        if (this.deliveryBytes(load, consumer) >= atStake) return [];
        const producer = this.produce(id, load);
        return [this.consume(best, this.selectTerms([{ ...producer, home }], parts), load)];
      });
      return this.cheapest([this.selectTerms(best, parts), ...options]);
    }, steps);
  }

  /** The first of those that cost least. */
  cheapest(options: readonly Step[][]): Step[] {
    if (options.length === 1) return options[0];
    const costs = options.map((steps) => this.cost(steps));
    return options[costs.indexOf(Math.min(...costs))];
  }

  private vote(accesses: readonly Access[]): ReturnType<typeof vote> {
    const { proposals, context } = this;
    return vote(accesses, (access) => {
      if (!proposals.has(access)) proposals.set(access, workWith(access, context.nest.counts)!);
      return proposals.get(access)!;
    });
  }

  /** A mere shift saves little, and with an inspector or many processors takes long to count. */
  private isWorthTrying(candidate: Layout, present: Layout): boolean {
    return !haveOneMapping(candidate, present) || (!this.isCostly && candidate.key !== present.key);
  }

  private deliveryBytes(load: Access, work: Layout): number {
    return bytesMoved(arrange(this.context, [load], work), this.removesDuplicates);
  }

  /** Whether a term has the same value before the loop as in it. */
  private canMove(term: number): boolean {
    const { nest, dependences } = this.context;
    return nest.plan.terms[term].references.every((id) => {
      const load = nest.accesses[id];
      const isChanged = load.afterStore || dependences.conflicts.has(load.operand);
      return load.isExact && !(dependences.entangled.has(load) && isChanged);
    });
  }

  /** The load that reads a term's values, if those are computed where `place` says. */
  private temporary(term: number, place: Layout): Access {
    const { nest } = this.context;
    const { type, ranges } = nest.plan.terms[term];
    const varies = (range: number) =>
      ranges.includes(range) || place.axes.some((a) => isIndexed(a) && a.dimension === range);
    const shape = nest.counts.map((count, range) => (varies(range) ? count : 1));
    const work = new Layout(shape, place.processors, place.first, place.axes, place.weights);
    return {
      id: nest.accesses.length + term,
      reference: {
        writes: false,
        planes: [0],
        guarded: false,
        within: [],
        storesBefore: [],
        hoisted: false,
        resident: false,
        silent: false,
      },
      operand: { slot: undefined, element: { name: type, planes: [type] }, geometry: new Geometry(work) },
      subscripts: shape.map((_, range) => ({
        kind: 'affine',
        dimension: range,
        scale: varies(range) ? 1 : 0,
        offset: 0,
      })),
      repeats: 1,
      afterStore: false,
      isExact: true,
      isSafe: true,
    };
  }

  private produce(term: number, load: Access): Step {
    const { nest } = this.context;
    const store = { ...load, reference: { ...load.reference, writes: true } };
    const accesses = [...nest.plan.terms[term].references.map((id) => nest.accesses[id]), store];
    return {
      term,
      arrangement: arrange(this.context, accesses, load.operand.geometry.layout),
      cause: 'selected',
    };
  }

  private consume(steps: readonly Step[], producers: readonly Step[], load: Access): Step[] {
    const consumer = steps.at(-1)!;
    const { references } = this.context.nest.plan.terms[producers.at(-1)!.term!];
    const accesses = [...consumer.arrangement.accesses.filter(({ id }) => !references.includes(id)), load];
    const arrangement = arrange(this.context, accesses, consumer.arrangement.work);
    return [...steps.slice(0, -1), ...producers, { ...consumer, arrangement }];
  }
}

/** The steps of a loop, in the order in which they run. Throws an `Obstacle` or a `PlacementError`. */
export function selectOwners(context: Context, settings: Settings): Step[] {
  const { plan } = context.nest;
  const first = defaultStep(context);
  const selector = new Selector(context, settings, first.arrangement);
  const stated = selector.placeTerms([first], plan.outermostTerms);
  const isSettled =
    first.cause === 'pragma' || stated.length > 1 || bytesMoved(first.arrangement, true) === 0;
  if (isSettled || !settings.isOn('owner-selection')) return stated;
  const bodies = [first, ...(fixesRounding(context) ? [] : selector.alternatives(first))];
  const best = selector.cheapest(bodies.map((body) => [body]))[0];
  const starts = best === first ? [first] : [first, best];
  return selector.cheapest(starts.map((body) => selector.selectTerms([body], plan.outermostTerms)));
}
