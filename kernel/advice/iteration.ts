/** What can be told about one iteration of a loop from its indices alone: its subscripts, and how much work it is. */
import type { Expression, Range, Statement, Variable } from '../../compiler/ir/ir.ts';
import { visit, visitExpression } from '../../compiler/ir/walk.ts';
import { memoize } from '../../compiler/memoize.ts';
import type { Planning } from '../../compiler/place/planner.ts';
import { referenceOf } from '../../compiler/place/references.ts';
import type { Domain } from '../../runtime/layout/placement.ts';

const OPERATIONS: Readonly<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => Math.trunc(left / right),
  '%': (left, right) => left % right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '<': (left, right) => Number(left < right),
  '<=': (left, right) => Number(left <= right),
  '>': (left, right) => Number(left > right),
  '>=': (left, right) => Number(left >= right),
  '&&': Math.min,
  '||': Math.max,
  min: Math.min,
  max: Math.max,
};

const outlineOf = memoize(({ body }: Planning) => {
  const definitions = new Map<Variable, Expression>();
  const subscripts = new Map<number | undefined, readonly Expression[]>();
  visit(body.statements, {
    statement(node) {
      if (node.kind === 'declare' && node.value) definitions.set(node.variable, node.value);
      if (node.kind === 'assign') definitions.delete(node.variable);
      if (node.kind === 'store') subscripts.set(referenceOf(node), node.indices);
    },
    expression: (node) => void (node.kind === 'load' && subscripts.set(referenceOf(node), node.indices)),
  });
  return { definitions, subscripts };
});

const loadsIn = memoize((node: Expression) => {
  let loads = 0;
  visitExpression(node, (inner) => void (loads += Number(inner.kind === 'load' && !inner.continued)));
  return loads;
});

export class Iteration {
  private readonly values = new Map<Variable, number>();
  /** While this is set, both ways of each `if` are taken, and it collects the variables that decide. */
  private deciding: Set<Variable> | undefined;
  private variablesRead: Variable[] = [];

  constructor(
    private readonly planning: Planning,
    invariants: readonly unknown[],
    private readonly domains: readonly Domain[],
  ) {
    planning.body.slots.forEach((variable, slot) => {
      if (typeof invariants[slot] === 'number') this.values.set(variable, invariants[slot]);
    });
    domains.forEach(({ count }, range) => this.moveTo(range, count >> 1));
  }

  /** Positions count from 0, and may lie between iterations. */
  moveTo(range: number, position: number): void {
    const { low, step } = this.domains[range];
    this.values.set(this.planning.body.indices[range], low + step * position);
  }

  /** NaN if the indices do not tell. */
  subscript(reference: number, dimension: number): number {
    const node = outlineOf(this.planning).subscripts.get(reference)?.[dimension];
    return node ? this.valueOf(node) : NaN;
  }

  /** How many elements it reads and writes. */
  accesses(): number {
    return this.accessesOf(this.planning.body.statements);
  }

  /** The ranges along which `accesses` may vary. */
  unevenRanges(): number[] {
    const deciding = (this.deciding = new Set());
    this.accesses();
    this.deciding = undefined;
    return this.planning.body.indices.flatMap((index, range) => (deciding.has(index) ? [range] : []));
  }

  private valueOf(node: Expression): number {
    switch (node.kind) {
      case 'constant':
        return typeof node.value === 'number' ? node.value : NaN;
      case 'read': {
        const definition = outlineOf(this.planning).definitions.get(node.variable);
        if (this.deciding) this.variablesRead.push(node.variable);
        return this.values.get(node.variable) ?? (definition ? this.valueOf(definition) : NaN);
      }
      case 'unary':
        return node.operator === 'negate' ? -this.valueOf(node.operand) : NaN;
      case 'arithmetic':
        return node.type === 'int' ? this.apply(node.operator, node.left, node.right) : NaN;
      case 'comparison':
      case 'logical':
        return this.apply(node.operator, node.left, node.right);
      case 'math':
        return this.apply(node.name, node.operands[0], node.operands[1]);
      default:
        return NaN;
    }
  }

  private apply(name: string, left: Expression, right: Expression): number {
    if (!Object.hasOwn(OPERATIONS, name)) return NaN;
    const [first, second] = [this.valueOf(left), this.valueOf(right)];
    return Number.isFinite(first + second) ? OPERATIONS[name](first, second) : NaN;
  }

  /** A value on which the amount of work depends. */
  private decider(node: Expression): number {
    this.variablesRead = [];
    const value = this.valueOf(node);
    if (!Number.isNaN(value)) for (const variable of this.variablesRead) this.deciding?.add(variable);
    return value;
  }

  /** The iteration in the middle stands for all. */
  private tripsOf({ index, low, high, step }: Range): number {
    const [first, bound, stride] = [low, high, step].map((node) => this.decider(node));
    const trips = Math.max(0, Math.ceil((bound - first) / stride));
    this.values.set(index, first + (stride * (trips - 1)) / 2);
    return Number.isFinite(trips) ? trips : 1;
  }

  private accessesOf(body: readonly Statement[]): number {
    let total = 0;
    for (const node of body) {
      if (node.kind === 'if') {
        const holds = this.decider(node.condition);
        total += loadsIn(node.condition);
        if (this.deciding || holds !== 0) total += this.accessesOf(node.whenTrue);
        if (this.deciding || holds !== 1) total += this.accessesOf(node.whenFalse);
      } else if (node.kind === 'rangeLoop') {
        total +=
          node.ranges.reduce((trips, range) => trips * this.tripsOf(range), 1) * this.accessesOf(node.body);
      } else if ('body' in node) total += this.accessesOf(node.body);
      else total += plainAccesses(node);
    }
    return total;
  }
}

const plainAccesses = memoize((node: Statement) => {
  let accesses = 0;
  visit([node], {
    statement: (inner) => void (accesses += Number(inner.kind === 'store' && !inner.continued)),
    expression: (inner) => void (accesses += Number(inner.kind === 'load' && !inner.continued)),
  });
  return accesses;
});
