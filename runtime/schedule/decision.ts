/** Whether a parallel loop gets a schedule, and if not, why. Running a loop and explaining it both ask here. */
import type { SparArray } from '../array/spar-array.ts';
import type { Machine } from '../machine.ts';
import { Obstacle } from './nest.ts';
import { uncounted } from './operations.ts';
import { SMALLEST_SCHEDULED, type Plan, type PlannedLoop } from './plan.ts';
import { checkSilence, countIterations } from './preparation.ts';
import type { Scheduled, Scheduler } from './scheduler.ts';
import type { Stage } from './stage.ts';

/** A `forall` without a schedule is slow, since it must take back every write. */
const SMALLEST_COPIED = 64;

export const TOO_SMALL = new Obstacle(
  'nothing in it is placed, and it is too small to gain from a kernel',
  false,
);
const CANNOT_START = new Obstacle(
  'a bound, an array or another value that it starts from cannot be had',
  false,
);
const COSTLY_BACKUP = new Obstacle(
  'it may fail, and saving its arrays first would cost more than the loop',
  false,
);

function gainsFromKernel(plan: Plan, invariants: readonly unknown[], iterations: number): boolean {
  if (plan.snapshot && iterations >= SMALLEST_COPIED) return true;
  const inner = plan.innerRanges.map(
    ({ low, high }) => (invariants[high] as number) - (invariants[low] as number),
  );
  return iterations * Math.max(plan.hasOpenLoop ? 16 : 1, ...inner) >= SMALLEST_SCHEDULED;
}

/** Whether saving its arrays would copy more than the stage goes on to touch. */
export function savesTooMuch({ backups, weight }: Stage): boolean {
  return backups().some(({ save }) => save.to.tile.size > 4 * weight);
}

/** Whether a called method might read an element that is elsewhere, or that an iteration writes. */
function readsUnsteadyTable({ tables, references }: Plan, invariants: readonly unknown[]): boolean {
  return tables.some((slot) => {
    const table = invariants[slot] as Partial<SparArray> | null;
    return (
      table?.distribution ||
      table?.view ||
      references.some(({ array, writes }) => writes && invariants[array] === table)
    );
  });
}

/** Whether a pragma, or the layout of one of its arrays, may make a loop communicate. */
export function isPlacedLoop({ placedWork }: Machine, plan: Plan, arrays: readonly SparArray[]): boolean {
  const hasPragma = plan.on || plan.needsGeneralPath || placedWork.ambient || plan.terms.some(({ on }) => on);
  return Boolean(hasPragma) || arrays.some((array) => array.distribution);
}

/**
 * `invariants` is undefined if one cannot be had. The result is undefined for a loop without iterations. Throws
 * what the loop would: a `PlacementError`, or the failure of a `nocommunication` block.
 */
export function decide(
  machine: Machine,
  scheduler: Scheduler,
  loop: PlannedLoop,
  invariants: readonly unknown[] | undefined,
): Scheduled | Obstacle | undefined {
  const { plan } = loop;
  const iterations = invariants ? countIterations(plan, invariants) : NaN;
  if (iterations === 0) return undefined;
  const arrays = plan.references.map(({ array }) => invariants?.[array] as SparArray | null);
  // A view that is still among them has lost part of its base.
  if (!invariants || Number.isNaN(iterations) || arrays.some((array) => !array || array.view))
    return CANNOT_START;
  if (readsUnsteadyTable(plan, invariants)) {
    const reason = 'a recursive method reads an array that is placed, or that the loop writes';
    return new Obstacle(reason, plan.snapshot || plan.independent);
  }
  for (const array of arrays) machine.settle(array!);

  const ambient = machine.placedWork.ambient;
  const isPlaced = isPlacedLoop(machine, plan, arrays as SparArray[]);
  if (!isPlaced && machine.settings.backend !== 'native' && !gainsFromKernel(plan, invariants, iterations))
    return TOO_SMALL;
  const scheduled = uncounted(machine.ledger, () =>
    isPlaced ? scheduler.schedule(loop, invariants, ambient) : scheduler.scheduleUnplaced(loop, invariants),
  );
  if (scheduled instanceof Obstacle)
    return isPlaced ? scheduled : new Obstacle(scheduled.reason, false, scheduled.references);
  const body = scheduled.schedule.stages.at(-1)!;
  if (!isPlaced && body.mayFail && savesTooMuch(body)) return COSTLY_BACKUP;
  checkSilence(loop, scheduled.schedule);
  return scheduled;
}
