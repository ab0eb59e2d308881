/** IR expressions in C. Each has the C type of its IR type, and can stand as the operand of any operator. */
import { isReal, local, read } from '../../ir/build.ts';
import type {
  Arithmetic,
  Constant,
  Convert,
  DirectCall,
  Expression,
  Intrinsic,
  Load,
  MathCall,
  Store,
  Variable,
} from '../../ir/ir.ts';
import { certainOperations, hasFixedOperations } from '../../ir/operations.ts';
import { mapOperands, operandsOf, someExpression } from '../../ir/walk.ts';
import { Untranslatable, type CModule } from './module.ts';
import { elementText, extentText, fieldText, NEW_OBJECT, newArrayText, shapeTest } from './references.ts';

/** IEEE 754 fixes their results. */
const EXACT_FUNCTIONS = new Set(['sqrt', 'floor', 'ceil', 'rint']);
const OWN_FUNCTIONS = new Set(['abs', 'min', 'max', 'signum', 'hypot']);

const REINTERPRETATIONS = new Set([
  'doubleToRawLongBits',
  'longBitsToDouble',
  'floatToRawIntBits',
  'intBitsToFloat',
]);

function constantText(module: CModule, { type, value }: Constant): string {
  if (typeof value === 'string') throw new Untranslatable('it uses strings');
  if (type === 'ref') return `((${module.type(type)}){{0}})`;
  if (!isReal(type)) return `((${module.type(type)})${BigInt.asUintN(64, BigInt(value ?? 0))}ull)`;
  const number = value as number;
  const magnitude = Number.isNaN(number)
    ? '__builtin_nan("")'
    : Number.isFinite(number)
      ? Math.abs(number).toExponential()
      : '__builtin_inf()';
  return `((${module.type(type)})${number < 0 || Object.is(number, -0) ? '-' : ''}${magnitude})`;
}

/** C evaluates operands in any order, which only calls and counts can show. */
function hasEffects(node: Expression): boolean {
  return !hasFixedOperations(node) || someExpression(node, ({ kind }) => kind === 'call');
}

export interface FunctionOptions {
  /** What operations are added to. */
  readonly tally: string;
  /** The element of a schedule's buffer that an access reaches, if it is such a one. */
  readonly element?: (node: Load | Store) => string | undefined;
  /** A kernel has the globals that it reduces as locals. */
  readonly hasOwnGlobals?: boolean;
}

/** The expressions of one function. */
export class CExpressions {
  readonly used = new Set<Variable>();
  private readonly names = new Map<Variable, string>();

  constructor(
    readonly module: CModule,
    readonly options: FunctionOptions,
  ) {}

  nameOf(variable: Variable): string {
    if (variable.storage === 'global' && !this.options.hasOwnGlobals) return this.module.global(variable);
    if (!this.names.has(variable)) this.names.set(variable, `v${this.names.size}`);
    return this.names.get(variable)!;
  }

  declaration(variable: Variable, value: string): string {
    return `${this.module.type(variable.type)} ${this.nameOf(variable)}=${value};\n`;
  }

  /** Like `text`, for an expression that its statement has not counted, since it may run never or often. */
  counted(node: Expression): string {
    const operations = certainOperations(node);
    return operations > 0 ? `(${this.options.tally}+=${operations},${this.text(node)})` : this.text(node);
  }

  /**
   * Declares what must be evaluated first: all operands if their order matters, and otherwise those whose text
   * `isRepeated`. Gives those declarations, and what then stands for each operand.
   */
  hold(operands: readonly Expression[], isRepeated = (_position: number) => false): [string, Expression[]] {
    const isOrdered = operands.length > 1 && operands.some(hasEffects);
    let declarations = '';
    const held = operands.map((operand, k) => {
      const isSteady = operand.kind === 'read' && (!isOrdered || operand.variable.storage === 'local');
      if (isSteady || operand.kind === 'constant' || !(isOrdered || isRepeated(k))) return operand;
      const variable = local('held', operand.type);
      declarations += this.declaration(variable, this.text(operand));
      return read(variable);
    });
    return [declarations, held];
  }

  element(node: Load | Store): string {
    return this.options.element?.(node) ?? elementText(this, node);
  }

  text(node: Expression): string {
    if (node.kind === 'logical')
      return `(${this.text(node.left)}${node.operator}${this.counted(node.right)})`;
    if (node.kind === 'conditional')
      return `(${this.text(node.condition)}?${this.counted(node.whenTrue)}:${this.counted(node.whenFalse)})`;
    if (node.kind === 'placedValue' || (node.kind === 'newArray' && node.placement))
      throw new Untranslatable('something in it has a placement of its own');
    const isRepeated = (position: number) =>
      node.kind === 'newArray' ||
      (node.kind === 'load' ? position === 0 : node.kind === 'intrinsic' && node.name === 'checkShape');
    const [declarations, held] = this.hold(operandsOf(node), isRepeated);
    if (!declarations) return this.operation(node);
    return `({${declarations}${this.operation(mapOperands(node, () => held.shift()!))};})`;
  }

  private operation(node: Expression): string {
    const type = this.module.type(node.kind === 'call' || node.kind === 'intrinsic' ? 'int' : node.type);
    switch (node.kind) {
      case 'constant':
        return constantText(this.module, node);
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
      case 'comparison': {
        const part = node.left.type === 'ref' ? '.p[0]' : '';
        return `(${this.text(node.left)}${part}${node.operator}${this.text(node.right)}${part})`;
      }
      case 'convert':
        return this.conversion(node);
      case 'math':
        return this.math(node);
      case 'load':
        return this.element(node);
      case 'extent':
        return extentText(this, node);
      case 'newArray':
        return newArrayText(this, node);
      case 'getField':
        return fieldText(this, node);
      case 'allocate':
        return NEW_OBJECT;
      case 'nonNull':
        return `NONNULL(${this.text(node.operand)})`;
      case 'call':
        return this.call(node);
      case 'intrinsic':
        return this.intrinsic(node);
      case 'virtualCall':
        throw new Untranslatable(`it calls ${node.selector.name}, which depends on the object's class`);
      case 'concatenate':
        throw new Untranslatable('it uses strings');
      default:
        throw new Untranslatable('it tests the class of an object');
    }
  }

  private call({ procedure, operands, type }: DirectCall): string {
    const { module } = this;
    const { native, name } = procedure;
    if (native && !(procedure.isLibrary && REINTERPRETATIONS.has(native.name)))
      throw new Untranslatable(`it calls ${name}, which is written in JavaScript`);
    const values = operands.map((operand) => this.text(operand));
    module.needsContext = true;
    if (native) return `REINTERPRET(${module.type(operands[0].type)},${module.type(type)},${values[0]})`;
    return `${module.callee(procedure)}(${['c', ...values].join()})`;
  }

  private intrinsic({ name, operands }: Intrinsic): string {
    const [first, second, ...others] = operands;
    if (name === 'within') return `((int32_t)WITHIN(${this.text(first)},0,${this.text(second)}))`;
    if (name === 'shapeMismatch') return '({LEAVE(SPAR_FAILED);0;})';
    this.module.needsContext = true;
    if (name === 'checkShape') return `({${shapeTest(this, operands)}0;})`;
    if (name === 'sectionCount' && second.kind === 'constant') {
      const extent = extentText(this, { array: first, dimension: Number(second.value) });
      const bounds = others.map((bound) => this.text(bound));
      return `((int32_t)WITHIN(section_count(${extent},${bounds}),0,INT64_MAX))`;
    }
    throw new Untranslatable(
      name === 'locate' ? 'it uses a view that is not affine' : 'it makes a view, or uses a method of arrays',
    );
  }

  private arithmetic(node: Arithmetic): string {
    const { operator } = node;
    const [type, left, right] = [this.module.type(node.type), this.text(node.left), this.text(node.right)];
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
    return `((${this.module.type(type)})${truncated})`;
  }

  private math({ type, name, operands }: MathCall): string {
    const values = operands.map((operand) => this.text(operand)).join();
    if (OWN_FUNCTIONS.has(name)) return `${name}_${type}(${values})`;
    if (EXACT_FUNCTIONS.has(name)) return `__builtin_${name}(${values})`;
    this.module.borrowed.set(name, operands.length);
    return `math_${name}(${values})`;
  }
}
