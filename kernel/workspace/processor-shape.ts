import { PlacementError, ProcessorSet } from '../../runtime/layout/processors.ts';

/** Reads the `8` or `2x4` of `%processors` and `--procs`. Throws `PlacementError` if there can be no such set. */
export function parseProcessorShape(text: string): number[] {
  const extents = text.split(/[x×]/i).map((extent) => extent.trim());
  if (!extents.every((extent) => /^\d+$/.test(extent))) {
    throw new PlacementError('expected a number of processors such as 8, or a grid such as 2x4');
  }
  return [...ProcessorSet.grid(extents.map(Number)).shape];
}
