/** Names the motion of an access, by comparing its layout with that of the work along each axis of the grid. */
import { isIndexed, type Axis, type IndexedAxis } from '../layout/axis.ts';
import { mod } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import { rangesOf, type Access } from './nest.ts';
import { workWith } from './work.ts';

/** In the order in which they would be carried out, which keeps messages small for longest. */
const KINDS = ['collect', 'copy', 'shift', 'reversal', 'transpose', 'remap', 'spread', 'all-gather'] as const;

interface Step {
  readonly kind: (typeof KINDS)[number];
  readonly by?: number;
}

function describeAxis(axis: IndexedAxis): string {
  if (axis.kind === 'table') return 'a table';
  if (axis.kind === 'uneven') return 'uneven blocks';
  return axis.kind === 'cyclic' && axis.size > 1 ? `block-cyclic ${axis.size}` : axis.kind;
}

const cutOf = (axis: IndexedAxis) =>
  `${axis.kind} ${'size' in axis ? axis.size : 'borders' in axis && axis.borders}`;

/** `data` says where the elements are, and `work` where the iterations are, both over the iterations. */
function stepAlong(
  data: Axis,
  work: Axis | undefined,
  access: Access,
  cellsPerIndex: number,
): Step | undefined {
  if (data.kind === 'replicated' || data.extent === 1) return undefined;
  if (data.kind === 'pinned') {
    if (work?.kind !== 'pinned') return { kind: 'spread' };
    return work.coordinate === data.coordinate ? undefined : { kind: 'copy' };
  }
  if (work?.kind === 'pinned') return { kind: 'collect' };
  if (!work) return { kind: 'remap' };
  if (work.kind === 'replicated' || !rangesOf(access).includes(work.dimension)) return { kind: 'all-gather' };
  if (work.dimension !== data.dimension) return { kind: 'transpose' };
  if (data.kind === 'table' || work.kind === 'table' || cutOf(work) !== cutOf(data)) return { kind: 'remap' };
  if (work.scale !== data.scale) return { kind: work.scale === -data.scale ? 'reversal' : 'remap' };
  const cells = work.offset - data.offset;
  if (cells === 0 || (data.kind === 'cyclic' && mod(cells, data.size * data.extent) === 0)) return undefined;
  return cells % cellsPerIndex === 0 ? { kind: 'shift', by: cells / cellsPerIndex } : { kind: 'remap' };
}

/**
 * For an access that moves something. An axis is a dimension of the array, and a shift is the way that the data
 * goes: `B[i-1]` beside `A[i]` is a shift by 1.
 */
export function patternOf(access: Access, work: Layout): string {
  const { layout } = access.operand.geometry;
  const { writes } = access.reference;
  const isIndirect = access.subscripts.some(({ kind }, d) => kind === 'free' && layout.splits(d));
  if (isIndirect) return writes ? 'scatter' : 'gather';
  if (layout.isEverywhere) return 'all-gather';
  const data = workWith(access, work.shape)!;
  const isSameGrid =
    data.first === work.first && `${data.axes.map((a) => a.extent)}` === `${work.axes.map((a) => a.extent)}`;
  const steps = layout.axes.flatMap((own, k) => {
    const workAxis = isSameGrid ? work.axes[k] : work.isEverywhere ? work.axes[0] : undefined;
    const isInner = isIndexed(own) && access.subscripts[own.dimension].kind === 'inner' && own.extent > 1;
    const step: Step | undefined = isInner
      ? { kind: writes ? 'collect' : 'all-gather' }
      : stepAlong(data.axes[k], workAxis, access, 'scale' in own ? own.scale : 1);
    return step ? [{ ...step, own, workAxis, isInner }] : [];
  });
  if (steps.length === 0) return writes ? 'spread to the replicas' : 'remap';
  const isAtOnePlace =
    data.axes.every(({ kind }) => kind === 'pinned') && !steps.some(({ isInner }) => isInner);
  if (steps.length === layout.axes.length && isAtOnePlace) {
    return writes || steps.every(({ kind }) => kind === 'copy') ? 'copy' : 'broadcast';
  }
  const names = steps
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind))
    .map(({ kind, by, own, workAxis }) => {
      if (kind === 'transpose') return kind;
      if (!isIndexed(own))
        return `${kind} from processor coordinate ${own.kind === 'pinned' ? own.coordinate : 0}`;
      const along = `along axis ${own.dimension}`;
      if (by !== undefined) return `shift by ${writes ? -by : by} ${along}`;
      if (kind === 'collect' && writes) return `scatter ${along}`;
      const other = workAxis && isIndexed(workAxis) ? describeAxis(workAxis) : describeAxis(own);
      if (kind !== 'remap' || other === describeAxis(own)) return `${kind} ${along}`;
      const [from, to] = writes ? [other, describeAxis(own)] : [describeAxis(own), other];
      return `remap from ${from} to ${to} ${along}`;
    });
  return [...new Set(names)].join(', then ');
}
