import type { Operand } from './nest.ts';
import type { Schedulable, Schedule } from './scheduler.ts';

const remoteOperands = new WeakMap<Schedule, Operand[]>();

/** The arrays that some processor reaches on another. */
function remoteOf(schedule: Schedule): Operand[] {
  if (!remoteOperands.has(schedule)) {
    const operands = schedule.stages.flatMap(({ step: { arrangement } }) => [
      ...[...arrangement.fetches, ...arrangement.writeBacks].map(({ access }) => access.operand),
      ...arrangement.accumulations.keys(),
    ]);
    remoteOperands.set(
      schedule,
      [...new Set(operands)].filter(({ slot }) => slot !== undefined),
    );
  }
  return remoteOperands.get(schedule)!;
}

/** One barrier stands before and one after each run of loops that have no dependence across processors. */
export class Barriers {
  private isOpen = false;
  private readonly written = new Set<number>();
  private readonly remote = new Set<number>();
  private readonly remotelyWritten = new Set<number>();
  private readonly used = new Set<number>();

  /** What the present run of loops has done with an array. */
  stateOf(serial: number): string {
    return [this.written, this.remote, this.remotelyWritten, this.used].map((set) => set.has(serial)).join();
  }

  /** How many barriers the next loop adds. */
  needed(schedule: Schedule, invariants: readonly unknown[]): number {
    const serials = (operands: readonly Operand[]) =>
      operands.map(({ slot }) => (invariants[slot!] as Schedulable).serial);
    const [written, remote] = [serials(schedule.written), serials(remoteOf(schedule))];
    const used = serials(schedule.nest.accesses.map(({ operand }) => operand));
    const remotelyWritten = remote.filter((serial) => written.includes(serial));
    const meets = (ours: readonly number[], earlier: ReadonlySet<number>) =>
      ours.some((serial) => earlier.has(serial));
    const joins =
      this.isOpen &&
      !meets(remote, this.written) &&
      !meets(written, this.remote) &&
      !meets(used, this.remotelyWritten) &&
      !meets(remotelyWritten, this.used);
    const extend = (earlier: Set<number>, ours: readonly number[]) => {
      if (!joins) earlier.clear();
      for (const serial of ours) earlier.add(serial);
    };
    extend(this.written, written);
    extend(this.remote, remote);
    extend(this.remotelyWritten, remotelyWritten);
    extend(this.used, used);
    this.isOpen = true;
    return joins ? 0 : 2;
  }
}
