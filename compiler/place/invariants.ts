/** The values that are the same in every iteration, and subscripts in terms of them. */
import { QUIET_VIEW_OPERATIONS, type Slot } from '../../runtime/schedule/plan.ts';
import { arithmetic, int, isConstant, local } from '../ir/build.ts';
import type { Expression, Load, Variable } from '../ir/ir.ts';
import { mapOperands, operandsOf } from '../ir/walk.ts';
import type { Span } from '../source.ts';
import { keyOf } from './fingerprint.ts';
import { ON_VALUES, type Usage } from './variables.ts';

/** `offset + Σ scale·index`. The scales and the offset are invariant. */
export interface Affine {
  readonly scales: ReadonlyMap<Variable, Expression>;
  readonly offset: Expression;
}

const OPERATIONS = new Set<Expression['kind']>([
  ...ON_VALUES,
  'extent',
  'getField',
  'load',
  'nonNull',
  'checkedCast',
]);
const STEADY_INTRINSICS = new Set(['extentOf', 'sectionCount', ...QUIET_VIEW_OPERATIONS]);

export class Invariants {
  /** For each slot, what is evaluated before the loop, and the variable that stands for it in a kernel. */
  readonly values: Expression[] = [];
  readonly variables: Variable[] = [];
  /** The loads of the body that some slot depends on. */
  readonly hoisted = new Set<Load>();
  private readonly slots = new Map<string, Slot>();
  private readonly known = new WeakMap<Expression, boolean>();

  /** `usage` is that of the whole loop. */
  constructor(
    private readonly usage: Usage,
    private readonly span: Span,
  ) {}

  /** A load counts as invariant if its subscripts do. The runtime checks that the loop does not write it. */
  includes(node: Expression): boolean {
    if (!this.known.has(node)) this.known.set(node, this.decide(node));
    return this.known.get(node)!;
  }

  slotOf(node: Expression): Slot {
    const value = this.expand(node);
    const key = keyOf(value);
    if (!this.slots.has(key)) {
      this.slots.set(key, this.values.push(value) - 1);
      this.variables.push(local(value.kind === 'read' ? value.variable.name : 'invariant', value.type));
    }
    return this.slots.get(key)!;
  }

  /** Undefined unless the value is affine in `indices`. */
  affine(node: Expression, indices: readonly Variable[]): Affine | undefined {
    if (this.includes(node)) return { scales: new Map(), offset: node };
    if (node.type !== 'int') return undefined;
    if (node.kind === 'read') {
      if (indices.includes(node.variable))
        return { scales: new Map([[node.variable, int(1)]]), offset: int(0) };
      const definition = this.usage.definitionOf(node.variable);
      return definition && this.affine(definition, indices);
    }
    const [left, right] = operandsOf(node).map((operand) => this.affine(operand, indices));
    if (node.kind === 'unary' && node.operator === 'negate') return left && this.scaled(left, int(-1));
    if (node.kind !== 'arithmetic' || !left || !right) return undefined;
    if (node.operator === '+') return this.sum(left, right);
    if (node.operator === '-') return this.sum(left, this.scaled(right, int(-1)));
    if (node.operator === '<<' && right.scales.size === 0)
      return this.scaled(left, arithmetic(int(1), '<<', right.offset, this.span));
    if (node.operator !== '*') return undefined;
    if (left.scales.size === 0) return this.scaled(right, left.offset);
    return right.scales.size === 0 ? this.scaled(left, right.offset) : undefined;
  }

  private decide(node: Expression): boolean {
    if (node.kind === 'read') {
      const definition = this.usage.definitionOf(node.variable);
      return definition
        ? this.includes(definition)
        : !this.usage.declared.has(node.variable) && !this.usage.assignments.has(node.variable);
    }
    const isOperation =
      OPERATIONS.has(node.kind) || (node.kind === 'intrinsic' && STEADY_INTRINSICS.has(node.name));
    return isOperation && operandsOf(node).every((operand) => this.includes(operand));
  }

  /** In terms of what is there before the loop. Its loads are no traffic, since the body's own are. */
  private expand(node: Expression): Expression {
    const origin = this.usage.origin(node);
    const expanded = mapOperands(origin, (operand) => this.expand(operand));
    if (origin.kind !== 'load') return expanded;
    this.hoisted.add(origin);
    return { ...(expanded as Load), continued: true, operand: false };
  }

  private scaled({ scales, offset }: Affine, factor: Expression): Affine {
    const times = (node: Expression) =>
      isConstant(node, 0) ? node : isConstant(node, 1) ? factor : arithmetic(node, '*', factor, this.span);
    return {
      scales: new Map([...scales].map(([index, scale]) => [index, times(scale)])),
      offset: times(offset),
    };
  }

  private sum(a: Affine, b: Affine): Affine {
    const plus = (x: Expression | undefined, y: Expression) =>
      !x || isConstant(x, 0) ? y : arithmetic(x, '+', y, this.span);
    const scales = new Map(a.scales);
    for (const [index, scale] of b.scales) scales.set(index, plus(scales.get(index), scale));
    return { scales, offset: plus(a.offset, b.offset) };
  }
}
