/** The tests that come before a loop is scheduled, shared by running it and by explaining it. */
import { SparArray } from '../array/spar-array.ts';
import { Fault } from '../fault.ts';
import { sharesIn } from '../layout/uneven.ts';
import { product } from '../layout/integer.ts';
import type { Site } from '../ledger/traffic.ts';
import { domainOf } from './nest.ts';
import type { Plan, PlannedLoop } from './plan.ts';
import type { Schedule } from './scheduler.ts';
import { countElements } from './selection.ts';

/** NaN if a step is not positive. */
export function countIterations(plan: Plan, invariants: readonly unknown[]): number {
  return product(plan.ranges.map((range) => domainOf(range, invariants)?.count ?? NaN));
}

/** The version of each array that may be fetched, by its slot. Reuse of fetched copies goes by these. */
export function versionsOf({ nest }: Schedule, invariants: readonly unknown[]): number[] {
  const versions: number[] = [];
  for (const { operand } of nest.accesses)
    versions[operand.slot!] = (invariants[operand.slot!] as SparArray).watch();
  return versions;
}

export function communicationFault({ source, line, column, text }: Site): Fault {
  return new Fault('AssertionError', `${text} communicates, at ${source}:${line}:${column}`);
}

/** Throws if a reference inside a `nocommunication` block of the body would move anything. */
export function checkSilence({ plan, sites }: PlannedLoop, schedule: Schedule): void {
  if (!plan.references.some(({ silent }) => silent)) return;
  const flows = schedule.stages.flatMap(({ step: { arrangement } }) => [
    ...arrangement.fetches,
    ...arrangement.writeBacks,
  ]);
  const noisy = flows.find(({ access, elements }) => access.reference.silent && countElements(elements) > 0);
  if (noisy) throw communicationFault(sites.references[noisy.access.id]);
}

/** The values that a schedule depends on. An array among them lists the blocks of an `on` pragma. */
export function numbersOf({ numbers }: Pick<Plan, 'numbers'>, invariants: readonly unknown[]): unknown[] {
  const values: unknown[] = [];
  for (const slot of numbers) {
    const value = invariants[slot];
    if (value instanceof SparArray) for (const share of sharesIn([value])) values.push(share);
    else values.push(value);
  }
  return values;
}
