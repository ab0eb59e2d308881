/** The methods of arrays that make views. */
import { CutKind, type ViewOperation } from '../../../runtime/schedule/plan.ts';
import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import type { Elementwise, Expression, Placement, Section } from '../typed.ts';
import { arrayOf, BOOLEAN, INT, typeName, VOID, type ArrayType } from '../types.ts';
import { anyInvalid, declare, evaluate, int, invalid, read, sequence, temporary } from './build.ts';
import { coerce } from './conversion.ts';
import { isSection, wholeOf } from './sections.ts';
import { asIndices } from './subscripts.ts';

function viewOf(
  operation: ViewOperation,
  array: Expression,
  operands: readonly Expression[],
  rank: number,
  span: Span,
): Expression {
  if (anyInvalid(...operands)) return invalid(span);
  const type = arrayOf((array.type as ArrayType).element, rank);
  return { kind: 'arrayOperation', operation, array, arguments: operands, type, span };
}

export function makesView(value: Expression): boolean {
  return value.kind === 'arrayOperation' && value.operation.startsWith('view');
}

/** Makes the view, and then moves its base so that the view has this placement. */
export function placeView(view: Expression, placement: Placement): Expression {
  const { type, span } = view;
  const array = read(temporary(type, span, 'view'), span);
  const move: Expression = {
    kind: 'redistribute',
    array,
    name: 'a view',
    placement,
    neighbours: [],
    isPreview: false,
    type: VOID,
    span,
  };
  return sequence([declare(array.variable, view), evaluate(move)], array, span);
}

function sectionView({ array, subscripts }: Section, span: Span): Expression {
  const [zero, one] = [int(0, span), int(1, span)];
  const words = subscripts.flatMap((subscript) => {
    if (subscript.kind !== 'slice') return [int(CutKind.index, span), subscript, zero, one];
    const { low = zero, high, step = one } = subscript;
    return [int(high ? CutKind.range : CutKind.toEnd, span), low, high ?? zero, step];
  });
  return viewOf('viewSection', array, words, subscripts.filter(({ kind }) => kind === 'slice').length, span);
}

/** Undefined if the elements are computed. */
function plainSection({ operands: [{ variable, source }], element }: Elementwise): Section | undefined {
  const isPlain = source.kind === 'section' && element.kind === 'local' && element.variable === variable;
  return isPlain ? source : undefined;
}

/** A section before a method of views stands for its elements, and not for a copy of them. */
function viewed(code: Code, receiver: Expression): Expression {
  if (!isSection(receiver)) return receiver;
  const [section, { span }] = [plainSection(receiver), receiver];
  if (section) return sectionView(section, span);
  return code.error(span, 'computed elements have no view', 'assign them to an array first');
}

/** The methods of `Collectives` and `Mesh` that only read their first argument. */
const READING = ['reduce', 'search', 'scatter', 'gather', 'move'];

/** The arguments of such a method, which may write to a section. Only what it just reads can be computed. */
export function viewedArguments(code: Code, method: string, values: readonly Expression[]): Expression[] {
  return values.map((value, k) =>
    k === 0 && READING.includes(method) && isSection(value) && !plainSection(value)
      ? value
      : viewed(code, value),
  );
}

/** The arguments of a plot. To copy a section would be traffic. */
export function plottedArguments(code: Code, values: readonly Expression[]): Expression[] {
  return values.map((value) => (isSection(value) && plainSection(value) ? viewed(code, value) : value));
}

/** A tuple of any length, or one `int`. */
function asExtents(code: Code, value: Expression, rank: number): readonly Expression[] {
  return rank === 1 && value.type.kind !== 'tuple'
    ? [coerce(code, value, INT)]
    : asIndices(code, value, rank);
}

/** Undefined if the method does not take such arguments. */
export function callViewMethod(
  code: Code,
  receiver: Expression,
  name: string,
  values: readonly Expression[],
  span: Span,
): Expression | undefined {
  const array = viewed(code, receiver);
  if (array.type.kind !== 'array') return array;
  const { rank } = array.type;
  const [first, second] = values;
  const dimensions = Array.from({ length: rank }, (_, d) => int(d, span));
  const wrongRank = (needed: string) =>
    code.error(span, `${name} needs an array of rank ${needed}, not ${typeName(array.type)}`);
  switch (`${name}/${values.length}`) {
    case 'view/0':
      return array === receiver ? sectionView(wholeOf(array).section, span) : { ...array, span };
    case 'row/1':
    case 'column/1': {
      if (rank < 2) return wrongRank('2 or more');
      const { section } = wholeOf(array);
      const subscripts = section.subscripts.with(name === 'row' ? 0 : -1, coerce(code, first, INT));
      return sectionView({ ...section, subscripts }, span);
    }
    case 'reversed/0':
    case 'reversed/1':
      return viewOf('viewReversed', array, first ? [coerce(code, first, INT)] : dimensions, rank, span);
    case 'transposed/0':
    case 'transposed/1':
      return viewOf(
        'viewTransposed',
        array,
        first ? asIndices(code, first, rank) : dimensions.reverse(),
        rank,
        span,
      );
    case 'reshaped/1':
    case 'reshaped/2': {
      if (second && first.type.kind !== 'tuple') break;
      const newRank = first.type.kind === 'tuple' ? first.type.elements.length : 1;
      const operands = values.flatMap((value) => asExtents(code, value, newRank));
      return viewOf(second ? 'viewStrided' : 'viewReshaped', array, operands, newRank, span);
    }
    case 'lowerTriangle/0':
    case 'lowerTriangle/1':
    case 'upperTriangle/0':
    case 'upperTriangle/1': {
      if (rank !== 2) return wrongRank('2');
      const diagonal = first ? coerce(code, first, INT) : int(0, span);
      return viewOf(name === 'lowerTriangle' ? 'viewLower' : 'viewUpper', array, [diagonal], 1, span);
    }
    case 'where/1':
      return viewOf('viewWhere', array, [coerce(code, first, arrayOf(BOOLEAN, rank))], 1, span);
    case 'selected/1':
      return viewOf('viewSelected', array, [coerce(code, first, arrayOf(INT, 1))], rank, span);
  }
  return undefined;
}
