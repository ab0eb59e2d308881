/** Which elements went from which processor to which during a cell. The ledger counts them, and this names them. */
import type { Layout } from '../layout/layout.ts';
import type { Region } from '../layout/region.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Site } from '../ledger/traffic.ts';
import { isListed, type Selection } from '../schedule/selection.ts';
import { PositionSet } from './position-set.ts';

/** The record stops at the first of these, which keeps it under about 15 MB. */
const MOST = { arrays: 64, regions: 30_000, pages: 30_000, parcels: 300_000 };

export interface Parcel {
  readonly from: number;
  readonly to: number;
  readonly elements: readonly Selection[];
}

/** The elements of one array that went from one processor to another. The regions may overlap. */
export interface Load {
  readonly from: number;
  readonly to: number;
  readonly regions: Region[];
  readonly positions: PositionSet;
}

/** It keeps neither the array nor a schedule alive. */
export class MovedArray {
  readonly loads = new Map<number, Load>();
  /** By layout and owner, the elements that went to all processors that lack them. */
  readonly broadcasts = new Map<Layout, Map<number, PositionSet>>();
  readonly seen = new WeakSet<object>();
  readonly seenKeys = new Set<string>();

  /** `layout` and `site` are those of the first move. */
  constructor(
    readonly serial: number,
    readonly layout: Layout,
    readonly site: Site,
  ) {}

  load(from: number, to: number): Load {
    let load = this.loads.get(pairKey(from, to));
    if (!load)
      this.loads.set(pairKey(from, to), (load = { from, to, regions: [], positions: new PositionSet() }));
    return load;
  }
}

export interface MovedElements {
  readonly arrays: readonly MovedArray[];
  /** More moved than the record has room for, and it has only what moved first. */
  readonly isCut: boolean;
}

interface Identified {
  readonly serial: number;
}

function haveOneShape({ shape }: Layout, other: Layout): boolean {
  return shape === other.shape || shape.every((extent, d) => extent === other.shape[d]);
}

export class MoveRecorder {
  private arrays = new Map<number, MovedArray[]>();
  private room = { ...MOST };
  private isCut = false;

  /** `parcels` is asked only the first time that this array moves under `key`, so a schedule's later runs cost nothing. */
  parcels(
    array: Identified,
    layout: Layout,
    site: Site,
    key: object | string,
    parcels: () => Iterable<Parcel>,
  ): void {
    const moved = this.recordOf(array, layout, site);
    if (!moved || (typeof key === 'string' ? moved.seenKeys.has(key) : moved.seen.has(key))) return;
    if (typeof key === 'string') moved.seenKeys.add(key);
    else moved.seen.add(key);
    this.spend('parcels');
    for (const { from, to, elements } of parcels()) {
      if (this.isCut) return;
      this.spend('parcels');
      for (const selection of from === to ? [] : elements) this.add(moved.load(from, to), selection);
    }
  }

  /** One element, by its row-major position. */
  element(array: Identified, layout: Layout, site: Site, position: number, from: number, to: number): void {
    if (this.recordOf(array, layout, site)?.load(from, to).positions.add(position)) this.spend('pages');
  }

  /** One element, to each processor that lacks it. */
  broadcast(array: Identified, layout: Layout, site: Site, position: number, owner: number): void {
    const moved = this.recordOf(array, layout, site);
    if (!moved) return;
    let byOwner = moved.broadcasts.get(layout);
    if (!byOwner) moved.broadcasts.set(layout, (byOwner = new Map()));
    let positions = byOwner.get(owner);
    if (!positions) byOwner.set(owner, (positions = new PositionSet()));
    if (positions.add(position)) this.spend('pages');
  }

  /** Since the last `closeCell`. */
  current(): MovedElements {
    return { arrays: [...this.arrays.values()].flat(), isCut: this.isCut };
  }

  closeCell(): MovedElements {
    const moved = this.current();
    this.arrays = new Map();
    this.room = { ...MOST };
    this.isCut = false;
    return moved;
  }

  private add(load: Load, selection: Selection): void {
    if (!isListed(selection)) {
      load.regions.push(selection);
      return this.spend('regions');
    }
    for (let k = 0; k < selection.length && !this.isCut; k++)
      if (load.positions.add(selection[k])) this.spend('pages');
  }

  /** An array that `setSize` has changed counts as another. */
  private recordOf({ serial }: Identified, layout: Layout, site: Site): MovedArray | undefined {
    if (this.isCut) return undefined;
    const shapes = this.arrays.get(serial) ?? [];
    for (const known of shapes) if (haveOneShape(known.layout, layout)) return known;
    this.spend('arrays');
    if (this.isCut) return undefined;
    const moved = new MovedArray(serial, layout, site);
    this.arrays.set(serial, [...shapes, moved]);
    return moved;
  }

  private spend(what: keyof typeof MOST): void {
    if (--this.room[what] < 0) this.isCut = true;
  }
}
