/** What a result came from, as far as it can change the report. The backend and the threads cannot. */
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { memoize } from '../../compiler/memoize.ts';
import type { SeedsUsed } from '../../runtime/library/seeds.ts';
import type { Machine } from '../../runtime/machine.ts';
import type { MachineModel } from '../../runtime/model/machine-model.ts';
import { PRESETS } from '../../runtime/model/presets.ts';
import { OPTIMISATIONS, type Modes, type Optimisation } from '../../runtime/settings.ts';
import { machineFile, type MachineFile } from '../modelling/machine-file.ts';
import { VERSION } from '../version.ts';

/** `provenance` in a cell's report. The settings are those with which the cell ended. */
export interface CellProvenance extends SeedsUsed {
  readonly version: string;
  readonly sourceHash: string;
  /** The grid. */
  readonly processors: readonly number[];
  /** A preset's name, or else as in a machine file. */
  readonly machine: string | MachineFile;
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

const machineEntry = memoize((model: MachineModel) => {
  const [file, preset] = [machineFile(model), PRESETS.find(({ name }) => name === model.name)];
  return preset && isDeepStrictEqual(file, machineFile(preset)) ? preset.name : file;
});

/** Call this once, when the cell has ended. */
export function cellProvenance(code: string, { processors, settings, host }: Machine): CellProvenance {
  return {
    version: VERSION,
    sourceHash: sourceHash(code),
    ...(host.seeds?.closeCell() ?? { seeds: [] }),
    processors: processors.shape,
    machine: machineEntry(settings.model),
    disabled: sortedOptimisations(settings.disabled),
    modes: { ...settings.modes },
    ...(settings.memory !== undefined && { memory: settings.memory }),
  };
}
