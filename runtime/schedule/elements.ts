import type { SparArray } from '../array/spar-array.ts';
import type { Window } from '../array/view.ts';
import type { Disks } from '../disk/disks.ts';
import type { Site } from '../ledger/traffic.ts';
import { cluster } from '../transport/cluster.ts';
import type { SequentialAccountant } from './sequential.ts';

/** Decides what the accesses of running code cost. */
export interface Accountant {
  read(array: SparArray, index: readonly number[], site: Site): void;
  /** A read that only the holders of the next element to be written need. */
  readOperand(array: SparArray, index: readonly number[], site: Site): void;
  write(array: SparArray, index: readonly number[], site: Site): void;
}

/**
 * The slow path of element access: it checks the bounds, finds the owner and has the traffic counted.
 * An access to a view is one to its base.
 * Values are as planes hold them. Without a site, as for a further plane of one element, nothing is counted.
 */
export class Elements {
  private accountant: Accountant;
  /** While work is placed, a store to an unplaced array is traffic too, and must take the slow path. */
  seesAllStores = false;

  constructor(
    private readonly sequential: SequentialAccountant,
    private readonly settle: (array: SparArray) => void,
    private readonly charged: (site: Site) => Site,
    private readonly disks: Pick<Disks, 'touch'>,
  ) {
    this.accountant = sequential;
  }

  /** Without an accountant, code is sequential again. */
  account(accountant?: Accountant): void {
    this.accountant = accountant ?? this.sequential;
    this.seesAllStores = accountant !== undefined;
  }

  load(array: SparArray, index: readonly number[], plane: number, site?: Site): unknown {
    this.prepare(array, index, site);
    if (array.view) return this.load(array.view.base, this.inBase(array.view, index, site), plane, site);
    if (site) this.page(array, index, false, site);
    if (site) this.accountant.read(array, index, this.charged(site));
    return array.peek(index, plane);
  }

  loadOperand(array: SparArray, index: readonly number[], plane: number, site?: Site): unknown {
    this.prepare(array, index, site);
    if (array.view)
      return this.loadOperand(array.view.base, this.inBase(array.view, index, site), plane, site);
    if (site) this.page(array, index, false, site);
    if (site) this.accountant.readOperand(array, index, this.charged(site));
    return array.peek(index, plane);
  }

  store(array: SparArray, index: readonly number[], plane: number, value: unknown, site?: Site): void {
    this.prepare(array, index, site);
    if (array.view)
      return this.store(array.view.base, this.inBase(array.view, index, site), plane, value, site);
    if (site) this.page(array, index, true, site);
    if (site) this.accountant.write(array, index, this.charged(site));
    array.poke(index, plane, value);
  }

  private page(array: SparArray, index: readonly number[], writes: boolean, site: Site): void {
    if (array.distribution?.placement.confines?.slabs) this.disks.touch(array, index, writes, site);
  }

  private inBase(view: Window, index: readonly number[], site: Site | undefined): number[] {
    if (site) this.sequential.residence?.sitesOfViews.add(site);
    return view.locate(index);
  }

  private prepare(array: SparArray, index: readonly number[], site: Site | undefined): void {
    if (cluster && site && array.distribution?.shared) cluster.stoppingPoint();
    array.checkIndex(index);
    this.settle(array);
  }
}
