import type { Operand } from './nest.ts';
import type { Schedulable, Schedule } from './scheduler.ts';

/** What loops do with an array, as bits. It is remote if some processor reaches it on another. */
const [USED, WRITTEN, REMOTE, REMOTELY_WRITTEN] = [1, 2, 4, 8];

interface Use {
  readonly slot: number;
  readonly bits: number;
}

const usesBySchedule = new WeakMap<Schedule, Use[]>();

function usesOf(schedule: Schedule): Use[] {
  const bySlot = new Map<number, number>();
  const mark = ({ slot }: Operand, bit: number) =>
    slot !== undefined && bySlot.set(slot, (bySlot.get(slot) ?? 0) | bit);
  for (const { operand } of schedule.nest.accesses) mark(operand, USED);
  for (const operand of schedule.written) mark(operand, WRITTEN);
  for (const { step } of schedule.stages) {
    const { fetches, writeBacks, accumulations } = step.arrangement;
    for (const flows of [fetches, writeBacks]) for (const { access } of flows) mark(access.operand, REMOTE);
    for (const operand of accumulations.keys()) mark(operand, REMOTE);
  }
  const uses = Array.from(bySlot, ([slot, bits]) => ({ slot, bits }));
  usesBySchedule.set(schedule, uses);
  return uses;
}

function depends(later: number, earlier: number): boolean {
  return Boolean(
    (later & REMOTE && earlier & WRITTEN) ||
    (later & WRITTEN && earlier & REMOTE) ||
    (later & USED && earlier & REMOTELY_WRITTEN) ||
    (later & REMOTELY_WRITTEN && earlier & USED),
  );
}

/** One barrier stands before and one after each run of loops that have no dependence across processors. */
export class Barriers {
  /** What the present run of loops has done with each array, by its serial number. */
  private run: Map<number, number> | undefined;

  stateOf(serial: number): number {
    return this.run?.get(serial) ?? 0;
  }

  /** How many barriers the next loop adds. This is asked after every loop, so it is kept plain. */
  needed(schedule: Schedule, invariants: readonly unknown[]): number {
    const uses = usesBySchedule.get(schedule) ?? usesOf(schedule);
    const ours = new Map<number, number>();
    let joins = this.run !== undefined;
    for (let k = 0; k < uses.length; k++) {
      const { serial } = invariants[uses[k].slot] as Schedulable;
      // Two slots may hold one array.
      let bits = uses[k].bits | (ours.get(serial) ?? 0);
      if (bits & WRITTEN && bits & REMOTE) bits |= REMOTELY_WRITTEN;
      ours.set(serial, bits);
      joins &&= !depends(bits, this.stateOf(serial));
    }
    if (joins) for (const [serial, bits] of ours) this.run!.set(serial, bits | this.stateOf(serial));
    else this.run = ours;
    return joins ? 0 : 2;
  }
}
