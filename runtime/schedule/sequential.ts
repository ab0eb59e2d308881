/** What sequential code costs. It runs on every processor, except that an assignment runs on its target's holders. */
import { elementBytes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { upTo } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Site } from '../ledger/traffic.ts';
import type { MoveRecorder } from '../moved/record.ts';
import type { Settings } from '../settings.ts';
import type { Accountant } from './elements.ts';
import type { ResidenceWatcher } from './residence.ts';

/** A value that only some processors have: an element, or a private scalar. */
export interface Located {
  readonly layout: Layout;
  readonly owner: number;
  /** The element that it is, or that it came from. */
  readonly site: Site;
  readonly bytes: number;
  /** Absent for a scalar. */
  readonly index?: readonly number[];
  readonly array?: SparArray;
  /** The processors that it has been sent to since. */
  sentTo?: Set<number>;
}

const EVERYONE = new Set<number>();

function locate(array: SparArray, index: readonly number[], site: Site): Located | undefined {
  const layout = array.distribution?.layout;
  if (!layout || layout.isEverywhere) return undefined;
  return { layout, owner: layout.ownerOf(index), site, bytes: elementBytes(array.element), index, array };
}

export class SequentialAccountant implements Accountant {
  /** Set while `resident` promises are checked. The other accountants find it here. */
  residence: ResidenceWatcher | undefined = undefined;
  /** Set where the elements that move are to be named. The other accountants find it here too. */
  moved: MoveRecorder | undefined = undefined;
  private operands: Located[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly settings: Settings,
  ) {}

  read(array: SparArray, index: readonly number[], site: Site): void {
    const element = locate(array, index, site);
    if (element) this.share(element);
  }

  readOperand(array: SparArray, index: readonly number[], site: Site): void {
    const element = locate(array, index, site);
    if (element) this.operands.push(element);
  }

  write({ distribution }: SparArray, index: readonly number[]): void {
    if (this.operands.length === 0) return;
    const holders = distribution?.layout.holdersOf(index);
    for (const operand of this.takeOperands()) {
      if (holders) this.send(operand, holders);
      else this.share(operand);
    }
  }

  /** Makes a private scalar an operand of the next store. */
  offer(scalar: Located): void {
    this.operands.push(scalar);
  }

  /** Sends a value to every processor that lacks it. */
  share(value: Located): null {
    this.residence?.needs(value);
    if (value.sentTo) this.send(value, upTo(value.layout.processors));
    else {
      const { array, index, layout, owner, site, bytes } = value;
      if (array) this.moved?.broadcast(array, layout, site, array.linear(index!), owner);
      this.ledger.recordBroadcast(layout, owner, site, bytes);
    }
    value.sentTo = EVERYONE;
    return null;
  }

  /**
   * Brings together the elements that have just been read and some private scalars: at `place`, or else at the
   * first of them. Gives where the result is.
   */
  compute(scalars: readonly (Located | null)[], bytes: number, place: Located | null): Located | null {
    const operands = [
      ...this.takeOperands(),
      ...scalars.filter((scalar) => scalar !== null && scalar.sentTo !== EVERYONE),
    ] as Located[];
    const home = place ?? operands[0];
    if (!home || !this.settings.isOn('private-scalars')) {
      for (const operand of operands) this.share(operand);
      return null;
    }
    const holders = home.layout.replicasOf(home.owner);
    for (const operand of operands) this.send(operand, holders);
    return { layout: home.layout, owner: home.owner, site: home.site, bytes };
  }

  takeOperands(): Located[] {
    const { operands } = this;
    this.operands = [];
    return operands;
  }

  private send(value: Located, receivers: readonly number[]): void {
    if (value.sentTo === EVERYONE) return;
    this.residence?.needs(value, receivers);
    for (const receiver of receivers) {
      const sender = value.layout.senderTo(receiver, value.owner);
      if (sender === receiver || value.sentTo?.has(receiver)) continue;
      (value.sentTo ??= new Set()).add(receiver);
      const { array, index, layout, site } = value;
      if (array) this.moved?.element(array, layout, site, array.linear(index!), sender, receiver);
      this.ledger.recordOperand(sender, receiver, value.site, value.bytes);
    }
  }
}
