/** The iterations of each processor, and the elements that go between them, as sections. */
import { IndexSet } from '../../runtime/layout/index-set.ts';
import { unravel } from '../../runtime/layout/integer.ts';
import { regionSize, wholeRegion, type Region } from '../../runtime/layout/region.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import { countElements, isListed, type Selection } from '../../runtime/schedule/selection.ts';
import type { ScheduleAccount, Transfer } from '../explain/prediction.ts';
import { elide, formatCount, plural, sourceLine } from './format.ts';
import { Holders, indexSetText, regionText } from './notation.ts';
import { gapRow, left, right, type Column, type Row, type Table } from './table.ts';

const MOST_LISTED = 6;
const MOST_SECTIONS = 3;

/** The first and the last rows, if there are too many. */
function someRows<T>(
  items: readonly T[],
  most: number,
  columns: readonly Column[],
  rowOf: (item: T) => Row,
): Row[] {
  const tail = Math.ceil(most / 4);
  return elide(items.length, most - tail, tail).map((k) => (k === null ? gapRow(columns) : rowOf(items[k])));
}

/** In the loop's own indices, which need not start at 0 or go in steps of 1. */
function iterationsText({ ranges }: ScheduleAccount, region: Region, shape: readonly number[]): string {
  const sets = ranges.map(({ domain: { low, step, count, bound } }, d) => {
    // A subexpression that does not depend on an index has one value for all of its range.
    const set = shape[d] === count ? region[d] : IndexSet.interval(0, count);
    return indexSetText(set.image(step, low), bound);
  });
  return `[${sets.join(', ')}]`;
}

export function iterationsTable(schedule: ScheduleAccount, loop: Site, rows: number): Table {
  const { work } = schedule.steps.at(-1)!;
  const parts = work.partsOf(wholeRegion(work.shape));
  const holders = new Holders(work);
  const names = schedule.ranges.map(({ name }) => name).join(', ');
  const heading = /^for(each|all)\b/.test(loop.text)
    ? `[${names}]`
    : /^each\b/.test(loop.text)
      ? 'Statements'
      : 'Positions';
  const columns = [
    left('Processor'),
    { ...left(heading), code: heading.startsWith('[') },
    right('Iterations'),
  ];
  const idle = work.processors - parts.length * work.copies;
  return {
    columns,
    rows: someRows(parts, rows, columns, ({ owner, region }) => [
      work.isEverywhere ? 'all' : { text: `P${holders.text(owner)}`, chip: owner },
      { text: iterationsText(schedule, region, work.shape), code: true },
      formatCount(regionSize(region)),
    ]),
    notes: idle > 0 ? [`${plural(idle, 'processor')} ${idle === 1 ? 'has' : 'have'} none.`] : [],
  };
}

/** What stands before the subscripts of a reference. */
function arrayName({ text }: Site): string {
  const end = text.trimEnd();
  if (!end.endsWith(']')) return sourceLine(end.replace(/@.*/s, ''), 30);
  let [at, depth] = [end.length - 1, 1];
  while (at > 0 && depth > 0) depth += { ']': 1, '[': -1 }[end[--at]] ?? 0;
  return sourceLine(end.slice(0, at).replace(/@[^[\]]*$/, ''), 30);
}

/** A list is a section if it happens to be one. */
function listText(list: Int32Array, shape: readonly number[]): string {
  const step = list[1] - list[0];
  if (shape.length === 1 && list.every((at, k) => k === 0 || at - list[k - 1] === step) && list.length !== 2)
    return regionText([IndexSet.interval(0, list.length).image(step || 1, list[0])], shape);
  const points = elide(list.length, MOST_LISTED - 1, 1).map((k) =>
    k === null ? '…' : shape.length === 1 ? `${list[k]}` : `[${unravel(list[k], shape, []).join(', ')}]`,
  );
  return shape.length === 1 ? `[{${points.join(', ')}}]` : `{${points.join(', ')}}`;
}

function elementsText(
  schedule: ScheduleAccount,
  { site, elements, shape, isTerm, isOfBase }: Transfer,
): string {
  const name = isTerm ? `${sourceLine(site.text, 40)} at ` : arrayName(site) + (isOfBase ? '.base' : '');
  const text = (selection: Selection) => {
    if (isListed(selection)) return listText(selection, shape);
    return isTerm ? iterationsText(schedule, selection, shape) : regionText(selection, shape);
  };
  const sections = elements.slice(0, MOST_SECTIONS).map((selection) => name + text(selection));
  return [...sections, ...(elements.length > MOST_SECTIONS ? ['…'] : [])].join(', ');
}

/** None if no element moves. */
export function setsTable(schedule: ScheduleAccount, rows: number): Table[] {
  const { transfers } = schedule;
  if (transfers.length === 0) return [];
  const columns = [...['Sender', 'Receiver', 'Phase', 'Set'].map(left), right('Elements')];
  const shown = someRows(transfers, rows, columns, (transfer) => [
    ...[transfer.from, transfer.to].map((processor) => ({ text: `P${processor}`, chip: processor })),
    transfer.motion,
    { text: sourceLine(elementsText(schedule, transfer), 160), code: true },
    formatCount(countElements(transfer.elements)),
  ]);
  const notes = shown.length < transfers.length ? [`${plural(transfers.length, 'set')} in all.`] : [];
  return [{ columns, rows: shown, notes }];
}
