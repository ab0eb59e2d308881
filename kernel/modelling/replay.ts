/** Costs steps that were taken before, on other machines. */
import { sum } from '../../runtime/layout/integer.ts';
import type { MachineModel } from '../../runtime/model/machine-model.ts';
import { Simulation, type ModelledTime } from '../../runtime/model/simulation.ts';
import { ACTIVITIES, Timeline, type Window } from '../../runtime/model/timeline.ts';
import { formatCount, oneLine } from '../display/format.ts';
import { left, right, type Table } from '../display/table.ts';
import { capitalised } from '../display/timeline-tables.ts';
import type { CellListener } from './trace-reader.ts';
import { formatSeconds } from './units.ts';

/** Hands over the cells of a trace. */
export type Trace = (onCell: CellListener) => void;

/** `model` in a cell's report. Times and operations are summed over the processors. */
export function modelEntry({ name }: MachineModel, { spent, operations }: ModelledTime) {
  return { machine: name, operations: sum(operations), ...spent };
}

/** An entry of `replay` in the report. `modelSeconds` and `model` are those of a run on that machine. */
export interface Replayed {
  readonly cell: string;
  readonly processors: number;
  readonly modelSeconds: number;
  readonly model: ReturnType<typeof modelEntry>;
}

export function replay(trace: Trace, models: readonly MachineModel[], poll = () => {}): Replayed[] {
  const results: Replayed[] = [];
  let finish = () => {};
  trace((cell) => {
    finish();
    const simulations = models.map((model) => new Simulation(model));
    finish = () => {
      for (const [k, simulation] of simulations.entries()) {
        const time = simulation.time();
        const model = modelEntry(models[k], time);
        results.push({ cell, processors: time.operations.length, modelSeconds: time.seconds, model });
      }
    };
    return (step) => {
      poll();
      for (const simulation of simulations) simulation.take(step);
    };
  });
  finish();
  return results;
}

/** Of the cell with a name, or else of the last. Undefined if there is none. */
export function replayInDetail(
  trace: Trace,
  model: MachineModel,
  { cell, window, poll }: { cell?: string; window?: Window; poll?: () => void },
): Simulation | undefined {
  let simulation: Simulation | undefined;
  trace((name) => {
    const isWanted = cell === undefined || name === cell || name === `In[${cell}]`;
    const own = isWanted ? (simulation = new Simulation(model, new Timeline(window))) : undefined;
    return (step) => (poll?.(), own?.take(step));
  });
  return simulation;
}

export function replayTable(results: readonly Replayed[]): Table {
  const usesDisks = results.some(({ model }) => model.disk > 0);
  const activities = ACTIVITIES.filter((activity) => usesDisks || activity !== 'disk');
  const headings = ['Processors', 'Modelled time', ...activities.map(capitalised)];
  return {
    columns: [left('Cell'), left('Machine'), ...headings.map(right)],
    rows: results.map(({ cell, processors, modelSeconds, model }) => [
      ...[cell, model.machine].map((name) => ({ text: oneLine(name, 40), code: true })),
      formatCount(processors),
      { text: formatSeconds(modelSeconds), bold: true },
      ...activities.map((activity) => formatSeconds(model[activity] / processors)),
    ]),
    notes: [results.length > 0 ? 'The parts are means over the processors.' : 'The trace has no cells.'],
  };
}
