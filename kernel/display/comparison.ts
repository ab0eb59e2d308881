/** The cases of a `%%compare` side by side: a table of figures, and their matrices and loads on common scales. */
import { sum } from '../../runtime/layout/integer.ts';
import { computesUnevenly, operationsOf, type CaseReport, type CompareReport } from '../comparing/report.ts';
import type { Measured } from '../comparing/trials.ts';
import { formatSeconds } from '../modelling/units.ts';
import { BOX_ENCODING, csv, Drawing, inkOn, pixels, textWidth } from './drawing.ts';
import { elide, formatBytes, formatCount, formatShort, oneLine, plural } from './format.ts';
import { MatrixBins } from './matrix-bins.ts';
import { EMPTY, shade, trafficMatrix } from './matrix.ts';
import { chartOutput, type Output } from './output.ts';
import { processorColour } from './palette.ts';
import { left, right, tableOutput, type Cell, type Row } from './table.ts';
import { bytesCell, TRAFFIC_COLOUR, volumeText } from './traffic-tables.ts';

const MOST_BINS = 16;
const PER_LINE = 3;
/** In pixels. */
const [INSET, SIDE, GUTTER, BARS, MATRIX_TOP] = [44, 208, 30, 64, 58];
const BARS_PITCH = BARS + 44;

/** What a row of bars counts. */
interface Measure {
  readonly title: string;
  readonly unit: string;
  readonly note: string;
  of(each: Case): readonly number[];
}

const LOAD: Measure = {
  title: 'Load',
  unit: 'element',
  note: 'Load is the elements that a processor reads and writes in parallel work, on one scale.',
  of: ({ load }) => load,
};
const OPERATIONS: Measure = {
  title: 'Ops',
  unit: 'operation',
  note: 'Ops is the operations that it makes, which are less even here.',
  of: operationsOf,
};

type Case = Pick<Measured, 'name' | 'traffic' | 'load' | 'time'>;

const nameOf = ({ name }: { name: string }) => oneLine(name, 30);

function conclusion({ agree, cases }: CompareReport): Cell[] {
  if (!agree) return [{ text: 'The results differ.', bold: true }];
  const rounded = cases.find(({ results }) => results === 'rounding')?.difference;
  if (!rounded) return [{ text: 'The results agree.', bold: true }];
  const example = `${oneLine(rounded.place, 60)} is ${rounded.expected} or ${rounded.actual}`;
  return [
    { text: 'The results agree but for rounding: ', bold: true },
    { text: example, code: true },
  ];
}

export function comparisonTable(report: CompareReport): Output {
  const { cases } = report;
  const most = Math.max(1, ...cases.map(({ traffic }) => traffic.bytes));
  const hasSetup = cases.some(({ setup }) => setup.messages > 0);
  const rowOf = (each: CaseReport, k: number): Row => [
    { text: nameOf(each), code: true, bold: true },
    ...[each.fetched, each.writtenBack, each.traffic.messages].map(formatCount),
    bytesCell(each.traffic.bytes),
    { text: '', bar: { length: each.traffic.bytes / most, colour: TRAFFIC_COLOUR } },
    each.imbalance.toFixed(2),
    formatSeconds(each.modelSeconds, 4),
    ...(hasSetup ? [bytesCell(each.setup.bytes)] : []),
    k === 0 ? { text: 'reference', faint: true } : { text: each.results, bold: each.results === 'different' },
  ];
  const figures = ['Fetched', 'Written back', 'Messages', 'Bytes'].map(right);
  return tableOutput({
    title: conclusion(report),
    columns: [
      left('Case'),
      ...figures,
      left(''),
      right('Imbalance'),
      right('Modelled time'),
      ...(hasSetup ? [right('Set-up')] : []),
      left('Results'),
    ],
    rows: cases.map(rowOf),
    notes: hasSetup
      ? ['Set-up is what %redistribute would move to give the live arrays these placements.']
      : [],
  });
}

class ComparisonChart {
  private readonly drawing = new Drawing();
  private readonly cells: (number | string)[][] = [];
  private readonly bins: MatrixBins[];
  private readonly mostBytes: number;
  private readonly cell: { readonly width: number; readonly height: number };

  constructor(
    private readonly cases: readonly Case[],
    private readonly measures: readonly Measure[],
  ) {
    this.bins = cases.map(({ traffic }) => new MatrixBins(traffic, MOST_BINS));
    this.mostBytes = Math.max(...this.bins.map((bins) => bins.largest('bytes')));
    const width = Math.min(52, Math.floor(SIDE / Math.max(...this.bins.map(({ count }) => count))));
    this.cell = { width, height: Math.min(26, width) };
  }

  draw() {
    const { cases, drawing, cell, mostBytes, measures } = this;
    const perLine = cases.length === 4 ? 2 : Math.min(PER_LINE, cases.length);
    const matrixHeight = this.bins[0].count * cell.height;
    const pitch = {
      x: INSET + SIDE + GUTTER,
      y: MATRIX_TOP + matrixHeight + measures.length * BARS_PITCH + 22,
    };
    cases.forEach((each, k) => {
      const [x, y] = [(k % perLine) * pitch.x, Math.floor(k / perLine) * pitch.y];
      drawing.label(x, y + 8, nameOf(each), { bold: true, size: 13 });
      drawing.label(x, y + 26, each.traffic.messages ? volumeText(each.traffic) : 'Nothing moved', {
        faint: true,
      });
      this.drawMatrix(this.bins[k], x + INSET, y + MATRIX_TOP);
      for (const [row, measure] of measures.entries())
        this.drawBars(measure, k, x + INSET, y + MATRIX_TOP + matrixHeight + 30 + row * BARS_PITCH);
    });
    const { groupSize } = this.bins[0];
    const notes = [
      `Rows send and columns receive. In every case the strongest colour is ${formatBytes(mostBytes)}.`,
      ...measures.map(({ note }) => note),
      ...(groupSize > 1
        ? [`A cell sums ${groupSize} senders and receivers; a bar is the busiest of ${groupSize}.`]
        : []),
    ].slice(mostBytes > 0 ? 0 : 1);
    const bottom = Math.ceil(cases.length / perLine) * pitch.y - 8;
    notes.forEach((note, k) => drawing.label(0, bottom + 15 * k, note, { faint: true }));
    this.addCells();
    const description = `Traffic and load of the cases ${cases.map(nameOf).join(', ')}`;
    return drawing.spec(perLine * pitch.x - GUTTER, bottom + 15 * notes.length - 8, description);
  }

  /** The groups that have room for a name. */
  private labelled({ groups, processors }: MatrixBins): number[] {
    const step =
      2 ** Math.max(0, Math.ceil(Math.log2((textWidth(`P${processors}`, 10) + 4) / this.cell.width)));
    return groups.filter((group) => group % step === 0);
  }

  private drawMatrix(bins: MatrixBins, x: number, y: number): void {
    const { drawing, cell } = this;
    const [width, height] = [cell.width - 1, cell.height - 1];
    for (const group of this.labelled(bins)) {
      const name = `P${group * bins.groupSize}`;
      drawing.label(x - 5, y + (group + 0.5) * cell.height, name, { size: 10, align: 'right' });
      drawing.label(x + (group + 0.5) * cell.width, y - 9, name, { size: 10, align: 'center' });
    }
    for (const from of bins.groups) {
      for (const to of bins.groups) {
        const [bytes, messages] = [bins.between(from, to, 'bytes'), bins.between(from, to, 'messages')];
        if (from === to && bins.groupSize === 1) continue;
        const [left, top] = [x + to * cell.width, y + from * cell.height];
        const label = messages > 0 && textWidth(formatBytes(bytes), 10) < width ? formatBytes(bytes) : '';
        const pair = `${bins.name(from)} to ${bins.name(to)}`;
        this.cells.push([left, top, left + width, top + height, pair, bytes, messages, label]);
      }
    }
  }

  /** For each case, the share of the busiest processor in each group. */
  private busiest(measure: Measure): number[][] {
    return this.bins.map(({ groups, groupSize }, k) => {
      const shares = measure.of(this.cases[k]);
      return groups.map((group) =>
        shares.slice(group * groupSize, (group + 1) * groupSize).reduce((a, b) => Math.max(a, b)),
      );
    });
  }

  private drawBars(measure: Measure, k: number, x: number, y: number): void {
    const { drawing, cell } = this;
    const all = this.busiest(measure);
    const [bins, loads, base, most] = [this.bins[k], all[k], y + BARS, Math.max(...all.flat())];
    drawing.label(x - INSET, y + BARS / 2, measure.title, { faint: true });
    loads.forEach((load, group) => {
      const height = load > 0 ? Math.max(1, Math.round((BARS * load) / most)) : 0;
      const colour = bins.groupSize === 1 ? processorColour(group) : TRAFFIC_COLOUR;
      const tip = `${bins.name(group)}: ${plural(load, measure.unit)}`;
      drawing.box(
        { x: x + group * cell.width, y: base - height, width: cell.width - 1, height },
        colour,
        tip,
      );
      const isWritten = cell.width > textWidth('99.9M', 10) || group === loads.indexOf(Math.max(...loads));
      const style = { size: 10, align: 'center' } as const;
      if (isWritten)
        drawing.label(x + (group + 0.5) * cell.width, base - height - 8, formatShort(load), style);
    });
    drawing.box({ x, y: base, width: bins.count * cell.width - 1, height: 1 }, '#888');
    for (const group of this.labelled(bins))
      drawing.label(x + (group + 0.5) * cell.width, base + 10, `P${group * bins.groupSize}`, {
        size: 10,
        align: 'center',
      });
  }

  private addCells(): void {
    const { cell } = this;
    const types = {
      ...({ x: 'number', y: 'number', x2: 'number', y2: 'number' } as const),
      ...({ pair: 'string', bytes: 'number', messages: 'number', label: 'string' } as const),
    };
    const fill = `(${shade(`datum.bytes / ${Math.max(1, this.mostBytes)}`)})`;
    const tooltip = [
      { field: 'pair', title: 'From' },
      { field: 'bytes', title: 'Bytes', type: 'quantitative', format: ',' } as const,
      { field: 'messages', title: 'Messages', type: 'quantitative', format: ',' } as const,
    ];
    this.drawing.add({
      data: csv(types, this.cells),
      layer: [
        {
          name: 'cells',
          mark: { type: 'rect', fill: { expr: `datum.messages > 0 ? ${fill} : '${EMPTY}'` } },
          encoding: { ...BOX_ENCODING, tooltip },
        },
        {
          name: 'figures',
          mark: {
            type: 'text',
            fontSize: 10,
            dx: (cell.width - 1) / 2,
            dy: cell.height / 2,
            fill: { expr: inkOn(fill) },
          },
          encoding: { x: pixels('x'), y: pixels('y'), text: { field: 'label' }, tooltip },
        },
      ],
    });
  }
}

function caseText(each: Case, measures: readonly Measure[]): string {
  const lines = measures.map(({ title, of }) => {
    const shares = of(each);
    const shown = elide(shares.length, 14, 2).map((k) => (k === null ? '…' : formatCount(shares[k])));
    return `${title}  ${shown.join('  ')}  (${formatCount(sum(shares))} in all)`;
  });
  const matrix = trafficMatrix(each.traffic).data['text/plain'];
  return [`Case ${nameOf(each)}`, matrix, ...lines].join('\n');
}

export function comparisonChart(cases: readonly Case[]): Output {
  const measures = cases.some(computesUnevenly) ? [LOAD, OPERATIONS] : [LOAD];
  const text = cases.map((each) => caseText(each, measures)).join('\n\n');
  return chartOutput(new ComparisonChart(cases, measures).draw(), text);
}
