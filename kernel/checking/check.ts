/**
 * Checks one cell, in up to three kinds of run.
 *
 * | Run | Where | Finds |
 * |---|---|---|
 * | ordinary | the workspace | a false `resident` |
 * | watched | a trial on one processor, in source order | races, and what the other runs should give |
 * | shuffled | a trial on one processor, for each seed | results that depend on the order |
 */
import { loopSiteOf, residentSites, siteSpans } from '../../compiler/emit/js/sites.ts';
import type { Span } from '../../compiler/source.ts';
import { HeapExhaustion, Interruption } from '../../runtime/fault.ts';
import { sum, upTo } from '../../runtime/layout/integer.ts';
import type { Machine } from '../../runtime/machine.ts';
import { ResidenceWatcher } from '../../runtime/schedule/residence.ts';
import type { ProgramLinker } from '../workspace/evaluation/linker.ts';
import type { Evaluator, Outcome } from '../workspace/evaluator.ts';
import { compareRuns, endingOf, isOutput, type Comparison } from '../workspace/trial/differences.ts';
import { StartingPoint, type Run } from '../workspace/trial/starting-point.ts';
import { readsClock } from '../workspace/trial/tape.ts';
import {
  absenceFinding,
  conflictFinding,
  conflictKind,
  differenceFinding,
  type Finding,
  type FindingEntry,
  type Pairing,
} from './findings.ts';
import { instrument } from './instrument.ts';
import { compilerFor } from './one-processor.ts';
import type { Conflict, LoopFacts } from './running-loop.ts';
import { shuffleHelpers, shuffling } from './shuffle.ts';
import { Watcher } from './watcher.ts';

const MOST_CONFLICTS = 20;
const LONG_WATCH_NOTE =
  'note: the cell has run, and %%check is still watching its loops, which is slow at this size. Stop keeps the results, and shows what was found so far.\n';
/** In another order, a `while` may never end. It gets so many times the turns that it took in source order. */
const PATIENCE = { factor: 20, least: 10_000_000 };

/** `check` in the cell's report. */
export interface CheckReport {
  /** Why not all could be checked. */
  readonly incomplete?: string;
  /** The parallel loops in the source that ran, and their iterations in all. */
  readonly loops: number;
  readonly iterations: number;
  /** The seeds of the orders that were tried. */
  readonly seeds: readonly number[];
  readonly findings: readonly FindingEntry[];
  /** Races at further pairs of expressions, which are not listed. */
  readonly omitted: number;
}

export interface CheckedCell {
  /** What is marked for a finding that has no place of its own. */
  readonly span: Span;
  run(): Outcome;
  runIn(copy: ProgramLinker): Outcome;
}

/** Thrown where the check cannot go on. The message says why. */
class Incomplete extends Error {}

/** The variable that a place is reached from. */
function rootOf(place: string): string {
  return place.split(/[.[]/)[0];
}

function headOf(loop: Span): Span {
  return { ...loop, end: loop.start + loopSiteOf(loop).text.length };
}

/** A plan initialises the harmless classes that its loop may need, even if no iteration gets there. */
function initializeAlike(trial: ProgramLinker, ordinary: ProgramLinker): void {
  for (const type of trial.classes.values().filter((each) => ordinary.isInitialized(each))) {
    try {
      trial.runtime.initialize(trial.javaClass(type));
    } catch (thrown) {
      trial.runtime.caught(thrown);
    }
  }
}

export class Check {
  readonly findings: Finding[] = [];
  private readonly machine: Machine;
  private readonly start: StartingPoint;
  private readonly watcher = new Watcher(
    (conflict) => this.addConflict(conflict),
    () => this.machine.host.write('stderr', LONG_WATCH_NOTE),
  );
  private watched: ProgramLinker | undefined;
  private readonly seeds: number[] = [];
  private readonly conflicts = new Set<string>();
  private readonly placesInConflict = new Map<Span, Map<object, Set<unknown>>>();
  private readonly racesOn: { root: string; loop: Span }[] = [];
  private incomplete: string | undefined;
  private omitted = 0;
  private turns = 0;

  constructor(
    evaluator: Evaluator,
    private readonly cell: CheckedCell,
  ) {
    this.machine = evaluator.linker.runtime.machine;
    this.start = new StartingPoint(evaluator);
  }

  /** Gives the outcome of the ordinary run, unless a trial is interrupted. */
  run(seed: number, orders: number): Outcome {
    const ordinary = this.runOrdinary();
    try {
      const reference = this.runWatched(ordinary);
      this.compareProcessors(reference, ordinary);
      this.compareOrders(
        reference,
        upTo(orders).map((k) => seed + k),
      );
    } catch (error) {
      if (!(error instanceof Incomplete || error instanceof Interruption)) throw error;
      const isStopped = error instanceof Interruption && !(error instanceof HeapExhaustion);
      this.incomplete = isStopped ? 'it was stopped' : error.message;
      if (isStopped) return { status: 'interrupted' };
    }
    return ordinary.outcome;
  }

  report(): CheckReport {
    const { incomplete, seeds, omitted } = this;
    const facts = [...this.watcher.facts.values()];
    const findings = this.findings.map(({ entry }) => entry);
    return {
      incomplete,
      loops: facts.length,
      iterations: sum(facts.map(({ iterations }) => iterations)),
      seeds,
      findings,
      omitted,
    };
  }

  private runOrdinary(): Run {
    const { sequential } = this.machine;
    const [outer, residence] = [
      sequential.residence,
      new ResidenceWatcher((site) => residentSites.has(site)),
    ];
    sequential.residence = residence;
    try {
      return this.start.record(this.cell.run);
    } finally {
      sequential.residence = outer;
      for (const [site, absence] of residence.absences)
        this.findings.push(absenceFinding(siteSpans.get(site)!, absence));
    }
  }

  private runWatched({ outcome }: Run): Run {
    if (outcome.status === 'interrupted') throw new Interruption();
    if (outcome.status === 'thrown' && outcome.isOfPlacement)
      throw new Incomplete('the cell failed over its placement');
    if (this.start.tape.isFull)
      throw new Incomplete('the cell uses the files, the input or the clock too often to be repeated');
    const { changedFile } = this.start.tape;
    if (changedFile !== undefined) throw new Incomplete(`the cell replaces ${changedFile}, which it loads`);
    const { watcher } = this;
    const trial = this.start.trial({
      isUnplaced: true,
      compile: compilerFor((body, procedure) => instrument(body, procedure, watcher.probes)),
      helpers: { ...watcher.helpers(() => trial.program.runtime), turn: () => void this.turns++ },
      natives: watcher.natives(),
      onOutside: (call) => watcher.noteOutside(call !== undefined && readsClock(call)),
    });
    this.watched = trial.program;
    return this.ended(trial.run(this.cell.runIn));
  }

  /** Throws if the run says nothing about the cell. Checked code needs more stack and memory than ordinary code. */
  private ended(run: Run): Run {
    const { outcome, abandoned } = run;
    if (outcome.status === 'interrupted' && !abandoned) throw new Interruption();
    if (run.isExhausted) throw new Incomplete('a trial run ran out of stack or memory');
    return run;
  }

  /** One finding stands for all conflicts of a loop over one variable, field or array, or between two expressions. */
  private addConflict(conflict: Conflict): void {
    const { loop, holder, access, parties } = conflict;
    const kind = conflictKind(conflict);
    const expressions = parties.map(
      ({ probe: { span = loop.span } }) => `${span.source.name} ${span.start} ${span.end}`,
    );
    const pair = `${kind} ${expressions.sort()}`;
    if (this.conflicts.has(pair)) return;
    this.conflicts.add(pair);
    const byHolder = this.placesInConflict.get(loop.span) ?? new Map<object, Set<unknown>>();
    const keys = byHolder.get(holder) ?? new Set();
    const key = `${kind} ${typeof access.key === 'string' && access.key}`;
    if (keys.has(key)) return;
    this.placesInConflict.set(loop.span, byHolder.set(holder, keys.add(key)));
    if (this.findings.length >= MOST_CONFLICTS) return void this.omitted++;
    const finding = conflictFinding(conflict, this.watched!);
    this.findings.push(finding);
    this.racesOn.push({ root: rootOf(finding.entry.place), loop: loop.span });
  }

  /** Of the loops that may have made a difference, the one that wrote there, or else the first. */
  private likeliest(suspects: readonly Span[], { first }: Comparison): Span | undefined {
    const wroteThere = (span: Span) =>
      first && isOutput(first)
        ? this.watcher.facts.get(span)!.reachesOutside
        : this.racesOn.some(({ root, loop }) => loop === span && root === rootOf(first?.place ?? ''));
    return suspects.find(wroteThere) ?? suspects[0];
  }

  private loopsThat(test: (facts: LoopFacts, span: Span) => boolean): Span[] {
    return [...this.watcher.facts].filter(([span, facts]) => test(facts, span)).map(([span]) => span);
  }

  private compareProcessors(reference: Run, ordinary: Run): void {
    if (endingOf(reference) === endingOf(ordinary)) initializeAlike(reference.program, ordinary.program);
    const promised = this.watcher.probes.loops.flatMap(({ span, independent }) =>
      independent ? [span] : [],
    );
    const [rounding = this.watcher.roundingCall] = this.loopsThat(({ rounds }) => rounds);
    const comparison = compareRuns(reference, ordinary, { allowsRounding: Boolean(rounding) });
    const broken = this.likeliest(
      promised.filter((span) => this.placesInConflict.has(span)),
      comparison,
    );
    const hint = broken
      ? 'the ordinary run relied on the promise of this loop'
      : 'no race explains this; unless the cell catches a failed placement, it is a fault in Spar: please report it';
    const pairing = { processors: this.machine.processors.count };
    this.addDifferences(comparison, pairing, broken, rounding, hint);
  }

  /**
   * Spar gives temporaries and searches the values of source order, and a clock or `Math.random` would deal its
   * values out differently. So a loop with those keeps its order, unless something else can show that order.
   */
  private compareOrders(reference: Run, seeds: readonly number[]): void {
    const { facts, probes } = this.watcher;
    const hasAnyOrder = new Set(probes.loops.filter(({ kind }) => kind !== 'forall').map(({ span }) => span));
    const loops = this.loopsThat(
      ({ hasOrders, readsClock, isOrderVisible, settled }, span) =>
        hasAnyOrder.has(span) && hasOrders && !readsClock && (isOrderVisible || settled.size === 0),
    );
    const ignored = new Set(loops.flatMap((span) => [...facts.get(span)!.settled]));
    const suspects = loops.filter((span) => facts.get(span)!.isOrderVisible);
    const rounding = loops.find((span) => facts.get(span)!.rounds);
    for (const seed of loops.length > 0 ? seeds : []) {
      const run = this.runShuffled(new Set(loops), seed);
      this.seeds.push(seed);
      // How far a failing loop gets is bound to depend on the order.
      if (run.outcome.status !== 'ok' && endingOf(run) === endingOf(reference)) continue;
      for (const variable of run.program.globals.values()) reference.program.cell(variable);
      const comparison = compareRuns(reference, run, { allowsRounding: Boolean(rounding), ignored });
      const hint = `parallel iterations and tasks may run in any order; %%check orders=1 seed=${seed} repeats this one`;
      if (this.addDifferences(comparison, { seed }, this.likeliest(suspects, comparison), rounding, hint))
        return;
    }
  }

  private runShuffled(loops: ReadonlySet<Span>, seed: number): Run {
    let turnsLeft = PATIENCE.factor * this.turns + PATIENCE.least;
    const turn = (): void => void (--turnsLeft < 0 && trial.abandon('its loops go on far longer'));
    const trial = this.start.trial({
      isUnplaced: true,
      compile: compilerFor(shuffling(loops)),
      helpers: { ...shuffleHelpers(seed), turn },
    });
    return this.ended(trial.run(this.cell.runIn));
  }

  /**
   * `cause` is a loop that may make a real difference, and `rounding` one that may round. Without the first, even
   * a large difference has grown from the second. Tells whether there is a real one.
   */
  private addDifferences(
    { first, slight }: Comparison,
    pairing: Pairing,
    cause: Span | undefined,
    rounding: Span | undefined,
    hint: string,
  ): boolean {
    if (first && (cause || !rounding)) {
      this.findings.push(differenceFinding(first, pairing, cause ? headOf(cause) : this.cell.span, hint));
      return true;
    }
    const difference = first ?? slight;
    if (difference && !this.findings.some(({ entry }) => entry.kind === 'rounding'))
      this.findings.push(differenceFinding(difference, pairing, headOf(rounding!)));
    return false;
  }
}
