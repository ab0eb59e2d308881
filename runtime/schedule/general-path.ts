/** Counts the traffic of parallel or placed work that has no schedule, by testing the owner of each access. */
import { elementBytes } from '../array/element.ts';
import { nextSerial, type SparArray } from '../array/spar-array.ts';
import { Layout } from '../layout/layout.ts';
import { phaseOf, type Consignment, type Phase } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Motion, Site } from '../ledger/traffic.ts';
import type { MoveRecorder } from '../moved/record.ts';
import type { Settings } from '../settings.ts';
import type { Accountant } from './elements.ts';
import { communicationFault } from './preparation.ts';
import type { ResidenceWatcher } from './residence.ts';

/** The processors that hold a point of a layout. */
export interface Spot {
  readonly layout: Layout;
  readonly owner: number;
}

type Mutable<T> = { -readonly [K in keyof T]-?: T[K] };

/** The consignments of one phase. */
class Shipment {
  private readonly bySite = new Map<Site, Map<number, Omit<Mutable<Consignment>, 'descriptors'>>>();
  private readonly sent = new Map<string, Set<number>>();

  constructor(private readonly motion: Motion) {}

  /** `element` tells apart the things of one `source`. */
  add(from: number, to: number, site: Site, bytes: number, source: number, element: number): void {
    if (!this.bySite.has(site)) this.bySite.set(site, new Map());
    const byPair = this.bySite.get(site)!;
    let consignment = byPair.get(pairKey(from, to));
    if (!consignment) {
      consignment = { from, to, site, pattern: 'general path', elements: 0, elementBytes: bytes, reads: 0 };
      byPair.set(pairKey(from, to), consignment);
    }
    // A set holds at most 2^24 members.
    const key = `${source} ${from} ${to} ${element >>> 22}`;
    if (!this.sent.has(key)) this.sent.set(key, new Set());
    const sent = this.sent.get(key)!;
    consignment.reads++;
    consignment.elements += sent.has(element) ? 0 : 1;
    sent.add(element);
  }

  phase(settings: Settings): Phase {
    const all = [...this.bySite.values()].flatMap((byPair) => [...byPair.values()]);
    const consignments = all.map((each) => ({
      ...each,
      reads: this.motion === 'fetch' ? each.reads : undefined,
      descriptors: () => each.elements,
    }));
    return phaseOf(consignments, this.motion, settings);
  }
}

interface Touch {
  readonly kind: 'read' | 'write' | 'value';
  /** Where the element or the value is. */
  readonly at: Spot;
  readonly site: Site;
  readonly bytes: number;
  readonly source: number;
  readonly array?: SparArray;
  readonly element: number;
  readonly isSilent: boolean;
}

const VALUES = -1;

export class GeneralPath implements Accountant {
  /** Where the running statement is placed. Without a pragma, that is known only at the end of the iteration. */
  spot: Spot | undefined;
  /** Whether the running statement is in a `nocommunication` block. */
  isSilent = false;
  /** Whether any work has run on fewer than all processors. */
  isDivided = false;
  readonly everywhere: Spot;
  /** The operations that some processors have made, by processor, and those that all have. */
  readonly operations = new Map<number, number>();
  commonOperations = 0;
  private readonly firstPrivateArray = nextSerial();
  private readonly fetches = new Shipment('fetch');
  private readonly writeBacks = new Shipment('write-back');
  private undecided: Touch[] = [];
  private undecidedOperations = 0;
  private valuesSent = 0;
  private unplaced: Layout | undefined;

  constructor(
    processors: number,
    private readonly watcher?: ResidenceWatcher,
    private readonly meter?: { touch(worker: Spot): void },
    private readonly moved?: MoveRecorder,
  ) {
    this.everywhere = { layout: Layout.replicated([], processors), owner: 0 };
  }

  read(array: SparArray, index: readonly number[], site: Site): void {
    if (array.distribution) this.touchElement('read', array, index, site);
  }

  readOperand(array: SparArray, index: readonly number[], site: Site): void {
    this.read(array, index, site);
  }

  /** An unplaced array that the work itself made stays where it was made. */
  write(array: SparArray, index: readonly number[], site: Site): void {
    if (array.distribution || array.serial < this.firstPrivateArray)
      this.touchElement('write', array, index, site);
  }

  /** The running statement needs scalars that were computed elsewhere. */
  receive(from: Spot, site: Site, bytes: number): void {
    this.touch({
      kind: 'value',
      at: from,
      site,
      bytes,
      source: VALUES,
      element: this.valuesSent++,
      isSilent: this.isSilent,
    });
  }

  /** The running statement has made so many operations. */
  spend(operations: number, worker = this.spot): void {
    if (!worker) this.undecidedOperations += operations;
    else if (worker.layout.isEverywhere) this.commonOperations += operations;
    else if (operations > 0) {
      for (const processor of worker.layout.replicasOf(worker.owner))
        this.operations.set(processor, (this.operations.get(processor) ?? 0) + operations);
    }
  }

  /** An iteration runs with the first distributed element that it assigns, or else as a scheduled loop's would. */
  endIteration(): void {
    const touches = this.undecided;
    if (touches.length === 0 && this.undecidedOperations === 0) return;
    this.undecided = [];
    const writes = touches.filter(({ kind }) => kind === 'write');
    const home = (writes.length > 0 ? writes : touches).find(({ at }) => !at.layout.isEverywhere);
    this.spend(this.undecidedOperations, home?.at ?? this.everywhere);
    this.undecidedOperations = 0;
    for (const touch of touches) this.settle(touch, home?.at ?? this.everywhere);
  }

  phases(settings: Settings): [fetches: Phase, writeBacks: Phase] {
    this.endIteration();
    return [this.fetches.phase(settings), this.writeBacks.phase(settings)];
  }

  private touchElement(kind: 'read' | 'write', array: SparArray, index: readonly number[], site: Site): void {
    const layout = array.distribution?.layout;
    const at = layout ? { layout, owner: layout.ownerOf(index) } : this.everywhere;
    const bytes = elementBytes(array.element);
    this.touch({
      kind,
      at,
      site,
      bytes,
      source: array.serial,
      array,
      element: array.linear(index),
      isSilent: this.isSilent,
    });
  }

  private touch(touch: Touch): void {
    if (this.spot) this.settle(touch, this.spot);
    else this.undecided.push(touch);
  }

  private settle({ kind, at, site, bytes, source, array, element, isSilent }: Touch, worker: Spot): void {
    this.isDivided ||= !worker.layout.isEverywhere;
    if (kind !== 'value') this.meter?.touch(worker);
    if (kind !== 'value') this.watcher?.touches(site, kind === 'write', at, element, worker);
    const [origin, destination] = kind === 'write' ? [worker, at] : [at, worker];
    if (origin.layout.isEverywhere) return;
    for (const to of destination.layout.replicasOf(destination.owner)) {
      const from = origin.layout.senderTo(to, origin.owner);
      if (from === to) continue;
      if (isSilent) throw communicationFault(site);
      (kind === 'read' ? this.fetches : this.writeBacks).add(from, to, site, bytes, source, element);
      if (array) this.moved?.element(array, this.layoutOf(array), site, element, from, to);
    }
  }

  private layoutOf(array: SparArray): Layout {
    if (array.distribution) return array.distribution.layout;
    if (this.unplaced?.shape !== array.shape)
      this.unplaced = Layout.replicated(array.shape, this.everywhere.layout.processors);
    return this.unplaced;
  }
}
