/** The parts of a placement that narrow it: `P[0:2]` for a subset of the processors, and `(ghost i 1)` in a lambda. */
import type { CoordinateRange, GhostWidth } from '../../../runtime/layout/confines.ts';
import { ungrouped } from '../../syntax/grouping.ts';
import type { PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { anyInvalid, int } from '../expressions/build.ts';
import { applyBinary } from '../expressions/operators.ts';
import type { Expression } from '../typed.ts';
import { asForm } from './directives.ts';

/** Checks an `int` that is the same for all elements. `what` names it in an error. */
export type ReadConstant = (value: PragmaValue, what: string) => Expression;

export function isRange(value: PragmaValue): boolean {
  return asForm(ungrouped(value))?.head === 'range';
}

function constantOf(value: Expression | undefined): number | undefined {
  return value?.kind === 'constant' ? (value.value as number) : undefined;
}

/** Among ranges, a plain coordinate is a range of one. */
export function checkRange(
  code: Code,
  written: PragmaValue,
  readConstant: ReadConstant,
): CoordinateRange<Expression> {
  const { span } = written;
  const ends = isRange(written) ? asForm(ungrouped(written))!.operands : [written];
  const isSubscript = (end: PragmaValue) =>
    /^(block|cyclic|blockcyclic|local)$/.test(asForm(ungrouped(end))?.head ?? '') ||
    (end.kind === 'name' && end.name === '_all');
  if (ends.some(isSubscript) || (isRange(written) && ends.length !== 2)) {
    const hint = 'ranges have brackets of their own, as in P[0:2, :][(block i), (block j)]';
    return { low: code.error(span, 'expected a range of processors here', hint) };
  }
  const [low, high] = ends.map((end) =>
    ends.length > 1 && end.kind === 'name' && end.name === '_'
      ? undefined
      : readConstant(end, 'a range of processors'),
  );
  const [first = 0, last = Infinity] = [low, high].map(constantOf);
  if (first < 0) code.error(span, `processor coordinate ${first} is out of range`);
  else if (first >= last) code.error(span, `the processor range ${first}:${last} is empty`);
  if (ends.length > 1 || anyInvalid(low!)) return { low, high };
  return { low, high: applyBinary(code, '+', low!, int(1, span), span) };
}

/** The parameters of a lambda. A lone `(ghost i 1)` needs no further parentheses. */
export function parametersIn(list: PragmaValue): readonly PragmaValue[] {
  const isLone = list.kind === 'list' && widthsIn(list)?.some(({ kind }) => kind !== 'name');
  return list.kind === 'list' && !isLone ? list.items : [list];
}

function widthsIn(parameter: PragmaValue): readonly PragmaValue[] | undefined {
  const form = asForm(parameter);
  return form?.head === 'ghost' ? form.operands.slice(1) : undefined;
}

/** The `i` of `(ghost i 1)`. Anything else is its own name. */
export function nameIn(parameter: PragmaValue): PragmaValue {
  return (widthsIn(parameter) && asForm(parameter)!.operands[0]) ?? parameter;
}

/** Undefined if no parameter has ghost cells. */
export function checkGhosts(
  code: Code,
  parameters: readonly PragmaValue[],
  readConstant: ReadConstant,
): GhostWidth<Expression>[] | undefined {
  if (!parameters.some(widthsIn)) return undefined;
  return parameters.map((parameter) => {
    const { span } = parameter;
    const widths = widthsIn(parameter);
    if (widths && widths.length !== 1 && widths.length !== 2)
      code.error(span, 'ghost takes an index and one or two widths', 'as in (ghost i 1) or (ghost i 2 1)');
    const [before = int(0, span), after = before] = (widths ?? []).map((written) => {
      const width = readConstant(written, 'a ghost width');
      const known = constantOf(width) ?? 0;
      return known < 0 ? code.error(width.span, `a ghost width cannot be negative, as ${known} is`) : width;
    });
    return { before, after };
  });
}
