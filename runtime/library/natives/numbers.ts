/** Any array that a plot is given, as numbers. */
import { readElements } from '../../array/read.ts';
import type { SparArray } from '../../array/spar-array.ts';
import { elementOf, isArray, referenceIn, type JavaElement, type Reference } from '../../core/objects.ts';
import type { Numbers } from '../../drawing.ts';
import { Fault, pollStop } from '../../fault.ts';
import { IndexSet } from '../../layout/index-set.ts';
import { product } from '../../layout/integer.ts';
import { wholeRegion } from '../../layout/region.ts';
import type { Machine } from '../../machine.ts';

/** A plot never holds more of an array than this many elements, or else one row. */
const SLAB = 1 << 18;

const REAL = ['float', 'double'];
const NUMERIC = ['boolean', 'byte', 'short', 'char', 'int', 'long', ...REAL];

export function refuse(message: string): never {
  throw new Fault('IllegalArgumentException', message);
}

function checkNumeric({ name }: JavaElement): void {
  if (name === 'complex')
    refuse('a plot needs real numbers: take Complex.abs or Complex.real of the elements');
  if (!NUMERIC.includes(name)) refuse(`a plot needs numbers, and this array holds ${name}`);
}

function rowsAsDoubles(array: SparArray, low: number, high: number): Float64Array {
  const [plane] = readElements(array, wholeRegion(array.shape).with(0, IndexSet.interval(low, high)));
  if (plane instanceof BigInt64Array) return Float64Array.from(plane, Number);
  return plane instanceof Float64Array ? plane : new Float64Array(plane as Int32Array);
}

function inSlabs(
  { host }: Machine,
  shape: readonly number[],
  read: (low: number, high: number) => Float64Array,
): Numbers['slabs'] {
  const rows = Math.max(1, Math.floor(SLAB / product(shape.slice(1))));
  return function* () {
    for (let low = 0; low < shape[0] && !shape.includes(0); low += rows) {
      pollStop(host.stop);
      yield read(low, Math.min(shape[0], low + rows));
    }
  };
}

/** Java's `double[][]`. */
function numbersOfRows(machine: Machine, outer: SparArray, element: JavaElement): Numbers {
  checkNumeric(element);
  const rows = readElements(outer, wholeRegion(outer.shape))[0] as (SparArray | null)[];
  const length = rows[0]?.length ?? 0;
  for (const [k, row] of rows.entries()) {
    if (!row) refuse(`row ${k} of the array to plot is null`);
    if (row.length !== length)
      refuse(`a plot needs rows of one length, but row 0 has ${length} and row ${k} has ${row.length}`);
    machine.geometryOf(row);
  }
  const shape = [rows.length, length];
  const slabs = inSlabs(machine, shape, (low, high) => {
    const slab = new Float64Array((high - low) * length);
    for (let k = low; k < high; k++) slab.set(rowsAsDoubles(rows[k]!, 0, length), (k - low) * length);
    return slab;
  });
  return { shape, isIntegral: !REAL.includes(element.name), slabs };
}

export function numbersOf(machine: Machine, value: Reference): Numbers {
  if (value === null) throw new Fault('NullPointerException', 'the array to plot is null');
  if (!isArray(value)) refuse(`a plot needs an array, not a ${value.javaClass.name}`);
  const [{ shape }, element, { layout }] = [value, elementOf(value), machine.geometryOf(value)];
  const inner = referenceIn(element);
  if (shape.length === 1 && inner?.kind === 'array' && inner.rank === 1)
    return numbersOfRows(machine, value, inner.element);
  checkNumeric(element);
  const slabs = inSlabs(machine, shape, (low, high) => rowsAsDoubles(value, low, high));
  return { shape, isIntegral: !REAL.includes(element.name), layout, slabs };
}
