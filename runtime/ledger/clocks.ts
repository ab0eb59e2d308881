import { TRANSFER_LENGTH, type Exchange } from '../model/steps.ts';

/** Messages that are all sent before any is received: a sender, then its receiver, and so on. */
export type Round = readonly number[];

/** Exchanges are entered in batches, since a loop leaves the caches cold. */
const MOST_NUMBERS_WAITING = 1 << 15;

/** For each processor, the longest chain of messages that it has had to wait for. */
export class Clocks {
  private longest = 0;
  private readonly clocks: number[] = [];
  private readonly arrivals: number[] = [];
  private waiting: Exchange[] = [];
  private numbersWaiting = 0;
  // A broadcast raises every clock but the sender's, which this records in constant time.
  private floor = 0;
  private lastBroadcaster = -1;

  get depth(): number {
    this.catchUp();
    return this.longest;
  }

  send(from: number, to: number): void {
    this.advance(to, this.clockOf(from) + 1);
  }

  exchange(exchange: Exchange): void {
    this.waiting.push(exchange);
    this.numbersWaiting += exchange.transfers.length;
    if (this.numbersWaiting > MOST_NUMBERS_WAITING) this.catchUp();
  }

  broadcast(from: number): void {
    const sent = this.clockOf(from);
    this.clocks[from] = sent;
    this.floor = Math.max(this.floor, sent + 1);
    this.lastBroadcaster = from;
    this.longest = Math.max(this.longest, this.floor);
  }

  clockOf(processor: number): number {
    this.catchUp();
    return Math.max(this.clocks[processor] ?? 0, processor === this.lastBroadcaster ? 0 : this.floor);
  }

  advance(processor: number, time: number): void {
    this.catchUp();
    this.clocks[processor] = Math.max(this.clocks[processor] ?? 0, time);
    this.longest = Math.max(this.longest, time);
  }

  private catchUp(): void {
    if (this.numbersWaiting === 0) return;
    const { waiting } = this;
    this.waiting = [];
    this.numbersWaiting = 0;
    for (const exchange of waiting) this.enter(exchange);
  }

  private enter({ transfers, ends }: Exchange): void {
    const { arrivals } = this;
    for (let round = 0, start = 0; round < ends.length; start = ends[round++]) {
      const end = ends[round];
      for (let k = start; k < end; k++) arrivals[k] = this.clockOf(transfers[TRANSFER_LENGTH * k] | 0) + 1;
      for (let k = start; k < end; k++) this.advance(transfers[TRANSFER_LENGTH * k + 1] | 0, arrivals[k]);
    }
  }
}
