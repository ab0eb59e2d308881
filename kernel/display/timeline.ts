/** The picture of `%timeline`: a row for each processor or group of them, with messages and the critical path. */
import { lastAtMost } from '../../runtime/layout/integer.ts';
import { BUSY } from '../../runtime/model/occupancy.ts';
import { ACTIVITIES, type Activity, type Span } from '../../runtime/model/timeline.ts';
import { occupancyGrid, someTransfers, type TimelineSummary } from '../modelling/timeline-summary.ts';
import { formatSeconds } from '../modelling/units.ts';
import {
  BOX_ENCODING,
  byTheme,
  calculated,
  csv,
  Drawing,
  LINE_HEIGHT,
  textWidth,
  type Layer,
} from './drawing.ts';
import { formatBytes, formatCount, oneLine, plural } from './format.ts';
import { chartOutput, type Output } from './output.ts';

export const ACTIVITY_COLOURS: Record<Activity, string> = {
  computing: '#56b4e9',
  overhead: '#e69f00',
  disk: '#009e73',
  idle: '#80808033',
};
const PATH_COLOUR = '#d0021b';
const MESSAGE_COLOUR = '#808080';

const WIDTH = 720;
const TOP = 3 * LINE_HEIGHT;
const MOST_SPANS = 1000;
const MOST_BLOCKS = 2000;
const MOST_TRANSFERS = 200;
const MOST_LEGS = 200;
/** Beyond so many, the critical path's steps between processors would hide the bars, and are drawn faintly. */
const MOST_BOLD_HOPS = 24;
/** Shares of a row's height are rounded to so many parts, so that equal neighbours can be joined. */
const PARTS = 20;

const tenths = (pixels: number) => Math.round(10 * pixels) / 10;
const BOX = { x: 'number', y: 'number', x2: 'number', y2: 'number' } as const;

/** Round times, four to eight of them. */
function ticks(start: number, end: number): number[] {
  const power = Number(`1e${((end - start) / 8).toExponential().split('e')[1]}`);
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((each) => (end - start) / each <= 8) ?? end;
  const first = Math.ceil(start / step);
  return Array.from({ length: 9 }, (_, k) => (first + k) * step).filter((time) => time <= end);
}

class TimelineChart {
  readonly drawing = new Drawing();
  readonly notes: string[] = [];
  private readonly perRow: number;
  private readonly rows: number;
  private readonly rowHeight: number;
  private readonly barHeight: number;
  private readonly left: number;

  constructor(private readonly summary: TimelineSummary) {
    const { timeline, shown } = summary;
    this.perRow = timeline.occupancy.covering(shown.count, shown.end - shown.start).processorsPerRow;
    this.rows = Math.ceil(shown.count / this.perRow);
    this.rowHeight = Math.max(7, Math.min(28, Math.floor(448 / this.rows)));
    this.barHeight = this.rowHeight - Math.ceil(this.rowHeight / 7);
    this.left = textWidth(`P${shown.first + shown.count}`) + 8;
  }

  draw(title: string): Output {
    const { drawing, summary, notes, left } = this;
    const bottom = TOP + this.rows * this.rowHeight;
    drawing.label(0, LINE_HEIGHT / 2, title, { bold: true });
    this.drawKey();
    const stripes = Array.from({ length: this.rows }, (_, row) => {
      const y = TOP + row * this.rowHeight;
      if (row % Math.ceil(14 / this.rowHeight) === 0)
        drawing.label(left - 6, y + this.barHeight / 2, `P${summary.shown.first + row * this.perRow}`, {
          align: 'right',
        });
      return [left, y, left + WIDTH, y + this.barHeight];
    });
    drawing.add({
      name: 'idle',
      data: csv(BOX, stripes),
      mark: { type: 'rect', fill: ACTIVITY_COLOURS.idle },
      encoding: BOX_ENCODING,
    });
    const spans = summary.timeline.spans?.filter(({ activity }) => activity !== 'idle');
    drawing.add(spans && spans.length <= MOST_SPANS && this.perRow === 1 ? this.spans(spans) : this.blocks());
    drawing.add(this.transfers(), ...this.path());
    for (const time of ticks(summary.shown.start, summary.shown.end)) {
      drawing.box({ x: this.x(time), y: bottom, width: 1, height: 4 }, MESSAGE_COLOUR);
      drawing.label(this.x(time), bottom + 13, formatSeconds(time, 9), { align: 'center' });
    }
    if (notes.length > 0) notes.push('The totals in the tables are exact.');
    notes.forEach((note, k) => drawing.label(0, bottom + (k + 2.2) * LINE_HEIGHT, note, { faint: true }));
    const height = bottom + (notes.length + 2) * LINE_HEIGHT;
    return chartOutput(drawing.spec(left + WIDTH + 20, height, title), [title, ...notes].join('\n'));
  }

  private x(time: number): number {
    const { start, end } = this.summary.shown;
    return tenths(this.left + WIDTH * Math.max(0, Math.min(1, (time - start) / (end - start))));
  }

  /** The middle of a processor's row, or the edge of the picture that it lies beyond. */
  private y(processor: number): number {
    const { first, count } = this.summary.shown;
    if (processor < first || processor >= first + count)
      return TOP - 2 + (processor < first ? 0 : this.rows * this.rowHeight + 2);
    return TOP + Math.floor((processor - first) / this.perRow) * this.rowHeight + this.barHeight / 2;
  }

  private drawKey(): void {
    const usesDisks = this.summary.processors.some(({ disk }) => disk > 0);
    const activities = ACTIVITIES.filter((activity) => usesDisks || activity !== 'disk');
    let x = this.left;
    for (const [text, colour, height] of [
      ...activities.map((activity) => [activity, ACTIVITY_COLOURS[activity], 10] as const),
      ['message', MESSAGE_COLOUR, 1] as const,
      ['critical path', PATH_COLOUR, 2] as const,
    ]) {
      this.drawing.box({ x, y: 2 * LINE_HEIGHT - height / 2, width: 14, height }, colour);
      this.drawing.label(x + 19, 2 * LINE_HEIGHT, text);
      x += textWidth(text) + 32;
    }
  }

  private bars(name: string, data: ReturnType<typeof csv>, tip: string): Layer {
    const colours = JSON.stringify(BUSY.map((activity) => ACTIVITY_COLOURS[activity]));
    return {
      name,
      data,
      transform: calculated({ what: `${JSON.stringify(BUSY)}[datum.activity]`, tip }),
      mark: { type: 'rect', fill: { expr: `${colours}[datum.activity]` } },
      encoding: { ...BOX_ENCODING, tooltip: { field: 'tip' } },
    };
  }

  private spans(spans: readonly Span[]): Layer {
    const rows = spans.map(({ processor, activity, start, end, site }) => {
      const [x, y] = [this.x(start), this.y(processor) - this.barHeight / 2];
      const box = [x, y, Math.max(tenths(x + 0.3), this.x(end)), y + this.barHeight];
      return [...box, ACTIVITIES.indexOf(activity), processor, site?.line ?? 0, formatSeconds(end - start)];
    });
    const types = {
      ...BOX,
      activity: 'number',
      processor: 'number',
      line: 'number',
      time: 'string',
    } as const;
    const where = "(datum.line ? 'line ' + datum.line : 'sequential code')";
    const tip = `'P' + datum.processor + ', ' + ${where} + ': ' + datum.what + ' for ' + datum.time`;
    return this.bars('spans', csv(types, rows), tip);
  }

  private blocks(): Layer {
    let [columns, rows] = [WIDTH / 4, this.blockRows(WIDTH / 4)];
    while (rows.blocks.length > MOST_BLOCKS) rows = this.blockRows((columns = Math.ceil(columns / 2)));
    const group = this.perRow > 1 ? `${formatCount(this.perRow)} processors and ` : '';
    this.notes.push(`Thinned: a bar's height is its share of ${group}${formatSeconds(rows.seconds, 3)}.`);
    const types = { ...BOX, activity: 'number', percent: 'number' } as const;
    return this.bars('blocks', csv(types, rows.blocks), "datum.what + ': ' + datum.percent + '%'");
  }

  private blockRows(columns: number): { blocks: number[][]; seconds: number } {
    const { edges, rows } = occupancyGrid(this.summary, columns);
    const blocks: number[][] = [];
    for (const { first, shares } of rows) {
      const floor = this.y(first) + this.barHeight / 2;
      const level = (parts: number) => tenths(floor - (this.barHeight * parts) / PARTS);
      const open: (number[] | undefined)[] = [];
      for (const [column, cell] of shares.entries()) {
        let [share, below] = [0, 0];
        for (const activity of BUSY.keys()) {
          const above = Math.min(PARTS, Math.round(PARTS * (share += cell[activity])));
          const [x, x2] = [edges[column], edges[column + 1]].map((time) => Math.round(this.x(time)));
          const block = [x, level(above), x2, level(below), activity, (100 * (above - below)) / PARTS];
          const last = open[activity];
          if (above === below) open[activity] = undefined;
          else if (last?.[1] === block[1] && last[3] === block[3]) last[2] = x2;
          else blocks.push((open[activity] = block));
          below = above;
        }
      }
    }
    return { blocks, seconds: edges[1] - edges[0] };
  }

  private transfers(): Layer {
    const { timeline } = this.summary;
    const drawn = someTransfers(timeline, MOST_TRANSFERS);
    if (drawn.length < timeline.transferCount)
      this.notes.push(
        `Thinned: ${drawn.length} of ${formatCount(timeline.transferCount)} transfers are drawn.`,
      );
    const rows = drawn.map(({ from, to, messages, bytes, sent, arrived, site }) => [
      ...[this.x(sent), this.y(from), this.x(arrived), this.y(to)],
      `P${from} to P${to}, line ${site.line}: ${plural(messages, 'message')}, ${formatBytes(bytes)}`,
    ]);
    const stroke = { expr: byTheme('#333', '#fff') };
    return {
      name: 'messages',
      data: csv({ ...BOX, tip: 'string' }, rows),
      mark: {
        type: 'rule',
        stroke,
        strokeWidth: drawn.length > 60 ? 0.7 : 1.1,
        opacity: drawn.length > 60 ? 0.4 : 0.9,
      },
      encoding: { ...BOX_ENCODING, tooltip: { field: 'tip' } },
    };
  }

  private path(): Layer[] {
    const { path, shown, timeline, seconds } = this.summary;
    const startingBy = (time: number) => lastAtMost(path.legs.length, (k) => path.legs[k].start, time);
    const all = path.legs.slice(Math.max(0, startingBy(shown.start)), startingBy(shown.end) + 2);
    const stride = Math.ceil(all.length / MOST_LEGS);
    const isThinned = path.isThinned || stride > 1;
    if (isThinned) this.notes.push('Thinned: only some stretches of the critical path are drawn.');
    const rows: number[][] = [];
    for (const [k, { processor, start, end }] of all.entries()) {
      if (k % stride !== 0) continue;
      const [y, next] = [this.y(processor), all[k + 1]];
      if (timeline.shows(processor)) rows.push([this.x(start), y, this.x(end), y]);
      const isSeen = next && (timeline.shows(processor) || timeline.shows(next.processor));
      if (isSeen && !isThinned && end <= shown.end && next.start >= shown.start)
        rows.push([this.x(end), y, this.x(next.start), this.y(next.processor)]);
    }
    // A last message that costs its receiver nothing has no leg after it.
    const last = path.legs.at(-1);
    if (last && last.end < seconds && shown.end === seconds)
      rows.push([this.x(last.end), this.y(last.processor), this.x(seconds), this.y(path.last)]);
    const layer = (name: string, lines: number[][], strokeWidth: number, opacity: number): Layer => ({
      name,
      data: csv(BOX, lines),
      mark: { type: 'rule', stroke: PATH_COLOUR, strokeWidth, opacity, strokeCap: 'round' },
      encoding: BOX_ENCODING,
    });
    const isHop = ([, y, , y2]: number[]) => y !== y2;
    const hops = rows.filter(isHop);
    if (hops.length <= MOST_BOLD_HOPS) return [layer('path', rows, 2, 1)];
    const stays = rows.filter((row) => !isHop(row));
    return [layer('hops', hops, 0.6, 0.3), layer('path', stays, 2, 1)];
  }
}

export function timelineChart(summary: TimelineSummary): Output {
  const { machine, seconds, processors } = summary;
  const on = `${oneLine(machine, 40)}, ${plural(processors.length, 'processor')}`;
  return new TimelineChart(summary).draw(`Modelled time: ${formatSeconds(seconds)} on ${on}`);
}
