/** Makes room for wider shadows inside a store's own memory. */
import type { Region } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';
import { preferHugePages } from '../native/huge-pages.ts';
import { newPlane, type Plane, type PlaneType } from './element.ts';

/** The same type as any typed array, as far as this file goes. */
type Typed = Int8Array<ArrayBuffer>;

/** A plane that can later grow by `spare` elements. Until it does, a large one takes no more memory. */
export function newRoomyPlane(type: PlaneType, length: number, spare: number): Plane {
  if (type === 'ref') return newPlane(type, length);
  const plane = newPlane(type, length + spare) as Typed;
  preferHugePages(plane);
  return spare === 0 ? plane : plane.subarray(0, length);
}

export function canSpread(plane: Plane, length: number): boolean {
  return ArrayBuffer.isView(plane) && length * (plane as Typed).BYTES_PER_ELEMENT <= plane.buffer.byteLength;
}

/** Moves the elements of `part` from their places in one tile to those in a wider one, and clears the rest. */
export function spread(plane: Plane, part: Region, narrow: Tile, wide: Tile): Plane {
  const data = new (plane.constructor as typeof Int8Array)((plane as Typed).buffer, 0, wide.size);
  const zero = (plane instanceof BigInt64Array ? 0n : 0) as number;
  // The dimensions after this one have no shadows, so that their elements move together.
  const last = Math.max(
    0,
    part.findLastIndex((set, d) => set.size < wide.region[d].size),
  );
  const line = part[last].size * wide.strides[last];
  let end = wide.size;
  // Every element moves up, so the last goes first.
  const descend = (d: number, from: number, to: number): void => {
    from += narrow.region[d].rank(part[d].low) * narrow.strides[d];
    to += wide.region[d].rank(part[d].low) * wide.strides[d];
    if (d < last) {
      for (let k = part[d].size - 1; k >= 0; k--)
        descend(d + 1, from + k * narrow.strides[d], to + k * wide.strides[d]);
      return;
    }
    data.copyWithin(to, from, from + line);
    data.fill(zero, to + line, end);
    end = to;
  };
  descend(0, 0, 0);
  data.fill(zero, 0, end);
  return data;
}
