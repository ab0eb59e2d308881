/** Makes the image of a session. */
import { memoize } from '../../../compiler/memoize.ts';
import type { Distribution } from '../../../runtime/array/distribution.ts';
import { planeBytes, type Plane } from '../../../runtime/array/element.ts';
import { nextSerial, type SparArray } from '../../../runtime/array/spar-array.ts';
import { forEachIndex } from '../../../runtime/array/view.ts';
import { elementOf, isArray } from '../../../runtime/core/objects.ts';
import type { JavaClass, JavaElement, JavaObject, JavaString } from '../../../runtime/core/objects.ts';
import type { JavaType, Reference } from '../../../runtime/core/objects.ts';
import { ravel } from '../../../runtime/layout/integer.ts';
import { wholeRegion } from '../../../runtime/layout/region.ts';
import { OpenFile } from '../../../runtime/library/natives/files.ts';
import { rankOf } from '../../../runtime/mpi/hosting.ts';
import { groupBy } from '../../../runtime/schedule/nest.ts';
import { cluster } from '../../../runtime/transport/cluster.ts';
import type { Session } from '../../workspace/session.ts';
import { forEachReference, type Holder } from '../../workspace/trial/heap.ts';
import { NULL } from './image.ts';
import type {
  ArrayImage,
  ElementImage,
  Image,
  Load,
  PlaneImage,
  Pointer,
  Thing,
  TypeImage,
} from './image.ts';
import { stateOf } from './session-state.ts';
import { SymbolNames } from './symbols.ts';

/** A plane of an unplaced array that is longer than this becomes a load. */
const LONGEST_INLINE = 1 << 16;

export interface Limits {
  /** A variable that leads to such an array is left out. */
  omits?(array: SparArray): boolean;
  /** In objects and elements. Variables that would take more are left out, and so is past traffic. */
  readonly room?: number;
}

export interface Packed {
  readonly image: Image;
  /** For each load that is not a part of a divided array. */
  readonly planes: readonly (Plane | undefined)[];
  /** The arrays that are divided among ranks, by the name that their loads give them. */
  readonly divided: ReadonlyMap<string, Distribution>;
}

/** Equal on all ranks, since they make such arrays in the same order. */
export function dividedName({ shared, layout, element }: Distribution): string | undefined {
  return shared && `${shared.number} ${element.planes} ${layout.key.replace(/table\d+/g, 'table')}`;
}

class Packer {
  readonly things: Thing[] = [];
  readonly loads: Load[] = [];
  readonly planes: (Plane | undefined)[] = [];
  readonly divided = new Map<string, Distribution>();
  private readonly holders: Holder[] = [];
  private readonly pointers = new Map<Holder, Pointer>();
  private room: number;

  constructor(
    private readonly session: Session,
    private readonly names: SymbolNames,
    private readonly limits: Limits,
  ) {
    this.room = limits.room ?? Infinity;
  }

  /** Whether all that these lead to may be packed. If so, it counts against the room. */
  admits(roots: readonly Reference[]): boolean {
    const { omits } = this.limits;
    if (!omits && this.room === Infinity) return true;
    const found = new Set(roots.filter((root): root is Holder => root !== null && !this.pointers.has(root)));
    let size = 0;
    for (const holder of found) {
      const isWhole = isArray(holder) && !holder.view;
      if (isWhole && omits?.(holder)) return false;
      const text = (holder as JavaString).text ?? '';
      size += 1 + text.length / 8 + (isArray(holder) && !holder.view?.map.isAffine ? holder.room : 0);
      if (size > this.room) return false;
      forEachReference(holder, (inner) => void (this.pointers.has(inner) || found.add(inner)));
    }
    this.room -= size;
    return true;
  }

  /** Packs all that it leads to. */
  pack(root: Reference): Pointer {
    const pointer = this.pointerTo(root);
    const { hashes } = this.session.evaluator.linker.runtime;
    while (this.things.length < this.holders.length) {
      const holder = this.holders[this.things.length];
      this.things.push({
        ...(isArray(holder) ? this.array(holder) : this.object(holder)),
        hash: hashes.get(holder),
      });
    }
    return pointer;
  }

  readonly className = memoize((type: JavaClass) =>
    this.names.ofClass(this.session.evaluator.linker.classOf(type)),
  );

  private readonly element = memoize(({ name, planes, references, isTuple }: JavaElement): ElementImage => ({
    name,
    planes,
    references: references.map((type) => this.type(type)),
    isTuple,
  }));

  private type(type: JavaType): TypeImage {
    return type.kind === 'class'
      ? this.className(type)
      : { element: this.element(type.element), rank: type.rank };
  }

  private pointerTo(reference: Reference): Pointer {
    if (reference === null) return NULL;
    if (!this.pointers.has(reference)) this.pointers.set(reference, this.holders.push(reference) - 1);
    return this.pointers.get(reference)!;
  }

  private object(object: JavaObject): Thing {
    const { javaClass, state } = object;
    if (javaClass.name === 'java.lang.Class') return { kind: 'class', type: this.type(state as JavaType) };
    const values: Record<string, unknown> = {};
    for (const field of javaClass.description.fields()) {
      const key = field.key as `$${string}`;
      values[key] = field.type === 'ref' ? this.pointerTo(object[key] as Reference) : object[key];
      if (field.type === 'long') values[`${key}^`] = object[`${key}^`];
    }
    const { text } = object as JavaString;
    if (text !== undefined) values.text = text;
    const isInterned =
      text !== undefined && this.session.evaluator.linker.runtime.interned.get(text) === object;
    const kept = state instanceof OpenFile ? 'file' : state;
    return { kind: 'object', type: this.className(javaClass), values, isInterned, state: kept };
  }

  private array(array: SparArray): Thing {
    const { view, distribution, shape, serial, room } = array;
    if (view) {
      const [base, { map }] = [this.pointerTo(view.base), view];
      if (map.isAffine) return { kind: 'view', base, map };
      const [positions, { reach }] = [new Int32Array(array.length), map];
      forEachIndex(array, (index, position) => (positions[position] = ravel(map.locate(index), reach)));
      return { kind: 'view', base, map: { shape, reach, positions } };
    }
    const common = { kind: 'array' as const, element: this.element(elementOf(array)), shape, serial, room };
    if (!distribution) {
      const planes = array.planes.map((plane) => this.plane(plane, plane.length <= LONGEST_INLINE));
      return { ...common, stores: [{ owner: 0, planes }] };
    }
    const { placement, processors, layout, geometry } = distribution;
    const { first, axes, weights } = layout;
    const frame = { shape, processors: layout.processors, first, axes, weights };
    const placed = { placement, processors, layout: frame, shadow: geometry.shadow };
    return { ...common, distribution: placed, stores: this.stores(distribution) };
  }

  private stores(distribution: Distribution): ArrayImage['stores'] {
    const { layout, element } = distribution;
    const name = dividedName(distribution);
    if (name) this.divided.set(name, distribution);
    return layout.partsOf(wholeRegion(layout.shape)).map(({ owner }) => {
      if (!name)
        return { owner, planes: distribution.storeOf(owner).map((plane) => this.plane(plane, false)) };
      const [rank, { size }] = [rankOf(owner, layout.processors, cluster!.size), distribution.tileOf(owner)];
      const planes = element.planes.map((type, plane) =>
        this.load({ bytes: size * planeBytes(type), rank, part: { array: name, owner, plane } }),
      );
      return { owner, planes };
    });
  }

  private plane(plane: Plane, isInline: boolean): PlaneImage {
    if (Array.isArray(plane)) return Int32Array.from(plane as Reference[], (each) => this.pointerTo(each));
    const values = plane as Int8Array;
    return isInline || this.limits.room ? values : this.load({ bytes: values.byteLength, rank: 0 }, plane);
  }

  private load(load: Load, plane?: Plane): number {
    this.planes.push(plane);
    return this.loads.push(load) - 1;
  }
}

/** It communicates nothing, and so any rank can do it alone. */
export function pack(session: Session, limits: Limits = {}): Packed {
  const { evaluator } = session;
  const { linker, history, compiler } = evaluator;
  const names = new SymbolNames(evaluator);
  const packer = new Packer(session, names, limits);
  const named = linker.globals.values().flatMap((variable) => {
    const global = names.ofGlobal(variable);
    return global ? [{ ...global, isReference: variable.type === 'ref', cell: linker.cell(variable) }] : [];
  });
  const inScope = new Set<object>(compiler.checker.variables().values());
  const [globals, lost]: [Image['globals'][number][], string[]] = [[], []];
  // The library's come first, so that they always find room.
  const ordered = named.toSorted((a, b) => Number(!a.name.owner?.library) - Number(!b.name.owner?.library));
  for (const [symbol, scalars] of groupBy(ordered, (each) => each.symbol)) {
    const references = scalars
      .filter(({ isReference }) => isReference)
      .map(({ cell }) => cell.value as Reference);
    if (packer.admits(references)) {
      for (const { name, cell, isReference } of scalars)
        globals.push({
          name,
          value: isReference ? packer.pack(cell.value as Reference) : cell.value,
          valueH: cell.valueH,
        });
    } else if (inScope.has(symbol) || scalars[0].name.owner) lost.push(scalars[0].text);
  }
  const all = linker.classes.values().map(linker.javaClass);
  const image: Image = {
    history,
    state: stateOf(session, limits.room === undefined),
    library: [...new Set(all.flatMap((type) => packer.className(type).library ?? []))],
    classes: all
      .filter(({ isStarted, outcome }) => isStarted || outcome)
      .map((type) => ({ name: packer.className(type), isStarted: type.isStarted, outcome: type.outcome })),
    globals,
    things: packer.things,
    loads: packer.loads,
    lost: lost.sort(),
    lastHash: linker.runtime.lastHash,
    nextSerial: nextSerial(),
  };
  return { image, planes: packer.planes, divided: packer.divided };
}
