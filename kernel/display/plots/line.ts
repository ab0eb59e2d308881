import type { Content } from '../../../runtime/drawing.ts';
import { csv, type Layer } from '../drawing.ts';
import { formatCount, plural } from '../format.ts';
import {
  axisOf,
  framed,
  INK,
  oddNote,
  OddMarks,
  quantity,
  type Sketch,
  sparkline,
  verticalAxis,
  WIDTH,
} from './frame.ts';
import { forEachPair, fractionOf, ORDINARY, Survey } from './survey.ts';

/** In all the lines of a plot. */
const MOST_POINTS = 2000;
const MOST_DOTTED = 60;

/** `piece` changes where the line is broken. */
type Point = [position: number, x: number, y: number, piece: number];

/**
 * Of each run of consecutive points, keeps the four that lie farthest left, right, down and up. For ascending x this
 * is the M4 aggregation, which loses no spike.
 */
class Line {
  readonly points: Point[] = [];
  position = 0;
  private piece = 0;
  private left: number;
  private isBroken = false;
  private isEmpty = true;
  /** Position, x and y of each of the four. */
  private readonly extremes = new Float64Array(12);

  constructor(private readonly run: number) {
    this.left = run;
  }

  add(x: number, y: number): void {
    const { extremes, isEmpty } = this;
    if (isEmpty || x < extremes[1]) this.keep(0, x, y);
    if (isEmpty || x > extremes[4]) this.keep(3, x, y);
    if (isEmpty || y < extremes[8]) this.keep(6, x, y);
    if (isEmpty || y > extremes[11]) this.keep(9, x, y);
    this.isEmpty = false;
    this.advance();
  }

  skip(): void {
    this.isBroken = true;
    this.advance();
  }

  endRun(): void {
    const { extremes } = this;
    const kept = this.isEmpty ? [] : [0, 3, 6, 9].sort((a, b) => extremes[a] - extremes[b]);
    for (const at of kept) {
      if (this.points.at(-1)?.[0] !== extremes[at])
        this.points.push([extremes[at], extremes[at + 1], extremes[at + 2], this.piece]);
    }
    if (this.isBroken && this.isEmpty) this.piece++;
    [this.isEmpty, this.isBroken, this.left] = [true, false, this.run];
  }

  private keep(at: number, x: number, y: number): void {
    this.extremes[at] = this.position;
    this.extremes[at + 1] = x;
    this.extremes[at + 2] = y;
  }

  private advance(): void {
    this.position++;
    if (--this.left === 0) this.endRun();
  }
}

type Request = Extract<Content, { kind: 'line' }>;

function forEachPoint({ x, y }: Request, see: (line: number, x: number, y: number) => void): void {
  const length = y.shape.at(-1)!;
  if (x && y.shape.length === 1) return forEachPair(x, y, (at, value) => see(0, at, value));
  let line = 0;
  let position = 0;
  const places = x && new Float64Array(length);
  for (const slab of x?.slabs() ?? []) {
    places!.set(slab, position);
    position += slab.length;
  }
  position = 0;
  for (const slab of y.slabs()) {
    for (let k = 0; k < slab.length; k++) {
      see(line, places ? places[position] : position, slab[k]);
      if (++position === length) [line, position] = [line + 1, 0];
    }
  }
}

export function linePlot(request: Request): Sketch {
  const { style, y } = request;
  const [count, length] = y.shape.length === 1 ? [1, y.shape[0]] : y.shape;
  const run = count * length <= MOST_POINTS ? 1 : Math.ceil((4 * count * length) / MOST_POINTS);
  const lines = Array.from({ length: count }, () => new Line(run));
  const [across, up, marks] = [new Survey(), new Survey(style.isLogarithmic), new OddMarks()];
  forEachPoint(request, (k, x, value) => {
    const line = lines[k];
    if (across.see(x) !== ORDINARY) return line.skip();
    const oddity = up.see(value);
    if (oddity === ORDINARY) return line.add(x, value);
    marks.add(Math.floor((line.position * WIDTH) / 4 / length), x, oddity);
    line.skip();
  });
  for (const line of lines) line.endRun();

  return () => {
    const rows = lines.flatMap(({ points }, row) =>
      points.map(([, x, value, piece], k) => {
        const isAlone = points[k - 1]?.[3] !== piece && points[k + 1]?.[3] !== piece;
        const place =
          run > 1 || count * length > MOST_POINTS / 4 ? [across.rounded(x), up.rounded(value)] : [x, value];
        return [...place, row, piece, Number(isAlone || length <= MOST_DOTTED)];
      }),
    );
    const plain = axisOf('x', style.xLabel, across.extent, false, request.x !== undefined);
    // No ticks between indices.
    const tickCount = Math.min(plain.axis.tickCount, request.x ? Infinity : Math.max(1, length - 1));
    const x = { ...plain, axis: { ...plain.axis, tickCount } };
    const color = { field: 'row', type: 'nominal', scale: { scheme: 'tableau10' } } as const;
    const paint = count === 1 && { color: INK };
    const drawn: Layer = {
      data: csv({ x: 'number', y: 'number', row: 'number', piece: 'number', dot: 'number' }, rows),
      transform: [{ window: [{ op: 'row_number', as: 'order' }] }],
      encoding: { x, y: verticalAxis('y', style, up.extent), ...(count > 1 && { color }) },
      layer: [
        {
          name: 'lines',
          mark: { type: 'line', strokeWidth: 1.5, strokeJoin: 'round', clip: true, ...paint },
          encoding: { detail: { field: 'piece' }, order: { field: 'order', type: 'quantitative' } },
        },
        {
          name: 'points',
          // Those that cannot be seen are there for their tooltips.
          mark: {
            type: 'circle',
            size: 30,
            opacity: { expr: 'datum.dot' },
            clip: style.limits !== undefined,
            ...paint,
          },
          encoding: { tooltip: [quantity('x'), quantity('y')] },
        },
      ],
    };
    const notes = [
      ...(run > 1 ? [`Binned: the extremes of every ${formatCount(run)} points`] : []),
      ...oddNote(up),
      ...oddNote(across, 'Left out for their x'),
    ];
    const scaled = style.isLogarithmic ? Math.log : Number;
    const [low, high] = up.extent.map((end) => scaled(end));
    const bars = lines.map(({ points }) =>
      sparkline(points.map((point) => fractionOf(scaled(point[2]), low, high))),
    );
    const summary = `${count === 1 ? 'a line' : plural(count, 'line')} of ${plural(length, 'point')}, ${up.rangeText}`;
    return framed(style, [drawn, ...marks.layers(x)], notes, summary, bars.join('\n'));
  };
}
