/** Where generated code writes on the progress board. */

/** The first field of each lane: the outermost loop that runs in order, and the parallel loop that runs by a plan. */
export const LANES = { inOrder: 0, planned: 8 } as const;
/** Fields of a lane. HOLDER is 0 while it is free, and AT is NaN while the loop cannot tell. */
export const [HOLDER, AT] = [0, 1];
