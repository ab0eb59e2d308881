/** A timeline in the Trace Event format, which Perfetto and chrome://tracing open. Its times are microseconds. */
import { upTo } from '../../runtime/layout/integer.ts';
import type { Site } from '../../runtime/ledger/traffic.ts';
import { BUSY } from '../../runtime/model/occupancy.ts';
import { sourceLine } from '../display/format.ts';
import { occupancyGrid, type TimelineSummary } from './timeline-summary.ts';

const EXPORT_FORMAT = 1;
const [PROCESSORS, PATH] = [1, 2];
const COUNTER_SAMPLES = 512;

/** Viewers count whole nanoseconds. Rounding the ends, and not the lengths, keeps neighbours from overlapping. */
const nanoseconds = (seconds: number) => Math.round(seconds * 1e9);
const at = (seconds: number) => nanoseconds(seconds) / 1e3;
const slice = (start: number, end: number) => ({
  ph: 'X',
  ts: at(start),
  dur: (nanoseconds(end) - nanoseconds(start)) / 1e3,
});

/** A thread id of 0 means the idle task to Perfetto. */
const on = (processor: number) => ({ pid: PROCESSORS, tid: processor + 1 });

const whereOf = (site: Site | undefined) =>
  site
    ? { source: site.source, line: site.line, code: sourceLine(site.text, 80) }
    : { code: 'sequential code' };

function* names({ machine, shown }: TimelineSummary) {
  yield { ph: 'M', name: 'process_name', pid: PROCESSORS, args: { name: `Modelled time on ${machine}` } };
  yield { ph: 'M', name: 'process_name', pid: PATH, args: { name: 'Critical path' } };
  for (const p of upTo(shown.count).map((k) => shown.first + k)) {
    yield { ph: 'M', name: 'thread_name', ...on(p), args: { name: `P${p}` } };
    yield { ph: 'M', name: 'thread_sort_index', ...on(p), args: { sort_index: p } };
  }
}

/** A slice for each span or, once they are too many, a counter for each group of processors. */
function* activity(summary: TimelineSummary) {
  const { spans } = summary.timeline;
  for (const { processor, activity, start, end, site } of spans ?? []) {
    const name = site ? `${activity}, line ${site.line}` : activity;
    yield { name, cat: activity, ...slice(start, end), ...on(processor), args: whereOf(site) };
  }
  if (spans) return;
  const { edges, rows } = occupancyGrid(summary, COUNTER_SAMPLES);
  for (const { first, count, shares } of rows) {
    const name = `Share of time, P${first}${count > 1 ? ` to P${first + count - 1}` : ''}`;
    for (const [column, time] of edges.entries()) {
      const args = Object.fromEntries(
        BUSY.map((each, k) => [each, Number((shares[column]?.[k] ?? 0).toFixed(4))]),
      );
      yield { ph: 'C', name, ts: at(time), pid: PROCESSORS, args };
    }
  }
}

/** An arrow needs a slice at each end, and a send or a receive may take no time. */
function* messages({ timeline }: TimelineSummary) {
  let id = 0;
  for (const { from, to, messages, bytes, sent, arrived, site } of timeline.transfers.values()) {
    const args = { from, to, messages, bytes, ...whereOf(site) };
    const flow = { name: 'message', cat: 'message', id: ++id };
    const isWhole = timeline.shows(from) && timeline.shows(to);
    if (timeline.shows(from))
      yield { name: `to P${to}`, cat: 'message', ...slice(sent, sent), ...on(from), args };
    if (isWhole) yield { ...flow, ph: 's', ts: at(sent), ...on(from) };
    if (timeline.shows(to))
      yield { name: `from P${from}`, cat: 'message', ...slice(arrived, arrived), ...on(to), args };
    if (isWhole) yield { ...flow, ph: 'f', bp: 'e', ts: at(arrived), ...on(to) };
  }
}

function criticalPath({ path, shown }: TimelineSummary) {
  return path.legs
    .filter(({ start, end }) => end > shown.start && start < shown.end)
    .map(({ processor, start, end }) => ({
      name: `P${processor}`,
      cat: 'critical path',
      ...slice(Math.max(start, shown.start), Math.min(end, shown.end)),
      pid: PATH,
      tid: 2 ** 21,
    }));
}

/** What of a timeline's detail has been thinned. */
export function thinnedParts({ timeline, path }: TimelineSummary): string[] {
  return [
    ...(timeline.spans ? [] : ['spans']),
    ...(timeline.transfers.size < timeline.transferCount ? ['messages'] : []),
    ...(path.isThinned ? ['critical path'] : []),
  ];
}

export function traceEvents(summary: TimelineSummary): string {
  const { machine, seconds, processors } = summary;
  const events = [...names(summary), ...activity(summary), ...messages(summary), ...criticalPath(summary)];
  const otherData = {
    format: EXPORT_FORMAT,
    machine,
    modelSeconds: seconds,
    thinned: thinnedParts(summary),
    processors,
  };
  const lines = events.map((event) => JSON.stringify(event)).join(',\n');
  return `{"displayTimeUnit":"ns",\n"otherData":${JSON.stringify(otherData)},\n"traceEvents":[\n${lines}\n]}\n`;
}
