// The magics that draw a cell's modelled time, save its trace, and cost that on other machines.
import { pollStop } from '../../../runtime/fault.ts';
import type { Recording } from '../../../runtime/model/recording.ts';
import type { Simulation } from '../../../runtime/model/simulation.ts';
import type { Step } from '../../../runtime/model/steps.ts';
import type { Window } from '../../../runtime/model/timeline.ts';
import { plural } from '../../display/format.ts';
import { measuredText } from '../../display/ranks.ts';
import { tableOutput } from '../../display/table.ts';
import { timelineTables } from '../../display/timeline-tables.ts';
import { timelineChart } from '../../display/timeline.ts';
import { PRESET_NAMES } from '../../modelling/machine-file.ts';
import { replay as replayOn, replayInDetail, replayTable, type Trace } from '../../modelling/replay.ts';
import { summarise, type TimelineSummary } from '../../modelling/timeline-summary.ts';
import { thinnedParts, traceEvents } from '../../modelling/trace-events.ts';
import { readTrace } from '../../modelling/trace-reader.ts';
import { TraceWriter } from '../../modelling/trace-writer.ts';
import { formatSeconds } from '../../modelling/units.ts';
import type { MagicLine } from '../evaluator.ts';
import { writeFile } from '../write-file.ts';
import { argumentsOf, atMost, blaming, fieldsAmong, fileOf, quantityOf } from './arguments.ts';
import { machineNamed } from './machine.ts';
import { followsCode, MagicError, textOutput } from './magic.ts';
import type { CellMagic, LineMagic, MagicContext, Word } from './magic.ts';

const TIMELINE_FIELDS = ['processors', 'from', 'to', 'machine', 'trace', 'cell', 'export'] as const;
type Fields = Partial<Record<(typeof TIMELINE_FIELDS)[number], Word>>;

/** The cell so far if the magic follows code, and else the last cell that ran any. */
function recordingFor(line: MagicLine, { session }: MagicContext): Recording | undefined {
  const time = followsCode(line) ? session.machine.time.current() : session.lastRun?.time;
  if (time?.seconds && !time.recording)
    throw new MagicError(
      line.span,
      'the steps of the last cell stayed behind when the backend changed',
      'run it again',
    );
  return time?.recording;
}

function tooLong({ span }: MagicLine): MagicError {
  const hint = 'run it under %%record FILE, and name that trace';
  return new MagicError(span, 'the cell was too long for its steps to be kept in memory', hint);
}

function stepsFor(line: MagicLine, context: MagicContext): { name: string; steps: readonly Step[] } {
  const name = followsCode(line) ? line.span.source.name : context.session.lastRun?.name;
  if (name === undefined) throw new MagicError(line.span, 'no cell has run code yet');
  const recording = recordingFor(line, context);
  if (recording && !recording.steps) throw tooLong(line);
  return { name, steps: recording?.steps ?? [] };
}

function traceFor(file: Word | undefined, line: MagicLine, context: MagicContext): Trace {
  if (file) return (onCell) => blaming(file.span, () => readTrace(file.text, onCell));
  const { name, steps } = stepsFor(line, context);
  return (onCell) => steps.forEach(onCell(name));
}

function processorRange(word: Word | undefined): [number, number] {
  if (!word) return [0, Infinity];
  const [, first, colon, last] = /^(\d*)(:?)(\d*)$/.exec(word.text) ?? [];
  const range: [number, number] = [Number(first), colon ? Number(last || Infinity) : Number(first) + 1];
  if (range[0] < range[1]) return range;
  throw new MagicError(word.span, `processors must be a range such as 0:16, not '${word.text}'`);
}

function windowOf({ processors, from, to }: Fields): Window | undefined {
  if (!processors && !from && !to) return undefined;
  const start = from ? quantityOf('from', from, 'seconds') : 0;
  const end = to ? quantityOf('to', to, 'seconds') : Infinity;
  if (end <= start) throw new MagicError((to ?? from)!.span, 'to must be later than from');
  return { processors: processorRange(processors), seconds: [start, end] };
}

function simulationFor(fields: Fields, line: MagicLine, context: MagicContext): Simulation | undefined {
  const { host, settings } = context.session.machine;
  const [window, poll] = [windowOf(fields), () => pollStop(host.stop)];
  if (!fields.trace && !fields.machine) {
    const recording = recordingFor(line, context);
    const simulation = recording?.detailed(window);
    if (recording && !simulation) throw tooLong(line);
    return simulation;
  }
  const model = fields.machine ? machineNamed(fields.machine) : settings.model;
  const { cell } = fields;
  const simulation = replayInDetail(traceFor(fields.trace, line, context), model, {
    cell: cell?.text,
    window,
    poll,
  });
  if (cell && !simulation) throw new MagicError(cell.span, `the trace has no cell ${cell.text}`);
  return simulation;
}

function checkWindow({ shown, processors, seconds }: TimelineSummary, fields: Fields): void {
  if (shown.count <= 0)
    throw new MagicError(
      fields.processors!.span,
      `the cell ran on only ${plural(processors.length, 'processor')}`,
    );
  if (shown.start >= seconds)
    throw new MagicError(
      fields.from!.span,
      `the cell ended after ${formatSeconds(seconds)} of modelled time`,
    );
}

export const timeline: LineMagic = {
  name: '%timeline',
  parameters: '[processors=A:B] [from=TIME] [to=TIME] [machine=NAME] [trace=FILE] [cell=N] [export=FILE]',
  summary:
    "Draws the last cell's modelled time: each processor's computing, overhead and waiting, the messages and the critical path. Exports it for Perfetto.",
  example: '%timeline processors=0:2 machine=ap1000',
  words: () => TIMELINE_FIELDS.map((field) => `${field}=`),
  prepare(line) {
    const given = argumentsOf(line);
    atMost(0, given.words);
    const fields = fieldsAmong(given.fields, TIMELINE_FIELDS);
    windowOf(fields);
    if (fields.cell && !fields.trace) throw new MagicError(fields.cell.span, 'cell needs trace=FILE');
    return (context) => {
      const simulation = simulationFor(fields, line, context);
      if (!simulation || simulation.time().seconds === 0) {
        const hasRun = fields.trace || followsCode(line) || context.session.lastRun;
        const why = hasRun ? 'the cell took no modelled time' : 'no cell has run code yet';
        if (fields.export) throw new MagicError(fields.export.span, `there is nothing to export: ${why}`);
        return context.show(textOutput(`There is no timeline: ${why}.`));
      }
      const summary = summarise(simulation);
      checkWindow(summary, fields);
      context.show(timelineChart(summary), timelineTables(summary));
      const last = fields.trace || followsCode(line) ? undefined : context.session.lastRun;
      if (last?.measured) context.show(textOutput(measuredText(last.measured)));
      if (!fields.export) return;
      const { text: path, span } = fields.export;
      blaming(span, () => writeFile(path, traceEvents(summary)));
      const thinned = thinnedParts(summary).join(', ');
      const advice = thinned && ` Thinned: ${thinned}. Fewer processors or less time would keep more.`;
      context.show(textOutput(`Saved the timeline as ${path}, in the Trace Event format.${advice}`));
    };
  },
};

export const trace: LineMagic = {
  name: '%trace',
  parameters: 'FILE',
  summary: "Saves the last cell's operations and messages, which %replay can cost on any machine.",
  example: '%trace jacobi.trace',
  words: () => [],
  prepare(line) {
    const { text: path, span } = fileOf(line);
    return (context) => {
      const { name, steps } = stepsFor(line, context);
      blaming(span, () => {
        const writer = TraceWriter.replacing(path, name);
        for (const step of steps) writer.take(step);
        writer.close();
      });
      context.show(textOutput(`Saved the trace of ${name} as ${path}.`));
    };
  },
};

export const record: CellMagic = {
  name: '%%record',
  parameters: 'FILE',
  summary: "Writes the cell's trace while it runs, however long that is.",
  example: '%%record jacobi.trace\nforeach (i :- 1:n) A[i] = B[i-1];',
  words: () => [],
  prepare(line) {
    const { text: path, span } = fileOf(line);
    return (context, runCell) => {
      context.session.tracing.add(blaming(span, () => TraceWriter.replacing(path, line.span.source.name)));
      return runCell();
    };
  },
};

export const replay: LineMagic = {
  name: '%replay',
  parameters: '[TRACE] [on MACHINE …]',
  summary: 'Costs a saved trace, or the last cell, on other machines, and runs nothing.',
  example: '%replay on ap1000 ap1000-plus',
  words: () => ['on', ...PRESET_NAMES],
  prepare(line) {
    const { words, fields } = argumentsOf(line);
    if (fields.length > 0) throw new MagicError(fields[0].name.span, `unexpected '${fields[0].name.text}='`);
    const file = ['on', ...PRESET_NAMES].includes(words[0]?.text) ? undefined : words.shift();
    const on = words[0]?.text === 'on' && words.shift();
    if (on && words.length === 0) throw new MagicError(on.span, 'expected a machine after on');
    return (context) => {
      const { host, settings } = context.session.machine;
      const models = words.length > 0 ? words.map(machineNamed) : [settings.model];
      const results = replayOn(traceFor(file, line, context), models, () => pollStop(host.stop));
      const earlier = context.verdict?.report;
      context.verdict = {
        ...context.verdict,
        report: { ...earlier, replay: [...(earlier?.replay ?? []), ...results] },
      };
      context.show(tableOutput(replayTable(results)));
    };
  },
};
