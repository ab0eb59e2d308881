// The ways in which a cell can fail, as its user sees them.
import { formatDiagnostic, type Diagnostic } from '../../compiler/diagnostic.ts';
import type { CellError } from './cell.ts';

/** An error that takes one line, with any `details` below. */
export function cellError(name: string, message: string, details: readonly string[] = []): CellError {
  return { name, message, lines: [message ? `${name}: ${message}` : name, ...details] };
}

export function diagnosticError(name: string, diagnostics: readonly Diagnostic[]): CellError {
  const first = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
  const lines = diagnostics.flatMap((diagnostic) => formatDiagnostic(diagnostic).split('\n'));
  return { name, message: first.message, lines };
}

export const INTERRUPTED = cellError(
  'Interrupted',
  'the cell was stopped; variables keep the values they had',
);

/** Anything that was thrown and that no user's program should be able to cause. */
export function internalError(fault: unknown): CellError {
  const frames =
    fault instanceof Error ? (fault.stack ?? '').split('\n').filter((line) => /^\s+at /.test(line)) : [];
  return cellError('InternalError', fault instanceof Error ? fault.message : String(fault), [
    'This is a fault in Spar, not in your code. Please report it to the maintainers of spar-kernel,',
    'with the code that you ran, the output of `spar --version`, and these lines:',
    ...frames,
  ]);
}

/** The worker thread has ended, and the variables with it. */
export function lostWorkspaceError(cause: unknown): CellError {
  const isOutOfMemory = (cause as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
  const error = isOutOfMemory
    ? cellError(
        'java.lang.OutOfMemoryError',
        'the heap is full (NODE_OPTIONS=--max-old-space-size=MB sets its size)',
      )
    : internalError(cause);
  const loss =
    'The workspace was lost: its variables, methods and classes are gone. The next cell starts a new one.';
  return { ...error, lines: [...error.lines, loss] };
}
