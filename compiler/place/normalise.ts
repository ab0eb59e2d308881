/** Brings the many ways to write a loop or a reduction down to the few that analysis looks for. */
import { arithmetic, assign, int, isReal, when } from '../ir/build.ts';
import type {
  Assign,
  ComparisonOperator,
  Declare,
  Expression,
  Label,
  Loop,
  RangeLoop,
  Statement,
  Variable,
} from '../ir/ir.ts';
import { mapOperands, mapParts, operandsOf, ownExpressions, rewrite, someExpression } from '../ir/walk.ts';
import { memoize } from '../memoize.ts';
import { escapingJumps, Usage } from './variables.ts';

export const MIRRORED: Record<ComparisonOperator, ComparisonOperator> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  '==': '==',
  '!=': '!=',
};

const OPPOSITE: Partial<Record<ComparisonOperator, ComparisonOperator>> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

/** One loop for each range. An `on` pragma stays with the loop that has the body. */
function splitRanges(node: RangeLoop): Statement {
  if (node.ranges.length === 1 || node.order === 'snapshot') return node;
  const innermost: Label = { name: node.label.name };
  const body = rewrite(node.body, {
    statement: (inner) => [
      inner.kind === 'continue' && inner.label === node.label ? { ...inner, label: innermost } : inner,
    ],
  });
  const [first, ...rest] = node.ranges;
  return {
    ...node,
    on: undefined,
    ranges: [first],
    body: [splitRanges({ ...node, label: innermost, ranges: rest, body })],
  };
}

export function withSingleRanges(body: readonly Statement[]): Statement[] {
  return rewrite(body, { statement: (node) => [node.kind === 'rangeLoop' ? splitRanges(node) : node] });
}

/** `for (int k = low; k < high; k += step)` as a range, if nothing in it can change `k` or `high`. */
function countedLoop(index: Variable, low: Expression, loop: Loop): RangeLoop | undefined {
  const { condition, update, body, label } = loop;
  const isIndex = (node: Expression) => node.kind === 'read' && node.variable === index;
  const increase =
    update.length === 1 && update[0].kind === 'assign' && update[0].variable === index && update[0].value;
  if (index.type !== 'int' || !increase || increase.kind !== 'arithmetic' || condition.kind !== 'comparison')
    return undefined;
  const { span, right: step } = increase;
  const ascends =
    increase.operator === '+' && isIndex(increase.left) && step.kind === 'constant' && Number(step.value) > 0;
  if (!ascends || !isIndex(condition.left) || !condition.operator.startsWith('<')) return undefined;
  const { assignments } = new Usage(body);
  const mayChange = (node: Expression) =>
    node.kind === 'read'
      ? node.variable === index || assignments.has(node.variable)
      : !['constant', 'arithmetic', 'math', 'extent'].includes(node.kind);
  if (assignments.has(index) || someExpression(condition.right, mayChange)) return undefined;
  const high = condition.operator === '<' ? condition.right : arithmetic(condition.right, '+', int(1), span);
  return {
    kind: 'rangeLoop',
    order: 'source',
    label,
    ranges: [{ index, low, high, step, span }],
    body,
    span,
  };
}

/** `m = e > m ? e : m` as an `if`. */
function assignmentAsIf({ variable, value }: Assign): Statement | undefined {
  if (value.kind !== 'conditional' || value.condition.kind !== 'comparison') return undefined;
  const keeps = (node: Expression) => node.kind === 'read' && node.variable === variable;
  if (keeps(value.whenFalse)) return when(value.condition, [assign(variable, value.whenTrue)]);
  const { left, operator } = value.condition;
  const opposite = OPPOSITE[operator];
  // With NaN, a comparison and its opposite are both false.
  const isIntegral = !isReal(left.type);
  return keeps(value.whenTrue) && opposite && isIntegral
    ? when({ ...value.condition, operator: opposite }, [assign(variable, value.whenFalse)])
    : undefined;
}

function simplified(node: Statement): readonly Statement[] {
  if (node.kind === 'block' && !escapingJumps(node.body).some(({ label }) => label === node.label))
    return node.body;
  if (
    node.kind === 'if' &&
    node.whenFalse.length === 0 &&
    node.condition.kind === 'logical' &&
    node.condition.operator === '&&'
  ) {
    return simplified(when(node.condition.left, simplified(when(node.condition.right, node.whenTrue))));
  }
  return [(node.kind === 'assign' && assignmentAsIf(node)) || node];
}

/** Puts `value` for the one read of `variable`, unless that is evaluated only under some condition. */
function substitute(node: Expression, variable: Variable, value: Expression): Expression {
  if (node.kind === 'read') return node.variable === variable ? value : node;
  if (
    node.kind === 'conditional' ||
    node.kind === 'logical' ||
    node.kind === 'placedValue' ||
    node.kind === 'newArray'
  )
    return node;
  return mapOperands(node, (operand) => substitute(operand, variable, value));
}

/** A call that is left in a planned loop may write to what it is given. */
const mayWriteInCall = memoize((node: Statement): boolean => {
  const isGivenReference = (inner: Expression) =>
    inner.kind === 'call' && !inner.procedure.native && inner.procedure.parameters.includes('ref');
  return ownExpressions(node).some((part) => someExpression(part, isGivenReference));
});

/** Finding and placing terms takes time with the square of an expression's depth, or worse. */
const DEEPEST_JOINED = 64;

const depthOf: (node: Expression) => number = memoize(
  (node: Expression) => 1 + operandsOf(node).reduce((most, operand) => Math.max(most, depthOf(operand)), 0),
);

/** Moves a value that is named only to be used once into the statement that uses it, so that terms are whole. */
function withoutTemporaries(body: readonly Statement[], usage: Usage): Statement[] {
  const result: Statement[] = [];
  const temporariesIn = (node: Statement) =>
    [...new Usage([node]).reads.keys()].filter(
      (variable) =>
        variable.type !== 'ref' && usage.reads.get(variable) === 1 && !usage.assignments.has(variable),
    );
  for (let node of body) {
    const isSimple =
      (node.kind === 'declare' || node.kind === 'assign' || node.kind === 'store') && !mayWriteInCall(node);
    const wanted = new Set(isSimple ? temporariesIn(node) : []);
    for (
      let k = result.length - 1;
      wanted.size > 0 && k >= 0 && result[k].kind === 'declare' && !mayWriteInCall(result[k]);
      k--
    ) {
      const { variable, value } = result[k] as Declare;
      if (!wanted.delete(variable) || !value || depthOf(value) > DEEPEST_JOINED) continue;
      const joined = mapParts(
        node,
        (part) => substitute(part, variable, value),
        (inner) => inner,
      );
      if (new Usage([joined]).reads.has(variable)) continue;
      node = joined;
      for (const next of temporariesIn(result[k])) wanted.add(next);
      result.splice(k, 1);
    }
    result.push(node);
  }
  return result;
}

/** `usage` is that of the whole loop. */
export function normalise(body: readonly Statement[], usage: Usage): Statement[] {
  const inner = (statements: readonly Statement[]) => normalise(statements, usage);
  const flat = withoutTemporaries(
    body.flatMap((node) => simplified(mapParts(node, (same) => same, inner))),
    usage,
  );
  const result: Statement[] = [];
  for (const [k, node] of flat.entries()) {
    const start = result.at(-1);
    const counted =
      node.kind === 'loop' &&
      start?.kind === 'declare' &&
      start.value &&
      !new Usage(flat.slice(k + 1)).free.includes(start.variable) &&
      countedLoop(start.variable, start.value, node);
    if (counted) result[result.length - 1] = counted;
    else result.push(node);
  }
  return result;
}
