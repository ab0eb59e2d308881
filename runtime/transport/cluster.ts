/**
 * What the runtime asks of MPI, in a process that is a rank. All ranks run the same cell, so each makes these calls
 * in the same order. runtime/mpi answers them, and is loaded only on ranks.
 */
import type { Distribution } from '../array/distribution.ts';
import type { Measurements } from '../model/fit.ts';
import type { PlannedLoop } from '../schedule/plan.ts';
import type { Schedule } from '../schedule/scheduler.ts';
import type { Stage } from '../schedule/stage.ts';
import type { Settings } from '../settings.ts';
import type { Transport } from './transport.ts';

/** The elements of a placed array, for code that runs on every rank. */
export interface SharedElements {
  /** Counts the arrays that have been divided, and so is equal on all ranks. */
  readonly number: number;
  read(owner: number, offset: number, plane: number): unknown;
  /** All ranks have written this element. */
  written(owner: number, offset: number, plane: number, value: unknown): void;
  /** The stores have been written in some other way. */
  forget(): void;
}

/** What kernels leave, by processor. */
export interface KernelResults {
  /** One that ran no iteration has none. */
  readonly states: readonly (readonly unknown[] | undefined)[];
  readonly operations: readonly number[];
}

/** One run of a stage's kernels, on this rank's tasks. */
export interface KernelRun {
  readonly loop: PlannedLoop;
  readonly mayFail: boolean;
  /** Gives nothing if an iteration fails. */
  run(): KernelResults | undefined;
}

/** What a stretch of a cell really took. */
export interface MeasuredTime {
  readonly ranks: number;
  /** On the slowest rank. */
  readonly seconds: number;
  /** In calls that communicate or wait, on average over the ranks. */
  readonly waitingSeconds: number;
}

export type NetworkTimes = Pick<Measurements, 'pingPong' | 'barrierSeconds'>;

export interface Cluster {
  readonly rank: number;
  readonly size: number;
  /** For copies that belong to no machine. */
  readonly transport: Transport;
  transportWith(settings: Settings): Transport;
  elementsOf(distribution: Distribution): SharedElements;
  once<Result>(action: () => Result): Result;
  /** Stop may end the cell here. `weight` is about how many accesses follow. */
  stoppingPoint(weight?: number): void;
  /** Something has happened that may have left the ranks' variables unequal. */
  drift(): void;
  /** What it gives makes the ranks meet, and tells the time since. */
  startWatch(): () => MeasuredTime;
  /** The lists of all ranks, one after another. */
  gatherLongs(own: readonly bigint[]): bigint[];
  timeNetwork(): NetworkTimes;
  /** The stages with this rank's tasks, and with the moves that replicas on other ranks need. */
  sharesOf(schedule: Schedule): readonly Stage[];
  /** Gives the results of all processors, or nothing if an iteration has failed on any. */
  runKernels(share: Stage, kernels: KernelRun): KernelResults | undefined;
}

/** Undefined in the simulator. Like MPI's own state, it belongs to the process. */
export let cluster: Cluster | undefined;

export function joinCluster(joined: Cluster): void {
  cluster = joined;
}
