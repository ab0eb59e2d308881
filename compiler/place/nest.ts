/** Takes as many of the loops around a body as can form one box of iterations. */
import { arithmetic, compare, int, isConstant, read, when } from '../ir/build.ts';
import type { Expression, Label, Placement, Range, RangeLoop, Statement } from '../ir/ir.ts';
import { hasFixedOperations, totalOperations, withoutCertainOperations } from '../ir/operations.ts';
import { mapParts, ownExpressions, someExpression, visit } from '../ir/walk.ts';
import type { Invariants } from './invariants.ts';
import { containsStatement, leavesLoop, type Usage } from './variables.ts';

export interface Box {
  /** Their bounds are invariant. */
  readonly ranges: readonly Range[];
  /** `continue` to this label ends an iteration. */
  readonly label: Label;
  readonly body: readonly Statement[];
  readonly on: Placement | undefined;
  /** For each range but the last, the operations of what stood between it and the next. */
  readonly between: readonly number[];
}

/** Whether the number of iterations says all about how much work the loop is, and nothing places it. */
export function isPlain({ ranges, body, on, order }: RangeLoop): boolean {
  let plain = ranges.length === 1 && !on && order === 'any';
  visit(body, {
    statement: ({ kind }) => void (plain &&= kind !== 'loop' && kind !== 'rangeLoop' && kind !== 'placed'),
    expression: ({ kind }) =>
      void (plain &&= kind !== 'call' && kind !== 'virtualCall' && kind !== 'placedValue'),
  });
  return plain;
}

/** The least or greatest value of a bound over the ranges outside it. Undefined if it is not affine in those. */
function extreme(
  bound: Expression,
  name: 'min' | 'max',
  outer: readonly Range[],
  invariants: Invariants,
): Expression | undefined {
  const affine = invariants.affine(
    bound,
    outer.map(({ index }) => index),
  );
  return (
    affine &&
    [...affine.scales].reduce((total, [variable, scale]) => {
      const { low, high, span } = outer.find(({ index }) => index === variable)!;
      const operands = [low, arithmetic(high, '-', int(1), span)].map((end) =>
        arithmetic(scale, '*', end, span),
      );
      return arithmetic(total, '+', { kind: 'math', type: 'int', name, operands }, span);
    }, affine.offset)
  );
}

/** A triangle is a box with a mask. A band is not taken, since its box could be far larger. */
function boxed(
  range: Range,
  outer: readonly Range[],
  invariants: Invariants,
): { range: Range; mask?: Expression } | undefined {
  const maskOf = (operator: '>=' | '<', bound: Expression) =>
    compare(read(range.index), operator, withoutCertainOperations(bound));
  const [hasLow, hasHigh] = [range.low, range.high].map((bound) => invariants.includes(bound));
  if (hasLow && hasHigh) return invariants.includes(range.step) ? { range } : undefined;
  if (hasHigh && isConstant(range.step, 1)) {
    const low = extreme(range.low, 'min', outer, invariants);
    return low && { range: { ...range, low }, mask: maskOf('>=', range.low) };
  }
  const high =
    hasLow && isConstant(range.step, 1) ? extreme(range.high, 'max', outer, invariants) : undefined;
  return high && { range: { ...range, high }, mask: maskOf('<', range.high) };
}

function canJoin(outer: RangeLoop, inner: RangeLoop, usage: Usage, ownRangesLeft: number): boolean {
  if (leavesLoop(inner.body, inner.label) || inner.ranges.length > 1) return false;
  if (ownRangesLeft > 0) return true;
  if (outer.order === 'snapshot' || inner.order === 'snapshot' || (outer.independent && !inner.independent))
    return false;
  // A `for` joins only if it sweeps over elements. One that accumulates must keep its order.
  const usesIndex = (node: Expression): boolean =>
    someExpression(
      node,
      (each) =>
        each.kind === 'read' &&
        (each.variable === inner.ranges[0].index ||
          (usage.origin(each) !== each && usesIndex(usage.origin(each)))),
    );
  const accumulates = (node: Statement) => node.kind === 'store' && !node.indices.some(usesIndex);
  return inner.order === 'any' || !containsStatement(inner.body, accumulates);
}

/** Declarations that cost nothing and cannot fail, and so may as well be made further in. */
function canSink(node: Statement, invariants: Invariants): boolean {
  const isCostly = (each: Expression) =>
    each.kind === 'load' ||
    (!invariants.includes(each) &&
      each.kind !== 'read' &&
      !(each.kind === 'arithmetic' && '+-*'.includes(each.operator)));
  return node.kind === 'declare' && node.value !== undefined && !someExpression(node.value, isCostly);
}

/** `loop` has one range, with invariant bounds. It was written with `ownRanges` of them, which are now nested. */
export function boxOf(loop: RangeLoop, ownRanges: number, usage: Usage, invariants: Invariants): Box {
  const ranges = [...loop.ranges];
  const [masks, sunk, between]: [Expression[], Statement[], number[]] = [[], [], []];
  let current = loop;
  let { on } = loop;
  for (;;) {
    const [inner, before] = [current.body.at(-1), current.body.slice(0, -1)];
    const isSinkable = (node: Statement) =>
      canSink(node, invariants) && node.kind === 'declare' && !usage.assignments.has(node.variable);
    if (
      inner?.kind !== 'rangeLoop' ||
      !before.every(isSinkable) ||
      !canJoin(loop, inner, usage, ownRanges - ranges.length)
    )
      break;
    const box = boxed(inner.ranges[0], ranges, invariants);
    // What moves inwards is counted from the bounds of the ranges that it stood in, which must be enough to tell.
    const moved = [...before, { ...inner, on: undefined }].flatMap(ownExpressions);
    const operations = totalOperations(moved);
    if (!box || !moved.every(hasFixedOperations) || (operations > 0 && masks.length > 0)) break;
    between.push(operations);
    ranges.push(box.range);
    if (box.mask) masks.push(box.mask);
    sunk.push(...before.map((node) => mapParts(node, withoutCertainOperations, (same) => same)));
    current = inner;
    on = inner.on ?? on;
  }
  const body = masks.reduceRight<readonly Statement[]>((inner, mask) => [when(mask, inner)], current.body);
  return { ranges, label: current.label, body: [...sunk, ...body], on, between };
}
