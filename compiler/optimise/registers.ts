/** Keeps elements in variables, where the schedule shows that nothing else can reach them meanwhile. */
import type { KernelAccess, KernelShape } from '../../runtime/schedule/plan.ts';
import { assign, local, read } from '../ir/build.ts';
import type { Declare, RangeLoop, Statement, Store, Variable } from '../ir/ir.ts';
import { hasOperations } from '../ir/operations.ts';
import { rewrite } from '../ir/walk.ts';
import { keyOf } from '../place/fingerprint.ts';
import { accessesIn, accessOf, isFunctionOf, loadOf, type Access } from './accesses.ts';

/** Equal for accesses whose addresses are, before their computed subscripts are added. */
function addressKey({ reference, follows }: KernelAccess): string {
  return `${follows?.reference ?? reference} ${follows?.by ?? 0}`;
}

function isMovable(node: Access, access: KernelAccess | undefined): access is KernelAccess {
  const counts = node.indices.some(hasOperations) || (node.kind === 'store' && Boolean(node.operations));
  return access !== undefined && access.isCertain && !counts && node.element.planes[node.plane] !== 'ref';
}

/** An element that a loop updates in every iteration is loaded before it, and stored after it. */
function withAccumulators(loop: RangeLoop, shape: KernelShape): Statement[] {
  const all = accessesIn(loop.body);
  const planeOf = (node: Access) => (accessOf(shape, node)?.buffer ?? NaN) + node.plane;
  const held = new Map<number, { store: Store; variable: Variable }>();
  for (const store of all.filter((node) => node.kind === 'store')) {
    const isSameElement = (node: Access) => {
      const access = accessOf(shape, node);
      const isFixed = isMovable(node, access) && !access.dimensions.includes('computed');
      return isFixed && addressKey(access) === addressKey(accessOf(shape, store)!);
    };
    const sharers = all.filter((node) => planeOf(node) === planeOf(store));
    if (sharers.length > 0 && sharers.every(isSameElement))
      held.set(planeOf(store), { store, variable: local('element', store.element.planes[store.plane]) });
  }
  const body = rewrite(loop.body, {
    expression(node) {
      const found = node.kind === 'load' && held.get(planeOf(node));
      return found ? read(found.variable) : node;
    },
    statement(node) {
      const found = node.kind === 'store' && held.get(planeOf(node));
      return [found ? assign(found.variable, node.value) : node];
    },
  });
  // The subscripts may name variables of the loop, and the address does not need them.
  const stores = [...held.values()].map((each) => ({ ...each, store: { ...each.store, indices: [] } }));
  return [
    ...stores.map(({ store, variable }): Statement => ({ kind: 'declare', variable, value: loadOf(store) })),
    { ...loop, body },
    ...stores.map(({ store, variable }) => ({ ...store, value: read(variable) })),
  ];
}

export function withElementsHeld(body: readonly Statement[], shape: KernelShape): Statement[] {
  return body.flatMap((node) => (node.kind === 'rangeLoop' ? withAccumulators(node, shape) : [node]));
}

/** The body of the nest's innermost loop, and the loads that are made once before that loop. */
export interface Innermost {
  readonly hoisted: readonly Declare[];
  readonly body: readonly Statement[];
}

export const PLAIN_NUMBERS: ReadonlySet<Variable['type']> = new Set(['int', 'float', 'double'] as const);

/** `outside` has the variables that keep their values throughout the innermost loop. */
export function withLoadsHoisted(
  statements: readonly Statement[],
  shape: KernelShape,
  outside: ReadonlySet<Variable>,
): Innermost {
  const hoisted = new Map<string, Declare>();
  const body = rewrite(statements, {
    expression(node) {
      const access = node.kind === 'load' ? accessOf(shape, node) : undefined;
      if (node.kind !== 'load' || !isMovable(node, access) || !access.isSteady) return node;
      const computed = node.indices.filter((_, d) => access.dimensions[d] === 'computed');
      const stays =
        !access.ranges.includes(shape.order.at(-1)!) &&
        computed.every((index) => isFunctionOf(index, (variable) => outside.has(variable)));
      if (!stays || !PLAIN_NUMBERS.has(node.type)) return node;
      const key = `${addressKey(access)} ${node.plane} ${keyOf(computed)}`;
      if (!hoisted.has(key))
        hoisted.set(key, { kind: 'declare', variable: local('element', node.type), value: node });
      return read(hoisted.get(key)!.variable);
    },
  });
  return { hoisted: [...hoisted.values()], body };
}
