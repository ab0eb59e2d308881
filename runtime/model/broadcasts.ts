import { ClockSet } from './clock-set.ts';
import { Messaging } from './messaging.ts';
import type { Broadcasts } from './steps.ts';

/**
 * A broadcast is a meeting: it starts when all have reached it, and ends when the last has the element. A run of them
 * therefore takes the sum of their times, and costs no more to model than one for each owner.
 */
export class Broadcaster {
  /** Time one broadcast by itself, from 0. */
  private readonly alone: ClockSet;
  private readonly messaging: Messaging;
  /** What a run takes of each processor, for a timeline. */
  private readonly sending: Float64Array;
  private readonly receiving: Float64Array;

  constructor(private readonly clocks: ClockSet) {
    this.alone = new ClockSet(clocks.network, undefined, 0);
    this.messaging = new Messaging(this.alone);
    this.sending = new Float64Array(clocks.network.processors);
    this.receiving = new Float64Array(clocks.network.processors);
  }

  run(step: Broadcasts): void {
    const { clocks, alone, sending, receiving } = this;
    const { site, owners, times, operations } = step;
    if (operations > 0) {
      clocks.meet(site);
      clocks.computeEverywhere(operations);
    }
    const start = clocks.meet(site);
    let [end, sent, received] = [start, start, 0];
    for (let k = 0; k < owners.length; k++) {
      end += times[k] * this.timeOne(step, k, end);
      sent += times[k] * alone.now(owners[k]);
      received += times[k] * clocks.network.receiveSeconds(1, step.bytes);
    }
    const { timeline } = clocks;
    clocks.setAll(end);
    if (!timeline) return;
    const head = timeline.path.headOf(0);
    for (let p = 0; p < sending.length; p++) {
      const waiting = Math.min(end, start + sending[p]);
      const served = Math.max(waiting, end - receiving[p]);
      if (start < waiting) timeline.spanOffPath(p, 'overhead', start, waiting, site);
      if (waiting < served) timeline.spanOffPath(p, 'idle', waiting, served, site);
      if (served < end) timeline.spanOffPath(p, 'overhead', served, end, site);
      sending[p] = receiving[p] = 0;
    }
    const [last, arrived] = [alone.latest(), Math.min(end, Math.max(sent, end - received))];
    timeline.path.arrive(head, owners[0], Math.min(sent, arrived), last, arrived, site);
    timeline.path.extend(last, 'overhead', end, site);
    timeline.path.allFollow(timeline.path.headOf(last));
  }

  private timeOne({ site, bytes, owners, times, offsets }: Broadcasts, k: number, start: number): number {
    const { alone, messaging } = this;
    const { timeline, network } = this.clocks;
    const receiving = network.receiveSeconds(1, bytes);
    alone.setAll((alone.busy.overhead = 0));
    messaging.freeLinks();
    for (let to = 0; to < network.processors; to++) {
      const from = owners[k] + (offsets ? offsets[to] : 0);
      if (from === to) continue;
      const sent = start + alone.now(from);
      messaging.deliver(from, to, 1, bytes, site);
      if (!timeline) continue;
      const messages = times[k];
      this.sending[from] += messages * network.sendSeconds(1, bytes);
      this.receiving[to] += messages * receiving;
      const arrived = start + alone.now(to) - receiving;
      timeline.transfer({ from, to, messages, bytes: messages * bytes, sent, arrived, site });
    }
    this.clocks.busy.overhead += times[k] * alone.busy.overhead;
    return alone.now(alone.latest());
  }
}
