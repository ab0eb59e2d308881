import type { Content } from '../../../runtime/drawing.ts';
import { product } from '../../../runtime/layout/integer.ts';
import { byTheme, calculated, csv, type Layer } from '../drawing.ts';
import { plural } from '../format.ts';
import { axisOf, framed, INK, oddNote, OddMarks, quantity, type Sketch, verticalAxis } from './frame.ts';
import { forEachPair, fractionOf, ORDINARY, Survey } from './survey.ts';

const MOST_POINTS = 2000;
const [COLUMNS, ROWS] = [96, 52];

type Axes = { x: ReturnType<typeof axisOf>; y: ReturnType<typeof axisOf> };

function pointLayer(points: readonly number[][], axes: Axes, clip: boolean): Layer {
  const isCrowded = points.length > 300;
  return {
    name: 'points',
    data: csv({ x: 'number', y: 'number' }, points),
    mark: { type: 'circle', color: INK, size: isCrowded ? 14 : 36, opacity: isCrowded ? 0.55 : 0.8, clip },
    encoding: { ...axes, tooltip: [quantity('x'), quantity('y')] },
  };
}

/** `wide` and `tall` are the ends of the grid of bins; those of a logarithmic axis as logarithms. */
function densityLayer(counts: Float64Array, axes: Axes, wide: number[], tall: number[]): Layer {
  const rows = Array.from(counts.entries()).filter(([, count]) => count > 0);
  const edge = ([low, high]: number[], fraction: string) =>
    `(${low}) * (1 - ${fraction}) + (${high}) * ${fraction}`;
  const height = (row: string) =>
    `${axes.y.scale.type === 'log' ? 'exp' : ''}(${edge(tall, `${row} / ${ROWS}`)})`;
  const most = Math.max(2, ...rows.map(([, count]) => count));
  const range = [byTheme('#a9cfe8', '#24506e'), byTheme('#06325c', '#e3f3ff')].map((expr) => ({ expr }));
  return {
    name: 'bins',
    data: csv({ bin: 'number', points: 'number' }, rows),
    transform: calculated({
      column: `datum.bin % ${COLUMNS}`,
      row: `floor(datum.bin / ${COLUMNS})`,
      x: edge(wide, `datum.column / ${COLUMNS}`),
      x2: edge(wide, `(datum.column + 1) / ${COLUMNS}`),
      y: height('datum.row'),
      y2: height('(datum.row + 1)'),
    }),
    mark: { type: 'rect', clip: true },
    encoding: {
      ...axes,
      x2: { field: 'x2' },
      y2: { field: 'y2' },
      color: { field: 'points', type: 'quantitative', scale: { type: 'log', domain: [1, most], range } },
      tooltip: [quantity('x'), quantity('y'), { field: 'points' }],
    },
  };
}

export function scatterPlot({ style, x, y }: Extract<Content, { kind: 'scatter' }>): Sketch {
  const total = product(x.shape);
  const isBinned = total > MOST_POINTS;
  const [across, up, marks] = [new Survey(), new Survey(style.isLogarithmic), new OddMarks()];
  forEachPair(x, y, (at, value) => void (across.see(at) === ORDINARY && up.see(value)));

  const scaled = style.isLogarithmic ? Math.log : Number;
  const [left, right] = across.extent;
  const [bottom, top] = (style.limits ?? up.extent).map((end) => scaled(end));
  const [points, counts] = [[] as number[][], new Float64Array(isBinned ? COLUMNS * ROWS : 0)];
  const again = new Survey(style.isLogarithmic);
  forEachPair(x, y, (at, value) => {
    if (!across.isOrdinary(at)) return;
    const column = Math.min(COLUMNS - 1, Math.floor(COLUMNS * fractionOf(at, left, right)));
    if (!up.isOrdinary(value)) return marks.add(column, at, again.see(value));
    if (!isBinned) return void points.push([at, value]);
    const height = fractionOf(scaled(value), bottom, top);
    if (height >= 0 && height <= 1)
      counts[Math.min(ROWS - 1, Math.floor(ROWS * height)) * COLUMNS + column]++;
  });

  return () => {
    const axes = { x: axisOf('x', style.xLabel, across.extent), y: verticalAxis('y', style, up.extent) };
    const shortened =
      total > MOST_POINTS / 4 ? points.map(([at, value]) => [across.rounded(at), up.rounded(value)]) : points;
    const drawn = isBinned
      ? densityLayer(counts, axes, [left, right], [bottom, top])
      : pointLayer(shortened, axes, style.limits !== undefined);
    const notes = [
      ...(isBinned ? [`Binned: the density of ${plural(up.count, 'point')}`] : []),
      ...oddNote(up),
      ...oddNote(across, 'Left out for their x'),
    ];
    const summary = `a scatter plot of ${plural(total, 'point')}, x ${across.rangeText}, y ${up.rangeText}`;
    return framed(style, [drawn, ...marks.layers(axes.x)], notes, summary);
  };
}
