/** The ownership heatmap: a figure for each array, with a panel for each slice of it. */
import { Drawing, LINE_HEIGHT, textWidth } from './drawing.ts';
import { elide, oneLine, sourceLine } from './format.ts';
import { chartOutput, DisplayError, htmlOutput, type Output } from './output.ts';
import { OwnershipCells } from './ownership-cells.ts';
import { type Facet, OwnershipPlan, type PanelRoom, type Side } from './ownership-plan.ts';
import { PALETTE, processorColour } from './palette.ts';
import type { Selection } from './selection.ts';
import { nameOf, typeAndShape } from './snapshot.ts';
import { left, lineHtml, right, tableText } from './table.ts';
import { type Band, ticksOf } from './track.ts';

export const PAGE = 880;
const GUTTER = 28;
const MOST_PANELS = 16;
const MOST_FACETS = 8;
const TICK_FONT = 10;
const TICK_COLOUR = '#888';
const STRIP: PanelRoom = { preferred: 640, mostPixels: 760, mostBands: 128 };

/** The more panels there are, the smaller and coarser each is, so that the whole keeps its size. */
function panelRoom(panels: number): PanelRoom {
  if (panels === 1) return { preferred: 240, mostPixels: 416, mostBands: 64 };
  if (panels === 2) return { preferred: 240, mostPixels: 352, mostBands: 32 };
  if (panels <= 4) return { preferred: 168, mostPixels: 224, mostBands: 20 };
  return { preferred: 128, mostPixels: 168, mostBands: 12 };
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    if (lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`) <= width)
      lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

class Figure {
  readonly width: number;

  private readonly rows: Side;
  private readonly columns: Side;
  private readonly subtitles: string[];
  private readonly notes: readonly string[];
  /** From a panel's corner to its first cell, and to the next panel. */
  private readonly inset: { readonly x: number; readonly y: number };
  private readonly pitch: { readonly x: number; readonly y: number };
  private readonly perLine: number;

  constructor(
    readonly plan: OwnershipPlan,
    room: PanelRoom,
    span: number,
  ) {
    ({ rows: this.rows, columns: this.columns } = plan.sides(room, span));
    const { array } = plan.selection;
    const { rows, columns } = this;
    this.inset = {
      x: rows.dimension === undefined ? 0 : this.tickWidth(rows) + 6,
      y: plan.isFaceted ? 36 : 20,
    };
    const captions = plan.isFaceted ? plan.facets.map((facet) => textWidth(this.caption(facet))) : [];
    this.pitch = {
      x: this.inset.x + Math.max(columns.track.pixels, ...captions) + GUTTER,
      y: this.inset.y + rows.track.pixels + 12,
    };
    this.perLine = Math.max(1, Math.min(plan.facets.length, 4, Math.floor((PAGE + GUTTER) / this.pitch.x)));
    const heading = textWidth(plan.title, 15) + 8 + textWidth(typeAndShape(array));
    this.width = Math.max(250, heading, this.perLine * this.pitch.x - GUTTER);
    this.subtitles = array.placement ? wrap(sourceLine(array.placement, 120), this.width) : [];
    this.notes = plan.notes(rows, columns).flatMap((note) => wrap(note, this.width));
  }

  /** Gives figures the same number of subtitles, so that their rows line up. */
  static align(figures: readonly Figure[]): void {
    const most = Math.max(...figures.map(({ subtitles }) => subtitles.length));
    for (const { subtitles } of figures) while (subtitles.length < most) subtitles.push('');
  }

  get height(): number {
    return this.notesTop + this.notes.length * LINE_HEIGHT;
  }

  draw(drawing: Drawing, cells: OwnershipCells, x: number, y: number): void {
    const { plan, perLine, pitch, inset } = this;
    const write = (lines: readonly string[], top: number) =>
      lines.forEach((line, k) => drawing.label(x, top + (k + 0.5) * LINE_HEIGHT, line, { faint: true }));
    drawing.label(x, y + 8, plan.title, { bold: true, size: 13 });
    const type = typeAndShape(plan.selection.array);
    drawing.label(x + textWidth(plan.title, 15) + 8, y + 9, type, { faint: true });
    write(this.subtitles, y + 18);
    plan.facets.forEach((facet, k) => {
      const left = x + (k % perLine) * pitch.x + inset.x;
      const top = y + this.panelsTop + Math.floor(k / perLine) * pitch.y + inset.y;
      if (plan.isFaceted) drawing.label(left, top - 28, this.caption(facet));
      this.drawCells(cells, facet, left, top);
      this.drawSlabs(cells, left, top);
      this.drawTicks(drawing, left, top);
      this.drawBreaks(drawing, left, top);
    });
    write(this.notes, y + this.notesTop);
  }

  /** The owners as a table for each panel. */
  text(most: number): string {
    const { plan, rows, columns } = this;
    const shown = ({ track }: Side) => {
      const bands = elide(track.bands.length, most - 3, 2).map((k) => (k === null ? null : track.bands[k]));
      return bands.flatMap((band, k) =>
        band && bands[k - 1] && bands[k - 1]!.end < band.start ? [null, band] : [band],
      );
    };
    const heading = (side: Side, facet: Facet, band: Band | null) =>
      side.dimension === undefined
        ? ''
        : band
          ? plan.ranges(plan.narrowed(facet, band, band))[side.dimension]
          : '…';
    const owners = (cell: Facet) => {
      const text = plan.holders.text(plan.ownerOf(cell));
      return plan.isGhost(cell) ? `(${text})` : text;
    };
    const tables = plan.facets.map((facet) =>
      tableText({
        title: plan.isFaceted ? [{ text: this.caption(facet) }] : undefined,
        columns: [left(''), ...shown(columns).map((column) => right(heading(columns, facet, column)))],
        rows: shown(rows).map((row) => [
          heading(rows, facet, row),
          ...shown(columns).map((column) =>
            row && column ? owners(plan.narrowed(facet, row, column)) : '…',
          ),
        ]),
      }),
    );
    const title = `Owners of ${plan.title}  ${typeAndShape(plan.selection.array)}`;
    return [title, ...tables, ...plan.notes(rows, columns)].join('\n');
  }

  private get panelsTop(): number {
    return 20 + this.subtitles.length * LINE_HEIGHT;
  }

  private get notesTop(): number {
    return this.panelsTop + Math.ceil(this.plan.facets.length / this.perLine) * this.pitch.y - 3;
  }

  private caption(facet: Facet): string {
    return oneLine(this.plan.caption(facet), 80);
  }

  private tickText({ dimension = 0 }: Side, position: number): string {
    const { low, step, count } = this.plan.selection.subscripts[dimension];
    return String(position === count ? low + step * (count - 1) + 1 : low + step * position);
  }

  private tickWidth(side: Side): number {
    return textWidth(this.tickText(side, side.track.bands.at(-1)!.end), TICK_FONT);
  }

  private drawCells(cells: OwnershipCells, facet: Facet, x: number, y: number): void {
    const { plan } = this;
    const [rows, columns] = [this.rows.track.bands, this.columns.track.bands];
    // The page shows between the cells, unless they are too thin to spare a pixel.
    const gap = (bands: readonly Band[]) => (bands.at(-1)!.to / bands.length >= 9 ? 1 : 0);
    const split = this.columns.dimension ?? 0;
    const ranges = (row: Band, column: Band) => plan.ranges(plan.narrowed(facet, row, column));
    const columnSpans = columns.map((column) => {
      const text = `${ranges(rows[0], column).slice(split).join(', ')}]`;
      return cells.span(x + column.from, x + column.to - gap(columns), text);
    });
    for (const row of rows) {
      const text = `[${[...ranges(row, columns[0]).slice(0, split), ''].join(', ')}`;
      const rowSpan = cells.span(y + row.from, y + row.to - gap(rows), text);
      columns.forEach((column, k) => {
        const cell = plan.narrowed(facet, row, column);
        const owner = plan.ownerOf(cell);
        cells.cell(
          rowSpan,
          columnSpans[k],
          plan.holders.some(owner, 4),
          plan.holders.text(owner),
          plan.isGhost(cell),
        );
      });
    }
  }

  private drawSlabs(cells: OwnershipCells, x: number, y: number): void {
    const { plan, rows, columns } = this;
    for (const at of plan.slabBorders(rows) ?? [])
      cells.slabBorder(x, y + at, x + columns.track.pixels, y + at);
    for (const at of plan.slabBorders(columns) ?? [])
      cells.slabBorder(x + at, y, x + at, y + rows.track.pixels);
  }

  private drawTicks(drawing: Drawing, x: number, y: number): void {
    const { rows, columns } = this;
    const style = { size: TICK_FONT, faint: true };
    for (const tick of rows.dimension === undefined ? [] : ticksOf(rows.track, TICK_FONT + 3)) {
      drawing.label(x - 6, y + tick.at, this.tickText(rows, tick.position), { ...style, align: 'right' });
      if (tick.onEdge) drawing.box({ x: x - 4, y: y + tick.at - 1, width: 3, height: 1 }, TICK_COLOUR);
    }
    for (const tick of columns.dimension === undefined
      ? []
      : ticksOf(columns.track, this.tickWidth(columns) + 4)) {
      drawing.label(x + tick.at, y - 10, this.tickText(columns, tick.position), {
        ...style,
        align: 'center',
      });
      if (tick.onEdge) drawing.box({ x: x + tick.at - 1, y: y - 4, width: 1, height: 3 }, TICK_COLOUR);
    }
  }

  /** Three dots in each break, beside the bands before it. */
  private drawBreaks(drawing: Drawing, x: number, y: number): void {
    const [rows, columns] = [this.rows.track, this.columns.track];
    const middle = ({ from, to }: Band) => Math.round((from + to) / 2);
    const beside = (track: typeof rows) => Math.round((track.omitted?.from ?? track.pixels) / 2);
    const dot = (dx: number, dy: number) =>
      drawing.box({ x: x + dx - 1, y: y + dy - 1, width: 2, height: 2 }, TICK_COLOUR);
    for (const shift of [-5, 0, 5]) {
      if (rows.omitted) dot(beside(columns), middle(rows.omitted) + shift);
      if (columns.omitted) dot(middle(columns.omitted) + shift, beside(rows));
    }
  }
}

function figuresOf(selections: readonly Selection[]): Figure[] {
  const mostFacets = Math.min(MOST_FACETS, Math.floor(MOST_PANELS / selections.length));
  const plans = selections.map((selection) => new OwnershipPlan(selection, mostFacets));
  const panels = plans.reduce((sum, plan) => sum + plan.facets.length, 0);
  const strip = { ...STRIP, mostBands: Math.min(STRIP.mostBands, Math.floor(512 / plans.length)) };
  return plans.map((plan) => {
    // Arrays of similar size share a scale, so that their indices line up.
    const peers = plans.filter((peer) => peer.drawn.length === plan.drawn.length);
    const span = Math.max(
      ...peers.map((peer) => peer.longestSide).filter((side) => side <= 2 * plan.longestSide),
    );
    return new Figure(plan, plan.drawn.length === 2 ? panelRoom(panels) : strip, span);
  });
}

/** Returns where the key ends. */
export function drawKey(
  drawing: Drawing,
  processors: ReadonlySet<number>,
  width: number,
  top: number,
): number {
  const sorted = [...processors].sort((a, b) => a - b);
  if (sorted.length > PALETTE.length) {
    drawing.label(0, top + 6, `Colours repeat every ${PALETTE.length} processors.`, { faint: true });
    return top + 12;
  }
  const pitch = 26 + textWidth(`P${sorted.at(-1)}`);
  const perLine = Math.max(4, Math.floor((width + 10) / pitch));
  sorted.forEach((processor, k) => {
    const [x, y] = [(k % perLine) * pitch, top + Math.floor(k / perLine) * 18];
    drawing.box({ x, y, width: 11, height: 11 }, processorColour(processor));
    drawing.label(x + 15, y + 6, `P${processor}`);
  });
  return top + Math.ceil(sorted.length / perLine) * 18 - 6;
}

/** Draws who holds the elements of one or more arrays. Throws `DisplayError` if there are none or too many. */
export function ownershipMap(selections: readonly Selection[]): Output {
  if (selections.length === 0) throw new DisplayError('name at least one array');
  if (selections.length > MOST_PANELS)
    throw new DisplayError(`at most ${MOST_PANELS} arrays fit in one heatmap`);
  const isEmpty = ({ subscripts }: Selection) => subscripts.some(({ count }) => count === 0);
  const absent = selections.filter(isEmpty).map(({ array }) => `${nameOf(array)}: no elements to draw.`);
  if (absent.length === selections.length) {
    return htmlOutput(absent.map((text) => lineHtml([{ text, code: true }])).join(''), absent.join('\n'));
  }
  const figures = figuresOf(selections.filter((selection) => !isEmpty(selection)));
  Figure.align(figures.filter(({ plan }) => plan.drawn.length === 2));
  const [drawing, cells] = [new Drawing(), new OwnershipCells()];
  let [x, y, width, bottom] = [0, 0, 0, 0];
  for (const figure of figures) {
    // Vectors are compared best one above the other.
    const isStrip = figure.plan.drawn.length < 2;
    if (x > 0 && (isStrip || x + figure.width > PAGE)) [x, y] = [0, bottom + 14];
    figure.draw(drawing, cells, x, y);
    [width, bottom] = [Math.max(width, x + figure.width), Math.max(bottom, y + figure.height)];
    x += isStrip ? PAGE : figure.width + GUTTER;
  }
  for (const text of absent) drawing.label(0, (bottom += LINE_HEIGHT) - 4, text, { faint: true });
  drawing.add(cells.layer());
  const height = drawKey(drawing, cells.processors, width, bottom + 8);
  const description = `Which processor holds each element of ${figures.map(({ plan }) => plan.title).join(', ')}`;
  const panels = figures.reduce((sum, { plan }) => sum + plan.facets.length, 0);
  const texts = figures.map((figure) => figure.text(panels <= 4 ? 16 : 8));
  return chartOutput(drawing.spec(width, height, description), [...texts, ...absent].join('\n\n'));
}
