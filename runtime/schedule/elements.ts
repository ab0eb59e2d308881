import { elementBytes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Site } from '../ledger/traffic.ts';

/** Decides what the accesses of running code cost. */
export interface Accountant {
  read(array: SparArray, index: readonly number[], site: Site): void;
  /** A read that only the holders of the next element to be written need. */
  readOperand(array: SparArray, index: readonly number[], site: Site): void;
  write(array: SparArray, index: readonly number[], site: Site): void;
}

interface Operand {
  readonly array: SparArray;
  readonly index: readonly number[];
  readonly site: Site;
}

/** Sequential code runs on every processor, except that an assignment runs on the holders of its target. */
export class SequentialAccountant implements Accountant {
  private operands: Operand[] = [];

  constructor(private readonly ledger: Ledger) {}

  read({ distribution, element }: SparArray, index: readonly number[], site: Site): void {
    const layout = distribution?.layout;
    if (!layout || layout.isEverywhere) return;
    this.ledger.recordBroadcast(layout, layout.ownerOf(index), site, elementBytes(element));
  }

  readOperand(array: SparArray, index: readonly number[], site: Site): void {
    if (array.distribution) this.operands.push({ array, index, site });
  }

  write(target: SparArray, targetIndex: readonly number[]): void {
    if (this.operands.length === 0) return;
    const holders = target.distribution?.layout.holdersOf(targetIndex);
    for (const { array, index, site } of this.operands) {
      if (!holders) {
        this.read(array, index, site);
        continue;
      }
      const { layout } = array.distribution!;
      const owner = layout.ownerOf(index);
      for (const holder of holders) {
        const sender = layout.senderTo(holder, owner);
        if (sender !== holder) this.ledger.recordOperand(sender, holder, site, elementBytes(array.element));
      }
    }
    this.dropOperands();
  }

  dropOperands(): void {
    this.operands = [];
  }
}

/**
 * The slow path of element access: it checks the bounds, finds the owner and has the traffic counted.
 * Values are as planes hold them. Without a site, as for a further plane of one element, nothing is counted.
 */
export class Elements {
  private accountant: Accountant;
  readonly sequential: SequentialAccountant;
  /** While work is placed, a store to an unplaced array is traffic too, and must take the slow path. */
  seesAllStores = false;

  constructor(
    ledger: Ledger,
    private readonly settle: (array: SparArray) => void,
  ) {
    this.accountant = this.sequential = new SequentialAccountant(ledger);
  }

  /** Without an accountant, code is sequential again. */
  account(accountant?: Accountant): void {
    this.accountant = accountant ?? this.sequential;
    this.seesAllStores = accountant !== undefined;
  }

  load(array: SparArray, index: readonly number[], plane: number, site?: Site): unknown {
    this.prepare(array, index);
    if (site) this.accountant.read(array, index, site);
    return array.peek(index, plane);
  }

  loadOperand(array: SparArray, index: readonly number[], plane: number, site?: Site): unknown {
    this.prepare(array, index);
    if (site) this.accountant.readOperand(array, index, site);
    return array.peek(index, plane);
  }

  store(array: SparArray, index: readonly number[], plane: number, value: unknown, site?: Site): void {
    this.prepare(array, index);
    if (site) this.accountant.write(array, index, site);
    array.poke(index, plane, value);
  }

  private prepare(array: SparArray, index: readonly number[]): void {
    array.checkIndex(index);
    this.settle(array);
  }
}
