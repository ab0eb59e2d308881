/** Joins neighbouring inner loops over one range, so that what the first leaves in a register serves the second. */
import type { KernelShape } from '../../runtime/schedule/plan.ts';
import { read } from '../ir/build.ts';
import type { Expression, RangeLoop, Statement, Variable } from '../ir/ir.ts';
import { hasOperations, withoutCertainOperations } from '../ir/operations.ts';
import { mapParts, rewrite, rewriteExpression, someExpression } from '../ir/walk.ts';
import { keyOf } from '../place/fingerprint.ts';
import { containsLoop, escapingJumps, ON_VALUES, Usage } from '../place/variables.ts';
import { accessesIn, accessOf, isFunctionOf, substitution, type Access } from './accesses.ts';
import { linearIn } from './linear.ts';

/** Whether all that it does to memory shows as loads and stores. */
function isPlain({ body }: RangeLoop): boolean {
  let plain = !containsLoop(body) && escapingJumps(body).length === 0;
  rewrite(body, {
    statement: (node) => ((plain &&= node.kind !== 'setField'), [node]),
    expression: (node) => ((plain &&= ON_VALUES.has(node.kind) || node.kind === 'load'), node),
  });
  return plain;
}

class Fuser {
  /** `whole` is the usage of the kernel's body. */
  constructor(
    private readonly shape: KernelShape,
    private readonly whole: Usage,
  ) {}

  statements(body: readonly Statement[]): Statement[] {
    const result: Statement[] = [];
    for (const original of body) {
      const node = mapParts(
        original,
        (same) => same,
        (inner) => this.statements(inner),
      );
      const at = result.findLastIndex(({ kind }) => kind !== 'declare');
      const [first, between] = [result[at], result.slice(at + 1)];
      const fused =
        first?.kind === 'rangeLoop' && node.kind === 'rangeLoop' && this.fused(first, between, node);
      if (fused) result.splice(at, Infinity, ...between, fused);
      else result.push(node);
    }
    return result;
  }

  /** Equal for expressions of equal value, as long as no variable is assigned. */
  private valueKey(node: Expression): string {
    const expand = (value: Expression): Expression =>
      rewriteExpression(withoutCertainOperations(value), (inner) => {
        const definition = inner.kind === 'read' && this.whole.definitionOf(inner.variable);
        const isFixed = definition && isFunctionOf(definition, (each) => !this.whole.assignments.has(each));
        return isFixed ? expand(definition) : inner;
      });
    return keyOf(expand(node));
  }

  private fused(first: RangeLoop, between: readonly Statement[], second: RangeLoop): RangeLoop | undefined {
    if (!isPlain(first) || !isPlain(second)) return undefined;
    const [[one], [other]] = [first.ranges, second.ranges];
    const later = rewrite(second.body, {
      expression: substitution(new Map([[other.index, read(one.index)]])),
    });
    const [early, late] = [new Usage(first.body), new Usage(later)];
    const isUnchanged = (variable: Variable) => !early.assignments.has(variable);
    const sameRange = (['low', 'high', 'step'] as const).every(
      (bound) =>
        isFunctionOf(other[bound], isUnchanged) &&
        !hasOperations(other[bound]) &&
        this.valueKey(one[bound]) === this.valueKey(other[bound]),
    );
    const canGoFirst = (node: Statement) =>
      node.kind === 'declare' && (!node.value || isFunctionOf(node.value, isUnchanged));
    const sharesVariable =
      late.free.some((variable) => early.assignments.has(variable)) ||
      early.free.some((variable) => late.assignments.has(variable)) ||
      [...late.declared].some((variable) => early.declared.has(variable));
    if (!sameRange || !between.every(canGoFirst) || sharesVariable) return undefined;
    const body = [...first.body, ...later];
    return this.meetInStepOnly(first.body, later, one.index, new Usage(body))
      ? { ...first, body }
      : undefined;
  }

  /** Whether the two bodies share an array, and meet at a written element only in the same iteration. */
  private meetInStepOnly(
    first: readonly Statement[],
    second: readonly Statement[],
    index: Variable,
    usage: Usage,
  ): boolean {
    // The iteration's own arrays may all be one.
    const storageOf = (node: Access) => accessOf(this.shape, node)?.buffer;
    const isOneToOne = (subscript: Expression) =>
      Math.abs(linearIn(subscript, index, usage)?.scale ?? 0) === 1 &&
      !someExpression(subscript, ({ kind }) => kind === 'load');
    const areInStep = (a: Access, b: Access) =>
      a.indices.some(
        (subscript, d) =>
          d < b.indices.length &&
          isOneToOne(subscript) &&
          this.valueKey(subscript) === this.valueKey(b.indices[d]),
      );
    const later = accessesIn(second);
    const pairs = accessesIn(first).flatMap((a) =>
      later.filter((b) => storageOf(a) === storageOf(b)).map((b) => [a, b]),
    );
    return (
      pairs.length > 0 && pairs.every(([a, b]) => (a.kind === 'load' && b.kind === 'load') || areInStep(a, b))
    );
  }
}

export function fused(body: readonly Statement[], shape: KernelShape): Statement[] {
  return new Fuser(shape, new Usage(body)).statements(body);
}
