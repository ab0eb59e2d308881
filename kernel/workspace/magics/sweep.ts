import { parse } from '../../../compiler/syntax/parse.ts';
import { casesAmong, checkAlone } from '../../comparing/cases.ts';
import { sweepCharts } from '../../display/sweep-chart.ts';
import { sweepTable } from '../../display/sweep-table.ts';
import { sweepCsv } from '../../sweeping/csv.ts';
import { designOf, FIELD_NAMES } from '../../sweeping/design.ts';
import { fieldsOf } from '../../sweeping/fields.ts';
import { sweepReport } from '../../sweeping/report.ts';
import { Sweeper } from '../../sweeping/sweeper.ts';
import { diagnosticError } from '../errors.ts';
import type { MagicLine, Outcome } from '../evaluator.ts';
import { prepareToWrite, writeFile } from '../write-file.ts';
import type { CellMagic, MagicContext } from './magic.ts';

/** So many points are shown however quickly they end, since the next one may take long. */
const ALWAYS_SHOWN = 32;

function runSweep(context: MagicContext, line: MagicLine): Outcome {
  const live = context.session.evaluator.compiler.checker.variables();
  const design = designOf(line, parse(context.body!).tree, casesAmong(context.magics!, '%%sweep'), live);
  const sweeper = new Sweeper(context, line, design);
  const errors = sweeper.compile();
  if (errors) {
    context.verdict = { report: {}, error: diagnosticError('CompileError', errors) };
    return { status: 'ok' };
  }
  if (design.csv !== undefined) prepareToWrite(design.csv);
  const report = () => sweepReport(design, sweeper.measured);
  const screen = context.session.screen!;
  try {
    for (const point of design.points) {
      screen.update(design, () => sweepTable(report(), 'running'), sweeper.measured.length < ALWAYS_SHOWN);
      const failure = sweeper.run(point);
      if (failure) return failure;
    }
    return { status: 'ok' };
  } finally {
    const sweep = report();
    context.verdict = { report: { sweep } };
    screen.update(design, () => sweepTable(sweep, 'ended'));
    screen.close();
    context.show(...sweepCharts(sweep));
    if (design.csv !== undefined && sweep.points.length > 0) writeFile(design.csv, sweepCsv(sweep));
  }
}

export const sweep: CellMagic = {
  name: '%%sweep',
  parameters: 'NAME=VALUE,VALUE,… … [csv=FILE]',
  summary:
    'Runs the cell in a copy of the workspace for each combination of processors, machines, variables and switches, and charts speedup, efficiency and traffic.',
  example: '%%sweep processors=1,2,4,...,16 aggregation=on,off\nforeach (i :- 1:n) A[i] = B[i-1];',
  words: () => FIELD_NAMES.map((name) => `${name}=`),
  runsNothing: true,
  prepare(line) {
    fieldsOf(line);
    checkAlone(line, 'points');
    return (context) => runSweep(context, line);
  },
};
