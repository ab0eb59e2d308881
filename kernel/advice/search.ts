/**
 * Looks for good layouts on one set of processors, by their estimates. Where the choices are few it tries them all.
 * Otherwise it lays out one array in each possible way, lets the others follow it, and improves the best results an
 * array at a time. Its effort is counted, not timed, so it finds the same on every computer.
 */
import { pollStop } from '../../runtime/fault.ts';
import { isIndexed } from '../../runtime/layout/axis.ts';
import { combinations, product, sum } from '../../runtime/layout/integer.ts';
import type { Volume } from '../../runtime/ledger/traffic.ts';
import type { Choice, Choices } from './choices.ts';
import type { Assignment, Estimator } from './estimate.ts';
import { bytesOf } from './problem.ts';
import { added, compareRanks, NOTHING, priceOf, scoreOf, type Cost, type Prices } from './score.ts';
import { entryOf, type Run, type Subject } from './survey.ts';

/** With up to so many combinations on a grid, times the runs that they touch, all are tried. */
const MOST_TRIED = 6000;
const STARTS_IMPROVED = 2;
/** A start that costs more than so many times the best is given up. */
const PROMISING = 2;
/** For each grid, in the units of `Overlaps.effort`. */
const EFFORT = { trying: 400_000, starting: 400_000, improving: 20_000 };
const MOST_KEPT = 24;

export interface Candidate {
  readonly choices: Choices;
  readonly assignment: Assignment;
  /** That of the array that the heaviest loop assigns. */
  readonly grid: readonly number[];
  readonly estimate: Cost;
  /** The score; and for ties what must move, the memory, and how hard the pragmas are to read. */
  readonly rank: readonly number[];
}

export const byRank = (a: { rank: readonly number[] }, b: { rank: readonly number[] }) =>
  compareRanks(a.rank, b.rank);

/** The distinct assignments that have been found for a group of arrays. */
class Pool {
  least = Infinity;
  private readonly members = new Map<string, { assignment: Assignment; rank: number[] }>();

  constructor(
    private readonly group: readonly Subject[],
    private readonly rankOf: (assignment: Assignment) => number[],
  ) {}

  add(assignment: Assignment): void {
    const key = this.group.map(({ id }) => assignment[id]!.id).join();
    const { rank } = entryOf(this.members, key, () => ({ assignment, rank: this.rankOf(assignment) }));
    this.least = Math.min(this.least, rank[0]);
  }

  best(count: number) {
    return [...this.members.values()].sort(byRank).slice(0, count);
  }
}

export class Search {
  private readonly moving = new Map<Choice, Volume>();
  private readonly followers = new Map<string, Choice[]>();
  private readonly fixed: (Choice | undefined)[] = [];

  constructor(
    private readonly choices: Choices,
    private readonly estimator: Estimator,
    private readonly prices: Prices,
    private readonly stop: Int32Array,
  ) {
    const { subjects, open } = choices.problem;
    for (const subject of subjects)
      if (!open.includes(subject)) this.fixed[subject.id] = choices.present(subject);
  }

  /** The best of each grid are among them. */
  candidates(grids: readonly (readonly number[])[]): Candidate[] {
    const lists = this.choices.problem.groups.map((group) => ({
      group,
      found: this.searchGroup(group, grids),
    }));
    if (lists.some(({ found }) => found.length === 0)) return [];
    const taking = (into: Assignment, group: readonly Subject[], from: Assignment) => {
      const assignment = [...into];
      for (const { id } of group) assignment[id] = from[id];
      return assignment;
    };
    const best = lists.reduce<Assignment>(
      (all, { group, found }) => taking(all, group, found[0]),
      this.fixed,
    );
    return lists.flatMap(({ group, found }, k) =>
      found.slice(k === 0 ? 0 : 1).map((assignment) => this.candidate(taking(best, group, assignment))),
    );
  }

  candidate(assignment: Assignment): Candidate {
    const { choices } = this;
    const { survey, open, groups } = choices.problem;
    const estimate = survey.runs.reduce(
      (total, run) => added(total, this.estimator.cost(run, assignment)),
      NOTHING,
    );
    const grid = assignment[groups[0][0].id]!.layout.axes.map(({ extent }) => extent);
    return { choices, assignment, grid, estimate, rank: this.rankOf(assignment, open, survey.runs) };
  }

  moves({ assignment }: Candidate): Volume {
    const moves = this.choices.problem.open.map((subject) => this.moveOf(subject, assignment[subject.id]!));
    const total = (key: keyof Volume) => Math.round(sum(moves.map((move) => move[key])));
    return { messages: total('messages'), bytes: total('bytes') };
  }

  private rankOf(assignment: Assignment, subjects: readonly Subject[], runs: readonly Run[]): number[] {
    let [score, moved, memory, fussiness] = [0, 0, 0, 0];
    for (const run of runs) score += scoreOf(this.estimator.cost(run, assignment), this.prices);
    for (const subject of subjects) {
      const choice = assignment[subject.id]!;
      moved += priceOf(this.moveOf(subject, choice), this.prices);
      memory += bytesOf(subject) * choice.layout.copies;
      fussiness += choice.fussiness;
    }
    return [score + moved / this.prices.repeats, moved, memory, fussiness];
  }

  private moveOf(subject: Subject, choice: Choice): Volume {
    if (!subject.live) return NOTHING;
    return entryOf(this.moving, choice, () =>
      this.estimator.move(subject, this.choices.present(subject).layout, choice.layout),
    );
  }

  /** Gives a test of whether effort is left. */
  private allowing(effort: number): () => boolean {
    const { overlaps } = this.estimator;
    const end = overlaps.effort + effort;
    return () => (pollStop(this.stop), overlaps.effort < end);
  }

  private searchGroup(group: readonly Subject[], grids: readonly (readonly number[])[]): Assignment[] {
    const { choices } = this;
    const runs = [...new Set(group.flatMap((subject) => choices.problem.runsOf(subject)))];
    let least = Infinity;
    // A grid of more axes is most often the best, and so gives the tightest bound.
    const pools = grids.toReversed().map((grid) => {
      const pool = new Pool(group, (assignment) => this.rankOf(assignment, group, runs));
      const mayStart = this.allowing(EFFORT.starting);
      for (const [leader, choice] of this.leads(group, grid)) {
        if (pool.least < Infinity && !mayStart()) break;
        // A grid that is far behind needs only its best.
        const bound = Math.max(pool.least, PROMISING * least);
        const assignment = this.followed(group, grid, leader, choice, bound);
        if (assignment) pool.add(assignment);
        least = Math.min(least, pool.least);
      }
      return { grid, pool };
    });
    for (const { grid, pool } of pools) {
      const mayImprove = this.allowing(EFFORT.improving);
      for (const { assignment, rank } of pool.best(STARTS_IMPROVED))
        if (rank[0] <= PROMISING * least) pool.add(this.improved(group, assignment, mayImprove));
      const mayTry = this.allowing(EFFORT.trying);
      for (const picks of this.allIfFew(group, grid, runs.length)) {
        if (!mayTry()) break;
        const assignment = [...this.fixed];
        group.forEach(({ id }, k) => (assignment[id] = picks[k]));
        pool.add(assignment);
      }
    }
    return pools
      .reverse()
      .flatMap(({ pool }) => pool.best(MOST_KEPT))
      .sort(byRank)
      .map(({ assignment }) => assignment);
  }

  /** Unless an array has a place already, exchanging two axes of one extent changes nothing. */
  private withoutMirrors(list: readonly Choice[]): Choice[] {
    const { subjects, open, survey } = this.choices.problem;
    const isAnchored =
      subjects.some((subject) => (subject.live || !open.includes(subject)) && subject.placement) ||
      survey.runs.some(({ nest }) => nest.plan.on);
    return list.filter(({ layout: { axes } }) => {
      const order = axes.map((axis) => (isIndexed(axis) ? axis.dimension : Infinity));
      return (
        isAnchored ||
        axes.every(({ extent }, k) => extent !== axes[k + 1]?.extent || order[k] <= order[k + 1])
      );
    });
  }

  private allIfFew(group: readonly Subject[], grid: readonly number[], runs: number): Choice[][] {
    const { choices } = this;
    const isFew = (lists: readonly Choice[][]) =>
      runs * product(lists.map(({ length }) => length)) <= MOST_TRIED;
    const own: Choice[][] = [];
    for (const subject of group) if (own.push(choices.own(subject, grid)) && !isFew(own)) return [];
    const lists = group.map((subject, k) => {
      const all = choices.all(subject, grid);
      return [...new Set([...choices.kept(subject), ...(k === 0 ? this.withoutMirrors(all) : all)])];
    });
    return isFew(lists) ? combinations(lists) : [];
  }

  /** The arrays from whose layouts the search starts. */
  private leads(group: readonly Subject[], grid: readonly number[]): [Subject, Choice][] {
    const { choices } = this;
    const [principal] = group;
    const isOnGrid = ({ layout }: Choice) => `${layout.axes.map(({ extent }) => extent)}` === `${grid}`;
    const placed = new Set(group.flatMap((subject) => [subject, ...choices.problem.neighboursOf(subject)]));
    const present = [...placed].flatMap((subject) => {
      const fixed = this.fixed[subject.id];
      const kept = (fixed ? [fixed] : choices.kept(subject)).filter(
        (choice) => isOnGrid(choice) && !choice.layout.isEverywhere,
      );
      return kept.map((choice): [Subject, Choice] => [subject, choice]);
    });
    const own = this.withoutMirrors(choices.own(principal, grid)).sort((a, b) => a.fussiness - b.fussiness);
    return [...own.map((choice): [Subject, Choice] => [principal, choice]), ...present];
  }

  private following(subject: Subject, leader: Subject, assignment: Assignment): Choice[] {
    const choice = assignment[leader.id];
    if (!choice) return [];
    return entryOf(this.followers, `${subject.id} ${choice.id}`, () =>
      this.choices.following(subject, leader, choice),
    );
  }

  /** Puts the best of some choices for one array in an assignment. */
  private pick(subject: Subject, assignment: (Choice | undefined)[], options: readonly Choice[]): void {
    const [runs, distinct] = [this.choices.problem.runsOf(subject), [...new Set(options)]];
    const ranked = distinct.map((choice) => {
      assignment[subject.id] = choice;
      return { choice, rank: distinct.length > 1 ? this.rankOf(assignment, [subject], runs) : [] };
    });
    assignment[subject.id] = ranked.reduce((best, each) => (byRank(each, best) < 0 ? each : best)).choice;
  }

  /** Undefined as soon as it costs more than `bound`. */
  private followed(
    group: readonly Subject[],
    grid: readonly number[],
    leader: Subject,
    choice: Choice,
    bound: number,
  ): Assignment | undefined {
    const { choices } = this;
    let score = 0;
    const assignment = [...this.fixed];
    assignment[leader.id] = choice;
    const order = new Set([leader]);
    for (const subject of order) {
      for (const other of choices.problem.neighboursOf(subject)) if (group.includes(other)) order.add(other);
      if (subject === leader) continue;
      const follows = (other: Subject) => this.following(subject, other, assignment).length > 0;
      const closest = choices.problem.linksFrom(subject).find((link) => follows(link.subject));
      const options = closest ? this.following(subject, closest.subject, assignment) : [];
      const own = options.length > 0 ? [] : choices.own(subject, grid);
      this.pick(subject, assignment, [...options, ...own, ...choices.kept(subject)]);
      for (const run of choices.problem.runsOf(subject))
        if (run.subjects.every(({ id }) => assignment[id]))
          score += scoreOf(this.estimator.cost(run, assignment), this.prices);
      if (score > bound) return undefined;
    }
    return assignment;
  }

  private improved(group: readonly Subject[], start: Assignment, mayGoOn: () => boolean): Assignment {
    const { choices, estimator, prices } = this;
    const assignment = [...start];
    const waiting = new Set(group);
    for (const subject of waiting) {
      waiting.delete(subject);
      if (!mayGoOn()) break;
      const before = assignment[subject.id]!;
      const costsNothing = choices.problem
        .runsOf(subject)
        .every((run) => scoreOf(estimator.cost(run, assignment), prices) === 0);
      if (costsNothing && !subject.live) continue;
      const options = [
        ...choices.problem
          .neighboursOf(subject)
          .flatMap((other) => this.following(subject, other, assignment)),
        ...choices.near(subject, before),
        ...choices.lined(subject, before),
      ];
      this.pick(subject, assignment, [before, ...choices.kept(subject), ...options]);
      if (assignment[subject.id] === before) continue;
      for (const other of choices.problem.neighboursOf(subject))
        if (group.includes(other)) waiting.add(other);
    }
    return assignment;
  }
}
