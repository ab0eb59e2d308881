/** What messages do to the clocks. Several messages of one transfer are a pipeline, which is timed in closed form. */
import type { Site } from '../ledger/traffic.ts';
import type { ClockSet } from './clock-set.ts';
import type { PathNode } from './critical-path.ts';
import type { Network } from './network.ts';
import { TRANSFER_LENGTH, type Exchange } from './steps.ts';

/** Up to so many, sorting by insertion is quicker. */
const FEW = 16;

/** Sorts `order[start:end]` by time, and then by position. It is cheap if they are in order from the last run. */
function sortByTime(order: Int32Array, start: number, end: number, times: Float64Array): void {
  for (let k = start + 1; k < end; k++) {
    const item = order[k];
    const time = times[item];
    let at = k;
    for (; at > start; at--) {
      const other = order[at - 1];
      if (times[other] < time || (times[other] === time && other < item)) break;
      if (end - start > FEW)
        return void order.subarray(start, end).sort((a, b) => times[a] - times[b] || a - b);
      order[at] = other;
    }
    order[at] = item;
  }
}

const inboxes = new WeakMap<ArrayLike<number>, Int32Array>();

/** The positions of the transfers, with those of a round that have one receiver side by side. */
function inboxesOf({ transfers, ends }: Exchange, places: Int32Array): Int32Array {
  let order = inboxes.get(transfers);
  if (order) return order;
  inboxes.set(transfers, (order = new Int32Array(transfers.length / TRANSFER_LENGTH)));
  const receiverOf = (k: number) => transfers[TRANSFER_LENGTH * k + 1];
  for (let round = 0, start = 0; round < ends.length; start = ends[round++]) {
    const end = ends[round];
    // Each receiver's place first holds minus its count, and then where its inbox ends.
    for (let k = start; k < end; k++) places[receiverOf(k)]--;
    for (let k = start, next = start; k < end; k++) {
      const to = receiverOf(k);
      if (places[to] < 0) places[to] = next -= places[to];
      order[--places[to]] = k;
    }
    for (let k = start; k < end; k++) places[receiverOf(k)] = 0;
  }
  return order;
}

export class Messaging {
  private readonly network: Network;
  /** When each processor's link is free again, outwards and inwards, and when each shared wire is. */
  private readonly outwards: Float64Array;
  private readonly inwards: Float64Array;
  private readonly wires: Float64Array;
  private readonly places: Int32Array;
  /** By transfer, for its first and its last message: when it is ready to leave, and later when it arrives. */
  private first = new Float64Array(1);
  private last = new Float64Array(1);
  /** Kept for a timeline only. */
  private readonly departures: { head: PathNode | undefined; start: number; end: number }[] = [];

  constructor(private readonly clocks: ClockSet) {
    const { processors, wires } = (this.network = clocks.network);
    this.outwards = new Float64Array(processors);
    this.inwards = new Float64Array(processors);
    this.places = new Int32Array(processors);
    this.wires = new Float64Array(wires.length);
  }

  freeLinks(): void {
    this.outwards.fill(0);
    this.inwards.fill(0);
    this.wires.fill(0);
  }

  /** A transfer that is a round by itself. */
  deliver(from: number, to: number, messages: number, bytes: number, site: Site): void {
    this.send(0, from, messages, bytes, site);
    this.carry(0, from, to, messages, bytes);
    this.receive(0, from, to, messages, bytes, site);
  }

  exchange(exchange: Exchange): void {
    const { transfers: t, ends, site } = exchange;
    const order = inboxesOf(exchange, this.places);
    if (this.first.length < order.length) {
      this.first = new Float64Array(order.length);
      this.last = new Float64Array(order.length);
    }
    const { hasSharedWire } = this.network;
    for (let round = 0, start = 0; round < ends.length; start = ends[round++]) {
      const end = ends[round];
      for (let k = start, at = TRANSFER_LENGTH * k; k < end; k++, at += TRANSFER_LENGTH) {
        this.send(k, t[at] | 0, t[at + 2], t[at + 3], site);
        if (!hasSharedWire) this.carry(k, t[at] | 0, t[at + 1] | 0, t[at + 2], t[at + 3]);
      }
      if (hasSharedWire) this.carryWhenReady(t, start, end);
      for (let next = start; next < end;) {
        const to = t[TRANSFER_LENGTH * order[next] + 1] | 0;
        let inboxEnd = next + 1;
        while (inboxEnd < end && t[TRANSFER_LENGTH * order[inboxEnd] + 1] === to) inboxEnd++;
        sortByTime(order, next, inboxEnd, this.first);
        for (; next < inboxEnd; next++) {
          const at = TRANSFER_LENGTH * order[next];
          this.receive(order[next], t[at] | 0, to, t[at + 2], t[at + 3], site);
        }
      }
    }
    this.departures.length = 0;
  }

  /** A shared wire goes to whoever is ready first. */
  private carryWhenReady(t: ArrayLike<number>, start: number, end: number): void {
    const queue = new Int32Array(end - start).map((_, k) => start + k);
    sortByTime(queue, 0, queue.length, this.first);
    for (const k of queue) {
      const at = TRANSFER_LENGTH * k;
      this.carry(k, t[at], t[at + 1], t[at + 2], t[at + 3]);
    }
  }

  private send(k: number, from: number, messages: number, bytes: number, site: Site): void {
    const { clocks } = this;
    const start = clocks.now(from);
    const busy = this.network.sendSeconds(messages, bytes);
    if (clocks.timeline)
      this.departures[k] = { head: clocks.timeline.path.headOf(from), start, end: start + busy };
    this.first[k] = start + busy / messages;
    this.last[k] = start + busy;
    clocks.spendUntil(from, 'overhead', start + busy, site);
  }

  private carry(k: number, from: number, to: number, messages: number, bytes: number): void {
    const { network, first, last } = this;
    const wire = network.wireBetween(from, to);
    const latency = network.latencyOn(wire, from, to);
    const all = bytes / wire.bandwidth;
    const each = all / messages;
    if (wire.sharing === 'per-processor') {
      const start = Math.max(first[k], this.outwards[from]);
      const end = (this.outwards[from] = Math.max(start + all, last[k] + each));
      first[k] = start + each + latency;
      last[k] = end + latency;
    } else if (wire.sharing === 'shared') {
      const start = Math.max(first[k], this.wires[wire.position]);
      first[k] = start + each + latency;
      last[k] = Math.max(start + all + messages * latency, last[k] + each + latency);
      this.wires[wire.position] = last[k];
    } else {
      first[k] = first[k] + each + latency;
      last[k] = last[k] + each + latency;
    }
  }

  private receive(k: number, from: number, to: number, messages: number, bytes: number, site: Site): void {
    const { clocks, network } = this;
    const wire = network.wireBetween(from, to);
    let first = this.first[k];
    let last = this.last[k];
    if (wire.sharing === 'per-processor') {
      const all = bytes / wire.bandwidth;
      first = Math.max(first, this.inwards[to] + all / messages);
      last = this.inwards[to] = Math.max(last, this.inwards[to] + all);
    }
    const busy = network.receiveSeconds(messages, bytes);
    // All the waiting is put first, and the receives then follow each other without a pause.
    const ready = Math.max(first, last - (busy - busy / messages));
    const { timeline } = clocks;
    if (timeline) {
      const { head, start, end } = this.departures[k];
      if (ready > clocks.now(to)) {
        // A message that the receiver's own link held up is late because of the one before it.
        if (last > this.last[k]) timeline.path.extend(to, 'network', ready, site);
        else timeline.path.arrive(head, from, Math.min(end, ready), to, ready, site);
      }
      timeline.transfer({ from, to, messages, bytes, sent: start, arrived: last, site });
    }
    clocks.spendUntil(to, 'idle', ready, site);
    clocks.spend(to, 'overhead', busy, site);
  }
}
