import { Distribution } from '../../../runtime/array/distribution.ts';
import type { ElementType } from '../../../runtime/array/element.ts';
import { checkedLength, SparArray } from '../../../runtime/array/spar-array.ts';
import { Window } from '../../../runtime/array/view.ts';
import type { IndexMap } from '../../../runtime/layout/index-map.ts';
import { ravel, unravel } from '../../../runtime/layout/integer.ts';
import type { Layout } from '../../../runtime/layout/layout.ts';
import type { Placement } from '../../../runtime/layout/placement.ts';
import type { ProcessorSet } from '../../../runtime/layout/processors.ts';
import type { Holder, Memory } from './memory.ts';
import { Unknown, type Value } from './values.ts';

const NO_PLANES: ElementType = { name: '', planes: [] };
/** The key under which all elements are written at once. */
const ALL = -1;

interface Contents {
  /** What the elements are that have not been written: a live array's, unknown, or else their defaults. */
  readonly base: SparArray | Unknown | undefined;
  /** How much of `base` is left after resizing. */
  readonly kept: readonly number[];
  /** By row-major position, and within that by plane. */
  readonly written: Map<number, Value>;
}

/** An array with a layout and no storage. The runtime's schedules and accountants take it for a real one. */
export class Phantom extends SparArray implements Holder<number> {
  declare serial: number;
  /** Set while it depends on an unknown whether the array has been written since a loop last looked at it. */
  versionDoubt: Unknown | undefined;
  private isWrittenSinceWatch = true;
  private contents: Contents;

  constructor(
    readonly memory: Memory,
    element: ElementType,
    shape: readonly number[],
    readonly born = memory.now,
  ) {
    checkedLength(shape);
    super(element, [0]);
    this.adopt(shape, []);
    this.contents = { base: undefined, kept: shape, written: new Map() };
    memory.arrays.push(this);
  }

  /** It has the live array's identity and version, so that cached schedules hold for it too. */
  static of(memory: Memory, live: SparArray, born: number): Phantom {
    if (live.view) return new PhantomView(memory.mirror(live.view.base, born) as Phantom, live.view.map);
    const phantom = new Phantom(memory, live.element, live.shape, born);
    if (live.distribution) {
      const { placement, processors, layout, geometry } = live.distribution;
      phantom.place(placement, processors, layout).geometry = geometry;
    }
    phantom.contents = { ...phantom.contents, base: live };
    phantom.isWrittenSinceWatch = false;
    return Object.assign(phantom, { serial: live.serial, version: live.version });
  }

  override get stored(): ElementType {
    return NO_PLANES;
  }

  get isDistributed(): boolean {
    return this.distribution !== undefined && !this.distribution.layout.isEverywhere;
  }

  place(placement: Placement, processors: ProcessorSet, layout: Layout): Distribution {
    const distribution = new Distribution(NO_PLANES, placement, processors, layout);
    this.adopt(this.shape, distribution);
    return distribution;
  }

  copy(): Phantom {
    const { distribution, contents } = this;
    const copy = new Phantom(this.memory, this.element, this.shape);
    if (distribution) copy.place(distribution.placement, distribution.processors, distribution.layout);
    copy.contents = { ...contents, written: new Map(contents.written) };
    return copy;
  }

  /** Call this once the array has its new shape. Each element stays at its index. */
  resizedFrom(old: readonly number[]): void {
    const { shape, contents } = this;
    const planes = this.element.planes.length;
    let { written } = contents;
    if (shape[0] < old[0] || shape.some((extent, d) => d > 0 && extent !== old[d])) {
      written = new Map();
      for (const [key, value] of contents.written) {
        const index = unravel(Math.floor(key / planes), old, [...old]);
        if (index.every((at, d) => at < shape[d]))
          written.set(ravel(index, shape) * planes + (key % planes), value);
      }
    }
    this.contents = {
      ...contents,
      kept: contents.kept.map((extent, d) => Math.min(extent, shape[d])),
      written,
    };
  }

  override watch(): number {
    this.isWrittenSinceWatch = false;
    return this.version;
  }

  override peek(index: readonly number[], plane: number): Value {
    const { base, kept, written } = this.contents;
    const value = written.size > 0 ? written.get(this.keyOf(index, plane)) : undefined;
    if (value !== undefined) return value;
    const type = this.element.planes[plane];
    if (base instanceof Unknown)
      return type !== 'ref' || this.element.name === 'String' ? base.inert : base.wild;
    if (base && (kept === this.shape || index.every((at, d) => at < kept[d])))
      return this.memory.mirror(base.peek(index, plane));
    return type === 'ref' ? null : type === 'long' ? 0n : 0;
  }

  override poke(index: readonly number[], plane: number, value: Value): void {
    this.noteWrite(this.memory.doubt());
    this.memory.write(this, this.keyOf(index, plane), value);
  }

  /** Makes all elements unknown. With a `doubt`, it may be that none is really written. */
  forget(unknown: Unknown, doubt = this.memory.doubt()): void {
    this.noteWrite(doubt);
    this.memory.write(this, ALL, unknown.wild);
  }

  get(key: number): Value {
    const { base, written } = this.contents;
    if (key === ALL) return base instanceof Unknown && written.size === 0 ? base.wild : this.contents;
    const planes = this.element.planes.length;
    return this.peek(unravel(Math.floor(key / planes), this.shape, [...this.shape]), key % planes);
  }

  put(key: number, value: Value): void {
    if (key !== ALL) this.contents.written.set(key, value);
    else if (value instanceof Unknown) this.contents = { base: value, kept: this.shape, written: new Map() };
    else this.contents = value as Contents;
  }

  noteWrite(doubt: Unknown | undefined): void {
    this.touch();
    this.isWrittenSinceWatch ||= !doubt;
    this.versionDoubt = this.isWrittenSinceWatch ? undefined : doubt;
  }

  private keyOf(index: readonly number[], plane: number): number {
    return this.linear(index) * this.element.planes.length + plane;
  }
}

/** All that is known of its elements is known of its base. */
export class PhantomView extends Phantom {
  override readonly view: Window<Phantom>;

  constructor(base: Phantom, map: IndexMap) {
    super(base.memory, base.element, map.shape);
    this.view = new Window(base, map);
  }

  override get isDistributed(): boolean {
    return this.view.base.isDistributed;
  }

  override watch(): number {
    return this.view.base.watch();
  }

  override peek(index: readonly number[], plane: number): Value {
    return this.view.base.peek(this.view.locate(index), plane);
  }

  override poke(index: readonly number[], plane: number, value: Value): void {
    this.view.base.poke(this.view.locate(index), plane, value);
  }

  override forget(unknown: Unknown, doubt?: Unknown): void {
    this.view.base.forget(unknown, doubt);
  }
}
