/** The methods of `spar.lang.Mesh`, as operations. */
import type { SparArray } from '../array/spar-array.ts';
import type { Reference } from '../core/objects.ts';
import { upTo } from '../layout/integer.ts';
import type { AffineTerm } from '../layout/layout.ts';
import { Arguments, shapeText } from './arguments.ts';
import { inPlace, slices } from './named.ts';
import { along, composed, fixedAt, identity, type Operation } from './operation.ts';

/** The codes of Mesh.spar. Each step there is a code, an axis and three numbers. */
const [RANGE, AT, REVERSED] = upTo(3);
const STEP_LENGTH = 5;

/** Some elements of an array: a box, and for each dimension of the array a term over it. */
interface Section {
  readonly shape: readonly number[];
  readonly terms: readonly AffineTerm[];
}

/** The section of another shape, whose positions `inner` takes to those of `section`. */
function through({ terms }: Section, inner: readonly AffineTerm[], shape: readonly number[]): Section {
  return { shape, terms: composed(terms, inner) };
}

function afterStep(check: Arguments, section: Section, [code, axis, ...numbers]: readonly number[]): Section {
  const { shape } = section;
  const [extent, same] = [check.axis(section, axis), identity(shape)];
  const [first, high, step] = numbers;
  if (code === RANGE) {
    const count = check.range(section, axis, first, high, step);
    return through(
      section,
      same.with(axis, along(axis, first, count > 1 ? step : 1)),
      shape.with(axis, count),
    );
  }
  if (code === AT) {
    const rest = shape.toSpliced(axis, 1);
    return through(
      section,
      identity(rest).toSpliced(axis, 0, fixedAt(check.index(section, axis, first))),
      rest,
    );
  }
  if (code === REVERSED) return through(section, same.with(axis, along(axis, extent - 1, -1)), shape);
  const transposed = shape.with(axis, check.axis(section, first)).with(first, extent);
  return through(section, same.with(axis, along(first)).with(first, along(axis)), transposed);
}

function sectionOf(role: string, array: SparArray, steps: readonly number[]): Section {
  const check = new Arguments(`move, in the ${role}`);
  let section: Section = { shape: array.shape, terms: identity(array.shape) };
  for (let k = 0; k < steps.length; k += STEP_LENGTH)
    section = afterStep(check, section, steps.slice(k, k + STEP_LENGTH));
  return section;
}

function numbersIn(array: SparArray): number[] {
  return upTo(array.length).map((k) => array.peek([k], 0) as number);
}

function moveSection(
  from: Reference,
  fromSteps: SparArray,
  into: Reference,
  intoSteps: SparArray,
): Operation {
  const check = new Arguments('move');
  const source = check.array(from, 'the source');
  const target = check.target(into, source);
  const read = sectionOf('source', source, numbersIn(fromSteps));
  const written = sectionOf('target', target, numbersIn(intoSteps));
  if (`${read.shape}` !== `${written.shape}`)
    check.fail(`sections of shape ${shapeText(read.shape)} and ${shapeText(written.shape)} do not match`);
  const link = {
    counts: read.shape.length > 0 ? read.shape : [1],
    source: read.terms,
    target: written.terms,
  };
  return { label: 'section move', source, target, links: [link] };
}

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

export const MESHES = { moveSection, 'wrap(Object,int)': wrapAll, wrap: wrapAxis };
