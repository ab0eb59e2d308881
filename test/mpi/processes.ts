/** Looks at the processes that a test has started, through Linux's /proc. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';

function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** The fields after the name: the state, the parent, and so on. */
const statusOf = (pid: number) =>
  read(pid, 'stat')
    .replace(/^.*\) /s, '')
    .split(' ');

export const isAlive = (pid: number) => !['', 'Z'].includes(statusOf(pid)[0]);

/** User and system time. */
export const cpuTicks = (pid: number) => Number(statusOf(pid)[11]) + Number(statusOf(pid)[12]);

export function descendantsOf(ancestor: number): number[] {
  const all = readdirSync('/proc').map(Number).filter(Number.isInteger);
  const parents = new Map(all.map((pid) => [pid, Number(statusOf(pid)[1])]));
  const found = new Set([ancestor]);
  for (const parent of found) for (const pid of all) if (parents.get(pid) === parent) found.add(pid);
  return [...found].slice(1).filter(isAlive);
}

export function ranksUnder(ancestor: number): number[] {
  return descendantsOf(ancestor).filter((pid) => read(pid, 'cmdline').split('\0')[1]?.endsWith('rank.js'));
}

export async function until(holds: () => boolean | Promise<boolean>): Promise<void> {
  await vi.waitFor(async () => expect(await holds()).toBe(true), { timeout: 30_000, interval: 100 });
}
