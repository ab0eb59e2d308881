/** From types as they are written to types. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { classOf, type ClassInfo } from '../declarations/class.ts';
import { instantiate } from '../declarations/templates.ts';
import { checkConstantInt } from '../expressions/expression.ts';
import { LIMITS } from '../limits.ts';
import { readPragmas } from '../pragmas/directives.ts';
import {
  arrayOf,
  ERROR,
  PRIMITIVES,
  scalarCount,
  STRING_CONSTANT,
  TEMPLATE_CELL,
  tupleOf,
  typeName,
  VOID,
  type Type,
} from '../types.ts';
import { isAccessible, isInherited, reportInaccessible, type Guarded } from './access.ts';
import { findType } from './lookup.ts';
import type { TypeBinding } from './scope.ts';
import type { Wildcard } from './top-names.ts';
import { dotted, reportUnknownMember, reportUnknownPath } from './unknown.ts';

/** A dotted name that has matched nothing so far, and so can only be a package. */
export interface PackagePath {
  readonly kind: 'package';
  readonly path: readonly syntax.Identifier[];
}

export function resolveType(code: Code, node: syntax.Type): Type {
  if (node.pragmas) readPragmas(code, node.pragmas, 'a type', []);
  switch (node.kind) {
    case 'primitive':
      return node.name === 'void' ? VOID : node.name === '__string' ? STRING_CONSTANT : PRIMITIVES[node.name];
    case 'named':
      return requireType(code, resolveName(code, node), node.span);
    case 'array': {
      const element = resolveType(code, node.element);
      const rank = typeof node.rank === 'number' ? node.rank : checkConstantInt(code, node.rank, 'a rank');
      return rank === undefined ? ERROR : arrayType(code, element, rank, node.span);
    }
    case 'tuple': {
      const elements = node.elements.map((element) => resolveType(code, element));
      return tupleType(code, elements, node.span);
    }
    case 'repeated': {
      const element = resolveType(code, node.element);
      const count = checkConstantInt(code, node.count, 'the length of a tuple');
      if (count === undefined) return ERROR;
      if (count < 0) return code.error(node.count.span, `a tuple cannot have ${count} elements`).type;
      return tupleType(code, new Array<Type>(Math.min(count, LIMITS.tupleSize + 1)).fill(element), node.span);
    }
    case 'templateCell':
      return TEMPLATE_CELL;
    case 'inferred':
    case 'error':
      return ERROR;
  }
}

export function arrayType(code: Code, element: Type, rank: number, span: Span): Type {
  if (rank >= 1 && rank <= LIMITS.rank) return element === ERROR ? ERROR : arrayOf(element, rank);
  return code.error(span, `the rank of an array must be from 1 to ${LIMITS.rank}, not ${rank}`).type;
}

export function tupleType(code: Code, elements: readonly Type[], span: Span): Type {
  if (elements.includes(ERROR)) return ERROR;
  const type = tupleOf(elements);
  if (scalarCount(type) <= LIMITS.tupleSize) return type;
  return code.error(span, `a tuple can have at most ${LIMITS.tupleSize} elements`, 'use an array').type;
}

export function requireType(code: Code, named: TypeBinding | PackagePath, span: Span): Type {
  if (named.kind === 'package') return reportUnknownPath(code, named.path, 'class').type;
  if (named.kind !== 'template') return named;
  return code.error(span, `the template ${named.name} needs its arguments`, `it is ${named.display}`).type;
}

export function resolveName(code: Code, node: syntax.NamedType): TypeBinding | PackagePath {
  const named = node.qualifier
    ? selectType(code, resolveName(code, node.qualifier), node.name)
    : (findType(code, node.name) ?? { kind: 'package', path: [node.name] });
  return node.arguments ? applyArguments(code, named, node.arguments, node.span) : named;
}

export function applyArguments(
  code: Code,
  named: TypeBinding | PackagePath,
  list: readonly syntax.Expression[],
  span: Span,
): Type {
  // Within a template, its name stands for the instance at hand.
  const template = named.kind === 'class' ? (named as ClassInfo).template : named;
  if (template?.kind === 'template') return instantiate(code, template, list, span);
  const type = requireType(code, named, span);
  return type === ERROR ? ERROR : code.error(span, `${typeName(type)} is not a template`).type;
}

/** `qualifier.name`, where that is a class or a package. */
export function selectType(
  code: Code,
  qualifier: TypeBinding | PackagePath,
  name: syntax.Identifier,
): TypeBinding | PackagePath {
  if (qualifier.kind === 'package') {
    const found = code.scope.unit.findClass(dotted(qualifier.path), name.text);
    if (!found) return { kind: 'package', path: [...qualifier.path, name] };
    return isAccessible(code, found) ? found : reportInaccessible(code, name.span, name.text, found).type;
  }
  const type = requireType(code, qualifier, name.span);
  const holder = classOf(type);
  if (!holder) return type === ERROR ? ERROR : code.error(name.span, `${typeName(type)} has no members`).type;
  const members = holder.typesCalled(name.text);
  if (members.length === 0) return reportUnknownMember(code, holder, name, 'class').type;
  return selectMember(code, members, name, holder) ?? ERROR;
}

/** Picks among the fields or member classes of one name that `holder` has, or reports why none will do. */
export function selectMember<Member extends Guarded>(
  code: Code,
  members: readonly Member[],
  { text, span }: syntax.Identifier,
  holder: ClassInfo,
  through?: ClassInfo,
): Member | undefined {
  const [first = members[0], second] = members.filter((member) => isInherited(member, holder));
  if (second) {
    const [one, other] = [first, second].map(({ surrounding }) => surrounding.owner?.displayName);
    code.error(span, `'${text}' is ambiguous: both ${one} and ${other} declare it`);
  } else if (isAccessible(code, first, first.access === 'private' ? holder : through)) return first;
  else reportInaccessible(code, span, text, first);
  return undefined;
}

function resolvePath(code: Code, path: readonly syntax.Identifier[]): TypeBinding | PackagePath {
  // The first name of an import is a package; failing that, a class of this cell or an earlier one.
  const [first, ...rest] = path;
  const { unit } = code.scope;
  const declared = unit.classes.get(first.text) ?? unit.earlier?.types.get(first.text)?.();
  const isPackage = rest.length > 0 && unit.hasPackage(first.text);
  let named: TypeBinding | PackagePath = (!isPackage && declared) || { kind: 'package', path: [first] };
  for (const name of rest) named = selectType(code, named, name);
  return named;
}

export function resolveImport(code: Code, path: readonly syntax.Identifier[]): TypeBinding {
  const named = resolvePath(code, path);
  if (named.kind !== 'package') return named;
  if (code.world.classNames(dotted(path))) {
    return code.error(path.at(-1)!.span, `${dotted(path)} is a package`, `write import ${dotted(path)}.*;`)
      .type;
  }
  if (path.length === 1 || code.world.classNames(path[0].text)) return requireType(code, named, path[0].span);
  return code.unknown(path[0], `unknown package '${dotted(path.slice(0, -1))}'`).type;
}

export function resolveWildcard(code: Code, path: readonly syntax.Identifier[]): Wildcard | undefined {
  if (code.scope.unit.hasPackage(dotted(path))) return dotted(path);
  const named = resolvePath(code, path);
  const span = { ...path[0].span, end: path.at(-1)!.span.end };
  if (named.kind !== 'package') return classOf(requireType(code, named, span));
  code.error(span, `unknown package '${dotted(path)}'`);
  return undefined;
}
