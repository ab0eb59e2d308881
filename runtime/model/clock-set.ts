import type { Site } from '../ledger/traffic.ts';
import type { Network } from './network.ts';
import type { Activity, Timeline } from './timeline.ts';

/** Seconds, summed over the processors. */
export type Busy = Record<Exclude<Activity, 'idle'>, number>;

/** A clock for each processor. Sequential operations reach a clock only when it is next read. */
export class ClockSet {
  readonly busy: Busy = { computing: 0, overhead: 0, disk: 0 };
  /** By processor, as far as its clock has been read. */
  readonly operations: Float64Array;
  private readonly times: Float64Array;
  private readonly sequentialSeen: Float64Array;
  private sequential = 0;

  constructor(
    readonly network: Network,
    readonly timeline: Timeline | undefined,
    start: number,
  ) {
    this.times = new Float64Array(network.processors).fill(start);
    this.operations = new Float64Array(network.processors);
    this.sequentialSeen = new Float64Array(network.processors);
  }

  computeEverywhere(operations: number): void {
    this.sequential += operations;
  }

  now(processor: number): number {
    const behind = this.sequential - this.sequentialSeen[processor];
    if (behind !== 0) {
      this.sequentialSeen[processor] = this.sequential;
      this.compute(processor, behind, undefined);
    }
    return this.times[processor];
  }

  compute(processor: number, operations: number, site: Site | undefined): void {
    this.operations[processor] += operations;
    this.spend(processor, 'computing', this.network.secondsFor(processor, operations), site);
  }

  spend(processor: number, activity: Activity, seconds: number, site: Site | undefined): void {
    this.spendUntil(processor, activity, this.now(processor) + seconds, site);
  }

  spendUntil(processor: number, activity: Activity, end: number, site: Site | undefined): void {
    const start = this.now(processor);
    if (end <= start) return;
    this.times[processor] = end;
    if (activity === 'overhead') this.busy.overhead += end - start;
    else if (activity === 'computing') this.busy.computing += end - start;
    else if (activity === 'disk') this.busy.disk += end - start;
    this.timeline?.span(processor, activity, start, end, site);
  }

  /** The first of the processors that are furthest on. */
  latest(): number {
    let [latest, time] = [0, this.now(0)];
    for (let p = 1; p < this.times.length; p++) if (this.now(p) > time) time = this.times[(latest = p)];
    return latest;
  }

  /** All wait for the latest, and its time is returned. */
  meet(site: Site | undefined): number {
    const { times, timeline } = this;
    const latest = this.latest();
    const time = times[latest];
    if (timeline) {
      for (let p = 0; p < times.length; p++)
        if (times[p] < time) timeline.span(p, 'idle', times[p], time, site);
      timeline.path.allFollow(timeline.path.headOf(latest));
    }
    this.setAll(time);
    return time;
  }

  /** For processors that have just met. The caller tells the timeline what they did. */
  setAll(time: number): void {
    this.times.fill(time);
  }

  /** For processors that have just met. */
  shareOverhead(seconds: number, site: Site | undefined): void {
    const { times, timeline } = this;
    const [start, end] = [times[0], times[0] + seconds];
    this.busy.overhead += seconds * times.length;
    this.setAll(end);
    if (!timeline || end === start) return;
    for (let p = 0; p < times.length; p++) timeline.spanOffPath(p, 'overhead', start, end, site);
    const last = timeline.path.headOf(0)?.processor ?? 0;
    timeline.path.extend(last, 'overhead', end, site);
    timeline.path.allFollow(timeline.path.headOf(last));
  }
}
