import {
  ARRAY_HEADER,
  FUEL,
  MOST_RANK,
  OPERATIONS,
  slotAddress,
} from '../../../runtime/layout/loop-memory.ts';
import type {
  Arithmetic,
  Call,
  ElementAccess,
  Expression,
  MathCall,
  ScalarType,
  Unary,
  Variable,
} from '../../ir/ir.ts';
import { certainOperations } from '../../ir/operations.ts';
import {
  access,
  constant,
  CONVERSIONS,
  OP,
  OPERATORS,
  REAL_FUNCTIONS,
  STORAGE,
  TYPE_CODES,
  unsigned,
  type Bytes,
  type ValueType,
} from './encoding.ts';
import type { ModuleBuilder } from './module.ts';

/** The loop stays in JavaScript. */
export class Unsupported extends Error {}

/** V8 takes 50,000, and 1,000 parameters or results. */
const MOST_LOCALS = 20_000;
const MOST_PARAMETERS = 1000;

export const ZERO = constant('i32', 0);
export const INT = OPERATORS.i32 as Required<typeof OPERATORS.i32>;
const ADD_LONGS = OPERATORS.i64['+']!;

export function valueType(type: ScalarType): ValueType {
  return STORAGE[type].type;
}

/** Appends the code of expressions to one function. */
export class ExpressionWriter {
  readonly code: Bytes = [];
  /** The parameters come first. */
  readonly locals: ValueType[] = [];
  readonly indices = new Map<Variable, Bytes>();
  /** Counts down to the next poll of the stop flag. It is handed on through memory at calls. */
  readonly fuel: Bytes;
  /** The operations of this call of the function. */
  private readonly tally: Bytes;

  constructor(
    readonly module: ModuleBuilder,
    parameters: readonly Variable[],
  ) {
    for (const parameter of parameters) this.local(parameter);
    this.fuel = this.temporary('i32');
    this.tally = this.temporary('i64');
  }

  write(...parts: readonly (number | Bytes)[]): void {
    this.code.push(...parts.flat());
  }

  temporary(type: ValueType): Bytes {
    if (this.locals.length >= MOST_LOCALS) throw new Unsupported();
    return unsigned(this.locals.push(type) - 1);
  }

  local(variable: Variable): Bytes {
    if (!this.indices.has(variable)) this.indices.set(variable, this.temporary(valueType(variable.type)));
    return this.indices.get(variable)!;
  }

  /** Its address is 0 plus this. */
  slot(variable: Variable, direction: 'load' | 'store'): Bytes {
    return access(variable.type, direction, slotAddress(this.module.slotOf(variable)));
  }

  takeFuel(): void {
    this.write(ZERO, access('int', 'load', FUEL), OP.set, this.fuel);
  }

  leaveFuel(): void {
    this.write(ZERO, OP.get, this.fuel, access('int', 'store', FUEL));
  }

  count(operations: number): void {
    if (operations > 0)
      this.write(OP.get, this.tally, constant('i64', operations), ADD_LONGS, OP.set, this.tally);
  }

  /** Goes before the function returns. */
  leaveTally(): void {
    this.write(ZERO, ZERO, access('long', 'load', OPERATIONS), OP.get, this.tally, ADD_LONGS);
    this.write(access('long', 'store', OPERATIONS));
  }

  /** Like `expression`, for one that its statement has not counted, since it may run never or often. */
  counted(node: Expression): void {
    this.count(certainOperations(node));
    this.expression(node);
  }

  /** Traps unless what is on the stack is true. */
  require(): void {
    this.write(OP.isZero, OP.if, TYPE_CODES.none, OP.unreachable, OP.end);
  }

  /** Evaluates it into a local, and gives the code that reads that. */
  hold(node: Expression): Bytes {
    const temporary = this.temporary(valueType(node.type));
    this.expression(node);
    this.write(OP.set, temporary);
    return [OP.get, ...temporary];
  }

  /** Leaves the address that is `ARRAY_HEADER` before the element. */
  address({ array, indices, element }: ElementAccess): void {
    if (element.planes.length > 1 || element.planes[0] === 'ref' || indices.length > MOST_RANK)
      throw new Unsupported();
    const [base, ...subscripts] = [array, ...indices].map((part) => this.hold(part));
    subscripts.forEach((subscript, d) => {
      const extent = [...base, ...access('int', 'load', 4 * (d + 1))];
      this.write(subscript, extent, OP.belowUnsigned);
      this.require();
      this.write(d === 0 ? subscript : [...extent, INT['*'], ...subscript, INT['+']]);
    });
    this.write(constant('i32', STORAGE[element.planes[0]].shift), INT['<<'], base, INT['+']);
  }

  /** Leaves all its results. */
  call(node: Call): void {
    if (node.kind !== 'call') throw new Unsupported();
    if (node.operands.length + node.procedure.results.length > MOST_PARAMETERS) throw new Unsupported();
    for (const operand of node.operands) this.expression(operand);
    this.leaveFuel();
    this.write(OP.call, unsigned(this.module.functionIndex(node.procedure)));
    this.takeFuel();
  }

  expression(node: Expression): void {
    const type = valueType(node.type);
    switch (node.kind) {
      case 'constant':
        if (node.type === 'ref') throw new Unsupported();
        return this.write(constant(type, typeof node.value === 'bigint' ? node.value : Number(node.value)));
      case 'read':
        if (node.variable.storage === 'global') return this.write(ZERO, this.slot(node.variable, 'load'));
        return this.write(OP.get, this.local(node.variable));
      case 'unary':
        return this.unary(node, type);
      case 'arithmetic':
        return this.arithmetic(node, type);
      case 'comparison':
        this.expression(node.left);
        this.expression(node.right);
        return this.write(OPERATORS[valueType(node.left.type)][node.operator]!);
      case 'logical': {
        const decided: Expression = { kind: 'constant', type: 'boolean', value: node.operator === '||' };
        return node.operator === '&&'
          ? this.choose(node.left, node.right, decided)
          : this.choose(node.left, decided, node.right);
      }
      case 'conditional':
        return this.choose(node.condition, node.whenTrue, node.whenFalse);
      case 'convert':
        this.expression(node.operand);
        return this.write(CONVERSIONS[valueType(node.operand.type)][type], STORAGE[node.type].narrow ?? []);
      case 'math':
        return this.math(node, type);
      case 'load':
        this.address(node);
        return this.write(access(node.type, 'load', ARRAY_HEADER));
      case 'extent':
        this.expression(node.array);
        return this.write(access('int', 'load', 4 * ((node.dimension ?? -1) + 1)));
      case 'call':
        return this.call(node);
      default:
        throw new Unsupported();
    }
  }

  private choose(condition: Expression, whenTrue: Expression, whenFalse: Expression): void {
    this.expression(condition);
    this.write(OP.if, TYPE_CODES[valueType(whenTrue.type)]);
    this.counted(whenTrue);
    this.write(OP.else);
    this.counted(whenFalse);
    this.write(OP.end);
  }

  private unary({ operator, operand }: Unary, type: ValueType): void {
    this.expression(operand);
    if (operator === 'not') this.write(OP.isZero);
    else if (type === 'f32' || type === 'f64') this.write(REAL_FUNCTIONS[type].negate!);
    else this.write(constant(type, -1), OPERATORS[type][operator === 'negate' ? '*' : '^']!);
  }

  private arithmetic({ operator, left, right }: Arithmetic, type: ValueType): void {
    const opcode = OPERATORS[type][operator];
    if (opcode === undefined) return this.imported('remainder', [left, right], type);
    this.module.computesLongs ||= type === 'i64';
    this.expression(left);
    this.expression(right);
    this.write(CONVERSIONS[valueType(right.type)][type], opcode);
  }

  private math({ name, operands }: MathCall, type: ValueType): void {
    if (type === 'f32' || type === 'f64') {
      const opcode = REAL_FUNCTIONS[type][name];
      if (opcode === undefined) return this.imported(name, operands, type);
      for (const operand of operands) this.expression(operand);
      return this.write(opcode);
    }
    const operators = OPERATORS[type];
    const [first, given] = operands.map((operand) => this.hold(operand));
    // The magnitude is the larger of a number and its negation.
    const second = given ?? [...constant(type, 0), ...first, operators['-']!];
    this.write(first, second, first, second, operators[name === 'min' ? '<' : '>']!, OP.select);
  }

  private imported(name: string, operands: readonly Expression[], type: ValueType): void {
    for (const operand of operands) {
      this.expression(operand);
      this.write(CONVERSIONS[type].f64);
    }
    this.write(OP.call, unsigned(this.module.importIndex(name)), CONVERSIONS.f64[type]);
  }
}
