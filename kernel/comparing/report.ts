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
  /** The elements that each processor read and wrote in parallel work. */
  readonly load: readonly number[];
  /** The largest share over the mean: of the load, or of the operations if they are clearly less even. */
  readonly imbalance: number;
}

/** `compare` in the cell's report. */
export interface CompareReport {
  readonly agree: boolean;
  readonly cases: readonly CaseReport[];
}

function imbalanceOf(shares: readonly number[]): number {
  const [total, most] = [sum(shares), shares.reduce((a, b) => Math.max(a, b))];
  return total === 0 ? 1 : (most * shares.length) / total;
}

type Work = Pick<Measured, 'load' | 'time'>;

/** By processor, with those of sequential code. */
export const operationsOf = ({ load, time }: Work) =>
  load.map((_, processor) => time.operations[processor] ?? 0);

/** Whether the load would hide an imbalance, as that of unequal jobs which touch few elements. */
export const computesUnevenly = (work: Work) =>
  imbalanceOf(operationsOf(work)) > 1.05 * imbalanceOf(work.load);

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
    imbalance: imbalanceOf(computesUnevenly({ load, time }) ? operationsOf({ load, time }) : load),
  };
}

export function compareReport(measured: readonly Measured[]): CompareReport {
  const cases = measured.map(caseReport);
  return { agree: cases.every(({ results }) => results !== 'different'), cases };
}
