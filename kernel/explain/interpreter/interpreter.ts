/**
 * Follows a program's IR without running it. Each procedure becomes a tree of closures, which ask the runtime's own
 * accountants what generated code (compiler/emit/js) would ask them, in the same order.
 */
import type { Linker } from '../../../compiler/emit/js/linker.ts';
import type { Library } from '../../../compiler/ir/ir.ts';
import { pollStop } from '../../../runtime/fault.ts';
import type { ProgramLinker } from '../../workspace/evaluation/linker.ts';
import { Findings } from '../findings.ts';
import type { Observer } from '../observer.ts';
import { Doubts } from '../state/doubts.ts';
import { Memory } from '../state/memory.ts';
import type { Model } from '../state/model.ts';
import { Unfollowable } from '../state/values.ts';
import { Calls } from './calls.ts';
import { Objects } from './objects.ts';

/** In steps, each about the work of one simple statement. Time plays no part, so that predictions repeat. */
export interface Budget {
  /** A loop that would take more is summed up instead of followed. */
  readonly following: number;
  /** Here the prediction gives up. */
  readonly total: number;
  /** For inspectors, besides. */
  readonly inspecting: number;
}

const BUDGET: Budget = { following: 12e6, total: 100e6, inspecting: 250e6 };

export class Interpreter {
  readonly findings = new Findings();
  readonly memory: Memory;
  readonly doubts: Doubts;
  readonly objects = new Objects(this);
  readonly calls = new Calls(this);
  /** For planning loops: to it, the classes that the prediction has initialised are so. */
  readonly planningLinker: Linker;
  steps = 0;
  stepsInspecting = 0;
  /** Of schedules. */
  builds = 0;
  /** Whether a `forall` is running without a schedule. */
  isJournaled = false;
  /** How many listed loops are running without a schedule. */
  listedLoops = 0;

  constructor(
    readonly model: Model,
    readonly linker: ProgramLinker,
    readonly library: Library,
    readonly budget = BUDGET,
    readonly observer: Observer = {},
  ) {
    this.memory = new Memory(linker, () => this.doubts.current);
    this.doubts = new Doubts(this.memory, model, this.findings);
    const isInitialized: Linker['isInitialized'] = (type) => this.objects.isInitialized(type);
    this.planningLinker = Object.assign(Object.create(linker) as Linker, { isInitialized });
    model.ledger.isCertain = (site) => {
      const doubt = this.doubts.current;
      if (doubt && site) this.findings.gap('runs', doubt, site);
      return !doubt;
    };
  }

  get spent(): number {
    return this.steps + this.model.ledger.entries;
  }

  /** Due at each iteration and each call. */
  poll(): void {
    pollStop(this.model.host.stop);
    const isOver = this.doubts.areFatal
      ? this.steps > this.budget.inspecting
      : this.spent > this.budget.total;
    if (isOver) throw new Unfollowable({ value: '', origin: 'more work than a prediction does' });
  }
}
