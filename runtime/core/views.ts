/** The methods of arrays that make views, and what else generated code does with views. */
import { checkedLength, type SparArray } from '../array/spar-array.ts';
import { baseOf, forEachIndex, mapOf, sharesBase, View } from '../array/view.ts';
import { Fault, pollStop } from '../fault.ts';
import type { Cut, IndexMap } from '../layout/index-map.ts';
import { sum, upTo } from '../layout/integer.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { CutKind, type ViewOperation } from '../schedule/plan.ts';
import { extentOf, sectionCount } from './arrays.ts';

/** What making a view needs of its surroundings. */
export interface ViewContext {
  readonly machine: Machine;
  /** Reads an element of a mask or of a list of indices. */
  read(array: SparArray, index: readonly number[], site: Site): unknown;
}

type MapMaker = (context: ViewContext, array: SparArray, ...operands: never[]) => IndexMap;

const siteNamed = (text: string): Site => ({
  source: 'Array.spar',
  line: 1,
  column: 1,
  text,
  isLibrary: true,
});
const [MASK_SITE, INDICES_SITE] = [siteNamed('the mask of where'), siteNamed('the indices of selected')];

const listed = (numbers: readonly number[]) => `[${numbers.join(', ')}]`;

function refuse(message: string): never {
  throw new Fault('IllegalArgumentException', message);
}

function checkAlong({ shape }: SparArray, dimension: number, index: number): number {
  if (index >>> 0 < shape[dimension]) return index;
  const where =
    shape.length === 1 ? `length ${shape[0]}` : `dimension ${dimension} of shape ${listed(shape)}`;
  throw new Fault('ArrayIndexOutOfBoundsException', `Index ${index} out of bounds for ${where}`);
}

/** `words` has a `CutKind`, `low`, `high` and `step` for each dimension. */
function section(array: SparArray, words: readonly number[]): IndexMap {
  const cuts = array.shape.map((extent, d): Cut => {
    const [kind, low, high, step] = words.slice(4 * d);
    if (kind === CutKind.index) return { low: checkAlong(array, d, low), step };
    return { low, step, count: sectionCount(array, d, low, kind === CutKind.toEnd ? extent : high, step) };
  });
  return mapOf(array).section(cuts);
}

/** One warning for each base is enough. */
const basesWarnedOf = new WeakSet<SparArray>();

function warnOfAlias({ machine }: ViewContext, array: SparArray, map: IndexMap, method: string): IndexMap {
  const base = baseOf(array);
  const alias = basesWarnedOf.has(base)
    ? undefined
    : map.findAlias(base.shape, () => pollStop(machine.host.stop));
  if (alias) {
    basesWarnedOf.add(base);
    machine.note(
      `A view from ${method} aliases itself: ${alias.map(listed).join(' and ')} are both element ` +
        `${listed(map.locate(alias[0]))} of its base, so a write to one changes the other.`,
    );
  }
  return map;
}

/** Whether each stride steps over all that the smaller ones reach, so that no two indices can meet. */
function areNested(shape: readonly number[], strides: readonly number[]): boolean {
  let reach = 0;
  return upTo(shape.length)
    .filter((k) => shape[k] > 1)
    .sort((a, b) => strides[a] - strides[b])
    .every((k) => strides[k] > reach && (reach += strides[k] * (shape[k] - 1)));
}

function strided(context: ViewContext, array: SparArray, ...words: number[]): IndexMap {
  const [shape, strides] = [words.slice(0, words.length / 2), words.slice(words.length / 2)];
  const length = checkedLength(shape);
  if (strides.some((stride) => stride < 0)) refuse(`the strides ${listed(strides)} must not be negative`);
  const last = sum(strides.map((stride, k) => stride * (shape[k] - 1)));
  if (length > 0 && last >= array.length) {
    refuse(
      `shape ${listed(shape)} with strides ${listed(strides)} reaches position ${last}, but there are ${array.length} elements`,
    );
  }
  const map = mapOf(array).strided(shape, strides);
  return areNested(shape, strides) ? map : warnOfAlias(context, array, map, 'reshaped');
}

function where({ machine, read }: ViewContext, array: SparArray, mask: SparArray): IndexMap {
  if (`${mask.shape}` !== `${array.shape}`)
    refuse(`a mask of shape ${listed(mask.shape)} does not fit an array of shape ${listed(array.shape)}`);
  const positions = new Int32Array(mask.length);
  let count = 0;
  forEachIndex(mask, (index, position) => {
    pollStop(machine.host.stop);
    if (read(mask, index, MASK_SITE)) positions[count++] = position;
  });
  return mapOf(array).picked(positions.slice(0, count));
}

function selected(context: ViewContext, array: SparArray, list: SparArray): IndexMap {
  checkedLength(array.shape.with(0, list.length));
  const indices = new Int32Array(list.length).map((_, k) => {
    pollStop(context.machine.host.stop);
    return checkAlong(array, 0, context.read(list, [k], INDICES_SITE) as number);
  });
  const map = mapOf(array).selected(indices);
  const repeats = indices.toSorted().some((index, k, sorted) => index === sorted[k - 1]);
  return repeats ? warnOfAlias(context, array, map, 'selected') : map;
}

/** By the name of the intrinsic. Each checks its arguments. */
export const VIEW_MAPS: Readonly<Record<ViewOperation, MapMaker>> = {
  viewSection: (_, array, ...words: number[]) => section(array, words),
  viewReversed(_, array, ...dimensions: number[]) {
    for (const dimension of dimensions) extentOf(array, dimension);
    return mapOf(array).reversed(dimensions);
  },
  viewTransposed(_, array, ...order: number[]) {
    if (!order.every((_, k) => order.includes(k)))
      refuse(`${listed(order)} is no permutation of the dimensions ${listed(upTo(order.length))}`);
    return mapOf(array).permuted(order);
  },
  viewReshaped(_, array, ...shape: number[]) {
    const length = checkedLength(shape);
    if (length !== array.length)
      refuse(
        `shape ${listed(shape)} has ${length} elements, but shape ${listed(array.shape)} has ${array.length}`,
      );
    return mapOf(array).reshaped(shape);
  },
  viewLower(_, array, diagonal: number) {
    const columns = array.shape[1];
    return mapOf(array).rowParts((row) => [0, Math.min(columns, row + diagonal + 1)]);
  },
  viewUpper(_, array, diagonal: number) {
    const columns = array.shape[1];
    return mapOf(array).rowParts((row) => [Math.max(0, row + diagonal), columns]);
  },
  viewStrided: strided,
  viewWhere: where,
  viewSelected: selected,
};

/** The intrinsics that make views. */
export function viewMakers(context: ViewContext): Record<string, unknown> {
  const maker =
    (makeMap: MapMaker) =>
    (array: SparArray, ...operands: never[]) =>
      new View(baseOf(array), makeMap(context, array, ...operands));
  return Object.fromEntries(Object.entries(VIEW_MAPS).map(([name, makeMap]) => [name, maker(makeMap)]));
}

let lastLocated: readonly number[] = [];

/** What compiler/place/views.ts puts in a loop, and the test before an array statement. */
export const VIEW_HELPERS = {
  sharesBase: (a: SparArray | null, b: SparArray | null) => a !== null && b !== null && sharesBase(a, b),
  baseOf,
  mapOf,
  originOf: (view: SparArray, dimension: number) => mapOf(view).origin[dimension],
  strideOf: (view: SparArray, dimension: number) => mapOf(view).moves[dimension].stride,
  /** Gives the first index in the base. `located` then gives the others, so that the subscripts are evaluated once. */
  locate: (map: IndexMap, ...index: number[]) => (lastLocated = map.locate(index))[0],
  located: (dimension: number) => lastLocated[dimension],
  within(index: number, extent: number): number {
    if (index >>> 0 < extent) return index;
    throw new Fault('ArrayIndexOutOfBoundsException', `Index ${index} out of bounds for length ${extent}`);
  },
};
