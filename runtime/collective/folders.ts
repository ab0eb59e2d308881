/** The arithmetic of `reduce` and `search`. A partial result is a buffer with an element for each line. */
import { newPlanes, type ElementType, type Plane, type PlaneType } from '../array/element.ts';
import type { Region } from '../layout/region.ts';
import { identityOf, operationOf } from '../schedule/combine.ts';
import type { Fold } from './operation.ts';

export interface Folder {
  /** `values` has the elements of a region, line after line. */
  fold(values: readonly Plane[], lines: number, region: Region): Plane[];
  absorb(into: readonly Plane[], other: readonly Plane[]): void;
}

function reducer({ by }: Fold & { kind: 'reduce' }, element: ElementType): Folder {
  const operations = element.planes.map(
    (type) => operationOf(by, type) as (a: unknown, b: unknown) => unknown,
  );
  // The identity of a floating-point sum is -0, but the sum of nothing is 0.
  const ofNothing = (type: PlaneType) => (by === '+' && type !== 'long' ? 0 : identityOf(by, type));
  return {
    fold(values, lines) {
      const results = newPlanes(element, lines);
      for (const [k, operation] of operations.entries()) {
        const [plane, length] = [values[k], values[k].length / lines];
        for (let line = 0, at = 0; line < lines; line++) {
          let result = length > 0 ? plane[at++] : ofNothing(element.planes[k]);
          for (const end = (line + 1) * length; at < end; at++) result = operation(result, plane[at]);
          results[k][line] = result;
        }
      }
      return results;
    },
    absorb(into, other) {
      for (const [k, plane] of into.entries())
        for (let line = 0; line < plane.length; line++)
          plane[line] = operations[k](plane[line], other[k][line]);
    },
  };
}

/** The lowest index wins a tie, and any number beats NaN. */
function searcher({ by, axis }: Fold & { kind: 'search' }, element: ElementType): Folder {
  const [isLeast, byMagnitude] = [by.startsWith('min'), by.endsWith('abs')];
  const keyOf = (value: unknown) =>
    byMagnitude && (value as number) < 0 ? -(value as number) : (value as number);
  const beats = (value: unknown, best: unknown) => {
    const [a, b] = [keyOf(value), keyOf(best)];
    return (isLeast ? a < b : a > b) || (Number.isNaN(b) && !Number.isNaN(a));
  };
  return {
    fold([values], lines, region) {
      const [results, length] = [newPlanes(element, lines), region[axis].size];
      for (let line = 0, start = 0; line < lines; line++, start += length) {
        let best = start;
        for (let at = start + 1; at < start + length; at++) if (beats(values[at], values[best])) best = at;
        results[0][line] = values[best];
        results[1][line] = region[axis].at(best - start);
      }
      return results;
    },
    absorb([values, indices], [theirValues, theirIndices]) {
      for (let line = 0; line < values.length; line++) {
        const isEarlier = (theirIndices[line] as number) < (indices[line] as number);
        const wins = isEarlier
          ? !beats(values[line], theirValues[line])
          : beats(theirValues[line], values[line]);
        if (wins) [values[line], indices[line]] = [theirValues[line], theirIndices[line]];
      }
    },
  };
}

/** `element` is that of the results. */
export function folderOf(fold: Fold, element: ElementType): Folder {
  return fold.kind === 'reduce' ? reducer(fold, element) : searcher(fold, element);
}
