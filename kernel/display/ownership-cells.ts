/** The cells of all the panels of a heatmap, as Vega-Lite layers. A cell is a row span crossed with a column span. */
import { BOX_ENCODING, calculated, csv, FONT_SIZE, inkOn, type Layer, pixels, textWidth } from './drawing.ts';
import { SMALLEST_FONT } from './ownership-plan.ts';
import { PALETTE, paletteIndex } from './palette.ts';

export interface Span {
  readonly id: number;
  readonly pixels: number;
}

const LARGE_FONT = 14;
/** Pixels between hatch lines, measured along a side. */
const HATCH = 12;
/** Hatches a replica whose colour happens to be its owner's. */
const WHITE = PALETTE.length;

const colourAt = (position: string) =>
  `${JSON.stringify([...PALETTE, '#fff'])}[toNumber(datum.palette[${position}])]`;
const FILL = colourAt('0');

const TOOLTIP = [
  { field: 'indices', title: 'Indices' },
  { field: 'holders', title: 'Processor' },
];

/** The part inside each cell of the lines x + y = k·HATCH, which take the colours of its other holders in turn. */
const HATCH_LAYER: Layer = {
  name: 'hatch',
  transform: [
    { filter: 'length(datum.palette) > 1' },
    ...calculated({
      k: `sequence(ceil((datum.x + datum.y + 3) / ${HATCH}), (datum.x2 + datum.y2 - 2) / ${HATCH})`,
    }),
    { flatten: ['k'] },
    ...calculated({
      fromX: `max(datum.x + 1, datum.k * ${HATCH} - datum.y2 + 1)`,
      toX: `min(datum.x2 - 1, datum.k * ${HATCH} - datum.y - 1)`,
      fromY: `datum.k * ${HATCH} - datum.fromX`,
      toY: `datum.k * ${HATCH} - datum.toX`,
    }),
  ],
  mark: {
    type: 'rule',
    strokeWidth: 3.5,
    stroke: { expr: colourAt('1 + datum.k % (length(datum.palette) - 1)') },
  },
  encoding: {
    x: pixels('fromX'),
    y: pixels('fromY'),
    x2: { field: 'toX' },
    y2: { field: 'toY' },
    tooltip: TOOLTIP,
  },
};

/** Fades a ghost cell, but for a rim where there is room for one. */
const GHOST_LAYER: Layer = {
  name: 'ghosts',
  transform: [
    { filter: 'datum.ghost' },
    ...calculated({
      rim: 'min(datum.x2 - datum.x, datum.y2 - datum.y) >= 10 ? 1 : 0',
      x: 'datum.x + datum.rim',
      x2: 'datum.x2 - datum.rim',
      y: 'datum.y + datum.rim',
      y2: 'datum.y2 - datum.rim',
    }),
  ],
  mark: { type: 'rect', fill: '#fff', opacity: 0.7 },
  encoding: { ...BOX_ENCODING, tooltip: [{ field: 'indices', title: 'Ghost cells' }, TOOLTIP[1]] },
};

const WRITTEN = [
  { filter: 'datum.font > 0' },
  ...calculated({ middleX: '(datum.x + datum.x2) / 2', middleY: '(datum.y + datum.y2) / 2' }),
];

/** A plain patch among lines, on which the holders can be read. */
const plateLayer = (filter: string, fill: string | { expr: string }): Layer => ({
  transform: [
    ...WRITTEN,
    { filter },
    ...calculated({
      half: 'min(0.3 * datum.font * length(datum.holders) + 2, (datum.x2 - datum.x) / 2)',
      x: 'datum.middleX - datum.half',
      x2: 'datum.middleX + datum.half',
      y: 'datum.middleY - 0.6 * datum.font',
      y2: 'datum.middleY + 0.6 * datum.font',
    }),
  ],
  mark: { type: 'rect', cornerRadius: 3, fill },
  encoding: { ...BOX_ENCODING, tooltip: TOOLTIP },
});

const OWNER_LAYER: Layer = {
  name: 'owners',
  transform: WRITTEN,
  mark: {
    type: 'text',
    dy: 0.5,
    fontSize: { expr: 'datum.font' },
    fill: { expr: inkOn(`length(datum.palette) > 1 || datum.ghost ? '#fff' : ${FILL}`) },
  },
  encoding: { x: pixels('middleX'), y: pixels('middleY'), text: { field: 'holders' }, tooltip: TOOLTIP },
};

/** Dark and light dashes in turn, which show on any colour, and patches that keep them off the owners' numbers. */
function slabLayers(borders: readonly number[][]): Layer[] {
  const data = csv({ x: 'number', y: 'number', x2: 'number', y2: 'number' }, borders);
  const dashes = (stroke: string, strokeDashOffset: number): Layer => ({
    mark: { type: 'rule', stroke, strokeOpacity: 0.6, strokeDash: [3, 3], strokeDashOffset },
    encoding: BOX_ENCODING,
  });
  return [
    { name: 'slabs', data, layer: [dashes('#111', 0), dashes('#fff', 3)] },
    plateLayer('length(datum.palette) == 1 && !datum.ghost', { expr: FILL }),
  ];
}

export class OwnershipCells {
  /** The processors whose colours appear. */
  readonly processors = new Set<number>();
  private readonly spans: (number | string)[][] = [];
  private readonly cells: (number | string)[][] = [];
  private readonly slabBorders: number[][] = [];
  private hatched = false;
  private hasGhosts = false;

  /** A cell's tooltip has its row's text followed by its column's. */
  span(from: number, to: number, text: string): Span {
    const id = this.spans.length;
    this.spans.push([id, from, to, text]);
    return { id, pixels: to - from };
  }

  /** `holders` are the first few, and `text` names them all. */
  cell(row: Span, column: Span, holders: readonly number[], text: string, isGhost = false): void {
    const fits = (size: number) => size + 3 <= row.pixels && textWidth(text, size) + 2 <= column.pixels;
    const large = row.pixels >= 48 && column.pixels >= Math.max(48, textWidth(text, LARGE_FONT) + 12);
    const font = large ? LARGE_FONT : ([FONT_SIZE, SMALLEST_FONT].find(fits) ?? 0);
    const [own, ...others] = holders.map(paletteIndex);
    const colours = [own, ...others.map((other) => (other === own ? WHITE : other))];
    this.cells.push([row.id, column.id, text, colours.join(' '), font, Number(isGhost)]);
    this.hasGhosts ||= isGhost;
    for (const holder of holders) this.processors.add(holder);
    this.hatched ||= others.length > 0;
  }

  slabBorder(x: number, y: number, x2: number, y2: number): void {
    this.slabBorders.push([x, y, x2, y2]);
  }

  layer(): Layer {
    const spans = csv({ id: 'number', from: 'number', to: 'number', text: 'string' }, this.spans);
    const from = { data: spans, key: 'id', fields: ['from', 'to', 'text'] };
    const fill: Layer = {
      name: 'cells',
      mark: { type: 'rect', fill: { expr: FILL } },
      encoding: { ...BOX_ENCODING, tooltip: TOOLTIP },
    };
    const types = {
      row: 'number',
      column: 'number',
      holders: 'string',
      colours: 'string',
      font: 'number',
      ghost: 'number',
    } as const;
    return {
      data: csv(types, this.cells),
      transform: [
        { lookup: 'row', from, as: ['y', 'y2', 'rowText'] },
        { lookup: 'column', from, as: ['x', 'x2', 'columnText'] },
        // Vega-Lite leaves the fields of a lookup table as strings.
        ...calculated({ x: '+datum.x', x2: '+datum.x2', y: '+datum.y', y2: '+datum.y2' }),
        ...calculated({ indices: 'datum.rowText + datum.columnText', palette: "split(datum.colours, ' ')" }),
      ],
      layer: [
        fill,
        ...(this.hatched ? [HATCH_LAYER] : []),
        ...(this.hasGhosts ? [GHOST_LAYER] : []),
        ...(this.slabBorders.length > 0 ? slabLayers(this.slabBorders) : []),
        ...(this.hatched ? [plateLayer('length(datum.palette) > 1', '#fff')] : []),
        OWNER_LAYER,
      ],
    };
  }
}
