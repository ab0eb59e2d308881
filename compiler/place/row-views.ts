/** A row that an iteration makes for itself differs between iterations. The array that it is a row of does not. */
import { CutKind } from '../../runtime/schedule/plan.ts';
import { int, intrinsic, isConstant } from '../ir/build.ts';
import type { Expression, Load, Statement, Store } from '../ir/ir.ts';
import { rewrite, someExpression, visit } from '../ir/walk.ts';
import type { Span } from '../source.ts';
import { ON_VALUES, Usage } from './variables.ts';

/** A view that fixes some indices, and has the whole of the other dimensions. */
interface Row {
  readonly array: Expression;
  /** For each dimension of the array. */
  readonly fixed: readonly (Expression | undefined)[];
  /** The dimensions of the array that the view has. */
  readonly kept: readonly number[];
  readonly span: Span;
}

/** Whether a load or a store was written for such a view. */
export function isOfRow(node: Load | Store): boolean {
  return 'ofRow' in node;
}

/** Undefined unless the value is such a view, made from operands that can be evaluated again later. */
function rowOf(node: Expression, usage: Usage): Row | undefined {
  const origin = usage.origin(node);
  if (origin.kind !== 'intrinsic' || origin.name !== 'viewSection') return undefined;
  const mayChange = (part: Expression) =>
    part.kind === 'read'
      ? usage.assignments.has(part.variable)
      : !ON_VALUES.has(part.kind) && part.kind !== 'getField';
  const [array, ...words] = origin.operands;
  if (origin.operands.some((operand) => someExpression(operand, mayChange))) return undefined;
  const [fixed, kept]: [(Expression | undefined)[], number[]] = [[], []];
  for (let d = 0; 4 * d < words.length; d++) {
    const [kind, low, , step] = words.slice(4 * d);
    if (isConstant(kind, CutKind.index)) fixed.push(low);
    else if (isConstant(kind, CutKind.toEnd) && isConstant(low, 0) && isConstant(step, 1)) {
      fixed.push(undefined);
      kept.push(d);
    } else return undefined;
  }
  return { array, fixed, kept, span: origin.span };
}

/** Whether an array statement needs to see a row as the view that it is, to tell if its sides overlap. */
function testsOverlap(body: readonly Statement[], usage: Usage): boolean {
  let tests = false;
  const see = (node: Statement | Expression) =>
    void (tests ||=
      (node.kind === 'load' || node.kind === 'store') && rowOf(node.array, usage) !== undefined);
  visit(body, {
    statement(node) {
      if (node.kind === 'rangeLoop' && node.mayMeetInViews)
        visit(node.body, { statement: see, expression: see });
    },
  });
  return tests;
}

/** Writes `row[j]` as `m[i,j]`. Of making the row, only the test of `i` is left, unless it has another use. */
export function withoutRowViews(body: readonly Statement[]): readonly Statement[] {
  const usage = new Usage(body);
  if (testsOverlap(body, usage)) return body;
  const direct = <T extends Load | Store>(node: T): T => {
    const row = rowOf(node.array, usage);
    if (!row) return node;
    return {
      ...node,
      ofRow: true,
      array: row.array,
      indices: row.fixed.map((at, d) => at ?? node.indices[row.kept.indexOf(d)]),
    };
  };
  const namedRow = (node: Expression) => (node.kind === 'read' ? rowOf(node, usage) : undefined);
  const rewritten = rewrite(body, {
    statement: (node) => [node.kind === 'store' ? direct(node) : node],
    expression(node) {
      if (node.kind === 'load') return direct(node);
      if (node.kind === 'extent') {
        const row = namedRow(node.array);
        const isOneExtent = row && (node.dimension !== undefined || row.kept.length === 1);
        return isOneExtent ? { ...node, array: row.array, dimension: row.kept[node.dimension ?? 0] } : node;
      }
      if (node.kind !== 'intrinsic' || node.name !== 'sectionCount') return node;
      const [array, dimension, ...bounds] = node.operands;
      const row = namedRow(array);
      return row && dimension.kind === 'constant'
        ? { ...node, operands: [row.array, int(row.kept[Number(dimension.value)]), ...bounds] }
        : node;
    },
  });
  const stripped = rewrite(rewritten, {
    statement(node) {
      const isNamed = node.kind === 'declare' && node.value && !usage.assignments.has(node.variable);
      const row = isNamed && rowOf(node.value, usage);
      if (!row) return [node];
      const { array, span } = row;
      return (node.value.kind === 'read' ? [] : row.fixed).flatMap((at, dimension): Statement[] => {
        const extent: Expression = { kind: 'extent', type: 'int', array, dimension, span };
        return [{ kind: 'evaluate', value: at ? intrinsic('within', 'int', [at, extent], span) : extent }];
      });
    },
  });
  return new Usage(stripped).free.some((variable) => usage.declared.has(variable)) ? rewritten : stripped;
}
