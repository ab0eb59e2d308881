/** Decides what the heatmap of one array shows: which dimensions, which slices of the others, and how finely. */
import { combinations, upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Region } from '../../runtime/layout/region.ts';
import type { Run } from '../../runtime/layout/stretch.ts';
import { textWidth } from './drawing.ts';
import { formatCount, oneLine } from './format.ts';
import { Holders } from './notation.ts';
import { PALETTE } from './palette.ts';
import { Runs } from './runs.ts';
import { rangeText, type Selection } from './selection.ts';
import { slabBorders, slabNotes } from './slabs.ts';
import { interiorOf, nameOf } from './snapshot.ts';
import { layTrack, THINNEST, type Track } from './track.ts';

/** The size of a panel's longer side in pixels, and the most bands along it. */
export interface PanelRoom {
  readonly preferred: number;
  readonly mostPixels: number;
  readonly mostBands: number;
}

/** A side of the panels. It has no dimension where the selection has fewer than two. */
export interface Side {
  readonly dimension?: number;
  readonly track: Track;
}

/** For each dimension, the positions that a panel covers. The owner depends on the drawn dimensions alone. */
export type Facet = readonly Run[];

export const SMALLEST_FONT = 9;
const CELL = 28;
const LOWEST_LABEL = 13;

export class OwnershipPlan {
  readonly holders: Holders;
  readonly facets: readonly Facet[];
  /** The rows' dimension and the columns', or fewer. */
  readonly drawn: readonly number[];
  /** The layout of the selected elements, counted from 0. */
  private readonly view: Layout;
  private readonly runs: Runs[];
  /** For each dimension, the positions that are no ghost cells. */
  private readonly interior: Region | undefined;
  private readonly faceted: readonly number[];
  private readonly hasMoreFacets: boolean;

  constructor(
    readonly selection: Selection,
    mostFacets: number,
  ) {
    const { array, subscripts } = selection;
    this.holders = new Holders(array.layout);
    this.view = array.layout.through(
      subscripts.map(({ low, step }, dimension) => ({ dimension, scale: step, offset: low })),
      subscripts.map(({ count }) => count),
    );
    this.runs = subscripts.map((_, dimension) => new Runs(this.view, dimension));
    // The dimensions along which the owner changes are the ones worth drawing.
    const kept = upTo(subscripts.length).filter((dimension) => !subscripts[dimension].dropped);
    const varies = (dimension: number) => Number(this.runs[dimension].first(2).length > 1);
    const best = kept.toSorted((a, b) => varies(a) - varies(b)).slice(-2);
    this.drawn = kept.filter((dimension) => best.includes(dimension));
    this.faceted = kept.filter((dimension) => !best.includes(dimension));
    this.interior = interiorOf(array)?.map((set, d) =>
      set.preimage(subscripts[d].step, subscripts[d].low, subscripts[d].count),
    );
    for (const [d, { low, high }] of this.interior?.entries() ?? [])
      if (this.drawn.includes(d)) this.runs[d] = new Runs(this.view, d, [low, high]);
    const facets = this.runs.reduce<Run[][]>(
      (prefixes, runs, dimension) => {
        const choices = this.faceted.includes(dimension)
          ? runs.first(mostFacets + 1).filter((run) => run.start < (runs.period ?? Infinity))
          : [{ start: 0, end: runs.count }];
        const longer = combinations([prefixes, choices.map((run) => [run])]).map((parts) => parts.flat());
        return longer.slice(0, mostFacets + 1);
      },
      [[]],
    );
    this.hasMoreFacets = facets.length > mostFacets;
    this.facets = facets.slice(0, mostFacets);
  }

  get isFaceted(): boolean {
    return this.faceted.length > 0;
  }

  get longestSide(): number {
    return Math.max(1, ...this.drawn.map((dimension) => this.runs[dimension].count));
  }

  /** `span` is the number of indices that the room stands for, by which several arrays get one scale. */
  sides(room: PanelRoom, span: number): { rows: Side; columns: Side } {
    const { layout } = this.selection.array;
    const label = this.holders.text(layout.ownerFor(layout.processors - 1));
    const tight = Math.max(LOWEST_LABEL, textWidth(label, SMALLEST_FONT) + 3);
    const ample = Math.max(20, textWidth(label) + 6);
    const writable = Math.min(ample, room.mostPixels / span);
    const scaled = Math.min(Math.max(CELL, ample), room.preferred / span);
    // Hatching needs larger areas than single elements.
    const byIndex = writable >= tight && layout.copies === 1;
    const unit = byIndex ? Math.floor(Math.max(writable, scaled)) : scaled;
    // Where colours repeat, only a number tells the owner.
    const needsNumbers = layout.processors > PALETTE.length;
    const sizes = { ...room, unit, byIndex, ample };
    const side = (dimension: number | undefined, single: number, least: number): Side =>
      dimension === undefined
        ? { track: { bands: [{ start: 0, end: 1, from: 0, to: single }], pixels: single } }
        : {
            dimension,
            track: layTrack(this.runs[dimension], { ...sizes, least: needsNumbers ? least : THINNEST }),
          };
    return {
      rows: side(this.drawn.at(-2), CELL, LOWEST_LABEL),
      columns: side(this.drawn.at(-1), Math.max(CELL, ample), tight),
    };
  }

  /** The part of a facet that lies in a run of the rows and one of the columns. */
  narrowed(facet: Facet, row: Run, column: Run): Facet {
    return facet.map((run, d) => (d === this.drawn.at(-1) ? column : d === this.drawn.at(-2) ? row : run));
  }

  ownerOf(cell: Facet): number {
    return this.view.ownerOf(cell.map((run) => run.start));
  }

  /** Whether it has only ghost cells. */
  isGhost(cell: Facet): boolean {
    return this.interior?.some((set, d) => set.clip(cell[d].start, cell[d].end).isEmpty) ?? false;
  }

  /** For each dimension, the indices that a facet or a cell covers. */
  ranges(facet: Facet): string[] {
    return facet.map(({ start, end }, d) => rangeText(this.selection.subscripts[d], start, end));
  }

  /** `A[0:4, :, :]` */
  caption(facet: Facet): string {
    const { array } = this.selection;
    const isWhole = ({ start, end }: Run, d: number) => end - start === array.layout.shape[d];
    const texts = this.ranges(facet).map((text, d) =>
      isWhole(facet[d], d) && !this.faceted.includes(d) ? ':' : text,
    );
    return `${nameOf(array)}[${texts.join(', ')}]`;
  }

  /** The array's name, with its subscripts if they select less than all of it. */
  get title(): string {
    const { array, subscripts } = this.selection;
    const texts = subscripts.map((subscript, d) =>
      subscript.count === array.layout.shape[d] && !subscript.dropped
        ? ':'
        : rangeText(subscript, 0, subscript.count),
    );
    const title = nameOf(array) + (texts.every((text) => text === ':') ? '' : `[${texts.join(', ')}]`);
    return array.remark ? `${title}, ${oneLine(array.remark, 30)}` : title;
  }

  /** In pixels from the panel's corner. Undefined if they are too close to draw. */
  slabBorders({ dimension, track }: Side): number[] | undefined {
    const { slabs } = this.selection.array;
    return slabs && dimension !== undefined ? slabBorders(slabs, this.selection, dimension, track) : [];
  }

  /** What a reader must know that the panels do not show. */
  notes(rows: Side, columns: Side): string[] {
    const { array, subscripts } = this.selection;
    const notes: string[] = [];
    if (this.isFaceted)
      notes.push(`Rows are dimension ${rows.dimension}, columns dimension ${columns.dimension}.`);
    const nouns = this.drawn.length === 2 ? ['Rows', 'Columns'] : ['', 'Elements'];
    for (const [k, { dimension, track }] of [rows, columns].entries()) {
      if (dimension === undefined || !track.omitted) continue;
      const range = rangeText(subscripts[dimension], track.omitted.start, track.omitted.end);
      const { period } = this.runs[dimension];
      const repeats = period ? ` (period ${formatCount(period * subscripts[dimension].step)})` : '';
      notes.push(`${nouns[k]} ${range} are not drawn${repeats}.`);
    }
    for (const dimension of this.faceted) {
      const { period } = this.runs[dimension];
      const distance = formatCount((period ?? 0) * subscripts[dimension].step);
      if (period) notes.push(`Along dimension ${dimension}, owners repeat every ${distance} indices.`);
    }
    if (this.hasMoreFacets) notes.push('Later slices are not drawn; give %ownership a slice to see one.');
    if (this.interior) {
      const hidden = this.faceted.filter((d) => this.interior![d].size < subscripts[d].count);
      const others =
        hidden.length > 0 ? ` Those along dimension ${hidden.join(' and ')} show in a slice.` : '';
      notes.push(`Ghost cells are pale, or in parentheses.${others}`);
    }
    notes.push(...slabNotes(array));
    const borders = [rows, columns].map((side) => this.slabBorders(side));
    if (borders.some((each) => each?.length)) notes.push('Dashed lines part the slabs.');
    if (borders.includes(undefined)) notes.push('Slabs are too thin to draw; a slice shows them.');
    if (array.layout.copies > 1)
      notes.push(`Hatched: ${formatCount(array.layout.copies)} processors hold each element.`);
    return notes;
  }
}
