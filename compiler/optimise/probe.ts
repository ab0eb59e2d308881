/**
 * Whether an iteration fails is often the same for all of them: the subscripts of a transform along a line, say, do
 * not depend on which line it is. A probe is an iteration cut down to what can fail. A subscript that does differ
 * is tested at the ends of its interval. If the probe runs to its end, the kernel needs no bounds tests, and need not
 * save what it overwrites.
 */
import type { KernelShape } from '../../runtime/schedule/plan.ts';
import { arithmetic, constant, int, intrinsic, isReal, read, when } from '../ir/build.ts';
import type { Expression, Statement, Variable } from '../ir/ir.ts';
import { mapParts, operandsOf, ownExpressions, someExpression } from '../ir/walk.ts';
import type { ClosedLoop } from '../place/planner.ts';
import { escapingJumps, ON_VALUES, Usage } from '../place/variables.ts';
import { accessOf, type Access } from './accesses.ts';
import { Intervals, toInt, type Interval } from './intervals.ts';

const FOLLOWED = new Set<Expression['kind']>([
  ...ON_VALUES,
  'load',
  'extent',
  'newArray',
  'nonNull',
  'placedValue',
]);

const FOLLOWED_INTRINSICS = new Set(['within', 'sectionCount', 'shapeMismatch']);

function evaluate(value: Expression): Statement {
  return { kind: 'evaluate', value };
}

class Prober {
  /** The variables that may differ between iterations. It grows until another pass adds none. */
  readonly varying: Set<Variable>;
  isPossible = true;
  private readonly intervals: Intervals;
  private readonly usage: Usage;

  constructor(
    private readonly body: readonly Statement[],
    private readonly loop: ClosedLoop,
    private readonly shape: KernelShape,
    /** The references whose elements the probe may read. */
    private readonly readable: ReadonlySet<number>,
  ) {
    this.varying = new Set([...loop.body.indices, ...loop.body.state]);
    this.intervals = new Intervals((node) => this.varies(node), loop.spans.loop);
    this.usage = new Usage(body);
  }

  probe(): Statement[] {
    const { indices, slots } = this.loop.body;
    const code: Statement[] = [];
    this.intervals.known.clear();
    for (const [k, { low, high }] of this.loop.plan.ranges.entries())
      this.note(indices[k], this.intervals.ofRange(read(slots[low]), read(slots[high]), code));
    return [...code, ...this.statements(this.body)];
  }

  private note(variable: Variable, interval: Interval | undefined): void {
    if (interval) this.intervals.known.set(variable, interval);
    else this.intervals.known.delete(variable);
  }

  private statements(body: readonly Statement[]): Statement[] {
    return body.flatMap((node) => this.statement(node));
  }

  private varies(node: Expression): boolean {
    return someExpression(node, (inner) => {
      if (inner.kind !== 'load') return inner.kind === 'read' && this.varying.has(inner.variable);
      const access = accessOf(this.shape, inner);
      return !access?.isSteady || !this.readable.has(access.reference);
    });
  }

  /** Evaluates something that may fail. */
  private attempt(node: Expression, operands = operandsOf(node)): Statement[] {
    this.isPossible &&= !operands.some((operand) => this.varies(operand));
    return [evaluate(node)];
  }

  private boundsTests(node: Access): Statement[] {
    const { array, indices, span } = node;
    const access = accessOf(this.shape, node);
    if (access?.checked === 'none') return [];
    this.isPossible &&= access?.checked !== 'all' && !this.varies(array);
    // The schedule has tested the affine subscripts.
    const subscripts = access && this.loop.plan.references[access.reference].subscripts;
    return indices.flatMap((index, dimension) => {
      if (subscripts && subscripts[dimension].kind !== 'free') return [];
      const extent: Expression = { kind: 'extent', type: 'int', array, dimension, span };
      const code: Statement[] = [];
      const values = this.varies(index) ? this.intervals.of(index, code)?.map(toInt) : [index];
      this.isPossible &&= values !== undefined;
      const tests = (values ?? []).map((value) =>
        evaluate(intrinsic('within', 'int', [value, extent], span)),
      );
      return [...code, ...tests];
    });
  }

  /** What may fail in an expression. */
  private tests(node: Expression): Statement[] {
    const operands = operandsOf(node);
    const inner = operands.map((operand) => this.tests(operand));
    if ((node.kind === 'conditional' || node.kind === 'logical') && !this.varies(operands[0])) {
      const branches = node.kind === 'logical' && node.operator === '||' ? [[], inner[1]] : inner.slice(1);
      return branches.flat().length > 0
        ? [...inner[0], when(operands[0], branches[0], branches[1])]
        : inner[0];
    }
    return [...inner.flat(), ...this.ownTests(node)];
  }

  private ownTests(node: Expression): Statement[] {
    if (node.kind === 'load') return this.boundsTests(node);
    if (node.kind === 'arithmetic' && '/%'.includes(node.operator) && !isReal(node.type)) {
      if (node.right.kind === 'constant' && Number(node.right.value) !== 0) return [];
      const one = node.type === 'long' ? constant('long', 1n) : int(1);
      return this.attempt(arithmetic(one, '/', node.right, node.span));
    }
    if (ON_VALUES.has(node.kind) || node.kind === 'placedValue') return [];
    this.isPossible &&=
      FOLLOWED.has(node.kind) || (node.kind === 'intrinsic' && FOLLOWED_INTRINSICS.has(node.name));
    return this.attempt(node);
  }

  private statement(node: Statement): Statement[] {
    const own = ownExpressions(node);
    const tests = own.flatMap((part) => this.tests(part));
    const varies = own.some((part) => this.varies(part));
    switch (node.kind) {
      case 'store':
        this.isPossible &&= !node.covariant;
        return [...tests, ...this.boundsTests(node)];
      case 'declare':
      case 'assign':
        if (varies) this.varying.add(node.variable);
        if (!this.varying.has(node.variable)) return [node];
        if (node.kind === 'declare' && node.value && !this.usage.assignments.has(node.variable))
          this.note(node.variable, this.intervals.of(node.value, tests));
        return tests;
      case 'evaluate':
        return tests;
      case 'break':
      case 'continue':
        return [node];
      case 'block':
      case 'if':
      case 'switch':
      case 'loop':
      case 'rangeLoop':
        return varies ? this.varyingControl(node, tests) : this.steadyControl(node);
      default:
        this.isPossible = false;
        return [];
    }
  }

  private steadyControl(node: Statement): Statement[] {
    const inner = (body: readonly Statement[]) => this.statements(body);
    return [mapParts(node, (same) => same, inner)];
  }

  /** Both branches of an `if` are probed. Any other such statement must be unable to fail. */
  private varyingControl(node: Statement, tests: readonly Statement[]): Statement[] {
    const { assignments } = new Usage([node]);
    for (const variable of assignments.keys()) this.varying.add(variable);
    const probed = [...tests];
    if (node.kind === 'rangeLoop') {
      const [{ index, low, high }] = node.ranges;
      this.varying.add(index);
      this.note(index, this.intervals.ofRange(low, high, probed));
    }
    mapParts(
      node,
      (same) => same,
      (body) => (probed.push(when(constant('boolean', true), this.statements(body))), body),
    );
    const stepMayFail = node.kind === 'rangeLoop' && !isPositive(node.ranges[0].step);
    // Without the statement, a jump inside it has no target.
    this.isPossible &&= !stepMayFail && escapingJumps(probed).length === 0;
    return probed;
  }
}

function isPositive(node: Expression): boolean {
  return node.kind === 'constant' && Number(node.value) > 0;
}

/** Undefined if some iterations may fail and others not. */
export function probeOf(
  statements: readonly Statement[],
  shape: KernelShape,
  loop: ClosedLoop,
  readable: ReadonlySet<number>,
): Statement[] | undefined {
  const prober = new Prober(statements, loop, shape, readable);
  for (;;) {
    const known = prober.varying.size;
    const probe = prober.probe();
    if (!prober.isPossible) return undefined;
    if (prober.varying.size === known) return probe;
  }
}
