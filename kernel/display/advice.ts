/** The advice, as `%%align` shows it: the verdict, the cell to paste, the ranking, and the affinity graph. */
import type { AlignReport, LayoutReport, Standing } from '../advice/report.ts';
import { affinityChart } from './affinity-graph.ts';
import { codeCell } from './explanation-loops.ts';
import { escapeHtml, formatCount, oneLine, plural } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { joined, left, right, RULE, sentence, tableOutput, type Cell, type Row } from './table.ts';
import { volumeText } from './traffic-tables.ts';

const MOST_ARRAYS = 40;
const MOST_SUMMARISED = 3;
const MOST_NOTES = 6;
const MOST_CELL_LENGTH = 12_000;

const bold = (text: string): Cell => ({ text, bold: true });

const movedText = (traffic: Standing['traffic'], isExact = true) =>
  traffic.messages > 0 ? `${isExact ? '' : 'about '}${volumeText(traffic)}` : 'nothing';

const isChange = ({ magics, arrays }: LayoutReport) =>
  magics.length > 0 || arrays.some(({ change }) => change !== 'none');

const gridText = ({ grid }: LayoutReport) =>
  grid.length > 1 ? `a ${grid.join('x')} grid` : `a line of ${formatCount(grid[0])}`;

function verdict(best: LayoutReport, present: NonNullable<AlignReport['present']>): Output[] {
  const outcome = ({ traffic, isExact, imbalance }: Standing, stress: (text: string) => Cell | string) => [
    stress(movedText(traffic, isExact)),
    `, with imbalance ${imbalance.toFixed(2)}.`,
  ];
  const ending = ' Nothing has been run or moved.';
  if (!isChange(best))
    return [sentence(bold('Advice: keep the layouts. '), 'The cell moves ', ...outcome(best, bold), ending)];
  const { move, paysAfter } = best;
  const payment =
    paysAfter === null ? ['.'] : [', which pays after ', bold(plural(paysAfter, 'run')), ' of the cell.'];
  const excuse = present.isCandidate
    ? ''
    : ' That is no candidate, since it does not share the arrays among the processors.';
  return [
    sentence(bold('Advice: '), `on ${gridText(best)}, the cell moves `, ...outcome(best, bold), ending),
    sentence('As it is, it moves ', ...outcome(present, String), paysAfter === null ? excuse : ''),
    ...(move.messages > 0
      ? [sentence('Moving the live arrays sends ', bold(movedText(move, move.pairs !== null)), ...payment)]
      : []),
  ];
}

function arrayTable({ arrays }: LayoutReport): Output {
  const how = { none: 'as it is', pragma: 'a pragma', redistribute: '%redistribute' };
  return tableOutput({
    columns: ['Array', 'Placement', 'How'].map(left),
    rows: arrays
      .slice(0, MOST_ARRAYS)
      .map(({ name, placement, change }) => [codeCell(name, 40), codeCell(placement, 160), how[change]]),
    notes: arrays.length > MOST_ARRAYS ? [`And ${plural(arrays.length - MOST_ARRAYS, 'more array')}.`] : [],
  });
}

function pasting(best: LayoutReport): Output[] {
  if (!isChange(best)) return [];
  if (best.cell.length > MOST_CELL_LENGTH)
    return [
      sentence('The cell is too long to show with these in it. Its report has it, as align.layouts[0].cell.'),
    ];
  const style = `margin:2px 0 8px 0;padding:6px 9px;border:${RULE};border-radius:4px;overflow-x:auto;white-space:pre`;
  return [
    sentence(bold('Ready to paste')),
    htmlOutput(`<pre style="${style}">${escapeHtml(best.cell)}</pre>`, `${best.cell}\n`),
  ];
}

/** The placements without their lambdas, and each only once. */
function summary({ arrays }: LayoutReport): Cell {
  const names = new Map<string, string[]>();
  for (const { name, placement } of arrays) {
    const short = /^\(lambda \([^)]*\) (.*)\)$/.exec(placement)?.[1] ?? placement;
    names.set(short, [...(names.get(short) ?? []), name]);
  }
  const listed = Array.from(names, ([placement, holders]) =>
    codeCell(`${holders.join(' ')}: ${placement}`, 48),
  );
  const shown =
    listed.length > MOST_SUMMARISED ? [...listed.slice(0, MOST_SUMMARISED - 1), { text: '…' }] : listed;
  return {
    text: '',
    parts: shown.flatMap((part, k) => (k > 0 ? [{ text: '; ' }, part] : [part])),
    wraps: true,
  };
}

function rankingTable({ layouts, present, prices }: AlignReport): Output {
  const isMoving = layouts.some(({ move }) => move.messages > 0);
  const figures = ({ traffic, imbalance, score, isExact }: Standing) => {
    const count = (number: number) => (isExact ? '' : '≈') + formatCount(number);
    return [count(traffic.messages), count(traffic.bytes), imbalance.toFixed(2), count(score)];
  };
  const moving = ({ move, paysAfter }: LayoutReport) => [
    formatCount(move.bytes),
    move.messages === 0 ? '' : paysAfter === null ? 'never' : plural(paysAfter, 'run'),
  ];
  const rows = layouts.map((layout, k): Row => [
    `${k + 1}`,
    layout.grid.join('x'),
    ...figures(layout),
    ...(isMoving ? moving(layout) : []),
    summary(layout),
  ]);
  const spread =
    prices.repeats === null
      ? ''
      : ` The ranking adds the move, spread over ${plural(prices.repeats, 'run')}.`;
  return tableOutput({
    columns: [
      left('Rank'),
      left('Grid'),
      ...[
        'Messages',
        'Bytes',
        'Imbalance',
        'Score',
        ...(isMoving ? ['Bytes to move', 'Pays after'] : []),
      ].map(right),
      left('Placements'),
    ],
    rows,
    total: isChange(layouts[0])
      ? ['As it is', '', ...figures(present!), ...(isMoving ? ['', ''] : []), '']
      : undefined,
    notes: [
      `Score = bytes + ${prices.message} × messages + ${prices.idle} × idle or repeated accesses, for one run.${spread}`,
    ],
  });
}

function provisos({ leftAlone, unknown, endsWith }: AlignReport): Output[] {
  const place = ({ source, line, column }: { source: string; line: number; column: number }) =>
    oneLine(`${source}:${line}:${column}`, 80);
  const listed = <T>(items: readonly T[], show: (item: T) => Output) => [
    ...items.slice(0, MOST_NOTES).map(show),
    ...(items.length > MOST_NOTES ? [sentence(`And ${formatCount(items.length - MOST_NOTES)} more.`)] : []),
  ];
  return [
    ...listed(leftAlone, ({ name, reason }) => sentence(codeCell(name, 40), ` keeps its layout: ${reason}.`)),
    ...listed(unknown, (gap) =>
      sentence(
        bold('Unknown'),
        ` at ${place(gap)}: ${gap.what}. It depends on `,
        codeCell(gap.dependsOn, 120),
        '.',
      ),
    ),
    ...(endsWith
      ? [
          sentence(
            bold('It ends early'),
            `, at ${place(endsWith)}, with `,
            codeCell(endsWith.exception, 120),
            '.',
          ),
        ]
      : []),
  ];
}

export function adviceOutputs(report: AlignReport): Output[] {
  const { layouts, present, reason, graph } = report;
  const [best] = layouts;
  const parts = present
    ? [
        ...verdict(best, present),
        ...provisos(report),
        arrayTable(best),
        ...pasting(best),
        rankingTable(report),
      ]
    : [sentence(bold('No advice: '), `${reason}.`), ...provisos(report)];
  return [joined(parts), ...(graph.nodes.length > 0 ? [affinityChart(graph)] : [])];
}
