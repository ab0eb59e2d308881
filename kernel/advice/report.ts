/** The advice as plain data: what `%%align` adds to a cell's report, and all that it shows. */
import { isIndexed } from '../../runtime/layout/axis.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import type { Volume } from '../../runtime/ledger/traffic.ts';
import { groupBy } from '../../runtime/schedule/nest.ts';
import { explainReport, type ExplainReport } from '../explain/report.ts';
import { trafficEntry } from '../workspace/report.ts';
import { Adviser, surveyOf, type Verdict } from './adviser.ts';
import { affinityGraph, type Edge } from './affinity.ts';
import { partitionOf } from './partition.ts';
import { linesOf, pastedCell } from './paste.ts';
import { changesOf, type Case } from './rehearsal.ts';
import { imbalanceOf, priceOf, scoreOf, type Prices } from './score.ts';
import type { Subject, Survey } from './survey.ts';

const MOST_RANKED = 6;

export interface GraphReport {
  readonly nodes: readonly {
    /** Its position among `arrays`. */
    readonly array: number;
    /** A number from 0, or the name of an implicit dimension. */
    readonly dimension: number | string;
    readonly group: number;
    /** Present if the advice divides it. */
    readonly split?: string;
  }[];
  readonly arrays: readonly string[];
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly weight: string;
    readonly isCut: boolean;
  }[];
  readonly cut: string;
  readonly isLeastCut: boolean;
}

/** One run of the cell under some layouts. */
export interface Standing {
  /** False if the traffic is an estimate. */
  readonly isExact: boolean;
  readonly traffic: Volume & { readonly pairs: ReturnType<typeof trafficEntry>['pairs'] };
  readonly imbalance: number;
  readonly score: number;
}

export interface LayoutReport extends Standing {
  readonly grid: readonly number[];
  readonly arrays: readonly {
    readonly name: string;
    readonly placement: string;
    readonly change: 'none' | 'pragma' | 'redistribute';
  }[];
  /** What moving the live arrays sends. */
  readonly move: Standing['traffic'];
  /** After so many runs the move has paid. Null if the cell gains nothing. */
  readonly paysAfter: number | null;
  readonly magics: readonly string[];
  /** The whole cell, with those and the pragmas. */
  readonly cell: string;
}

export interface AlignReport {
  readonly processors: number;
  readonly prices: { readonly message: number; readonly idle: number; readonly repeats: number | null };
  readonly graph: GraphReport;
  /** The best first. If there is none, `reason` says why. */
  readonly layouts: readonly LayoutReport[];
  readonly reason?: string;
  /** The cell as it is. */
  readonly present?: Standing & { readonly isCandidate: boolean };
  readonly leftAlone: readonly { readonly name: string; readonly reason: string }[];
  readonly unknown: ExplainReport['unknown'];
  readonly endsWith?: ExplainReport['endsWith'];
}

function weightText(edges: readonly Edge[]): string {
  const total = (kind: keyof Edge['counts']) => edges.reduce((count, { counts }) => count + counts[kind], 0);
  if (total('infinite') > 0) return '∞';
  const tiny = total('tiny') === 0 ? '' : total('tiny') === 1 ? 'ε' : `${total('tiny')}ε`;
  return [total('plain') || '', tiny].filter(Boolean).join('+') || '0';
}

function graphReport(survey: Survey, hasImplicit: boolean, best: Verdict | undefined): GraphReport {
  const graph = affinityGraph(survey, hasImplicit);
  const splits = graph.nodes.map(({ owner, dimension }) => {
    const axes = typeof owner === 'string' ? [] : (best?.assignment[owner.id]?.layout.axes ?? []);
    const at = axes.findIndex((axis) => isIndexed(axis) && axis.extent > 1 && axis.dimension === dimension);
    return at < 0 ? undefined : { at, kind: axes[at].kind };
  });
  const split = upTo(splits.length).filter((node) => splits[node]);
  const { groups, isLeast } = partitionOf(graph, [...groupBy(split, (node) => splits[node]!.at).values()]);
  const owners = [...new Set(graph.nodes.map(({ owner }) => owner))];
  const isCut = ({ from, to }: Edge) => groups[from] !== groups[to];
  return {
    arrays: owners.map((owner) => (typeof owner === 'string' ? owner : owner.name)),
    nodes: graph.nodes.map(({ owner, dimension }, node) => ({
      array: owners.indexOf(owner),
      dimension,
      group: groups[node],
      ...(splits[node] && { split: splits[node].kind }),
    })),
    edges: graph.edges.map((edge) => ({
      from: edge.from,
      to: edge.to,
      weight: weightText([edge]),
      isCut: isCut(edge),
    })),
    cut: weightText(graph.edges.filter(isCut)),
    isLeastCut: isLeast,
  };
}

function standingOf({ cost, prediction }: Verdict, prices: Prices): Standing {
  const pairs = prediction ? trafficEntry(prediction.traffic).pairs : null;
  return {
    isExact: prediction !== undefined,
    traffic: { messages: Math.round(cost.messages), bytes: Math.round(cost.bytes), pairs },
    imbalance: Number(imbalanceOf(cost).toFixed(4)),
    score: Math.round(scoreOf(cost, prices)),
  };
}

function layoutReport(adviser: Adviser, verdict: Verdict, present: Standing): LayoutReport {
  const { prices, problem, given } = adviser;
  const standing = standingOf(verdict, prices);
  const changed = new Set(changesOf(verdict).map(({ subject }) => subject));
  const [move, gain] = [adviser.moves(verdict), present.score - standing.score];
  const changeOf = (subject: Subject) =>
    !changed.has(subject) ? 'none' : subject.live ? 'redistribute' : 'pragma';
  return {
    grid: verdict.grid,
    arrays: problem.open
      .toSorted((a, b) => a.id - b.id)
      .map((subject) => ({
        name: subject.name,
        placement: verdict.assignment[subject.id]!.placement?.text ?? '_all',
        change: changeOf(subject),
      })),
    ...standing,
    move,
    paysAfter: gain > 0 ? Math.ceil(priceOf(move, prices) / gain) : null,
    magics: linesOf(verdict),
    cell: pastedCell(given, verdict),
  };
}

/** The best of each grid, and as many others as there is room for. Those that look alike are left out. */
function shortlist(ranking: readonly Verdict[]): Verdict[] {
  const firsts = (keyOf: (verdict: Verdict) => string) =>
    Array.from(groupBy(ranking, keyOf).values(), ([first]) => first);
  const distinct = firsts(({ grid, cost }) => `${grid} ${Object.values(cost)}`);
  const chosen = new Set([...firsts(({ grid }) => `${grid}`), ...distinct]);
  const shown = [...chosen].slice(0, MOST_RANKED);
  return ranking.filter((verdict) => shown.includes(verdict));
}

function reasonFor({ subjects, processors, prediction }: Survey, { problem }: Adviser): string {
  if (subjects.length === 0) {
    const isCutShort = prediction.gaps.length > 0 || prediction.failure;
    return `no parallel loop of the cell ${isCutShort ? 'is known to reach' : 'reaches'} an array`;
  }
  if (problem.open.length === 0) return 'none of the arrays that its loops reach can be given another layout';
  return processors.count === 1
    ? 'there is only one processor'
    : 'the cell declares no array of several processors';
}

export function alignReport(given: Case, prices: Prices, hasImplicit: boolean): AlignReport {
  const survey = surveyOf(given);
  const adviser = new Adviser(given, survey, prices);
  const ranking = adviser.ranking();
  const [best]: (Verdict | undefined)[] = ranking;
  const isKept = (subject: Subject) => adviser.searches[0].choices.kept(subject).length > 0;
  const isUnchanged = best && !best.choices.stage.reshape && changesOf(best).length === 0;
  const present = best && {
    ...standingOf(isUnchanged ? best : adviser.present(), prices),
    isCandidate: adviser.problem.open.every(isKept),
  };
  const { unknown, endsWith } = explainReport(best?.prediction ?? best?.partial ?? survey.prediction);
  return {
    processors: survey.processors.count,
    prices: { ...prices, repeats: Number.isFinite(prices.repeats) ? prices.repeats : null },
    graph: graphReport(survey, hasImplicit, best),
    layouts: shortlist(ranking).map((verdict) => layoutReport(adviser, verdict, present!)),
    ...(present ? { present } : { reason: reasonFor(survey, adviser) }),
    leftAlone: survey.subjects.flatMap(({ name, obstacle }) =>
      obstacle ? [{ name, reason: obstacle }] : [],
    ),
    unknown,
    ...(endsWith && { endsWith }),
  };
}
