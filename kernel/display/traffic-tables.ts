import type { Effort, Motion, SiteTraffic, Traffic, Volume } from '../../runtime/ledger/traffic.ts';
import { formatBytes, formatCount, oneLine, plural, sourceLine } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { type Cell, left, lineHtml, right, type Row, tableOutput } from './table.ts';

/** Traffic has one colour, which is no processor's. */
export const TRAFFIC_COLOUR = '#8b85a8';

const MOST_SITES = 40;
const NOTHING_MOVED = 'Nothing moved between processors.';

const MOTIONS: Readonly<Record<Motion, string>> = {
  fetch: 'Read in a parallel loop by a processor that does not hold it',
  'write-back': 'Assigned in a parallel loop, and sent to its other holders',
  reduction: 'Partial results, combined over a tree and sent back to all',
  inspection: 'Sent by an inspector, to learn or to tell which elements are needed',
  copy: 'Moved by a redistribution, or to or from a parameter that is placed differently',
  collective: 'Moved by a collective, or between meshes',
  operand: 'Sent to the holders of an element that sequential code assigns',
  broadcast: 'Read by sequential code, so sent to every processor that lacks it',
};

/** Bytes, rounded to be read at a glance, with the exact figure on hover. */
export function bytesCell(bytes: number): Cell {
  return { text: formatBytes(bytes), tooltip: plural(bytes, 'byte') };
}

export function volumeText({ bytes, messages }: Volume): string {
  return `${formatBytes(bytes)} in ${plural(messages, 'message')}`;
}

/** The one-line total. */
export function trafficTotal(traffic: Traffic): Output {
  const exact = traffic.bytes < 1000 ? '' : ` (${plural(traffic.bytes, 'byte')})`;
  const parts: Cell[] =
    traffic.messages === 0
      ? [{ text: NOTHING_MOVED }]
      : [{ text: 'Moved ' }, { text: volumeText(traffic), bold: true }, { text: `${exact}.` }];
  return htmlOutput(lineHtml(parts), parts.map((part) => part.text).join(''));
}

/** The sites that moved the most bytes, in source order. */
function heaviest(sites: readonly SiteTraffic[]): readonly SiteTraffic[] {
  const kept = new Set(sites.toSorted((a, b) => b.bytes - a.bytes).slice(0, MOST_SITES));
  return sites.filter((site) => kept.has(site));
}

const sum = (sites: readonly SiteTraffic[], key: 'bytes' | 'messages') =>
  sites.reduce((total, site) => total + site[key], 0);

function effortText(effort: Effort, knowsDepth: boolean): string {
  const parts = [
    `Message depth ${knowsDepth ? '' : 'at least '}${formatCount(effort.depth)}`,
    plural(effort.barriers, 'barrier'),
    plural(effort.scheduleBuilds, 'schedule build'),
    plural(effort.scheduleHits, 'schedule hit'),
    ...(effort.ownerTests > 0 ? [plural(effort.ownerTests, 'owner test')] : []),
    ...(effort.inspectorChecks > 0 ? [plural(effort.inspectorChecks, 'inspector check')] : []),
  ];
  return `${parts.join('; ')}.`;
}

function notesOn(
  { sites, messages, effort }: Traffic,
  shown: readonly SiteTraffic[],
  knowsDepth: boolean,
): string[] {
  const notes = messages === 0 ? [NOTHING_MOVED] : [];
  if (shown.length < sites.length) {
    const bytes = formatBytes(sum(sites, 'bytes') - sum(shown, 'bytes'));
    notes.push(
      `Not listed: ${plural(sites.length - shown.length, 'lighter expression')}, with ${bytes} in all.`,
    );
  }
  if (sum(sites, 'messages') > messages) {
    notes.push(
      'A message that serves several expressions counts in each of their rows, and once in the total.',
    );
  }
  if (Object.values(effort).some((count) => count > 0)) notes.push(effortText(effort, knowsDepth));
  return notes;
}

/** The table of which source expression moved what, and below it what communication cost besides its volume. */
export function trafficSites(traffic: Traffic, { knowsDepth = true } = {}): Output {
  const shown = heaviest(traffic.sites);
  const most = Math.max(1, ...shown.map((site) => site.bytes));
  const hasPatterns = shown.some(({ pattern }) => pattern !== '');
  const ifPatterns = <T>(cell: T): T[] => (hasPatterns ? [cell] : []);
  const amounts = (reads: number, { elements, messages, bytes }: Traffic | SiteTraffic): Row => [
    ...[reads, elements, messages].map(formatCount),
    bytesCell(bytes),
  ];
  const rowOf = (share: SiteTraffic): Row => [
    { text: `${oneLine(share.site.source, 60)}:${share.site.line}:${share.site.column}`, code: true },
    { text: sourceLine(share.site.text, 60), code: true },
    { text: share.motion, tooltip: MOTIONS[share.motion] },
    ...ifPatterns({ text: oneLine(share.pattern, 300), wraps: true }),
    ...amounts(share.reads, share),
    { text: '', bar: { length: share.bytes / most, colour: TRAFFIC_COLOUR } },
  ];
  return tableOutput({
    title: shown.length > 0 ? [{ text: 'Traffic by source expression', bold: true }] : undefined,
    columns: [
      ...['Where', 'Expression', 'Why', ...ifPatterns('Pattern')].map(left),
      ...['Remote reads', 'Elements', 'Messages', 'Bytes'].map(right),
      left(''),
    ],
    rows: shown.map(rowOf),
    total: ['Total', '', '', ...ifPatterns(''), ...amounts(traffic.remoteReads, traffic), ''],
    notes: notesOn(traffic, shown, knowsDepth),
  });
}
