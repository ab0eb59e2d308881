export const BUSY = ['computing', 'overhead', 'disk'] as const;

const MOST_ROWS = 64;
const COLUMNS = 512;

/**
 * The seconds of each activity in a grid of fixed size: a row for some processors, and a column for a stretch of time.
 * Rows and columns double in size as the run outgrows them.
 */
export class Occupancy {
  processorsPerRow = 1;
  columnSeconds = 0;
  private cells = new Float64Array(MOST_ROWS * COLUMNS * BUSY.length);

  secondsIn(row: number, column: number, activity: number): number {
    return column < COLUMNS ? this.cells[(row * COLUMNS + column) * BUSY.length + activity] : 0;
  }

  /** Grows until it has room for so many processors, up to a time. */
  covering(processors: number, end: number): this {
    this.columnSeconds ||= Math.max(end / (COLUMNS / 2), Number.MIN_VALUE);
    while (end >= this.columnSeconds * COLUMNS) this.coarsen(1, 2);
    while (processors > this.processorsPerRow * MOST_ROWS) this.coarsen(2, 1);
    return this;
  }

  /** Processors and times count from the start of what is shown. */
  add(processor: number, activity: number, start: number, end: number): void {
    const { cells, columnSeconds } = this.covering(processor + 1, end);
    const row = (processor / this.processorsPerRow) | 0;
    for (let column = (start / columnSeconds) | 0; start < end; column++) {
      const until = Math.min(end, (column + 1) * columnSeconds);
      cells[(row * COLUMNS + column) * BUSY.length + activity] += until - start;
      start = until;
    }
  }

  private coarsen(rows: number, columns: number): void {
    const cells = new Float64Array(this.cells.length);
    for (let row = 0, at = 0; row < MOST_ROWS; row++) {
      for (let column = 0; column < COLUMNS; column++) {
        const cell = (((row / rows) | 0) * COLUMNS + ((column / columns) | 0)) * BUSY.length;
        for (let activity = 0; activity < BUSY.length; activity++) cells[cell + activity] += this.cells[at++];
      }
    }
    this.cells = cells;
    this.processorsPerRow *= rows;
    this.columnSeconds *= columns;
  }
}
