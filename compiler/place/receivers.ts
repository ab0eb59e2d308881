/** Calls on an object that is the same in every iteration. Its class, once the loop starts, says which method they reach. */
import type { Class, Expression, RangeLoop, Variable, VirtualCall } from '../ir/ir.ts';
import { rewrite, visit } from '../ir/walk.ts';
import { directCall } from './inline.ts';
import { Usage } from './variables.ts';

export class SteadyReceivers {
  /** Each is a variable, or a path of fields from one. It can be evaluated before the loop, but may meet null. */
  readonly values: Expression[] = [];
  /** Whoever plans the loop must see that no called method assigns these. No planned loop assigns such fields. */
  readonly roots = new Set<Variable>();
  private readonly usage: Usage;

  constructor(private readonly loop: RangeLoop) {
    this.usage = new Usage([loop]);
    visit([loop], {
      expression: (node) => {
        const path = node.kind === 'virtualCall' && this.receiverOf(node);
        if (path && this.positionOf(path) < 0) this.values.push(path);
      },
    });
  }

  /** The loop with direct calls. `classes` has the class of each of `values`, where that is known. */
  resolved(classes: readonly (Class | undefined)[]): RangeLoop {
    if (!classes.some(Boolean)) return this.loop;
    const expression = (node: Expression): Expression => {
      if (node.kind !== 'virtualCall') return node;
      const path = this.receiverOf(node);
      const procedure = path && classes[this.positionOf(path)]?.method(node.selector);
      return procedure && !procedure.isLibrary ? directCall(node, procedure) : node;
    };
    return rewrite([this.loop], { expression })[0] as RangeLoop;
  }

  private positionOf(path: Expression): number {
    return this.values.findIndex((other) => isSamePath(other, path));
  }

  /** A call that may be made on an array stands beside a test for one, and may never be reached. */
  private receiverOf({ selector, operands }: VirtualCall): Expression | undefined {
    const path = selector.appliesToArrays ? undefined : steadyPath(operands[0], this.usage);
    let root = path;
    while (root?.kind === 'getField') root = root.object;
    if (root?.kind === 'read') this.roots.add(root.variable);
    return path;
  }
}

/** An object in terms of a variable that the code of `usage` leaves alone, and of fields. */
export function steadyPath(written: Expression, usage: Usage): Expression | undefined {
  const node = usage.origin(written);
  if (node.kind === 'nonNull') return steadyPath(node.operand, usage);
  if (node.kind === 'getField') {
    const object = steadyPath(node.object, usage);
    return object && { ...node, object };
  }
  const isSteady =
    node.kind === 'read' && !usage.declared.has(node.variable) && !usage.assignments.has(node.variable);
  return isSteady ? node : undefined;
}

export function isSamePath(a: Expression, b: Expression): boolean {
  if (a.kind === 'getField')
    return b.kind === 'getField' && a.field === b.field && isSamePath(a.object, b.object);
  return a.kind === 'read' && b.kind === 'read' && a.variable === b.variable;
}
