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

/** A loop that runs as C has a frame instead: how it ended, its operations, how many it may make, and its variables. */
export const FRAME = { status: 0, operations: 8, stretch: 16, variables: 24 } as const;

/** The size of `ref` in runtime/native/heap.h. */
export function referenceBytes({ planes, rank }: { readonly planes: number; readonly rank: number }): number {
  return 8 * (planes + rank + 1);
}

/** Where each variable is in the frame, and then where that ends. */
export function frameOffsets(
  variables: readonly { readonly type: string }[],
  layout: Parameters<typeof referenceBytes>[0],
): number[] {
  const offsets: number[] = [FRAME.variables];
  for (const { type } of variables)
    offsets.push(offsets.at(-1)! + (type === 'ref' ? referenceBytes(layout) : 8));
  return offsets;
}
