/** The operators on primitive values, as nodes that are folded when their operands are constants. */
import type { Span } from '../../source.ts';
import type { FieldInfo } from '../declarations/field.ts';
import { declarationOf } from '../declarations/global.ts';
import type { Local } from '../names/scope.ts';
import type {
  ArithmeticOperator,
  ComparisonOperator,
  Constant,
  Expression,
  Logical,
  Unary,
} from '../typed.ts';
import { BOOLEAN, BYTE, CHAR, COMPLEX, DOUBLE, FLOAT, INT, LONG, SHORT, type Type } from '../types.ts';
import { boolean, component, constant } from './build.ts';

/** `null` is not a constant expression. */
export function isConstant(value: Expression): value is Constant {
  return value.kind === 'constant' && value.value !== null;
}

function saturated(value: number, bits: 32 | 64): bigint {
  const limit = 1n << BigInt(bits - 1);
  if (Number.isNaN(value)) return 0n;
  return value >= limit ? limit - 1n : value <= -limit ? -limit : BigInt(Math.trunc(value));
}

/** Rounding a long to a double first could round it twice, so the bits that would be lost are kept as one. */
function longToFloat(value: bigint): number {
  const size = value < 0n ? -value : value;
  const kept = size >> 53n && size & 0x7ffn ? (size & ~0x7ffn) | 0x800n : size;
  return Math.fround(Number(value < 0n ? -kept : kept));
}

/** A bigint is an integer of any width, and a number is a `float` or a `double`. */
function narrowed(value: number | bigint, type: Type): number | bigint {
  if (type === DOUBLE) return Number(value);
  if (type === FLOAT) return typeof value === 'bigint' ? longToFloat(value) : Math.fround(value);
  const whole = typeof value === 'bigint' ? value : saturated(value, type === LONG ? 64 : 32);
  if (type === LONG) return BigInt.asIntN(64, whole);
  if (type === CHAR) return Number(BigInt.asUintN(16, whole));
  return Number(BigInt.asIntN(type === BYTE ? 8 : type === SHORT ? 16 : 32, whole));
}

export function convertNumber(operand: Expression, type: Type, span = operand.span): Expression {
  if (operand.type === type) return operand;
  if ((operand.type === COMPLEX && type !== DOUBLE) || (type === COMPLEX && operand.type !== DOUBLE)) {
    return convertNumber(convertNumber(operand, DOUBLE), type, span);
  }
  if (!isConstant(operand)) return { kind: 'convert', operand, type, span };
  if (type === COMPLEX)
    return { kind: 'complex', real: operand, imaginary: constant(0, DOUBLE, span), type, span };
  return constant(narrowed(operand.value as number | bigint, type), type, span);
}

export function unary(operator: Unary['operator'], operand: Expression, span: Span): Expression {
  const { type } = operand;
  if (!isConstant(operand)) return { kind: 'unary', operator, operand, type, span };
  if (operator === '!') return boolean(!operand.value, span);
  const value = type === INT ? BigInt(operand.value!) : (operand.value as number | bigint);
  return constant(narrowed(operator === '-' ? -value : ~value, type), type, span);
}

const INTEGER_OPERATORS: Record<
  ArithmeticOperator,
  (a: bigint, b: bigint, bits: number) => bigint | undefined
> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? a / b : undefined),
  '%': (a, b) => (b ? a % b : undefined),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b, bits) => a << (b & BigInt(bits - 1)),
  '>>': (a, b, bits) => a >> (b & BigInt(bits - 1)),
  '>>>': (a, b, bits) => BigInt.asUintN(bits, a) >> (b & BigInt(bits - 1)),
};

const REAL_OPERATORS: Partial<Record<ArithmeticOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

export function arithmetic(
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  const { type } = left;
  if (isConstant(left) && isConstant(right)) {
    const value =
      type === FLOAT || type === DOUBLE
        ? REAL_OPERATORS[operator]!(left.value as number, right.value as number)
        : INTEGER_OPERATORS[operator](BigInt(left.value!), BigInt(right.value!), type === LONG ? 64 : 32);
    if (value !== undefined)
      return constant(type === BOOLEAN ? value !== 0n : narrowed(value, type), type, span);
  }
  return { kind: 'arithmetic', operator, left, right, type, span };
}

export function comparison(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  if (!isConstant(left) || !isConstant(right))
    return { kind: 'comparison', operator, left, right, type: BOOLEAN, span };
  const [a, b] = [left.value!, right.value!];
  return boolean(
    { '==': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[operator],
    span,
  );
}

export function logical(
  operator: Logical['operator'],
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  if (!isConstant(left) || !isConstant(right))
    return { kind: 'logical', operator, left, right, type: BOOLEAN, span };
  return arithmetic(operator === '&&' ? '&' : '|', left, right, span);
}

export function conditional(
  condition: Expression,
  whenTrue: Expression,
  whenFalse: Expression,
  type: Type,
  span: Span,
): Expression {
  if (isConstant(condition) && isConstant(whenTrue) && isConstant(whenFalse)) {
    return constant((condition.value ? whenTrue : whenFalse).value, type, span);
  }
  return { kind: 'conditional', condition, whenTrue, whenFalse, type, span };
}

/** Within these bounds, Java prints a real number with the fewest digits that identify it. */
const PLAINLY_PRINTED = new Map<Type, { digits: number; least: number; greatest: number }>([
  [FLOAT, { digits: 6, least: 1e-10, greatest: 2 ** 24 }],
  [DOUBLE, { digits: 15, least: 1e-20, greatest: 2 ** 53 }],
]);

/** Any other real number is left to the runtime, which alone knows how those print. */
function textOf({ type, value }: Constant): string | undefined {
  if (type === CHAR) return String.fromCharCode(value as number);
  const plain = PLAINLY_PRINTED.get(type);
  if (typeof value !== 'number' || !plain || !Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, 0) ? '0.0' : '-0.0';
  const short = Number(value.toPrecision(plain.digits));
  const size = Math.abs(short);
  if (narrowed(short, type) !== value || size < plain.least || size > plain.greatest) return undefined;
  const [digits, exponent] = (size >= 1e-3 && size < 1e7 ? String(short) : short.toExponential()).split(
    /e\+?/,
  );
  return `${digits}${digits.includes('.') ? '' : '.0'}${exponent ? `E${exponent}` : ''}`;
}

const LONGEST_FOLDED_STRING = 0xffff;

export function concatenation(parts: readonly Expression[], type: Type, span: Span): Expression {
  const texts = parts.every(isConstant) ? parts.map(textOf) : [undefined];
  const text = texts.includes(undefined) ? undefined : texts.join('');
  if (text !== undefined && text.length <= LONGEST_FOLDED_STRING) return constant(text, type, span);
  const [first, ...rest] = parts;
  return {
    kind: 'concatenation',
    parts: first.kind === 'concatenation' ? [...first.parts, ...rest] : parts,
    type,
    span,
  };
}

/**
 * A later cell may give a final top-level variable another value, so methods read it like any other variable.
 * Where the language demands a constant, as for a rank or a case label, it has to be the present value: this
 * folds an expression with those values filled in.
 */
export function settled(value: Expression): Expression {
  const { span, type } = value;
  const known = (found: Constant | undefined) => (found ? { ...found, span } : value);
  switch (value.kind) {
    case 'global':
      return known(declarationOf(value).settledValue());
    case 'local':
      return known((value.variable as Partial<Local>).settled);
    case 'field':
      return value.object ? value : known((value.field as FieldInfo).parts.settledValue());
    case 'convert':
      return convertNumber(settled(value.operand), type, span);
    case 'unary':
      return unary(value.operator, settled(value.operand), span);
    case 'arithmetic':
      return arithmetic(value.operator, settled(value.left), settled(value.right), span);
    case 'comparison':
      return comparison(value.operator, settled(value.left), settled(value.right), span);
    case 'logical':
      return logical(value.operator, settled(value.left), settled(value.right), span);
    case 'conditional':
      return conditional(
        settled(value.condition),
        settled(value.whenTrue),
        settled(value.whenFalse),
        type,
        span,
      );
    case 'concatenation':
      return concatenation(value.parts.map(settled), type, span);
    case 'complex':
      return { ...value, real: settled(value.real), imaginary: settled(value.imaginary) };
    case 'tuple':
      return { ...value, elements: value.elements.map(settled) };
    case 'component':
      return component(settled(value.tuple), value.index, span);
    default:
      return value;
  }
}

/** A constant, or a tuple or complex number made of constants. */
export function isWhollyConstant(value: Expression): boolean {
  if (value.kind === 'complex') return isConstant(value.real) && isConstant(value.imaginary);
  return value.kind === 'tuple' ? value.elements.every(isWhollyConstant) : isConstant(value);
}

/** As one would write it. Two constants of one type have the same text only if they are the same. */
export function constantSource(value: Expression): string {
  if (value.kind === 'tuple') return `[${value.elements.map(constantSource).join(', ')}]`;
  if (value.kind === 'complex')
    return `complex(${constantSource(value.real)}, ${constantSource(value.imaginary)})`;
  const known = value as Constant;
  if (typeof known.value === 'string') return JSON.stringify(known.value);
  return known.type === CHAR ? `'${textOf(known)}'` : (textOf(known) ?? String(known.value));
}
