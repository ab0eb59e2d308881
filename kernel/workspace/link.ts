// What passes between the main thread (thread.ts) and the worker (worker.ts).
import type { MessagePort } from 'node:worker_threads';
import type { Service } from '../ranks/service.ts';
import type { CellOutput, CellRequest, CellResult, Completeness, Completions } from './cell.ts';

export interface Calls {
  execute(request: CellRequest): CellResult;
  complete(code: string, cursor: number): Completions;
  inspect(code: string, cursor: number): string | undefined;
  completeness(code: string): Completeness;
  serve(name: ServiceName, ...parameters: unknown[]): unknown;
}

export type ServiceName = keyof Service;
export type Served<Name extends ServiceName> = Awaited<ReturnType<Service[Name]>>;

export interface Call<Name extends keyof Calls = keyof Calls> {
  readonly name: Name;
  readonly parameters: Parameters<Calls[Name]>;
}

export type WorkerMessage =
  | CellOutput
  | { readonly kind: 'input'; readonly number: number }
  | { readonly kind: 'return'; readonly value: unknown }
  | { readonly kind: 'throw'; readonly fault: unknown };

/** The answer to an `input` message. One that comes after an interrupt is told from the next by its number. */
export interface InputAnswer {
  readonly number: number;
  readonly text: string | undefined;
}

/** Places in `signals`. STOP is first, since `Host.stop` is a view of it. */
export const STOP = 0;
/** Counts the main thread's news: an interrupt, an answer, output passed on. The worker sleeps on it. */
export const NEWS = 1;
/** Outputs that have been posted and not yet passed on. */
export const BACKLOG = 2;
/** The two marks of runtime/heap/guard.ts. */
export const MARKS = 3;
export const SIGNALS = 5;

export interface Link {
  /** Calls go one way, and worker messages the other. */
  readonly port: MessagePort;
  readonly answers: MessagePort;
  /** The progress board lies behind them, in the same buffer. */
  readonly signals: Int32Array;
  readonly printMemory: SharedArrayBuffer;
  /** In bytes. */
  readonly objectLimit: number;
}
