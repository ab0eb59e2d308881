// What goes into a workspace and what comes out. All of it is plain data, which can be posted between threads.
import type { Output } from '../display/output.ts';
import type { CellReport } from './report.ts';
import type { Settings } from './settings.ts';

export type StreamName = 'stdout' | 'stderr';

export interface CellRequest {
  /** What diagnostics call the code: `In[3]`, or the path of a file. */
  readonly name: string;
  readonly code: string;
  /** Present when the code is a whole file, which may start at a `main`. Its extension gives the dialect. */
  readonly file?: { readonly arguments: readonly string[] };
  /** The cell shows nothing but its value, and `%traffic` passes over it. */
  readonly silent?: boolean;
  /** Starts the workspace afresh, with these settings. */
  readonly settings?: Settings;
  /** Nothing runs, but later cells compile as if it had. */
  readonly compileOnly?: boolean;
}

/** `result` is the value of the cell's last expression. */
export interface Shown {
  readonly kind: 'display' | 'result';
  readonly output: Output;
  /** A display takes the place of an earlier one of its cell that has the same id. */
  readonly id?: string;
  /** Another with its id is sure to follow, so it needs no PNG, and a terminal leaves it out. */
  readonly isPassing?: boolean;
}

export type CellOutput =
  Shown | { readonly kind: 'stream'; readonly name: StreamName; readonly text: string };

export interface CellError {
  readonly name: string;
  readonly message: string;
  /** All that the user should see, `name` and `message` included. */
  readonly lines: readonly string[];
  /** No further cell can run. */
  readonly isFatal?: boolean;
}

export interface CellResult {
  readonly report: CellReport;
  readonly error?: CellError;
}

/** Whoever asked for a cell to run. */
export interface CellClient {
  output(output: CellOutput): void;
  /** How far the long loops have got, or nothing once there are none. It is no output of the cell. */
  progress?(progress?: Output): void;
  /** The next piece of standard input; undefined at its end. */
  input(): Promise<string | undefined>;
}

/** `start` and `end`, like every cursor in a workspace, count UTF-16 code units. */
export interface Completions {
  readonly start: number;
  readonly end: number;
  readonly matches: readonly { readonly text: string; readonly type: string }[];
}

export type Completeness =
  { readonly status: 'complete' | 'invalid' } | { readonly status: 'incomplete'; readonly indent: string };

/** A workspace that runs elsewhere. It takes one call at a time, but `interrupt` and `close` at any moment. */
export interface CellRunner {
  execute(request: CellRequest, client: CellClient): Promise<CellResult>;
  interrupt(): void;
  close(): Promise<void>;
}

export interface Executor extends CellRunner {
  complete(code: string, cursor: number): Promise<Completions>;
  /** A description of what stands at the cursor. */
  inspect(code: string, cursor: number): Promise<string | undefined>;
  completeness(code: string): Promise<Completeness>;
}
