/** From the line of a `%%sweep` and its cell to the points, in the order in which they run. */
import type { GlobalSymbol } from '../../compiler/check/symbols.ts';
import type { CompilationUnit } from '../../compiler/syntax/tree.ts';
import { product } from '../../runtime/layout/integer.ts';
import { withCase } from '../comparing/cases.ts';
import { formatCount } from '../display/format.ts';
import type { MagicLine } from '../workspace/evaluator.ts';
import { MagicError } from '../workspace/magics/magic.ts';
import { SETTING_FACTORS, type Factor, type Level } from './factors.ts';
import { fieldError, fieldsOf, MOST_POINTS, unquoted, type Field } from './fields.ts';
import { variableFactor } from './variables.ts';

const CSV = 'csv';
export const FIELD_NAMES = [...SETTING_FACTORS.keys(), CSV];

/** The first changes most slowly. Points that must agree then follow each other, and so do those of one curve. */
const ORDER: readonly Factor['kind'][] = ['variable', 'machine', 'case', 'switch', 'processors'];

/** A level of each factor. */
export type Point = readonly Level[];

export interface Design {
  readonly factors: readonly Factor[];
  readonly points: readonly Point[];
  /** The file for the table. */
  readonly csv?: string;
}

function distinct(factor: Factor, { name, values }: Field): Factor {
  const labels = factor.levels.map(({ label }) => label);
  const twice = labels.findIndex((label, k) => labels.indexOf(label) < k);
  if (twice >= 0) throw fieldError(name, values[twice], `${values[twice].text} is given twice`);
  return factor;
}

function caseFactors(cases: readonly MagicLine[], live: readonly string[]): Factor[] {
  const levels = cases.map((line): Level => ({
    label: line.title!,
    edit: (tree) => withCase(tree, line, live),
  }));
  return levels.length > 0 ? [{ name: 'case', kind: 'case', levels }] : [];
}

function refuseUndoing(factors: readonly Factor[], { items }: CompilationUnit): void {
  for (const line of items.filter((item) => item.kind === 'magic')) {
    const undone = factors.find(({ undoneBy }) => undoneBy?.test(`${line.name} ${line.argument}`));
    if (undone)
      throw new MagicError(
        line.span,
        `%${line.name} would undo the sweep over ${undone.name}`,
        'remove this line',
      );
  }
}

/** Throws `MagicError`. */
export function designOf(
  line: MagicLine,
  cell: CompilationUnit,
  cases: readonly MagicLine[],
  live: ReadonlyMap<string, GlobalSymbol>,
): Design {
  const factors = caseFactors(cases, [...live.keys()]);
  const names = new Set<string>();
  let csv: string | undefined;
  for (const field of fieldsOf(line)) {
    const { name, values } = field;
    const bare = name.text.replace(/^@/, '');
    const key = FIELD_NAMES.includes(bare) ? name.text : bare;
    if (names.has(key)) throw new MagicError(name.span, `${name.text} is given twice`);
    names.add(key);
    if (key === CSV && values.length > 1) throw fieldError(name, values[1], 'expected one file');
    if (key === CSV) csv = unquoted(values[0]);
    else
      factors.push(distinct(SETTING_FACTORS.get(key)?.(field) ?? variableFactor(field, cell, live), field));
  }
  if (factors.length === 0)
    throw new MagicError(line.span, '%%sweep needs something to vary', 'as in %%sweep processors=1,2,4,8');
  refuseUndoing(factors, cell);
  const count = product(factors.map(({ levels }) => levels.length));
  if (count > MOST_POINTS) {
    const sizes = factors.map(({ name, levels }) => `${levels.length} of ${name}`).join(' × ');
    const problem = `${sizes} make ${formatCount(count)} points, and a sweep has at most ${formatCount(MOST_POINTS)}`;
    throw new MagicError(line.argumentSpan, problem);
  }
  // A single switch is set after `opt`, which would undo it.
  const rank = ({ kind, name }: Factor) =>
    2 * ORDER.indexOf(kind) + Number(kind === 'switch' && name !== 'opt');
  factors.sort((a, b) => rank(a) - rank(b));
  const points = factors.reduce<Point[]>(
    (starts, { levels }) => starts.flatMap((start) => levels.map((level) => [...start, level])),
    [[]],
  );
  return { factors, points, csv };
}

/** `n=64, processors=4`, from the factors of the given kinds. */
export function pointName({ factors }: Design, point: Point, kinds = ORDER): string {
  return factors
    .flatMap(({ name, kind }, k) => (kinds.includes(kind) ? `${name}=${point[k].label}` : []))
    .join(', ');
}
