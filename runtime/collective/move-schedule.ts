/** The schedule of an operation that only copies. Both ends find each message's elements in closed form. */
import { runCopy, type CopyPlan } from '../array/copy.ts';
import { elementBytes, newPlanes, type Plane } from '../array/element.ts';
import { heap } from '../heap/guard.ts';
import { upTo } from '../layout/integer.ts';
import type { AffineTerm, Layout } from '../layout/layout.ts';
import { regionSize, wholeRegion } from '../layout/region.ts';
import { phaseOf, type Phase } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Settings } from '../settings.ts';
import type { Endpoint, Transfer, Transport } from '../transport/transport.ts';
import { distinctIn, inStore, packed, planBetween } from './addressing.ts';
import { uses, type Link, type Operation } from './operation.ts';
import { storeOn, type CollectiveSchedule, type Geometries } from './schedule.ts';

interface End extends Endpoint {
  readonly isTarget: boolean;
}

/** Whether the box that one link writes meets the box that another reads. */
function mayOverwrite(writing: Link, reading: Link): boolean {
  const ends = ({ counts }: Link, { dimension, scale, offset }: AffineTerm) =>
    scale === 0 ? [offset] : [offset, offset + scale * (counts[dimension] - 1)];
  return writing.target.every((term, d) => {
    const [written, read] = [ends(writing, term), ends(reading, reading.source[d])];
    return Math.min(...written) <= Math.max(...read) && Math.min(...read) <= Math.max(...written);
  });
}

export class MoveSchedule implements CollectiveSchedule {
  private readonly loads = new Map<number, { from: number; to: number; elements: number }>();
  /** For each sender, how it fills its buffer. Without these, values go straight from store to store. */
  private readonly packings = new Map<number, { size: number; plans: CopyPlan[] }>();
  private readonly transfers: Transfer<End>[] = [];
  private readonly holders: Record<keyof Geometries, Layout>;

  /** An operation that may overwrite what it reads packs all of that first. */
  constructor({ links, source, target }: Operation, geometries: Geometries, poll: () => void) {
    this.holders = {
      source: source.distribution?.holders ?? geometries.source.layout,
      target: target.distribution?.holders ?? geometries.target.layout,
    };
    const moving = links.filter(({ counts }) => !counts.includes(0));
    const packs = source === target && moving.some((one) => moving.some((other) => mayOverwrite(one, other)));
    for (const link of moving) this.addLink(link, geometries, packs, poll);
  }

  phases({ label: pattern, source }: Operation, site: Site, settings: Settings): Phase[] {
    const bytes = elementBytes(source.element);
    const all = Array.from(this.loads.values(), (load) => ({ ...load, site, pattern, elementBytes: bytes }));
    return [phaseOf(all, 'collective', settings)];
  }

  run({ source, target }: Operation, transport: Transport): void {
    const buffers = new Map<number, Plane[]>();
    for (const [sender, { size, plans }] of this.packings) {
      if (source.distribution?.isHere(sender) === false) continue;
      const buffer = newPlanes(source.element, size);
      for (const plan of plans) runCopy(plan, storeOn(source, sender), buffer);
      buffers.set(sender, buffer);
    }
    const planesOf = ({ processor, isTarget }: End) =>
      isTarget ? storeOn(target, processor) : (buffers.get(processor) ?? storeOn(source, processor));
    transport.deliver(this.transfers, planesOf, { isUnordered: true });
  }

  private addLink(link: Link, { source, target }: Geometries, packs: boolean, poll: () => void): void {
    const { holders } = this;
    const { counts } = link;
    const [sending, receiving] = [
      source.layout.through(link.source, counts),
      target.layout.through(link.target, counts),
    ];
    const carried = upTo(counts.length).filter((d) => uses(link.source, d));
    for (const needed of receiving.partsOf(wholeRegion(counts))) {
      for (const { owner, region } of sending.partsOf(needed.region)) {
        poll();
        const distinct = distinctIn(region, link.source);
        for (const receiver of receiving.replicasOf(needed.owner))
          this.count(sending.senderTo(receiver, owner), receiver, regionSize(distinct));
        // Replicas in one process share their store, so one transfer serves them all.
        const sender = sending.senderTo(needed.owner, owner);
        let read = inStore(source, owner, link.source);
        if (packs) {
          const packing = this.packings.get(sender) ?? { size: 0, plans: [] };
          const buffer = packed(region, carried, packing.size);
          packing.plans.push(planBetween(distinct, read, buffer));
          packing.size += buffer.tile.size;
          this.packings.set(sender, packing);
          read = buffer;
        }
        this.transfers.push({
          from: { processor: sender, among: holders.source, isTarget: false },
          to: { processor: needed.owner, among: holders.target, isTarget: true },
          plan: planBetween(region, read, inStore(target, needed.owner, link.target)),
        });
      }
    }
  }

  private count(from: number, to: number, elements: number): void {
    if (from === to) return;
    heap.allocateRecords(1);
    const before = this.loads.get(pairKey(from, to))?.elements ?? 0;
    this.loads.set(pairKey(from, to), { from, to, elements: before + elements });
  }
}
