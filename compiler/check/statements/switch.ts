import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { assign, block, declare, evaluate, int, read, Steps, temporary } from '../expressions/build.ts';
import { invoke, nonNull } from '../expressions/calls.ts';
import { constantSource } from '../expressions/constants.ts';
import { coerce, convert, fits } from '../expressions/conversion.ts';
import { checkValue, requireConstant } from '../expressions/expression.ts';
import { isString, unwrapped, widens } from '../relations.ts';
import type { Constant, Expression, Statement, Switch } from '../typed.ts';
import { ERROR, INT, typeName, type Type } from '../types.ts';
import { jumpTarget, within } from './jumps.ts';
import { checkStatements } from './statement.ts';

function labelType(code: Code, selector: Expression): Type {
  const type = unwrapped(selector.type);
  if (isString(type)) return code.world.string;
  if (type === ERROR || widens(type, INT)) return type;
  return code.error(
    selector.span,
    `a switch takes an int, a char or a String, not ${typeName(selector.type)}`,
  ).type;
}

/** `declared` is the type of the selector, which may be the wrapper of `type`. */
function checkLabel(code: Code, node: syntax.Expression, declared: Type, type: Type): Expression {
  const value = checkValue(code, node);
  const isMisfit =
    declared !== unwrapped(declared) && type !== ERROR && !fits(code.world, value, declared, 'assignment');
  return requireConstant(code, coerce(code, value, isMisfit ? declared : type), 'a case label');
}

export function checkSwitch(code: Code, node: syntax.Switch): Statement {
  const { span } = node;
  const selector = checkValue(code, node.selector);
  const type = labelType(code, selector);
  const entry = code.reach;
  const seen = new Set<Constant['value'] | undefined>();
  const checkCase = (each: syntax.SwitchCase) => {
    const checked = each.value && checkLabel(code, each.value, selector.type, type);
    const value = checked?.kind === 'constant' ? checked : undefined;
    if (checked?.type !== ERROR) {
      if (seen.has(value?.value))
        code.error(
          each.span,
          `this switch already has ${value ? `a case ${constantSource(value)}` : 'a default'}`,
        );
      seen.add(value?.value);
    }
    code.reach = entry;
    // Unlike a variable, a class is not seen by the later cases.
    code.scope.types?.clear();
    return { value, statements: checkStatements(code, each.statements) };
  };
  const target = jumpTarget('switch', []);
  const { result: cases, breaks } = within(code, target, () => code.inBlock(() => node.cases.map(checkCase)));
  if (breaks || !seen.has(undefined)) code.reach = entry;
  const switchOn = (chooser: Expression, numberOf: (value: Constant, position: number) => number): Switch => {
    const numbered = cases.map(({ value, statements }, k) => ({
      value: value && numberOf(value, k),
      statements,
    }));
    return { kind: 'switch', label: target.label, selector: chooser, cases: numbered, span };
  };
  if (!isString(type))
    return switchOn(
      convert(code.world, selector, type === ERROR ? type : INT),
      ({ value }) => value as number,
    );

  // A switch on strings first finds the position of the matching case.
  const steps = new Steps();
  const text = steps.hold(nonNull(code, selector));
  const position = read(temporary(INT, span, 'position', false), span);
  const tests = cases.flatMap(({ value }, k): Statement[] => {
    if (!value) return [];
    const condition = invoke(code, text, { text: 'equals', span }, [value], value.span);
    return [{ kind: 'if', condition, whenTrue: evaluate(assign(position, int(k, span), span)), span }];
  });
  return block(
    [
      ...steps.statements,
      declare(position.variable, int(-1, span)),
      ...tests,
      switchOn(position, (_, k) => k),
    ],
    span,
  );
}
