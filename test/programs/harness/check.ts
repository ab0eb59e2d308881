import { expect } from 'vitest';
import { formatDiagnostic } from '../../../compiler/diagnostic.ts';
import { positionOf } from '../../../compiler/source.ts';
import { asLines, type Cell } from './expectations.ts';
import type { JavaRun } from './java.ts';
import type { Run } from './session.ts';

function checkDiagnostics({ diagnostics }: Run, cell: Cell): void {
  const unmatched = [...cell.diagnostics];
  const unexpected = diagnostics.filter(({ severity, span, message, hint }) => {
    const { line } = positionOf(span.source, span.start);
    const match = unmatched.findIndex(
      (expected) =>
        expected.severity === severity &&
        expected.line === line &&
        `${message}\n${hint}`.includes(expected.text),
    );
    return match < 0 || !unmatched.splice(match, 1);
  });
  expect(unexpected.map(formatDiagnostic).join('\n'), 'unexpected diagnostics').toBe('');
  expect(unmatched, 'missing diagnostics').toEqual([]);
}

function failureOf({ outcome }: Run): string {
  if (outcome?.status !== 'thrown') return '';
  return [
    `${outcome.name}${outcome.message === undefined ? '' : `: ${outcome.message}`}`,
    ...outcome.trace,
  ].join('\n');
}

function exitOf({ outcome }: Run): number {
  return outcome?.status === 'exited' ? outcome.code : 0;
}

export function checkAgainstComments(run: Run, cell: Cell): void {
  const { outcome } = run;
  checkDiagnostics(run, cell);
  const [throws] = cell.comments('throws');
  if (throws === undefined) expect(failureOf(run), 'uncaught exception').toBe('');
  else expect(failureOf(run).split('\n')[0], 'uncaught exception').toContain(throws);
  const [trace, stderr] = [cell.comments('trace'), cell.comments('err')];
  if (trace.length) expect(failureOf(run).split(/\n\s*/).slice(1), 'stack trace').toEqual(trace);
  expect(run.stdout, 'standard output').toBe(asLines(cell.comments('out')));
  if (stderr.length) expect(run.stderr, 'standard error').toBe(asLines(stderr));
  expect(outcome?.status === 'ok' ? outcome.value?.text() : undefined, 'value').toBe(
    cell.comments('value')[0],
  );
  expect(exitOf(run), 'exit status').toBe(Number(cell.comments('exit')[0] ?? 0));
}

export function checkAgainstJava(run: Run, java: JavaRun): void {
  const errors = run.diagnostics.filter(({ severity }) => severity === 'error');
  expect(java.rejected ?? '', 'errors of javac').toBe('');
  expect(errors.map(formatDiagnostic).join('\n'), 'errors').toBe('');
  expect(java.stdout, 'a program that prints nothing shows nothing').not.toBe('');
  if (java.thrown === undefined) expect(failureOf(run), 'uncaught exception').toBe('');
  expect(run.stdout, 'standard output').toBe(java.stdout);
  expect(run.outcome?.status === 'thrown' ? run.outcome.name : undefined, 'uncaught exception').toBe(
    java.thrown,
  );
  expect(exitOf(run), 'exit status').toBe(java.exit ?? 0);
}
