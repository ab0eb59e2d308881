/**
 * For each processor, the chain of computing, overhead and messages that led to its present time. Chains share their
 * beginnings. From time to time each stretch without a branch is folded into one node, which keeps its totals exact.
 */
import type { Site } from '../ledger/traffic.ts';

export const PATH_PARTS = ['computing', 'overhead', 'disk', 'network'] as const;
export type PathPart = (typeof PATH_PARTS)[number];
export type PathSeconds = Record<PathPart, number>;

/** A stay of the path on one processor. Between two of them it is in the network. */
export interface Leg {
  readonly processor: number;
  readonly start: number;
  end: number;
}

interface Folded {
  readonly bySite: Map<Site | undefined, PathSeconds>;
  legs: Leg[];
  isThinned: boolean;
}

/** What happened between its parent's end and its own. */
export interface PathNode {
  parent: PathNode | undefined;
  readonly processor: number;
  readonly part: PathPart;
  readonly end: number;
  readonly site: Site | undefined;
  folded: Folded | undefined;
  /** How many nodes and processors point to it, while chains are being folded. */
  users: number;
}

/** Few enough that most nodes die before a garbage collection moves them. */
const NODES_BETWEEN_FOLDINGS = 4096;
const MOST_LEGS = 2048;
const MOST_LEGS_IN_ALL = 1 << 19;

export const noPathSeconds = (): PathSeconds => ({ computing: 0, overhead: 0, disk: 0, network: 0 });

function totalsOf({ bySite }: Folded, site: Site | undefined): PathSeconds {
  let totals = bySite.get(site);
  if (!totals) bySite.set(site, (totals = noPathSeconds()));
  return totals;
}

function addLeg({ legs }: Folded, processor: number, start: number, end: number): void {
  const last = legs.length > 0 ? legs[legs.length - 1] : undefined;
  if (last && last.processor === processor && last.end === start) last.end = end;
  else legs.push({ processor, start, end });
}

function append(into: Folded, { parent, processor, part, end, site, folded }: PathNode): void {
  if (folded) {
    for (const [key, seconds] of folded.bySite) {
      const totals = totalsOf(into, key);
      for (const each of PATH_PARTS) totals[each] += seconds[each];
    }
    for (const leg of folded.legs) addLeg(into, leg.processor, leg.start, leg.end);
    into.isThinned ||= folded.isThinned;
    return;
  }
  const start = parent ? parent.end : 0;
  const totals = totalsOf(into, site);
  if (part === 'network') return void (totals.network += end - start);
  if (part === 'overhead') totals.overhead += end - start;
  else if (part === 'computing') totals.computing += end - start;
  else totals.disk += end - start;
  addLeg(into, processor, start, end);
}

/** Keeps the longest leg in each of some equal stretches of time. */
function thin(folded: Folded, most: number): void {
  const { legs } = folded;
  if (legs.length <= most) return;
  const origin = legs[0].start;
  const width = (legs.at(-1)!.end - origin) / (most / 2);
  const kept = [legs[0]];
  let last = 0;
  for (const leg of legs) {
    const [stretch, other] = [Math.floor((leg.start - origin) / width), kept[kept.length - 1]];
    if (stretch !== last) kept.push(leg);
    else if (other.end - other.start < leg.end - leg.start) kept[kept.length - 1] = leg;
    last = stretch;
  }
  folded.legs = kept;
  folded.isThinned = true;
}

/** Adds a chain, which has its latest node first, to what came before it. */
function fold(chain: readonly PathNode[], mostLegs: number, before?: Folded): Folded {
  const folded = before ?? { bySite: new Map(), legs: [], isThinned: false };
  for (let k = chain.length - 1; k >= 0; k--) append(folded, chain[k]);
  thin(folded, mostLegs);
  return folded;
}

export class CriticalPath {
  private heads: (PathNode | undefined)[] = [undefined];
  private made = 0;

  /** For processors that have just met. */
  resize(processors: number): void {
    this.heads = new Array<PathNode | undefined>(processors).fill(this.heads[0]);
  }

  headOf(processor: number): PathNode | undefined {
    return this.heads[processor];
  }

  allFollow(head: PathNode | undefined): void {
    this.heads.fill(head);
  }

  extend(processor: number, part: PathPart, end: number, site: Site | undefined): void {
    this.heads[processor] = this.after(this.heads[processor], processor, part, end, site);
  }

  /** `to` had to wait for what `from` sent, between the end of `head` and `sent`. */
  arrive(head: PathNode | undefined, from: number, sent: number, to: number, arrived: number, site: Site) {
    this.heads[to] = this.after(this.after(head, from, 'overhead', sent, site), to, 'network', arrived, site);
  }

  /** Call this only when nobody holds on to a head. */
  tidy(): void {
    const { heads } = this;
    if (this.made < NODES_BETWEEN_FOLDINGS + 8 * heads.length) return;
    this.made = 0;
    const kept: PathNode[] = [];
    const use = (node: PathNode) => {
      if (++node.users === 2) kept.push(node);
      return node.users === 1;
    };
    for (const head of heads) {
      for (let node = head; node && use(node);) node = node.parent;
      if (head) use(head);
    }
    const most = Math.max(64, Math.min(MOST_LEGS, MOST_LEGS_IN_ALL / kept.length));
    for (const node of kept) {
      const chain = [node];
      let { parent } = node;
      for (; parent?.users === 1; parent = parent.parent) chain.push(parent);
      // Nothing else points to the earliest, so its totals can be added to in place.
      const before = chain.at(-1)!.folded && chain.pop()!.folded;
      node.folded = fold(chain, most, before);
      node.parent = parent;
    }
    for (const node of kept) node.users = 0;
  }

  /** The path that ends on a processor. */
  to(processor: number): Folded {
    const chain: PathNode[] = [];
    for (let node = this.heads[processor]; node; node = node.parent) chain.push(node);
    return fold(chain, MOST_LEGS);
  }

  private after(
    parent: PathNode | undefined,
    processor: number,
    part: PathPart,
    end: number,
    site: Site | undefined,
  ): PathNode | undefined {
    if (end <= (parent?.end ?? 0)) return parent;
    this.made++;
    return { parent, processor, part, end, site, folded: undefined, users: 0 };
  }
}
