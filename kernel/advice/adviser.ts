/**
 * Finds layouts for the arrays of a cell. docs/advice.md says what it chooses from, and how it ranks.
 *
 *     survey.ts      follows the cell once, and records its parallel loops
 *     choices.ts     lists the layouts of each array, with the offsets and strides that links.ts finds
 *     search.ts      combines them, by the quick model of estimate.ts
 *     rehearsal.ts   predicts the finalists exactly, as %%explain would
 */
import type { PairTraffic, Volume } from '../../runtime/ledger/traffic.ts';
import { predict } from '../explain/predict.ts';
import type { Prediction } from '../explain/prediction.ts';
import type { ScriptStep } from '../workspace/evaluator.ts';
import { Choices } from './choices.ts';
import { Estimator } from './estimate.ts';
import { Overlaps } from './overlaps.ts';
import { Problem } from './problem.ts';
import { isProcessorsLine, movesOf, rehearse, type Case } from './rehearsal.ts';
import { priceOf, scoreOf, type Cost, type Prices } from './score.ts';
import { byRank, Search, type Candidate } from './search.ts';
import { settingsOf } from './stages.ts';
import { Surveyor, type Subject, type Survey } from './survey.ts';

/** In the interpreter's steps. No finalist is started that would go past this, but for the first two. */
const REHEARSING = 500_000;
const FEWEST_FINALISTS = 2;
const MOST_FINALISTS = 32;
/** An estimate that is so many times the best is not worth a prediction. */
const DOUBT = 2;
/** A prediction lists each pair of processors, so beyond this many in one run the estimate must do. */
const MOST_PAIRS = 100_000;

export interface Verdict extends Candidate {
  readonly cost: Cost;
  /** Without it, `cost` is the estimate. */
  readonly prediction?: Prediction;
  /** A prediction that was made, and left something unknown. */
  readonly partial?: Prediction;
}

export function changesProcessors(step: ScriptStep): boolean {
  return step.kind === 'processors' || isProcessorsLine(step);
}

export function surveyOf({ script, source, live, plans, onMagic }: Case): Survey {
  const observer = new Surveyor(live, source, plans);
  const survey = observer.result(predict(script, { observer, onMagic }));
  const firstCode = script.steps.findIndex(({ kind }) => kind === 'code');
  if (script.steps.findLastIndex(changesProcessors) > firstCode) {
    for (const subject of survey.subjects)
      if (subject.live) subject.obstacle ??= 'the cell changes the processors after its first statement';
  }
  return survey;
}

export class Adviser {
  readonly problem: Problem;
  /** The first is for the processors as they are. There is none if they are too few to share anything. */
  readonly searches: readonly { choices: Choices; search: Search; grids: readonly (readonly number[])[] }[];

  constructor(
    readonly given: Case,
    survey: Survey,
    readonly prices: Prices,
    /** With it, only those arrays get advice, and the processors keep their shape. */
    only?: (subject: Subject) => boolean,
  ) {
    this.problem = new Problem(survey, only ?? (() => true));
    const overlaps = new Overlaps();
    const largestRank = Math.max(0, ...this.problem.open.map(({ shape }) => shape.length));
    const { stop } = given.script.linker.runtime.host;
    this.searches = settingsOf(survey.processors, largestRank, !only).map(({ stage, grids }) => {
      const choices = new Choices(this.problem, stage);
      const estimator = new Estimator(overlaps, stage.processors, survey.settings);
      return { choices, grids, search: new Search(choices, estimator, prices, stop) };
    });
  }

  /** The cell as it is written. */
  present(): Verdict {
    const [{ choices, search }] = this.searches;
    const assignment = [];
    for (const subject of this.problem.subjects) assignment[subject.id] = choices.present(subject);
    const candidate = search.candidate(assignment);
    const { isUnplaced, prediction } = this.problem.survey;
    if (!isUnplaced || prediction.gaps.length > 0) return this.judge(candidate).verdict;
    const { messages, bytes } = prediction.traffic;
    return { ...candidate, prediction, cost: { ...candidate.estimate, messages, bytes } };
  }

  /** The best first. Those that were predicted exactly come before those that were only estimated. */
  ranking(): Verdict[] {
    // Another shape of the processors must be better to be worth its line.
    const candidates = this.searches
      .flatMap(({ search, grids }, k) =>
        search.candidates(grids).map((each) => ({ ...each, rank: each.rank.toSpliced(1, 0, Math.sign(k)) })),
      )
      .sort(byRank);
    const firstOf = (keyOf: (candidate: Candidate) => string) => {
      const seen = new Set<string>();
      return candidates.filter((each) => !seen.has(keyOf(each)) && seen.add(keyOf(each)));
    };
    const champions = firstOf(({ grid }) => `${grid}`);
    const finalists = new Set([
      ...champions,
      ...firstOf(({ grid, rank }) => `${grid} ${rank[0]}`),
      ...candidates,
    ]);
    const verdicts = new Map<Candidate, Verdict>();
    let [spent, least] = [0, Infinity];
    for (const candidate of [...finalists].slice(0, MOST_FINALISTS)) {
      const { size } = verdicts;
      const isSpent = size >= FEWEST_FINALISTS && spent + spent / size > REHEARSING;
      if (isSpent) break;
      const isHopeless = least === 0 || candidate.rank[0] > DOUBT * Math.max(least, candidates[0].rank[0]);
      // The best of another grid is shown even so, and gets exact figures if those come cheap.
      if (isHopeless && (!champions.includes(candidate) || spent > REHEARSING / 4)) continue;
      const { verdict, effort } = this.judge(candidate);
      verdicts.set(candidate, verdict);
      if (size === 0 && !verdict.prediction) break;
      spent += effort;
      least = Math.min(least, verdict.rank[0]);
    }
    const estimated = champions
      .filter((each) => !verdicts.has(each))
      .map((each): Verdict => ({ ...each, cost: each.estimate }));
    const standing = ({ prediction }: Verdict) => (prediction?.failure ? 2 : prediction ? 0 : 1);
    const isAllFailing = [...verdicts.values()].every(({ prediction }) => prediction?.failure);
    return [...verdicts.values(), ...(isAllFailing ? [] : estimated)].sort(
      (a, b) => standing(a) - standing(b) || byRank(a, b),
    );
  }

  /** What the `%redistribute` lines would send. Without `pairs`, it is an estimate. */
  moves(candidate: Candidate): Volume & { pairs: readonly PairTraffic[] | null } {
    const estimate = this.searches
      .find(({ choices }) => choices === candidate.choices)!
      .search.moves(candidate);
    if (estimate.messages > MOST_PAIRS) return { ...estimate, pairs: null };
    const { messages, bytes, pairs } = movesOf(candidate);
    return { messages, bytes, pairs };
  }

  judge(candidate: Candidate): { verdict: Verdict; effort: number } {
    const { estimate, rank } = candidate;
    const runs = this.problem.survey.runs.reduce((total, { times }) => total + times, 0);
    const isVast =
      estimate.messages / runs > MOST_PAIRS && candidate.choices.stage.processors.count ** 2 > MOST_PAIRS;
    if (isVast) return { verdict: { ...candidate, cost: estimate }, effort: 0 };
    const { prediction, cost, effort } = rehearse(this.given, candidate);
    if (prediction.gaps.length > 0) {
      const known = priceOf(cost, this.prices) > priceOf(estimate, this.prices) ? cost : estimate;
      const mixed = { ...estimate, messages: known.messages, bytes: known.bytes };
      return { verdict: { ...candidate, cost: mixed, partial: prediction }, effort };
    }
    const moving = rank[0] - scoreOf(estimate, this.prices);
    const score = scoreOf(cost, this.prices) + (Number.isFinite(this.prices.repeats) ? moving : 0);
    return { verdict: { ...candidate, cost, prediction, rank: rank.with(0, score) }, effort };
  }
}
