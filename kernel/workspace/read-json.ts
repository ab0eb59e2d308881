import type * as z from 'zod/mini';
import { positionOf } from '../../compiler/source.ts';
import { FileError, readText } from './read-text.ts';

export function syntaxProblem(text: string, error: Error): string {
  if (text.trim() === '') return 'it is empty';
  const [, offset] = /at position (\d+)/.exec(error.message) ?? [];
  if (!offset) return `it is not valid JSON (${error.message.replace(/\s+/g, ' ')})`;
  const { line, column } = positionOf({ name: '', text, dialect: 'spar' }, Number(offset));
  return `it is not valid JSON at line ${line}, column ${column}`;
}

/** Reads a file that should be `what`, such as "a notebook". The error names the first thing that is wrong. */
export function readJson<Value>(path: string, what: string, schema: z.ZodMiniType<Value>): Value {
  const text = readText(path);
  const refusal = (problem: string) => new FileError(`${path} is not ${what}: ${problem}`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw refusal(syntaxProblem(text, error as Error));
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const field = result.error.issues[0].path.join('.');
  throw refusal(field ? `${field} is missing or wrong` : 'it holds no JSON object');
}
