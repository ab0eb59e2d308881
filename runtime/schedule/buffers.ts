/** Where each worker finds the elements of each access: in the array's own store, or in a buffer beside it. */
import { newPlanes, type ElementType, type Plane } from '../array/element.ts';
import type { Geometry, ShadowWidth } from '../array/geometry.ts';
import { isBlocked, isIndexed } from '../layout/axis.ts';
import { sum } from '../layout/integer.ts';
import { flatMap } from '../layout/lists.ts';
import { enclosingRegion, regionContains, regionSize, type Region } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { cluster } from '../transport/cluster.ts';
import type { Arrangement } from './arrangement.ts';
import type { Dependences } from './dependence.ts';
import { byOperand, groupBy, Obstacle, type Access, type Operand } from './nest.ts';
import { holds } from './reach.ts';
import { countElements } from './selection.ts';

/** A read further from a processor's part than this is gathered, and does not widen the shadow. */
const WIDEST_SHADOW = 8;
/** Workers in one process that read the same elements share their buffer, from this size on. */
const SMALLEST_SHARED = 4096;
/** Buffers for scattered elements span the gaps between them. Past both limits, that is too wasteful. */
const SPARSE_BUFFER_ELEMENTS = 2 ** 27;
const SPARSE_BUFFER_RATIO = 16;

/** Memory that belongs to a schedule. It is allocated when first used, so that building a schedule takes none. */
export class Scratch {
  private held: Plane[] | undefined;

  constructor(
    private readonly element: ElementType,
    private readonly size: number,
  ) {}

  get planes(): Plane[] {
    return (this.held ??= newPlanes(this.element, this.size));
  }

  release(): void {
    this.held = undefined;
  }
}

export interface Place {
  readonly operand: Operand;
  readonly processor: number;
  readonly tile: Tile;
  /** Undefined for the store of an array. */
  readonly scratch: Scratch | undefined;
  readonly isStore: boolean;
  readonly isFilledByAnother?: boolean;
}

/** Makes the places of one schedule. */
export class Places {
  readonly scratches: Scratch[] = [];
  /** The arrays whose shadows must be widened before the schedule runs. */
  readonly widened = new Map<Operand, Geometry>();
  private readonly temporaries = new Map<Operand, Scratch[]>();

  get hasBuffers(): boolean {
    return this.scratches.length > 0;
  }

  release(): void {
    for (const scratch of this.scratches) scratch.release();
  }

  geometryOf(operand: Operand): Geometry {
    return this.widened.get(operand) ?? operand.geometry;
  }

  /** The processor must hold something. */
  store(operand: Operand, processor: number): Place {
    const geometry = this.geometryOf(operand);
    const owner = geometry.layout.ownerFor(processor);
    const tile = geometry.tileOf(owner)!;
    if (operand.slot !== undefined) return { operand, processor, tile, scratch: undefined, isStore: true };
    if (!this.temporaries.has(operand)) this.temporaries.set(operand, []);
    const scratch = (this.temporaries.get(operand)![owner] ??= this.scratch(operand, tile));
    return { operand, processor, tile, scratch, isStore: true };
  }

  buffer(operand: Operand, processor: number, region: Region): Place {
    const tile = new Tile(region);
    return { operand, processor, tile, scratch: this.scratch(operand, tile), isStore: false };
  }

  /** Gives shadows to the arrays that an arrangement reads just beyond each processor's part. */
  widenFor(arrangement: Arrangement, { copied }: Dependences): void {
    for (const access of arrangement.accesses) {
      const { operand, reference } = access;
      if (reference.writes || copied.has(access) || operand.slot === undefined) continue;
      const widths = arrangement.accumulations.has(operand) ? undefined : shadowFor(access, arrangement);
      const geometry = widths && this.geometryOf(operand).widened(widths);
      if (geometry && geometry !== operand.geometry) this.widened.set(operand, geometry);
    }
  }

  private scratch({ element }: Operand, tile: Tile): Scratch {
    const scratch = new Scratch(element, tile.size);
    this.scratches.push(scratch);
    return scratch;
  }
}

/** Undefined unless the access stays near each worker's part, and leaves it only along blocked dimensions. */
function shadowFor(access: Access, arrangement: Arrangement): ShadowWidth[] | undefined {
  const { layout } = access.operand.geometry;
  if (layout.isEverywhere) return undefined;
  const widths = layout.shape.map(() => ({ below: 0, above: 0 }));
  for (const [k, reach] of arrangement.of(access).entries()) {
    if (!reach) continue;
    const own = layout.regionOf(arrangement.workers[k].owner);
    if (!own) return undefined;
    for (const [d, needed] of reach.bounds.entries()) {
      if (own[d].contains(needed)) continue;
      const subscript = access.subscripts[d];
      const hasOneRange = layout.axes.every(
        (axis) => !isIndexed(axis) || axis.dimension !== d || isBlocked(axis),
      );
      if (!hasOneRange || subscript.kind !== 'affine' || subscript.scale === 0) return undefined;
      const [below, above] = [own[d].low - needed.low, needed.high - own[d].high];
      if (Math.max(below, above) > WIDEST_SHADOW) return undefined;
      widths[d] = { below: Math.max(widths[d].below, below), above: Math.max(widths[d].above, above) };
    }
  }
  return widths;
}

/** Accesses of one array that share a buffer on each worker. */
export interface Group {
  readonly operand: Operand;
  readonly accesses: readonly Access[];
  /** Undefined for a worker on which they reach nothing. */
  readonly places: readonly (Place | undefined)[];
}

function checkDensity({ accesses, places }: Group, arrangement: Arrangement): void {
  const inspected = accesses.filter((access) => arrangement.inspected.has(access));
  const room = sum(places.map((place) => (place?.scratch ? place.tile.size : 0)));
  if (inspected.length === 0 || room <= SPARSE_BUFFER_ELEMENTS) return;
  const shares = flatMap(inspected, (access) =>
    arrangement.of(access).flatMap((reach) => reach?.shares ?? []),
  );
  if (room <= SPARSE_BUFFER_RATIO * countElements(shares.map(({ elements }) => elements))) return;
  throw new Obstacle(
    'the elements that $0 reaches are too scattered for buffers',
    arrangement.ordered.size === 0,
    [inspected[0].id],
  );
}

export function groupAccesses(
  arrangement: Arrangement,
  { entangled, copied }: Dependences,
  places: Places,
): Group[] {
  const { workers } = arrangement;
  const fitsStore = (access: Access, k: number) => {
    const bounds = arrangement.of(access)[k]?.bounds;
    if (copied.has(access) || arrangement.accumulations.has(access.operand)) return false;
    if (!bounds) return true;
    const geometry = places.geometryOf(access.operand);
    if (access.reference.writes) return holds(geometry.layout, workers[k].owner, bounds);
    const tile = geometry.tileOf(workers[k].owner);
    return tile !== undefined && regionContains(tile.region, bounds);
  };
  const kindOf = (access: Access) => {
    if (entangled.has(access) || arrangement.accumulations.has(access.operand)) return 'entangled';
    if (workers.every((_, k) => fitsStore(access, k))) return 'store';
    // A row and a column in one buffer would make it a whole matrix.
    const pattern = access.subscripts.map((each) =>
      each.kind === 'affine' ? `${each.scale}x${each.dimension}` : each.kind,
    );
    return `${copied.has(access)} ${pattern}`;
  };
  return flatMap([...byOperand(arrangement.accesses)], ([operand, all]) =>
    [...groupBy(all, kindOf).values()].map((accesses) => {
      const isShared = !cluster && accesses.every((access) => access.isExact && !entangled.has(access));
      const filled = new Map<string, Place>();
      const placeOn = (owner: number, k: number) => {
        const bounds = accesses
          .map((access) => arrangement.of(access)[k]?.bounds)
          .filter((each) => each !== undefined);
        if (bounds.length === 0) return undefined;
        if (accesses.every((access) => fitsStore(access, k))) return places.store(operand, owner);
        const region = enclosingRegion(bounds);
        if (!isShared || regionSize(region) < SMALLEST_SHARED) return places.buffer(operand, owner, region);
        const key = bounds.map((each) => each.map((set) => set.key).join('x')).join();
        const twin = filled.get(key);
        if (twin) return { ...twin, processor: owner, isFilledByAnother: true };
        filled.set(key, places.buffer(operand, owner, region));
        return filled.get(key);
      };
      const group = { operand, accesses, places: workers.map(({ owner }, k) => placeOn(owner, k)) };
      checkDensity(group, arrangement);
      return group;
    }),
  );
}
