import type * as syntax from '../../syntax/tree.ts';
import { assertions } from '../assignments.ts';
import type { Code } from '../code.ts';
import { checkModifiers, has } from '../declarations/modifiers.ts';
import { checkClass } from '../declarations/rules.ts';
import { declareClass } from '../declarations/templates.ts';
import { DeclaredVariable } from '../declarations/variable.ts';
import { block, declare, evaluate, invalid, read } from '../expressions/build.ts';
import { checkValues, nonNull } from '../expressions/calls.ts';
import { checkDeciding } from '../expressions/conditional.ts';
import { concatenation, unary } from '../expressions/constants.ts';
import { coerce } from '../expressions/conversion.ts';
import { checkAs, checkCondition, checkEffect, checkValue } from '../expressions/expression.ts';
import { chooseOverload } from '../expressions/overloads.ts';
import { Local } from '../names/scope.ts';
import { checkAnnotatedStatement } from '../pragmas/apply.ts';
import type { Directives } from '../pragmas/directives.ts';
import type { Statement } from '../typed.ts';
import { BOOLEAN, ERROR, INT, isReference, NULL, typeName } from '../types.ts';
import { checkThrow, checkTry } from './exceptions.ts';
import { checkJump, checkReturn, either, jumpTarget, within } from './jumps.ts';
import { checkElementLoop, checkLoop } from './loops.ts';
import { checkEach, checkRangeLoop } from './range-loops.ts';
import { checkSwitch } from './switch.ts';

/** The statements of a block, in the current scope. */
export function checkStatements(code: Code, nodes: readonly syntax.BlockStatement[]): Statement[] {
  return nodes.flatMap((node) => {
    requireReachable(code, node);
    if (node.kind === 'variables') return declareLocals(code, node);
    return node.kind === 'class' ? declareLocalClass(code, node) : checkStatement(code, node);
  });
}

export function requireReachable(code: Code, node: syntax.Node): void {
  if (code.reach !== 'dead') return;
  code.errorIfParsed(node.span, 'this statement can never be reached');
  code.reach = 'unknown';
}

/** `names` are the labels before it. */
export function checkStatement(code: Code, node: syntax.Statement, names: readonly string[] = []): Statement {
  if (node.kind === 'labeled') {
    const { label, body, pragmas = [] } = node;
    const isTaken =
      names.includes(label.text) || code.targets.some((target) => target.names.includes(label.text));
    if (isTaken) code.error(label.span, `the label '${label.text}' is already in use`);
    return checkStatement(code, { ...body, pragmas: [...pragmas, ...(body.pragmas ?? [])] }, [
      ...names,
      label.text,
    ]);
  }
  if (!node.pragmas?.length) return checkLabeled(code, node, names, {});
  return checkAnnotatedStatement(code, node, (directives) => checkLabeled(code, node, names, directives));
}

type Unlabeled = Exclude<syntax.Statement, syntax.Labeled>;

function checkLabeled(
  code: Code,
  node: Unlabeled,
  names: readonly string[],
  directives: Directives,
): Statement {
  switch (node.kind) {
    case 'while':
    case 'do':
    case 'for':
      return checkLoop(code, node, names);
    case 'elementLoop':
      return checkElementLoop(code, node, names);
    case 'rangeLoop':
      return checkRangeLoop(code, node, names, directives);
    case 'each':
      return checkEach(code, node, names, directives);
  }
  if (names.length === 0) return checkSimple(code, node);
  const target = jumpTarget('block', names);
  const { result, breaks } = within(code, target, () => checkSimple(code, node));
  if (breaks) code.reach = 'alive';
  return { ...block([result], node.span), label: target.label };
}

type Simple = Exclude<Unlabeled, { kind: 'while' | 'do' | 'for' | 'elementLoop' | 'rangeLoop' | 'each' }>;

function checkSimple(code: Code, node: Simple): Statement {
  const { span } = node;
  switch (node.kind) {
    case 'block':
      return code.inBlock(() => block(checkStatements(code, node.statements), span));
    case 'empty':
      return block([], span);
    case 'expression':
      return evaluate(checkEffect(code, node.expression));
    case 'if':
      return checkIf(code, node);
    case 'switch':
      return checkSwitch(code, node);
    case 'break':
    case 'continue':
      return checkJump(code, node);
    case 'return':
      return checkReturn(code, node);
    case 'throw':
      return checkThrow(code, node);
    case 'try':
      return checkTry(code, node);
    case 'synchronized': {
      const lock = checkValue(code, node.lock);
      const isObject = lock.type === ERROR || (isReference(lock.type) && lock.type !== NULL);
      if (!isObject) code.error(lock.span, `synchronized needs an object, not ${typeName(lock.type)}`);
      return block([evaluate(nonNull(code, lock)), checkStatement(code, node.body)], span);
    }
    case 'assert':
      return checkAssert(code, node);
    case 'debugPrint': {
      const stream = checkAs(code, node.stream, INT);
      if (stream.kind === 'constant' && stream.value !== 1 && stream.value !== 2) {
        code.error(
          stream.span,
          `there is no stream ${stream.value}`,
          '1 is the output, and 2 the error stream',
        );
      }
      return {
        kind: 'debugPrint',
        stream,
        arguments: checkValues(code, node.arguments),
        newline: node.newline,
        span,
      };
    }
    case 'delete':
      checkValue(code, node.value);
      return block([], span);
    case 'error':
      code.reach = 'unknown';
      return evaluate(invalid(span));
  }
}

function checkIf(code: Code, node: syntax.If): Statement {
  const { span } = node;
  const entry = code.reach;
  const { value, decided } = checkDeciding(code, node.condition);
  if (decided !== undefined) {
    const taken = decided ? node.whenTrue : node.whenFalse;
    const checked = taken ? checkStatement(code, taken) : block([], span);
    if (code.reach === 'dead') code.reach = 'unknown';
    return checked;
  }
  const condition = coerce(code, value, BOOLEAN);
  const whenTrue = checkStatement(code, node.whenTrue);
  const afterTrue = code.reach;
  code.reach = entry;
  const whenFalse = node.whenFalse && checkStatement(code, node.whenFalse);
  code.reach = either(afterTrue, code.reach);
  return { kind: 'if', condition, whenTrue, whenFalse, span };
}

/** Assertions are always on. */
function checkAssert(code: Code, { condition, message, span }: syntax.Assert): Statement {
  const holds = checkCondition(code, condition);
  const detail = message && checkValue(code, message);
  const type = code.world.libraryClass('java.lang.AssertionError');
  const values = detail ? [concatenation([detail], code.world.string, detail.span)] : [];
  const chosen = chooseOverload(code, { candidates: type.constructors, values }, () => true, span)!;
  const failure: Statement = {
    kind: 'throw',
    value: { kind: 'newObject', hidden: [], ...chosen, type, span },
    span,
  };
  const test: Statement = { kind: 'if', condition: unary('!', holds, span), whenTrue: failure, span };
  assertions.add(test);
  return test;
}

export function declareLocals(code: Code, node: syntax.VariableDeclaration): Statement[] {
  checkModifiers(code, node, 'a local variable', ['final']);
  return node.declarators.map((declarator) => {
    const genericReads = code.genericReads;
    const parts = new DeclaredVariable(declarator, has(node, 'final'), () => code);
    const variable = new Local(declarator.name, parts.type, parts.isFinal);
    variable.isBlank = !declarator.initializer;
    variable.placement = parts.placement();
    code.declare(variable);
    const value = parts.value();
    variable.constant = parts.constantValue();
    variable.settled = parts.settledValue();
    variable.isGeneric = variable.constant !== undefined && code.genericReads > genericReads;
    return declare(variable, value, declarator.span);
  });
}

/** What the class captures has to have a value here, so the statements read it. */
function declareLocalClass(code: Code, node: syntax.ClassDeclaration): Statement[] {
  const { text, span } = node.name;
  if ([...code.blocks()].some(({ types }) => types?.has(text)))
    code.error(span, `'${text}' is already declared`);
  const declared = declareClass(node, code.scope, 'local', code);
  code.scope.addType(text, declared);
  checkClass(declared);
  const captured = declared.kind === 'class' ? [...declared.captures.fields.keys()] : [];
  return captured
    .filter((variable) => variable.code === code)
    .map((variable) => evaluate(read(variable, variable.capturedAt!)));
}
