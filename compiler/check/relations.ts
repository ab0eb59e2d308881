/** How types relate: subtypes, widening, boxing and casts. */
import { classOf, type ClassInfo } from './declarations/class.ts';
import {
  arrayOf,
  BYTE,
  CHAR,
  COMPLEX,
  DOUBLE,
  ERROR,
  FLOAT,
  INT,
  isReference,
  LONG,
  NULL,
  PRIMITIVES,
  SHORT,
  STRING_CONSTANT,
  tupleOf,
  type PrimitiveName,
  type PrimitiveType,
  type Type,
} from './types.ts';
import type { World } from './world.ts';

const WIDENING: readonly Type[] = [BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, COMPLEX];
const WRAPPERS: Readonly<Record<PrimitiveName, string>> = {
  boolean: 'java.lang.Boolean',
  byte: 'java.lang.Byte',
  short: 'java.lang.Short',
  char: 'java.lang.Character',
  int: 'java.lang.Integer',
  long: 'java.lang.Long',
  float: 'java.lang.Float',
  double: 'java.lang.Double',
  complex: 'spar.lang.Complex',
};
const WRAPPED = new Map(Object.values(PRIMITIVES).map((type) => [WRAPPERS[type.name], type]));
const ARRAY_SUPERTYPES = ['java.lang.Object', 'java.lang.Cloneable', 'java.io.Serializable'];

/** Recognises a library class without loading it. */
export function isLibraryClass(type: Type, qualifiedName: string): boolean {
  return type.kind === 'class' && type.isLibrary && type.binaryName === qualifiedName;
}

export function isString(type: Type): boolean {
  return type === STRING_CONSTANT || isLibraryClass(type, 'java.lang.String');
}

export function wrapperOf(world: World, type: PrimitiveType): ClassInfo {
  return world.libraryClass(WRAPPERS[type.name]);
}

/** The primitive type that a wrapper holds; any other type is left as it is. */
export function unwrapped(type: Type): Type {
  return (type.kind === 'class' && type.isLibrary && WRAPPED.get(type.binaryName)) || type;
}

/** Whether a primitive type is, or widens to, another. */
export function widens(from: Type, to: Type): boolean {
  const rank = WIDENING.indexOf(from === CHAR ? SHORT : from);
  return from === to || (rank >= 0 && rank < WIDENING.indexOf(to));
}

/** The type in which numbers of these types are combined. */
export function promoted(left: Type, right: Type = INT): Type {
  return WIDENING[Math.max(WIDENING.indexOf(left), WIDENING.indexOf(right), WIDENING.indexOf(INT))];
}

/** The class whose members a value of this type has, arrays aside. */
export function memberHolder(world: World, type: Type): ClassInfo | undefined {
  return type === STRING_CONSTANT ? world.string : classOf(type);
}

/** Whether every value of one type is, without any conversion, a value of another. */
export function isSubtype(world: World, from: Type, to: Type): boolean {
  if (from === to) return true;
  if (from === NULL) return isReference(to);
  if (from.kind === 'array') {
    if (to.kind === 'array') return from.rank === to.rank && isSubtype(world, from.element, to.element);
    if (to.kind !== 'class') return false;
    if (to.builtInArray) return isSubtype(world, from, to.builtInArray);
    return ARRAY_SUPERTYPES.some((name) => isLibraryClass(to, name));
  }
  const holder = memberHolder(world, from);
  return (
    to.kind === 'class' && !!holder && (holder.supertypes.has(classOf(to)!) || holder.hasUnknownSupertype)
  );
}

/** Whether some object could have both reference types. */
export function canOverlap(world: World, one: Type, other: Type): boolean {
  if (isSubtype(world, one, other) || isSubtype(world, other, one)) return true;
  if (one.kind === 'array' && other.kind === 'array') {
    const bothHoldReferences = isReference(one.element) && isReference(other.element);
    return one.rank === other.rank && bothHoldReferences && canOverlap(world, one.element, other.element);
  }
  if (one.kind !== 'class' || other.kind !== 'class') return false;
  return (one.isInterface && !other.isFinal) || (other.isInterface && !one.isFinal);
}

/** The most telling type that two reference types share. */
export function commonSupertype(world: World, one: Type, other: Type): Type {
  if (isSubtype(world, one, other)) return other;
  if (isSubtype(world, other, one)) return one;
  if (one.kind === 'array' && other.kind === 'array' && one.rank === other.rank) {
    if (isReference(one.element) && isReference(other.element)) {
      return arrayOf(commonSupertype(world, one.element, other.element), one.rank);
    }
  }
  const shared = [...(memberHolder(world, one)?.supertypes ?? [])].filter(
    (type) => isSubtype(world, other, type) && !ARRAY_SUPERTYPES.some((name) => isLibraryClass(type, name)),
  );
  const nearest = shared.filter((type) => !shared.some((sub) => sub !== type && sub.supertypes.has(type)));
  return nearest.find((type) => !type.isInterface) ?? nearest[0] ?? world.object;
}

/** The type that a variable gets from a value of this type, or `ERROR` if `null` leaves it open. */
export function inferredFrom(type: Type): Type {
  if (type.kind !== 'tuple') return type === NULL ? ERROR : type;
  const elements = type.elements.map(inferredFrom);
  return elements.includes(ERROR) ? ERROR : tupleOf(elements);
}
