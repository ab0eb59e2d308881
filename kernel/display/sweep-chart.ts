/** The points of a `%%sweep` as curves over the processors or a variable, and otherwise as bars. */
import type { TopLevelSpec } from 'vega-lite';
import { upTo } from '../../runtime/layout/integer.ts';
import type { PointReport, SweepReport } from '../sweeping/report.ts';
import { byTheme, type Layer } from './drawing.ts';
import { oneLine } from './format.ts';
import { chartOutput, type Output } from './output.ts';
import { PALETTE } from './palette.ts';
import { levelText } from './sweep-table.ts';

const [MOST_CURVES, MOST_DOTS, MOST_BARS] = [12, 300, 40];
const MOST_TICKS = 8;
/** Values that span this factor get a logarithmic axis. */
const WIDE = 8;

interface Measure {
  readonly field: string;
  readonly title: string;
  readonly format: string;
  readonly unit?: string;
  /** Its axis has no ticks between whole numbers. */
  readonly isCount?: boolean;
  of(point: PointReport): number | null;
}

const MEASURES: readonly Measure[] = [
  { field: 'speedup', title: 'Modelled speedup', format: ',.3~r', of: ({ speedup }) => speedup },
  { field: 'efficiency', title: 'Efficiency', format: '.3~p', of: ({ efficiency }) => efficiency },
  {
    field: 'seconds',
    title: 'Modelled time',
    format: '.3~s',
    unit: 's',
    of: ({ modelSeconds }) => modelSeconds,
  },
  {
    field: 'messages',
    title: 'Messages',
    format: '.3~s',
    isCount: true,
    of: ({ traffic }) => traffic.messages,
  },
  {
    field: 'bytes',
    title: 'Bytes',
    format: '.3~s',
    unit: 'B',
    isCount: true,
    of: ({ traffic }) => traffic.bytes,
  },
];

/** A point as the chart's data. A user's text is only ever in `name`. */
type Datum = { readonly name: string; readonly x?: number } & Record<
  string,
  string | number | null | undefined
>;

const figuresOf = (point: PointReport) =>
  Object.fromEntries(MEASURES.map(({ field, of }) => [field, of(point)]));
const spread = (values: readonly number[]) => Math.max(...values) / Math.min(...values);
/** An expression for the text of a value. */
const written = ({ format, unit = '' }: Measure, value: string) =>
  `format(${value}, '${format}') + '${unit}'`;
const tip = ({ field, title, unit }: Measure) =>
  ({ field, title: unit ? `${title} (${unit})` : title, type: 'quantitative', format: ',.6~r' }) as const;

/** The levels of the factors that vary, but for one. */
function nameOf({ factors, points }: SweepReport, { levels }: PointReport, except = -1): string {
  const parts = factors.flatMap(({ name, kind }, k) => {
    if (k === except || points.every((other) => other.levels[k] === levels[k])) return [];
    const speaksForItself = kind === 'machine' || kind === 'case' || name === 'opt';
    return speaksForItself ? levels[k] : `${name}=${levels[k]}`;
  });
  return parts.join(', ');
}

/** The factor whose levels are several different numbers, and each point's. */
function abscissaOf({ factors, points }: SweepReport): { factor: number; xs: number[] } | undefined {
  for (const [factor, { kind }] of [...factors.entries()].reverse()) {
    if (kind !== 'processors' && kind !== 'variable') continue;
    const labels = new Set(points.map(({ levels }) => levels[factor]));
    if (labels.size < 2) continue;
    const xs = points.map(({ levels, processors }) =>
      kind === 'variable' ? Number(levels[factor]) : processors,
    );
    return new Set(xs).size === labels.size && xs.every(Number.isFinite) ? { factor, xs } : undefined;
  }
  return undefined;
}

/** At most `MOST_TICKS` of the values, far enough apart for their labels. */
function ticksAmong(values: readonly number[], position: (value: number) => number): number[] {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const gap = (position(sorted.at(-1)!) - position(sorted[0])) / MOST_TICKS;
  const ticks: number[] = [];
  for (const value of sorted)
    if (!ticks.length || position(value) - position(ticks.at(-1)!) >= gap) ticks.push(value);
  return ticks;
}

/** A scale without 0, and an axis with a few round numbers. */
function logarithmic(values: readonly number[], labelExpr: string) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const lowest = Math.floor(Math.log10(least));
  const ticks = upTo(Math.ceil(Math.log10(most)) - lowest + 1)
    .flatMap((k) => (most / least > 200 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${lowest + k}`)))
    .filter((tick) => tick >= least && tick <= most);
  return { scale: { type: 'log', nice: false, padding: 8 }, axis: { labelExpr, values: ticks } } as const;
}

function curves(data: readonly Datum[], measures: readonly Measure[], title: string) {
  const xs = data.map(({ x }) => x!);
  const [least, most] = [Math.min(...xs), Math.max(...xs)];
  const isLog = least > 0 && spread(xs) >= WIDE;
  const x = {
    field: 'x',
    type: 'quantitative',
    title,
    scale: { type: isLog ? 'log' : 'linear', domain: [least, most] as number[], nice: false, padding: 8 },
    axis: { values: ticksAmong(xs, isLog ? Math.log : Number), format: ',~r' },
  } as const;
  const names = [...new Set(data.map(({ name }) => name))];
  const legend = {
    orient: 'top',
    direction: 'horizontal',
    columns: Math.max(...names.map(({ length }) => length)) > 20 ? 2 : 4,
    title: null,
    labelLimit: 300,
  } as const;
  const color = {
    field: 'name',
    scale: { domain: names, range: [...PALETTE] },
    legend: names.length > 1 ? legend : null,
  };
  const panel = (measure: Measure) => {
    const [{ field }, labelExpr] = [measure, written(measure, 'datum.value')];
    const values = data.flatMap((datum) => (datum[field] || []) as number);
    const hasIdeal = field === 'speedup' && measures.some((other) => other.field === 'efficiency');
    const drawn = hasIdeal ? [...values, 1, most / least] : values;
    // A narrower range may hold only one of a logarithmic axis's round numbers.
    const isSteep = field !== 'efficiency' && (field !== 'speedup' || isLog) && spread(drawn) >= WIDE;
    const y = {
      field,
      type: 'quantitative',
      title: null,
      ...(isSteep
        ? logarithmic(drawn, labelExpr)
        : { axis: { labelExpr, tickCount: measure.isCount ? Math.min(4, Math.max(...values)) : 4 } }),
    } as const;
    const tooltip = [{ field: 'name', title: 'Curve' }, { field: 'x', title }, tip(measure)];
    const layer: Layer[] = [
      {
        transform: isSteep ? [{ filter: { field, gt: 0 } }] : [],
        mark: { type: 'line', point: true },
        encoding: { x, y, color, tooltip },
      },
    ];
    if (hasIdeal)
      layer.unshift({
        data: { values: [least, most].map((count) => ({ x: count, speedup: count / least })) },
        mark: { type: 'line', stroke: '#888', strokeWidth: 1, strokeDash: [4, 3] },
        encoding: { x, y },
      });
    const coincide =
      names.length > 1 && data.every((datum) => datum[field] === data[xs.indexOf(datum.x!)][field]);
    const remarks = [hasIdeal && 'dashed: ideal', coincide && 'all curves alike'].filter(Boolean);
    return {
      title: measure.title + (remarks.length > 0 ? ` (${remarks.join('; ')})` : ''),
      width: 270,
      height: 170,
      layer,
    };
  };
  return { columns: 2, concat: measures.map(panel) };
}

function bars(data: readonly Datum[], measures: readonly Measure[]) {
  const panel = (measure: Measure, k: number) => {
    const { field, title } = measure;
    const axis = k === 0 ? { title: null, labelLimit: 320, ticks: false, labelPadding: 6 } : null;
    const layer: Layer[] = [
      { mark: { type: 'bar', color: PALETTE[0] } },
      {
        mark: {
          type: 'text',
          align: 'left',
          dx: 3,
          fontSize: 10,
          fill: { expr: byTheme('#1a1a1a', '#f2f2f2') },
        },
        transform: [
          { filter: `isValid(datum.${field})` },
          { calculate: written(measure, `datum.${field}`), as: 'text' },
        ],
        encoding: { text: { field: 'text' } },
      },
    ];
    const encoding = {
      x: { field, type: 'quantitative', axis: null, scale: { nice: false } },
      y: { field: 'name', type: 'nominal', sort: null, axis },
      tooltip: [{ field: 'name', title: 'Point' }, tip(measure)] as object[],
    } as const;
    return { title, width: 90, height: 18 * data.length, encoding, layer };
  };
  return { hconcat: measures.map(panel) };
}

/** Nothing for a single point. */
export function sweepCharts(report: SweepReport): Output[] {
  const { points, factors } = report;
  if (points.length < 2) return [];
  const abscissa = abscissaOf(report);
  const names = points.map((point) => nameOf(report, point, abscissa?.factor));
  const kept = [...new Set(names)].slice(0, abscissa ? MOST_CURVES : MOST_BARS);
  // Names that are cut short must still differ.
  const short = (name: string) =>
    name.length > 64 ? `${oneLine(name, 60)} #${kept.indexOf(name) + 1}` : oneLine(name, 128);
  const data = points
    .flatMap((point, k): Datum[] =>
      kept.includes(names[k]) ? [{ ...figuresOf(point), name: short(names[k]), x: abscissa?.xs[k] }] : [],
    )
    .slice(0, MOST_DOTS);
  const present = MEASURES.filter(({ field }) => data.some((datum) => datum[field]));
  // Speedup says all that the time would.
  const measures = present.filter(({ field }) => field !== 'seconds' || present.length < MEASURES.length);
  if (measures.length === 0) return [];
  const over = abscissa && levelText(factors[abscissa.factor].name);
  const cut = data.length < points.length ? `The first ${data.length} of ${points.length} points` : undefined;
  const description = `${measures.map(({ title }) => title).join(', ')} ${over ? `over ${over}` : 'of each point'}`;
  const spec = {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    description,
    title: cut,
    data: { values: data },
    padding: 10,
    config: {
      view: { stroke: null },
      axis: { gridOpacity: 0.4 },
      title: { anchor: 'start', fontSize: 12, frame: 'group' },
    },
    ...(over ? curves(data, measures, over) : bars(data, measures)),
  } as TopLevelSpec;
  return [chartOutput(spec, `Chart: ${description}.`)];
}
