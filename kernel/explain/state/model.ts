/** A machine like the live one, on which a prediction counts its traffic. */
import { sum, upTo } from '../../../runtime/layout/integer.ts';
import type { Layout } from '../../../runtime/layout/layout.ts';
import { Ledger } from '../../../runtime/ledger/ledger.ts';
import type { Phase } from '../../../runtime/ledger/phase.ts';
import { pairKey, Tally } from '../../../runtime/ledger/tally.ts';
import type { Effort, Site, Traffic } from '../../../runtime/ledger/traffic.ts';
import { Machine } from '../../../runtime/machine.ts';
import { memoize } from '../../../compiler/memoize.ts';
import { Bookkeeper } from '../../../runtime/schedule/bookkeeper.ts';

const volumeOf = memoize(({ pairs }: Phase) => ({
  messages: sum(pairs.map(({ messages }) => messages)),
  bytes: sum(pairs.map(({ bytes }) => bytes)),
}));

/** The ledger at some moment. */
export interface Balance {
  readonly traffic: Traffic;
  readonly clocks: readonly number[];
}

/** Enters only what is certain, and can enter a stretch of traffic many times over. */
export class ModelLedger extends Ledger {
  /** Running totals, which cost nothing to read. */
  readonly volume = { messages: 0, bytes: 0 };
  /** How many pairs of processors have been entered, which is a measure of the work done. */
  entries = 0;
  knowsDepth = true;
  /** Asked before anything is entered, with the site if that is a message. */
  isCertain: (site?: Site) => boolean = () => true;
  private readonly repeated = new Tally();

  override record(given: Phase): void {
    const phase = this.chargedPhase(given);
    const moving = phase.sites.filter(({ messages }) => messages > 0);
    if (moving.map(({ site }) => this.isCertain(site)).includes(false) || !this.isCertain()) return;
    const { messages, bytes } = volumeOf(phase);
    this.add(messages, bytes, phase.pairs.length);
    super.record(phase);
  }

  override count(effort: Exclude<keyof Effort, 'depth'>, amount?: number): void {
    if (this.isCertain()) super.count(effort, amount);
  }

  override recordOperand(from: number, to: number, site: Site, bytes: number): void {
    if (!this.isCertain(site)) return;
    this.add(1, bytes, 1);
    super.recordOperand(from, to, site, bytes);
  }

  override recordBroadcast(layout: Layout, owner: number, site: Site, bytes: number): void {
    if (!this.isCertain(site)) return;
    const receivers = layout.processors - layout.copies;
    this.add(receivers, receivers * bytes, 1);
    super.recordBroadcast(layout, owner, site, bytes);
  }

  override current(): Traffic {
    const traffic = super.current();
    const whole = new Tally();
    whole.includeProcessors(traffic.processors);
    for (const part of [traffic, this.repeated.traffic()]) whole.addCell(part);
    return whole.traffic();
  }

  balance(): Balance {
    const traffic = this.current();
    this.entries += traffic.pairs.length + traffic.processors;
    return { traffic, clocks: upTo(traffic.processors).map((processor) => this.clocks.clockOf(processor)) };
  }

  /** Enters what came between two moments so many times more. */
  repeat(from: Balance, to: Balance, times: number): void {
    const { effort } = this.repeated;
    this.repeated.add(to.traffic, times);
    this.repeated.add(from.traffic, -times);
    for (const key of Object.keys(effort) as (keyof Effort)[]) {
      if (key !== 'depth') effort[key] += times * (to.traffic.effort[key] - from.traffic.effort[key]);
    }
    const gained = (key: 'messages' | 'bytes') => times * (to.traffic[key] - from.traffic[key]);
    this.add(gained('messages'), gained('bytes'), 0);
    this.repeatDelays(from, to, times);
  }

  /** If the clocks of all who took part have advanced alike, they go on doing so. Else only each message would tell. */
  private repeatDelays(from: Balance, to: Balance, times: number): void {
    const earlier = new Map(from.traffic.pairs.map((pair) => [pairKey(pair.from, pair.to), pair.messages]));
    const used = to.traffic.pairs.filter(
      (pair) => pair.messages !== earlier.get(pairKey(pair.from, pair.to)),
    );
    const members = [...new Set(used.flatMap((pair) => [pair.from, pair.to]))];
    const [delay, another] = new Set(members.map((member) => to.clocks[member] - from.clocks[member]));
    if (another !== undefined) this.knowsDepth = false;
    else for (const member of members) this.clocks.advance(member, to.clocks[member] + times * delay);
  }

  private add(messages: number, bytes: number, entries: number): void {
    this.volume.messages += messages;
    this.volume.bytes += bytes;
    this.entries += entries;
  }
}

export class Model extends Machine {
  declare readonly ledger: ModelLedger;
  readonly bookkeeper: Bookkeeper;

  constructor(live: Machine) {
    super({ write() {}, readInput: () => undefined, stop: live.host.stop }, live.requested);
    this.bookkeeper = new Bookkeeper(this.ledger, this.settings);
    this.processors = live.processors;
    this.advised = live.advised;
    this.settings.copyFrom(live.settings);
    this.anchors.copyFrom(live.anchors);
    this.runner.hasPlacedArrays = live.runner.hasPlacedArrays;
    this.runner.scheduler.learnFrom(live.runner.scheduler);
    this.collectives.learnFrom(live.collectives);
  }

  /** For asking whether a loop is scheduled. That loses its values, and what is known must not depend on the backend. */
  asUnderAuto<Answer>(ask: () => Answer): Answer {
    const { backend } = this.settings;
    this.settings.backend = 'auto';
    try {
      return ask();
    } finally {
      this.settings.backend = backend;
    }
  }

  /** How many values wait for the next store. */
  get operandsHeld(): number {
    const operands = this.sequential.takeOperands();
    for (const operand of operands) this.sequential.offer(operand);
    return operands.length;
  }

  protected override newLedger(processors: () => number): Ledger {
    return new ModelLedger(processors);
  }
}
