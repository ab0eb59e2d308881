/** Decides which arrays stand beside the matrix, and how finely each can be drawn. */
import { wholeRegion, type Region } from '../../../runtime/layout/region.ts';
import type { PositionSet } from '../../../runtime/moved/position-set.ts';
import type { MovedArray, MovedElements } from '../../../runtime/moved/record.ts';
import type { MatrixBins } from '../matrix-bins.ts';
import { Grain, type Rectangle, Sheet, TooFine } from './rectangles.ts';

const MOST_PANELS = 4;
/** In all panels together. */
const MOST_RECTANGLES = 2000;
const MOST_FOR_OWNERS = 300;
const STEPS = 150_000;
/** How many blocks a side has, at each grain after the exact one. */
const GRAINS = [128, 32, 8, 2];

/** What moved, and what the program calls the arrays that it still has. */
export interface NamedMoves extends MovedElements {
  readonly names: ReadonlyMap<number, string>;
}

export interface Panel {
  readonly name: string;
  readonly sheet: Sheet;
  /** The rows and columns of a block. */
  readonly block: readonly [number, number];
  /** By cell of the matrix, in row-major order. They count blocks. */
  readonly moved: ReadonlyMap<number, readonly Rectangle[]>;
  /** They count elements. Empty if the owners are too many or too mixed to draw. */
  readonly owners: readonly { readonly owner: number; readonly rectangle: Rectangle }[];
}

type Sets = Map<number, { readonly regions: Region[]; readonly positions: Set<PositionSet> }>;

function setsByCell({ loads, broadcasts }: MovedArray, { groupSize, count }: MatrixBins): Sets {
  const sets: Sets = new Map();
  const between = (from: number, to: number) => {
    const cell = Math.floor(from / groupSize) * count + Math.floor(to / groupSize);
    if (!sets.has(cell)) sets.set(cell, { regions: [], positions: new Set() });
    return sets.get(cell)!;
  };
  for (const { from, to, regions, positions } of loads.values()) {
    const set = between(from, to);
    for (const region of regions) set.regions.push(region);
    set.positions.add(positions);
  }
  for (const [layout, byOwner] of broadcasts) {
    for (const [owner, positions] of byOwner) {
      // Without replicas, the first two of a group tell whether the owner sends to it.
      const probed = layout.copies === 1 ? Math.min(2, groupSize) : groupSize;
      for (let group = 0; group < layout.processors; group += groupSize) {
        for (let to = group; to < Math.min(layout.processors, group + probed); to++) {
          const from = layout.senderTo(to, owner);
          if (from !== to) between(from, to).positions.add(positions);
        }
      }
    }
  }
  return sets;
}

function unlessTooFine<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TooFine) return undefined;
    throw error;
  }
}

function coverAll(sets: Sets, grain: Grain, most: number): Map<number, Rectangle[]> {
  const moved = new Map<number, Rectangle[]>();
  for (const [cell, { regions, positions }] of sets) {
    const rectangles = grain.cover(regions, positions);
    if ((most -= rectangles.length) < 0) throw new TooFine();
    if (rectangles.length > 0) moved.set(cell, rectangles);
  }
  return moved;
}

function ownersOf({ layout }: MovedArray, sheet: Sheet): Panel['owners'] {
  const isHidden = sheet.hidden.some((d) => layout.axesAlong(d).length > 0);
  if (layout.isEverywhere || isHidden || layout.processors > MOST_FOR_OWNERS) return [];
  const grain = new Grain(sheet, 1, 1, 4 * MOST_FOR_OWNERS);
  const owners = unlessTooFine(() =>
    layout
      .partsOf(wholeRegion(layout.shape))
      .flatMap(({ owner, region }) => grain.cover([region]).map((rectangle) => ({ owner, rectangle }))),
  );
  return owners && owners.length <= MOST_FOR_OWNERS ? owners : [];
}

function panelOf(array: MovedArray, name: string, bins: MatrixBins, most: number): Panel | undefined {
  const [sheet, sets] = [new Sheet(array.layout), setsByCell(array, bins)];
  let tried = '';
  for (const blocks of sets.size > most ? [] : [Infinity, ...GRAINS]) {
    const [tall, wide] = [sheet.rows, sheet.columns].map((extent) => Math.max(1, Math.ceil(extent / blocks)));
    if (tried === `${tall} ${wide}`) continue;
    tried = `${tall} ${wide}`;
    const moved = unlessTooFine(() => coverAll(sets, new Grain(sheet, tall, wide, STEPS), most));
    if (moved) return { name, sheet, block: [tall, wide], moved, owners: ownersOf(array, sheet) };
  }
  return undefined;
}

/** `u` for `u[i-1,j]`. */
function nameAtSite({ site: { text } }: MovedArray): string {
  return /^[\p{L}\p{N}_$.]+(?=\s*\[)/u.exec(text)?.[0] ?? `in ${text}`;
}

/** The arrays in the order in which they first moved, and the names of those that there is no room for. */
export function planPanels(
  { arrays, names }: NamedMoves,
  bins: MatrixBins,
): { panels: Panel[]; omitted: string[] } {
  const moving = arrays.filter(({ loads, broadcasts }) => loads.size + broadcasts.size > 0);
  const [panels, omitted] = [[] as Panel[], [] as string[]];
  let room = MOST_RECTANGLES;
  for (const [k, array] of moving.entries()) {
    const name = names.get(array.serial) ?? nameAtSite(array);
    const sharers = Math.min(MOST_PANELS, moving.length) - k;
    const panel = sharers > 0 ? panelOf(array, name, bins, room / sharers) : undefined;
    if (panel) panels.push(panel);
    else omitted.push(name);
    for (const { length } of panel?.moved.values() ?? []) room -= length;
  }
  return { panels, omitted };
}
