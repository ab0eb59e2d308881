import type { DiskUsage } from '../../runtime/disk/usage.ts';
import { product } from '../../runtime/layout/integer.ts';
import type { ModelledTime } from '../../runtime/model/simulation.ts';
import { caseReport, type CaseReport } from '../comparing/report.ts';
import type { Measured } from '../comparing/trials.ts';
import { pointName, type Design, type Point } from './design.ts';
import type { Factor } from './factors.ts';

type Totals = Omit<CaseReport['traffic'], 'pairs' | 'sites'>;

/** What is kept of a point's run. Its size does not grow with the processors. */
export interface Measurement extends Pick<
  CaseReport,
  'results' | 'difference' | 'modelSeconds' | 'imbalance'
> {
  readonly processors: number;
  /** Modelled seconds by what they went to, summed over the processors. */
  readonly spent: ModelledTime['spent'];
  readonly traffic: Totals;
  /** Present if the point used out-of-core arrays. */
  readonly disk?: Omit<DiskUsage, 'processors' | 'sites'>;
  readonly stdout: string;
  readonly wall: { readonly seconds: number };
}

export interface PointReport extends Measurement {
  /** The level of each factor, in their order. */
  readonly levels: readonly string[];
  /** Against the point's baseline. Null without one, or if either takes no time. */
  readonly speedup: number | null;
  readonly efficiency: number | null;
}

/** `sweep` in the cell's report. */
export interface SweepReport {
  readonly factors: readonly Pick<Factor, 'name' | 'kind'>[];
  /** More than there are `points` after an interrupt or a failure. */
  readonly planned: number;
  /** What a point's speedup is measured against. */
  readonly baseline: 'fewest processors' | 'first point' | null;
  readonly points: readonly PointReport[];
}

const LONGEST_STDOUT = 10_000;

function totalsOf<Counts extends object>(counts: Counts): Counts {
  return Object.fromEntries(
    Object.entries(counts).filter(([, value]) => typeof value === 'number'),
  ) as Counts;
}

export function measurementOf(measured: Measured, stdout: string, seconds: number): Measurement {
  const report = caseReport(measured);
  const { results, difference, modelSeconds, imbalance, load } = report;
  return {
    processors: load.length,
    modelSeconds,
    spent: measured.time.spent,
    traffic: totalsOf(report.traffic),
    disk: measured.disk && totalsOf(measured.disk),
    imbalance,
    results,
    difference,
    stdout: stdout.slice(0, LONGEST_STDOUT).replace(/\p{Cs}/gu, '?'),
    wall: { seconds: Number(seconds.toFixed(6)) },
  };
}

function baselineOf({ factors }: Design): SweepReport['baseline'] {
  const varied = factors.filter(({ levels }) => levels.length > 1);
  const counts = varied.flatMap(({ levels }) =>
    levels.flatMap(({ processors }) => (processors ? product(processors) : [])),
  );
  if (new Set(counts).size > 1) return 'fewest processors';
  return varied.some(({ kind }) => kind !== 'variable') ? 'first point' : null;
}

/** `measured` has the first points of the design, or all. */
export function sweepReport(design: Design, measured: readonly Measurement[]): SweepReport {
  const baseline = baselineOf(design);
  const isScaling = baseline === 'fewest processors';
  const groupOf = (point: Point) =>
    pointName(design, point, isScaling ? ['variable', 'case', 'machine', 'switch'] : ['variable']);
  const groups = measured.map((_, k) => groupOf(design.points[k]));
  const bases = new Map<string, Measurement>();
  for (const [k, each] of measured.entries())
    if (!bases.has(groups[k]) || (isScaling && each.processors < bases.get(groups[k])!.processors))
      bases.set(groups[k], each);
  const points = measured.map((each, k): PointReport => {
    const base = bases.get(groups[k])!;
    const speedup =
      baseline && base.modelSeconds && each.modelSeconds ? base.modelSeconds / each.modelSeconds : null;
    const efficiency = isScaling && speedup ? (speedup * base.processors) / each.processors : null;
    return { levels: design.points[k].map(({ label }) => label), speedup, efficiency, ...each };
  });
  const factors = design.factors.map(({ name, kind }) => ({ name, kind }));
  return { factors, planned: design.points.length, baseline, points };
}
