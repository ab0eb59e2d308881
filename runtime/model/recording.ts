import { Interruption, pollStop } from '../fault.ts';
import type { MachineModel } from './machine-model.ts';
import { Simulation, type ModelledTime } from './simulation.ts';
import { sizeOf, type Step } from './steps.ts';
import { Timeline, type Window } from './timeline.ts';

/** About 32 MB. */
const MOST_WORDS = 1 << 22;

/**
 * After a loop that has swept the caches, a step costs many times what it does in a batch. A batch cannot be stopped,
 * so it is small.
 */
const BATCH_WORDS = 1 << 15;

/**
 * A cell's steps, timed as they come. They are kept, so that a timeline costs nothing until it is asked for. When they
 * grow too many, they are dropped for a timeline that is kept up from then on.
 */
export class Recording {
  private simulation: Simulation;
  private log: Step[] | undefined = [];
  private readonly known = new Set<Step>();
  private words = 0;
  private batch: Step[] = [];
  private batchWords = 0;
  /** The machine that takes over before the step at a position. */
  private readonly changes = new Map<number, MachineModel>();

  constructor(
    private readonly first: MachineModel,
    private readonly stop: Int32Array,
  ) {
    this.simulation = new Simulation(first);
  }

  /** Undefined for a long run. */
  get steps(): readonly Step[] | undefined {
    this.catchUp();
    return this.log;
  }

  time(): ModelledTime {
    this.catchUp();
    return this.simulation.time();
  }

  changeModel(model: MachineModel): void {
    this.catchUp();
    if (this.log) this.changes.set(this.log.length, model);
    this.simulation.changeModel(model);
  }

  take(step: Step): void {
    this.batch.push(step);
    this.batchWords += typeof step === 'number' ? 1 : sizeOf(step);
    if (this.batchWords > BATCH_WORDS) this.catchUp();
  }

  /** A simulation with a timeline. Undefined if a window is wanted of a long run. */
  detailed(window: Window | undefined): Simulation | undefined {
    this.catchUp();
    if (this.log) return this.timeAgain(this.log, window);
    return window ? undefined : this.simulation;
  }

  private catchUp(): void {
    const { batch } = this;
    this.batch = [];
    this.batchWords = 0;
    for (const step of batch) this.enter(step);
    if (this.log && this.words > MOST_WORDS) this.dropSteps(this.log);
  }

  private enter(step: Step): void {
    this.simulation.take(step);
    if (!this.log) return;
    this.log.push(step);
    this.words += 2;
    if (typeof step === 'object' && (step.kind === 'message' || !this.known.has(step))) {
      if (step.kind !== 'message') this.known.add(step);
      this.words += sizeOf(step);
    }
  }

  /** If the cell is being stopped, its steps stay, and it meets the stop itself. */
  private dropSteps(log: readonly Step[]): void {
    try {
      this.simulation = this.timeAgain(log, undefined);
    } catch (error) {
      if (error instanceof Interruption) return;
      throw error;
    }
    this.log = undefined;
    this.known.clear();
  }

  private timeAgain(log: readonly Step[], window: Window | undefined): Simulation {
    const simulation = new Simulation(this.first, new Timeline(window));
    for (const [position, step] of log.entries()) {
      pollStop(this.stop);
      const model = this.changes.get(position);
      if (model) simulation.changeModel(model);
      simulation.take(step);
    }
    return simulation;
  }
}
