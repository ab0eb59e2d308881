/** The totals of `%timeline`, by processor and by source line. */
import { sum, upTo } from '../../runtime/layout/integer.ts';
import { PATH_PARTS } from '../../runtime/model/critical-path.ts';
import { ACTIVITIES, type Activity } from '../../runtime/model/timeline.ts';
import { totalOf, type Spent, type TimelineSummary } from '../modelling/timeline-summary.ts';
import { formatSeconds } from '../modelling/units.ts';
import { elide, formatPercent, oneLine, plural, sourceLine } from './format.ts';
import type { Output } from './output.ts';
import { gapRow, left, right, tableOutput, type Row, type Table } from './table.ts';
import { ACTIVITY_COLOURS } from './timeline.ts';

const MOST_LINES = 12;

export const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);

function processorTable(summary: TimelineSummary, activities: readonly Activity[]): Table {
  const { processors, seconds, shown, timeline } = summary;
  const { speeds } = timeline.network!;
  const hasSpeeds = speeds.some((speed) => speed !== 1);
  const headings = [...(hasSpeeds ? ['speed'] : []), ...activities, 'utilisation'];
  const columns = [left('Processor'), ...headings.map(capitalised).map(right), left('')];
  const cells = (spent: Spent, speed: string): Row => [
    ...(hasSpeeds ? [speed] : []),
    ...activities.map((activity) => formatSeconds(spent[activity])),
    formatPercent(spent.computing / seconds),
    { text: '', bar: { length: spent.computing / seconds, colour: ACTIVITY_COLOURS.computing } },
  ];
  const listed = shown.count <= 16 ? upTo(shown.count) : elide(shown.count, 4, 3);
  const rows = listed.map((k) => {
    if (k === null) return gapRow(columns);
    const p = shown.first + k;
    return [{ text: `P${p}`, chip: p }, ...cells(processors[p], String(speeds[p]))];
  });
  const mean = Object.fromEntries(
    ACTIVITIES.map((activity) => [
      activity,
      sum(processors.map((each) => each[activity])) / processors.length,
    ]),
  ) as Spent;
  const extreme = (sign: number) => {
    const computing = (p: number) => processors[p].computing;
    const p = upTo(processors.length).reduce((a, b) => (sign * computing(b) > sign * computing(a) ? b : a));
    return `P${p} computes ${sign > 0 ? 'most' : 'least'}, for ${formatSeconds(computing(p))}`;
  };
  return {
    columns,
    rows,
    total: [shown.count < processors.length ? 'Mean of all' : 'Mean', ...cells(mean, '')],
    notes: listed.length < processors.length ? [`${extreme(1)}; ${extreme(-1)}.`] : [],
  };
}

function lineTable({ lines, path, seconds }: TimelineSummary, activities: readonly Activity[]): Table {
  const rows = lines
    .slice(0, MOST_LINES)
    .map(({ site, spent, critical }): Row => [
      site ? { text: `${oneLine(site.source, 40)}:${site.line}`, code: true } : '',
      site ? { text: sourceLine(site.text, 44), code: true } : 'sequential code',
      ...activities.map((activity) => formatSeconds(spent[activity])),
      formatSeconds(totalOf(critical)),
      formatPercent(totalOf(critical) / seconds),
    ]);
  const parts = PATH_PARTS.filter((part) => path.seconds[part] > 0).map(
    (part) => `${formatSeconds(path.seconds[part])} ${part}`,
  );
  const more = lines.length - rows.length;
  return {
    title: [{ text: 'By source line, as the mean over the processors' }],
    columns: [
      left('Line'),
      left('Code'),
      ...[...activities.map(capitalised), 'Critical path', 'Share'].map(right),
    ],
    rows,
    notes: [
      ...(more > 0 ? [`Left out: ${plural(more, 'line')} with less of the critical path.`] : []),
      `The critical path: ${parts.join(', ')}.`,
    ],
  };
}

export function timelineTables(summary: TimelineSummary): Output {
  const usesDisks = summary.processors.some(({ disk }) => disk > 0);
  const activities = ACTIVITIES.filter((activity) => usesDisks || activity !== 'disk');
  return tableOutput(processorTable(summary, activities), lineTable(summary, activities));
}
