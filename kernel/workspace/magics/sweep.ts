import { formatDiagnostic } from '../../../compiler/diagnostic.ts';
import { parse } from '../../../compiler/syntax/parse.ts';
import { casesAmong, checkAlone } from '../../comparing/cases.ts';
import { sweepCharts } from '../../display/sweep-chart.ts';
import { sweepTable } from '../../display/sweep-table.ts';
import { sweepCsv } from '../../sweeping/csv.ts';
import { designOf, FIELD_NAMES, type Design } from '../../sweeping/design.ts';
import { fieldsOf } from '../../sweeping/fields.ts';
import { sweepReport } from '../../sweeping/report.ts';
import { Sweeper } from '../../sweeping/sweeper.ts';
import { diagnosticError } from '../errors.ts';
import type { MagicLine, Outcome } from '../evaluator.ts';
import { prepareToWrite, writeFile } from '../write-file.ts';
import type { CellMagic, MagicContext } from './magic.ts';

function present(context: MagicContext, design: Design, { measured, disagreements }: Sweeper): void {
  const report = sweepReport(design, measured);
  context.verdict = { report: { sweep: report } };
  if (measured.length === 0) return;
  context.show(sweepTable(report), ...sweepCharts(report));
  for (const found of disagreements)
    context.session.machine.host.write('stderr', `${formatDiagnostic({ ...found, severity: 'warning' })}\n`);
  if (design.csv !== undefined) writeFile(design.csv, sweepCsv(report));
}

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
  try {
    for (const point of design.points) {
      const failure = sweeper.run(point);
      if (failure) return failure;
    }
    return { status: 'ok' };
  } finally {
    present(context, design, sweeper);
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
