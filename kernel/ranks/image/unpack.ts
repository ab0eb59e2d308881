/** Makes a session from an image. */
import { memoize } from '../../../compiler/memoize.ts';
import { Distribution } from '../../../runtime/array/distribution.ts';
import { newPlanes, type Plane } from '../../../runtime/array/element.ts';
import { Geometry } from '../../../runtime/array/geometry.ts';
import { reserveSerials, SparArray } from '../../../runtime/array/spar-array.ts';
import { View } from '../../../runtime/array/view.ts';
import { ArrayClass } from '../../../runtime/core/objects.ts';
import type {
  JavaClass,
  JavaElement,
  JavaObject,
  JavaType,
  Reference,
} from '../../../runtime/core/objects.ts';
import { IndexMap } from '../../../runtime/layout/index-map.ts';
import { Layout } from '../../../runtime/layout/layout.ts';
import { OpenFile } from '../../../runtime/library/natives/files.ts';
import type { ProgramLinker } from '../../workspace/evaluation/linker.ts';
import type { Session } from '../../workspace/session.ts';
import type { Holder } from '../../workspace/trial/heap.ts';
import { NULL } from './image.ts';
import type { ArrayImage, ElementImage, Image, ObjectImage, Pointer, Thing, TypeImage } from './image.ts';
import { restoreState, revivedProcessors } from './session-state.ts';
import { SymbolFinder, type ClassName } from './symbols.ts';

export interface Unpacked {
  /** For each load, the plane that awaits it, if that is in this process. */
  readonly planes: readonly (Plane | undefined)[];
  /** By the name that the loads give them. */
  readonly divided: ReadonlyMap<string, Distribution>;
}

class Unpacker implements Unpacked {
  readonly planes: (Plane | undefined)[] = [];
  readonly divided = new Map<string, Distribution>();
  private readonly holders: Holder[] = [];

  constructor(
    private readonly image: Image,
    private readonly linker: ProgramLinker,
    private readonly finder: SymbolFinder,
  ) {}

  run(): void {
    const { image, linker, finder } = this;
    // Making a string or a `Class` would otherwise run initialisers, whose results are in the image.
    for (const { name, isStarted, outcome } of image.classes)
      Object.assign(this.javaClass(name), { isStarted, outcome });
    for (const k of image.things.keys()) this.holder(k);
    image.things.forEach((thing, k) => this.fill(thing, this.holders[k]));
    for (const { name, value, valueH } of image.globals) {
      const variable = finder.globalOf(name);
      if (!variable) throw new Error(`the variable ${name.key} cannot be found again`);
      const cell = linker.cell(variable);
      cell.value = variable.type === 'ref' ? this.holder(value as Pointer) : value;
      if (variable.type === 'long') cell.valueH = valueH;
    }
    linker.runtime.lastHash = image.lastHash;
  }

  private readonly javaClass = memoize((name: ClassName): JavaClass => {
    const type = this.finder.classOf(name);
    if (!type) throw new Error(`the class ${name.key} cannot be found again`);
    return this.linker.javaClass(type);
  });

  private readonly element = memoize((image: ElementImage): JavaElement => ({
    ...image,
    references: image.references.map((type) => this.type(type)),
  }));

  private type(image: TypeImage): JavaType {
    return 'key' in image ? this.javaClass(image) : new ArrayClass(this.element(image.element), image.rank);
  }

  private holder(pointer: Pointer): Reference {
    return pointer === NULL ? null : (this.holders[pointer] ??= this.allocate(this.image.things[pointer]));
  }

  private allocate(thing: Thing): Holder {
    const { runtime } = this.linker;
    if (thing.kind === 'class') return runtime.classObject(this.type(thing.type));
    if (thing.kind === 'array') return Object.assign(this.array(thing), { serial: thing.serial });
    if (thing.kind === 'object')
      return thing.isInterned
        ? runtime.intern(thing.values.text as string)
        : new (this.javaClass(thing.type).Instance)();
    const { base, map } = thing;
    return new View(
      this.holder(base) as SparArray,
      'positions' in map
        ? IndexMap.identity(map.reach).picked(map.positions).reshaped(map.shape)
        : (Object.setPrototypeOf(map, IndexMap.prototype) as IndexMap),
    );
  }

  private array({ element: elementImage, shape, room, distribution: placed }: ArrayImage): SparArray {
    const element = this.element(elementImage);
    const array = new SparArray(element, [0]);
    if (!placed) {
      array.adopt(shape, newPlanes(element, room));
      return array;
    }
    const { processors, first, axes, weights } = placed.layout;
    const layout = new Layout(shape, processors, first, axes, weights);
    const distribution = new Distribution(
      element,
      placed.placement,
      revivedProcessors(placed.processors),
      layout,
    );
    const geometry = new Geometry(layout, placed.shadow);
    if (geometry.key !== distribution.geometry.key) distribution.widen(geometry, () => {});
    array.adopt(shape, distribution);
    return array;
  }

  private fill(thing: Thing, holder: Holder): void {
    if (thing.hash !== undefined) this.linker.runtime.hashes.set(holder, thing.hash);
    if (thing.kind === 'object') this.fillObject(thing, holder as JavaObject);
    if (thing.kind === 'array') this.fillArray(thing, holder as SparArray);
  }

  private fillObject({ values, state }: ObjectImage, object: JavaObject): void {
    Object.assign(object, values);
    for (const { key, type } of object.javaClass.description.fields())
      if (type === 'ref') object[key as `$${string}`] = this.holder(values[key] as Pointer);
    // An open file stays behind.
    if (state !== undefined) object.state = state === 'file' ? new OpenFile(undefined) : state;
  }

  private fillArray({ stores }: ArrayImage, { distribution, planes: own }: SparArray): void {
    for (const { owner, planes } of stores) {
      const store = !distribution ? own : distribution.isHere(owner) ? distribution.storeOf(owner) : [];
      for (const [k, values] of planes.entries()) {
        const plane = store[k];
        if (typeof values === 'number') {
          this.planes[values] = plane;
          const { part } = this.image.loads[values];
          if (part) this.divided.set(part.array, distribution!);
        } else if (Array.isArray(plane))
          (values as Int32Array).forEach((pointer, at) => (plane[at] = this.holder(pointer)));
        else (plane as Int8Array | undefined)?.set(values as Int8Array);
      }
    }
  }
}

/** The session is new. The planes of the loads are still to be filled. */
export function unpack(image: Image, session: Session): Unpacked {
  const { evaluator } = session;
  restoreState(session, image.state);
  reserveSerials(image.nextSerial);
  const history = image.lost.length > 0 ? [...image.history, { lost: image.lost }] : image.history;
  const finder = new SymbolFinder(evaluator, history, image.library);
  const unpacker = new Unpacker(image, evaluator.linker, finder);
  unpacker.run();
  finder.close();
  return unpacker;
}
