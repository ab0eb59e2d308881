/** Whether a value can be given another type, and the nodes that do so. */
import { spanText } from '../../source.ts';
import type { Code } from '../code.ts';
import { isString, isSubtype, unwrapped, widens, wrapperOf } from '../relations.ts';
import type { Constant, Expression } from '../typed.ts';
import {
  BOOLEAN,
  BYTE,
  CHAR,
  DOUBLE,
  ERROR,
  FLOAT,
  INT,
  isNumeric,
  isReference,
  NULL,
  SHORT,
  STRING_CONSTANT,
  typeName,
  type PrimitiveType,
  type Type,
} from '../types.ts';
import type { World } from '../world.ts';
import { call, component, invalid, Steps, tuple } from './build.ts';
import { convertNumber, isConstant, settled } from './constants.ts';
import { findOverload } from './overloads.ts';

/** Each allows more than the one before: an assignment may also narrow a constant. */
export type Leeway = 'widening' | 'boxing' | 'assignment';

export function typeFits(world: World, from: Type, to: Type, leeway: Leeway): boolean {
  if (from === to || from === ERROR || to === ERROR) return true;
  if (from.kind === 'tuple' || to.kind === 'tuple') {
    if (from.kind !== 'tuple' || to.kind !== 'tuple' || from.elements.length !== to.elements.length)
      return false;
    return from.elements.every((element, k) => typeFits(world, element, to.elements[k], leeway));
  }
  if (to.kind === 'primitive') return widens(leeway === 'widening' ? from : unwrapped(from), to);
  if (from.kind !== 'primitive') return isSubtype(world, from, to);
  return leeway !== 'widening' && to.kind === 'class' && isSubtype(world, wrapperOf(world, from), to);
}

export function fits(world: World, value: Expression, to: Type, leeway: Leeway): boolean {
  const { type } = value;
  if (typeFits(world, type, to, leeway)) return true;
  if (value.kind === 'tuple' && to.kind === 'tuple' && value.elements.length === to.elements.length) {
    return value.elements.every((element, k) => fits(world, element, to.elements[k], leeway));
  }
  if (value.kind === 'conditional' && isReference(type) && isReference(to)) {
    // Its branches may have more in common than its type says.
    return fits(world, value.whenTrue, to, leeway) && fits(world, value.whenFalse, to, leeway);
  }
  if (to === STRING_CONSTANT) return isString(type) && isConstant(settled(value));
  return leeway === 'assignment' && isConstantOf(value, unwrapped(to));
}

/** Whether it is a constant, no wider than `int`, whose value a `byte`, `short` or `char` can hold. */
export function isConstantOf(value: Expression, narrow: Type): boolean {
  if (!widens(value.type, INT) || (narrow !== BYTE && narrow !== SHORT && narrow !== CHAR)) return false;
  const known = settled(value);
  return isConstant(known) && (convertNumber(known, narrow) as Constant).value === known.value;
}

function callWrapper(
  world: World,
  type: PrimitiveType,
  name: string,
  receiver: Expression | undefined,
  values: readonly Expression[],
): Expression {
  const { best } = findOverload(world, wrapperOf(world, type).methodsCalled(name), values)!;
  return call(receiver, best[0], values, (receiver ?? values[0]).span);
}

export function box(world: World, value: Expression): Expression {
  const { type } = value;
  return type.kind === 'primitive' ? callWrapper(world, type, 'valueOf', undefined, [value]) : value;
}

/** Leaves alone what is no wrapper. */
export function unbox(world: World, value: Expression): Expression {
  const type = unwrapped(value.type);
  if (type === value.type || type.kind !== 'primitive') return value;
  return callWrapper(world, type, `${type.name}Value`, value, []);
}

/** Makes a tuple of what `change` makes of each element. */
export function mapTuple(
  whole: Expression,
  change: (element: Expression, index: number) => Expression,
  type?: Type,
): Expression {
  const steps = new Steps();
  const elements = whole.kind === 'tuple' ? whole.elements : elementsOf(steps.share(whole)[0]);
  const changed = elements.map(change);
  if (changed.some((element) => element.type === ERROR)) return invalid(whole.span);
  return steps.finish(tuple(changed, whole.span, type), whole.span);
}

/** Of a tuple that can be evaluated again and again. */
export function elementsOf(whole: Expression): Expression[] {
  return whole.type.kind === 'tuple' ? whole.type.elements.map((_, k) => component(whole, k)) : [];
}

/** The value must fit the type, or else both must be numbers. */
export function convert(world: World, value: Expression, to: Type): Expression {
  const from = value.type;
  if (from === to || from === ERROR) return value;
  if (to === ERROR) return invalid(value.span);
  if (to.kind === 'tuple')
    return mapTuple(value, (element, k) => convert(world, element, to.elements[k]), to);
  if (to.kind === 'primitive') return convertNumber(unbox(world, value), to);
  if (from.kind !== 'primitive') return value;
  const held = unwrapped(to);
  return box(world, held === to ? value : convertNumber(value, held));
}

/** Converts as an assignment does, or reports that it cannot. */
export function coerce(code: Code, value: Expression, to: Type): Expression {
  if (fits(code.world, value, to, 'assignment')) return convert(code.world, value, to);
  const message = `expected ${typeName(to)}, but this is ${typeName(value.type)}`;
  return code.error(value.span, message, mismatchHint(code.world, value, to));
}

export function mismatchHint(world: World, value: Expression, to: Type): string | undefined {
  const from = value.type;
  const [fromName, toName] = [typeName(from), typeName(to)];
  if (fromName === toName)
    return 'the class was declared again, and objects keep the class they were made with';
  if (to === BOOLEAN && value.kind === 'assign') return 'to compare, write ==';
  const written = spanText(value.span);
  if (from === DOUBLE && to === FLOAT && /^-?[\d.]+$/.test(written)) return `write ${written}f`;
  if (isNumeric(from) && isNumeric(to))
    return `this could lose information; to accept that, cast it: (${toName})`;
  if (from.kind === 'array' && isNumeric(from.element) && isNumeric(to) && /^[\w.]+$/.test(written)) {
    const section = `${written}[${Array(from.rank).fill(':')}]`;
    return `subscript it for one element; in arithmetic and Math's functions, ${section} stands for each in turn`;
  }
  if (to === STRING_CONSTANT) return 'only a string constant has type __string';
  if (from.kind === 'array' && to.kind === 'array' && from.rank !== to.rank) {
    if (from.element.kind === 'array')
      return 'an array of rank 2 is made by new T[n, m], and an array of arrays by new T[n][m]';
    return to.element.kind === 'array' ? 'an array of rank 2 is declared T[*,*]' : 'the ranks differ';
  }
  if (from.kind === 'tuple' && from.elements.length === 1 && to.kind !== 'tuple')
    return 'take its element with [0]';
  if (from.kind === 'tuple' && to.kind === 'array')
    return '[…] is a tuple; the elements of an array go in {…}';
  if (from !== NULL && isReference(to) && isSubtype(world, to, from))
    return `if it is one, cast it: (${toName})`;
  return undefined;
}
