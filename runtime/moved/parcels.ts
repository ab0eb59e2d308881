/** The elements that whole-array movements carry, worked out from their layouts. */
import { forEachElement, type Link } from '../collective/operation.ts';
import { IndexSet } from '../layout/index-set.ts';
import { ravel } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import { wholeRegion, type Region } from '../layout/region.ts';
import type { Selection } from '../schedule/selection.ts';
import type { Parcel } from './record.ts';

/** What each processor must get, so that points that lie as in `sending` come to lie as in `receiving`. */
export function* shipments(
  sending: Layout,
  receiving: Layout,
): Iterable<{ from: number; to: number; region: Region }> {
  for (const needed of receiving.partsOf(wholeRegion(receiving.shape))) {
    const receivers = receiving.replicasOf(needed.owner);
    for (const { owner, region } of sending.partsOf(needed.region)) {
      for (const to of receivers) {
        const from = sending.senderTo(to, owner);
        if (from !== to) yield { from, to, region };
      }
    }
  }
}

export function* relayingParcels(before: Layout, after: Layout): Iterable<Parcel> {
  for (const { from, to, region } of shipments(before, after)) yield { from, to, elements: [region] };
}

/** The source's elements at some positions of a link. A diagonal is no region, and is listed. */
function sourceElements(link: Link, positions: Region, shape: readonly number[]): Selection {
  const terms = link.source;
  const moving = terms.filter(({ scale }) => scale !== 0).map(({ dimension }) => dimension);
  if (new Set(moving).size === moving.length) {
    return terms.map(({ dimension, scale, offset }) =>
      scale === 0 ? IndexSet.point(offset) : positions[dimension].image(scale, offset),
    );
  }
  const listed: number[] = [];
  const ranks = terms.map((term) => ({ ...term, scale: Math.abs(Math.sign(term.scale)), offset: 0 }));
  forEachElement({ ...link, counts: positions.map(({ size }) => size) }, ranks, (at) => {
    const index = terms.map(
      ({ dimension, scale, offset }, d) => offset + (scale && scale * positions[dimension].at(at[d])),
    );
    listed.push(ravel(index, shape));
  });
  return Int32Array.from(listed).sort();
}

/** For a collective that only copies. */
export function* linkParcels(links: readonly Link[], source: Layout, target: Layout): Iterable<Parcel> {
  for (const link of links.filter(({ counts }) => !counts.includes(0))) {
    const [sending, receiving] = [
      source.through(link.source, link.counts),
      target.through(link.target, link.counts),
    ];
    for (const { from, to, region } of shipments(sending, receiving))
      yield { from, to, elements: [sourceElements(link, region, source.shape)] };
  }
}
