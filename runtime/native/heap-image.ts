/**
 * The objects and arrays that C code can reach, laid out as heap.h has them. Arrays of numbers stay where they are,
 * and only their addresses are passed. Objects and arrays of references are copied in, and back if need be.
 */
import type { Plane } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { isArray, type JavaClass, type JavaObject, type Reference } from '../core/objects.ts';
import { ScalarMemory } from '../core/scalar-memory.ts';
import { referenceBytes } from '../layout/loop-memory.ts';
import type { HeapLayout } from '../schedule/plan.ts';
import type { Pool } from './pool.ts';

/** Passing a reference takes about as long as so many operations in JavaScript. */
const REFERENCE_COST = 300;

type Member = HeapLayout['fields'][number] & { readonly offset: number };

/** What a walk from some references has found. */
export class Reachable {
  readonly arrays: SparArray[] = [];
  readonly objects: JavaObject[] = [];
  /** The planes of references, each with the number of them that are in use. */
  readonly lists = new Map<Plane, number>();
  /** In operations. The walk ends early if this exceeds its budget. */
  cost = 0;
  readonly members: Member[] = [];
  readonly objectBytes: number;
  private readonly byClass = new Map<JavaClass, Member[]>();

  constructor(
    readonly layout: HeapLayout,
    roots: readonly unknown[],
    lists: readonly Plane[],
    budget: number,
  ) {
    let offset = 0;
    for (const field of layout.fields) {
      this.members.push({ ...field, offset });
      offset += field.type === 'ref' ? referenceBytes(layout) : 8;
    }
    this.objectBytes = Math.max(8, offset);
    const found = new Set(roots as Reference[]);
    const follow = (list: Plane, length: number) => {
      this.lists.set(list, length);
      this.cost += REFERENCE_COST * length;
      for (let k = 0; k < length && this.cost <= budget; k++) found.add(list[k] as Reference);
    };
    for (const list of lists) follow(list, list.length);
    for (const value of found) {
      if ((this.cost += REFERENCE_COST) > budget) return;
      if (value && isArray(value)) {
        this.arrays.push(value);
        for (const [k, type] of value.element.planes.entries())
          if (type === 'ref' && this.passesElements(value)) follow(value.planes[k], value.length);
      } else if (value) {
        this.objects.push(value);
        for (const { key, type } of this.membersOf(value))
          if (type === 'ref') found.add(fieldIn(value, key) as Reference);
      }
    }
  }

  /** Whether the code may load or store elements of such an array. */
  mayAccess({ element }: SparArray): boolean {
    return element.planes.every((type) => this.layout.accessedTypes.includes(type));
  }

  /** Only an array that is unplaced, and no view, has all its elements in its planes. */
  passesElements(array: SparArray): boolean {
    return this.mayAccess(array) && !array.distribution && !array.view && array.readable === array.shape[0];
  }

  membersOf({ javaClass }: JavaObject): Member[] {
    if (!this.byClass.has(javaClass)) {
      const own = javaClass.description.fields();
      const has = (member: Member) => own.some(({ key, type }) => key === member.key && type === member.type);
      this.byClass.set(javaClass, this.members.filter(has));
    }
    return this.byClass.get(javaClass)!;
  }
}

function fieldIn(object: JavaObject, key: string): unknown {
  return object[key as `$${string}`];
}

export class HeapImage {
  readonly memory: ScalarMemory;
  /** Where C sees `memory`. */
  readonly address: number;
  private readonly offsets = new Map<object, number>();
  /** By the first word of a reference. */
  private readonly known = new Map<number, Reference>([[0, null]]);
  private readonly stride: number;

  /** The first `reserved` bytes are the caller's. */
  constructor(
    private readonly reachable: Reachable,
    private readonly pool: Pool,
    reserved: number,
  ) {
    const { arrays, objects, lists, objectBytes, layout } = reachable;
    this.stride = referenceBytes(layout);
    let end = reserved;
    const allot = (owner: object, bytes: number) => (
      this.offsets.set(owner, end),
      (end += Math.max(8, bytes))
    );
    for (const array of arrays) allot(array, this.stride);
    for (const object of objects) allot(object, objectBytes);
    for (const [list, length] of lists) allot(list, length * this.stride);
    this.memory = new ScalarMemory(new ArrayBuffer(Math.max(8, end)));
    this.address = Number(pool.addressOf(this.memory.bytes));

    for (const array of arrays) this.describe(array);
    for (const object of objects) {
      this.known.set(this.addressOf(object), object);
      for (const { key, type, offset } of reachable.membersOf(object)) {
        const at = this.offsets.get(object)! + offset;
        if (type === 'ref') this.putReference(at, fieldIn(object, key));
        else this.memory.put(at, type, fieldIn(object, key), type === 'long' && fieldIn(object, `${key}^`));
      }
    }
    for (const [list, length] of lists)
      for (let k = 0, at = this.offsets.get(list)!; k < length; k++)
        this.putReference(at + k * this.stride, list[k]);
  }

  /** Of an object, or of a plane of references. */
  addressOf(owner: object): number {
    return this.address + this.offsets.get(owner)!;
  }

  /** The place must be zeroed. */
  putReference(at: number, value: unknown): void {
    if (value === null) return;
    const from = this.offsets.get(value as object)!;
    if (isArray(value as JavaObject)) this.memory.bytes.copyWithin(at, from, from + this.stride);
    else this.memory.putWide(at, this.address + from);
  }

  /** Undefined for what C has allocated itself. */
  getReference(at: number): Reference | undefined {
    return this.known.get(this.memory.getWide(at));
  }

  /** Copies back the fields and references that the code may have assigned. */
  writeBack(): void {
    const { reachable, memory } = this;
    for (const object of reachable.objects) {
      for (const { key, type, offset, isAssigned } of reachable.membersOf(object)) {
        if (!isAssigned) continue;
        const at = this.offsets.get(object)! + offset;
        object[key as '$'] = type === 'ref' ? this.getReference(at) : memory.get(at, type);
        if (type === 'long') object[`${key}^` as '$'] = memory.highHalf(at);
      }
    }
    if (!reachable.layout.storedTypes.includes('ref')) return;
    for (const [list, length] of reachable.lists)
      for (let k = 0, at = this.offsets.get(list)!; k < length; k++)
        list[k] = this.getReference(at + k * this.stride);
  }

  private describe(array: SparArray): void {
    const { memory, reachable } = this;
    const { planes, rank } = reachable.layout;
    const at = this.offsets.get(array)!;
    // Without elements, its own address tells it from other arrays.
    memory.putWide(at, this.address + at);
    if (array.length > 0 && reachable.passesElements(array)) {
      for (const [k, plane] of array.planes.slice(0, planes).entries())
        memory.putWide(
          at + 8 * k,
          reachable.lists.has(plane) ? this.addressOf(plane) : Number(this.pool.addressOf(plane)),
        );
    }
    array.shape.slice(0, rank).forEach((extent, d) => memory.putWide(at + 8 * (planes + d), extent));
    memory.putWide(at + 8 * (planes + rank), array.length);
    this.known.set(memory.getWide(at), array);
  }
}
