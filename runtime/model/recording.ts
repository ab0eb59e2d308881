import type { MachineModel } from './machine-model.ts';
import { Simulation, type ModelledTime } from './simulation.ts';
import { sizeOf, type Step } from './steps.ts';
import { Timeline, type Window } from './timeline.ts';

/** About 32 MB. */
const MOST_WORDS = 1 << 22;

/**
 * A cell's steps, timed as they come. They are kept, so that a timeline costs nothing until it is asked for. When they
 * grow too many, they are dropped for a timeline that is kept up from then on.
 */
export class Recording {
  private simulation: Simulation;
  private log: Step[] | undefined = [];
  private readonly known = new Set<Step>();
  private words = 0;
  /** The machine that takes over before the step at a position. */
  private readonly changes = new Map<number, MachineModel>();

  constructor(private readonly first: MachineModel) {
    this.simulation = new Simulation(first);
  }

  /** Undefined for a long run. */
  get steps(): readonly Step[] | undefined {
    return this.log;
  }

  time(): ModelledTime {
    return this.simulation.time();
  }

  changeModel(model: MachineModel): void {
    if (this.log) this.changes.set(this.log.length, model);
    this.simulation.changeModel(model);
  }

  take(step: Step): void {
    this.simulation.take(step);
    if (!this.log) return;
    this.log.push(step);
    this.words += 2;
    if (typeof step === 'object' && (step.kind === 'message' || !this.known.has(step))) {
      if (step.kind !== 'message') this.known.add(step);
      this.words += sizeOf(step);
    }
    if (this.words <= MOST_WORDS) return;
    this.simulation = this.detailed(undefined, () => {})!;
    this.log = undefined;
    this.known.clear();
  }

  /** A simulation with a timeline. Undefined if a window is wanted of a long run. */
  detailed(window: Window | undefined, poll: () => void): Simulation | undefined {
    if (!this.log) return window ? undefined : this.simulation;
    const simulation = new Simulation(this.first, new Timeline(window));
    for (const [position, step] of this.log.entries()) {
      poll();
      const model = this.changes.get(position);
      if (model) simulation.changeModel(model);
      simulation.take(step);
    }
    return simulation;
  }
}
