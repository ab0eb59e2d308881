import { IndexSet } from '../layout/index-set.ts';
import type { Layout } from '../layout/layout.ts';
import { Tile } from '../layout/tile.ts';

/** How many indices of shadow lie below and above a processor's part, along one dimension. */
export interface ShadowWidth {
  readonly below: number;
  readonly above: number;
}

/** The addressing of an array's local stores: its layout, and the shadow edges around each part. */
export class Geometry {
  /** Arrays whose geometries have one key can share schedules. */
  readonly key: string;
  private readonly tiles = new Map<number, Tile | undefined>();

  constructor(
    readonly layout: Layout,
    readonly shadow: readonly ShadowWidth[] = layout.shape.map(() => ({ below: 0, above: 0 })),
  ) {
    this.key = `${layout.key}|${shadow.map(({ below, above }) => `${below},${above}`)}`;
  }

  /** Undefined for a processor that holds nothing. */
  tileOf(processor: number): Tile | undefined {
    let tile = this.tiles.get(processor);
    if (!tile && !this.tiles.has(processor)) {
      const region = this.layout.regionOf(processor)?.map((set, d) => {
        const { below, above } = this.shadow[d];
        if (below + above === 0) return set;
        return IndexSet.interval(
          Math.max(0, set.low - below),
          Math.min(this.layout.shape[d], set.high + above),
        );
      });
      tile = region && new Tile(region);
      this.tiles.set(processor, tile);
    }
    return tile;
  }

  shadowElementsOn(processor: number): number {
    return (this.tileOf(processor)?.size ?? 0) - this.layout.elementsOn(processor);
  }

  /** Itself, if its shadow is wide enough already. */
  widened(widths: readonly ShadowWidth[]): Geometry {
    const shadow = this.shadow.map(({ below, above }, d) => ({
      below: Math.max(below, widths[d].below),
      above: Math.max(above, widths[d].above),
    }));
    const wider = new Geometry(this.layout, shadow);
    return wider.key === this.key ? this : wider;
  }
}
