/**
 * Counts what one family of references fetches, without forming its communication sets. Ownership is a product
 * over dimensions, so a count is a product of overlaps along single dimensions, and few of those are distinct.
 */
import { coordinatesMeeting, indicesAt, isIndexed, type IndexedAxis } from '../../runtime/layout/axis.ts';
import { IndexSet } from '../../runtime/layout/index-set.ts';
import { product, unravel, upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Region } from '../../runtime/layout/region.ts';
import { induced } from './links.ts';
import { courseKey, isTerm, type Course, type Pattern, type Term } from './references.ts';
import { entryOf } from './survey.ts';

/** Of more workers than this, a sample stands for all. */
const MOST_WORKERS = 32;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** How one dimension is divided. */
interface Partition {
  readonly id: number;
  readonly count: number;
  readonly axis: IndexedAxis | undefined;
  readonly sets: IndexSet[];
}

interface Worker {
  readonly processor: number;
  /** For each dimension. */
  readonly coordinates: readonly number[];
  readonly region: Region;
}

/** A layout of elements or of iterations, by dimension. */
export interface Spread {
  readonly id: number;
  readonly layout: Layout;
  readonly partitions: readonly Partition[];
  /** For each dimension, the axis of the grid that divides it, or -1. */
  readonly splitting: readonly number[];
  /** For each dimension, how far apart the numbers of neighbouring processors are. */
  readonly strides: readonly number[];
  /** The owner of the first part. */
  readonly base: number;
  sample?: { readonly workers: readonly Worker[]; readonly share: number };
}

/** Summed over the workers. */
export interface Reached {
  readonly elements: number;
  readonly remote: number;
  /** A number for each pair of a sampled worker and another processor whose elements it reaches. */
  readonly pairs: readonly number[];
}

/** Coordinates, each followed by how many of the indices lie there. */
type Overlap = readonly number[];

function setAt({ axis, count, sets }: Partition, coordinate: number): IndexSet {
  return (sets[coordinate] ??= axis ? indicesAt(axis, coordinate, count) : IndexSet.interval(0, count));
}

function overlapOf(indices: IndexSet, held: Partition): Overlap {
  const inside = indices.clip(0, held.count);
  if (!held.axis) return inside.isEmpty ? [] : [0, inside.size];
  const overlap: number[] = [];
  for (const coordinate of coordinatesMeeting(held.axis, inside)) {
    const { size } = inside.intersect(setAt(held, coordinate));
    if (size > 0) overlap.push(coordinate, size);
  }
  return overlap;
}

/** For a subscript such as `i/2`, whose values are no set that `IndexSet` could form: it counts iterations instead. */
function dividedOverlap(iterations: IndexSet, count: number, term: Term, held: Partition): Overlap {
  const { axis } = held;
  const pulled = {
    id: -1,
    count,
    axis: axis && 'scale' in axis ? induced(axis, term, 0) : undefined,
    sets: [],
  };
  const density = iterations.isInterval ? Math.min(1, Math.abs(term.scale) / term.divisor) : 1;
  return overlapOf(iterations, pulled).map((number, k) => (k % 2 ? Math.ceil(number * density) : number));
}

function totalsOf(shares: readonly number[]): Map<number, number> {
  const totals = new Map<number, number>();
  for (let k = 0; k < shares.length; k += 2)
    totals.set(shares[k], (totals.get(shares[k]) ?? 0) + shares[k + 1]);
  return totals;
}

export class Overlaps {
  /** Grows with the work done. */
  effort = 0;
  private readonly partitions = new Map<unknown, Partition>();
  private readonly spreads = new Map<string, Spread>();
  private readonly tables = new Map<string, Overlap[]>();
  private readonly signatures = new Map<string, Map<number, Map<number, Reached>>>();
  private readonly known = new Map<Pattern, Map<number, Map<number, Reached>>>();

  spreadOf(layout: Layout): Spread {
    return entryOf(this.spreads, layout.key, () => {
      const { axes, shape, first, weights } = layout;
      const splitting = shape.map((_, d) =>
        axes.findIndex((axis) => isIndexed(axis) && axis.dimension === d && axis.extent > 1),
      );
      return {
        id: this.spreads.size,
        layout,
        partitions: shape.map((count, d) =>
          this.partitionOf(count, axes[splitting[d]] as IndexedAxis | undefined),
        ),
        splitting,
        strides: splitting.map((k) => weights[k] ?? 0),
        base: axes.reduce(
          (base, axis, k) => base + (axis.kind === 'pinned' ? axis.coordinate * weights[k] : 0),
          first,
        ),
      };
    });
  }

  /** The processors that have iterations, and the share of them that these are. */
  sampleOf(work: Spread): NonNullable<Spread['sample']> {
    if (work.sample) return work.sample;
    const { layout, partitions, splitting, base } = work;
    const extents = layout.axes.map((axis) => (axis.kind === 'pinned' ? 1 : axis.extent));
    const count = product(extents);
    // The two ends are taken in any case, since one of them is the busiest in a triangle.
    const numbers =
      count <= MOST_WORKERS
        ? upTo(count)
        : [count - 1, ...upTo(MOST_WORKERS - 1).map((k) => Math.floor(((k * GOLDEN_RATIO) % 1) * count))];
    const workers = numbers.flatMap((number) => {
      const at = unravel(number, extents, [...extents]);
      const offset = at.reduce((total, coordinate, k) => total + coordinate * layout.weights[k], 0);
      const coordinates = splitting.map((k) => at[k] ?? 0);
      const region = partitions.map((partition, d) => setAt(partition, coordinates[d]));
      return region.some(({ isEmpty }) => isEmpty) ? [] : [{ processor: base + offset, coordinates, region }];
    });
    this.effort += numbers.length;
    return (work.sample = { workers, share: numbers.length / count });
  }

  /** `counts` has the ranges inside the body too. */
  reached(family: Pattern, counts: readonly number[], work: Spread, array: Spread): Reached {
    const byWork = entryOf(this.known, family, () => {
      const signature = `${counts} ${family.members.map((member) => member.map(courseKey)).join(' ')}`;
      return entryOf(this.signatures, signature, () => new Map());
    });
    const byArray = entryOf(byWork, work.id, () => new Map<number, Reached>());
    return entryOf(byArray, array.id, () => this.count(family, counts, work, array));
  }

  private partitionOf(count: number, axis: IndexedAxis | undefined): Partition {
    const key =
      axis?.kind === 'table'
        ? axis
        : `${count} ${axis && [axis.kind, axis.extent, axis.scale, axis.offset, 'size' in axis ? axis.size : axis.borders]}`;
    return entryOf(this.partitions, key, () => ({ id: this.partitions.size, count, axis, sets: [] }));
  }

  /** For each worker, where the indices lie that some subscripts of one dimension take. */
  private tableOf(given: readonly Course[], counts: readonly number[], work: Spread, held: Partition) {
    const courses = [...new Map(given.map((course) => [courseKey(course), course])).values()];
    const [first] = courses;
    const range = isTerm(first) ? first.range : -1;
    const iterations = work.partitions[range] ?? this.partitionOf(counts[range] ?? 1, undefined);
    const table = entryOf(
      this.tables,
      `${iterations.id} ${held.id} ${courses.map(courseKey)}`,
      () => [] as Overlap[],
    );
    const find = (coordinate: number) => {
      const own = setAt(iterations, coordinate);
      if (isTerm(first) && first.divisor > 1) return dividedOverlap(own, iterations.count, first, held);
      const images = courses.map((course) =>
        isTerm(course) ? own.image(course.scale, course.offset) : course,
      );
      const overlap = overlapOf(
        images.reduce((all, image) => all.union(image)),
        held,
      );
      this.effort += 4 * (courses.length + overlap.length);
      return overlap;
    };
    return ({ coordinates }: Worker) => (table[coordinates[range] ?? 0] ??= find(coordinates[range] ?? 0));
  }

  /** Members may reach the same elements. Their sum and the box around them are both upper bounds, and one is mostly exact. */
  private count(
    { members, repeats }: Pattern,
    counts: readonly number[],
    work: Spread,
    array: Spread,
  ): Reached {
    const { layout, partitions, strides, base } = array;
    const tablesOf = (some: typeof members) =>
      partitions.map((held, d) =>
        this.tableOf(
          some.map((member) => member[d]),
          counts,
          work,
          held,
        ),
      );
    const differing = partitions.filter(
      (_, d) => new Set(members.map((member) => courseKey(member[d]))).size > 1,
    ).length;
    const [box, singles] = [
      tablesOf(members),
      differing > 1 ? members.map((member) => tablesOf([member])) : [],
    ];
    const { workers, share } = this.sampleOf(work);
    const pairs: number[] = [];
    let [elements, remote] = [0, 0];
    // Owners, each followed by its share of a box.
    const sharesOf = (tables: typeof box, worker: Worker) => {
      let shares = [base, 1];
      for (let d = 0; d < tables.length; d++) {
        const [overlap, outer] = [tables[d](worker), shares];
        shares = [];
        for (let m = 0; m < outer.length; m += 2) {
          for (let k = 0; k < overlap.length; k += 2)
            shares.push(outer[m] + overlap[k] * strides[d], outer[m + 1] * overlap[k + 1]);
        }
      }
      return shares;
    };
    for (const worker of workers) {
      const boxed = sharesOf(box, worker);
      const summed =
        singles.length > 0 ? totalsOf(singles.flatMap((tables) => sharesOf(tables, worker))) : undefined;
      let [all, others] = [0, 0];
      for (let k = 0; k < boxed.length; k += 2) {
        const reached = summed ? Math.min(boxed[k + 1], summed.get(boxed[k]) ?? 0) : boxed[k + 1];
        all += reached;
        const sender = layout.senderTo(worker.processor, boxed[k]);
        if (sender === worker.processor || reached === 0) continue;
        others += reached;
        pairs.push(worker.processor * layout.processors + sender);
      }
      // Subscripts that cannot be told are taken to scatter their reads evenly.
      const reads = worker.region.reduce((total, { size }) => total * size, repeats * members.length);
      const thinning = all > reads ? reads / all : 1;
      elements += all * thinning;
      remote += others * thinning;
      this.effort += (1 + singles.length) * (1 + boxed.length / 2);
    }
    return { elements: elements / share, remote: remote / share, pairs };
  }
}
