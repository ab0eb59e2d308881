import type { Draw } from './drawing.ts';
import type { Seeds } from './library/seeds.ts';

/** What a running program needs from whoever runs it. Every call is synchronous. */
export interface Host {
  write(stream: 'stdout' | 'stderr', text: string): void;
  /** Blocks for the next piece of standard input; undefined at its end. */
  readInput(): string | undefined;
  /** Another thread sets element 0 to ask running code to stop. */
  readonly stop: Int32Array;
  /** Without it, no seed is fixed or remembered. */
  readonly seeds?: Seeds;
  /** Without it, plots and displays are left out. */
  readonly draw?: Draw;
}
