/**
 * Expressions of type `long`, as pairs of `int`s. V8 would allocate a bigint for each value that a loop or a call
 * carries. The common operations are spelt out, because V8 inlines only so much into one function.
 */
import { isReal } from '../../ir/build.ts';
import type { Arithmetic, ComparisonOperator, Convert, Expression, MathCall } from '../../ir/ir.ts';
import { certainOperations } from '../../ir/operations.ts';
import { emitCall } from './calls.ts';
import { after, numberText, property, type Emitter, type Setup } from './emitter.ts';
import { emitPlaneLoad } from './expressions.ts';
import { emitPlacedValue } from './placements.ts';

/** Both are held. */
export type Halves = readonly [low: string, high: string];

const ZERO: Halves = ['0', '0'];

const SHIFT_HELPERS = { '<<': 'shiftLongLeft', '>>': 'shiftLongRight', '>>>': 'shiftLongRightUnsigned' };

export function compareLongs(
  [low, high]: Halves,
  operator: ComparisonOperator,
  [otherLow, otherHigh]: Halves,
): string {
  if (operator === '==') return `(${low}===${otherLow}&&${high}===${otherHigh})`;
  if (operator === '!=') return `(${low}!==${otherLow}||${high}!==${otherHigh})`;
  return `(${high}===${otherHigh}?${low}>>>0${operator}${otherLow}>>>0:${high}${operator}${otherHigh})`;
}

/** Appends the steps of `long` operations to one `Setup`. */
class LongSteps {
  constructor(
    private readonly emitter: Emitter,
    private readonly setup: Setup,
  ) {}

  of(node: Expression): Halves {
    const { emitter } = this;
    switch (node.kind) {
      case 'constant': {
        const half = (bits: bigint) => numberText(Number(BigInt.asIntN(32, bits)));
        return [half(node.value as bigint), half((node.value as bigint) >> 32n)];
      }
      case 'read': {
        const [low, high] = emitter.slotsOf(node.variable);
        return this.pair(low, high);
      }
      case 'unary': {
        const operand = this.of(node.operand);
        return node.operator === 'negate'
          ? this.subtract(ZERO, operand)
          : this.pair(`~${operand[0]}`, `~${operand[1]}`);
      }
      case 'arithmetic':
        return this.arithmetic(node);
      case 'conditional':
        return this.choose(emitter.scalar(node.condition), node.whenTrue, node.whenFalse);
      case 'convert':
        return this.convert(node);
      case 'math':
        return this.math(node);
      case 'load':
        this.setup.push(`${emitter.use('wide')}[0]=${emitPlaneLoad(emitter, node)}`);
        return this.pair(`${emitter.use('halves')}[0]`, 'halves[1]');
      case 'getField': {
        const object = this.hold(emitter.scalar(node.object));
        const { key } = node.field;
        return this.pair(
          `${object}${emitter.at(node.span)}${property(key)}`,
          `${object}${property(`${key}^`)}`,
        );
      }
      case 'call':
      case 'virtualCall':
      case 'intrinsic':
        return this.returned(emitCall(emitter, node));
      case 'placedValue': {
        const result: Halves = [emitter.temporary(), emitter.temporary()];
        this.setup.push(emitPlacedValue(emitter, node, () => this.into(result, node.operand)));
        return result;
      }
      default:
        throw new Error(`a ${node.kind} is never a long`);
    }
  }

  private hold(text: string): string {
    return this.emitter.hold(text, this.setup);
  }

  private pair(low: string, high: string): Halves {
    return [this.hold(low), this.hold(high)];
  }

  private returned(call: string): Halves {
    return this.pair(call, `${this.emitter.use('intResults')}[1]`);
  }

  /** An expression with steps of its own, so that it can be evaluated conditionally. */
  private into(result: Halves, node: Expression): string {
    const setup = this.emitter.counting(certainOperations(node));
    const [low, high] = this.emitter.long(node, setup);
    return after([...setup, `${result[0]}=${low}`], `${result[1]}=${high}`);
  }

  private choose(condition: string, whenTrue: Expression, whenFalse: Expression): Halves {
    const result: Halves = [this.emitter.temporary(), this.emitter.temporary()];
    this.setup.push(`${condition}?${this.into(result, whenTrue)}:${this.into(result, whenFalse)}`);
    return result;
  }

  private select(condition: string, whenTrue: Halves, whenFalse: Halves): Halves {
    const test = this.hold(condition);
    return this.pair(`${test}?${whenTrue[0]}:${whenFalse[0]}`, `${test}?${whenTrue[1]}:${whenFalse[1]}`);
  }

  private convert({ operand }: Convert): Halves {
    if (operand.type === 'long') return this.of(operand);
    const value = this.emitter.scalar(operand);
    if (isReal(operand.type)) {
      return this.returned(this.emitter.help('doubleToLong', [value]));
    }
    return this.widened(value);
  }

  private widened(int: string): Halves {
    const low = this.hold(int);
    return this.pair(low, `${low}>>31`);
  }

  private math({ name, operands }: MathCall): Halves {
    const [first, second] = operands.map((operand) => this.of(operand));
    if (name === 'abs') return this.select(`${first[1]}<0`, this.subtract(ZERO, first), first);
    return this.select(compareLongs(first, name === 'min' ? '<' : '>', second), first, second);
  }

  private arithmetic(node: Arithmetic): Halves {
    const { operator } = node;
    const left = this.of(node.left);
    if (operator === '<<' || operator === '>>' || operator === '>>>')
      return this.shift(left, operator, node.right);
    const right = this.of(node.right);
    switch (operator) {
      case '+':
        return this.add(left, right);
      case '-':
        return this.subtract(left, right);
      case '*':
        return this.multiply(left, right);
      case '/':
      case '%':
        return this.divide(left, right, node);
      default:
        return this.pair(`${left[0]}${operator}${right[0]}`, `${left[1]}${operator}${right[1]}`);
    }
  }

  // A carry is a comparison made into a number, since a branch on it could not be predicted.
  private add([a, aHigh]: Halves, [b, bHigh]: Halves): Halves {
    const low = this.hold(`${a}+${b}|0`);
    return this.pair(low, `${aHigh}+${bHigh}+(${low}>>>0<${b}>>>0|0)|0`);
  }

  private subtract([a, aHigh]: Halves, [b, bHigh]: Halves): Halves {
    return this.pair(`${a}-${b}|0`, `${aHigh}-${bHigh}-(${a}>>>0<${b}>>>0|0)|0`);
  }

  private divide(left: Halves, right: Halves, { operator, right: divisor, span }: Arithmetic): Halves {
    const known = divisor.kind === 'constant' ? Number(divisor.value) : 0;
    if (known > 1 && known <= 2 ** 30 && (known & (known - 1)) === 0) {
      // Division rounds toward zero and a shift rounds down, so a negative dividend is raised first.
      const bias = this.hold(`${left[1]}>>31&${known - 1}`);
      if (operator === '/') return this.shiftBy(this.add(left, [bias, '0']), '>>', Math.log2(known));
      return this.widened(`(${left[0]}+${bias}&${known - 1})-${bias}|0`);
    }
    const helper = operator === '/' ? 'divideLong' : 'remainderLong';
    return this.returned(this.emitter.help(helper, [...left, ...right], span));
  }

  /** The high half of the product of the low halves comes from their 16-bit parts. */
  private multiply([a, aHigh]: Halves, [b, bHigh]: Halves): Halves {
    const times = (left: string, right: string) => this.emitter.help('imul', [left, right]);
    const [[a0, a1], [b0, b1]] = [a, b].map((low) => this.pair(`${low}&65535`, `${low}>>>16`));
    const first = this.hold(`${times(a1, b0)}+(${times(a0, b0)}>>>16)|0`);
    const carried = `(${first}>>>16)+((${times(a0, b1)}+(${first}&65535)|0)>>>16)`;
    return this.pair(times(a, b), `${times(a1, b1)}+${carried}+${times(a, bHigh)}+${times(aHigh, b)}|0`);
  }

  private shift(value: Halves, operator: keyof typeof SHIFT_HELPERS, by: Expression): Halves {
    if (by.kind !== 'constant') {
      return this.returned(
        this.emitter.help(SHIFT_HELPERS[operator], [...value, `${this.emitter.scalar(by)}&63`]),
      );
    }
    return this.shiftBy(value, operator, Number(by.value) & 63);
  }

  private shiftBy(value: Halves, operator: keyof typeof SHIFT_HELPERS, count: number): Halves {
    const [low, high] = value;
    if (count === 0) return value;
    if (operator === '<<') {
      if (count >= 32) return this.pair('0', `${low}<<${count - 32}`);
      return this.pair(`${low}<<${count}`, `${high}<<${count}|${low}>>>${32 - count}`);
    }
    if (count >= 32)
      return this.pair(`${high}${operator}${count - 32}|0`, operator === '>>' ? `${high}>>31` : '0');
    return this.pair(`${low}>>>${count}|${high}<<${32 - count}`, `${high}${operator}${count}|0`);
  }
}

export function emitLong(emitter: Emitter, node: Expression, setup: Setup): Halves {
  return new LongSteps(emitter, setup).of(node);
}
