/** The schedule of `reduce` and `search`: each processor folds its own part, and a binomial tree does the rest. */
import { planCopy, runCopy, type CopyPlan } from '../array/copy.ts';
import { elementBytes, newPlanes, type Plane } from '../array/element.ts';
import { upTo } from '../layout/integer.ts';
import { Layout, type Part } from '../layout/layout.ts';
import { regionSize, wholeRegion, type Region } from '../layout/region.ts';
import { collectivePhase, treeFromFirst, treeToFirst, type Phase } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Site } from '../ledger/traffic.ts';
import { groupBy } from '../schedule/nest.ts';
import { Workload } from '../schedule/operations.ts';
import type { Endpoint, Transport } from '../transport/transport.ts';
import { distinctIn, inStore, packed, planBetween } from './addressing.ts';
import { folderOf } from './folders.ts';
import { uses, type Operation } from './operation.ts';
import { storeOn, type CollectiveSchedule, type Geometries } from './schedule.ts';

interface Member {
  readonly processor: number;
  readonly region: Region;
  /** Lays its part out line after line. There is none for an empty range. */
  readonly packing?: CopyPlan;
}

/** The lines that have one set of contributors, and one owner for their results. */
interface Tree {
  readonly lines: number;
  /** The root comes first. */
  readonly members: readonly Member[];
  readonly owner: number;
  /** From one partial result to another, and from the root's to the owner's store. */
  readonly passing: CopyPlan;
  readonly storing: CopyPlan;
}

export class FoldSchedule implements CollectiveSchedule {
  readonly workload: Workload | undefined;
  private readonly single: Layout;
  private readonly holders: Layout;
  private readonly trees: Tree[] = [];
  /** For each round up the trees and each round down, the partial results that go between each pair. */
  private readonly rounds: Record<'up' | 'down', Map<number, { pair: number[]; elements: number }>[]> = {
    up: [],
    down: [],
  };

  constructor({ links: [link] }: Operation, { source, target }: Geometries, poll: () => void) {
    [this.single, this.holders] = [Layout.unreplicated(source.layout.processors), target.layout];
    if (!link) return;
    const { counts } = link;
    const kept = upTo(counts.length).filter((d) => uses(link.target, d));
    const folded = upTo(counts.length).filter((d) => !kept.includes(d));
    const isEmpty = folded.some((d) => counts[d] === 0);
    const box = counts.map((count, d) => (isEmpty && folded.includes(d) ? 1 : count));
    const [sending, receiving] = [
      source.layout.through(link.source, counts),
      target.layout.through(link.target, box),
    ];
    const folding = isEmpty ? [] : sending.partsOf(wholeRegion(counts));
    this.workload = new Workload(
      sending,
      folding.map(({ owner, region }) => ({ owner, operations: regionSize(region) })),
    );
    for (const needed of receiving.partsOf(wholeRegion(box))) {
      // Two parts have the same lines, or none in common.
      const groups = groupBy(isEmpty ? [needed] : sending.partsOf(needed.region), ({ region }) =>
        kept.map((d) => region[d].low).join(),
      );
      for (const parts of groups.values()) {
        poll();
        const results = distinctIn(parts[0].region, link.target);
        const [partial, lines] = [packed(results, kept), regionSize(results)];
        const contributors = isEmpty
          ? []
          : this.route(sending, parts, receiving.replicasOf(needed.owner), lines);
        const members = contributors.map(({ owner: processor, region }): Member => {
          const part = inStore(source, processor, link.source);
          return {
            processor,
            region,
            packing: planBetween(region, part, packed(region, [...kept, ...folded])),
          };
        });
        this.trees.push({
          lines,
          members: isEmpty ? [{ processor: needed.owner, region: results }] : members,
          owner: needed.owner,
          passing: planCopy(partial.tile.region, partial.tile, partial.tile),
          storing: planBetween(results, partial, inStore(target, needed.owner, link.target)),
        });
      }
    }
  }

  phases({ label: pattern, target }: Operation, site: Site): Phase[] {
    const bytes = elementBytes(target.element);
    return [...this.rounds.up, ...this.rounds.down].map((round) => {
      const load = (from: number, to: number) => {
        const { elements } = round.get(pairKey(from, to))!;
        return { elements, bytes: elements * bytes };
      };
      const rounds = [[...round.values()].flatMap(({ pair }) => pair)];
      return collectivePhase({ rounds, site, motion: 'collective', pattern, load });
    });
  }

  run({ source, target, fold }: Operation, transport: Transport): void {
    const folder = folderOf(fold!, target.element);
    const { single, holders } = this;
    const isHere = (processor: number) => transport.hosts({ processor, among: single });
    // Each buffer is asked for only where it is.
    const send = (
      plan: CopyPlan,
      from: Endpoint,
      values: readonly Plane[],
      to: Endpoint,
      room: () => readonly Plane[],
    ) => transport.deliver([{ from, to, plan }], (end) => (end === from ? values : room()));
    const at = ({ processor }: Member) => ({ processor, among: single });
    const results = this.trees.map(({ lines, members, passing }) => {
      const partials = members.map(({ processor, region, packing }) => {
        if (!isHere(processor)) return [];
        const values = newPlanes(source.element, packing ? regionSize(region) : 0);
        if (packing) runCopy(packing, storeOn(source, processor), values);
        return folder.fold(values, lines, region);
      });
      let room: Plane[] | undefined;
      const arrived = () => (room ??= newPlanes(target.element, lines));
      for (const round of treeToFirst(upTo(members.length))) {
        for (let k = 0; k < round.length; k += 2) {
          const [child, parent] = [round[k], round[k + 1]];
          send(passing, at(members[child]), partials[child], at(members[parent]), arrived);
          if (isHere(members[parent].processor)) folder.absorb(partials[parent], arrived());
        }
      }
      return partials[0];
    });
    for (const [k, { members, owner, storing }] of this.trees.entries())
      send(storing, at(members[0]), results[k], { processor: owner, among: holders }, () =>
        storeOn(target, owner),
      );
  }

  /**
   * Each replica of the source folds for the receivers that are nearest to it, at one of them if it can. Gives the
   * contributors of the first tree, root first, since replicas in one process share their store.
   */
  private route(
    sending: Layout,
    parts: readonly Part[],
    receivers: readonly number[],
    lines: number,
  ): Part[] {
    const teams = groupBy(receivers, (receiver) => sending.senderTo(receiver, parts[0].owner));
    const trees = Array.from(teams.values(), (team) => {
      const own = parts.map((part) => ({ ...part, owner: sending.senderTo(team[0], part.owner) }));
      const isReceiver = new Set(team);
      const root = own.find(({ owner }) => isReceiver.has(owner)) ?? own[0];
      const contributors = [root, ...own.filter((part) => part !== root)];
      this.count('up', treeToFirst(contributors.map(({ owner }) => owner)), lines);
      this.count('down', treeFromFirst([root.owner, ...team.filter((each) => each !== root.owner)]), lines);
      return contributors;
    });
    return trees[0];
  }

  private count(direction: 'up' | 'down', rounds: readonly (readonly number[])[], elements: number): void {
    for (const [depth, round] of rounds.entries()) {
      const loads = (this.rounds[direction][depth] ??= new Map());
      for (let k = 0; k < round.length; k += 2) {
        const key = pairKey(round[k], round[k + 1]);
        loads.set(key, { pair: round.slice(k, k + 2), elements: elements + (loads.get(key)?.elements ?? 0) });
      }
    }
  }
}
