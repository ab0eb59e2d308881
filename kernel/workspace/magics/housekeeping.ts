import { parse } from '../../../compiler/syntax/parse.ts';
import { cluster } from '../../../runtime/transport/cluster.ts';
import { measuredText } from '../../display/ranks.ts';
import { left, tableOutput } from '../../display/table.ts';
import { formatSeconds } from '../../modelling/units.ts';
import { describeValue } from '../describe.ts';
import { MagicError, textOutput, wordsUpTo, type CellMagic, type LineMagic } from './magic.ts';

const MOST_VARIABLES = 500;

export const who: LineMagic = {
  name: '%who',
  parameters: '',
  summary: 'Lists the live variables, with their types and values, or shapes and placements.',
  example: '%who',
  words: () => [],
  prepare(line) {
    wordsUpTo(0, line);
    return ({ session, show }) => {
      const variables = [...session.evaluator.variables()].sort(([a], [b]) => (a < b ? -1 : 1));
      if (variables.length === 0) return show(textOutput('There are no variables.'));
      const rows = variables
        .slice(0, MOST_VARIABLES)
        .map(([name, value]) =>
          [name, value.type, describeValue(value)].map((text) => ({ text, code: true })),
        );
      const notes = rows.length < variables.length ? [`And ${variables.length - rows.length} more.`] : [];
      show(tableOutput({ columns: ['Variable', 'Type', 'Value'].map(left), rows, notes }));
    };
  },
};

export const reset: LineMagic = {
  name: '%reset',
  parameters: '',
  summary: 'Forgets all variables, methods, classes and imports. The processors and switches stay.',
  example: '%reset',
  words: () => [],
  startsAfresh: true,
  prepare(line) {
    wordsUpTo(0, line);
    if (parse(line.span.source).tree.items[0].span.start !== line.span.start) {
      const hint = 'a cell is compiled as a whole, so it cannot forget names halfway';
      throw new MagicError(line.span, '%reset must come first in its cell', hint);
    }
    return () => {};
  },
};

function formatMeasured(seconds: number): string {
  return seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toFixed(2)} s`;
}

export const time: CellMagic = {
  name: '%%time',
  parameters: '',
  summary: 'Shows how long the cell took to run on this computer, and on the modelled machine.',
  example: '%%time\nforeach (i :- 0:n) A[i] = i;',
  words: () => [],
  prepare(line) {
    wordsUpTo(0, line);
    return ({ session: { machine }, show }, runCell) => {
      const [started, usage] = [performance.now(), process.cpuUsage()];
      const stopWatch = cluster?.startWatch();
      const outcome = runCell();
      const onRanks = outcome.status === 'ok' && stopWatch ? `${measuredText(stopWatch())}\n` : '';
      const wall = (performance.now() - started) / 1e3;
      const { user, system } = process.cpuUsage(usage);
      const measured = `Wall time ${formatMeasured(wall)}, CPU time ${formatMeasured((user + system) / 1e6)}${cluster ? ' on rank 0' : ''}`;
      const modelled = `Modelled time ${formatSeconds(machine.time.current().seconds)} on ${machine.settings.model.name}`;
      show(textOutput(`${measured}\n${onRanks}${modelled}`));
      return outcome;
    };
  },
};
