/**
 * Takes the bounds tests out of innermost loops. A subscript that moves by a constant is tested at both ends, before
 * the loop. The kernel may then fail sooner than the source would, which is harmless: it is run again in source order.
 */
import type { KernelShape } from '../../runtime/schedule/plan.ts';
import { arithmetic, compare, int, intrinsic, isConstant, local, read, when } from '../ir/build.ts';
import type { Expression, RangeLoop, Statement, Variable } from '../ir/ir.ts';
import { certainOperations, hasFixedOperations } from '../ir/operations.ts';
import { mapOperands, mapParts, rewrite } from '../ir/walk.ts';
import { keyOf } from '../place/fingerprint.ts';
import { containsLoop, escapingJumps, Usage } from '../place/variables.ts';
import { accessOf, exact, inBounds, isInBounds, loadOf, type Access } from './accesses.ts';
import { linearIn, type Linear } from './linear.ts';

const INT_LIMIT = 2 ** 31 - 1;

/** Maps the loads and stores that every run of a body makes. */
function mapCertain(body: readonly Statement[], map: <T extends Access>(node: T) => T): Statement[] {
  const expression = (node: Expression): Expression => {
    const certain = node.kind === 'conditional' || node.kind === 'logical' ? 1 : Infinity;
    let position = 0;
    const mapped = mapOperands(node, (operand) => (position++ < certain ? expression(operand) : operand));
    return mapped.kind === 'load' ? map(mapped) : mapped;
  };
  return body.map((node) => {
    const mapped = mapParts(node, expression, (inner) => inner);
    return mapped.kind === 'store' ? map(mapped) : mapped;
  });
}

class Hoister {
  private readonly usage: Usage;
  private readonly low = local('low', 'int');
  private readonly high = local('high', 'int');
  /** What runs before the loop, unless that is empty. */
  private readonly before: Statement[] = [];
  private readonly starts = new Map<string, Variable>();
  private readonly tested = new Set<string>();
  private steepest = 0;

  /** The loop's step is a positive constant. */
  constructor(
    private readonly loop: RangeLoop,
    private readonly shape: KernelShape,
  ) {
    this.usage = new Usage(loop.body);
  }

  statements(): Statement[] {
    const { loop, before } = this;
    const body = mapCertain(loop.body, (node) => this.access(node));
    if (before.length === 0) return [{ ...loop, body }];
    const [[range], low, high] = [loop.ranges, read(this.low), read(this.high)];
    if (this.steepest > 0) {
      // Two ends that are in bounds say nothing of a subscript that wraps around between them.
      const length = this.apply(this.apply(high, '-', low), '-', int(1));
      const most = int(Math.floor(INT_LIMIT / this.steepest));
      before.push({ kind: 'evaluate', value: intrinsic('within', 'int', [length, most], loop.span) });
    }
    return [
      { kind: 'declare', variable: this.low, value: range.low },
      { kind: 'declare', variable: this.high, value: range.high },
      when(compare(low, '<', high), [...before, { ...loop, ranges: [{ ...range, low, high }], body }]),
    ];
  }

  private apply(left: Expression, operator: '+' | '-' | '*' | '%', right: Expression) {
    return arithmetic(left, operator, right, this.loop.span);
  }

  private access<T extends Access>(node: T): T {
    const { array, indices } = node;
    const access = accessOf(this.shape, node);
    const forms = indices.map((index) =>
      hasFixedOperations(index) ? linearIn(index, this.loop.ranges[0].index, this.usage) : undefined,
    );
    const isOutside = (variable: Variable) =>
      !this.usage.declared.has(variable) && !this.usage.assignments.has(variable);
    const isOneArray = access !== undefined || (array.kind === 'read' && isOutside(array.variable));
    if (!isOneArray || !forms.every((form) => form !== undefined)) return node;
    if (!isInBounds(node) && access?.checked !== 'none') this.test(node, forms);
    return inBounds({ ...node, indices: indices.map((index, d) => this.stepped(index, forms[d])) });
  }

  private test(node: Access, forms: readonly Linear[]): void {
    const [low, { step }] = [read(this.low), this.loop.ranges[0]];
    const end = this.apply(read(this.high), '-', int(1));
    const last = isConstant(step, 1)
      ? end
      : this.apply(end, '-', this.apply(this.apply(end, '-', low), '%', step));
    for (const index of [low, last]) {
      const indices = forms.map((form) => form.at(index));
      const key = `${accessOf(this.shape, node)?.reference} ${keyOf([node.array, ...indices])}`;
      if (!this.tested.has(key)) this.before.push({ kind: 'evaluate', value: loadOf(node, indices) });
      this.tested.add(key);
    }
    this.steepest = Math.max(this.steepest, ...forms.map(({ scale }) => Math.abs(scale)));
  }

  /** The subscript as its first value and a distance from that, in which form a C compiler sees that it cannot wrap. */
  private stepped(subscript: Expression, { scale, at }: Linear): Expression {
    if (scale === 0) return subscript;
    const [low, index] = [read(this.low), read(this.loop.ranges[0].index)];
    if (subscript.kind === 'read' && subscript.variable === index.variable)
      return exact(this.apply(subscript, '-', int(0)));
    const value = at(low);
    let start = this.starts.get(keyOf(value));
    if (!start) {
      this.starts.set(keyOf(value), (start = local('start', 'int')));
      this.before.push({ kind: 'declare', variable: start, value });
    }
    const steps = exact(this.apply(index, '-', low));
    const distance = scale === 1 ? steps : exact(this.apply(steps, '*', int(scale)));
    return exact({ ...this.apply(read(start), '+', distance), operations: certainOperations(subscript) });
  }
}

/** With a larger one, a subscript could wrap around in a single step. */
const LARGEST_STEP = 1 << 10;

export function withHoistedBounds(body: readonly Statement[], shape: KernelShape): Statement[] {
  return rewrite(body, {
    statement(node) {
      if (node.kind !== 'rangeLoop' || containsLoop(node.body) || escapingJumps(node.body).length > 0)
        return [node];
      const { step } = node.ranges[0];
      const isShort =
        step.kind === 'constant' && Number(step.value) > 0 && Number(step.value) <= LARGEST_STEP;
      return isShort ? new Hoister(node, shape).statements() : [node];
    },
  });
}
