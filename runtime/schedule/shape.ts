/** What a kernel may assume of the arrays and the iterations that a stage gives it. */
import { upTo } from '../layout/integer.ts';
import { flatMap } from '../layout/lists.ts';
import type { Arrangement } from './arrangement.ts';
import type { Group } from './buffers.ts';
import type { Descriptors } from './descriptor.ts';
import { rangesOf, type Access, type Nest } from './nest.ts';
import type { Step } from './owner-selection.ts';
import type { KernelAccess, KernelShape } from './plan.ts';

/** An index with fewer values is not worth making the innermost. */
const SHORTEST_INNERMOST = 4;
/** Each distance makes a kernel of its own, so only those of stencils are compiled in. */
const FARTHEST_NEIGHBOUR = 4;

/** How much a loop gains if this index is its innermost. A store that jumps about costs more than a load. */
function contiguity(range: number, accesses: readonly Access[]): number {
  let score = 0;
  for (const { subscripts, reference, repeats } of accesses) {
    const along = subscripts.findIndex(
      (each) => each.kind === 'affine' && each.scale !== 0 && each.dimension === range,
    );
    if (along >= 0 && along < subscripts.length - 1) score -= (reference.writes ? 2 : 1) * repeats;
  }
  return score;
}

/**
 * The indices of the nest from the outermost loop to the innermost. Iterations that meet agree in every index that
 * is not `ordered`, so moving such a one inward keeps the order of what happens to each element.
 */
export function loopOrder(
  { counts }: Nest,
  { accesses, ordered }: Arrangement,
  reduces: boolean,
): readonly number[] {
  const ranges = upTo(counts.length);
  if (reduces || ranges.length === 1) return ranges;
  let innermost = ranges.length - 1;
  let best = contiguity(innermost, accesses);
  for (let range = innermost - 1; range >= 0 && best < 0; range--) {
    const score = contiguity(range, accesses);
    if (score > best && !ordered.has(range) && counts[range] >= SHORTEST_INNERMOST)
      [innermost, best] = [range, score];
  }
  return [...ranges.filter((range) => range !== innermost), innermost];
}

function isCertain({ isExact, isSafe, repeats }: Access): boolean {
  return isExact && isSafe && repeats > 0;
}

/** How many elements further on in their buffer one access is than another, if that is always the same and near. */
function distance(from: Access, to: Access, { places }: Group): number | undefined {
  if (!isCertain(from) || !isCertain(to)) return undefined;
  const last = from.subscripts.length - 1;
  let found = 0;
  for (let d = 0; d <= last; d++) {
    const [one, other] = [from.subscripts[d], to.subscripts[d]];
    if (one.kind !== 'affine' || other.kind !== 'affine') return undefined;
    if (one.scale !== other.scale || one.dimension !== other.dimension) return undefined;
    found = other.offset - one.offset;
    if (found !== 0 && (d < last || one.scale === 0 || Math.abs(found) > FARTHEST_NEIGHBOUR))
      return undefined;
  }
  const hasNoGaps = () =>
    places.every((place) => {
      const set = place?.tile.region[last];
      return !set || set.size === set.high - set.low;
    });
  return found === 0 || hasNoGaps() ? found : undefined;
}

export function shapeOf(
  { term, arrangement }: Step,
  groups: readonly Group[],
  order: readonly number[],
  descriptors: Descriptors,
): KernelShape {
  const innermost = order.at(-1)!;
  let buffer = 0;
  const accesses = flatMap(groups, (group) => {
    const first = buffer;
    buffer += group.operand.element.planes.length;
    const isWritten = group.accesses.some(({ reference }) => reference.writes);
    const leaders: Access[] = [];
    return group.accesses.map((access): KernelAccess => {
      const leader = leaders.find((each) => distance(each, access, group) !== undefined);
      if (!leader) leaders.push(access);
      const ranges = rangesOf(access);
      return {
        reference: access.id,
        buffer: first,
        dimensions: access.subscripts.map((each) =>
          each.kind !== 'affine' ? 'computed' : each.scale ? 'streamed' : 'fixed',
        ),
        ranges,
        innermostStride: ranges.includes(innermost) ? descriptors.innermostStride(access) : undefined,
        checked:
          access.isSafe || arrangement.inspected.has(access) ? 'none' : access.mayStray ? 'all' : 'computed',
        isCertain: isCertain(access),
        isSteady: !isWritten,
        follows: leader && { reference: leader.id, by: distance(leader, access, group)! },
      };
    });
  });
  return {
    produces: term,
    accesses,
    buffers: flatMap(groups, ({ operand }) => operand.element.planes),
    order,
    independentLevels: order.length - 1 - order.findLastIndex((range) => arrangement.ordered.has(range)),
  };
}

/** The same, for a run in which no iteration can fail. */
export function withoutChecks(shape: KernelShape, hasShortLines: boolean): KernelShape {
  return {
    ...shape,
    accesses: shape.accesses.map((each) => ({ ...each, checked: 'none' })),
    cannotFail: true,
    hasShortLines,
  };
}
