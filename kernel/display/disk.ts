/** The reads, writes and memory of out-of-core arrays. */
import type { DiskCounts, DiskUsage } from '../../runtime/disk/usage.ts';
import { elide, formatBytes, formatCount, oneLine, plural, sourceLine } from './format.ts';
import type { Output } from './output.ts';
import { gapRow, left, right, sentence, tableOutput, type Row, type Table } from './table.ts';
import { bytesCell } from './traffic-tables.ts';

const [FIRST_PROCESSORS, LAST_PROCESSORS] = [12, 3];
const MOST_SITES = 20;

const COLUMNS = ['Reads', 'Bytes read', 'Writes', 'Bytes written'].map(right);

function amounts({ reads, bytesRead, writes, bytesWritten }: DiskCounts): Row {
  return [formatCount(reads), bytesCell(bytesRead), formatCount(writes), bytesCell(bytesWritten)];
}

/** The one-line total. */
export function diskTotal({ reads, bytesRead, writes, bytesWritten, peakMemory }: DiskUsage): Output {
  return sentence(
    'Disks: ',
    { text: `${formatBytes(bytesRead)} in ${plural(reads, 'read')}`, bold: true },
    ' and ',
    { text: `${formatBytes(bytesWritten)} in ${plural(writes, 'write')}`, bold: true },
    `. Peak memory on a processor: ${formatBytes(peakMemory)}.`,
  );
}

function byProcessor(usage: DiskUsage): Table {
  const { processors, remoteReads, prefetches } = usage;
  const columns = [left('Processor'), ...COLUMNS, right('Peak memory')];
  const rowOf = (each: DiskUsage['processors'][number]): Row => [
    { text: `P${each.processor}`, chip: each.processor },
    ...amounts(each),
    bytesCell(each.peakMemory),
  ];
  return {
    title: [{ text: 'Disks by processor', bold: true }],
    columns,
    rows: elide(processors.length, FIRST_PROCESSORS, LAST_PROCESSORS).map((k) =>
      k === null ? gapRow(columns) : rowOf(processors[k]),
    ),
    total: ['All', ...amounts(usage), bytesCell(usage.peakMemory)],
    notes: [
      ...(remoteReads > 0 ? [`In another processor's file: ${plural(remoteReads, 'read')}.`] : []),
      ...(prefetches > 0 ? [`Prefetched: ${plural(prefetches, 'read')}.`] : []),
    ],
  };
}

function bySite({ sites }: DiskUsage): Table {
  const volume = ({ bytesRead, bytesWritten }: DiskCounts) => bytesRead + bytesWritten;
  const kept = new Set(sites.toSorted((a, b) => volume(b) - volume(a)).slice(0, MOST_SITES));
  const lighter = sites.length - kept.size;
  return {
    title: [{ text: 'Disks by loop or expression', bold: true }],
    columns: [left('Where'), left('Code'), ...COLUMNS],
    rows: sites
      .filter((each) => kept.has(each))
      .map((each) => [
        { text: `${oneLine(each.site.source, 60)}:${each.site.line}:${each.site.column}`, code: true },
        { text: sourceLine(each.site.text, 60), code: true },
        ...amounts(each),
      ]),
    notes: lighter > 0 ? [`Not listed: ${plural(lighter, 'lighter place')}.`] : [],
  };
}

export function diskTables(usage: DiskUsage): Output {
  return tableOutput(byProcessor(usage), bySite(usage));
}
