/** The points of a `%%sweep` as a table. */
import { formatSeconds } from '../modelling/units.ts';
import type { PointReport, SweepReport } from '../sweeping/report.ts';
import { elide, formatBytes, formatCount, formatPercent, oneLine, plural } from './format.ts';
import type { Output } from './output.ts';
import { PALETTE } from './palette.ts';
import { gapRow, left, right, tableOutput, type Cell, type Column } from './table.ts';
import { bytesCell } from './traffic-tables.ts';

const [FIRST_ROWS, LAST_ROWS] = [70, 10];
const UNKNOWN: Cell = { text: '–', faint: true };

export const levelText = (label: string) => oneLine(label, 32);
export const speedupText = (speedup: number) =>
  speedup < 100
    ? speedup < 0.1
      ? speedup.toPrecision(2)
      : speedup.toFixed(2)
    : formatCount(Math.round(speedup));

interface Figure {
  readonly heading: string;
  cell(point: PointReport): Cell | string;
  /** A column is left out unless this holds for one of its points. */
  matters?(point: PointReport, first: PointReport): boolean;
}

/** A count that is shown only if it tells points apart. */
function effort(heading: string, key: 'barriers' | 'ownerTests'): Figure {
  return {
    heading,
    cell: ({ traffic }) => formatCount(traffic[key]),
    matters: (point, first) => point.traffic[key] !== first.traffic[key],
  };
}

function onDisk(
  heading: string,
  key: 'reads' | 'writes' | 'peakMemory',
  format: (count: number) => string,
): Figure {
  return { heading, cell: ({ disk }) => format(disk?.[key] ?? 0), matters: ({ disk }) => disk !== undefined };
}

const computingShare = ({ spent, processors, modelSeconds }: PointReport) =>
  spent.computing / (processors * modelSeconds);

const FIGURES: readonly Figure[] = [
  { heading: 'Modelled time', cell: ({ modelSeconds }) => formatSeconds(modelSeconds, 4) },
  {
    heading: 'Speedup',
    cell: ({ speedup }) => (speedup === null ? UNKNOWN : speedupText(speedup)),
    matters: ({ speedup }) => speedup !== null,
  },
  {
    heading: 'Efficiency',
    cell: ({ efficiency }) => (efficiency === null ? UNKNOWN : formatPercent(efficiency)),
    matters: ({ efficiency }) => efficiency !== null,
  },
  {
    heading: 'Computing',
    cell: (point) => (point.modelSeconds ? formatPercent(computingShare(point)) : UNKNOWN),
    matters: (point) => Math.abs(computingShare(point) - (point.efficiency ?? Infinity)) > 0.01,
  },
  { heading: 'Messages', cell: ({ traffic }) => formatCount(traffic.messages) },
  { heading: 'Bytes', cell: ({ traffic }) => bytesCell(traffic.bytes) },
  onDisk('Disk reads', 'reads', formatCount),
  onDisk('Disk writes', 'writes', formatCount),
  onDisk('Peak memory', 'peakMemory', formatBytes),
  effort('Barriers', 'barriers'),
  effort('Owner tests', 'ownerTests'),
  { heading: 'Imbalance', cell: ({ imbalance }) => imbalance.toFixed(2) },
  {
    heading: 'Results',
    cell: ({ results }) => ({ text: results, bold: results === 'different' }),
    matters: ({ results }) => results === 'different',
  },
];

function notesOf({ baseline, factors, points }: SweepReport): string[] {
  const others = factors.length > 1 ? ', all else being equal' : '';
  const variables = factors.some(({ kind }) => kind === 'variable') ? ' with the same variables' : '';
  return [
    baseline === 'fewest processors' && `Speedup and efficiency are against the fewest processors${others}.`,
    baseline === 'first point' && `Speedup is against the first point${variables}.`,
    points.length > FIRST_ROWS + LAST_ROWS + 1 && 'csv=FILE and the report give every point.',
  ].filter((note) => note !== false);
}

export function sweepTable(report: SweepReport, state: 'running' | 'ended'): Output {
  const { factors, points, planned } = report;
  const figures = FIGURES.filter(
    ({ matters }) => !matters || points.some((each) => matters(each, points[0])),
  );
  const columns: Column[] = [
    ...factors.map(({ name, kind }) => ({
      ...(kind === 'processors' || kind === 'variable' ? right : left)(levelText(name)),
      code: true,
    })),
    ...figures.map(({ heading }) => right(heading)),
  ];
  const rowOf = (point: PointReport) => [
    ...point.levels.map((label) => ({ text: levelText(label), code: true })),
    ...figures.map(({ cell }) => cell(point)),
  ];
  const finished = `${formatCount(points.length)} of ${plural(planned, 'point')} finished.`;
  const [done, rest] = [points.length / planned, 1 - points.length / planned];
  const progress: Cell[] = [
    { text: '', bar: { length: 2 * done, colour: PALETTE[0] } },
    { text: '', bar: { length: 2 * rest, colour: 'rgba(128,128,128,0.25)' } },
    { text: ` Running: ${finished}` },
  ];
  const ending = rest > 0 ? [{ text: `Stopped: ${finished}`, bold: true }] : undefined;
  return tableOutput({
    title: state === 'running' ? progress : ending,
    columns,
    rows: elide(points.length, FIRST_ROWS, LAST_ROWS).map((k) =>
      k === null ? gapRow(columns) : rowOf(points[k]),
    ),
    notes: points.length > 0 ? notesOf(report) : [],
  });
}
