/** Spar's loops over ranges, and `each`. */
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { anyInvalid, block, evaluate, int, invalid, Steps, tuple } from '../expressions/build.ts';
import { checkDeciding } from '../expressions/conditional.ts';
import { coerce } from '../expressions/conversion.ts';
import { checkCondition, checkValue, requireConstant } from '../expressions/expression.ts';
import { LIMITS } from '../limits.ts';
import { Local } from '../names/scope.ts';
import { checkDependsOn, LOOP_PRAGMAS, readPragmas, type Directives } from '../pragmas/directives.ts';
import type { Constant, Expression, Placement, Range, Statement } from '../typed.ts';
import { BOOLEAN, ERROR, indexTuple, INT } from '../types.ts';
import { jumpTarget, within, type JumpTarget } from './jumps.ts';
import { checkStatement } from './statement.ts';

const ORDERS = { for: 'source', foreach: 'any', forall: 'snapshot' } as const;

/** Low, high and step, all of one type. Beside a tuple, a scalar is repeated. */
function checkBounds(code: Code, { low, high, step, span }: syntax.Range): Expression[] {
  const given = [
    low ? checkValue(code, low) : int(0, span),
    checkValue(code, high),
    step ? checkValue(code, step) : int(1, span),
  ];
  const shape = given.map(({ type }) => type).findLast((type) => type.kind === 'tuple');
  const bounds = given.map((bound) => {
    if (!shape) return coerce(code, bound, INT);
    const rank = shape.elements.length;
    if (bound.type.kind === 'tuple') return coerce(code, bound, indexTuple(rank));
    const steps = new Steps();
    const [scalar] = steps.share(coerce(code, bound, INT));
    return scalar.type === ERROR
      ? scalar
      : steps.finish(tuple(new Array<Expression>(rank).fill(scalar), bound.span), bound.span);
  });
  return anyInvalid(...bounds) ? bounds.map(() => invalid(span)) : bounds;
}

export function checkRangeLoop(
  code: Code,
  node: syntax.RangeLoop,
  names: readonly string[],
  before: Directives,
): Statement {
  if (node.keyword === 'inline for') return checkInlineFor(code, node, names);
  const { keyword, span } = node;
  const [entry, outerIndices] = [code.reach, code.indices];
  return code.inBlock(() => {
    const ranges = node.ranges.map((range): Range => {
      const [low, high, step] = checkBounds(code, range);
      if (step.kind === 'constant' && (step.value as number) < 0) {
        const hint = 'to count down, write for (int i = n - 1; i >= 0; i--)';
        code.warn(step.span, 'a range only counts up, so this one is empty or throws', hint);
      }
      const index = new Local(range.index, high.type, true);
      index.isIndex = true;
      code.declare(index);
      return { index, low, high, step, span: range.span };
    });
    const mask = node.mask && checkCondition(code, node.mask);
    const { bodyNode, promises } = takePromises(code, node.body);
    const { independent, reduction, dependsOn } = { ...before, ...promises };
    const copied = dependsOn && checkDependsOn(code, dependsOn);
    const target = jumpTarget('loop', names, keyword === 'for' ? undefined : keyword);
    code.indices = ranges.map(({ index }) => index);
    const { on, body } = hoistPlacement(within(code, target, () => checkStatement(code, bodyNode)).result);
    [code.reach, code.indices] = [entry, outerIndices];
    const promised = { independent: independent && true, reduction: reduction && true, dependsOn: copied };
    return {
      kind: 'rangeLoop',
      order: ORDERS[keyword],
      label: target.label,
      ranges,
      mask,
      on,
      body,
      ...promised,
      span,
    };
  });
}

/** A promise about a loop may also follow its parentheses, unless another loop starts there. */
function takePromises(
  code: Code,
  body: syntax.Statement,
): { bodyNode: syntax.Statement; promises: Directives } {
  if (!body.pragmas || ['rangeLoop', 'each', 'labeled'].includes(body.kind))
    return { bodyNode: body, promises: {} };
  const isPromise = ({ name }: syntax.Pragma) => [...LOOP_PRAGMAS, 'taskparallel'].includes(name.text);
  return {
    bodyNode: { ...body, pragmas: body.pragmas.filter((pragma) => !isPromise(pragma)) },
    promises: readPragmas(code, body.pragmas.filter(isPromise), 'a loop', LOOP_PRAGMAS),
  };
}

/** A placement that covers the whole body places the iteration. */
function hoistPlacement(body: Statement): { on?: Placement; body: Statement } {
  if (body.kind === 'placed') return { on: body.on, body: body.body };
  if (body.kind !== 'block' || body.label || body.statements.length !== 1) return { body };
  const inner = hoistPlacement(body.statements[0]);
  return inner.on ? inner : { body };
}

export function checkEach(
  code: Code,
  node: syntax.Each,
  names: readonly string[],
  { independent }: Directives,
): Statement {
  const entry = code.reach;
  const { result: statements } = within(code, jumpTarget('block', names, 'each'), () =>
    node.statements.map((task) => {
      const checked = checkStatement(code, task);
      code.reach = entry;
      return checked;
    }),
  );
  return { kind: 'each', statements, independent: independent && true, span: node.span };
}

/** The values of a range whose bounds are constants, in order; nothing after an error. */
function unrolledValues(code: Code, range: syntax.Range): Expression[] | undefined {
  const { span } = range.index;
  const bounds = checkBounds(code, range).map((bound) =>
    requireConstant(code, bound, 'a bound of an inline for'),
  );
  if (anyInvalid(...bounds)) return undefined;
  const [lows, highs, steps] = bounds.map((bound) =>
    (bound.kind === 'tuple' ? bound.elements : [bound]).map((part) => (part as Constant).value as number),
  );
  if (lows.some((low, d) => low >= highs[d])) return [];
  if (steps.some((step) => step <= 0))
    return void code.error(range.step!.span, 'the step of a range must be positive');
  const counts = lows.map((low, d) => Math.ceil((highs[d] - low) / steps[d]));
  const { spent } = code.world;
  spent.unrolledIterations += counts.reduce((product, count) => product * count, 1);
  if (spent.unrolledIterations > LIMITS.unrolledIterations) {
    const message = `inline for would unroll more than ${LIMITS.unrolledIterations} iterations`;
    return void code.world.report(
      { severity: 'error', span: range.span, message, hint: 'use a plain for' },
      'unrolling',
    );
  }
  const points = counts.reduce<Expression[][]>(
    (prefixes, count, d) =>
      prefixes.flatMap((prefix) =>
        Array.from({ length: count }, (_, t) => [...prefix, int(lows[d] + t * steps[d], span)]),
      ),
    [[]],
  );
  return points.map((point) => (bounds[0].kind === 'tuple' ? tuple(point, span) : point[0]));
}

function checkInlineFor(code: Code, node: syntax.RangeLoop, names: readonly string[]): Statement {
  const { span } = node;
  const entry = code.reach;
  const { label } = jumpTarget('loop', names);
  const errors = code.world.errorCount;
  const iterate = (): Statement[] => {
    const test = node.mask && checkDeciding(code, node.mask);
    if (test?.decided === false) return [];
    const target: JumpTarget = { kind: 'loop', names, label, iteration: { name: 'iteration' } };
    const { result } = within(code, target, () => checkStatement(code, node.body));
    code.reach = entry;
    const body = { ...block([result], node.body.span), label: target.iteration };
    return [
      test && !test.decided
        ? { kind: 'if', condition: coerce(code, test.value, BOOLEAN), whenTrue: body, span }
        : body,
    ];
  };
  const unroll = ([range, ...rest]: readonly syntax.Range[]): Statement[] => {
    if (!range) return iterate();
    const { text: name, span } = range.index;
    return (unrolledValues(code, range) ?? []).flatMap((value) =>
      // One wrong iteration says enough.
      code.world.errorCount > errors
        ? []
        : code.inBlock(() => {
            code.declare({ kind: 'alias', name, span, value });
            return unroll(rest);
          }),
    );
  };
  const statements = unroll(node.ranges);
  return code.world.errorCount > errors ? evaluate(invalid(span)) : { ...block(statements, span), label };
}
