/** What the language does with whole arrays. */
import { copyPlane } from '../array/copy.ts';
import { Distribution } from '../array/distribution.ts';
import { expectFilling, type ElementType } from '../array/element.ts';
import { SparArray } from '../array/spar-array.ts';
import { Fault, pollStop } from '../fault.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { cloneView } from '../schedule/view-copies.ts';
import { classOf, elementOf, referenceIn, type Reference } from './objects.ts';

const CLONE_SITE: Site = { source: 'Array.spar', line: 1, column: 1, text: 'a clone', isLibrary: true };

/** The copy of a placed array is placed alike, so making it is no traffic. */
export function cloneArray(machine: Machine, array: SparArray): SparArray {
  if (array.view) return cloneView(machine, array);
  machine.settle(array);
  const { element, shape, distribution } = array;
  if (distribution) {
    const copy = new Distribution(
      element,
      distribution.placement,
      distribution.processors,
      distribution.layout,
    );
    copy.fillFrom(distribution, () => pollStop(machine.host.stop));
    const clone = new SparArray(element, shape, copy);
    machine.disks.stream(array, 'read', CLONE_SITE);
    machine.disks.stream(clone, 'write', CLONE_SITE);
    return clone;
  }
  const copy = new SparArray(element, shape);
  expectFilling(element, copy.length);
  array.planes.forEach((plane, k) => copyPlane(plane, 0, copy.planes[k], 0, copy.planes[k].length));
  return copy;
}

/** A new array for one iteration of a kernel. The last iteration's is cleared and used again if it has the shape. */
export function renewed(
  last: SparArray | undefined,
  element: ElementType,
  shape: readonly number[],
): SparArray {
  if (!last || shape.some((extent, d) => extent !== last.shape[d])) return new SparArray(element, shape);
  last.planes.forEach((plane, k) => plane.fill(element.planes[k] === 'long' ? 0n : 0));
  return last;
}

export function canStore(array: SparArray, value: Reference): boolean {
  return value === null || (referenceIn(elementOf(array))?.accepts(value) ?? true);
}

/** Throws `ArrayStoreException` unless the array can hold the value. */
export function checkStore(array: SparArray, value: Reference): void {
  if (!canStore(array, value)) throw new Fault('ArrayStoreException', classOf(value!).name);
}

/** For a value that the array cannot hold. A bad index is reported first. */
export function badStore(array: SparArray, index: readonly number[], value: Reference): void {
  array.checkIndex(index);
  checkStore(array, value);
}

/** The number of indices in `low:high:step`, which must all lie in that dimension of the array. */
export function sectionCount(
  array: SparArray,
  dimension: number,
  low: number,
  high: number,
  step: number,
): number {
  const extent = array.shape[dimension];
  if (high <= low) return 0;
  if (step <= 0) badStep(step);
  const count = Math.ceil((high - low) / step);
  if (low >= 0 && low + (count - 1) * step < extent) return count | 0;
  const section = `${low}:${high}${step === 1 ? '' : `:${step}`}`;
  const where =
    array.shape.length === 1
      ? `length ${extent}`
      : `dimension ${dimension} of shape [${array.shape.join(', ')}]`;
  throw new Fault('ArrayIndexOutOfBoundsException', `Section ${section} out of bounds for ${where}`);
}

export function badStep(step: number): never {
  throw new Fault('IllegalArgumentException', `the step of a range must be positive, not ${step}`);
}

/** `counts` has the shape of one section, and then that of another. */
export function shapeMismatch(...counts: number[]): never {
  const [first, second] = [counts.slice(0, counts.length / 2), counts.slice(counts.length / 2)];
  const message = `sections of shape [${first.join(', ')}] and [${second.join(', ')}] do not match`;
  throw new Fault('IllegalArgumentException', message);
}

export function extentOf({ shape }: SparArray, dimension: number): number {
  if (dimension >>> 0 < shape.length) return shape[dimension];
  const message = `Dimension ${dimension} out of bounds for shape [${shape.join(', ')}]`;
  throw new Fault('ArrayIndexOutOfBoundsException', message);
}
