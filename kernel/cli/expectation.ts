/** `--expect REPORT`: reads the report of an earlier run, and finds where a new one first departs from it. */
import * as z from 'zod/mini';
import { PlacementError, ProcessorSet } from '../../runtime/layout/processors.ts';
import { oneLine, plural } from '../display/format.ts';
import { FieldError } from '../modelling/fields.ts';
import { machineFrom } from '../modelling/machine-file.ts';
import { FileError } from '../workspace/read-text.ts';
import { REPORT_FORMAT, type CellReport } from '../workspace/report.ts';
import { readJson } from '../workspace/read-json.ts';
import { provenanceSchema, type RunProvenance } from './run-provenance.ts';

const LONGEST_VALUE = 200;
/** They depend on the computer. */
const UNCOMPARED = new Set(['wall', 'host']);

const reportSchema = z.object({
  format: z.literal(REPORT_FORMAT),
  provenance: z.optional(provenanceSchema),
  cells: z.array(z.looseObject({ status: z.enum(['ok', 'error', 'aborted']) })),
});

interface Difference {
  readonly path: string;
  readonly expected: unknown;
  readonly actual: unknown;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
const fileName = (path: unknown) => String(path).replace(/^.*[\\/]/, '');

function shown(value: unknown): string {
  return value === undefined ? 'nothing' : oneLine(JSON.stringify(value), LONGEST_VALUE);
}

/** A text of several lines differs at one of them. */
function narrowed(difference: Difference): Difference {
  const { path, expected, actual } = difference;
  if (typeof expected !== 'string' || typeof actual !== 'string') return difference;
  const [old, now] = [expected, actual].map((text) => text.split(/(?<=\n)/));
  const differing = old.findIndex((line, k) => line !== now[k]);
  const line = differing < 0 ? old.length : differing;
  let column = 0;
  while (column < old[line]?.length && old[line][column] === now[line]?.[column]) column++;
  const skipped = column > LONGEST_VALUE / 2 ? column - 20 : 0;
  if (!skipped && old.length === 1 && now.length === 1) return difference;
  return {
    path: `${path}, line ${line + 1}${skipped ? `, from column ${skipped + 1}` : ''}`,
    expected: old[line]?.slice(skipped),
    actual: now[line]?.slice(skipped),
  };
}

export class Expectation {
  readonly provenance: RunProvenance | undefined;
  private readonly cells: readonly Record<string, unknown>[];

  /** Throws `FileError`. */
  constructor(readonly path: string) {
    ({ provenance: this.provenance, cells: this.cells } = readJson(path, 'a report', reportSchema));
    try {
      ProcessorSet.grid(this.provenance?.processors ?? [1]);
      if (this.provenance?.machine) machineFrom(this.provenance.machine);
    } catch (error) {
      if (error instanceof FieldError)
        throw new FileError(`${path} is not a report: provenance.machine.${error.message}`);
      if (!(error instanceof PlacementError)) throw error;
      throw new FileError(`${path} is not a report: provenance.processors is wrong: ${error.message}`);
    }
  }

  /** Lines that give the first difference, and what may have caused it. None if the run is as recorded. */
  failure(cells: readonly CellReport[], now: RunProvenance): string[] {
    const { provenance: recorded = now, path } = this;
    const isEdited = recorded.sourceHash !== now.sourceHash;
    const difference = this.firstIn(JSON.parse(JSON.stringify(cells)));
    if (!difference && !isEdited) return [];
    if (!difference)
      return [
        `error: the results are those of ${path}, but the source is not: provenance.sourceHash differs`,
      ];
    return [
      `error: the run differs from ${path} at ${difference.path}`,
      `  expected: ${difference.expected}`,
      `  actual:   ${difference.actual}`,
      ...(isEdited ? ['note: the source has changed since the report was written'] : []),
      ...(recorded.version === now.version
        ? []
        : [`note: the report is from version ${oneLine(recorded.version, 40)}, and this is ${now.version}`]),
    ];
  }

  /** Results come first: a difference in them says more than the setting that caused it. */
  private firstIn(cells: readonly Record<string, unknown>[]): Difference | undefined {
    const search = (expected: unknown, actual: unknown, path: string): Difference | undefined => {
      if (!isObject(expected) || !isObject(actual) || Array.isArray(expected) !== Array.isArray(actual))
        return expected === actual ? undefined : { path, expected, actual };
      const isList = Array.isArray(expected);
      // A later version may have added fields. Only a missing `exitStatus` says something.
      for (const key of new Set([
        ...Object.keys(expected),
        ...(isList ? Object.keys(actual) : ['exitStatus']),
      ])) {
        if (UNCOMPARED.has(key) || key === 'provenance') continue;
        // The program may be run from another folder.
        if (key === 'source' && fileName(expected[key]) === fileName(actual[key])) continue;
        const found = search(expected[key], actual[key], isList ? `${path}[${key}]` : `${path}.${key}`);
        if (found) return found;
      }
      return undefined;
    };
    if (cells.length !== this.cells.length)
      return {
        path: 'cells',
        expected: plural(this.cells.length, 'cell'),
        actual: plural(cells.length, 'cell'),
      };
    const settingsOf = ({ provenance }: Record<string, unknown>) => ({
      ...(provenance as object),
      version: 0,
      sourceHash: 0,
    });
    let found = search(this.cells, cells, 'cells');
    for (const [k, cell] of this.cells.entries())
      if (cell.provenance) found ??= search(settingsOf(cell), settingsOf(cells[k]), `cells[${k}].provenance`);
    if (!found) return undefined;
    const { path, expected, actual } = narrowed(found);
    return { path: oneLine(path, LONGEST_VALUE), expected: shown(expected), actual: shown(actual) };
  }
}
