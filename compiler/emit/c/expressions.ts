/** IR expressions in C. Each has the C type of its IR type, and can stand as the operand of any operator. */
import { isReal } from '../../ir/build.ts';
import type {
  Arithmetic,
  Constant,
  Convert,
  Expression,
  Load,
  MathCall,
  ScalarType,
  Variable,
} from '../../ir/ir.ts';
import { certainOperations } from '../../ir/operations.ts';

/** Says what C cannot do. */
export class Untranslatable extends Error {}

const TYPES: Record<Exclude<ScalarType, 'ref'>, string> = {
  boolean: 'uint8_t',
  byte: 'int8_t',
  short: 'int16_t',
  char: 'uint16_t',
  int: 'int32_t',
  long: 'int64_t',
  float: 'float',
  double: 'double',
};

/** IEEE 754 fixes their results. */
const EXACT_FUNCTIONS = new Set(['sqrt', 'floor', 'ceil', 'rint']);
const OWN_FUNCTIONS = new Set(['abs', 'min', 'max', 'signum']);

export function cType(type: ScalarType): string {
  if (type === 'ref') throw new Untranslatable('it uses objects, strings or arrays of its own');
  return TYPES[type];
}

function constantText({ type, value }: Constant): string {
  if (!isReal(type)) return `((${cType(type)})${BigInt.asUintN(64, BigInt(value ?? 0))}ull)`;
  const number = value as number;
  const magnitude = Number.isNaN(number)
    ? '__builtin_nan("")'
    : Number.isFinite(number)
      ? Math.abs(number).toExponential()
      : '__builtin_inf()';
  return `((${cType(type)})${number < 0 || Object.is(number, -0) ? '-' : ''}${magnitude})`;
}

export class CExpressions {
  /** The functions of `Math` that come from the JavaScript engine, each with its number of arguments. */
  readonly borrowed = new Map<string, number>();
  readonly used = new Set<Variable>();
  private readonly names = new Map<Variable, string>();

  constructor(private readonly element: (node: Load) => string | undefined) {}

  nameOf(variable: Variable): string {
    if (!this.names.has(variable)) this.names.set(variable, `v${this.names.size}`);
    return this.names.get(variable)!;
  }

  /** Like `text`, for an expression that its statement has not counted, since it may run never or often. */
  counted(node: Expression): string {
    const operations = certainOperations(node);
    return operations > 0 ? `(tally+=${operations},${this.text(node)})` : this.text(node);
  }

  text(node: Expression): string {
    const type = cType(node.type);
    switch (node.kind) {
      case 'constant':
        return constantText(node);
      case 'read':
        this.used.add(node.variable);
        return this.nameOf(node.variable);
      case 'unary':
        if (node.operator !== 'negate')
          return `(${node.operator === 'not' ? '!' : '~'}${this.text(node.operand)})`;
        return isReal(node.type)
          ? `(-${this.text(node.operand)})`
          : `((${type})(0-(u${type})${this.text(node.operand)}))`;
      case 'arithmetic':
        return this.arithmetic(node);
      case 'comparison':
        return `(${this.text(node.left)}${node.operator}${this.text(node.right)})`;
      case 'logical':
        return `(${this.text(node.left)}${node.operator}${this.counted(node.right)})`;
      case 'conditional':
        return `(${this.text(node.condition)}?${this.counted(node.whenTrue)}:${this.counted(node.whenFalse)})`;
      case 'convert':
        return this.conversion(node);
      case 'math':
        return this.math(node);
      case 'load':
        return this.element(node) ?? cType('ref');
      default:
        if (node.kind === 'intrinsic' && node.name === 'within')
          return `((int32_t)WITHIN(${this.text(node.operands[0])},0,${this.text(node.operands[1])}))`;
        if (node.kind === 'intrinsic' && node.name === 'locate')
          throw new Untranslatable('it uses a view that is not affine');
        throw new Untranslatable(
          node.kind === 'call'
            ? `it calls ${node.procedure.name}, which cannot be inlined`
            : 'it uses objects, strings or arrays of its own',
        );
    }
  }

  private arithmetic(node: Arithmetic): string {
    const { operator } = node;
    const [type, left, right] = [cType(node.type), this.text(node.left), this.text(node.right)];
    if (isReal(node.type) && operator === '%') return `remainder_${node.type}(${left},${right})`;
    if (isReal(node.type) || '&|^'.includes(operator)) return `(${left}${operator}${right})`;
    if (operator === '/' || operator === '%') {
      return `${operator === '/' ? 'divide' : 'remainder'}_${node.type}(${left},NONZERO(${type},${right}))`;
    }
    const count = `(${right}&${node.type === 'long' ? 63 : 31})`;
    if (operator === '>>') return `(${left}>>${count})`;
    // Unsigned arithmetic wraps as Java's does.
    const operation =
      operator === '>>>' ? `>>${count}` : operator === '<<' ? `<<${count}` : `${operator}(u${type})${right}`;
    return `((${type})((u${type})${left}${operation}))`;
  }

  private conversion({ type, operand }: Convert): string {
    const value = this.text(operand);
    const truncated =
      isReal(operand.type) && !isReal(type)
        ? `truncate_${type === 'long' ? 'long' : 'int'}(${value})`
        : value;
    return `((${cType(type)})${truncated})`;
  }

  private math({ type, name, operands }: MathCall): string {
    const values = operands.map((operand) => this.text(operand)).join();
    if (OWN_FUNCTIONS.has(name)) return `${name}_${type}(${values})`;
    if (EXACT_FUNCTIONS.has(name)) return `__builtin_${name}(${values})`;
    this.borrowed.set(name, operands.length);
    return `math_${name}(${values})`;
  }
}
