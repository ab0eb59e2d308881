/** Makes nodes of the typed tree. Nothing here checks anything. */
import type { Span } from '../../source.ts';
import type { ClassSymbol, FieldSymbol, LocalSymbol, MethodSymbol } from '../symbols.ts';
import type {
  Block,
  Constant,
  Expression,
  FieldAccess,
  Invalid,
  LocalAccess,
  Range,
  RangeLoop,
  Statement,
  Target,
} from '../typed.ts';
import { BOOLEAN, ERROR, INT, tupleOf, VOID, type Type } from '../types.ts';

export function invalid(span: Span): Invalid {
  return { kind: 'invalid', type: ERROR, span };
}

export function anyInvalid(...values: readonly Expression[]): boolean {
  return values.some(({ type }) => type === ERROR);
}

export function constant(value: Constant['value'], type: Type, span: Span): Constant {
  return { kind: 'constant', value, type, span };
}

export const int = (value: number, span: Span) => constant(value, INT, span);
export const boolean = (value: boolean, span: Span) => constant(value, BOOLEAN, span);

export function temporary(type: Type, span: Span, name = 'held', isFinal = true): LocalSymbol {
  return { kind: 'local', name, type, isFinal, span };
}

export function read(variable: LocalSymbol, span: Span): LocalAccess {
  return { kind: 'local', variable, type: variable.type, span };
}

export function self(type: ClassSymbol, span: Span): Expression {
  return { kind: 'this', type, span };
}

export function fieldOf(object: Expression | undefined, field: FieldSymbol, span: Span): FieldAccess {
  return { kind: 'field', object, field, type: field.type, span };
}

export function tuple(elements: readonly Expression[], span: Span, type?: Type): Expression {
  return { kind: 'tuple', elements, type: type ?? tupleOf(elements.map((element) => element.type)), span };
}

export function component(whole: Expression, index: number, span = whole.span): Expression {
  if (whole.type.kind !== 'tuple') return invalid(span);
  const type = whole.type.elements[index];
  const isKnown = whole.kind === 'tuple' && whole.elements[index].type === type && isSimple(whole);
  return isKnown ? whole.elements[index] : { kind: 'component', tuple: whole, index, type, span };
}

/** Gives a reference another static type that it is known to have. */
export function retyped(operand: Expression, type: Type, span = operand.span): Expression {
  return operand.type === type ? operand : { kind: 'cast', operand, checked: false, type, span };
}

export function assign(target: Target, value: Expression, span: Span): Expression {
  return { kind: 'assign', target, value, type: target.type, span };
}

export function call(
  receiver: Expression | undefined,
  method: MethodSymbol,
  values: readonly Expression[],
  span: Span,
): Expression {
  const isVirtual = method.dispatchKeys.length > 0 && !method.isFinal && !method.owner!.isFinal;
  return { kind: 'call', receiver, method, arguments: values, isVirtual, type: method.result, span };
}

export function sequence(
  statements: readonly Statement[],
  value: Expression | undefined,
  span: Span,
): Expression {
  if (value?.type === ERROR) return value;
  if (value?.type === VOID) return sequence([...statements, evaluate(value)], undefined, span);
  return { kind: 'sequence', statements, value, type: value?.type ?? VOID, span };
}

export function evaluate(value: Expression): Statement {
  return { kind: 'evaluate', value, span: value.span };
}

export function declare(
  variable: LocalSymbol,
  value: Expression | undefined,
  span = variable.span,
): Statement {
  return { kind: 'declare', variable, value, span };
}

export function block(statements: readonly Statement[], span: Span): Block {
  return { kind: 'block', statements, span };
}

export function range(
  index: LocalSymbol,
  low: Expression,
  high: Expression,
  step = int(1, high.span) as Expression,
): Range {
  return { index, low, high, step, span: high.span };
}

export function loopInOrder(ranges: readonly Range[], body: Statement, span: Span): RangeLoop {
  return { kind: 'rangeLoop', order: 'source', label: { name: 'elements' }, ranges, body, span };
}

/** Whether evaluating it is cheap, has no effect and cannot fail, so that it may be repeated or left out. */
export function isSimple(value: Expression, budget = 8): boolean {
  if (budget === 0) return false;
  switch (value.kind) {
    case 'constant':
    case 'local':
    case 'global':
    case 'this':
      return true;
    case 'component':
      return isSimple(value.tuple, budget);
    case 'tuple':
      return value.elements.every((element) => isSimple(element, budget));
    case 'unary':
    case 'convert':
      return isSimple(value.operand, budget - 1);
    case 'arithmetic':
      return (
        !'/%'.includes(value.operator) &&
        isSimple(value.left, budget - 1) &&
        isSimple(value.right, budget - 1)
      );
    default:
      return false;
  }
}

/** The statements that prepare a value: for writing one construct in terms of others, each operand evaluated once. */
export class Steps {
  readonly statements: Statement[] = [];

  /** Evaluates it now. The result keeps its value, whatever runs later. */
  hold(value: Expression): Expression {
    const isFixed =
      value.kind === 'local' ? value.variable.isFinal : value.kind === 'constant' || value.kind === 'this';
    if (isFixed || value.type === ERROR) return value;
    if (value.kind === 'tuple')
      return { ...value, elements: value.elements.map((element) => this.hold(element)) };
    const variable = temporary(value.type, value.span);
    this.statements.push(declare(variable, value));
    return read(variable, value.span);
  }

  /** Like `hold`, where nothing with an effect runs between these values and their last use. */
  share(...values: readonly Expression[]): readonly Expression[] {
    return values.every((value) => isSimple(value)) ? values : values.map((value) => this.hold(value));
  }

  run(value: Expression): void {
    if (!isSimple(value)) this.statements.push(evaluate(value));
  }

  finish(value: Expression | undefined, span: Span): Expression {
    return value && this.statements.length === 0 ? value : sequence(this.statements, value, span);
  }
}
