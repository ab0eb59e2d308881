import type { Motion, SiteTraffic, Traffic } from '../../runtime/ledger/traffic.ts';
import { formatBytes, formatCount, oneLine, plural, sourceLine } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { type Cell, left, lineHtml, right, type Row, tableOutput } from './table.ts';

/** Traffic has one colour, which is no processor's. */
export const TRAFFIC_COLOUR = '#8b85a8';

const MOST_SITES = 40;

const MOTIONS: Readonly<Record<Motion, string>> = {
  fetch: 'Read in a parallel loop by a processor that does not hold it',
  'write-back': 'Assigned in a parallel loop, and sent to its other holders',
  reduction: 'Partial results, combined over a tree and sent back to all',
  operand: 'Sent to the holders of an element that sequential code assigns',
  broadcast: 'Read by sequential code, so sent to every processor that lacks it',
};

/** Bytes, rounded to be read at a glance, with the exact figure on hover. */
export function bytesCell(bytes: number): Cell {
  return { text: formatBytes(bytes), tooltip: plural(bytes, 'byte') };
}

function volumeText({ bytes, messages }: Traffic): string {
  return `${formatBytes(bytes)} in ${plural(messages, 'message')}`;
}

/** The one-line total. */
export function trafficTotal(traffic: Traffic): Output {
  const exact = traffic.bytes < 1000 ? '' : ` (${plural(traffic.bytes, 'byte')})`;
  const parts: Cell[] =
    traffic.messages === 0
      ? [{ text: 'Nothing moved between processors.' }]
      : [{ text: 'Moved ' }, { text: volumeText(traffic), bold: true }, { text: `${exact}.` }];
  return htmlOutput(lineHtml(parts), parts.map((part) => part.text).join(''));
}

/** The sites that moved the most bytes, in source order. */
function heaviest(sites: readonly SiteTraffic[]): readonly SiteTraffic[] {
  const kept = new Set(sites.toSorted((a, b) => b.bytes - a.bytes).slice(0, MOST_SITES));
  return sites.filter((site) => kept.has(site));
}

/** The table of which source expression moved what. */
export function trafficSites(traffic: Traffic): Output {
  if (traffic.messages === 0) return trafficTotal(traffic);
  const sum = (sites: readonly SiteTraffic[], key: 'bytes' | 'messages' | 'elements') =>
    sites.reduce((total, site) => total + site[key], 0);
  const shown = heaviest(traffic.sites);
  const most = Math.max(1, ...shown.map((site) => site.bytes));

  const rows = shown.map(({ site, motion, elements, messages, bytes }): Row => [
    { text: `${oneLine(site.source, 60)}:${site.line}:${site.column}`, code: true },
    { text: sourceLine(site.text, 60), code: true },
    { text: motion, tooltip: MOTIONS[motion] },
    formatCount(elements),
    formatCount(messages),
    bytesCell(bytes),
    { text: '', bar: { length: bytes / most, colour: TRAFFIC_COLOUR } },
  ]);
  const notes = [];
  if (shown.length < traffic.sites.length) {
    const bytes = formatBytes(sum(traffic.sites, 'bytes') - sum(shown, 'bytes'));
    notes.push(
      `Not listed: ${plural(traffic.sites.length - shown.length, 'lighter expression')}, with ${bytes} in all.`,
    );
  }
  if (sum(traffic.sites, 'messages') > traffic.messages) {
    notes.push(
      'A message that serves several expressions counts in each of their rows, and once in the total.',
    );
  }
  return tableOutput({
    title: [{ text: 'Traffic by source expression', bold: true }],
    columns: [
      left('Where'),
      left('Expression'),
      left('Why'),
      right('Elements'),
      right('Messages'),
      right('Bytes'),
      left(''),
    ],
    rows,
    total: [
      'Total',
      '',
      '',
      formatCount(sum(traffic.sites, 'elements')),
      formatCount(traffic.messages),
      bytesCell(traffic.bytes),
      '',
    ],
    notes,
  });
}
