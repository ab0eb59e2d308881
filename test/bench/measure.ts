import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../runtime/package-root.ts';

/** One measure of ours beside that of a peer. Less is better. */
export interface Comparison {
  readonly measure: string;
  readonly unit: string;
  readonly ours: number;
  readonly peerName: string;
  readonly peer: number;
  /** The most that `ours / peer` may be. Without one, the row only informs. */
  readonly target?: number;
}

/** The default export of each `*.bench.ts`. It is given the names that follow its own, as in `numerical:mg`. */
export type Benchmark = (parts: readonly string[]) => Iterable<Comparison> | Promise<Comparison[]>;

export class UsageError extends Error {}

const SCRATCH = mkdtempSync(join(tmpdir(), 'spar-bench-'));
process.once('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

export const SPAR = packagePath('dist', 'spar.js');

/** Runs a program to its end, and gives its output. Throws if it fails. */
export function output(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string {
  const run = spawnSync(command, args, { encoding: 'utf8', env: { ...process.env, ...env } });
  if (run.status !== 0) throw new Error(`${command} ${args.join(' ')}: ${run.error?.message ?? run.stderr}`);
  return run.stdout;
}

export function spar(...args: string[]): string {
  return output(process.execPath, [SPAR, ...args]);
}

/** Arguments for Node, with which it ends its output with its peak memory in KiB. */
export function withPeak(...args: string[]): string[] {
  const reporter = scratchFile(
    'peak.mjs',
    "process.on('exit', () => console.log(process.resourceUsage().maxRSS));",
  );
  return ['--import', pathToFileURL(reporter).href, ...args];
}

export function megabytes(kibibytes: number): number {
  return (kibibytes * 1024) / 1e6;
}

/** Runs a program that prints one number. Gives that, and the peak memory of its process in MB. */
export function runWithPeak(program: string): { printed: number; peak: number } {
  const lines = output(process.execPath, withPeak(SPAR, 'run', program));
  const [printed, kibibytes] = lines.trim().split('\n').map(Number);
  return { printed, peak: megabytes(kibibytes) };
}

/** The least result of each. They take turns, so that a busy moment does not fall on one alone. */
export function bestOf(rounds: number, ...contenders: (() => number)[]): number[] {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((contender, k) => (best[k] = Math.min(best[k], contender())));
  }
  return best;
}

export function milliseconds(action: () => unknown): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Writes a file into a folder that goes when the process ends, and gives its path. */
export function scratchFile(name: string, text: string): string {
  const folder = mkdtempSync(join(SCRATCH, 'files-'));
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
