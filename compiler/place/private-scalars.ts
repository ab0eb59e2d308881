/**
 * Finds the locals of sequential code that need not be replicated. Such a variable stays on the processors that
 * computed it, and goes to others when they use it.
 */
import type { Expression, If, Statement, Variable } from '../ir/ir.ts';
import {
  mapOperands,
  operandsOf,
  ownExpressions,
  someExpression,
  visit,
  visitExpression,
} from '../ir/walk.ts';
import { ON_VALUES, Usage } from './variables.ts';

const COMPUTATIONS = new Set<Expression['kind']>([...ON_VALUES, 'extent', 'getField']);

/** Whether some processors can compute it while the others do nothing. */
export function isComputation(node: Expression): boolean {
  const isPlainLoad = (inner: Expression) => inner.kind === 'load' && inner.element.planes.length === 1;
  return !someExpression(node, (inner) => !COMPUTATIONS.has(inner.kind) && !isPlainLoad(inner));
}

/** The loads and reads that a computation takes its values from. Those in subscripts decide who takes part. */
export function valuesIn(node: Expression): Expression[] {
  return node.kind === 'load' || node.kind === 'read' ? [node] : operandsOf(node).flatMap(valuesIn);
}

/** The variables that expressions read, but for the reads that are `spared`. */
export function readBy(nodes: readonly Expression[], spared: readonly Expression[] = []): Variable[] {
  const variables: Variable[] = [];
  const left = [...spared];
  for (const node of nodes) {
    visitExpression(node, (inner) => {
      if (left.includes(inner)) left.splice(left.indexOf(inner), 1);
      else if (inner.kind === 'read') variables.push(inner.variable);
    });
  }
  return variables;
}

export function withOperandLoads(node: Expression): Expression {
  return node.kind === 'load' ? { ...node, operand: true } : mapOperands(node, withOperandLoads);
}

/** Whether the runtime may run it, place it or judge it, so that scalars must be everywhere at both its ends. */
export function isHandedOver(node: Statement): boolean {
  return (
    node.kind === 'placed' ||
    node.kind === 'each' ||
    node.kind === 'noCommunication' ||
    (node.kind === 'rangeLoop' && (node.order !== 'source' || node.on !== undefined))
  );
}

/** The variables that an `if` assigns, if it does nothing else. */
export function assignedByTest({ condition, whenTrue, whenFalse }: If): Variable[] | undefined {
  const assigned = [...whenTrue, ...whenFalse].map((node) => {
    if (node.kind === 'if') return assignedByTest(node);
    return (node.kind === 'assign' || node.kind === 'declare') && node.value && isComputation(node.value)
      ? [node.variable]
      : undefined;
  });
  return isComputation(condition) && assigned.every((each) => each !== undefined)
    ? [...new Set(assigned.flat())]
    : undefined;
}

function eligibleVariables(body: readonly Statement[]): Set<Variable> {
  const eligible = new Set<Variable>();
  visit(body, {
    statement: (node) =>
      void (node.kind === 'declare' && node.variable.type !== 'ref' && eligible.add(node.variable)),
  });
  const exclude = (node: Expression) =>
    visitExpression(node, (inner) => inner.kind === 'read' && eligible.delete(inner.variable));
  visit(body, {
    statement(node) {
      // These are evaluated again and again, with no statement before them that could fetch a variable.
      if (node.kind === 'loop') exclude(node.condition);
      if (node.kind === 'rangeLoop') ownExpressions(node).slice(3).forEach(exclude);
      const feedsStore = (value: Expression) =>
        someExpression(value, (inner) => inner.kind === 'load' && Boolean(inner.operand));
      if ((node.kind === 'declare' || node.kind === 'assign') && node.value && feedsStore(node.value))
        eligible.delete(node.variable);
      if (!isHandedOver(node)) return;
      const { assignments, declared } = new Usage([node]);
      for (const variable of assignments.keys()) if (!declared.has(variable)) eligible.delete(variable);
    },
  });
  return eligible;
}

/** Those of the eligible locals whose values may come from elements. */
export function privateScalars(body: readonly Statement[]): Set<Variable> {
  const [eligible, found] = [eligibleVariables(body), new Set<Variable>()];
  const sources: [Expression, readonly Variable[]][] = [];
  visit(body, {
    statement(node) {
      if ((node.kind === 'declare' || node.kind === 'assign') && node.value && isComputation(node.value))
        sources.push([node.value, [node.variable]]);
      if (node.kind === 'if') sources.push([node.condition, assignedByTest(node) ?? []]);
    },
  });
  const mayBeRemote = (node: Expression) =>
    valuesIn(node).some((value) => value.kind !== 'read' || found.has(value.variable));
  for (let known = -1; known < found.size;) {
    known = found.size;
    for (const [value, targets] of sources) {
      if (targets.every((target) => eligible.has(target)) && mayBeRemote(value))
        targets.forEach((target) => found.add(target));
    }
  }
  return found;
}
