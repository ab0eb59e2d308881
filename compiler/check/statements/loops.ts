/** Java's loops. */
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { checkModifiers, has } from '../declarations/modifiers.ts';
import { extentOf } from '../expressions/array-methods.ts';
import {
  block,
  boolean,
  declare,
  int,
  invalid,
  loopInOrder,
  range,
  read,
  Steps,
  temporary,
} from '../expressions/build.ts';
import { checkDeciding } from '../expressions/conditional.ts';
import { coerce } from '../expressions/conversion.ts';
import { checkValue } from '../expressions/expression.ts';
import { element } from '../expressions/subscripts.ts';
import { Local } from '../names/scope.ts';
import { resolveType } from '../names/type-names.ts';
import type { Expression, Statement } from '../typed.ts';
import { BOOLEAN, ERROR, INT, typeName } from '../types.ts';
import { either, jumpTarget, within, type Reach } from './jumps.ts';
import { checkStatement, declareLocals, requireReachable } from './statement.ts';

interface Test {
  readonly condition: Expression;
  /** Whether the loop can go on, and whether it can end, given that the test is reached. */
  readonly entering: Reach;
  readonly leaving: Reach;
}

function checkTest(code: Code, node: syntax.Expression | undefined, loop: syntax.Node): Test {
  const { value, decided } = node
    ? checkDeciding(code, node)
    : { value: boolean(true, loop.span), decided: undefined };
  const condition = coerce(code, value, BOOLEAN);
  const ruledOut = decided === undefined ? 'dead' : 'unknown';
  const known = condition.kind === 'constant' ? condition.value : undefined;
  const leaving = condition.type === ERROR ? 'unknown' : known === true ? ruledOut : 'alive';
  return { condition, entering: known === false ? ruledOut : 'alive', leaving };
}

/** The reach of what needs both. */
function both(one: Reach, other: Reach): Reach {
  return one === 'alive' ? other : other === 'dead' ? 'dead' : one;
}

export function checkLoop(
  code: Code,
  node: syntax.While | syntax.Do | syntax.For,
  names: readonly string[],
): Statement {
  const { span } = node;
  return code.inBlock(() => {
    const initializers = (node.kind === 'for' ? node.initializers : []).flatMap((initializer) =>
      initializer.kind === 'variables' ? declareLocals(code, initializer) : checkStatement(code, initializer),
    );
    const entry = code.reach;
    const firstTest = node.kind === 'do' ? undefined : checkTest(code, node.condition, node);
    const updates = node.kind === 'for' ? node.updates.map((update) => checkStatement(code, update)) : [];
    code.reach = both(entry, firstTest?.entering ?? 'alive');
    requireReachable(code, node.body);
    const target = jumpTarget('loop', names);
    const { result: body, breaks, continues } = within(code, target, () => checkStatement(code, node.body));
    const { condition, leaving } = firstTest ?? checkTest(code, node.condition, node);
    const atTest = firstTest ? entry : either(code.reach, continues ? 'alive' : 'dead');
    code.reach = breaks ? 'alive' : both(atTest, leaving);
    const loop: Statement = {
      kind: 'loop',
      label: target.label,
      testsFirst: !!firstTest,
      condition,
      body,
      updates,
      span,
    };
    return initializers.length > 0 ? block([...initializers, loop], span) : loop;
  });
}

/** `for (T x : array)` visits the elements of an array of any rank, in row-major order. */
export function checkElementLoop(code: Code, node: syntax.ElementLoop, names: readonly string[]): Statement {
  const { span, variable: parameter } = node;
  const steps = new Steps();
  const array = steps.hold(checkValue(code, node.elements));
  const { type } = array;
  if (type.kind !== 'array' && type !== ERROR) {
    code.error(
      array.span,
      `this loop needs an array, not ${typeName(type)}`,
      'loop over a range of indices instead',
    );
  }
  const at = node.elements.span;
  const ranges = Array.from({ length: type.kind === 'array' ? type.rank : 0 }, (_, d) =>
    range(temporary(INT, at, 'index'), int(0, at), extentOf(array, int(d, at), at)),
  );
  const current =
    ranges.length > 0
      ? element(
          code,
          array,
          ranges.map(({ index }) => read(index, at)),
          at,
        )
      : invalid(at);
  checkModifiers(code, parameter, 'a local variable', ['final']);
  const declared = parameter.type.kind === 'inferred' ? current.type : resolveType(code, parameter.type);
  const variable = new Local(parameter.name, declared, has(parameter, 'final'));
  const value = coerce(code, current, declared);
  return code.inBlock(() => {
    code.declare(variable);
    const entry = code.reach;
    const target = jumpTarget('loop', names);
    const body = block(
      [declare(variable, value), within(code, target, () => checkStatement(code, node.body)).result],
      span,
    );
    code.reach = entry;
    return block([...steps.statements, { ...loopInOrder(ranges, body, span), label: target.label }], span);
  });
}
