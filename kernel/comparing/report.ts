import { sum } from '../../runtime/layout/integer.ts';
import type { Motion, Volume } from '../../runtime/ledger/traffic.ts';
import { trafficEntry } from '../workspace/report.ts';
import type { Difference } from '../workspace/trial/differences.ts';
import type { Measured } from './trials.ts';

export interface CaseReport {
  readonly name: string;
  /** Against the first case. `rounding` is a difference that a floating-point reduction explains. */
  readonly results: 'same' | 'rounding' | 'different';
  readonly difference?: Difference;
  /** What it took to give the live arrays their placements. `traffic` leaves that out. */
  readonly setup: Volume;
  readonly traffic: ReturnType<typeof trafficEntry>;
  /** Elements. */
  readonly fetched: number;
  readonly writtenBack: number;
  readonly modelSeconds: number;
  /** The elements that each processor read and wrote in parallel work, and the most of those over the mean. */
  readonly load: readonly number[];
  readonly imbalance: number;
}

/** `compare` in the cell's report. */
export interface CompareReport {
  readonly agree: boolean;
  readonly cases: readonly CaseReport[];
}

export function caseReport({
  name,
  setup,
  traffic,
  time,
  load,
  comparison: { first, slight },
}: Measured): CaseReport {
  const moved = (why: Motion) =>
    sum(traffic.sites.map(({ motion, elements }) => (motion === why ? elements : 0)));
  const [total, most] = [sum(load), load.reduce((a, b) => Math.max(a, b))];
  return {
    name,
    results: first ? 'different' : slight ? 'rounding' : 'same',
    difference: first ?? slight,
    setup: { messages: setup.messages, bytes: setup.bytes },
    traffic: trafficEntry(traffic),
    fetched: moved('fetch'),
    writtenBack: moved('write-back'),
    modelSeconds: time.seconds,
    load,
    imbalance: total === 0 ? 1 : (most * load.length) / total,
  };
}

export function compareReport(measured: readonly Measured[]): CompareReport {
  const cases = measured.map(caseReport);
  return { agree: cases.every(({ results }) => results !== 'different'), cases };
}
