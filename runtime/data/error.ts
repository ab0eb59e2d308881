import { getSystemErrorMap } from 'node:util';
import { Fault } from '../fault.ts';

/** What is wrong with a file's contents, or with what is asked of it. `withPath` adds the file's name. */
export class DataError extends Error {}

/** A user's text, short and on one line. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 39)}…` : text;
  return `'${JSON.stringify(shown).slice(1, -1).replaceAll('\\"', '"')}'`;
}

/** Turns a `DataError`, or a refusal of the system's, into the program's `IOException`. */
export function withPath<Result>(verb: 'load' | 'save', path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code, errno, message } = error as NodeJS.ErrnoException;
    if (error instanceof Fault || (code === undefined && !(error instanceof DataError))) throw error;
    const reason = code?.startsWith('Z_') ? undefined : getSystemErrorMap().get(errno ?? 0)?.[1];
    const exception = code === 'ENOENT' ? 'java.io.FileNotFoundException' : 'java.io.IOException';
    throw new Fault(exception, `cannot ${verb} ${path}: ${reason ?? message}`);
  }
}
