import type { Settings } from '../settings.ts';
import type { Round } from './clocks.ts';
import { pairKey, Tally } from './tally.ts';
import type { Motion, PairTraffic, Site, SiteTraffic } from './traffic.ts';

/** Messages that are delivered together. A schedule delivers the same phases each time that it runs. */
export interface Phase {
  readonly pairs: readonly PairTraffic[];
  readonly sites: readonly SiteTraffic[];
  readonly rounds: readonly Round[];
}

/** What goes from one processor to another for one source expression. */
export interface Consignment {
  readonly from: number;
  readonly to: number;
  readonly site: Site;
  readonly pattern: string;
  /** Those that no earlier consignment of the phase has for this receiver. */
  readonly elements: number;
  readonly elementBytes: number;
  /** For a fetch, how often the receiver reads what the sender holds. */
  readonly reads?: number;
  /** How many strided GETs or PUTs the elements take. Without it, they lie side by side. */
  readonly descriptors?: () => number;
}

function inOneRound(pairs: readonly PairTraffic[]): Round {
  return pairs.flatMap(({ from, to }) => [from, to]);
}

/** Each processor in turn receives all that it needs, and only then serves the later ones. */
function oneByOne(pairs: readonly PairTraffic[]): Round[] {
  return pairs.toSorted((a, b) => a.to - b.to || a.from - b.from).map(({ from, to }) => [from, to]);
}

/** The messages that carry the consignments of a fetch or a write-back, under the optimisations in force. */
export function phaseOf(consignments: readonly Consignment[], motion: Motion, settings: Settings): Phase {
  const [data, control] = [new Tally(), new Tally()];
  const oneSided = settings.modes.communication === 'one-sided';
  const [distinct, aggregated] = [settings.isOn('duplicate-removal'), settings.isOn('aggregation')];
  const pairsSeen = new Set<number>();
  const pairsOfRows = new Map<SiteTraffic, Set<number>>();
  const isNew = (seen: Set<number>, key: number) => !seen.has(key) && Boolean(seen.add(key));
  for (const { from, to, site, pattern, elements, elementBytes, reads, descriptors } of consignments) {
    const row = data.row(site, motion, pattern);
    const moved = distinct ? elements : (reads ?? elements);
    row.reads += reads ?? 0;
    if (moved === 0) continue;
    row.elements += moved;
    row.bytes += moved * elementBytes;
    if (aggregated && !oneSided) {
      if (!pairsOfRows.has(row)) pairsOfRows.set(row, new Set());
      if (isNew(pairsOfRows.get(row)!, pairKey(from, to))) row.messages++;
      data.addPair(from, to, isNew(pairsSeen, pairKey(from, to)) ? 1 : 0, moved * elementBytes);
      continue;
    }
    const transfers = aggregated && moved === elements ? (descriptors?.() ?? 1) : moved;
    data.addPair(from, to, transfers, moved * elementBytes);
    // A GET starts with a request, and a PUT ends with an acknowledgement. Neither has a payload.
    if (oneSided) control.addPair(to, from, transfers, 0);
    row.messages += oneSided ? 2 * transfers : transfers;
  }
  const [payload, requests] = [data.traffic().pairs, control.traffic().pairs];
  const rounds = settings.isOn('early-sends') || oneSided ? [inOneRound(payload)] : oneByOne(payload);
  if (oneSided) rounds.splice(motion === 'fetch' ? 0 : 1, 0, inOneRound(requests));
  data.add({ pairs: requests, sites: [] }, 1);
  const { pairs, sites } = data.traffic();
  return { pairs, sites, rounds };
}

/** Messages that no optimisation changes, all charged to one site. */
export interface Collective {
  readonly rounds: readonly Round[];
  readonly site: Site;
  readonly motion: Motion;
  readonly pattern: string;
  /** The payload of one message. */
  load(from: number, to: number): { readonly elements: number; readonly bytes: number };
}

export function collectivePhase({ rounds, site, motion, pattern, load }: Collective): Phase {
  const tally = new Tally();
  for (const round of rounds) {
    for (let k = 0; k < round.length; k += 2) {
      const { elements, bytes } = load(round[k], round[k + 1]);
      const row = tally.row(site, motion, pattern);
      tally.addPair(round[k], round[k + 1], 1, bytes);
      row.messages++;
      row.elements += elements;
      row.bytes += bytes;
    }
  }
  const { pairs, sites } = tally.traffic();
  return { pairs, sites, rounds };
}

/** The rounds in which a binomial tree brings the values of `members` to the first of them. */
export function treeToFirst(members: readonly number[]): Round[] {
  const rounds: Round[] = [];
  for (let distance = 1; distance < members.length; distance *= 2) {
    const round: number[] = [];
    for (let k = distance; k < members.length; k += 2 * distance)
      round.push(members[k], members[k - distance]);
    rounds.push(round);
  }
  return rounds;
}

/** The same tree, from the first member to the others. */
export function treeFromFirst(members: readonly number[]): Round[] {
  return treeToFirst(members)
    .map((round) => round.toReversed())
    .reverse();
}

/** A binomial tree to the first member, and then the same tree backwards. */
export function treeAndBack(members: readonly number[]): Round[] {
  return [...treeToFirst(members), ...treeFromFirst(members)];
}
