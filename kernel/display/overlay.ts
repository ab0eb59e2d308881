/** The heatmap of aligned arrays over their template: each element is drawn on the cell that it lies with. */
import { upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import { Drawing, LINE_HEIGHT, textWidth } from './drawing.ts';
import { formatShape, oneLine } from './format.ts';
import { Holders } from './notation.ts';
import { chartOutput, type Output } from './output.ts';
import { covers, endsOf, indexAt, windowsOf, type Lying } from './overlay-plan.ts';
import { OwnershipCells } from './ownership-cells.ts';
import { drawKey, ownershipMap, PAGE } from './ownership.ts';
import { processorTint } from './palette.ts';
import type { Selection } from './selection.ts';
import { nameOf, typeAndShape, type ArraySnapshot } from './snapshot.ts';
import { left, right, tableText } from './table.ts';

const MOST_ARRAYS = 8;
const TICK = { size: 10, faint: true } as const;
const GUTTER = 24;

type Window = readonly (number | null)[];

interface Panel extends Lying {
  readonly title: string;
  readonly detail: string;
  readonly isRoot: boolean;
}

/** `a[i, :] lies at T[2*i+1, _all]`, after any chain of alignments. */
function mappingText(name: string, root: string, { shape, cells }: Lying): string {
  const letter = (dimension: number) => 'ijklmn'[dimension] ?? `i${dimension}`;
  const isUsed = (d: number) =>
    cells.some((term) => term !== 'all' && term.scale !== 0 && term.dimension === d);
  const texts = cells.map((term) => {
    if (term === 'all') return '_all';
    const { dimension, scale, offset } = term;
    const step = `${Math.abs(scale) === 1 ? '' : `${Math.abs(scale)}*`}${letter(dimension)}`;
    if (scale <= 0) return scale === 0 ? `${offset}` : `${offset}-${step}`;
    return offset === 0 ? step : `${step}${offset > 0 ? '+' : ''}${offset}`;
  });
  return `${name}[${shape.map((_, d) => (isUsed(d) ? letter(d) : ':')).join(', ')}] at ${root}[${texts.join(', ')}]`;
}

class Overlay {
  private readonly drawing = new Drawing();
  private readonly cells = new OwnershipCells();
  private readonly name: string;
  private readonly root: Layout;
  private readonly holders: Holders;
  private readonly panels: Panel[];
  /** The dimension of the columns, after that of the rows if there are any. */
  private readonly drawn: number[];
  private readonly rows: Window;
  private readonly columns: Window;
  private readonly unit: number;

  constructor(arrays: readonly ArraySnapshot[], showsRoot: boolean) {
    const { name, layout } = arrays[0].alignment!.root;
    const { shape } = layout;
    [this.name, this.root, this.holders] = [oneLine(name, 40), layout, new Holders(layout)];
    const dimensions = upTo(shape.length);
    const best = dimensions
      .toSorted((a, b) => Number(layout.splits(b)) - Number(layout.splits(a)))
      .slice(0, 2);
    this.drawn = dimensions.filter((d) => best.includes(d));
    const followers = arrays.map((array): Panel => {
      const lying = { shape: array.layout.shape, cells: array.alignment!.cells };
      const title = oneLine(mappingText(nameOf(array), this.name, lying), 70);
      return { ...lying, title, detail: typeAndShape(array), isRoot: false };
    });
    const cells = dimensions.map((dimension) => ({ dimension, scale: 1, offset: 0 }));
    const own = {
      shape,
      cells,
      title: this.name,
      detail: `${oneLine(formatShape(shape), 60)} cells`,
      isRoot: true,
    };
    this.panels = this.isStrip || showsRoot ? [own, ...followers] : followers;
    const { length } = this.panels;
    const tick = textWidth(`${Math.max(...shape) - 1}`, TICK.size) + 3;
    const most = this.isStrip ? (tick > 24 ? 36 : 56) : length <= 2 ? 22 : length <= 4 ? 16 : 12;
    const [columns, rows = [0]] = this.drawn.toReversed().map((d) => windowsOf(layout, d, followers, most));
    [this.rows, this.columns] = [rows, columns];
    const room = this.isStrip ? PAGE - 40 : length <= 2 ? 330 : 200;
    this.unit = Math.max(15, Math.min(28, Math.floor(room / Math.max(rows.length, columns.length))));
  }

  /** Whether no cell is left out. */
  get isWhole(): boolean {
    return this.root.shape.length <= 2 && ![...this.rows, ...this.columns].includes(null);
  }

  output(): Output {
    const { drawing, unit, isStrip } = this;
    const margin = textWidth(`${Math.max(...this.root.shape)}`, TICK.size) + 8;
    const inset = isStrip ? Math.ceil(Math.max(0, margin - 8 - unit) / 2) : margin;
    const headings = this.panels.map(({ title, detail }) =>
      Math.max(textWidth(title, 14), textWidth(detail)),
    );
    const width = Math.max(2 * inset + unit * this.columns.length, ...headings);
    const height = isStrip ? 72 : 84 + unit * this.rows.length;
    const perLine = isStrip
      ? 1
      : Math.max(1, Math.min(this.panels.length, Math.floor((PAGE + GUTTER) / (width + GUTTER))));
    this.panels.forEach((panel, k) => {
      const [x, y] = [(k % perLine) * (width + GUTTER), Math.floor(k / perLine) * height];
      drawing.label(x, y + 8, panel.title, { bold: true, size: 13 });
      if (isStrip) drawing.label(x + textWidth(panel.title, 14) + 10, y + 9, panel.detail, { faint: true });
      else drawing.label(x, y + 25, panel.detail, { faint: true });
      const top = y + (isStrip ? 34 : 52);
      this.drawCells(panel, x + inset, top);
      this.drawTicks(panel, x + inset, top);
    });
    let bottom = Math.ceil(this.panels.length / perLine) * height - 8;
    for (const note of this.notes()) drawing.label(0, (bottom += LINE_HEIGHT) - 4, note, { faint: true });
    drawing.add(this.cells.layer());
    const whole = Math.max(
      perLine * (width + GUTTER) - GUTTER,
      ...this.notes().map((note) => textWidth(note)),
    );
    const end = drawKey(drawing, this.cells.processors, whole, bottom + 10);
    return chartOutput(drawing.spec(whole, end, `Where aligned arrays lie on ${this.name}`), this.text());
  }

  private get isStrip(): boolean {
    return this.drawn.length === 1;
  }

  private notes(): string[] {
    const { name, root, drawn } = this;
    const notes = [
      this.isStrip
        ? `Each row has its own indices. Small cells of ${name} hold no element.`
        : `Above and left: indices of ${name}. Below and right: the array's. Small cells hold no element.`,
    ];
    if (root.shape.length > 2)
      notes.push(`Dimensions ${drawn.join(' and ')} are drawn, through each array's first element.`);
    if ([...this.rows, ...this.columns].includes(null))
      notes.push('Dots stand for indices that are left out.');
    return notes;
  }

  private cellAt(panel: Panel, row: number, column: number): number[] {
    const [columns, rows] = this.drawn.toReversed();
    return this.root.shape.map((extent, d) =>
      d === columns
        ? column
        : d === rows
          ? row
          : Math.max(0, Math.min(extent - 1, endsOf(panel, d)?.[0] ?? 0)),
    );
  }

  private drawCells(panel: Panel, x: number, y: number): void {
    const { cells, unit, holders, rows, columns } = this;
    const height = this.isStrip ? 26 : unit;
    const split = this.drawn.at(-1)!;
    const spans = columns.map((column, k) => {
      const text = `${this.cellAt(panel, 0, column ?? 0)
        .slice(split)
        .join(', ')}]`;
      return cells.span(x + k * unit, x + (k + 1) * unit - 1, text);
    });
    rows.forEach((row, r) => {
      const top = y + r * height;
      if (row === null)
        return this.drawing.label(x + (unit * columns.length) / 2, top + unit / 2, '⋮', {
          ...TICK,
          align: 'center',
        });
      const span = cells.span(
        top,
        top + height - 1,
        `[${[...this.cellAt(panel, row, 0).slice(0, split), ''].join(', ')}`,
      );
      columns.forEach((column, k) => {
        if (column === null) {
          const isLabelled = r === Math.max(0, rows.indexOf(null) - 1);
          if (isLabelled)
            this.drawing.label(x + (k + 0.5) * unit, top + height / 2, '⋯', { ...TICK, align: 'center' });
          return;
        }
        const cell = this.cellAt(panel, row, column);
        const owner = this.root.ownerOf(cell);
        if (covers(panel, cell))
          return cells.cell(span, spans[k], holders.some(owner, 4), holders.text(owner));
        // Smaller as well as paler, so that the colour alone need not tell.
        const box = { x: x + k * unit + 3, y: top + 3, width: unit - 7, height: height - 7 };
        this.drawing.box(box, processorTint(owner));
        cells.processors.add(owner);
      });
    });
  }

  /** Labels the cells of a side from its start, as far as the labels leave each other room. */
  private ticks(window: Window, labelOf: (cell: number) => number | null | undefined, isRow: boolean) {
    const all = window.flatMap((cell, k) => {
      const index = cell === null ? null : labelOf(cell);
      return typeof index === 'number' ? [{ at: (k + 0.5) * this.unit, text: `${index}` }] : [];
    });
    const room = isRow ? TICK.size : Math.max(0, ...all.map(({ text }) => textWidth(text, TICK.size) + 1));
    const kept: typeof all = [];
    for (const tick of [...all.slice(0, 1), ...all.slice(-1), ...all])
      if (kept.every(({ at }) => Math.abs(at - tick.at) >= room)) kept.push(tick);
    return kept;
  }

  private drawTicks(panel: Panel, x: number, y: number): void {
    const { drawing, rows, columns, unit } = this;
    const [across, down] = this.drawn.toReversed();
    const writeAcross = (top: number, labelOf: (cell: number) => number | null | undefined) => {
      for (const { at, text } of this.ticks(columns, labelOf, false))
        drawing.label(x + at, top, text, { ...TICK, align: 'center' });
    };
    if (this.isStrip) return writeAcross(y - 8, (cell) => indexAt(panel, across, cell));
    writeAcross(y - 8, (cell) => cell);
    for (const { at, text } of this.ticks(rows, (cell) => cell, true))
      drawing.label(x - 5, y + at, text, { ...TICK, align: 'right' });
    if (panel.isRoot) return;
    writeAcross(y + unit * rows.length + 8, (cell) => indexAt(panel, across, cell));
    for (const { at, text } of this.ticks(rows, (cell) => indexAt(panel, down, cell), true))
      drawing.label(x + unit * columns.length + 4, y + at, text, TICK);
  }

  private text(): string {
    const { columns, rows, holders, root } = this;
    const entry = (panel: Panel, row: number | null, column: number | null) => {
      if (row === null || column === null) return '…';
      const cell = this.cellAt(panel, row, column);
      return covers(panel, cell) ? holders.text(root.ownerOf(cell)) : '·';
    };
    const table = (title: string, lines: string[][]) =>
      tableText({
        title: [{ text: title }],
        columns: [left(''), ...columns.map((column) => right(`${column ?? '…'}`))],
        rows: lines,
      });
    const line = (heading: string, panel: Panel, row: number | null) => [
      heading,
      ...columns.map((column) => entry(panel, row, column)),
    ];
    if (this.isStrip)
      return table(
        `Owners over ${this.name}`,
        this.panels.map((panel) => line(panel.title, panel, 0)),
      );
    const tables = this.panels.map((panel) =>
      table(
        `Owners of ${panel.title}`,
        rows.map((row) => line(`${row ?? '…'}`, panel, row)),
      ),
    );
    return tables.join('\n\n');
  }
}

function isWholeArray({ array, subscripts }: Selection): boolean {
  return subscripts.every(
    ({ count, dropped }, d) => count > 0 && count === array.layout.shape[d] && !dropped,
  );
}

/**
 * The heatmaps of some arrays: one for each template that they are aligned with, and a plain one for the rest. That
 * also has those of which the first kind shows only a part, or not the slabs. Throws `DisplayError`.
 */
export function ownershipMaps(selections: readonly Selection[]): Output[] {
  const wholes = selections.filter(isWholeArray).map(({ array }) => array);
  const aligned = wholes.filter(({ alignment }) =>
    alignment?.root.layout.shape.every((extent) => extent > 0),
  );
  const drawn = new Set<ArraySnapshot>();
  const overlays = Array.from(new Set(aligned.map(({ alignment }) => alignment!.root.serial)), (serial) => {
    const arrays = aligned.filter(({ alignment }) => alignment!.root.serial === serial).slice(0, MOST_ARRAYS);
    const roots = wholes.filter((array) => array.serial === serial);
    const overlay = new Overlay(arrays, roots.length > 0);
    if (overlay.isWhole) for (const array of [...arrays, ...roots]) if (!array.slabs) drawn.add(array);
    return overlay.output();
  });
  const rest = selections.filter(({ array }) => !drawn.has(array));
  return rest.length > 0 || overlays.length === 0 ? [ownershipMap(rest), ...overlays] : overlays;
}
