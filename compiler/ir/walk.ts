/** Generic traversal of the IR. Nothing here follows a call into its callee. */
import { mapConfines } from '../../runtime/layout/confines.ts';
import type { Call, Expression, Placement, Statement, Variable } from './ir.ts';

type ExpressionMapper = (expression: Expression) => Expression;
type BodyMapper = (body: readonly Statement[]) => readonly Statement[];

function mapPlacement(placement: Placement, map: ExpressionMapper): Placement {
  const axes = placement.axes.map((axis) => {
    if (!('cell' in axis)) return axis;
    const cell = map(axis.cell);
    if ('shares' in axis) return { ...axis, cell, shares: axis.shares?.map((share) => map(share)) };
    return 'size' in axis && axis.size ? { ...axis, cell, size: map(axis.size) } : { ...axis, cell };
  });
  const confines = mapConfines(placement.confines, map);
  return { ...placement, axes, confines, anchor: placement.anchor && map(placement.anchor) };
}

/** A copy of `node` with its direct operands mapped, in the order of their evaluation. */
export function mapOperands(node: Expression, map: ExpressionMapper): Expression {
  const mapAll = (operands: readonly Expression[]) => operands.map((operand) => map(operand));
  switch (node.kind) {
    case 'constant':
    case 'read':
    case 'allocate':
    case 'typeConstant':
      return node;
    case 'unary':
    case 'convert':
    case 'instanceOf':
    case 'checkedCast':
    case 'nonNull':
      return { ...node, operand: map(node.operand) };
    case 'placedValue':
      return { ...node, on: mapPlacement(node.on, map), operand: map(node.operand) };
    case 'arithmetic':
    case 'comparison':
    case 'logical':
      return { ...node, left: map(node.left), right: map(node.right) };
    case 'conditional':
      return {
        ...node,
        condition: map(node.condition),
        whenTrue: map(node.whenTrue),
        whenFalse: map(node.whenFalse),
      };
    case 'math':
    case 'call':
    case 'virtualCall':
    case 'intrinsic':
    case 'concatenate':
      return { ...node, operands: mapAll(node.operands) };
    case 'load':
      return { ...node, array: map(node.array), indices: mapAll(node.indices) };
    case 'extent':
      return { ...node, array: map(node.array) };
    case 'newArray':
      return {
        ...node,
        extents: mapAll(node.extents),
        placement: node.placement && mapPlacement(node.placement, map),
      };
    case 'moveRequest':
      return { ...node, array: map(node.array), placement: mapPlacement(node.placement, map) };
    case 'getField':
      return { ...node, object: map(node.object) };
  }
}

/**
 * A copy of `node` with its own expressions, and the lists of statements directly inside it, mapped. `map` must
 * turn a call into a call.
 */
export function mapParts(node: Statement, map: ExpressionMapper, mapBody: BodyMapper): Statement {
  const mapAll = (operands: readonly Expression[]) => operands.map((operand) => map(operand));
  switch (node.kind) {
    case 'break':
    case 'continue':
    case 'initialize':
      return node;
    case 'declare':
      return node.value ? { ...node, value: map(node.value) } : node;
    case 'assign':
    case 'evaluate':
    case 'throw':
      return { ...node, value: map(node.value) };
    case 'receive':
      return { ...node, value: map(node.value) as Call };
    case 'store':
      return { ...node, array: map(node.array), indices: mapAll(node.indices), value: map(node.value) };
    case 'setField':
      return { ...node, object: map(node.object), value: map(node.value) };
    case 'return':
      return { ...node, values: mapAll(node.values) };
    case 'if':
      return {
        ...node,
        condition: map(node.condition),
        whenTrue: mapBody(node.whenTrue),
        whenFalse: mapBody(node.whenFalse),
      };
    case 'block':
    case 'noCommunication':
      return { ...node, body: mapBody(node.body) };
    case 'placed':
      return { ...node, on: mapPlacement(node.on, map), body: mapBody(node.body) };
    case 'loop':
      return {
        ...node,
        condition: map(node.condition),
        body: mapBody(node.body),
        update: mapBody(node.update),
      };
    case 'rangeLoop':
      return {
        ...node,
        ranges: node.ranges.map((range) => ({
          ...range,
          low: map(range.low),
          high: map(range.high),
          step: map(range.step),
        })),
        on: node.on && mapPlacement(node.on, map),
        body: mapBody(node.body),
      };
    case 'switch':
      return {
        ...node,
        selector: map(node.selector),
        cases: node.cases.map((each) => ({ ...each, body: mapBody(each.body) })),
      };
    case 'try':
      return {
        ...node,
        body: mapBody(node.body),
        catches: node.catches.map((each) => ({ ...each, body: mapBody(each.body) })),
        finalizer: mapBody(node.finalizer),
      };
    case 'each':
      return { ...node, tasks: node.tasks.map((task) => mapBody(task)) };
  }
}

/** Rewrites every node of an expression, operands first. */
export function rewriteExpression(node: Expression, rewrite: ExpressionMapper): Expression {
  return rewrite(mapOperands(node, (operand) => rewriteExpression(operand, rewrite)));
}

export interface Rewriter {
  readonly expression?: ExpressionMapper;
  /** Gives the statements that take the place of one. */
  readonly statement?: (statement: Statement) => readonly Statement[];
}

/** Rewrites every statement and expression, innermost first. */
export function rewrite(body: readonly Statement[], rewriter: Rewriter): Statement[] {
  const { expression, statement = (same) => [same] } = rewriter;
  const map: ExpressionMapper = (node) => (expression ? rewriteExpression(node, expression) : node);
  return body.flatMap((node) => statement(mapParts(node, map, (inner) => rewrite(inner, rewriter))));
}

export function operandsOf(node: Expression): Expression[] {
  const operands: Expression[] = [];
  mapOperands(node, (operand) => (operands.push(operand), operand));
  return operands;
}

/** Those of the statement itself, and not of the statements inside it. */
export function ownExpressions(node: Statement): Expression[] {
  const own: Expression[] = [];
  mapParts(
    node,
    (part) => (own.push(part), part),
    (inner) => inner,
  );
  return own;
}

/** Whether `test` holds for the node or for anything inside it. */
export function someExpression(node: Expression, test: (expression: Expression) => boolean): boolean {
  return test(node) || operandsOf(node).some((operand) => someExpression(operand, test));
}

export interface Visitor {
  readonly expression?: (expression: Expression) => void;
  readonly statement?: (statement: Statement) => void;
}

export function visitExpression(node: Expression, see: (expression: Expression) => void): void {
  someExpression(node, (inner) => (see(inner), false));
}

/** Shows every statement and expression to `visitor`, outermost first. */
export function visit(body: readonly Statement[], visitor: Visitor): void {
  for (const node of body) {
    visitor.statement?.(node);
    mapParts(
      node,
      (expression) => (visitor.expression && visitExpression(expression, visitor.expression), expression),
      (inner) => (visit(inner, visitor), inner),
    );
  }
}

/** The variables that `body` assigns and does not declare. */
export function assignedOuterVariables(body: readonly Statement[]): Set<Variable> {
  const assigned = new Set<Variable>();
  const declared = new Set<Variable>();
  visit(body, {
    statement(node) {
      if (node.kind === 'assign' && !declared.has(node.variable)) assigned.add(node.variable);
      if (node.kind === 'declare') declared.add(node.variable);
      if (node.kind === 'receive') node.variables.forEach((variable) => declared.add(variable));
      if (node.kind === 'try') node.catches.forEach(({ variable }) => declared.add(variable));
    },
  });
  return assigned;
}
