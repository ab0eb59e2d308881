/** Copies between buffers that a box of positions reaches through different terms. */
import { joinLevels, type CopyPlan } from '../array/copy.ts';
import type { Geometry } from '../array/geometry.ts';
import { IndexSet } from '../layout/index-set.ts';
import { combinations, sum } from '../layout/integer.ts';
import type { AffineTerm } from '../layout/layout.ts';
import { flatMap } from '../layout/lists.ts';
import { affinePieces, type Stream } from '../layout/pieces.ts';
import type { Region } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { along, uses } from './operation.ts';

/** Where the element of each position lies in a buffer: in a tile that starts at `start`. */
export interface Addressing {
  readonly tile: Tile;
  readonly terms: readonly AffineTerm[];
  readonly start: number;
}

export function inStore(geometry: Geometry, owner: number, terms: readonly AffineTerm[]): Addressing {
  return { tile: geometry.tileOf(owner)!, terms, start: 0 };
}

/** One element for each position along the given dimensions, of which the last varies fastest. */
export function packed(region: Region, dimensions: readonly number[], start = 0): Addressing {
  return { tile: new Tile(dimensions.map((d) => region[d])), terms: dimensions.map((d) => along(d)), start };
}

/** The region, with one position left along each dimension that the terms ignore. */
export function distinctIn(region: Region, terms: readonly AffineTerm[]): Region {
  return region.map((set, d) => (uses(terms, d) ? set : IndexSet.point(set.low)));
}

function originOf({ tile, terms, start }: Addressing): number {
  const fixed = terms.map(({ scale, offset }, k) =>
    scale === 0 ? tile.region[k].rank(offset) * tile.strides[k] : 0,
  );
  return start + sum(fixed);
}

function mapsAlong({ tile, terms }: Addressing, dimension: number) {
  return flatMap(terms, (term, k) =>
    uses([term], dimension) ? [{ ...term, set: tile.region[k], weight: tile.strides[k] }] : [],
  );
}

function weighted(streams: readonly Stream[], maps: readonly { weight: number }[]): Stream {
  const total = (key: keyof Stream) => sum(maps.map(({ weight }, k) => weight * streams[k][key]));
  return { base: total('base'), stride: total('stride'), jump: total('jump') };
}

export function planBetween(region: Region, source: Addressing, target: Addressing): CopyPlan {
  const pieces = region.map((set, dimension) => {
    const [reading, writing] = [mapsAlong(source, dimension), mapsAlong(target, dimension)];
    return affinePieces(set, [...reading, ...writing]).map(({ repeats, count, streams }) => {
      const read = weighted(streams.slice(1), reading);
      const written = weighted(streams.slice(1 + reading.length), writing);
      const levels = [
        { count: repeats, from: read.jump, to: written.jump },
        { count, from: read.stride, to: written.stride },
      ];
      return { from: read.base, to: written.base, levels };
    });
  });
  const [from, to] = [originOf(source), originOf(target)];
  const copies = combinations(pieces).map((box) => ({
    from: from + sum(box.map((piece) => piece.from)),
    to: to + sum(box.map((piece) => piece.to)),
    levels: joinLevels(flatMap(box, ({ levels }) => levels)),
  }));
  return { kind: 'strided', copies };
}
