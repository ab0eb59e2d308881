/** The heatmaps beside the communication matrix, which show the elements that the selected cell stands for. */
import { sum } from '../../../runtime/layout/integer.ts';
import {
  BOX_ENCODING,
  byTheme,
  calculated,
  csv,
  type Drawing,
  LINE_HEIGHT,
  pixels,
  textWidth,
} from '../drawing.ts';
import { formatShape, oneLine, plural, sourceLine } from '../format.ts';
import type { MatrixBins } from '../matrix-bins.ts';
import { PALETTE, processorTint } from '../palette.ts';
import { type NamedMoves, type Panel, planPanels } from './plan.ts';
import type { Rectangle } from './rectangles.ts';

/** The parameter that holds the selected cell of the matrix, by its fields `row` and `column`. */
export const SELECTED = 'pair';
export const IS_SELECTED = { filter: { param: SELECTED, empty: false } } as const;
const STRONG = { expr: byTheme('#1a1a1a', '#f2f2f2') };

const WIDTH = 300;
const LARGEST_CELL = 22;
/** A single row of a huge array must still be seen. */
const THINNEST = 3;
const GROUND = 'rgba(128,128,128,0.14)';

const area = ([top, bottom, left, right]: Rectangle) => (bottom - top) * (right - left);
const isExact = ({ block, sheet }: Panel) => block[0] * block[1] === 1 && sheet.hidden.length === 0;

/** An expression for `3` or `4:8`. */
const rangeText = (low: string, high: string) => `(${high} - ${low} == 1 ? ${low} : ${low} + ':' + ${high})`;

/** An expression for the subscripts of the rectangle in `datum`. */
function subscripts({ sheet: { shape, rowDimensions, columnDimension } }: Panel): string {
  const columns = rangeText('datum.left', 'datum.right');
  if (rowDimensions.length > 1) {
    const at = (row: string) =>
      rowDimensions
        .map((d) => `floor(${row} / ${shape.slice(d + 1, -1).reduce((a, b) => a * b, 1)}) % ${shape[d]}`)
        .join(" + ', ' + ");
    const line = (row: string) => `'[' + ${at(row)} + ', ' + ${columns} + ']'`;
    return `${line('datum.top')} + (datum.bottom - datum.top > 1 ? ' to ' + ${line('(datum.bottom - 1)')} : '')`;
  }
  const parts = shape.map((_, d) =>
    d === columnDimension ? columns : d === rowDimensions[0] ? rangeText('datum.top', 'datum.bottom') : "'…'",
  );
  return `'[' + ${parts.join(" + ', ' + ")} + ']'`;
}

export class MovedPanels {
  private readonly panels: readonly Panel[];
  private readonly omitted: readonly string[];
  private y = 0;

  constructor(
    private readonly moves: NamedMoves,
    private readonly bins: MatrixBins,
    private readonly drawing: Drawing,
    private readonly x: number,
  ) {
    ({ panels: this.panels, omitted: this.omitted } = planPanels(moves, bins));
  }

  /** Whether there is anything to select for. */
  get isLinked(): boolean {
    return this.panels.length > 0;
  }

  /** The cell that is selected at first, and in the PNG: the heaviest that has elements. */
  get heaviest(): { row: number; column: number } {
    const { bins } = this;
    const cells = this.panels
      .flatMap(({ moved }) => [...moved.keys()])
      .sort((a, b) => a - b)
      .map((cell) => ({ row: Math.floor(cell / bins.count), column: cell % bins.count }));
    const bytes = ({ row, column }: (typeof cells)[number]) => bins.between(row, column, 'bytes');
    return cells.reduce((best, cell) => (bytes(cell) > bytes(best) ? cell : best));
  }

  /** Gives the lower right corner. */
  draw(): { right: number; bottom: number } {
    const { omitted, panels } = this;
    if (this.isLinked) {
      this.y = 24;
      // The PNG is drawn without a window.
      const text = {
        expr: "windowSize()[0] ? 'Click a cell of the matrix to see its elements.' : 'In a running notebook, any pair can be selected.'",
      };
      this.drawing.add({
        data: { values: [{}] },
        mark: {
          type: 'text',
          text,
          x: this.x,
          y: this.y,
          align: 'left',
          fill: { expr: byTheme('#666', '#bbb') },
        },
      });
    }
    const side =
      panels.filter(({ sheet }) => sheet.rows > 1).length > 2 ? 130 : panels.length > 1 ? 170 : 230;
    for (const [k, panel] of panels.entries()) this.drawPanel(panel, k, side);
    if (omitted.length > 0) {
      const names = oneLine([...new Set(omitted)].join(', '), 20);
      this.note(`No room for the elements of ${plural(omitted.length, 'array')}: ${names}`);
    }
    if (this.moves.isCut && this.y > 0) this.note('Thinned: too much moved, and only the first is shown.');
    return { right: this.y > 0 ? this.x + WIDTH : 0, bottom: this.y + 8 };
  }

  /** The heading, for a layer whose data is the selected cell with the names of its `sender` and `receiver`. */
  heading() {
    return {
      name: 'heading',
      transform: calculated({ heading: "'Elements from ' + datum.sender + ' to ' + datum.receiver" }),
      mark: {
        type: 'text',
        x: this.x,
        y: 7,
        align: 'left',
        fontSize: 13,
        fontWeight: 'bold',
        fill: STRONG,
      } as const,
      encoding: { text: { field: 'heading' } },
    };
  }

  private note(text: string): void {
    this.drawing.label(this.x, (this.y += LINE_HEIGHT), text, { faint: true });
  }

  private drawPanel(panel: Panel, number: number, side: number): void {
    const { drawing } = this;
    const { rows, columns, shape, rowDimensions, hidden } = panel.sheet;
    const [name, size] = [sourceLine(panel.name, 22), oneLine(`[${shape.join(', ')}]`, 24)];
    // Bold letters are wider.
    const after = this.x + textWidth(name, 12.5) + 5;
    drawing.label(this.x, (this.y += 24), name, { bold: true });
    drawing.label(after, this.y, size, { faint: true });
    this.drawCount(panel, number, after + textWidth(size) + 10);

    const left = this.x + (rows > 1 ? textWidth(`${rows - 1}`) + 5 : 0);
    const room = this.x + WIDTH - left;
    const scale = Math.min(LARGEST_CELL, room / columns, side / rows);
    const [width, height] = [
      Math.max(Math.min(room, 12 * columns, 60), scale * columns),
      Math.max(Math.min(12 * rows + 6, 60), scale * rows),
    ].map(Math.round);
    const top = this.y + 26;
    const [across, down] = [width / columns, height / rows];
    const edges = {
      x: `${left} + round(datum.left * ${across})`,
      x2: `${left} + round(datum.right * ${across})`,
      y: `${top} + round(datum.top * ${down})`,
      y2: `${top} + round(datum.bottom * ${down})`,
    };
    const corners = { top: 'number', bottom: 'number', left: 'number', right: 'number' } as const;
    const ground = panel.owners.map(({ owner, rectangle }) => [
      ...rectangle,
      processorTint(owner),
      `on P${owner}`,
    ]);
    drawing.add({
      data: csv(
        { ...corners, tint: 'string', owner: 'string' },
        ground.length > 0 ? ground : [[0, rows, 0, columns, GROUND, '']],
      ),
      transform: calculated(edges),
      mark: { type: 'rect', fill: { expr: 'datum.tint' }, opacity: ground.length > 0 ? 0.7 : 1 },
      encoding: { ...BOX_ENCODING, tooltip: { field: 'owner' } },
    });
    this.drawMoved(panel, number, edges);
    const rules = [
      ...this.rulesAlong(columns, across >= 7 ? 1 : 0).map((at) => [0, rows, at, at]),
      ...this.rulesAlong(rows, down >= 7 ? 1 : 0).map((at) => [at, at, 0, columns]),
    ];
    const planes = this.rulesAlong(rows, rowDimensions.length > 1 ? shape.at(-2)! : 0).map((at) => [
      at,
      at,
      0,
      columns,
    ]);
    drawing.add({
      data: csv({ ...corners, weight: 'number' }, [
        ...rules.map((rule) => [...rule, 0.5]),
        ...planes.map((rule) => [...rule, 2]),
      ]),
      transform: calculated(edges),
      mark: {
        type: 'rule',
        stroke: { expr: byTheme('#fff', '#222') },
        strokeWidth: { expr: 'datum.weight' },
      },
      encoding: BOX_ENCODING,
    });

    for (const index of new Set([0, columns - 1])) {
      const align = across >= 14 ? 'center' : index === 0 ? 'left' : 'right';
      drawing.label(left + (index + 0.5) * across, top - 8, `${index}`, { faint: true, align });
    }
    for (const index of rows > 1 && rowDimensions.length === 1 ? [0, rows - 1] : [])
      drawing.label(left - 4, top + Math.max(5, Math.min(height - 5, (index + 0.5) * down)), `${index}`, {
        faint: true,
        align: 'right',
      });
    this.y = top + height - 2;
    const [tall, wide] = panel.block;
    if (rowDimensions.length > 1) this.note('The planes stand one under the other.');
    if (hidden.length > 0)
      this.note(`Thinned: seen along ${hidden.length > 1 ? 'axes' : 'axis'} ${hidden.join(', ')}.`);
    if (tall * wide > 1)
      this.note(`Thinned: marks each block of ${formatShape(rows > 1 ? panel.block : [wide])} that has any.`);
  }

  private rulesAlong(extent: number, every: number): number[] {
    return every > 0 ? Array.from({ length: Math.ceil(extent / every) - 1 }, (_, k) => (k + 1) * every) : [];
  }

  private cellOf(cell: number): number[] {
    return [Math.floor(cell / this.bins.count), cell % this.bins.count];
  }

  /** An element that moved more than once counts once. */
  private drawCount(panel: Panel, number: number, x: number): void {
    if (!isExact(panel) || this.moves.isCut) return;
    const counts = Array.from(panel.moved, ([cell, rectangles]) => [
      ...this.cellOf(cell),
      sum(rectangles.map(area)),
    ]);
    this.drawing.add({
      name: `count${number}`,
      data: csv({ row: 'number', column: 'number', count: 'number' }, counts),
      transform: [
        IS_SELECTED,
        ...calculated({
          x: `${x}`,
          y: `${this.y}`,
          text: "format(datum.count, ',') + (datum.count == 1 ? ' element' : ' elements')",
        }),
      ],
      mark: { type: 'text', align: 'left', fill: STRONG },
      encoding: { x: pixels('x'), y: pixels('y'), text: { field: 'text' } },
    });
  }

  private drawMoved(panel: Panel, number: number, edges: Record<string, string>): void {
    const { sheet, block } = panel;
    const rows = [...panel.moved].flatMap(([cell, rectangles]) =>
      rectangles.map(([top, bottom, left, right]) => [
        ...this.cellOf(cell),
        top,
        left,
        bottom - top,
        right - left,
      ]),
    );
    const types = {
      row: 'number',
      column: 'number',
      i: 'number',
      j: 'number',
      m: 'number',
      n: 'number',
    } as const;
    const widened = (low: string, high: string) => ({
      grown: `max(0, ${THINNEST} - datum.${high} + datum.${low}) / 2`,
      [low]: `datum.${low} - datum.grown`,
      [high]: `datum.${high} + datum.grown`,
    });
    const colour =
      this.bins.groupSize > 1
        ? STRONG
        : { expr: `${JSON.stringify(PALETTE)}[datum.row % ${PALETTE.length}]` };
    this.drawing.add({
      name: `moved${number}`,
      data: csv(types, rows),
      transform: [
        IS_SELECTED,
        ...calculated({
          top: `datum.i * ${block[0]}`,
          bottom: `min(${sheet.rows}, (datum.i + datum.m) * ${block[0]})`,
          left: `datum.j * ${block[1]}`,
          right: `min(${sheet.columns}, (datum.j + datum.n) * ${block[1]})`,
          elements: `${isExact(panel) ? '' : "'some of ' + "}${subscripts(panel)}`,
          ...edges,
        }),
        ...calculated(widened('x', 'x2')),
        ...calculated(widened('y', 'y2')),
      ],
      mark: {
        type: 'rect',
        fill: colour,
        stroke: STRONG,
        strokeWidth: { expr: 'min(datum.x2 - datum.x, datum.y2 - datum.y) > 5 ? 1.5 : 0.5' },
      },
      encoding: { ...BOX_ENCODING, tooltip: { field: 'elements' } },
    });
  }
}
