import type { FileTypes } from '../../../compiler/data-magics.ts';
import { describeFile } from '../../../runtime/data/open.ts';
import { Fault } from '../../../runtime/fault.ts';
import { once } from '../../../runtime/transport/once.ts';

/** What the compiler asks about the file of a `%load`. */
export function fileTypes(stop: Int32Array): FileTypes {
  return (path, options) =>
    once(() => {
      try {
        const { element, shape } = describeFile({ path, options }, stop);
        return { element, rank: shape.length };
      } catch (error) {
        if (error instanceof Fault) return error.message;
        throw error;
      }
    });
}
