import * as z from 'zod/mini';

/** How ranks are started. `%backend mpi` and `spar run --mpi` take the same. */
export const mpiOptionsSchema = z.object({
  ranks: z.optional(z.int().check(z.minimum(1))),
  /** A command, with any words that must follow it at once. */
  launcher: z.optional(z.string()),
  hostfile: z.optional(z.string()),
  /** More words for the launcher. */
  options: z.optional(z.string()),
  /** The name by which ranks on other computers reach this one. */
  address: z.optional(z.string()),
});

export type MpiOptions = z.infer<typeof mpiOptionsSchema>;

/** Undefined unless the text is a number of ranks. */
export function rankCount(text: string): number | undefined {
  return /^[1-9]\d{0,6}$/.test(text) ? Number(text) : undefined;
}
