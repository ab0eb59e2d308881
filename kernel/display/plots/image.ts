/** A matrix in colours, with the borders between its owners drawn over it. */
import type { Content } from '../../../runtime/drawing.ts';
import type { Layout } from '../../../runtime/layout/layout.ts';
import {
  BOX_ENCODING,
  calculated,
  csv,
  Drawing,
  type Layer,
  LINE_HEIGHT,
  pixels,
  textWidth,
} from '../drawing.ts';
import { formatShape, oneLine } from '../format.ts';
import { Holders } from '../notation.ts';
import { chartOutput } from '../output.ts';
import { Field } from './field.ts';
import { type Sketch, titleOf } from './frame.ts';
import { between, brief, fractionOf, ODDITIES, ORDINARY } from './survey.ts';

type Request = Extract<Content, { kind: 'image' }>;

const SIDE = 384;
const LARGEST_CELL = 40;
const SHORTEST_SIDE = 40;
/** Up to this many cells carry their values, and more carry only their place on the scale. */
const MOST_WITH_VALUES = 2500;
const MOST_RINGS = 30;
const LEVELS = 999;
/** Closer borders, in pixels, would hide the field. */
const CLOSEST_BORDERS = 10;
/** None of them is in the colour scale. */
const ODD_COLOURS = ['#ff2d55', '#ff9ff3', '#8a5a2b', '#9e9e9e'];

/** The indices at which the owner changes along a dimension. Undefined if there are more than `most`. */
function bordersAlong(layout: Layout, dimension: number, most: number): number[] | undefined {
  const borders: number[] = [];
  if (dimension < 0 || layout.axesAlong(dimension).length === 0) return borders;
  const index = layout.shape.map(() => 0);
  for (let owner = layout.ownerOf(index); ++index[dimension] < layout.shape[dimension];) {
    const next = layout.ownerOf(index);
    if (next !== owner && borders.push(index[dimension]) > most) return undefined;
    owner = next;
  }
  return borders;
}

class FieldImage {
  private readonly drawing = new Drawing();
  private readonly notes: string[] = [];
  /** The pixels of a block, down and across. They are whole, so that no seams show. */
  private readonly cell: number[];
  /** Of the picture, down and across. */
  private readonly size: number[];
  private readonly origin: number[];
  private readonly ends: readonly number[];
  private readonly scaled: (value: number) => number;

  constructor(
    private readonly request: Request,
    private readonly field: Field,
  ) {
    const { shape, bins, block, survey } = field;
    const { style } = request;
    const perElement = Math.min(LARGEST_CELL, SIDE / Math.max(...shape));
    this.cell = bins.map((count, d) =>
      Math.max(Math.ceil(SHORTEST_SIDE / count), Math.round(perElement * block[d])),
    );
    this.size = shape.map((extent, d) => Math.ceil((extent * this.cell[d]) / block[d]));
    this.origin = [
      style.title ? 40 : 18,
      textWidth(`${shape[0]}`) + 8 + (style.yLabel ? LINE_HEIGHT + 4 : 0),
    ];
    this.scaled = style.isLogarithmic ? Math.log : Number;
    this.ends = (style.limits ?? survey.extent).map((end) => this.scaled(end));
  }

  draw(description: string) {
    const { drawing, field, origin, size, notes } = this;
    const { style, values } = this.request;
    drawing.label(0, 7, titleOf(style), { bold: true, size: 13 });
    drawing.add(this.cellLayer());
    if (field.isBinned) notes.push(`Binned: each cell is the mean of ${formatShape(field.block)} elements`);
    if (values.layout && !values.layout.isEverywhere) this.drawOwners(values.layout);
    this.ringOddities();
    this.drawIndices();
    const keyBottom = this.drawKey();
    let bottom = origin[0] + size[0];
    if (style.xLabel)
      drawing.label(origin[1] + size[1] / 2, (bottom += LINE_HEIGHT), oneLine(style.xLabel, 60), {
        align: 'center',
      });
    if (style.yLabel)
      drawing.label(6, origin[0] + size[0] / 2, oneLine(style.yLabel, 60), {
        align: 'center',
        upright: true,
      });
    bottom = Math.max(bottom, keyBottom);
    for (const note of notes) drawing.label(origin[1], (bottom += LINE_HEIGHT), note, { faint: true });
    const text = [description, ...notes, ...field.survey.oddTexts].join('\n');
    return chartOutput(drawing.spec(origin[1] + size[1] + 90, bottom + 6, description), text);
  }

  /** Where an index starts along rows (0) or columns (1). */
  private pixelOf(d: number, index: number): number {
    return this.origin[d] + Math.round((index * this.cell[d]) / this.field.block[d]);
  }

  private levelOf(value: number): number {
    return Math.round(
      LEVELS * Math.max(0, Math.min(1, fractionOf(this.scaled(value), this.ends[0], this.ends[1]))),
    );
  }

  private valueAt(fraction: number): number {
    const value = between(this.ends[0], this.ends[1], fraction);
    return this.request.style.isLogarithmic ? Math.exp(value) : value;
  }

  private cellLayer(): Layer {
    const { field, cell, origin, size } = this;
    const { bins, block, shape, oddities } = field;
    const hasValues = oddities.length <= MOST_WITH_VALUES;
    const cells = Array.from(oddities, (oddity, bin) => {
      if (oddity !== ORDINARY) return -1 - oddity;
      const mean = field.mean(bin);
      return hasValues ? `${this.levelOf(mean)}|${Number(mean.toPrecision(7))}` : this.levelOf(mean);
    });
    const [low, high] = this.ends;
    const estimate = `${this.request.style.isLogarithmic ? 'exp' : ''}((${low}) * (1 - datum.level / ${LEVELS}) + (${high}) * (datum.level / ${LEVELS}))`;
    const beyond = this.request.style.limits
      ? `(datum.level == 0 ? '≤ ' : datum.level == ${LEVELS} ? '≥ ' : '≈ ')`
      : "'≈ '";
    const indices = (d: number, bin: string) =>
      block[d] === 1 ? bin : `${bin} * ${block[d]} + ':' + min(${shape[d]}, (${bin} + 1) * ${block[d]})`;
    const row = this.request.values.shape.length === 1 ? '' : `${indices(0, 'datum.row')} + ', ' + `;
    return {
      name: 'field',
      data: { values: [{ cells: cells.join(' ') }] },
      transform: [
        ...calculated({ cell: "split(datum.cells, ' ')", bin: `sequence(${cells.length})` }),
        { flatten: ['cell', 'bin'] },
        ...calculated({
          level: "toNumber(split(datum.cell, '|')[0])",
          row: `floor(datum.bin / ${bins[1]})`,
          column: `datum.bin % ${bins[1]}`,
          x: `${origin[1]} + datum.column * ${cell[1]}`,
          y: `${origin[0]} + datum.row * ${cell[0]}`,
          x2: `min(datum.x + ${cell[1]}, ${origin[1] + size[1]})`,
          y2: `min(datum.y + ${cell[0]}, ${origin[0] + size[0]})`,
          index: `'[' + ${row}${indices(1, 'datum.column')} + ']'`,
          value: `datum.level < 0 ? ${JSON.stringify(ODDITIES)}[-1 - datum.level] : ${hasValues ? "split(datum.cell, '|')[1]" : `${beyond} + format(${estimate}, '.4~g')`}`,
        }),
      ],
      mark: {
        type: 'rect',
        fill: {
          expr: `datum.level < 0 ? ${JSON.stringify(ODD_COLOURS)}[-1 - datum.level] : scale('stroke', datum.level)`,
        },
      },
      encoding: {
        ...BOX_ENCODING,
        tooltip: [{ field: 'index' }, { field: 'value', title: field.isBinned ? 'mean' : 'value' }],
      },
    };
  }

  private drawOwners(layout: Layout): void {
    const { drawing, field, origin, size } = this;
    const rank = layout.shape.length;
    if (layout.byPosition)
      return void this.notes.push('No borders: the owners of this view hold no rectangles');
    const [rows, columns] = [0, 1].map((d) => bordersAlong(layout, d + rank - 2, size[d] / CLOSEST_BORDERS));
    if (!rows) this.notes.push('The owner changes too often from row to row to draw the borders');
    if (!columns) this.notes.push('The owner changes too often from column to column to draw the borders');
    const lines = [
      ...(rows ?? []).map((at) => [origin[1], this.pixelOf(0, at), origin[1] + size[1], this.pixelOf(0, at)]),
      ...(columns ?? []).map((at) => [
        this.pixelOf(1, at),
        origin[0],
        this.pixelOf(1, at),
        origin[0] + size[0],
      ]),
    ];
    const isDense = lines.length > 16;
    drawing.add({
      data: csv({ x: 'number', y: 'number', x2: 'number', y2: 'number' }, lines),
      encoding: BOX_ENCODING,
      layer: [
        { mark: { type: 'rule', color: '#000', opacity: 0.45, strokeWidth: isDense ? 2 : 3 } },
        {
          name: 'borders',
          mark: { type: 'rule', color: '#fff', opacity: isDense ? 0.7 : 1, strokeWidth: 1 },
        },
      ],
    });
    if (!rows || !columns) return;
    const holders = new Holders(layout);
    const [tops, lefts] = [rows, columns].map((borders, d) => [0, ...borders, field.shape[d]]);
    const labels = tops.slice(0, -1).flatMap((top, r) =>
      lefts.slice(0, -1).flatMap((left, c) => {
        const text = `P${holders.text(layout.ownerOf([top, left].slice(2 - rank)))}`;
        const [x, y, width] = [this.pixelOf(1, left) + 3, this.pixelOf(0, top) + 3, textWidth(text, 10) + 4];
        const fits =
          x + width + 12 <= this.pixelOf(1, lefts[c + 1]) && y + 24 <= this.pixelOf(0, tops[r + 1]);
        return fits ? [{ x, y, x2: x + width, y2: y + 13, text }] : [];
      }),
    );
    drawing.add({
      data: { values: labels },
      layer: [
        { mark: { type: 'rect', fill: '#000', opacity: 0.5, cornerRadius: 2 }, encoding: BOX_ENCODING },
        {
          name: 'owners',
          mark: { type: 'text', align: 'left', dx: 2, dy: 7, fontSize: 10, fill: '#fff' },
          encoding: { x: pixels('x'), y: pixels('y'), text: { field: 'text' } },
        },
      ],
    });
  }

  /** A few small cells would be overlooked. */
  private ringOddities(): void {
    const { field, cell, origin } = this;
    const rings = Array.from(field.oddities).flatMap((oddity, bin) => {
      const [row, column] = [Math.floor(bin / field.bins[1]), bin % field.bins[1]];
      return oddity === ORDINARY
        ? []
        : [[origin[1] + (column + 0.5) * cell[1], origin[0] + (row + 0.5) * cell[0], ODD_COLOURS[oddity]]];
    });
    if (rings.length === 0 || rings.length > MOST_RINGS || Math.min(...cell) > 8) return;
    this.drawing.add({
      data: csv({ x: 'number', y: 'number', colour: 'string' }, rings),
      mark: { type: 'point', size: 160, opacity: 1, strokeWidth: 2, stroke: { expr: 'datum.colour' } },
      encoding: { x: pixels('x'), y: pixels('y') },
    });
  }

  private drawIndices(): void {
    const { drawing, field, origin, size } = this;
    for (const d of this.request.values.shape.length === 1 ? [1] : [0, 1]) {
      const extent = field.shape[d];
      const least = Math.max(
        1,
        (extent * (d === 0 ? 36 : Math.max(36, textWidth(`${extent}`) + 14))) / size[d],
      );
      const power = 10 ** Math.floor(Math.log10(least));
      const step = [1, 2, 5, 10].map((factor) => factor * power).find((each) => each >= least)!;
      for (let index = 0; index < extent; index += step) {
        const at = this.pixelOf(d, index + 0.5);
        if (d === 0) drawing.label(origin[1] - 5, at, `${index}`, { align: 'right', faint: true });
        else drawing.label(at, origin[0] - 9, `${index}`, { align: 'center', faint: true });
      }
    }
  }

  /** Gives its lower end. Its strokes define the scale that the cells are filled from. */
  private drawKey(): number {
    const { drawing, origin, size } = this;
    const { survey } = this.field;
    const [x, top, height] = [origin[1] + size[1] + 14, origin[0], Math.max(80, Math.min(200, size[0]))];
    drawing.add({
      data: { sequence: { start: 0, stop: height, as: 'k' } },
      transform: calculated({
        x: `${x}`,
        x2: `${x + 12}`,
        y: `${top + height} - datum.k - 0.5`,
        level: `datum.k * ${LEVELS / (height - 1)}`,
      }),
      mark: { type: 'rule', strokeWidth: 1.5 },
      encoding: {
        x: pixels('x'),
        x2: { field: 'x2' },
        y: pixels('y'),
        stroke: {
          field: 'level',
          type: 'quantitative',
          scale: { scheme: 'viridis', domain: [0, LEVELS] },
          legend: null,
        },
      },
    });
    const steps = height > 120 ? 4 : 2;
    const values = Array.from({ length: steps + 1 }, (_, k) => this.valueAt(k / steps)).map(
      (value, _, all) =>
        !this.request.style.isLogarithmic && Math.abs(value) < (all[steps] / 2 - all[0] / 2) / 1e4
          ? 0
          : value,
    );
    const isTight = new Set(values.map(brief)).size < values.length;
    for (const [k, value] of values.entries())
      drawing.label(
        x + 17,
        top + height * (1 - k / steps),
        isTight ? `${survey.rounded(value)}` : brief(value),
      );
    let y = top + height + 4;
    const colours = ODD_COLOURS.filter((_, k) => survey.odd[k] > 0);
    for (const [k, text] of survey.oddTexts.entries()) {
      drawing.box({ x, y: (y += LINE_HEIGHT + 1) - 6, width: 12, height: 12 }, colours[k]);
      drawing.label(x + 17, y, text);
    }
    return y + 4;
  }
}

export function image(request: Request): Sketch {
  const { style, values } = request;
  const title = style.title ? `${titleOf(style)}: ` : '';
  if (values.shape.includes(0))
    return () => ({ data: { 'text/plain': `${title}an array without elements has no image` }, metadata: {} });
  const field = new Field(values, style.isLogarithmic);
  const description = `${title}an image of ${formatShape(values.shape)} values, ${field.survey.rangeText}`;
  return () => new FieldImage(request, field).draw(description);
}
