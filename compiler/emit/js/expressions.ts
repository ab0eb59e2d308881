/** Expressions of every type but `long`. */
import { isReal } from '../../ir/build.ts';
import type {
  Arithmetic,
  Comparison,
  Constant,
  Convert,
  Expression,
  Load,
  MathCall,
  NumericType,
  RuntimeType,
} from '../../ir/ir.ts';
import { emitExtent, emitLoad, emitNewArray } from './arrays.ts';
import { emitCall } from './calls.ts';
import { after, numberText, property, type Emitter, type Setup } from './emitter.ts';
import { compareLongs } from './longs.ts';
import { emitMoveRequest, emitPlacedValue } from './placements.ts';

const NARROWING: Partial<Record<NumericType, string>> = {
  byte: '<<24>>24',
  short: '<<16>>16',
  char: '&65535',
};

function emitConstant(emitter: Emitter, { value }: Constant): string {
  if (typeof value === 'string') return emitter.constant(emitter.linker.string(value));
  return typeof value === 'number' ? numberText(value) : String(value);
}

function emitIntDivision(emitter: Emitter, node: Arithmetic, left: string, right: string): string {
  if (node.right.kind === 'constant' && node.right.value !== 0) return `(${left}${node.operator}${right}|0)`;
  const setup: Setup = [];
  const [dividend, divisor] = [emitter.hold(left, setup), emitter.hold(right, setup)];
  const failure = emitter.help('divisionByZero', [], node.span);
  return after(setup, `(${divisor}===0?${failure}:${dividend}${node.operator}${divisor}|0)`);
}

function emitArithmetic(emitter: Emitter, node: Arithmetic): string {
  const { type, operator } = node;
  const [left, right] = [emitter.scalar(node.left), emitter.scalar(node.right)];
  if (type === 'double') return `(${left}${operator}${right})`;
  if (type === 'float') return emitter.help('fround', [`${left}${operator}${right}`]);
  if (type === 'boolean') {
    if (operator === '^') return `(${left}!==${right})`;
    const setup: Setup = [];
    const both = [emitter.hold(left, setup), emitter.hold(right, setup)];
    return after(setup, `(${both.join(operator === '&' ? '&&' : '||')})`);
  }
  if (operator === '*') return emitter.help('imul', [left, right]);
  if (operator === '/' || operator === '%') return emitIntDivision(emitter, node, left, right);
  const wraps = operator === '+' || operator === '-' || operator === '>>>';
  return `(${left}${operator}${right}${wraps ? '|0' : ''})`;
}

function emitComparison(emitter: Emitter, node: Comparison): string {
  const { left, operator, right } = node;
  if (left.type !== 'long') {
    const strict = operator === '==' || operator === '!=' ? '=' : '';
    return `(${emitter.scalar(left)}${operator}${strict}${emitter.scalar(right)})`;
  }
  const setup: Setup = [];
  const test = compareLongs(emitter.long(left, setup), operator, emitter.long(right, setup));
  return after(setup, test);
}

function emitConvert(emitter: Emitter, { type, operand }: Convert): string {
  const narrowed = (value: string) => (NARROWING[type] ? `(${value}${NARROWING[type]})` : value);
  if (operand.type === 'long') {
    const setup: Setup = [];
    const [low, high] = emitter.long(operand, setup);
    if (type === 'float') return after(setup, emitter.help('longToFloat', [low, high]));
    return after(setup, type === 'double' ? `(${high}*4294967296+(${low}>>>0))` : narrowed(low));
  }
  const value = emitter.scalar(operand);
  if (type === 'double') return value;
  if (type === 'float') return emitter.help('fround', [value]);
  return narrowed(isReal(operand.type) ? emitter.help('doubleToInt', [value]) : value);
}

function emitMath(emitter: Emitter, { type, name, operands }: MathCall): string {
  const values = operands.map((operand) => emitter.scalar(operand));
  if (name === 'rint' || name === 'hypot') return emitter.help(name, values);
  const call = `Math.${name === 'signum' ? 'sign' : name}(${values.join()})`;
  return type === 'int' ? `(${call}|0)` : call;
}

/** An element as its plane holds it. */
export function emitPlaneLoad(emitter: Emitter, node: Load): string {
  return emitter.options.overrides?.load?.(node, emitter) ?? emitLoad(emitter, node);
}

/** `value` is held, and not null. */
export function isInstance(emitter: Emitter, value: string, tested: RuntimeType): string {
  const general = () => `${emitter.constant(emitter.linker.type(tested))}.accepts(${value})`;
  if (tested.kind === 'array') return general();
  const marked = `${value}.is${tested.id}===true`;
  // Arrays have no markers, and are instances only of `Object` and of interfaces.
  return tested.superclass ? marked : `(${marked}||${general()})`;
}

/** A JavaScript string, or a value that `+` turns into the right one. */
function emitText(
  emitter: Emitter,
  node: Expression,
  whole: Extract<Expression, { kind: 'concatenate' }>,
): string {
  if (node.kind === 'constant' && typeof node.value === 'string') return JSON.stringify(node.value);
  if (node.kind === 'concatenate') {
    return `(''+${node.operands.map((operand) => emitText(emitter, operand, node)).join('+')})`;
  }
  const slots = emitter.slots(node);
  switch (node.type) {
    case 'ref':
      return emitter.help('textOf', slots, whole.span);
    case 'char':
      return `String.fromCharCode(${slots[0]})`;
    case 'long':
    case 'float':
    case 'double':
      return emitter.help(`${node.type}ToText`, slots);
    default:
      return slots[0];
  }
}

export function emitScalar(emitter: Emitter, node: Expression): string {
  switch (node.kind) {
    case 'constant':
      return emitConstant(emitter, node);
    case 'read':
      return emitter.variable(node.variable);
    case 'unary': {
      const operand = emitter.scalar(node.operand);
      if (node.operator !== 'negate') return `(${node.operator === 'not' ? '!' : '~'}${operand})`;
      return node.type === 'int' ? `(0-${operand}|0)` : `(-${operand})`;
    }
    case 'arithmetic':
      return emitArithmetic(emitter, node);
    case 'comparison':
      return emitComparison(emitter, node);
    case 'logical':
      return `(${emitter.scalar(node.left)}${node.operator}${emitter.counted(node.right)})`;
    case 'conditional':
      return `(${emitter.scalar(node.condition)}?${emitter.counted(node.whenTrue)}:${emitter.counted(node.whenFalse)})`;
    case 'convert':
      return emitConvert(emitter, node);
    case 'math':
      return emitMath(emitter, node);
    case 'load':
      return node.type === 'boolean' ? `(${emitPlaneLoad(emitter, node)}!==0)` : emitPlaneLoad(emitter, node);
    case 'extent':
      return emitExtent(emitter, node);
    case 'newArray':
      return emitNewArray(emitter, node);
    case 'moveRequest':
      return emitMoveRequest(emitter, node);
    case 'getField':
      return `${emitter.scalar(node.object)}${emitter.at(node.span)}${property(node.field.key)}`;
    case 'allocate':
      return `(new ${emitter.constant(emitter.linker.instanceMaker(node.class))}())`;
    case 'call':
    case 'virtualCall':
    case 'intrinsic':
      return emitCall(emitter, node);
    case 'typeConstant':
      return emitter.constant(emitter.linker.type(node.value));
    case 'instanceOf':
    case 'checkedCast': {
      const setup: Setup = [];
      const value = emitter.hold(emitter.scalar(node.operand), setup);
      const test = isInstance(emitter, value, node.tested);
      if (node.kind === 'instanceOf') return after(setup, `(${value}!==null&&${test})`);
      const failure = emitter.help(
        'badCast',
        [value, emitter.constant(emitter.linker.type(node.tested))],
        node.span,
      );
      return after(setup, `(${value}===null||${test}?${value}:${failure})`);
    }
    case 'nonNull':
      return `(${emitter.scalar(node.operand)}??${emitter.help('nullPointer', [], node.span)})`;
    case 'concatenate':
      return emitter.help('string', [emitText(emitter, node, node)], node.span);
    case 'placedValue':
      return emitPlacedValue(emitter, node, () => emitter.counted(node.operand));
  }
}
