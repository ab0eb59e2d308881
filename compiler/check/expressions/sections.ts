/**
 * Array statements. A section that is read becomes an `elementwise` node that copies it. An operator or an
 * assignment that meets such a node takes it apart and builds a larger one, so the copy is never made.
 */
import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import type { Elementwise, Expression, Operand, Section } from '../typed.ts';
import { arrayOf, ERROR, typeName, VOID, type ArrayType, type Type } from '../types.ts';
import type { Change } from './assignment.ts';
import { anyInvalid, invalid, read, temporary } from './build.ts';
import { coerce, fits } from './conversion.ts';

export interface ArraySection {
  readonly kind: 'arraySection';
  readonly section: Section;
  readonly element: Type;
  readonly rank: number;
}

type SectionValue = Elementwise & { readonly type: ArrayType };

export function isSection(value: Expression): value is SectionValue {
  return value.kind === 'elementwise' && value.type.kind === 'array';
}

export function wholeOf(array: Expression): ArraySection {
  const { element, rank } = array.type as ArrayType;
  const subscripts = Array.from({ length: rank }, () => ({ kind: 'slice' }) as const);
  return {
    kind: 'arraySection',
    section: { kind: 'section', array, subscripts, span: array.span },
    element,
    rank,
  };
}

export function readSection({ section, element, rank }: ArraySection): SectionValue {
  const { span } = section;
  const variable = temporary(element, span, 'element');
  const operands = [{ variable, source: section }];
  return { kind: 'elementwise', operands, element: read(variable, span), type: arrayOf(element, rank), span };
}

/** The operands of one `elementwise` node. */
class Operands {
  readonly list: Operand[] = [];

  constructor(
    private readonly code: Code,
    readonly rank: number,
  ) {}

  /** What a section, or a whole array, has at one position. */
  spread(value: Expression): Expression {
    const section = isSection(value) ? value : readSection(wholeOf(value));
    if (section.type.rank !== this.rank) {
      const message = `this has rank ${section.type.rank}, where rank ${this.rank} is needed`;
      return this.code.error(value.span, message, 'a plain index drops its dimension, and lo:hi keeps it');
    }
    this.list.push(...section.operands);
    return section.element;
  }

  /** A value that is evaluated once, and is the same at every position. */
  repeat(value: Expression): Expression {
    if (value.kind === 'constant') return value;
    if (value.kind === 'tuple')
      return { ...value, elements: value.elements.map((element) => this.repeat(element)) };
    const variable = temporary(value.type, value.span, 'scalar');
    this.list.push({ variable, source: value });
    return read(variable, value.span);
  }
}

/** Applies `combine` at each position. At least one of `values` is a section; `spreads` says which count as such. */
export function combineSections(
  code: Code,
  values: readonly Expression[],
  span: Span,
  combine: (elements: readonly Expression[]) => Expression,
  spreads = (value: Expression) => value.type.kind === 'array',
): Expression {
  const operands = new Operands(code, values.find(isSection)!.type.rank);
  const elements = values.map((value) => (spreads(value) ? operands.spread(value) : operands.repeat(value)));
  const element = anyInvalid(...elements) ? invalid(span) : combine(elements);
  if (element.type === ERROR) return element;
  const type = element.type === VOID ? VOID : arrayOf(element.type, operands.rank);
  return { kind: 'elementwise', operands: operands.list, element, type, span };
}

/** `change` is absent for a plain `=`. */
export function storeSection(
  code: Code,
  place: ArraySection,
  value: Expression,
  change: Change | undefined,
  span: Span,
): Expression {
  const operands = new Operands(code, place.rank);
  const { type } = value;
  // In an array of arrays, an array can also be the one value that every element gets.
  const isScalar =
    type.kind !== 'array' ||
    (fits(code.world, value, place.element, 'assignment') &&
      (type.rank !== place.rank || place.element.kind === 'array'));
  if (isScalar && !change && !fits(code.world, value, place.element, 'assignment')) {
    return code.error(
      value.span,
      `expected ${typeName(place.element)} or an array of it, but this is ${typeName(type)}`,
    );
  }
  const operand = isScalar
    ? operands.repeat(change ? value : coerce(code, value, place.element))
    : operands.spread(value);
  if (operand.type === ERROR) return operand;
  const previous = change && temporary(place.element, span, 'previous');
  const element = previous
    ? change(read(previous, place.section.span), operand)
    : coerce(code, operand, place.element);
  if (element.type === ERROR) return element;
  return {
    kind: 'elementwise',
    target: place.section,
    previous,
    operands: operands.list,
    element,
    type: VOID,
    span,
  };
}
