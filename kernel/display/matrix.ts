/** The communication matrix: a row for each sender, a column for each receiver, and their totals in the margins. */
import type { PairTraffic, Traffic } from '../../runtime/ledger/traffic.ts';
import {
  BOX_ENCODING,
  calculated,
  csv,
  Drawing,
  inkOn,
  type Layer,
  LINE_HEIGHT,
  pixels,
  textWidth,
} from './drawing.ts';
import { formatBytes, formatCount, formatShort, plural } from './format.ts';
import { MatrixBins, type Measure } from './matrix-bins.ts';
import { IS_SELECTED, MovedPanels, SELECTED } from './moved/panels.ts';
import type { NamedMoves } from './moved/plan.ts';
import { chartOutput, type Output } from './output.ts';
import { processorColour } from './palette.ts';
import { left, right, tableText } from './table.ts';
import { TRAFFIC_COLOUR, trafficTotal } from './traffic-tables.ts';

/** Up to this many processors, the figures are written in the cells. */
const MOST_WRITTEN = 12;
const MOST_IN_TEXT = 16;
const CHIP = 5;
const BAR = 36;
/** It stands out from every shade of a cell, on either theme. */
const SELECTION_COLOUR = '#ff4d2e';
export const EMPTY = 'rgba(128,128,128,0.1)';

/** The colour of a fraction of the largest value. More traffic stands out more, on either theme. */
export const shade = (fraction: string) =>
  `hcl(300, 14 + 30 * ${fraction}, luminance(background) < 0.2 ? 38 + 44 * ${fraction} : 86 - 58 * ${fraction}) + ''`;

class MatrixChart {
  private readonly drawing = new Drawing();
  private readonly written: boolean;
  private readonly cell: { readonly width: number; readonly height: number };
  private readonly left: number;
  private readonly top = 70;
  private readonly right: number;
  private readonly bottom: number;
  private readonly gap: number;

  constructor(
    private readonly bins: MatrixBins,
    private readonly measure: Measure,
  ) {
    this.written = bins.count <= MOST_WRITTEN;
    const side = Math.min(28, Math.floor(448 / bins.count));
    this.cell = this.written
      ? { width: 58, height: bins.count <= 8 ? 30 : 26 }
      : { width: side, height: side };
    this.gap = this.cell.height >= 10 ? 1 : 0;
    this.left = 32 + textWidth(`P${bins.processors}`);
    this.right = this.left + bins.count * this.cell.width;
    this.bottom = this.top + bins.count * this.cell.height;
  }

  draw(title: string, moves?: NamedMoves) {
    const { drawing, bins } = this;
    const panels =
      moves &&
      new MovedPanels(
        moves,
        bins,
        drawing,
        Math.max(this.right + (this.written ? 90 : 110), textWidth(title, 13) + 30),
      );
    drawing.label(0, 7, title, { bold: true, size: 13 });
    drawing.add(...this.cellLayers(panels?.isLinked ? panels : undefined));
    this.drawHeadings();
    if (this.written) this.writeTotals();
    else this.drawTotals();
    let height = this.bottom + (this.written ? 26 : BAR + 40);
    if (!this.written) this.drawKey(height - 10);
    if (bins.groupSize > 1) {
      const note = `Each row and column sums ${bins.groupSize} of the ${formatCount(bins.processors)} processors.`;
      drawing.label(this.left, height + 10, note, { faint: true });
      height += LINE_HEIGHT;
    }
    const { right = 0, bottom = 0 } = panels?.draw() ?? {};
    return drawing.spec(Math.max(this.right + 70, right), Math.max(height, bottom), title);
  }

  private format(value: number): string {
    return this.measure === 'bytes' ? formatBytes(value) : formatShort(value);
  }

  private cellLayers(panels?: MovedPanels): Layer[] {
    const { bins, cell, measure, written } = this;
    const rows = bins.groups.flatMap((from) =>
      bins.groups.flatMap((to) => {
        const [bytes, messages] = [bins.between(from, to, 'bytes'), bins.between(from, to, 'messages')];
        const label = written ? [this.format(bins.between(from, to, measure))] : [];
        return messages === 0 ? [] : [[from, to, bytes, messages, ...label]];
      }),
    );
    const types = { row: 'number', column: 'number', bytes: 'number', messages: 'number' } as const;
    const name = (group: string) =>
      bins.groupSize === 1
        ? `'P' + ${group}`
        : `'P' + ${group} * ${bins.groupSize} + '–P' + (min((${group} + 1) * ${bins.groupSize}, ${bins.processors}) - 1)`;
    const box = calculated({
      x: `${this.left} + datum.column * ${cell.width}`,
      y: `${this.top} + datum.row * ${cell.height}`,
      x2: `datum.x + ${cell.width - this.gap}`,
      y2: `datum.y + ${cell.height - this.gap}`,
    });
    const tooltip = [
      { field: 'sender', title: 'From' },
      { field: 'receiver', title: 'To' },
      { field: 'bytes', title: 'Bytes', type: 'quantitative', format: ',' } as const,
      { field: 'messages', title: 'Messages', type: 'quantitative', format: ',' } as const,
    ];
    const fill = shade(`datum.${measure} / ${Math.max(1, bins.largest(measure))}`);
    const cursor = panels && ({ cursor: 'pointer' } as const);
    const figures: Layer = {
      name: 'figures',
      mark: {
        type: 'text',
        dx: (cell.width - 1) / 2,
        dy: cell.height / 2,
        fill: { expr: inkOn(fill) },
        ...cursor,
      },
      encoding: { x: pixels('x'), y: pixels('y'), text: { field: 'label' }, tooltip },
    };
    return [
      this.emptyLayer(box),
      {
        data: csv(written ? { ...types, label: 'string' } : types, rows),
        transform: [...box, ...calculated({ sender: name('datum.row'), receiver: name('datum.column') })],
        layer: [
          {
            name: 'cells',
            ...(panels && { params: [this.selection(panels)] }),
            mark: { type: 'rect', fill: { expr: fill }, ...cursor },
            encoding: { ...BOX_ENCODING, tooltip },
          },
          ...(written ? [figures] : []),
          ...(panels ? [{ transform: [IS_SELECTED], layer: [this.outlineLayer(), panels.heading()] }] : []),
        ],
      },
    ];
  }

  /** A click elsewhere leaves the selection as it is. */
  private selection({ heaviest }: MovedPanels) {
    const on = this.written ? '@cells_marks:click, @figures_marks:click' : '@cells_marks:click';
    const select = { type: 'point' as const, fields: ['row', 'column'], on, toggle: false, clear: false };
    return { name: SELECTED, select, value: [heaviest] };
  }

  private outlineLayer() {
    return {
      name: 'outline',
      mark: {
        type: 'rect',
        filled: false,
        stroke: SELECTION_COLOUR,
        strokeWidth: 3,
        xOffset: -1,
        yOffset: -1,
        x2Offset: 1,
        y2Offset: 1,
      },
      encoding: BOX_ENCODING,
    } as const;
  }

  /** The pale ground on which the cells lie. A processor sends nothing to itself, so a fine diagonal is left blank. */
  private emptyLayer(box: ReturnType<typeof calculated>): Layer {
    const { count } = this.bins;
    const mark = { type: 'rect', fill: EMPTY } as const;
    if (this.gap === 0) {
      const whole = { x: this.left, y: this.top, x2: this.right, y2: this.bottom };
      return { data: { values: [whole] }, mark, encoding: BOX_ENCODING };
    }
    return {
      data: { sequence: { start: 0, stop: count * count, as: 'k' } },
      transform: [
        ...calculated({ row: `floor(datum.k / ${count})`, column: `datum.k % ${count}` }),
        { filter: 'datum.row != datum.column' },
        ...box,
      ],
      mark,
      encoding: BOX_ENCODING,
    };
  }

  private drawHeadings(): void {
    const { drawing, bins, cell, left, top } = this;
    drawing.label((left + this.right) / 2, top - 38, 'Receiver', { align: 'center', faint: true });
    drawing.label(6, (top + this.bottom) / 2, 'Sender', { align: 'center', faint: true, upright: true });
    const every = (room: number, size: number) => 2 ** Math.max(0, Math.ceil(Math.log2(room / size)));
    const rowStep = every(LINE_HEIGHT, cell.height);
    const columnStep = Math.max(rowStep, every(textWidth(`P${bins.processors - 1}`) + 2, cell.width));
    for (const group of bins.groups) {
      const [x, y] = [left + group * cell.width, top + group * cell.height];
      const name = `P${group * bins.groupSize}`;
      if (group % rowStep === 0)
        drawing.label(left - CHIP - 7, y + cell.height / 2, name, { align: 'right' });
      if (group % columnStep === 0)
        drawing.label(x + cell.width / 2, top - CHIP - 12, name, { align: 'center' });
      if (bins.groupSize > 1) continue;
      const colour = processorColour(group);
      drawing.box({ x: left - CHIP - 2, y, width: CHIP, height: cell.height - this.gap }, colour, name);
      drawing.box({ x, y: top - CHIP - 2, width: cell.width - this.gap, height: CHIP }, colour, name);
    }
  }

  private writeTotals(): void {
    const { drawing, bins, cell, measure } = this;
    const [x, y] = [this.right + cell.width / 2 + 4, this.bottom + 14];
    drawing.label(x, this.top - CHIP - 12, 'Sent', { align: 'center', faint: true });
    drawing.label(this.left - 2, y, 'Received', { align: 'right', faint: true });

    for (const group of bins.groups) {
      const sent = bins.sent(group, measure);
      const received = this.format(bins.received(group, measure));
      drawing.label(x, this.top + (group + 0.5) * cell.height, this.format(sent), { align: 'center' });
      drawing.label(this.left + (group + 0.5) * cell.width, y, received, { align: 'center' });
    }
    drawing.label(x, y, this.format(bins.total(measure)), { align: 'center', bold: true });
  }

  private drawTotals(): void {
    const { drawing, bins, cell, measure } = this;
    const sent = bins.groups.map((group) => bins.sent(group, measure));
    const received = bins.groups.map((group) => bins.received(group, measure));
    const most = Math.max(1, ...sent, ...received);
    const length = (value: number) => (value > 0 ? Math.max(1, Math.round((BAR * value) / most)) : 0);
    const exact = (value: number) => plural(value, measure === 'bytes' ? 'byte' : 'message');
    const thickness = cell.height - 1;
    for (const group of bins.groups) {
      drawing.box(
        {
          x: this.right + 4,
          y: this.top + group * cell.height,
          width: length(sent[group]),
          height: thickness,
        },
        TRAFFIC_COLOUR,
        `${bins.name(group)} sent ${exact(sent[group])}`,
      );
      drawing.box(
        {
          x: this.left + group * cell.width,
          y: this.bottom + 4,
          width: thickness,
          height: length(received[group]),
        },
        TRAFFIC_COLOUR,
        `${bins.name(group)} received ${exact(received[group])}`,
      );
    }
    const upTo = (values: number[]) => `up to ${this.format(Math.max(...values))}`;
    drawing.label(this.right + 4, this.top - 26, 'Sent', { faint: true });
    drawing.label(this.right + 4, this.top - 12, upTo(sent), { faint: true });
    drawing.label(this.right + 4, this.bottom + 14, 'Received', { faint: true });
    drawing.label(this.right + 4, this.bottom + 28, upTo(received), { faint: true });
  }

  /** The colour scale, from the least that can be sent to the largest cell. */
  private drawKey(y: number): void {
    const [steps, step] = [24, 5];
    const x = this.left + 30;
    this.drawing.add({
      data: { sequence: { start: 0, stop: steps, as: 'k' } },
      transform: calculated({
        x: `${x} + ${step} * datum.k`,
        x2: `datum.x + ${step}`,
        y: `${y - 5}`,
        y2: `${y + 5}`,
      }),
      mark: { type: 'rect', fill: { expr: shade(`datum.k / ${steps - 1}`) } },
      encoding: BOX_ENCODING,
    });
    const largest = this.format(this.bins.largest(this.measure));
    this.drawing.label(this.left, y, '> 0');
    this.drawing.label(x + steps * step + 6, y, `${largest} in a cell`);
    this.drawing.label(this.right + 4, y, `Total ${this.format(this.bins.total(this.measure))}`, {
      bold: true,
    });
  }
}

function heaviestPairs(pairs: readonly PairTraffic[], measure: Measure): PairTraffic[] {
  const kept: PairTraffic[] = [];
  for (const pair of pairs) {
    if (kept.length === MOST_IN_TEXT && pair[measure] <= kept[MOST_IN_TEXT - 1][measure]) continue;
    kept.splice(kept.findLastIndex((other) => other[measure] >= pair[measure]) + 1, 0, pair);
    kept.length = Math.min(kept.length, MOST_IN_TEXT);
  }
  return kept;
}

function matrixText(traffic: Traffic, bins: MatrixBins, measure: Measure, title: string): string {
  if (bins.processors > MOST_IN_TEXT) {
    const pairs = heaviestPairs(traffic.pairs, measure);
    const rest = traffic.pairs.length - pairs.length;
    return tableText({
      title: [{ text: title }],
      columns: [left('From'), left('To'), right('Messages'), right('Bytes')],
      rows: pairs.map((pair) => [
        `P${pair.from}`,
        `P${pair.to}`,
        formatCount(pair.messages),
        formatCount(pair.bytes),
      ]),
      notes: rest > 0 ? [`Not listed: ${plural(rest, 'pair')}, none heavier than these.`] : [],
    });
  }
  const figure = (from: number, to: number) =>
    bins.between(from, to, 'messages') === 0 ? '·' : formatCount(bins.between(from, to, measure));
  return tableText({
    title: [{ text: title }],
    columns: [left('From \\ To'), ...bins.groups.map((to) => right(bins.name(to))), right('Sent')],
    rows: bins.groups.map((from) => [
      bins.name(from),
      ...bins.groups.map((to) => figure(from, to)),
      formatCount(bins.sent(from, measure)),
    ]),
    total: [
      'Received',
      ...bins.groups.map((to) => formatCount(bins.received(to, measure))),
      formatCount(traffic[measure]),
    ],
  });
}

/** The communication matrix, or a line that says that nothing moved. With `moves`, a cell can be selected to see its elements. */
export function trafficMatrix(traffic: Traffic, measure: Measure = 'bytes', moves?: NamedMoves): Output {
  if (traffic.messages === 0) return trafficTotal(traffic);
  const bins = new MatrixBins(traffic);
  const title = `${measure === 'bytes' ? 'Bytes' : 'Messages'} from sender to receiver`;
  const spec = new MatrixChart(bins, measure).draw(title, moves);
  return chartOutput(spec, matrixText(traffic, bins, measure, title));
}
