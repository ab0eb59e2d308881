/** Sets of elements as the rectangles that a picture needs. */
import type { IndexSet } from '../../../runtime/layout/index-set.ts';
import { product, unravel } from '../../../runtime/layout/integer.ts';
import type { Layout } from '../../../runtime/layout/layout.ts';
import type { Region } from '../../../runtime/layout/region.ts';
import type { Run } from '../../../runtime/layout/stretch.ts';
import type { PositionSet } from '../../../runtime/moved/position-set.ts';

/** Rows `top:bottom` and columns `left:right`. */
export type Rectangle = [top: number, bottom: number, left: number, right: number];

/** Up to this many rows, the planes of an array of rank 3 or more stand one under the other. */
const MOST_STACKED_ROWS = 96;

/** How the elements of an array lie in the rows and columns of a picture. */
export class Sheet {
  /** The dimensions whose indices count the rows, in row-major order. */
  readonly rowDimensions: readonly number[];
  readonly columnDimension: number;
  /** The picture looks along these. */
  readonly hidden: readonly number[];
  readonly rows: number;
  readonly columns: number;
  readonly shape: readonly number[];

  constructor(layout: Layout) {
    const shape = (this.shape = layout.shape);
    const all = shape.map((_, d) => d);
    const isSplit = (d: number) => Number(layout.axesAlong(d).length > 0);
    const shown =
      product(shape.slice(0, -1)) <= MOST_STACKED_ROWS
        ? all
        : all
            .toSorted((a, b) => isSplit(a) - isSplit(b) || a - b)
            .slice(-2)
            .sort((a, b) => a - b);
    this.rowDimensions = shown.slice(0, -1);
    this.columnDimension = shown.at(-1)!;
    this.hidden = all.filter((d) => !shown.includes(d));
    this.rows = product(this.rowDimensions.map((d) => shape[d]));
    this.columns = shape[this.columnDimension];
  }
}

/** Thrown when a picture at one grain would take too long to work out. */
export class TooFine extends Error {}

function extend(runs: Run[], start: number, end: number): void {
  const last = runs.at(-1);
  if (last && last.end >= start) runs[runs.length - 1] = { start: last.start, end: Math.max(last.end, end) };
  else runs.push({ start, end });
}

/** Cuts a sheet into blocks, and finds those in which a set has an element. With blocks of 1 × 1 that is exact. */
export class Grain {
  private readonly ofPositions = new Map<PositionSet, Rectangle[]>();

  constructor(
    private readonly sheet: Sheet,
    readonly tall: number,
    readonly wide: number,
    private steps: number,
  ) {}

  /** Disjoint rectangles, in blocks, that cover just those. */
  cover(regions: Iterable<Region>, positions: Iterable<PositionSet> = []): Rectangle[] {
    const pieces: Rectangle[] = [];
    for (const region of regions) {
      const [rows, columns] = [
        this.rowRuns(region),
        this.runsOf(region[this.sheet.columnDimension], this.wide),
      ];
      this.spend(rows.length * columns.length);
      for (const row of rows)
        for (const column of columns) pieces.push([row.start, row.end, column.start, column.end]);
    }
    for (const set of positions) {
      if (!this.ofPositions.has(set)) this.ofPositions.set(set, this.union(this.piecesOf(set)));
      this.spend(this.ofPositions.get(set)!.length);
      for (const piece of this.ofPositions.get(set)!) pieces.push(piece);
    }
    return this.union(pieces);
  }

  private spend(steps: number): void {
    if ((this.steps -= steps) < 0) throw new TooFine();
  }

  private runsOf({ stretches }: IndexSet, block: number): Run[] {
    const runs: Run[] = [];
    const add = (start: number, end: number) =>
      extend(runs, Math.floor(start / block), Math.ceil(end / block));
    for (const { low, high, period, pattern } of stretches) {
      // No block between the ends can lack a member.
      if (period <= block) add(low, high);
      else {
        this.spend(Math.ceil((high - low) / period) * pattern.length);
        for (let at = low; at < high; at += period)
          for (const { start, end } of pattern)
            if (at + start < high) add(at + start, Math.min(high, at + end));
      }
    }
    return runs;
  }

  private rowRuns(region: Region): Run[] {
    const { rowDimensions, shape } = this.sheet;
    if (rowDimensions.length === 1) return this.runsOf(region[rowDimensions[0]], this.tall);
    const rows = rowDimensions.reduce(
      (outer, d) => outer.flatMap((row) => Array.from(region[d], (index) => row * shape[d] + index)),
      [0],
    );
    const runs: Run[] = [];
    for (const row of rows) extend(runs, Math.floor(row / this.tall), Math.floor(row / this.tall) + 1);
    return runs;
  }

  /** Takes time for each run of the set, but steps only for each new piece. */
  private piecesOf(positions: PositionSet): Rectangle[] {
    const { shape, rowDimensions, columnDimension } = this.sheet;
    const [index, last] = [shape.map(() => 0), shape.length - 1];
    const byRow = new Map<number, Map<number, number>>();
    let [lastTop, lastLeft, lastRight] = [-1, 0, 0];
    for (const { start, end } of positions.runs()) {
      for (let at = start, count; at < end; at += count) {
        unravel(at, shape, index);
        count = Math.min(end - at, shape[last] - index[last]);
        let row = 0;
        for (const d of rowDimensions) row = row * shape[d] + index[d];
        const [top, left] = [Math.floor(row / this.tall), Math.floor(index[columnDimension] / this.wide)];
        const right = Math.ceil(
          (index[columnDimension] + (columnDimension === last ? count : 1)) / this.wide,
        );
        if (top === lastTop && left === lastLeft && right === lastRight) continue;
        [lastTop, lastLeft, lastRight] = [top, left, right];
        if (!byRow.has(top)) byRow.set(top, new Map());
        const known = byRow.get(top)!.get(left);
        if (known === undefined) this.spend(1);
        byRow.get(top)!.set(left, Math.max(right, known ?? 0));
      }
    }
    return [...byRow].flatMap(([top, ends]) =>
      Array.from(ends, ([left, right]): Rectangle => [top, top + 1, left, right]),
    );
  }

  /** Sweeps down band by band, and lets a rectangle grow while its columns stay the same. */
  private union(pieces: Rectangle[]): Rectangle[] {
    if (pieces.length < 2) return pieces;
    const waiting = [...new Map(pieces.map((piece) => [piece.join(), piece])).values()].sort(
      (a, b) => b[0] - a[0],
    );
    const edges = [...new Set(waiting.flatMap(([top, bottom]) => [top, bottom]))].sort((a, b) => a - b);
    const result: Rectangle[] = [];
    let [active, growing] = [[] as Rectangle[], new Map<number, Rectangle>()];
    for (let k = 0; k + 1 < edges.length; k++) {
      const [top, bottom] = [edges[k], edges[k + 1]];
      active = active.filter((piece) => piece[1] > top);
      while (waiting.at(-1)?.[0] === top) active.push(waiting.pop()!);
      this.spend(active.length / 4);
      const runs: Run[] = [];
      for (const [, , left, right] of active.sort((a, b) => a[2] - b[2])) extend(runs, left, right);
      const above = growing;
      growing = new Map();
      for (const { start, end } of runs) {
        let rectangle = above.get(start);
        if (rectangle?.[3] !== end) result.push((rectangle = [top, bottom, start, end]));
        rectangle[1] = bottom;
        growing.set(start, rectangle);
      }
    }
    return result;
  }
}
