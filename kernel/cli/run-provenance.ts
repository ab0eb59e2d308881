/** `provenance` at the top of a report: the program, and the options that run it again. */
import { basename } from 'node:path';
import * as z from 'zod/mini';
import { VERSION } from '../version.ts';
import { sortedOptimisations, sourceHash } from '../workspace/provenance.ts';
import type { CellReport } from '../workspace/report.ts';
import { settingsSchema } from '../workspace/settings.ts';
import { codeCells } from './notebook/ipynb.ts';
import type { RunOptions } from './options.ts';
import type { Program } from './program.ts';

export const provenanceSchema = z.object({
  version: z.string(),
  file: z.string(),
  sourceHash: z.string(),
  parameters: z.array(z.string()),
  arguments: z.array(z.string()),
  allowErrors: z.boolean(),
  ...z.pick(settingsSchema, { seed: true, processors: true, machine: true, disabled: true, modes: true })
    .shape,
});

export type RunProvenance = z.infer<typeof provenanceSchema>;

/** Of the code alone, so outputs and prose may change. Take it before `--set` rewrites the code. */
export function programHash({ notebook }: Program): string {
  return sourceHash(
    codeCells(notebook)
      .map(({ source }) => source)
      .join('\0'),
  );
}

export function runProvenance(
  path: string,
  hash: string,
  args: readonly string[],
  options: RunOptions,
  cells: readonly CellReport[],
): RunProvenance {
  return {
    version: VERSION,
    file: basename(path),
    sourceHash: hash,
    parameters: [...(options.set ?? [])],
    arguments: [...args],
    allowErrors: options.allowErrors ?? false,
    seed: cells.find(({ provenance }) => provenance?.seed !== undefined)?.provenance!.seed,
    processors: options.procs,
    machine: options.machine,
    disabled: sortedOptimisations(options.noOpt ?? []),
    modes: Object.fromEntries(Object.entries(options.opt ?? {}).sort()),
  };
}

/** The options of the recorded run, under those that are given now. */
export function optionsFrom(recorded: RunProvenance, given: RunOptions): RunOptions {
  return {
    procs: recorded.processors,
    machine: recorded.machine,
    seed: recorded.seed,
    allowErrors: recorded.allowErrors,
    noOpt: recorded.disabled,
    ...given,
    set: [...recorded.parameters, ...(given.set ?? [])],
    opt: { ...recorded.modes, ...given.opt },
  };
}
