/** Names, simple and dotted, which may stand for a value, a type or a package. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { instanceOf, readLocal } from '../declarations/captures.ts';
import { classOf, type ClassInfo } from '../declarations/class.ts';
import type { FieldInfo } from '../declarations/field.ts';
import type { DeclaredAccess, Global } from '../declarations/global.ts';
import { findType, findVariable, type Members } from '../names/lookup.ts';
import type { TypeBinding } from '../names/scope.ts';
import { requireType, resolveType, selectMember, selectType, type PackagePath } from '../names/type-names.ts';
import { arrayMemberHint } from '../names/array-hints.ts';
import { reportUnknownMember } from '../names/unknown.ts';
import { memberHolder } from '../relations.ts';
import type { Expression } from '../typed.ts';
import { COMPLEX, ERROR, INT, typeName } from '../types.ts';
import { didYouMean } from '../wording.ts';
import { evaluate, fieldOf, int, invalid, isSimple, retyped, sequence, Steps } from './build.ts';
import { checkCall } from './calls.ts';
import { asValue, checkExpression } from './expression.ts';

export interface TypeName {
  readonly kind: 'typeName';
  readonly named: TypeBinding;
  readonly span: Span;
}

export type Meaning = Expression | TypeName | PackagePath;

export function typeMeaning(named: TypeBinding | PackagePath, span: Span): Meaning {
  return named.kind === 'package' ? named : { kind: 'typeName', named, span };
}

/** `isOverwritten` says that it stands left of a plain `=`. */
export function meaningOf(code: Code, node: syntax.Expression, isOverwritten = false): Meaning {
  switch (node.kind) {
    case 'name': {
      const name = { text: node.name, span: node.span };
      const value = checkVariable(code, name, isOverwritten);
      return value ?? typeMeaning(findType(code, name) ?? { kind: 'package', path: [name] }, node.span);
    }
    case 'member':
      return checkMember(code, node);
    case 'call':
      return checkCall(code, node);
    case 'type':
      return typeMeaning(resolveType(code, node.type), node.span);
    default:
      return checkExpression(code, node);
  }
}

/** Nothing, if no variable has that name. */
export function checkVariable(
  code: Code,
  name: syntax.Identifier,
  isOverwritten = false,
): Expression | undefined {
  const { span } = name;
  const found = findVariable(code, name.text);
  switch (found?.kind) {
    case undefined:
      return undefined;
    case 'alias':
      code.genericReads++;
      return { ...found.value, span };
    case 'local':
      if (found.type === ERROR) return invalid(span);
      if (found.isGeneric) code.genericReads++;
      return found.constant ? { ...found.constant, span } : readLocal(code, found, span);
    case 'global':
      return readGlobal(code, found, span);
    case 'members':
      return readBareField(code, found, name, isOverwritten);
  }
}

function readGlobal(code: Code, declared: Global, span: Span): Expression {
  const symbol = declared.symbol();
  if (symbol.type === ERROR) return invalid(span);
  const outlivesCell = code.kind !== 'script' && code.scope.unit.kind === 'cell';
  const known = outlivesCell ? undefined : declared.constantValue();
  if (known) return { ...known, span };
  code.scope.uses.set(`variable ${symbol.name}`, symbol);
  const access: DeclaredAccess = { kind: 'global', variable: symbol, declared, type: symbol.type, span };
  return access;
}

function readBareField(
  code: Code,
  found: Members<FieldInfo>,
  name: syntax.Identifier,
  isOverwritten: boolean,
): Expression {
  const { text, span } = name;
  const field = selectMember(code, found.members, name, found.holder);
  if (!field) return invalid(span);
  const isInitializing =
    code.kind === 'initializer' && field.owner === code.owner && field.isStatic === code.isStatic;
  if (isInitializing && !isOverwritten && field.declarator.span.end > code.position) {
    return code.error(span, `the field '${text}' is used before its declaration`);
  }
  if (code.kind === 'initializer' && field.isBlank && field.owner === code.owner?.enclosing)
    code.owner.finalsRead.set(field, span);
  const object = field.isStatic ? undefined : instanceOf(code, found.holder, `the field '${text}'`, span);
  return object?.type === ERROR ? object : readField(code, object, field, span);
}

function readField(code: Code, object: Expression | undefined, field: FieldInfo, span: Span): Expression {
  if (field.type === ERROR) return invalid(span);
  const known = field.parts.constantValue();
  if (known && field.owner.scope.instance) code.genericReads++;
  return known ? { ...known, span } : fieldOf(object, field, span);
}

function enclosingClass(
  code: Code,
  { kind, qualifier, span }: syntax.This | syntax.Super,
): ClassInfo | undefined {
  if (!qualifier) {
    if (!code.owner) code.error(span, `there is no '${kind}' outside a class`);
    return code.owner;
  }
  const type = resolveType(code, qualifier);
  if (type !== ERROR && !classOf(type)) code.error(qualifier.span, `${typeName(type)} is not a class`);
  return classOf(type);
}

export function checkThis(code: Code, node: syntax.This | syntax.Super): Expression {
  const holder = enclosingClass(code, node);
  return holder ? instanceOf(code, holder, `'${node.kind}'`, node.span) : invalid(node.span);
}

/** The object behind `super.`, its class, and the class whose members are meant. */
export function checkSuper(
  code: Code,
  node: syntax.Super,
): { object: Expression; heir: ClassInfo; holder: ClassInfo } | undefined {
  const object = checkThis(code, node);
  const heir = classOf(object.type);
  if (!heir || heir.known.hasUnknown) return undefined;
  if (heir.superclass) return { object, heir, holder: heir.superclass };
  code.error(node.span, `${heir.displayName} has no superclass`);
  return undefined;
}

function findField(
  code: Code,
  holder: ClassInfo,
  name: syntax.Identifier,
  through = holder,
): FieldInfo | undefined {
  const fields = holder.fieldsCalled(name.text);
  if (fields.length > 0) return selectMember(code, fields, name, holder, through);
  reportUnknownMember(code, holder, name, 'variable');
  return undefined;
}

function checkMember(code: Code, { target, name, span }: syntax.MemberAccess): Meaning {
  if (target.kind === 'super') {
    const found = checkSuper(code, target);
    const field = found && findField(code, found.holder, name, found.heir);
    return field ? fieldThrough(code, retyped(found.object, found.holder), field, span) : invalid(span);
  }
  const qualifier = meaningOf(code, target);
  if (qualifier.kind === 'package') return typeMeaning(selectType(code, qualifier, name), span);
  if (qualifier.kind !== 'typeName') return memberOfValue(code, asValue(code, qualifier), name, span);
  const type = requireType(code, qualifier.named, target.span);
  if (type.kind === 'tuple' && name.text === 'length') return int(type.elements.length, span);
  const holder = classOf(type);
  const isType =
    !holder || (holder.fieldsCalled(name.text).length === 0 && holder.typesCalled(name.text).length > 0);
  if (isType) return typeMeaning(selectType(code, type, name), span);
  const field = findField(code, holder, name);
  if (!field) return invalid(span);
  if (field.isStatic) return readField(code, undefined, field, span);
  return code.error(name.span, `the field '${name.text}' is not static, so it needs an object`);
}

function memberOfValue(code: Code, object: Expression, name: syntax.Identifier, span: Span): Expression {
  const { type } = object;
  if (type === ERROR) return object;
  const holder = memberHolder(code.world, type);
  if (holder) {
    const field = findField(code, holder, name);
    return field ? fieldThrough(code, object, field, span) : invalid(span);
  }
  if (name.text === 'length' && type.kind === 'array')
    return { kind: 'extent', array: object, type: INT, span };
  if (name.text === 'length' && type.kind === 'tuple') {
    const steps = new Steps();
    if (!isVariablePath(object)) steps.run(object);
    if (code.scope.instance) code.genericReads++;
    return steps.finish(int(type.elements.length, span), span);
  }
  const forComplex = type === COMPLEX ? 'write Complex.real(z) or Complex.imag(z)' : undefined;
  const hint = type.kind === 'primitive' ? forComplex : didYouMean(name.text, ['length']);
  const forArrays = type.kind === 'array' ? arrayMemberHint(name.text, ['length']) : undefined;
  return code.error(name.span, `${typeName(type)} has no field '${name.text}'`, forArrays ?? hint);
}

/** The length of such a tuple is a constant, even though reaching the tuple could fail. */
function isVariablePath(value: Expression): boolean {
  if (value.kind === 'field') return !value.object || isVariablePath(value.object);
  if (value.kind === 'element') return [value.array, ...value.indices].every(isVariablePath);
  if (value.kind === 'sequence') return false;
  if (value.kind === 'tuple') return value.elements.every(isVariablePath);
  if (value.kind === 'extent') return isVariablePath(value.array);
  return value.kind === 'component' ? isVariablePath(value.tuple) : isSimple(value);
}

/** The object is evaluated even for a static field, and a constant reached this way is no constant expression. */
function fieldThrough(code: Code, object: Expression, field: FieldInfo, span: Span): Expression {
  const value = readField(code, field.isStatic ? undefined : object, field, span);
  if (field.isStatic) return sequence([evaluate(object)], value, span);
  return value.kind === 'constant' ? sequence([evaluate(fieldOf(object, field, span))], value, span) : value;
}
