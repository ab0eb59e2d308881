import { sum, upTo } from '../../runtime/layout/integer.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import { noPathSeconds, PATH_PARTS, type Leg, type PathSeconds } from '../../runtime/model/critical-path.ts';
import { BUSY } from '../../runtime/model/occupancy.ts';
import type { Simulation } from '../../runtime/model/simulation.ts';
import { ACTIVITIES, type Activity, type Timeline } from '../../runtime/model/timeline.ts';

export type Spent = Record<Activity, number>;

export interface LineTime {
  /** The first on the line. Without one, it is sequential code. */
  site: Site | undefined;
  /** The mean over the processors. */
  readonly spent: Spent;
  readonly critical: PathSeconds;
}

/** A finished timeline. The totals are those of the whole run, whatever the window. */
export interface TimelineSummary {
  readonly timeline: Timeline;
  readonly machine: string;
  readonly seconds: number;
  readonly processors: readonly Spent[];
  /** The window, cut to the run. */
  readonly shown: {
    readonly first: number;
    readonly count: number;
    readonly start: number;
    readonly end: number;
  };
  /** The longest on the critical path first. */
  readonly lines: readonly LineTime[];
  readonly path: {
    readonly seconds: PathSeconds;
    readonly legs: readonly Leg[];
    readonly isThinned: boolean;
    /** The processor on which it ends. */
    readonly last: number;
  };
}

export const totalOf = (seconds: PathSeconds) => sum(PATH_PARTS.map((part) => seconds[part]));

export function summarise(simulation: Simulation): TimelineSummary {
  const timeline = simulation.timeline!;
  const { seconds } = simulation.time();
  const { processors: count, model } = timeline.network!;
  const processors = upTo(count).map((p) => {
    const [computing, overhead, disk] = timeline.busy.subarray(BUSY.length * p, BUSY.length * (p + 1));
    const idle = seconds - computing - overhead - disk;
    // Less is only rounding.
    return { computing, overhead, disk, idle: idle > 1e-9 * seconds ? idle : 0 };
  });

  const lines = new Map<string, LineTime>();
  const lineOf = (site: Site | undefined) => {
    const key = site ? `${site.source}:${site.line}` : '';
    const spent = { computing: 0, overhead: 0, disk: 0, idle: 0 };
    if (!lines.has(key)) lines.set(key, { site, spent, critical: noPathSeconds() });
    const line = lines.get(key)!;
    if (site && site.column < line.site!.column) line.site = site;
    return line;
  };
  for (const [site, totals] of timeline.bySite) {
    const { spent } = lineOf(site);
    ACTIVITIES.forEach((activity, k) => (spent[activity] += totals[k] / count));
  }
  const { bySite, legs, isThinned } = timeline.path.to(simulation.latest());
  const whole = noPathSeconds();
  for (const [site, share] of bySite) {
    for (const into of [whole, lineOf(site).critical])
      for (const part of PATH_PARTS) into[part] += share[part];
  }

  const [[first, last], [start, end]] = [timeline.window.processors, timeline.window.seconds];
  return {
    timeline,
    machine: model.name,
    seconds,
    processors,
    shown: { first, count: Math.min(last, count) - first, start, end: Math.min(end, seconds) },
    lines: [...lines.values()].sort((a, b) => totalOf(b.critical) - totalOf(a.critical)),
    path: {
      seconds: whole,
      legs,
      isThinned,
      last: timeline.path.headOf(simulation.latest())?.processor ?? 0,
    },
  };
}

/** The share of each of `BUSY` in a grid over the window, by row and column. */
export function occupancyGrid({ timeline: { occupancy }, shown }: TimelineSummary, mostColumns: number) {
  const { processorsPerRow, columnSeconds } = occupancy.covering(shown.count, shown.end - shown.start);
  const used = Math.ceil((shown.end - shown.start) / columnSeconds);
  const joined = Math.ceil(used / mostColumns);
  const edges = upTo(Math.ceil(used / joined) + 1).map((column) =>
    Math.min(shown.end, shown.start + column * joined * columnSeconds),
  );
  const rows = upTo(Math.ceil(shown.count / processorsPerRow)).map((row) => {
    const count = Math.min(processorsPerRow, shown.count - row * processorsPerRow);
    const shares = upTo(edges.length - 1).map((column) =>
      BUSY.map((_, activity) => {
        const seconds = sum(upTo(joined).map((k) => occupancy.secondsIn(row, column * joined + k, activity)));
        return seconds && Math.min(1, seconds / (count * (edges[column + 1] - edges[column])));
      }),
    );
    return { first: shown.first + row * processorsPerRow, count, shares };
  });
  return { edges, rows, processorsPerRow };
}

/** So many of the transfers at most, as a fair sample. */
export function someTransfers({ transfers }: Timeline, most: number) {
  const sample =
    transfers.size <= most ? [...transfers] : [...transfers].sort(([a], [b]) => a - b).slice(0, most);
  return sample.map(([, transfer]) => transfer);
}
