/** Arrays that have no elements of their own, but stand for those of another. */
import { Fault } from '../fault.ts';
import { IndexMap } from '../layout/index-map.ts';
import { unravel } from '../layout/integer.ts';
import { newPlanes, type Plane } from './element.ts';
import { SparArray } from './spar-array.ts';

/** What makes an array a view. The base is never a view itself. */
export class Window<Base extends SparArray = SparArray> {
  private readonly reach: readonly number[];

  constructor(
    readonly base: Base,
    readonly map: IndexMap,
  ) {
    this.reach = map.reach;
  }

  /** False while `setSize` has left the base too small. */
  get isWhole(): boolean {
    const { reach, base } = this;
    for (let d = 0; d < reach.length; d++) if (reach[d] > base.shape[d]) return false;
    return true;
  }

  check(): void {
    if (this.isWhole) return;
    const [needed, present] = [this.reach, this.base.shape].map((shape) => `[${shape.join(', ')}]`);
    throw new Fault(
      'IllegalStateException',
      `this view needs a base of shape ${needed} or more, but setSize has made that ${present}`,
    );
  }

  /** The index must be in the bounds of the view. */
  locate(index: readonly number[]): number[] {
    this.check();
    return this.map.locate(index);
  }
}

/** Generated code never reaches it inline, and `Elements` passes each access on to the base. */
export class View extends SparArray {
  override readonly view: Window;

  constructor(base: SparArray, map: IndexMap) {
    super(base.element, [0]);
    this.adopt(map.shape, this.planes);
    this.readable = this.writable = 0;
    this.view = new Window(base, map);
  }

  override get room(): number {
    return this.length;
  }

  override watch(): number {
    return this.view.base.watch();
  }

  override touch(): void {
    this.view.base.touch();
  }

  override peek(index: readonly number[], plane: number): unknown {
    return this.view.base.peek(this.view.locate(index), plane);
  }

  override poke(index: readonly number[], plane: number, value: unknown): void {
    this.view.base.poke(this.view.locate(index), plane, value);
  }
}

/** The array that has the elements: a view's base, and otherwise the array itself. */
export function baseOf<Array extends SparArray>(array: Array): Array {
  return (array.view?.base ?? array) as Array;
}

/** Throws for a view whose base has become too small. */
export function mapOf({ view, shape }: SparArray): IndexMap {
  view?.check();
  return view?.map ?? IndexMap.identity(shape);
}

export function refuseResizing({ view }: SparArray): void {
  if (view)
    throw new Fault('UnsupportedOperationException', 'a view cannot be resized: resize its base, or a clone');
}

/** Whether two arrays are not one, and yet may have elements in common. */
export function sharesBase(a: SparArray, b: SparArray): boolean {
  return a !== b && baseOf(a) === baseOf(b);
}

/** Shows every index in row-major order, in one list that it reuses. */
export function forEachIndex(
  { shape, length }: SparArray,
  see: (index: readonly number[], position: number) => void,
): void {
  const index = shape.map(() => 0);
  for (let position = 0; position < length; position++) see(unravel(position, shape, index), position);
}

/** The elements of any array in row-major order, in new planes. It is no traffic. */
export function gatheredPlanes(array: SparArray): Plane[] {
  const planes = newPlanes(array.element, array.length);
  for (const [k, plane] of planes.entries())
    forEachIndex(array, (index, position) => (plane[position] = array.peek(index, k)));
  return planes;
}
