/** `=`, `+=` and the like, `++` and `--`. */
import { spanText, type Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { FieldInfo } from '../declarations/field.ts';
import { declarationOf } from '../declarations/global.ts';
import { Local } from '../names/scope.ts';
import { placeAssigned } from '../pragmas/apply.ts';
import { isString, isSubtype, unwrapped } from '../relations.ts';
import type { Expression, Target, Update } from '../typed.ts';
import { ERROR, isNumeric, typeName, VOID, type Type } from '../types.ts';
import { counted } from '../wording.ts';
import {
  anyInvalid,
  assign,
  evaluate,
  int,
  invalid,
  isSimple,
  read,
  sequence,
  Steps,
  temporary,
  tuple,
} from './build.ts';
import { cast } from './casts.ts';
import { coerce, convert, elementsOf } from './conversion.ts';
import { asValue, checkValue } from './expression.ts';
import { meaningOf } from './names.ts';
import {
  modifyObjectElement,
  storeObjectElement,
  storeObjectSection,
  type ObjectElement,
  type ObjectSection,
} from './object-subscripts.ts';
import { applyBinary } from './operators.ts';
import { isSection, storeSection, type ArraySection } from './sections.ts';
import { checkSubscript, regrouped } from './subscripts.ts';

/** Whatever can stand left of `=`. */
type Place =
  | { readonly kind: 'variable'; readonly target: Target; readonly before: Steps }
  | { readonly kind: 'pattern'; readonly places: readonly Place[]; readonly span: Span }
  | ObjectElement
  | ObjectSection
  | ArraySection;

/** Makes the new value of a place from its old value and the right side. */
export type Change = (previous: Expression, operand: Expression) => Expression;

export function checkAssignment(code: Code, node: syntax.Assignment): Expression {
  const { operator, span } = node;
  const place = checkPlace(code, node.target, !operator);
  const value = checkValue(code, node.value);
  if (!place || value.type === ERROR) return invalid(span);
  if (!operator) return store(code, place, value, span);
  const change: Change = (previous, operand) => {
    const result = applyBinary(code, operator, previous, operand, span);
    if (isSection(result) && previous.type.kind !== 'array') {
      const hint = 'a loop combines the elements, as in foreach (i :- 0:a.length) s += a[i];';
      return code.error(operand.span, `${operator}= needs one value here, but this is a section`, hint);
    }
    const isMisfit = isString(result.type) && !isSubtype(code.world, result.type, previous.type);
    return isMisfit ? coerce(code, result, previous.type) : cast(code, result, previous.type, span);
  };
  return modify(code, place, value, change, 'value', span);
}

function isCountable(type: Type): boolean {
  return type.kind === 'tuple' ? type.elements.every(isCountable) : isNumeric(unwrapped(type));
}

export function checkIncrement(code: Code, node: syntax.Increment, yields: Update['yields']): Expression {
  const { operator, span } = node;
  const place = checkPlace(code, node.operand, false);
  const change: Change = (previous, one) => {
    const { type } = previous;
    if (type === ERROR) return previous;
    if (!isCountable(type))
      return code.error(span, `the operator ${operator} does not apply to ${typeName(type)}`);
    return convert(code.world, applyBinary(code, operator === '++' ? '+' : '-', previous, one, span), type);
  };
  return place ? modify(code, place, int(1, span), change, yields, span) : invalid(span);
}

function checkPlace(code: Code, node: syntax.Expression, isOverwritten: boolean): Place | undefined {
  switch (node.kind) {
    case 'parenthesized':
      return checkPlace(code, node.inner, isOverwritten);
    case 'tuple': {
      const places = node.elements.map((element) => checkPlace(code, element, isOverwritten));
      return places.every((place) => place !== undefined)
        ? { kind: 'pattern', places, span: node.span }
        : undefined;
    }
    case 'index':
    case 'tupleIndex': {
      const selection = node.kind === 'tupleIndex' && regrouped(code, node);
      if (selection) return checkPlace(code, selection, isOverwritten);
      const found = checkSubscript(code, node);
      const isSpecial =
        found.kind === 'objectElement' || found.kind === 'objectSection' || found.kind === 'arraySection';
      return isSpecial ? found : variablePlace(code, found, node);
    }
    case 'name':
    case 'member':
      return variablePlace(code, asValue(code, meaningOf(code, node, isOverwritten)), node);
    default:
      if (checkValue(code, node).type !== ERROR)
        code.error(node.span, 'only a variable or an element can be assigned');
      return undefined;
  }
}

function variablePlace(code: Code, value: Expression, node: syntax.Expression): Place | undefined {
  if (value.type === ERROR) return undefined;
  const before = new Steps();
  let target = value;
  if (value.kind === 'sequence' && node.kind === 'member') {
    before.statements.push(...value.statements);
    target = value.value!;
  }
  const reason = whyNotAssignable(code, target, isPlainName(node));
  if (!reason) return { kind: 'variable', target: target as Target, before };
  code.error(node.span, `cannot assign to ${spanText(node.span)}: ${reason}`);
  return undefined;
}

/** `x` or `this.x`, or an element of that: the only ways to give a final field its value. */
function isPlainName(node: syntax.Expression): boolean {
  if (node.kind === 'index') return isPlainName(node.target);
  return (
    node.kind === 'name' || (node.kind === 'member' && node.target.kind === 'this' && !node.target.qualifier)
  );
}

function whyNotAssignable(code: Code, target: Expression, isPlain: boolean): string | undefined {
  switch (target.kind) {
    case 'local': {
      const variable = target.variable as Local;
      variable.isAssigned = true;
      if (variable.isIndex) return 'the index of a range is final';
      return variable.isFinal && !variable.isBlank ? 'it is final' : undefined;
    }
    case 'global':
      return declarationOf(target).isFinal ? 'it is final' : undefined;
    case 'field': {
      const { field } = target;
      if (!(field instanceof FieldInfo))
        return 'a class can use a local variable from around it, but not change it';

      const isInitializing = code.kind === 'initializer' || code.kind === 'constructor';
      const mayInitialize = isInitializing && code.owner === field.owner && code.isStatic === field.isStatic;
      return field.isFinal && !(field.isBlank && isPlain && mayInitialize) ? 'it is final' : undefined;
    }
    case 'element':
      return isSection(target.array) ? 'a section is a copy; subscript the array itself' : undefined;
    case 'component':
      return whyNotAssignable(code, target.tuple, isPlain);
    case 'constant':
      return 'it is final';
    case 'extent':
      return 'it is final; setSize changes the size of an array';
    default:
      return 'a tuple is a value, and this one is not held in a variable';
  }
}

function store(code: Code, place: Place, value: Expression, span: Span): Expression {
  switch (place.kind) {
    case 'variable': {
      const converted = coerce(code, value, place.target.type);
      if (converted.type === ERROR) return converted;
      const placed = placeAssigned(place.before, place.target, converted);
      return place.before.finish(assign(placed.target, placed.value, span), span);
    }
    case 'pattern':
      if (value.type.kind !== 'tuple') return reportMisfit(code, place.places.length, value);
      return distribute(code, place.places, value, span, (part, element) =>
        store(code, part, element, part.kind === 'variable' ? part.target.span : span),
      );
    case 'objectElement':
      return storeObjectElement(code, place, value, span);
    case 'objectSection':
      return storeObjectSection(code, place, value, undefined, span);
    case 'arraySection':
      return storeSection(code, place, value, undefined, span);
  }
}

function modify(
  code: Code,
  place: Place,
  operand: Expression,
  change: Change,
  yields: Update['yields'],
  span: Span,
): Expression {
  switch (place.kind) {
    case 'variable': {
      const { target, before } = place;
      const isPlain = yields === 'value' && isSimple(target);
      const previous = temporary(target.type, span, 'previous');
      const value = change(isPlain ? target : read(previous, target.span), operand);
      if (value.type === ERROR) return value;
      if (isPlain) return assign(target, value, span);
      return before.finish(
        { kind: 'update', target, previous, value, yields, type: target.type, span },
        span,
      );
    }
    case 'pattern':
      return distribute(code, place.places, operand, span, (part, element) =>
        modify(code, part, element, change, yields, span),
      );
    case 'objectElement':
      return modifyObjectElement(code, place, (previous) => change(previous, operand), yields, span);
    case 'objectSection':
      return storeObjectSection(code, place, operand, change, span);
    case 'arraySection':
      return storeSection(code, place, operand, change, span);
  }
}

function reportMisfit(code: Code, count: number, value: Expression): Expression {
  return code.error(
    value.span,
    `expected a tuple of ${counted(count, 'element')}, but this is ${typeName(value.type)}`,
  );
}

/** Evaluates the right side whole, and then gives each place its element, or the one scalar. */
function distribute(
  code: Code,
  places: readonly Place[],
  value: Expression,
  span: Span,
  put: (place: Place, element: Expression) => Expression,
): Expression {
  if (value.type.kind === 'tuple' && value.type.elements.length !== places.length)
    return reportMisfit(code, places.length, value);
  const steps = new Steps();
  const held = steps.hold(value);
  const elements = held.type.kind === 'tuple' ? elementsOf(held) : places.map(() => held);
  const assignments = places.map((place, k) => put(place, elements[k]));
  if (anyInvalid(...assignments)) return invalid(span);
  if (assignments.some(({ type }) => type === VOID))
    return sequence([...steps.statements, ...assignments.map(evaluate)], undefined, span);
  return steps.finish(
    tuple(
      assignments.map((assignment) => steps.hold(assignment)),
      span,
    ),
    span,
  );
}
