/** What a result came from, as far as it can change the report. The backend and the threads cannot. */
import { createHash } from 'node:crypto';
import type { SeedsUsed } from '../../runtime/library/seeds.ts';
import type { Machine } from '../../runtime/machine.ts';
import { OPTIMISATIONS, type Modes, type Optimisation } from '../../runtime/settings.ts';
import { VERSION } from '../version.ts';

/** `provenance` in a cell's report. The settings are those with which the cell ended. */
export interface CellProvenance extends SeedsUsed {
  readonly version: string;
  readonly sourceHash: string;
  /** The grid. */
  readonly processors: readonly number[];
  /** The optimisations that are off. */
  readonly disabled: readonly Optimisation[];
  readonly modes: Modes;
  /** The budget for slabs, if there is one. */
  readonly memory?: number;
}

/** The SHA-256 of the text as UTF-8, with `\n` for each line end. */
export function sourceHash(code: string): string {
  return createHash('sha256').update(code.replace(/\r\n?/g, '\n')).digest('hex');
}

/** In one order, however they were given. */
export function sortedOptimisations(names: Iterable<Optimisation>): Optimisation[] {
  const given = new Set(names);
  return (Object.keys(OPTIMISATIONS) as Optimisation[]).filter((name) => given.has(name));
}

/** Call this once, when the cell has ended. */
export function cellProvenance(code: string, { processors, settings, host }: Machine): CellProvenance {
  return {
    version: VERSION,
    sourceHash: sourceHash(code),
    ...(host.seeds?.closeCell() ?? { seeds: [] }),
    processors: processors.shape,
    disabled: sortedOptimisations(settings.disabled),
    modes: { ...settings.modes },
    ...(settings.memory !== undefined && { memory: settings.memory }),
  };
}
