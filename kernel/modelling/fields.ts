/** Checks users' JSON, so that an error names the field and says what it must be. */
import * as z from 'zod/mini';
import { nearest } from '../../compiler/check/wording.ts';

/** A wrong field. The message starts with its name. */
export class FieldError extends Error {
  constructor(
    readonly path: readonly PropertyKey[],
    problem: string,
  ) {
    const name = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
    super(`${name.replace(/^\./, '') || 'it'} ${problem}`);
  }
}

/** The likeliest of `known`, or else all of them. */
export function suggestion(written: string, known: readonly string[], what: string): string {
  const meant = nearest(written, known);
  return meant ? `did you mean ${meant}?` : `the ${what} are ${known.join(', ')}`;
}

export const mustBe = (what: string) => ({ error: `must be ${what}` });

export function numberIn(least: number, most: number, what: string) {
  const error = mustBe(what);
  return z.number(error).check(z.minimum(least, error), z.maximum(most, error));
}

export function wholeNumberIn(least: number, most: number) {
  const error = mustBe(`a whole number from ${least} to ${most}`);
  return z.int(error).check(z.minimum(least, error), z.maximum(most, error));
}

export const choiceOf = <const Choices extends readonly string[]>(choices: Choices) =>
  z.enum(choices, mustBe(`one of ${choices.join(', ')}`));

export const text = z.string(mustBe('a string'));

export const listOf = <Item extends z.ZodMiniType>(item: Item) => z.array(item, mustBe('a list'));

export function objectOf<Shape extends z.core.$ZodLooseShape>(shape: Shape) {
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== 'unrecognized_keys') return 'must be an object';
      return `is unknown; ${suggestion(issue.keys[0], Object.keys(shape), 'fields')}`;
    },
  });
}

export const formatOf = <const Version extends number>(version: Version) =>
  z.literal(version, mustBe(`${version}, which is the format that this version of Spar reads`));

function errorFor(issues: readonly z.core.$ZodIssue[], value: unknown, above: PropertyKey[]): FieldError {
  // Another format explains all else, and a misspelt field explains a missing one.
  const issue =
    issues.find(({ path }) => path[0] === 'format') ??
    issues.find(({ code }) => code === 'unrecognized_keys') ??
    issues[0];
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys') return new FieldError([...path, issue.keys[0]], issue.message);
  const found = path.reduce((outer, key) => (outer as Record<PropertyKey, unknown>)?.[key], value);
  // Our unions have a plain value first, and an object second.
  if (issue.code === 'invalid_union' && issue.errors.length === 2)
    return errorFor(issue.errors[found && typeof found === 'object' ? 1 : 0], value, path);
  if (found === undefined) return new FieldError(path, `is missing; it ${issue.message}`);
  const shown = typeof found === 'number' ? String(found) : JSON.stringify(found);
  return new FieldError(
    path,
    `${issue.message}, not ${shown.length > 40 ? `${shown.slice(0, 39)}…` : shown}`,
  );
}

export function checked<Value>(schema: z.ZodMiniType<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw errorFor(result.error.issues, value, []);
}
