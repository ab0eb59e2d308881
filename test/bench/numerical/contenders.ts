/** Runs one program in one language, in a process of its own. */
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { findOutside, type Outside } from '../../support/find-outside.ts';
import { megabytes, milliseconds, output, scratchFile, SPAR, withPeak } from '../measure.ts';
import { definitionsOf, numericalPath, verificationOf, type Size } from './programs.ts';

export interface Job {
  readonly name: string;
  readonly size: Size;
  /** No further round starts once either is reached. */
  readonly mostRounds: number;
  readonly mostSeconds: number;
}

export interface Outcome {
  /** The milliseconds of each round. */
  readonly times: readonly number[];
  readonly answer: readonly number[];
  /** In MB, for Spar and C. */
  readonly peak: number;
}

export type Contender = (job: Job) => Outcome;

const C_FLAGS = ['-O3', '-march=native', '-ffp-contract=off', '-fopenmp'];

function outside(name: Outside): string {
  const path = findOutside(name);
  if (!path) throw new Error(`the benchmark needs ${name}; .ci/run installs it`);
  return path;
}

function outcomeOf(printed: string): Outcome {
  const lines = printed.trim().split('\n');
  const [times, answer] = lines.map((line) => line.trim().split(' ').map(Number));
  return { times, answer, peak: megabytes(Number(lines.at(-1))) };
}

function peer(command: string, before: readonly string[], { size, mostRounds, mostSeconds }: Job): Outcome {
  return outcomeOf(output(command, [...before, ...[size, mostRounds, mostSeconds].map(String)]));
}

export function sparWith(env: NodeJS.ProcessEnv): Contender {
  return ({ name, size, mostRounds, mostSeconds }) => {
    const parts = [
      definitionsOf(name, size),
      `int mostRounds = ${mostRounds};\ndouble mostSeconds = ${mostSeconds};`,
      readFileSync(numericalPath('spar', 'driver.spar'), 'utf8'),
      verificationOf(name, size),
    ];
    const program = scratchFile(`${name}.spar`, parts.join('\n'));
    return outcomeOf(output(process.execPath, withPeak(SPAR, 'run', program, '--procs', '4'), env));
  };
}

const binaries = new Map<string, { path: string; buildTime: number }>();

export function binaryOf(name: string): { path: string; buildTime: number } {
  if (!binaries.has(name)) {
    const path = scratchFile(name, '');
    const build = () =>
      output(outside('cc'), [...C_FLAGS, '-o', path, numericalPath('c', `${name}.c`), '-lm']);
    binaries.set(name, { path, buildTime: milliseconds(build) });
  }
  return binaries.get(name)!;
}

export const inC: Contender = (job) => peer(binaryOf(job.name).path, [], job);

export const inJavaScript: Contender = (job) =>
  peer(process.execPath, [numericalPath('js', 'driver.mjs'), job.name], job);

export const inNumPy: Contender = (job) =>
  peer(outside('python'), [numericalPath('peers.py'), job.name], job);

let classes: string | undefined;

export const inJava: Contender = (job) => {
  if (!classes) {
    classes = dirname(scratchFile('empty', ''));
    output(outside('javac'), ['-d', classes, numericalPath('Peers.java')]);
  }
  return peer(outside('java'), ['-cp', classes, 'Peers', job.name], job);
};
