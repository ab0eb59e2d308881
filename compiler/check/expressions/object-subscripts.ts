/** Subscripts and sections of objects, which become calls of `getElement`, `storeElement` and `getSize`. */
import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import { classOf, type ClassInfo } from '../declarations/class.ts';
import { isString } from '../relations.ts';
import type { Expression, Range, Statement, Target, Update } from '../typed.ts';
import { arrayOf, BYTE, CHAR, ERROR, indexTuple, INT, SHORT, typeName } from '../types.ts';
import { counted } from '../wording.ts';
import type { Change } from './assignment.ts';
import {
  assign,
  component,
  evaluate,
  int,
  invalid,
  loopInOrder,
  range,
  read,
  sequence,
  Steps,
  temporary,
  tuple,
} from './build.ts';
import { invoke } from './calls.ts';
import { arithmetic, comparison, conditional, convertNumber } from './constants.ts';
import { isConstantOf } from './conversion.ts';
import { asValue } from './expression.ts';
import { findOverload } from './overloads.ts';
import { readSection, storeSection, wholeOf } from './sections.ts';
import { element, type Subscript, type Subscripted } from './subscripts.ts';

export interface ObjectElement {
  readonly kind: 'objectElement';
  readonly object: Expression;
  /** A tuple. */
  readonly index: Expression;
  readonly span: Span;
}

export interface ObjectSection {
  readonly kind: 'objectSection';
  readonly object: Expression;
  readonly subscripts: readonly Subscript[];
  readonly span: Span;
}

const STORING_METHODS = ['storeElement', 'setElement'];

const holderOf = (object: Expression) => classOf(object.type)!;
const hasMethod = (holder: ClassInfo, name: string) => holder.methodsCalled(name).length > 0;

function reportLacking(code: Code, object: Expression, what: string, method: string, span: Span): Expression {
  const holder = holderOf(object);
  if (holder.hasUnknownSupertype) return invalid(span);
  const hint = isString(holder) ? 'use charAt(i) or substring(lo, hi)' : undefined;
  return code.error(span, `${holder.displayName} ${what}, since it has no method ${method}`, hint);
}

export function objectElement(code: Code, object: Expression, index: Expression, span: Span): Subscripted {
  const isSubscriptable = ['getElement', ...STORING_METHODS].some((name) =>
    hasMethod(holderOf(object), name),
  );
  if (isSubscriptable) return { kind: 'objectElement', object, index, span };
  return reportLacking(code, object, 'cannot be subscripted', 'getElement', span);
}

export function readObjectElement(code: Code, { object, index, span }: ObjectElement): Expression {
  return asValue(code, invoke(code, object, { text: 'getElement', span }, [index], span));
}

function callStore(
  code: Code,
  object: Expression,
  index: Expression,
  value: Expression,
  span: Span,
): Expression {
  const holder = holderOf(object);
  const names = STORING_METHODS.filter((name) => hasMethod(holder, name));
  if (names.length === 0)
    return reportLacking(code, object, 'cannot be assigned by subscript', 'storeElement', span);
  // As in any assignment, a constant may be narrowed.
  const narrowed = [BYTE, SHORT, CHAR]
    .filter((type) => isConstantOf(value, type))
    .map((type) => convertNumber(value, type));
  const attempts = [value, ...narrowed].flatMap((stored) =>
    names.map((text) => ({ text, values: [index, stored] })),
  );
  const { text, values } =
    attempts.find(({ text, values }) => findOverload(code.world, holder.methodsCalled(text), values)) ??
    attempts[0];
  return invoke(code, object, { text, span }, values, span);
}

function storeThen(steps: Steps, stored: Expression, result: Expression, span: Span): Expression {
  if (stored.type === ERROR) return stored;
  steps.run(stored);
  return steps.finish(result, span);
}

export function storeObjectElement(
  code: Code,
  place: ObjectElement,
  value: Expression,
  span: Span,
): Expression {
  const steps = new Steps();
  const [object, index, held] = [place.object, place.index, value].map((operand) => steps.hold(operand));
  return storeThen(steps, callStore(code, object, index, held, span), held, span);
}

export function modifyObjectElement(
  code: Code,
  place: ObjectElement,
  change: (previous: Expression) => Expression,
  yields: Update['yields'],
  span: Span,
): Expression {
  const steps = new Steps();
  const [object, index] = [place.object, place.index].map((operand) => steps.hold(operand));
  const previous = steps.hold(readObjectElement(code, { ...place, object, index }));
  const value = steps.hold(change(previous));
  return storeThen(
    steps,
    callStore(code, object, index, value, span),
    yields === 'value' ? value : previous,
    span,
  );
}

export function objectSection(
  code: Code,
  object: Expression,
  subscripts: readonly Subscript[],
  span: Span,
): Subscripted {
  const lacking = ['getElement', 'getSize'].find((name) => !hasMethod(holderOf(object), name));
  if (lacking) return reportLacking(code, object, 'has no sections', lacking, span);
  const { type } = invoke(code, object, { text: 'getSize', span }, [], span);
  if (type === indexTuple(subscripts.length)) return { kind: 'objectSection', object, subscripts, span };
  if (type === ERROR) return invalid(span);
  const given = counted(subscripts.length, 'subscript');
  return code.error(span, `this section has ${given}, but getSize() returns ${typeName(type)}`);
}

/** A built-in array in the shape of a section of an object, with the loops that fill it and that store it back. */
function mirror(code: Code, steps: Steps, place: ObjectSection) {
  const { span } = place;
  const object = steps.hold(place.object);
  const size = steps.hold(invoke(code, object, { text: 'getSize', span }, [], span));
  const ranges: Range[] = [];
  const coordinates = place.subscripts.map((at, d) => {
    if (at.kind !== 'slice') return steps.hold(at);
    const bounds = [at.low ?? int(0, span), at.high ?? component(size, d), at.step ?? int(1, span)];
    const [low, high, step] = bounds.map((bound) => steps.hold(bound));
    ranges.push(range(temporary(INT, span, 'index'), low, high, step));
    return read(ranges.at(-1)!.index, span);
  });
  const stepsTo = (at: Expression, { low, step }: Range) =>
    arithmetic('/', arithmetic('-', at, low, span), step, span);
  const extents = ranges.map((each) => {
    const count = arithmetic(
      '+',
      stepsTo(arithmetic('-', each.high, int(1, span), span), each),
      int(1, span),
      span,
    );
    const [hasElements, advances] = [
      comparison('>', each.high, each.low, span),
      comparison('>', each.step, int(0, span), span),
    ];
    return conditional(arithmetic('&', hasElements, advances, span), count, int(0, span), INT, span);
  });
  const index = tuple(coordinates, span);
  const original = readObjectElement(code, { kind: 'objectElement', object, index, span });
  if (original.type === ERROR) return undefined;
  const type = arrayOf(original.type, ranges.length);
  const array = steps.hold({ kind: 'newArray', dimensions: [{ extents }], type, span });
  const copy = element(
    code,
    array,
    ranges.map((each) => stepsTo(read(each.index, span), each)),
    span,
  );
  const forEach = (effect: Expression): Statement => ({
    ...loopInOrder(ranges, evaluate(effect), span),
    order: 'any',
  });
  return {
    array,
    fill: () => forEach(assign(copy as Target, original, span)),
    storeBack: () => forEach(callStore(code, object, index, copy, span)),
  };
}

export function readObjectSection(code: Code, place: ObjectSection): Expression {
  const steps = new Steps();
  const mirrored = mirror(code, steps, place);
  if (!mirrored) return invalid(place.span);
  return readSection(wholeOf(sequence([...steps.statements, mirrored.fill()], mirrored.array, place.span)));
}

export function storeObjectSection(
  code: Code,
  place: ObjectSection,
  value: Expression,
  change: Change | undefined,
  span: Span,
): Expression {
  const steps = new Steps();
  const mirrored = mirror(code, steps, place);
  if (!mirrored) return invalid(span);
  const stored = storeSection(code, wholeOf(mirrored.array), value, change, span);
  if (stored.type === ERROR) return stored;
  const filling = change ? [mirrored.fill()] : [];
  return sequence([...steps.statements, ...filling, evaluate(stored), mirrored.storeBack()], undefined, span);
}
