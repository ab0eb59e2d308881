/** Array statements and sections, as loops over positions that count from 0. */
import type * as typed from '../check/typed.ts';
import { isReference, type ArrayType } from '../check/types.ts';
import { arithmetic, compare, int, intrinsic, isConstant, logical, when } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import type { Span } from '../source.ts';
import { loopOver, newArray } from './arrays.ts';
import type { Values } from './builder.ts';
import { changedBy, evaluations } from './effects.ts';
import { assignTo, elementLocation, load, type Location } from './locations.ts';
import type { Lowering } from './lowering.ts';

/** A plain index has no step. */
interface Subscript {
  readonly low: ir.Expression;
  readonly step?: ir.Expression;
}

/** A section whose operands are all invariant. */
interface View {
  readonly type: ArrayType;
  readonly array: ir.Expression;
  readonly subscripts: readonly Subscript[];
  /** One for each slice. */
  readonly counts: Values;
  readonly resident?: boolean;
  readonly span: Span;
}

/** What is written in a section, in the order of evaluation. */
function operandsOf({ array, subscripts }: typed.Section): typed.Expression[] {
  const written = subscripts.flatMap((subscript) =>
    subscript.kind === 'slice' ? [subscript.low, subscript.high, subscript.step] : [subscript],
  );
  return [array, ...written.filter((operand) => operand !== undefined)];
}

/** Evaluates all operands into invariants. A variable that occurs twice is saved once, so it is seen to be one. */
function hoist(
  lowering: Lowering,
  sources: readonly (typed.Section | typed.Expression)[],
): Map<typed.Expression, Values> {
  const operands = sources.flatMap((source) => (source.kind === 'section' ? operandsOf(source) : [source]));
  const lower = (operand: typed.Expression) => () =>
    sources.includes(operand) ? lowering.value(operand) : lowering.positions([operand])[0];
  const lowered = lowering.collecting(undefined, () => lowering.ordered(operands.map(lower)));
  const mayChange = changedBy(evaluations(lowered.flat()));
  const copies = new Map<ir.Variable, ir.Expression>();
  const freeze = (value: ir.Expression): ir.Expression => {
    if (value.kind !== 'read' || mayChange(value.variable)) return lowering.freeze([value])[0];
    if (!copies.has(value.variable)) copies.set(value.variable, lowering.freeze([value])[0]);
    return copies.get(value.variable)!;
  };
  return new Map(operands.map((operand, k) => [operand, lowered[k].map(freeze)]));
}

function viewOf(
  lowering: Lowering,
  section: typed.Section,
  hoisted: ReadonlyMap<typed.Expression, Values>,
): View {
  const { resident, span } = section;
  const scalar = (node: typed.Expression | undefined) => node && hoisted.get(node)![0];
  const array = scalar(section.array)!;
  const counts: ir.Expression[] = [];
  const subscripts = section.subscripts.map((subscript, dimension): Subscript => {
    if (subscript.kind !== 'slice') return { low: scalar(subscript)! };
    const extent: ir.Expression = { kind: 'extent', type: 'int', array, dimension, span };
    const [low, step] = [scalar(subscript.low) ?? int(0), scalar(subscript.step) ?? int(1)];
    const isWhole = !subscript.high && isConstant(low, 0) && isConstant(step, 1);
    const operands = [array, int(dimension), low, scalar(subscript.high) ?? extent, step];
    counts.push(lowering.save(isWhole ? extent : intrinsic('sectionCount', 'int', operands, span), 'count'));
    return { low, step };
  });
  return { type: section.array.type as ArrayType, array, subscripts, counts, resident, span };
}

function elementAt(
  lowering: Lowering,
  { type, array, subscripts, resident, span }: View,
  position: Values,
): Location {
  let slice = 0;
  const indices = subscripts.map(({ low, step }) => {
    if (!step) return low;
    const offset = isConstant(step, 1) ? position[slice++] : arithmetic(step, '*', position[slice++], span);
    return isConstant(low, 0) ? offset : arithmetic(offset, '+', low, span);
  });
  return elementLocation(lowering, type.element, [array, ...indices], span, { resident });
}

function requireSameShape(lowering: Lowering, first: View, other: View): void {
  const differences = first.counts.map((count, d): ir.Expression => compare(count, '!=', other.counts[d]));
  const failure = intrinsic('shapeMismatch', 'ref', [...first.counts, ...other.counts], other.span);
  lowering.emit(
    when(
      differences.reduce((either, next) => logical(either, '||', next)),
      evaluations([failure]),
    ),
  );
}

function isSame(left: ir.Expression | undefined, right: ir.Expression | undefined): boolean {
  if (left?.kind === 'read') return right?.kind === 'read' && left.variable === right.variable;
  if (left?.kind === 'constant') return right !== undefined && isConstant(right, left.value);
  return left === right;
}

function isCompatible({ type: { element: left } }: View, { type: { element: right } }: View): boolean {
  return left === right || (isReference(left) && isReference(right));
}

/** Whether a position may read, from `source`, what another position writes to `target`, if neither is a view. */
function mayOverlap(target: View, source: View): boolean {
  if (target.type.rank !== source.type.rank || !isCompatible(target, source)) return false;
  return !target.subscripts.every(({ low, step }, d) => {
    const other = source.subscripts[d];
    // Equal slices pair each element with itself, and plain indices are either equal or far apart.
    return step ? isSame(low, other.low) && isSame(step, other.step) : !other.step;
  });
}

export function lowerElementwise(lowering: Lowering, node: typed.Elementwise): Values {
  const { span, type } = node;
  const sources = [...(node.target ? [node.target] : []), ...node.operands.map(({ source }) => source)];
  const hoisted = hoist(lowering, sources);
  const target = node.target && viewOf(lowering, node.target, hoisted);
  const reads = node.operands.flatMap(({ variable, source }) => {
    if (source.kind === 'section') return [{ variable, view: viewOf(lowering, source, hoisted) }];
    lowering.bind(variable, hoisted.get(source)!);
    return [];
  });
  const [first, ...others] = [...(target ? [target] : []), ...reads.map(({ view }) => view)];
  for (const other of others) requireSameShape(lowering, first, other);

  const overlaps = target && reads.some(({ view }) => mayOverlap(target, view));
  const mayMeetInViews =
    target &&
    !overlaps &&
    reads.some(({ view }) => isCompatible(target, view) && !isSame(target.array, view.array));
  if (target && node.previous) reads.unshift({ variable: node.previous, view: target });
  const result =
    !target &&
    type.kind === 'array' &&
    lowering.save(newArray(lowering, type, first.counts, span, node.placement), 'section');
  const fill = (position: Values) => {
    const readOperands = () => {
      for (const { variable, view } of reads) {
        lowering.bind(
          variable,
          lowering.freeze(load(lowering, elementAt(lowering, view, position)), variable.name),
        );
      }
    };
    const location = result
      ? elementLocation(lowering, type.element, [result, ...position], span, { isNew: true })
      : target && elementAt(lowering, target, position);
    if (location) assignTo(lowering, location, () => (readOperands(), lowering.value(node.element)));
    else lowering.collecting(undefined, () => (readOperands(), lowering.effect(node.element)));
  };
  loopOver(lowering, first.counts, span, overlaps ? 'snapshot' : 'any', fill, mayMeetInViews);
  return result ? [result] : [];
}
