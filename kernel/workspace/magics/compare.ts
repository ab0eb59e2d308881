import { formatDiagnostic } from '../../../compiler/diagnostic.ts';
import { casesAmong, checkAlone, withCase } from '../../comparing/cases.ts';
import { compareReport } from '../../comparing/report.ts';
import { disagreement, failureOf, Trials, type Measured } from '../../comparing/trials.ts';
import { comparisonChart, comparisonTable } from '../../display/comparison.ts';
import { ownershipMap, whole, type ArraySnapshot, type Output } from '../../display/index.ts';
import { diagnosticError } from '../errors.ts';
import type { MagicLine, Outcome } from '../evaluator.ts';
import { MagicError, wordsUpTo, type CellMagic, type LineMagic, type MagicContext } from './magic.ts';

const MOST_CASES = 6;
const MOST_HEATMAPS = 4;
const EXAMPLE = `%%compare
%case blocks A=(lambda (i) P[(block i)])
%case dealt A=(lambda (i) P[(cyclic i)])
foreach (i :- 1:n) B[i] = A[i-1];`;

export const compareCase: LineMagic = {
  name: '%case',
  parameters: 'NAME [ARRAY|LABEL|on=PLACEMENT, …]',
  summary:
    'Under %%compare or %%sweep, names one choice of placements for arrays, labelled statements or all loops.',
  example: EXAMPLE,
  within: ['%%compare', '%%sweep'],
  prepare({ pragmas = [] }) {
    for (const [k, { name, value }] of pragmas.entries()) {
      if (!value) throw new MagicError(name.span, `expected = and a placement after ${name.text}`);
      if (pragmas.findIndex((other) => other.name.text === name.text) < k)
        throw new MagicError(name.span, `${name.text} is placed twice`);
    }
    return () => undefined;
  },
};

function casesToCompare(magics: readonly MagicLine[], { span }: MagicLine): MagicLine[] {
  const cases = casesAmong(magics, '%%compare');
  if (cases.length < 2)
    throw new MagicError(span, '%%compare needs two %case lines or more', 'see %help compare');
  if (cases.length > MOST_CASES)
    throw new MagicError(cases[MOST_CASES].span, `at most ${MOST_CASES} cases fit side by side`);
  return cases;
}

/** A row of heatmaps for each array that a case names, and then for the loops and arrays that went elsewhere too, if they look different. */
function heatmaps(measured: readonly Measured[], named: readonly string[]): Output[] {
  const rows = (kind: 'arrays' | 'loops', keys: Iterable<string> = measured[0][kind].keys()) =>
    Array.from(keys, (key) =>
      measured.flatMap((each): ArraySnapshot[] => {
        const snapshot = each[kind].get(key);
        return snapshot ? [{ ...snapshot, remark: each.name }] : [];
      }),
    );
  const varies = (row: ArraySnapshot[]) => row.some(({ layout }) => layout.key !== row[0].layout.key);
  const arrays = rows('arrays', named).filter((row) => row.length > 0);
  const followers = rows('arrays').filter((row) => !named.includes(row[0].name) && row[0].alignment);
  const loops = arrays.length < named.length ? rows('loops') : [];
  const layoutsOf = (row: ArraySnapshot[]) => row.map(({ layout }) => layout.key).join('\n');
  const isNew = (row: ArraySnapshot[], k: number, all: ArraySnapshot[][]) =>
    ![...arrays, ...all.slice(0, k)].some((earlier) => layoutsOf(earlier) === layoutsOf(row));
  return [...arrays, ...loops.filter(varies), ...followers.filter(varies).filter(isNew)]
    .slice(0, MOST_HEATMAPS)
    .map((row) => ownershipMap(row.map(whole)));
}

function runCases(context: MagicContext, cases: readonly MagicLine[]): Outcome {
  const { session } = context;
  const { evaluator, machine } = session;
  const live = [...evaluator.compiler.checker.variables().keys()];
  const cells = cases.map((line) => context.recompile!((tree) => withCase(tree, line, live)));
  const broken = cells.find((cell) => !cell.runIn);
  if (broken) {
    context.verdict = { report: {}, error: diagnosticError('CompileError', broken.diagnostics) };
    return { status: 'ok' };
  }
  const named = [...new Set(cases.flatMap(({ pragmas }) => pragmas!.map(({ name }) => name.text)))];
  const trials = new Trials(session, named, '%%compare');
  const all: Measured[] = [];
  for (const [k, line] of cases.entries()) {
    const { run, measured } = trials.run(line.title!, cells[k]);
    for (const stream of k === 0 ? (['stdout', 'stderr'] as const) : [])
      if (run.streams.has(stream)) machine.host.write(stream, run.streams.get(stream)!);
    if (!measured) return failureOf(run, `the case ${line.title}`, line.span);
    all.push(measured);
  }
  const report = compareReport(all);
  context.show(comparisonTable(report), ...heatmaps(all, named), comparisonChart(all));
  const found = all.flatMap((each, k) =>
    disagreement(each, cases[k].span, 'here', `in the case ${all[0].name}`),
  );
  const fails = found.some(({ severity }) => severity === 'error');
  for (const warning of fails ? [] : found) machine.host.write('stderr', `${formatDiagnostic(warning)}\n`);
  context.verdict = {
    report: { compare: report },
    error: fails ? diagnosticError('CompareError', found) : undefined,
  };
  return { status: 'ok' };
}

export const compare: CellMagic = {
  name: '%%compare',
  parameters: '',
  summary:
    'Runs the cell in a copy of the workspace for each %case, and sets results, traffic and load side by side.',
  example: EXAMPLE,
  words: () => [],
  runsNothing: true,
  prepare(line) {
    wordsUpTo(0, line);
    checkAlone(line, 'cases');
    return (context) => runCases(context, casesToCompare(context.magics!, line));
  },
};
