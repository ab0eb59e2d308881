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
  start: number;
  readonly end: number;
}

interface Folded {
  readonly bySite: Map<Site | undefined, PathSeconds>;
  /** The latest first. */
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

const NODES_BETWEEN_FOLDINGS = 20_000;
const MOST_LEGS = 2048;
const MOST_LEGS_IN_ALL = 1 << 19;

export const noPathSeconds = (): PathSeconds => ({ computing: 0, overhead: 0, disk: 0, network: 0 });

const emptyFolded = (): Folded => ({ bySite: new Map(), legs: [], isThinned: false });

/** Adds a node to the start of what has been folded. */
function prepend(into: Folded, { parent, processor, part, end, site, folded }: PathNode): void {
  const totalsOf = (key: Site | undefined) => {
    if (!into.bySite.has(key)) into.bySite.set(key, noPathSeconds());
    return into.bySite.get(key)!;
  };
  const addLeg = (leg: Leg) => {
    const next = into.legs.at(-1);
    if (next?.processor === leg.processor && next.start === leg.end) next.start = leg.start;
    else into.legs.push({ ...leg });
  };
  if (!folded) {
    const start = parent?.end ?? 0;
    totalsOf(site)[part] += end - start;
    if (part !== 'network') addLeg({ processor, start, end });
    return;
  }
  for (const [key, seconds] of folded.bySite) {
    const totals = totalsOf(key);
    for (const each of PATH_PARTS) totals[each] += seconds[each];
  }
  folded.legs.forEach(addLeg);
  into.isThinned ||= folded.isThinned;
}

/** Keeps the longest leg in each of so many equal stretches of time. */
function thin(folded: Folded, most: number): void {
  const { legs } = folded;
  if (legs.length <= most) return;
  const width = (legs[0].end - legs.at(-1)!.start) / (most / 2);
  const longest = new Map<number, Leg>();
  for (const leg of legs) {
    const stretch = Math.floor((legs[0].end - leg.end) / width);
    const other = longest.get(stretch);
    if (!other || other.end - other.start < leg.end - leg.start) longest.set(stretch, leg);
  }
  folded.legs = [...longest.values()];
  folded.isThinned = true;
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
      const folded = node.folded ?? emptyFolded();
      if (!node.folded) prepend(folded, node);
      for (; node.parent?.users === 1; node.parent = node.parent.parent) prepend(folded, node.parent);
      thin((node.folded = folded), most);
    }
    for (const node of kept) node.users = 0;
  }

  /** The path that ends on a processor, with its legs in order. */
  to(processor: number): Folded {
    const folded = emptyFolded();
    for (let node = this.heads[processor]; node; node = node.parent) prepend(folded, node);
    thin(folded, MOST_LEGS);
    folded.legs.reverse();
    return folded;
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
