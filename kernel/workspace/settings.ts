import * as z from 'zod/mini';
import { LARGEST_SEED } from '../../runtime/library/seeds.ts';
import { BACKENDS, MODES, OPTIMISATIONS, type Optimisation } from '../../runtime/settings.ts';
import { machineSchema } from '../modelling/machine-file.ts';
import { mpiOptionsSchema } from '../ranks/options.ts';
import { SMALLEST_HEAP } from './size.ts';

const modeChoices = Object.entries(MODES).map(
  ([mode, { values }]) => [mode, z.optional(z.enum(values))] as const,
);

/** How a workspace starts. Magics can change the processors and the switches afterwards. */
export const settingsSchema = z.object({
  processors: z.optional(z.array(z.int()).check(z.minLength(1))),
  disabled: z.optional(z.array(z.enum(Object.keys(OPTIMISATIONS) as Optimisation[]))),
  modes: z.optional(z.object(Object.fromEntries(modeChoices))),
  /** As in a machine file. */
  machine: z.optional(machineSchema),
  /** A trace file, to which each cell is added. */
  trace: z.optional(z.string()),
  backend: z.optional(z.enum(BACKENDS)),
  /** In bytes, as `%heap` sets it. */
  heap: z.optional(z.int().check(z.minimum(SMALLEST_HEAP))),
  /** If present, all cells run on MPI ranks, whatever `%backend` says. */
  mpi: z.optional(mpiOptionsSchema),
  /** For the generators that are made without a seed. The default is a random one. */
  seed: z.optional(z.int().check(z.minimum(0), z.maximum(LARGEST_SEED))),
  /** Searched before SPARPATH. The default is the working folder. */
  sourcePath: z.optional(z.array(z.string())),
  /** Whether placements and traffic are shown unasked. */
  auto: z.optional(z.boolean()),
  /** Whether each chart gets a PNG. The default is true. */
  pictures: z.optional(z.boolean()),
  /** Whether printing is held to what a Jupyter server can take. The default is true. */
  throttled: z.optional(z.boolean()),
});

export type Settings = z.infer<typeof settingsSchema>;
