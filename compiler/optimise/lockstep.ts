/**
 * Runs neighbouring iterations in lockstep, as the lanes of a vector. It serves those that each work on a line in an
 * array of their own, and all take the same path. What is the same in all lanes is done once, the rest is put in loops
 * over the lanes, and each of the arrays gets a last dimension for them.
 *
 *     line = new double[n]; for (k) line[k] = a[k,j];
 *
 * becomes
 *
 *     line = new double[n,LANES]; for (k) for (lane) line[k,lane] = a[k,j+lane];
 */
import type { KernelShape } from '../../runtime/schedule/plan.ts';
import { arithmetic, int, local, read } from '../ir/build.ts';
import type { Expression, RangeLoop, Statement, Variable } from '../ir/ir.ts';
import { hasOperations } from '../ir/operations.ts';
import { mapParts, ownExpressions, rewrite, someExpression, visit } from '../ir/walk.ts';
import type { ClosedLoop } from '../place/planner.ts';
import { containsStatement, escapingJumps, Usage } from '../place/variables.ts';
import {
  accessesIn,
  accessOf,
  containsNest,
  exact,
  mapAccesses,
  substitution,
  type Access,
} from './accesses.ts';
import { PLAIN_NUMBERS } from './registers.ts';
import { carrying } from './tables.ts';

export const LANES = 16;
const MOST_CARRIED = 32;
/** They are right for an array with a further dimension too. */
const HARMLESS_INTRINSICS = new Set(['within', 'sectionCount', 'shapeMismatch']);

export interface Lockstep {
  /** It sees the indices of the first lane. */
  readonly body: readonly Statement[];
  /** The number of lanes in use, and how far the innermost index moves from one to the next. The kernel declares them. */
  readonly width: Variable;
  readonly spacing: Variable;
  readonly carried: readonly Variable[];
}

/** A loop from 0 to at most `LANES`, with no dependence between its iterations and no jump to its label. */
export function isOverLanes(node: Statement): node is RangeLoop & { isOverLanes: true } {
  return 'isOverLanes' in node;
}

/** The lane of an access that moves with the innermost index. */
export function laneOf(node: Access): Expression | undefined {
  return (node as { lane?: Expression }).lane;
}

function makesArray(body: readonly Statement[]): boolean {
  return containsStatement(body, (node) =>
    ownExpressions(node).some((part) => someExpression(part, ({ kind }) => kind === 'newArray')),
  );
}

class Locker {
  /** What may differ between lanes. It grows until another pass adds none. */
  readonly varying: Set<Variable>;
  readonly width = local('width', 'int');
  readonly spacing = local('spacing', 'int');
  isPossible = true;
  private readonly index: Variable;
  private readonly lane = local('lane', 'int');

  constructor(
    private readonly shape: KernelShape,
    private readonly loop: ClosedLoop,
  ) {
    this.index = loop.body.indices[shape.order.at(-1)!];
    this.varying = new Set([this.index]);
  }

  /** Puts each run of statements that differ between lanes in a loop. */
  statements(body: readonly Statement[]): Statement[] {
    const result: Statement[] = [];
    let run: Statement[] = [];
    const closeRun = () => {
      if (run.length > 0) result.push(this.overLanes(run));
      run = [];
    };
    for (const node of body) {
      if (this.differs(node)) run.push(node);
      else {
        // A shared declaration needs nothing from the run, and may precede it.
        if (node.kind !== 'declare') closeRun();
        result.push(
          mapParts(
            node,
            (same) => same,
            (inner) => this.statements(inner),
          ),
        );
      }
    }
    closeRun();
    return result;
  }

  /** The variables that a loop over the lanes gets from another. */
  carriedIn(body: readonly Statement[]): Variable[] {
    const carried = new Set<Variable>();
    visit(body, {
      statement: (node) => {
        for (const variable of isOverLanes(node) ? new Usage(node.body).free : [])
          if (this.varying.has(variable) && variable !== this.index) carried.add(variable);
      },
    });
    return [...carried];
  }

  /** Makes every access and every variable that differs between lanes that of its own lane. */
  widened(body: readonly Statement[], carried: readonly Variable[]): Statement[] {
    const span = this.loop.spans.loop;
    const lane = exact(arithmetic(read(this.lane), '-', int(0), span));
    const ahead = arithmetic(read(this.lane), '*', read(this.spacing), span);
    const ownIndex = substitution(new Map([[this.index, arithmetic(read(this.index), '+', ahead, span)]]));
    const accessed = mapAccesses(body, (node) => {
      if (!accessOf(this.shape, node)) return { ...node, indices: [...node.indices, lane] };
      return this.moves(node) ? { ...node, lane } : node;
    });
    return rewrite(accessed, {
      expression(node) {
        if (node.kind === 'newArray') return { ...node, extents: [...node.extents, int(LANES)] };
        return node.kind === 'extent' ? { ...node, dimension: node.dimension ?? 0 } : ownIndex(node);
      },
      statement: (node) => [
        isOverLanes(node) ? { ...node, body: carrying(node.body, carried, span, [lane]) } : node,
      ],
    });
  }

  private moves(node: Access): boolean {
    return accessOf(this.shape, node)!.ranges.includes(this.shape.order.at(-1)!);
  }

  /** What counts as an operation is done in each lane, so that it is counted for each. */
  private differs(node: Statement): boolean {
    const varies = (inner: Expression) =>
      inner.kind === 'load'
        ? !accessOf(this.shape, inner)?.isSteady || this.moves(inner)
        : inner.kind === 'read' && this.varying.has(inner.variable);
    return (
      node.kind === 'store' ||
      ('variable' in node && this.varying.has(node.variable)) ||
      ownExpressions(node).some((part) => hasOperations(part) || someExpression(part, varies))
    );
  }

  private overLanes(body: readonly Statement[]): RangeLoop {
    const { declared, assignments } = new Usage(body);
    for (const variable of [...declared, ...assignments.keys()]) this.varying.add(variable);
    this.isPossible &&= escapingJumps(body).length === 0 && !makesArray(body);
    const span = this.loop.spans.loop;
    const range = { index: this.lane, low: int(0), high: read(this.width), step: int(1), span };
    const loop: RangeLoop = {
      kind: 'rangeLoop',
      order: 'source',
      label: { name: 'lanes' },
      ranges: [range],
      body,
      span,
    };
    return Object.assign(loop, { isOverLanes: true });
  }
}

/** Whether the iteration's arrays can take a further dimension unnoticed. */
function canWiden(body: readonly Statement[]): boolean {
  let [hasMatrix, usesLength, hasOtherUse] = [false, false, false];
  visit(body, {
    expression(node) {
      hasMatrix ||= node.kind === 'newArray' && node.extents.length > 1;
      usesLength ||= node.kind === 'extent' && node.dimension === undefined;
      hasOtherUse ||= node.kind === 'intrinsic' && !HARMLESS_INTRINSICS.has(node.name);
    },
  });
  return !hasOtherUse && !(hasMatrix && usesLength);
}

/** It pays if the lanes lie side by side in memory, or if the work on a line outweighs gathering it. */
function isWorthIt(body: readonly Statement[], shape: KernelShape): boolean {
  const isAlongLanes = (node: Access) => {
    const access = accessOf(shape, node);
    return access?.innermostStride === 1 && access.dimensions.includes('computed');
  };
  return accessesIn(body).some(isAlongLanes) || containsNest(body);
}

/** Undefined unless a probe has vouched for the iterations, which therefore make no calls and no objects. */
export function lockstepOf(
  statements: readonly Statement[],
  shape: KernelShape,
  loop: ClosedLoop,
): Lockstep | undefined {
  const isFree = shape.hasShortLines && shape.independentLevels > 0 && loop.body.state.length === 0;
  if (!isFree || !makesArray(statements) || !canWiden(statements) || !isWorthIt(statements, shape))
    return undefined;
  const locker = new Locker(shape, loop);
  for (;;) {
    const known = locker.varying.size;
    const body = locker.statements(statements);
    if (!locker.isPossible) return undefined;
    if (locker.varying.size > known) continue;
    const carried = locker.carriedIn(body);
    if (carried.length > MOST_CARRIED || !carried.every(({ type }) => PLAIN_NUMBERS.has(type)))
      return undefined;
    return { body: locker.widened(body, carried), width: locker.width, spacing: locker.spacing, carried };
  }
}
