/** What the transformations ask about loads and stores, and the marks that they leave for the emitters. */
import type { KernelAccess, KernelShape } from '../../runtime/schedule/plan.ts';
import type { Arithmetic, Expression, Load, Statement, Store, Variable } from '../ir/ir.ts';
import { withoutCertainOperations } from '../ir/operations.ts';
import { rewrite, someExpression, visit } from '../ir/walk.ts';
import { referenceOf } from '../place/references.ts';
import { containsLoop, containsStatement, ON_VALUES } from '../place/variables.ts';

export type Access = Load | Store;

/** Its subscripts need no test. */
export function inBounds<T extends Access>(node: T): T {
  return { ...node, isInBounds: true };
}

export function isInBounds(node: Access): boolean {
  return 'isInBounds' in node;
}

/** It never wraps around, so it may be computed with more bits. */
export function exact(node: Arithmetic): Arithmetic {
  return Object.assign({ isExact: true }, node);
}

export function isExact(node: Expression): node is Arithmetic & { isExact: true } {
  return 'isExact' in node;
}

/** Undefined for an array of the iteration's own. */
export function accessOf(shape: KernelShape, node: Access): KernelAccess | undefined {
  return shape.accesses.find(({ reference }) => reference === referenceOf(node));
}

export function accessesIn(body: readonly Statement[]): Access[] {
  const found: Access[] = [];
  visit(body, {
    statement: (node) => void (node.kind === 'store' && found.push(node)),
    expression: (node) => void (node.kind === 'load' && found.push(node)),
  });
  return found;
}

export function mapAccesses(body: readonly Statement[], map: <T extends Access>(node: T) => T): Statement[] {
  return rewrite(body, {
    expression: (node) => (node.kind === 'load' ? map(node) : node),
    statement: (node) => [node.kind === 'store' ? map(node) : node],
  });
}

/** A further load of the element that an access reaches, which counts no operations. */
export function loadOf(node: Access, indices = node.indices): Load {
  const { array, element, plane, span } = node;
  const load: Load = {
    kind: 'load',
    type: element.planes[plane],
    array,
    indices: indices.map(withoutCertainOperations),
    element,
    plane,
    span,
    continued: true,
  };
  return Object.assign(load, { reference: referenceOf(node) });
}

/** Whether it is computed from variables alone, and only from those that `allows`. */
export function isFunctionOf(node: Expression, allows: (variable: Variable) => boolean): boolean {
  return !someExpression(
    node,
    (inner) => !ON_VALUES.has(inner.kind) || (inner.kind === 'read' && !allows(inner.variable)),
  );
}

/** Puts a value for each read of some variables. The operations that a read stands for stay. */
export function substitution(values: ReadonlyMap<Variable, Expression>): (node: Expression) => Expression {
  return (node) => {
    const value = node.kind === 'read' && values.get(node.variable);
    return !value
      ? node
      : node.operations
        ? ({ ...value, operations: node.operations } as Expression)
        : value;
  };
}

/** Whether it has a loop inside another. */
export function containsNest(body: readonly Statement[]): boolean {
  return containsStatement(
    body,
    (node) => 'body' in node && node.kind !== 'block' && containsLoop(node.body),
  );
}
