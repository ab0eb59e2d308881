import { resolve } from 'node:path';
import type { MachineModel } from '../../runtime/model/machine-model.ts';
import { DEFAULT_MODEL } from '../../runtime/model/presets.ts';
import { tableText } from '../display/table.ts';
import { findMachine } from '../modelling/machine-file.ts';
import { replay, replayInDetail, replayTable, type Trace } from '../modelling/replay.ts';
import { summarise } from '../modelling/timeline-summary.ts';
import { traceEvents } from '../modelling/trace-events.ts';
import { readTrace } from '../modelling/trace-reader.ts';
import { isSameFile, prepareToWrite, writeFile } from '../workspace/write-file.ts';
import { EXIT, UsageError } from './usage.ts';

const REPLAY_FORMAT = 1;

export interface ReplayOptions {
  readonly machine?: readonly string[];
  readonly report?: string;
  readonly timeline?: string;
  readonly cell?: string;
}

function timelineText(trace: Trace, model: MachineModel, cell: string | undefined): string {
  const simulation = replayInDetail(trace, model, { cell });
  if (!simulation) throw new UsageError(`the trace has no cell ${cell ?? 'at all'}`);
  if (simulation.time().seconds === 0) throw new UsageError('--timeline: the cell took no modelled time');
  return traceEvents(summarise(simulation));
}

/** `spar replay`. */
export function replayFile(path: string, { machine = [], report, timeline, cell }: ReplayOptions): number {
  const models = machine.length > 0 ? machine.map(findMachine) : [DEFAULT_MODEL];
  if (timeline !== undefined && models.length > 1) throw new UsageError('--timeline takes one machine');
  if (cell !== undefined && timeline === undefined) throw new UsageError('--cell needs --timeline');
  if (report && timeline && resolve(report) === resolve(timeline))
    throw new UsageError('--report and --timeline name the same file');
  for (const target of [report, timeline]) {
    if (target === undefined) continue;
    if ([path, ...machine].some((input) => isSameFile(target, input)))
      throw new UsageError(`that would overwrite ${target}`);
    prepareToWrite(target);
  }
  const trace: Trace = (onCell) => readTrace(path, onCell);
  const results = replay(trace, models);
  process.stdout.write(`${tableText(replayTable(results))}\n`);
  if (report) writeFile(report, `${JSON.stringify({ format: REPLAY_FORMAT, replay: results }, null, 2)}\n`);
  if (timeline) writeFile(timeline, timelineText(trace, models[0], cell));
  return EXIT.ok;
}
