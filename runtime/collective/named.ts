/** The methods of `spar.lang.Collectives`, as operations. The slice at an index along an axis is one item. */
import type { SparArray } from '../array/spar-array.ts';
import type { Reference } from '../core/objects.ts';
import { mod, upTo } from '../layout/integer.ts';
import type { AffineTerm } from '../layout/layout.ts';
import type { Combine } from '../schedule/plan.ts';
import { Arguments, shapeText } from './arguments.ts';
import { along, fixedAt, identity, SEARCHES, type Fold, type Link, type Operation } from './operation.ts';

const OPERATORS: readonly Combine[] = ['+', '*', 'min', 'max', '&', '|', '^'];

/** Within one array, `count` slices go from index `from` on to index `to` on. */
export function slices(shape: readonly number[], axis: number, from: number, to: number, count = 1): Link {
  const startingAt = (index: number) => identity(shape).with(axis, along(axis, index));
  return { counts: shape.with(axis, count), source: startingAt(from), target: startingAt(to) };
}

export function inPlace(label: string, array: SparArray, links: readonly Link[]): Operation {
  return { label, source: array, target: array, links };
}

function copy(given: Reference, axis: number, from: number, to: number): Operation {
  const check = new Arguments('copy');
  const array = check.array(given);
  const link = slices(array.shape, axis, check.index(array, axis, from), check.index(array, axis, to));
  return inPlace(`copy along axis ${axis}`, array, [link]);
}

function swap(given: Reference, axis: number, one: number, other: number): Operation {
  const check = new Arguments('swap');
  const array = check.array(given);
  for (const index of [one, other]) check.index(array, axis, index);
  const links = [slices(array.shape, axis, one, other), slices(array.shape, axis, other, one)];
  return inPlace(`swap along axis ${axis}`, array, one === other ? [] : links);
}

/** The terms of an array that has one slice of `shape`: without the axis, or with extent 1 along it. */
function asSlice(check: Arguments, array: SparArray, shape: readonly number[], axis: number): AffineTerm[] {
  const keepsAxis = array.shape.length === shape.length || shape.length === 1;
  check.shape('the target', array.shape, keepsAxis ? shape.with(axis, 1) : shape.toSpliced(axis, 1));
  return keepsAxis ? identity(shape).with(axis, fixedAt(0)) : identity(shape).toSpliced(axis, 1);
}

function spread(given: Reference, axis: number, from: number, into: Reference): Operation {
  const check = new Arguments('spread');
  const source = check.array(given);
  const [{ shape }, target] = [source, check.target(into, source)];
  check.index(source, axis, from);
  const slice = identity(shape).with(axis, fixedAt(from));
  const hasAxis = target.shape.length === shape.length;
  const counts = shape.with(axis, hasAxis ? target.shape[axis] : 1);
  if (hasAxis) check.shape('the target', target.shape, counts);
  const link = {
    counts,
    source: slice,
    target: hasAxis ? identity(shape) : asSlice(check, target, shape, axis),
  };
  return { label: `spread along axis ${axis}`, source, target, links: [link] };
}

/** Copies each element to the same index of another array, so that the two layouts say where values go. */
export function wholeCopy(method: string, label: string, from: Reference, into: Reference): Operation {
  const check = new Arguments(method);
  const source = check.array(from, 'the source');
  const [{ shape }, target] = [source, check.target(into, source)];
  check.shape('the target', target.shape, shape);
  return {
    label,
    source,
    target,
    links: [{ counts: shape, source: identity(shape), target: identity(shape) }],
  };
}

function operatorFor(check: Arguments, { element }: SparArray, word: string): Combine {
  const operator = check.oneOf(word, OPERATORS);
  const isBitwise = '&|^'.includes(operator);
  const applies = element.planes.every((type) =>
    type === 'boolean' ? isBitwise : type === 'float' || type === 'double' ? !isBitwise : type !== 'ref',
  );
  if (applies && (operator === '+' || !element.name.includes('complex'))) return operator;
  return check.fail(`"${operator}" does not apply to elements of ${element.name}`);
}

function folding(
  label: string,
  source: SparArray,
  target: SparArray,
  terms: AffineTerm[],
  fold: Fold,
): Operation {
  const link = { counts: source.shape, source: identity(source.shape), target: terms };
  return { label, source, target, links: [link], fold };
}

/** `into` is an array, or else the index of the item that takes the result. */
function reduce(given: Reference, axis: number, word: string, into: Reference | number): Operation {
  const check = new Arguments('reduce');
  const source = check.array(given);
  const [by, { shape }] = [operatorFor(check, source, word), source];
  check.axis(source, axis);
  const target = typeof into === 'number' ? source : check.target(into, source);
  const terms =
    typeof into === 'number'
      ? identity(shape).with(axis, fixedAt(check.index(source, axis, into)))
      : asSlice(check, target, shape, axis);
  return folding(`reduce by ${by} along axis ${axis}`, source, target, terms, { kind: 'reduce', by });
}

function reduceAll(given: Reference, word: string, into: Reference): Operation {
  const check = new Arguments('reduce');
  const source = check.array(given);
  const [by, target] = [operatorFor(check, source, word), check.target(into, source)];
  check.shape('the target', target.shape, [1]);
  return folding(`reduce by ${by}`, source, target, [fixedAt(0)], { kind: 'reduce', by });
}

function search(given: Reference, axis: number, word: string, into: Reference): Operation {
  const check = new Arguments('search');
  const [source, target] = [check.array(given), check.array(into, 'the target')];
  const [{ name, planes }, by] = [source.element, check.oneOf(word, SEARCHES)];
  if (planes.length > 1 || planes[0] === 'ref' || planes[0] === 'boolean')
    check.fail(`elements of ${name} have no order`);
  if (`${target.element.planes}` !== `${planes},int`)
    check.fail(`the target must be an array of [${name}, int], not of ${target.element.name}`);
  if (check.axis(source, axis) === 0)
    check.fail(`there is nothing to search along axis ${axis} of shape ${shapeText(source.shape)}`);
  const terms = asSlice(check, target, source.shape, axis);
  return folding(`search for ${by} along axis ${axis}`, source, target, terms, { kind: 'search', by, axis });
}

function rotation(shape: readonly number[], axis: number, distance: number): Link[] {
  const extent = shape[axis];
  const by = extent && mod(distance, extent);
  return by === 0 ? [] : [slices(shape, axis, 0, by, extent - by), slices(shape, axis, extent - by, 0, by)];
}

function shift(given: Reference, axis: number, by: number, wraps: boolean): Operation {
  const check = new Arguments('shift');
  const array = check.array(given);
  const kept = Math.max(0, check.axis(array, axis) - Math.abs(by));
  const links = wraps
    ? rotation(array.shape, axis, by)
    : [slices(array.shape, axis, Math.max(0, -by), Math.max(0, by), kept)];
  return inPlace(`shift by ${by} along axis ${axis}${wraps ? ', wrapping' : ''}`, array, links);
}

function reflect(given: Reference, axis: number): Operation {
  const check = new Arguments('reflect');
  const array = check.array(given);
  const [last, source] = [check.axis(array, axis) - 1, identity(array.shape)];
  const link = { counts: array.shape, source, target: source.with(axis, along(axis, last, -1)) };
  return inPlace(`reflect along axis ${axis}`, array, [link]);
}

function twoAxes(check: Arguments, array: SparArray, one: number, other: number): void {
  for (const axis of [one, other]) check.axis(array, axis);
  if (one === other) check.fail(`it needs two different axes, and both are ${one}`);
}

function transpose(given: Reference, one: number, other: number, into: Reference): Operation {
  const check = new Arguments('transpose');
  const source = check.array(given);
  const [{ shape }, target] = [source, check.target(into, source)];
  twoAxes(check, source, one, other);
  if (target === source && shape[one] !== shape[other])
    check.fail(`shape ${shapeText(shape)} is not square in axes ${one} and ${other}, so give it a target`);
  const terms = identity(shape).with(one, along(other)).with(other, along(one));
  check.shape(
    'the target',
    target.shape,
    terms.map(({ dimension }) => shape[dimension]),
  );
  return {
    label: 'transpose',
    source,
    target,
    links: [{ counts: shape, source: identity(shape), target: terms }],
  };
}

function skew(given: Reference, axis: number, across: number, slope: number, offset: number): Operation {
  const check = new Arguments('skew');
  const array = check.array(given);
  twoAxes(check, array, axis, across);
  const { shape } = array;
  // A product of two ints may be too large for a double.
  const distanceAt = (line: number) => Number((BigInt(slope) * BigInt(line)) % BigInt(shape[axis])) + offset;
  const links = upTo(array.length && shape[across]).flatMap((line) =>
    rotation(shape.with(across, 1), axis, distanceAt(line)).map(({ counts, source, target }) => ({
      counts,
      source: source.with(across, fixedAt(line)),
      target: target.with(across, fixedAt(line)),
    })),
  );
  return inPlace(`skew along axis ${axis}`, array, links);
}

/** By the name of a native method, with its parameter types where several have that name. */
export const NAMED = {
  copy,
  swap,
  spread,
  scatter: (from: Reference, into: Reference) => wholeCopy('scatter', 'scatter', from, into),
  gather: (from: Reference, into: Reference) => wholeCopy('gather', 'gather', from, into),
  'reduce(Object,String,Object)': reduceAll,
  reduce,
  search,
  shift,
  reflect,
  transpose,
  skew,
};
