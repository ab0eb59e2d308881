/**
 * The transformations of a kernel's body, which serve both tiers. None changes the operations that give an element
 * its value, their order, or their count.
 */
import type { KernelShape } from '../../runtime/schedule/plan.ts';
import type { Statement } from '../ir/ir.ts';
import type { ClosedLoop } from '../place/planner.ts';
import { inBounds, mapAccesses } from './accesses.ts';
import { withHoistedBounds } from './bounds.ts';
import { fused } from './fuse.ts';
import { lockstepOf, type Lockstep } from './lockstep.ts';
import { withElementsHeld, withLoadsHoisted, type Innermost } from './registers.ts';
import { tilingOf, type Tiling } from './tile.ts';

export function optimise(
  statements: readonly Statement[],
  shape: KernelShape,
  loop: ClosedLoop,
): Innermost | Tiling | Lockstep {
  const { body, spans } = loop;
  const tested = shape.cannotFail ? mapAccesses(statements, inBounds) : statements;
  const held = withElementsHeld(fused(tested, shape), shape);
  const outside = new Set([...body.slots, ...shape.order.slice(0, -1).map((range) => body.indices[range])]);
  return (
    lockstepOf(held, shape, loop) ??
    tilingOf(held, shape, body, spans.loop) ??
    withLoadsHoisted(withHoistedBounds(held, shape), shape, outside)
  );
}
