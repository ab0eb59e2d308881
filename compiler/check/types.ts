/** The types of Spar. Each exists once, so types are compared with `===`. */
import type { ClassSymbol } from './symbols.ts';

export type PrimitiveName =
  'boolean' | 'byte' | 'short' | 'char' | 'int' | 'long' | 'float' | 'double' | 'complex';

export interface PrimitiveType {
  readonly kind: 'primitive';
  readonly name: PrimitiveName;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
  readonly rank: number;
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly elements: readonly Type[];
}

/**
 * At run time a `__string` is a `String`. `error` is the type of what has been reported as wrong: it fits
 * everywhere, so that one mistake gets one message, and never occurs in a program that passed.
 */
export interface SpecialType {
  readonly kind: 'void' | 'null' | '__string' | 'error';
}

export type Type = PrimitiveType | ArrayType | TupleType | ClassSymbol | SpecialType;

const primitive = (name: PrimitiveName): PrimitiveType => ({ kind: 'primitive', name });

export const BOOLEAN = primitive('boolean');
export const BYTE = primitive('byte');
export const SHORT = primitive('short');
export const CHAR = primitive('char');
export const INT = primitive('int');
export const LONG = primitive('long');
export const FLOAT = primitive('float');
export const DOUBLE = primitive('double');
export const COMPLEX = primitive('complex');
export const VOID: SpecialType = { kind: 'void' };
export const NULL: SpecialType = { kind: 'null' };
export const STRING_CONSTANT: SpecialType = { kind: '__string' };
export const ERROR: SpecialType = { kind: 'error' };

/** A template is an array of these, which have no size. */
export const TEMPLATE_CELL: TupleType = { kind: 'tuple', elements: [] };

export function isTemplate(type: Type): boolean {
  return type.kind === 'array' && type.element === TEMPLATE_CELL;
}

export const PRIMITIVES: Readonly<Record<PrimitiveName, PrimitiveType>> = {
  boolean: BOOLEAN,
  byte: BYTE,
  short: SHORT,
  char: CHAR,
  int: INT,
  long: LONG,
  float: FLOAT,
  double: DOUBLE,
  complex: COMPLEX,
};

const arraysByElement = new WeakMap<Type, ArrayType[]>();

export function arrayOf(element: Type, rank = 1): ArrayType {
  let byRank = arraysByElement.get(element);
  if (!byRank) arraysByElement.set(element, (byRank = []));
  return (byRank[rank] ??= { kind: 'array', element, rank });
}

/** A trie with weak edges, so that a tuple type is forgotten with the classes in it. */
interface TupleTrie {
  type?: TupleType;
  readonly longer: WeakMap<Type, TupleTrie>;
}
const tuples: TupleTrie = { longer: new WeakMap() };

export function tupleOf(elements: readonly Type[]): TupleType {
  let node = tuples;
  for (const element of elements) {
    let next = node.longer.get(element);
    if (!next) node.longer.set(element, (next = { longer: new WeakMap() }));
    node = next;
  }
  return (node.type ??= { kind: 'tuple', elements });
}

/** `[int^length]`: the type of a shape, or of an index into an array of that rank. */
export function indexTuple(length: number): TupleType {
  return tupleOf(new Array<Type>(length).fill(INT));
}

export function isNumeric(type: Type): boolean {
  return type.kind === 'primitive' && type !== BOOLEAN;
}

export function isIntegral(type: Type): boolean {
  return type === INT || type === LONG || type === CHAR || type === SHORT || type === BYTE;
}

export function isReference(type: Type): boolean {
  return type.kind === 'class' || type.kind === 'array' || type === NULL || type === STRING_CONSTANT;
}

/** As the user writes it: `double[*,*]`, `[int, char]`, `Ring(| double, 8 |)`. */
export function typeName(type: Type): string {
  switch (type.kind) {
    case 'primitive':
      return type.name;
    case 'class':
      return type.displayName;
    case 'tuple':
      return type === TEMPLATE_CELL ? 'template' : `[${type.elements.map(typeName).join(', ')}]`;
    case 'array': {
      let brackets = '';
      let inner: Type = type;
      for (; inner.kind === 'array'; inner = inner.element) {
        brackets += inner.rank === 1 ? '[]' : `[${new Array(inner.rank).fill('*').join(',')}]`;
      }
      return typeName(inner) + brackets;
    }
    default:
      return type.kind;
  }
}

/** A text that is equal for two types only if they are the same, even among classes of one name. */
export function typeKey(type: Type): string {
  switch (type.kind) {
    case 'class':
      return `${type.name}#${type.id}`;
    case 'tuple':
      return type === TEMPLATE_CELL ? 'template' : `[${type.elements.map(typeKey).join()}]`;
    case 'array':
      return `${typeKey(type.element)}*${type.rank}`;
    default:
      return typeName(type);
  }
}

/** The number of values that are no tuples in a value of this type. An empty tuple counts as one. */
export function scalarCount(type: Type): number {
  if (type.kind !== 'tuple') return 1;
  return type.elements.reduce((sum, element) => sum + scalarCount(element), 0) || 1;
}
