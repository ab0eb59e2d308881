/**
 * Runs the last one or two loops of the nest in tiles. An inner loop that walks down columns is then moved outside the
 * tile's loops, which walk along rows. Each iteration of the nest still does what it did, in the same order; only
 * iterations that never meet are interleaved.
 *
 *     for (i) for (j) { s = 0; for (k) s += a[i,k]*b[k,j]; c[i,j] = s; }
 *
 * becomes, for each tile, and with `k` unrolled,
 *
 *     for (i) for (j) s[i,j] = 0;
 *     for (k) for (i) for (j) s[i,j] += a[i,k]*b[k,j];
 *     for (i) for (j) c[i,j] = s[i,j];
 */
import { upTo } from '../../runtime/layout/integer.ts';
import type { KernelAccess, KernelShape } from '../../runtime/schedule/plan.ts';
import { arithmetic, int, isConstant, local, read } from '../ir/build.ts';
import type { Expression, Load, Range, RangeLoop, Statement, Variable } from '../ir/ir.ts';
import { containsOperations, hasOperations } from '../ir/operations.ts';
import { rewrite } from '../ir/walk.ts';
import type { KernelBody } from '../place/planner.ts';
import { containsLoop, escapingJumps, mentions, Usage } from '../place/variables.ts';
import { accessesIn, accessOf, isFunctionOf, substitution, type Access } from './accesses.ts';
import { PLAIN_NUMBERS, withLoadsHoisted, type Innermost } from './registers.ts';
import { carrying } from './tables.ts';

/** Rows and columns. What a moved loop reads in one turn stays in the first cache, and the tile in the second. */
const TILE_FOR_MOVED_LOOP = [32, 256];
const TILE_FOR_TRANSPOSITION = [32, 32];
const MOST_UNROLLED = 8;
/** Unrolling stops at about this many accesses, since each needs a register. */
const MOST_UNROLLED_ACCESSES = 16;
/** Their tables are on the stack. */
const MOST_CARRIED = 4;

/** One pass over a tile, or one for each value of a moved loop's index. */
export interface Pass extends Innermost {
  readonly moved?: {
    readonly range: Range;
    /** Does the work of `copies` values of the index at once. */
    readonly unrolled: Innermost;
    readonly copies: number;
  };
}

export interface Tiling {
  /** The extents of a tile, for the last loops of the nest. */
  readonly extents: readonly number[];
  /** The variables that outlive a pass. Each has a table, with an entry for each iteration of a tile. */
  readonly carried: readonly Variable[];
  readonly passes: readonly Pass[];
}

/** A copy of a loop's body, with variables of its own. */
function copyOf({ ranges: [{ index, span }], body }: RangeLoop, ahead: number): Statement[] {
  const fresh = new Map([...new Usage(body).declared].map((each) => [each, local(each.name, each.type)]));
  const values = new Map<Variable, Expression>([...fresh].map(([old, variable]) => [old, read(variable)]));
  if (ahead > 0) values.set(index, arithmetic(read(index), '+', int(ahead), span));
  return rewrite(body, {
    expression: substitution(values),
    statement: (node) => [
      node.kind === 'declare' || node.kind === 'assign'
        ? { ...node, variable: fresh.get(node.variable) ?? node.variable }
        : node,
    ],
  });
}

class Tiler {
  private readonly usage: Usage;
  private readonly indices: readonly Variable[];
  /** What keeps its value throughout the innermost loop. */
  private readonly outside: ReadonlySet<Variable>;

  constructor(
    private readonly statements: readonly Statement[],
    private readonly shape: KernelShape,
    { indices, slots }: KernelBody,
    private readonly span: Load['span'],
  ) {
    this.usage = new Usage(statements);
    this.indices = shape.order.map((range) => indices[range]);
    this.outside = new Set([...slots, ...this.indices.slice(0, -1)]);
  }

  tiling(): Tiling | undefined {
    const { statements, shape } = this;
    const moved = statements.filter((node) => node.kind === 'rangeLoop' && this.isWorthMoving(node));
    if (moved.length > 0) return this.aroundLoops(moved as RangeLoop[]);
    const transposes = shape.independentLevels >= 2 && shape.accesses.some((each) => this.isTransposed(each));
    if (!transposes || containsLoop(statements)) return undefined;
    const passes = [withLoadsHoisted(statements, shape, this.outside)];
    return { extents: TILE_FOR_TRANSPOSITION, carried: [], passes };
  }

  /** Whether it goes down a column with the innermost index, and along a row with the one before. */
  private isTransposed({ ranges, dimensions, innermostStride }: KernelAccess): boolean {
    const [outer, inner] = this.shape.order.slice(-2);
    const goesDown = ranges.includes(inner) && innermostStride === undefined;
    return goesDown && dimensions.at(-1) === 'streamed' && ranges.at(-1) === outer;
  }

  private isWorthMoving({ ranges: [{ index, low, high, step }], body }: RangeLoop): boolean {
    const isShared = (bound: Expression) =>
      isFunctionOf(bound, (variable) => this.outside.has(variable)) && !hasOperations(bound);
    if (!isConstant(step, 1) || !isShared(low) || !isShared(high)) return false;
    if (containsLoop(body) || escapingJumps(body).length > 0) return false;
    const strideOf = (node: Access) => {
      const access = accessOf(this.shape, node);
      return access?.ranges.includes(this.shape.order.at(-1)!) ? access.innermostStride : access && 0;
    };
    const goesDown = ({ indices }: Access) => indices.slice(0, -1).some((each) => mentions(each, index));
    const accesses = accessesIn(body);
    return (
      accesses.every((node) => strideOf(node) !== undefined) &&
      accesses.some((node) => strideOf(node) === 1 && goesDown(node))
    );
  }

  private aroundLoops(moved: readonly RangeLoop[]): Tiling | undefined {
    const { statements, shape, usage } = this;
    if (escapingJumps(statements).length > 0) return undefined;
    // What follows from the indices at no cost is declared again in each pass.
    const derived = new Set([...this.outside, ...this.indices]);
    const repeated: Statement[] = [];
    const parts: Statement[][] = [[]];
    for (const node of statements) {
      const isDerived =
        node.kind === 'declare' &&
        usage.definitionOf(node.variable) !== undefined &&
        isFunctionOf(node.value!, (variable) => derived.has(variable)) &&
        !containsOperations([node]);
      if (isDerived) {
        derived.add(node.variable);
        repeated.push(node);
      } else if (moved.some((loop) => loop === node)) parts.push([node], []);
      else parts.at(-1)!.push(node);
    }
    const carried = [...new Set(parts.flatMap((part) => new Usage(part).free))].filter(
      (variable) => !derived.has(variable),
    );
    if (carried.length > MOST_CARRIED || !carried.every(({ type }) => PLAIN_NUMBERS.has(type)))
      return undefined;

    const innermost = (body: readonly Statement[], ...indices: Variable[]) =>
      withLoadsHoisted(
        [...repeated, ...carrying(body, carried, this.span)],
        shape,
        new Set([...this.outside, ...indices]),
      );
    const passes = parts.flatMap((part, k): Pass[] => {
      if (k % 2 === 0) return part.length > 0 ? [innermost(part)] : [];
      const loop = part[0] as RangeLoop;
      const [range] = loop.ranges;
      const room = Math.floor(MOST_UNROLLED_ACCESSES / accessesIn(loop.body).length);
      const copies = Math.max(1, Math.min(MOST_UNROLLED, room));
      const unrolled = upTo(copies).flatMap((ahead) => copyOf(loop, ahead));
      return [
        {
          ...innermost(loop.body, range.index),
          moved: { range, copies, unrolled: innermost(unrolled, range.index) },
        },
      ];
    });
    const before = this.indices.at(-2);
    const isRectangular = moved.every(
      ({ ranges: [{ low, high }] }) => before && !mentions(low, before) && !mentions(high, before),
    );
    const depth = shape.independentLevels >= 2 && isRectangular ? 2 : 1;
    return { extents: TILE_FOR_MOVED_LOOP.slice(-depth), carried, passes };
  }
}

/** Undefined if tiles would gain nothing, or could change a result. */
export function tilingOf(
  statements: readonly Statement[],
  shape: KernelShape,
  body: KernelBody,
  span: Load['span'],
): Tiling | undefined {
  const reduces = shape.produces === undefined && body.state.length > 0;
  return reduces || shape.independentLevels === 0
    ? undefined
    : new Tiler(statements, shape, body, span).tiling();
}
