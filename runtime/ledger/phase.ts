import { heap } from '../heap/guard.ts';
import { TRANSFER_LENGTH, type Exchange } from '../model/steps.ts';
import type { Settings } from '../settings.ts';
import type { Round } from './clocks.ts';
import { pairKey, Tally } from './tally.ts';
import type { Motion, PairTraffic, Site, SiteTraffic } from './traffic.ts';

/** Messages that are delivered together. A schedule delivers the same phases each time that it runs. */
export interface Phase {
  readonly pairs: readonly PairTraffic[];
  readonly sites: readonly SiteTraffic[];
  /** The order of the messages, if there are any. Its site is the one with the most bytes. */
  readonly exchange: Exchange | undefined;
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

const SILENCE: Phase = { pairs: [], sites: [], exchange: undefined };

type Transfers = readonly PairTraffic[];

function exchangeOf(rounds: readonly Transfers[], sites: readonly SiteTraffic[], inTurn = false) {
  if (sites.length === 0) return undefined;
  const ends: number[] = [];
  for (const round of rounds) ends.push((ends.at(-1) ?? 0) + round.length);
  const transfers = new Float64Array(TRANSFER_LENGTH * (ends.at(-1) ?? 0));
  if (transfers.length === 0) return undefined;
  let at = 0;
  for (const round of rounds) {
    for (const { from, to, messages, bytes } of round) {
      transfers[at++] = from;
      transfers[at++] = to;
      transfers[at++] = messages;
      transfers[at++] = bytes;
    }
  }
  const { site } = sites.reduce((most, row) => (row.bytes > most.bytes ? row : most));
  return { kind: 'exchange', site, transfers, ends, inTurn } as const;
}

/** Each sender starts with the processor after itself, so that not all turn to the same one. `pairs` is sorted. */
function staggered(pairs: Transfers): Transfers {
  const round: PairTraffic[] = [];
  for (let start = 0, end = 0; start < pairs.length; start = end) {
    while (end < pairs.length && pairs[end].from === pairs[start].from) end++;
    for (let k = start; k < end; k++) if (pairs[k].to > pairs[k].from) round.push(pairs[k]);
    for (let k = start; k < end; k++) if (pairs[k].to < pairs[k].from) round.push(pairs[k]);
  }
  return round;
}

/** Each processor in turn receives all that it needs, and only then serves the later ones. What those sent is there first. */
function oneByOne(pairs: Transfers): Transfers[] {
  return pairs.toSorted((a, b) => a.to - b.to || b.from - a.from).map((pair) => [pair]);
}

/** The messages that carry the consignments of a fetch or a write-back, under the optimisations in force. */
export function phaseOf(consignments: readonly Consignment[], motion: Motion, settings: Settings): Phase {
  if (consignments.length === 0) return SILENCE;
  const [data, control] = [new Tally(), new Tally()];
  const oneSided = settings.modes.communication === 'one-sided';
  const [distinct, aggregated] = [settings.isOn('duplicate-removal'), settings.isOn('aggregation')];
  const pairsSeen = new Set<number>();
  const pairsOfRows = new Map<SiteTraffic, Set<number>>();
  const isNew = (seen: Set<number>, key: number) => !seen.has(key) && Boolean(seen.add(key));
  for (const { from, to, site, pattern, elements, elementBytes, reads, descriptors } of consignments) {
    heap.allocateRecords(1);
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
  const [payload, requests] = [data.sortedPairs(), control.sortedPairs()];
  const isEarly = settings.isOn('early-sends') || oneSided;
  const rounds = isEarly ? [staggered(payload)] : oneByOne(payload);
  if (oneSided) rounds.splice(motion === 'fetch' ? 0 : 1, 0, staggered(requests));
  data.add({ pairs: requests, sites: [] }, 1);
  const [pairs, sites] = [oneSided ? data.sortedPairs() : payload, data.sortedSites()];
  return { pairs, sites, exchange: exchangeOf(rounds, sites, !isEarly && motion === 'fetch') };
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
  const loaded = rounds.map((round) => {
    const transfers: PairTraffic[] = [];
    for (let k = 0; k < round.length; k += 2) {
      heap.allocateRecords(1);
      const { elements, bytes } = load(round[k], round[k + 1]);
      const row = tally.row(site, motion, pattern);
      tally.addPair(round[k], round[k + 1], 1, bytes);
      row.messages++;
      row.elements += elements;
      row.bytes += bytes;
      transfers.push({ from: round[k], to: round[k + 1], messages: 1, bytes });
    }
    return transfers;
  });
  const sites = tally.sortedSites();
  return { pairs: tally.sortedPairs(), sites, exchange: exchangeOf(loaded, sites) };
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
