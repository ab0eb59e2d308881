import { rowMajorStrides } from './integer.ts';
import { regionSize, type Region } from './region.ts';

/** The addressing of a buffer that holds exactly the elements of a region, row-major and without holes. */
export class Tile {
  readonly size: number;
  readonly strides: readonly number[];

  constructor(readonly region: Region) {
    this.size = regionSize(region);
    this.strides = rowMajorStrides(region.map((set) => set.size));
  }

  /** The element must be in the region. */
  offsetOf(index: readonly number[]): number {
    let offset = 0;
    for (let d = 0; d < index.length; d++) offset += this.region[d].rank(index[d]) * this.strides[d];
    return offset;
  }
}
