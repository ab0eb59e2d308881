/** The methods of `spar.lang.Mesh`, as operations. */
import type { Reference } from '../core/objects.ts';
import { Arguments } from './arguments.ts';
import { inPlace, slices, wholeCopy } from './named.ts';
import type { Operation } from './operation.ts';

function wrapAxis(given: Reference, axis: number, before: number, after: number): Operation {
  const check = new Arguments('wrap');
  const array = check.array(given);
  const extent = check.axis(array, axis);
  const interior = extent - before - after;
  if (before < 0 || after < 0)
    check.fail(`a ghost width cannot be negative, as ${Math.min(before, after)} is`);
  if (interior < Math.max(before, after)) {
    const least = before + after + Math.max(before, after);
    check.fail(`${before} + ${after} ghost cells need an extent of ${least}, and axis ${axis} has ${extent}`);
  }
  return inPlace(`periodic shadow along axis ${axis}`, array, [
    slices(array.shape, axis, interior, 0, before),
    slices(array.shape, axis, before, before + interior, after),
  ]);
}

/** One axis after another, so that corners ride along with the edges. */
function wrapAll(given: Reference, width: number): Operation[] {
  return new Arguments('wrap').array(given).shape.map((_, axis) => wrapAxis(given, axis, width, width));
}

export const MESHES = {
  move: (from: Reference, into: Reference) => wholeCopy('move', 'section move', from, into),
  'wrap(Object,int)': wrapAll,
  wrap: wrapAxis,
};
