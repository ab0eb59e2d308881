/** How many threads the native tier may keep busy. */
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

/** The cores' worth of time that a container allows, from the text of a control group's `cpu.max`. */
export function coresAllowed(cpuMax: string): number {
  const [quota, period] = cpuMax.split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity;
}

function containerCores(): number {
  try {
    return coresAllowed(readFileSync('/sys/fs/cgroup/cpu.max', 'utf8'));
  } catch {
    return Infinity;
  }
}

const asked = Number(process.env.SPAR_THREADS);

const isAsked = Number.isInteger(asked) && asked >= 1;

export let THREADS = isAsked ? asked : Math.min(availableParallelism(), containerCores());

/** For one of several ranks on a computer. One that its launcher has bound to some cores has those to itself. */
export function shareCores(ranks: number): void {
  const cores = Math.min(Math.max(cpus().length, THREADS), containerCores());
  if (!isAsked) THREADS = Math.max(1, Math.min(THREADS, Math.floor(cores / ranks)));
}
