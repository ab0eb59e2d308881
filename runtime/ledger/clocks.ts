/** Messages that are all sent before any is received: a sender, then its receiver, and so on. */
export type Round = readonly number[];

/** For each processor, the longest chain of messages that it has had to wait for. */
export class Clocks {
  depth = 0;
  private readonly clocks: number[] = [];
  // A broadcast raises every clock but the sender's, which this records in constant time.
  private floor = 0;
  private lastBroadcaster = -1;

  send(from: number, to: number): void {
    this.advance(to, this.clockOf(from) + 1);
  }

  exchange(round: Round): void {
    const arrivals: number[] = [];
    for (let k = 0; k < round.length; k += 2) arrivals.push(this.clockOf(round[k]) + 1);
    for (let k = 0; k < arrivals.length; k++) this.advance(round[2 * k + 1], arrivals[k]);
  }

  broadcast(from: number): void {
    const sent = this.clockOf(from);
    this.clocks[from] = sent;
    this.floor = Math.max(this.floor, sent + 1);
    this.lastBroadcaster = from;
    this.depth = Math.max(this.depth, this.floor);
  }

  clockOf(processor: number): number {
    return Math.max(this.clocks[processor] ?? 0, processor === this.lastBroadcaster ? 0 : this.floor);
  }

  advance(processor: number, time: number): void {
    this.clocks[processor] = Math.max(this.clocks[processor] ?? 0, time);
    this.depth = Math.max(this.depth, time);
  }
}
