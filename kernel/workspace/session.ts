import { delimiter } from 'node:path';
import type { Host } from '../../runtime/host.ts';
import { Seeds } from '../../runtime/library/seeds.ts';
import { Machine, type CellSummary } from '../../runtime/machine.ts';
import { MoveRecorder, type MovedElements } from '../../runtime/moved/record.ts';
import type { MeasuredTime } from '../../runtime/transport/cluster.ts';
import { machineFrom } from '../modelling/machine-file.ts';
import { Tracing } from '../modelling/tracing.ts';
import { Evaluator } from './evaluator.ts';
import type { Screen } from './screen.ts';
import type { Settings } from './settings.ts';

/** All that lasts from one cell to the next. */
export class Session {
  readonly machine: Machine;
  evaluator: Evaluator;
  auto: boolean;
  /** Of the last cell that ran code. */
  lastRun?: CellSummary & {
    readonly moved: MovedElements;
    readonly measured?: MeasuredTime;
    readonly name: string;
  };
  readonly tracing: Tracing;
  readonly moved = new MoveRecorder();
  /** Present while a cell runs. */
  screen?: Screen;
  private readonly sourcePath: readonly string[];

  constructor(
    host: Host,
    {
      processors,
      disabled = [],
      modes,
      machine,
      trace,
      backend,
      heap,
      seed,
      sourcePath = ['.'],
      auto = true,
    }: Settings,
  ) {
    const draw: Host['draw'] = (content, figure) => this.screen?.draw(content, figure);
    this.machine = new Machine({ ...host, seeds: new Seeds(seed), draw }, processors);
    this.machine.sequential.moved = this.moved;
    if (machine) this.machine.setModel(machineFrom(machine));
    this.tracing = new Tracing(this.machine.time, trace);
    if (backend) this.machine.settings.backend = backend;
    this.machine.settings.heap = heap;
    for (const optimisation of disabled) this.machine.settings.disabled.add(optimisation);
    Object.assign(this.machine.settings.modes, modes);
    this.auto = auto;
    this.sourcePath = [...sourcePath, ...(process.env.SPARPATH ?? '').split(delimiter).filter(Boolean)];
    this.evaluator = this.emptyEvaluator();
  }

  emptyEvaluator(): Evaluator {
    return new Evaluator(this.machine, this.sourcePath);
  }
}
