/** `for`, `foreach` and `forall` over ranges. */
import type * as typed from '../check/typed.ts';
import { when } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import { someExpression } from '../ir/walk.ts';
import { isCalling, readsAny } from './effects.ts';
import type { Lowering } from './lowering.ts';

/** One for each scalar of the index. */
function lowerRange(lowering: Lowering, { index, low, high, step, span }: typed.Range): ir.Range[] {
  const given = lowering.positions([low, high, step]);
  // The inner dimensions of a tuple are entered many times, but its bounds are evaluated once.
  const [lows, highs, steps] =
    index.type.kind === 'tuple' ? given.map((bounds) => lowering.freeze(bounds)) : given;
  return lowering
    .introduce(index, true)
    .map((variable, d) => ({ index: variable, low: lows[d], high: highs[d], step: steps[d], span }));
}

/** Whether what a later range needs first can as well run before the whole nest. */
function canHoist(statements: readonly ir.Statement[], outer: readonly ir.Range[]): boolean {
  const isIndex = (variable: ir.Variable) => outer.some(({ index }) => index === variable);
  return statements.every(
    (node) =>
      node.kind === 'initialize' ||
      (node.kind === 'declare' &&
        node.value &&
        !readsAny(node.value, isIndex) &&
        !someExpression(node.value, isCalling)),
  );
}

function lowerIteration(lowering: Lowering, { mask, body }: typed.RangeLoop): ir.Statement[] {
  if (!mask) return lowering.body(body);
  return lowering.block(() => lowering.emit(when(lowering.scalar(mask), lowering.body(body))));
}

/** Where a range needs statements that depend on the ranges before it, the nest is split in two. */
export function lowerRangeLoop(lowering: Lowering, node: typed.RangeLoop): void {
  const { order, independent, reduction, span } = node;
  const dependsOn = node.dependsOn && lowering.capture(() => lowering.values(node.dependsOn!).flat())[1];
  const lowerNest = (label: ir.Label, ranges: ir.Range[], remaining: readonly typed.Range[]): void => {
    const finish = (body: ir.Statement[], on?: ir.Placement) =>
      lowering.emit({
        kind: 'rangeLoop',
        order,
        label,
        ranges,
        body,
        on,
        independent,
        reduction,
        dependsOn,
        span,
      });
    for (const [k, range] of remaining.entries()) {
      const [statements, next] = lowering.capture(() => lowerRange(lowering, range));
      const mustSplit =
        ranges.length > 0 && statements.length > 0 && (order === 'source' || !canHoist(statements, ranges));
      if (mustSplit) {
        return finish([
          ...statements,
          ...lowering.block(() => lowerNest({ name: label.name }, next, remaining.slice(k + 1))),
        ]);
      }
      lowering.emitAll(statements);
      ranges.push(...next);
    }
    lowering.innermostLabels.set(node.label, label);
    const on = node.on && lowering.placement(node.on);
    finish(lowerIteration(lowering, node), on);
  };
  lowerNest(node.label, [], node.ranges);
}
