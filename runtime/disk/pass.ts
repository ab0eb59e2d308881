/** One stage of a loop, taken slab by slab: the requests of its steps, and the memory that they need. */
import { sum } from '../layout/integer.ts';
import type { Arrangement } from '../schedule/arrangement.ts';
import { fetchFlows, type Flow, type Reaches } from '../schedule/flows.ts';
import { byOperand } from '../schedule/nest.ts';
import type { Settings } from '../settings.ts';
import { fitsBudget } from './budget.ts';
import { haloBytes, stepsOf, type SlabStep } from './needs.ts';
import type { DiskRequests } from './phase.ts';
import type { SlabsByOperand } from './steps.ts';

/** A request for each size that is not 0. */
export function requestsFor(
  processor: number,
  direction: 'read' | 'write',
  sizes: readonly number[],
  file = processor,
): DiskRequests[] {
  const count = sizes.filter((bytes) => bytes > 0).length;
  return count > 0 ? [{ processor, file, writes: direction === 'write', count, bytes: sum(sizes) }] : [];
}

function readsResultOf(step: SlabStep, earlier: SlabStep): boolean {
  return step.uses.some(({ read }, k) => read.intersect(earlier.uses[k].written).parts.length > 0);
}

export class Pass {
  /** For each round, the steps by processor. */
  readonly steps: readonly ReadonlyMap<number, SlabStep>[];

  constructor(
    private readonly arrangement: Arrangement,
    private readonly rounds: readonly Reaches[],
    private readonly slabs: SlabsByOperand,
  ) {
    this.steps = rounds.map((round) => stepsOf(arrangement, round, slabs));
  }

  get allSteps(): SlabStep[] {
    return this.steps.flatMap((round) => [...round.values()]);
  }

  /** For each round, what its steps fetch if each does so for itself. */
  fetchesByRound(): Flow[][] {
    const { accesses, accumulations } = this.arrangement;
    const loads = accesses.filter(
      ({ operand, reference }) => this.slabs.has(operand) && !reference.writes && !accumulations.has(operand),
    );
    const groups = [...byOperand(loads).values()];
    return this.rounds.map((round) => groups.flatMap((group) => fetchFlows(group, round)));
  }

  /**
   * The reads and writes of the steps, and each processor's peak. `weight` is this stage's part of the loop's
   * computing.
   */
  transfers(settings: Settings, weight: number): { requests: DiskRequests[]; peaks: [number, number][] } {
    const { exchange, prefetch } = settings.modes;
    const areHalosInFile = exchange === 'whole-share' || exchange === 'reuse';
    const [iterations, peaks] = [new Map<number, number>(), new Map<number, number>()];
    for (const step of this.allSteps)
      iterations.set(step.processor, (iterations.get(step.processor) ?? 0) + step.iterations);
    const requests = this.steps.flatMap((round, k) =>
      [...round.values()].flatMap((step) => {
        const { processor, uses } = step;
        const sizes = uses.map((use) => use.read.bytes + (areHalosInFile ? haloBytes(use) : 0));
        const earlier = prefetch === 'on' ? this.steps[k - 1]?.get(processor) : undefined;
        const together = (earlier?.memory ?? 0) + sum(sizes);
        const isAhead = earlier && fitsBudget(settings, together) && !readsResultOf(step, earlier);
        const overlap = isAhead ? (weight * earlier.iterations) / iterations.get(processor)! : undefined;
        peaks.set(processor, Math.max(peaks.get(processor) ?? 0, step.memory, isAhead ? together : 0));
        const results = uses.map(({ written, outgoing }) => written.bytes + outgoing.bytes);
        return [
          ...requestsFor(processor, 'read', sizes).map((read) => ({ ...read, overlap })),
          ...(areHalosInFile ? [] : this.haloReads(step, round, exchange === 'direct')),
          ...requestsFor(processor, 'write', results),
        ];
      }),
    );
    return { requests, peaks: [...peaks] };
  }

  /** The step reads in the sender's file, or else the sender reads what its own step of the round does not. */
  private haloReads(
    { processor, uses }: SlabStep,
    round: ReadonlyMap<number, SlabStep>,
    isDirect: boolean,
  ): DiskRequests[] {
    return uses.flatMap(({ halos }, k) =>
      [...halos].flatMap(([sender, halo]) =>
        isDirect
          ? requestsFor(processor, 'read', [halo.bytes], sender)
          : requestsFor(sender, 'read', [halo.minus(round.get(sender)?.uses[k].read).bytes]),
      ),
    );
  }
}
