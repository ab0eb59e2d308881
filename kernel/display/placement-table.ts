import { product, sum, upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import { regionSize, type Region } from '../../runtime/layout/region.ts';
import { elide, formatCount, formatPercent, oneLine, plural, sourceLine } from './format.ts';
import { regionText } from './notation.ts';
import type { Output } from './output.ts';
import { processorColour } from './palette.ts';
import { slabNotes } from './slabs.ts';
import { type ArraySnapshot, arrayTitle, interiorOf } from './snapshot.ts';
import { gapRow, left, right, type Row, tableOutput } from './table.ts';
import { bytesCell } from './traffic-tables.ts';

const MOST_ROWS = 32;

/** How many elements each processor holds, of the `interior` if there is one. */
class Load {
  readonly elements: readonly number[];
  readonly total: number;
  readonly fullest: number;
  readonly emptiest: number;

  constructor(
    layout: Layout,
    private readonly interior: Region | undefined,
  ) {
    const elements = (this.elements = upTo(layout.processors).map((processor) => {
      const region = interior && layout.regionOf(processor)?.map((set, d) => set.intersect(interior[d]));
      return region ? regionSize(region) : layout.elementsOn(processor);
    }));
    this.total = sum(elements);
    this.fullest = elements.reduce(
      (best, count, processor) => (count > elements[best] ? processor : best),
      0,
    );
    this.emptiest = elements.reduce(
      (best, count, processor) => (count <= elements[best] ? processor : best),
      0,
    );
  }

  /** The processors to list, with `null` for each gap. The extremes are always among them. */
  listed(): (number | null)[] {
    const count = this.elements.length;
    if (count <= MOST_ROWS) return upTo(count);
    const ends = elide(count, 8, 3).filter((processor) => processor !== null);
    const sorted = [...new Set([...ends, this.fullest, this.emptiest])].sort((a, b) => a - b);
    return sorted.flatMap((processor, k) =>
      k > 0 && sorted[k - 1] < processor - 1 ? [null, processor] : [processor],
    );
  }

  notes(): string[] {
    const { elements, total, fullest } = this;
    if (total === 0) return [`The array has no elements${this.interior ? ' but ghost cells' : ''}.`];
    const ratio = (elements[fullest] * elements.length) / total;
    const empty = elements.filter((count) => count === 0).length;
    const detail =
      elements[fullest] === elements[this.emptiest]
        ? 'every processor holds the same number of elements'
        : `the fullest processor, P${fullest}, holds ${formatPercent(ratio - 1)} more than the mean`;
    const notes = [`Imbalance ${ratio.toFixed(2)}: ${detail}.`];
    const nothing = this.interior ? 'none of the interior' : 'nothing';
    if (empty > 0) notes.push(`${plural(empty, 'processor')} ${empty === 1 ? 'holds' : 'hold'} ${nothing}.`);
    if (this.interior) notes.push('Ghost cells count in the bytes, and not in the balance.');
    return notes;
  }
}

/** For each processor: its index sets, elements, bytes and shadow. Below them, the imbalance. */
export function placementTable(array: ArraySnapshot): Output {
  const { bytesPerElement } = array;
  const layout = array.layout.byPosition ?? array.layout;
  const interior = interiorOf(array);
  const load = new Load(layout, interior);
  const held = upTo(layout.processors).map((processor) => layout.elementsOn(processor));
  const most = Math.max(1, load.elements[load.fullest]);
  const onGrid = layout.axes.length > 1;
  const columns = [
    left('Processor'),
    ...(onGrid ? [left('Grid')] : []),
    left(array.layout.byPosition ? 'Row-major positions' : 'Indices'),
    ...(layout.copies > 1 ? [left('Copy of')] : []),
    left(''),
    ...(interior ? [right('Interior'), right('Ghosts')] : [right('Elements')]),
    right('Bytes'),
    right('Shadow'),
  ];
  const amounts = (elements: number, withGhosts: number, shadow: number): Row => [
    formatCount(elements),
    ...(interior ? [{ text: formatCount(withGhosts - elements), faint: withGhosts === elements }] : []),
    bytesCell(withGhosts * bytesPerElement),
    { text: formatCount(shadow), faint: shadow === 0, tooltip: plural(shadow * bytesPerElement, 'byte') },
  ];
  const rowOf = (processor: number): Row => {
    const region = layout.regionOf(processor);
    const owner = layout.ownerFor(processor);
    const elements = load.elements[processor];
    return [
      { text: `P${processor}`, chip: processor },
      ...(onGrid ? [{ text: layout.coordinates(processor)?.join(',') ?? '', faint: true }] : []),
      region
        ? { text: oneLine(regionText(region, layout.shape), 400), code: true }
        : { text: 'nothing', faint: true },
      ...(layout.copies > 1 ? [region && owner !== processor ? { text: `P${owner}`, chip: owner } : ''] : []),
      { text: '', bar: { length: elements / most, colour: processorColour(processor) } },
      ...amounts(elements, held[processor], array.shadow[processor] ?? 0),
    ];
  };
  const totals = amounts(load.total, sum(held), sum(Array.from(array.shadow, (count) => count ?? 0)));
  const notes = load.notes();
  const used = product(layout.axes.map(({ extent }) => extent));
  if (used > 1 && used < layout.processors && load.total > 0) {
    const ratio = ((most * used) / load.total).toFixed(2);
    notes.splice(
      1,
      0,
      `Among the ${plural(used, 'processor')} that it is placed on, the imbalance is ${ratio}.`,
    );
  }
  if (layout.copies > 1 && load.total > 0) {
    notes.push(
      `Replicated: ${formatCount(layout.copies)} copies of ${plural(product(layout.shape), 'element')}.`,
    );
  }
  notes.push(...slabNotes(array));
  const placement = array.placement
    ? [{ text: `  on ${sourceLine(array.placement, 120)}`, code: true, faint: true }]
    : [];
  return tableOutput({
    title: [...arrayTitle(array), ...placement],
    columns,
    rows: load.listed().map((processor) => (processor === null ? gapRow(columns) : rowOf(processor))),
    total: [...columns.slice(totals.length).map((_, k) => (k === 0 ? 'Total' : '')), ...totals],
    notes,
  });
}
