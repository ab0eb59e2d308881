/**
 * Whether an iteration fails is often the same for all of them: the subscripts of a transform along a line, say, do
 * not depend on which line it is. A probe is an iteration cut down to what can fail. If it runs to its end, the kernel
 * needs no bounds tests, and need not save what it overwrites.
 */
import type { KernelShape } from '../../runtime/schedule/plan.ts';
import { arithmetic, constant, int, intrinsic, isReal, when } from '../ir/build.ts';
import type { Expression, Statement, Variable } from '../ir/ir.ts';
import { mapParts, operandsOf, ownExpressions, someExpression } from '../ir/walk.ts';
import type { ClosedLoop } from '../place/planner.ts';
import { escapingJumps, ON_VALUES, Usage } from '../place/variables.ts';
import { accessOf, loadOf, type Access } from './accesses.ts';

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

  constructor(
    private readonly loop: ClosedLoop,
    private readonly shape: KernelShape,
    /** The references whose elements the probe may read. */
    private readonly readable: ReadonlySet<number>,
  ) {
    this.varying = new Set([...loop.body.indices, ...loop.body.state]);
  }

  statements(body: readonly Statement[]): Statement[] {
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
    const access = accessOf(this.shape, node);
    if (!access) return this.attempt(loadOf(node));
    if (access.checked === 'none') return [];
    this.isPossible &&= access.checked === 'computed';
    const { array, indices, span } = node;
    return this.loop.plan.references[access.reference].subscripts.flatMap(({ kind }, dimension) => {
      const extent: Expression = { kind: 'extent', type: 'int', array, dimension, span };
      return kind === 'free'
        ? this.attempt(intrinsic('within', 'int', [indices[dimension], extent], span))
        : [];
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
        return this.varying.has(node.variable) ? tests : [node];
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
    if (node.kind === 'rangeLoop') this.varying.add(node.ranges[0].index);
    const probed = [...tests];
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
  const prober = new Prober(loop, shape, readable);
  for (;;) {
    const known = prober.varying.size;
    const probe = prober.statements(statements);
    if (!prober.isPossible) return undefined;
    if (prober.varying.size === known) return probe;
  }
}
