/**
 * The memory of a loop that runs as WebAssembly: four words of its own, a slot for each variable, and then the arrays.
 * An array has its length and its extents as words, and its elements from `ARRAY_HEADER` on.
 */

/** The address of the count of iterations and calls until the stop flag is next polled. */
export const FUEL = 0;
export const FULL_TANK = 50_000;
/** The address of a word that each poll sets. The loop then returns `UNFINISHED`, to be called again. */
export const HAS_POLLED = 4;
export const UNFINISHED = -1;
/** The address of the count of operations, which is a `long`. */
export const OPERATIONS = 8;

export const MOST_RANK = 7;
export const ARRAY_HEADER = 4 * (1 + MOST_RANK);

export function slotAddress(slot: number): number {
  return 8 * (2 + slot);
}
