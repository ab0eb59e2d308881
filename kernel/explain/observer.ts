/** What an analysis that is built on predictions is told, and may decide. */
import type { ParallelLoop } from '../../compiler/emit/kernels/loop-site.ts';
import type { NewArray, RangeLoop } from '../../compiler/ir/ir.ts';
import type { Planning } from '../../compiler/place/planner.ts';
import type { Placement } from '../../runtime/layout/placement.ts';
import type { Obstacle } from '../../runtime/schedule/nest.ts';
import type { PlannedLoop } from '../../runtime/schedule/plan.ts';
import type { Schedule } from '../../runtime/schedule/scheduler.ts';
import type { Interpreter } from './interpreter/interpreter.ts';
import type { Phantom } from './state/phantom.ts';

/** A loop that is about to run. Its numbers and its arrays are known. */
export interface LoopStart {
  readonly loop: PlannedLoop;
  readonly planning: Planning;
  readonly invariants: readonly unknown[];
}

export interface Observer {
  /** Predictions of one script that share this plan each of its loops only once. */
  readonly plans?: WeakMap<RangeLoop, ParallelLoop>;
  begin?(interpreter: Interpreter): void;
  /** Overrules the program's own placement of a new array. */
  placementOf?(node: NewArray): Placement | undefined;
  created?(node: NewArray, array: Phantom): void;
  /** If true, the loop gets no schedule and moves nothing. What it assigns still becomes unknown. */
  takesOver?(start: LoopStart): boolean;
  decided?(start: LoopStart, outcome: Schedule | Obstacle): void;
}
