/** One side of a heatmap: which indices are drawn, and at which pixels. */
import { upTo } from '../../runtime/layout/integer.ts';
import type { Run } from '../../runtime/layout/stretch.ts';
import type { Runs } from './runs.ts';

/** A run of indices, drawn from pixel `from` up to pixel `to`. */
export interface Band extends Run {
  readonly from: number;
  readonly to: number;
}

export interface Track {
  readonly bands: readonly Band[];
  readonly pixels: number;
  /** The middle, where it is left out because there are more runs than can be seen. */
  readonly omitted?: Band;
}

export interface TrackRoom {
  /** Pixels for each index, if the track is drawn to scale. */
  readonly unit: number;
  /** Whether to draw each index as a band of its own. */
  readonly byIndex: boolean;
  /** The least that the runs may get on average, and a band in which an owner's number sits well. */
  readonly least: number;
  readonly ample: number;
  readonly mostPixels: number;
  readonly mostBands: number;
}

export const THINNEST = 5;
const SHORTEST = 48;
const BREAK = 20;

const lengthOf = (run: Run) => run.end - run.start;

function place(runs: readonly Run[], pixelsOf: (run: Run) => number, origin = 0): Band[] {
  let at = origin;
  return runs.map((run) => ({ ...run, from: Math.round(at), to: Math.round((at += pixelsOf(run))) }));
}

const unbroken = (bands: Band[]): Track => ({ bands, pixels: bands.at(-1)!.to });

/** The first and last runs, magnified, with a break between them. */
function broken(runs: Runs, { least, ample, mostPixels, mostBands }: TrackRoom): Track {
  const shown = Math.max(3, Math.min(mostBands, Math.floor((0.85 * mostPixels - BREAK) / ample)));
  const last = runs.last(Math.ceil(shown / 5));
  const first = runs.first(shown - last.length);
  const longest = Math.max(...[...first, ...last].map(lengthOf));
  const pixelsOf = (run: Run) => Math.max(least, (ample * lengthOf(run)) / longest);
  const head = place(first, pixelsOf);
  const { end, to } = head.at(-1)!;
  const omitted = { start: end, end: last[0].start, from: to, to: to + BREAK };
  return { ...unbroken([...head, ...place(last, pixelsOf, omitted.to)]), omitted };
}

/** A band for each index or for each run; or, if the runs are too many, for the outer ones. */
export function layTrack(runs: Runs, room: TrackRoom): Track {
  const { unit, byIndex, least, ample, mostPixels, mostBands } = room;
  if (byIndex && runs.count <= mostBands) {
    const indices = upTo(runs.count).map((start) => ({ start, end: start + 1 }));
    return unbroken(place(indices, () => unit));
  }
  const most = Math.max(3, Math.min(mostBands, Math.floor(mostPixels / least)));
  const all = runs.first(most + 1);
  if (all.length > most) return broken(runs, room);
  const pixels = Math.min(
    mostPixels,
    Math.max(unit * runs.count, Math.min(SHORTEST, ample * runs.count), ample * all.length),
  );
  // Runs that are too thin to see are widened at the expense of the others.
  const thin = all.filter((run) => (lengthOf(run) * pixels) / runs.count < THINNEST);
  const rest = runs.count - thin.reduce((sum, run) => sum + lengthOf(run), 0);
  const scale = rest === 0 ? 0 : (pixels - THINNEST * thin.length) / rest;
  return unbroken(place(all, (run) => Math.max(THINNEST, scale * lengthOf(run))));
}

export interface Tick {
  readonly at: number;
  /** The position along the track that it names. */
  readonly position: number;
  readonly onEdge: boolean;
}

/** Ticks at least `spacing` apart: on bands that are single indices, and otherwise on the edges between bands. */
export function ticksOf({ bands, omitted }: Track, spacing: number): Tick[] {
  const onEdge = bands.some((band) => lengthOf(band) > 1);
  const ticks = bands.flatMap(({ start, end, from, to }, k): Tick[] => {
    if (!onEdge) return [{ at: (from + to) / 2, position: start, onEdge }];
    const closes = k === bands.length - 1 || end === omitted?.start;
    return [{ at: from, position: start, onEdge }, ...(closes ? [{ at: to, position: end, onEdge }] : [])];
  });
  const last = ticks.at(-1)!;
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2((spacing * bands.length) / bands.at(-1)!.to)));
  const kept = [ticks[0]];
  for (const tick of ticks.filter((tick, k) => k % stride === 0 || tick === last)) {
    if (tick.at - kept.at(-1)!.at >= spacing && (tick === last || last.at - tick.at >= spacing))
      kept.push(tick);
  }
  return kept;
}
