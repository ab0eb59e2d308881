/** Walking and copying the objects and arrays of a program. */
import type * as ir from '../../../compiler/ir/ir.ts';
import { memoize } from '../../../compiler/memoize.ts';
import { type Plane } from '../../../runtime/array/element.ts';
import { gatheredRegion } from '../../../runtime/array/regions.ts';
import { SparArray } from '../../../runtime/array/spar-array.ts';
import { gatheredPlanes, View } from '../../../runtime/array/view.ts';
import type { Cell } from '../../../runtime/core/cells.ts';
import { joinLong } from '../../../runtime/core/long.ts';
import {
  ArrayClass,
  elementOf,
  isArray,
  type JavaClass,
  type JavaElement,
  type JavaObject,
  type JavaString,
  type JavaType,
  type Reference,
} from '../../../runtime/core/objects.ts';
import { Distribution } from '../../../runtime/array/distribution.ts';
import { pollStop } from '../../../runtime/fault.ts';
import { unravel } from '../../../runtime/layout/integer.ts';
import { wholeRegion } from '../../../runtime/layout/region.ts';
import type { ProgramLinker } from '../evaluation/linker.ts';

export type Holder = NonNullable<Reference>;

/** The elements in row-major order. For an unplaced array these are its own planes. */
export function wholePlanes(array: SparArray): readonly Plane[] {
  if (array.view?.isWhole) return gatheredPlanes(array);
  return array.distribution ? gatheredRegion(array, wholeRegion(array.shape)) : array.planes;
}

/** A `long` is given as a bigint. */
export function fieldValue(object: JavaObject, { key, type }: ir.Field): unknown {
  const value = object[key as `$${string}`];
  return type === 'long' ? joinLong(value as number, object[`${key as `$${string}`}^`] as number) : value;
}

/** `.x`, from the key of a field. */
export function fieldStep(key: string): string {
  return `.${key.slice(1).replace(/#[#\d]*/, '')}`;
}

/** `[2,3]`, from a row-major position. */
export function elementStep({ shape }: SparArray, position: number): string {
  return `[${unravel(position, shape, [])}]`;
}

/** Shows each reference that an object or an array holds, and a way to get the step that leads to it. */
export function forEachReference(holder: Holder, see: (inner: Holder, step: () => string) => void): void {
  if (!isArray(holder)) {
    for (const field of holder.javaClass.description.fields()) {
      const inner = field.type === 'ref' && (fieldValue(holder, field) as Reference);
      if (inner) see(inner, () => fieldStep(field.key));
    }
    return;
  }
  if (holder.view) return see(holder.view.base, () => '.base');
  const types = holder.element.planes;
  for (const plane of types.includes('ref') ? wholePlanes(holder).filter((_, k) => types[k] === 'ref') : []) {
    for (let k = 0; k < holder.length; k++)
      if (plane[k]) see(plane[k] as Holder, () => elementStep(holder, k));
  }
}

/** Brings the state of one program into another, as that asks for it. What is shared there is shared here. */
export class HeapCopier {
  private readonly copies = new Map<Holder, Holder>();
  /** Copies whose references still lead into the source. */
  private readonly unfinished: Holder[] = [];
  private readonly classes: Map<JavaClass, ir.Class>;

  constructor(
    private readonly source: ProgramLinker,
    private readonly target: () => ProgramLinker,
    private readonly keepsPlacements: boolean,
  ) {
    this.classes = new Map(source.classes.values().map((type) => [source.javaClass(type), type]));
  }

  copyClassState(type: ir.Class, javaClass: JavaClass): void {
    const { isStarted, outcome } = this.source.javaClass(type);
    Object.assign(javaClass, { isStarted, outcome });
  }

  copyCell(variable: ir.Variable, cell: Cell): void {
    Object.assign(cell, this.source.cell(variable));
    if (variable.type !== 'ref') return;
    cell.value = this.reference(cell.value as Reference);
    for (let copy; (copy = this.unfinished.pop());) this.finish(copy);
  }

  private readonly element = memoize((element: JavaElement): JavaElement => ({
    ...element,
    references: element.references.map((type) => this.type(type)),
  }));

  private type(type: JavaType): JavaType {
    return type.kind === 'class'
      ? this.target().javaClass(this.classes.get(type)!)
      : new ArrayClass(this.element(type.element), type.rank);
  }

  private reference(original: Reference): Reference {
    if (original === null) return null;
    let copy = this.copies.get(original);
    if (copy) return copy;
    copy = isArray(original) ? this.array(original) : this.object(original);
    this.copies.set(original, copy);
    const hash = this.source.runtime.hashes.get(original);
    if (hash !== undefined) this.target().runtime.hashes.set(copy, hash);
    return copy;
  }

  private object(original: JavaObject): JavaObject {
    const { runtime } = this.target();
    const { text } = original as JavaString;
    if (text !== undefined && this.source.runtime.interned.get(text) === original)
      return runtime.intern(text);
    if (original.javaClass.name === 'java.lang.Class')
      return runtime.classObject(this.type(original.state as JavaType));
    const copy = Object.assign(new (this.type(original.javaClass) as JavaClass).Instance(), original);
    this.unfinished.push(copy);
    return copy;
  }

  private array(original: SparArray): SparArray {
    if (original.view) return new View(this.reference(original.view.base) as SparArray, original.view.map);
    const { machine, host } = this.target().runtime;
    const { shape, distribution: old } = original;
    const element = this.element(elementOf(original));
    let copy: SparArray;
    if (old && this.keepsPlacements) {
      const distribution = new Distribution(element, old.placement, old.processors, old.layout);
      distribution.fillFrom(old, () => pollStop(host.stop));
      copy = new SparArray(element, shape, distribution);
      machine.runner.hasPlacedArrays = true;
    } else {
      copy = new SparArray(
        element,
        shape.map(() => 0),
      );
      copy.adopt(
        shape,
        old ? wholePlanes(original) : original.planes.map((plane) => (plane as unknown[]).slice()),
      );
    }
    this.unfinished.push(copy);
    // An alignment knows its anchor by the serial.
    return Object.assign(copy, { serial: original.serial });
  }

  private finish(copy: Holder): void {
    pollStop(this.source.runtime.host.stop);
    if (!isArray(copy)) {
      for (const { key, type } of copy.javaClass.description.fields())
        if (type === 'ref')
          copy[key as `$${string}`] = this.reference(copy[key as `$${string}`] as Reference);
      return;
    }
    const { distribution, element } = copy;
    const stores = distribution?.partsHere().map(({ owner }) => distribution.storeOf(owner));
    for (const planes of stores ?? [copy.planes]) {
      for (const plane of planes.filter((_, k) => element.planes[k] === 'ref'))
        for (let k = 0; k < plane.length; k++) plane[k] = this.reference(plane[k] as Reference);
    }
  }
}
