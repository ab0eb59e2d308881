/** Cuts a loop's body down to what decides which elements some of its references reach. */
import { constant, when } from '../ir/build.ts';
import type { Expression, Load, Statement, Store, Variable } from '../ir/ir.ts';
import { mapParts, operandsOf, ownExpressions, visit, visitExpression } from '../ir/walk.ts';
import { isTentative, referenceOf } from './references.ts';
import { escapingJumps } from './variables.ts';

/** Reports the indices of a reference: a store with no value, which the tracer's emitter turns into a call. */
function touch(node: Load | Store): Statement {
  return { ...node, kind: 'store', value: constant('int', 0) };
}

class Slicer {
  /** The variables whose values matter. It grows until another pass adds none. */
  readonly needed = new Set<Variable>();
  isPossible = true;

  constructor(private readonly traced: ReadonlySet<number>) {}

  keep(node: Expression): Expression {
    visitExpression(node, (inner) => {
      if (inner.kind === 'read') this.needed.add(inner.variable);
      // What the iteration stores in its own objects and arrays is not followed.
      const mayMake =
        inner.kind === 'call' && !inner.procedure.native && inner.procedure.results.includes('ref');
      if (inner.kind === 'allocate' || inner.kind === 'newArray' || mayMake) this.isPossible = false;
    });
    return node;
  }

  statements(body: readonly Statement[]): Statement[] {
    return body.flatMap((node) => this.statement(node));
  }

  private touchesOf(node: Load | Store): Statement[] {
    if (!this.traced.has(referenceOf(node) ?? NaN) || node.continued) return [];
    node.indices.forEach((index) => this.keep(index));
    return [touch(node)];
  }

  /** The touches that evaluating an expression makes, under the tests that it makes. */
  private touches(node: Expression): Statement[] {
    const inner = operandsOf(node).map((operand) => this.touches(operand));
    const [first, second, third] = inner;
    if (node.kind === 'conditional' && second.length + third.length > 0)
      return [...first, when(this.keep(node.condition), second, third)];
    if (node.kind === 'logical' && second.length > 0 && !isTentative(node)) {
      return [
        ...first,
        node.operator === '&&' ? when(this.keep(node.left), second) : when(this.keep(node.left), [], second),
      ];
    }
    return [...inner.flat(), ...(node.kind === 'load' ? this.touchesOf(node) : [])];
  }

  private statement(node: Statement): Statement[] {
    const own = ownExpressions(node);
    const bodies: Statement[][] = [];
    const sliced = mapParts(
      node,
      (part) => part,
      (inner) => bodies[bodies.push(this.statements(inner)) - 1],
    );
    const touches = own.flatMap((part) => this.touches(part));
    const kept = (result: Statement) => (own.forEach((part) => this.keep(part)), [...touches, result]);
    switch (node.kind) {
      case 'store':
        return [...touches, ...this.touchesOf(node)];
      case 'declare':
      case 'assign':
        return this.needed.has(node.variable) ? kept(node) : touches;
      case 'receive':
        return node.variables.some((variable) => this.needed.has(variable)) ? kept(node) : touches;
      case 'break':
      case 'continue':
        return [node];
      case 'try':
        this.isPossible = false;
        return [];
      case 'loop':
        return this.loop(sliced as typeof node, touches);
      default:
        if (node.kind === 'if' && isTentative(node)) return [...touches, ...bodies[0]];
        return this.matters(sliced, bodies.flat()) ? kept(sliced) : touches;
    }
  }

  /** Whether a statement does more than jump about inside itself. */
  private matters(node: Statement, inner: readonly Statement[]): boolean {
    let acts = escapingJumps([node]).length > 0;
    visit(inner, {
      statement: ({ kind }) => void (acts ||= ['store', 'declare', 'assign', 'receive'].includes(kind)),
    });
    return acts;
  }

  private loop(node: Extract<Statement, { kind: 'loop' }>, touches: readonly Statement[]): Statement[] {
    if (!this.matters(node, [...touches, ...node.body, ...node.update])) return [];
    const test = [...touches, when(this.keep(node.condition), [], [{ kind: 'break', label: node.label }])];
    return [{ ...node, condition: constant('boolean', true), body: [...test, ...node.body] }];
  }
}

/** Every `store` in the result is a touch. Undefined if the references cannot be followed without running the loop. */
export function slice(body: readonly Statement[], traced: ReadonlySet<number>): Statement[] | undefined {
  const slicer = new Slicer(traced);
  for (;;) {
    const known = slicer.needed.size;
    const sliced = slicer.statements(body);
    if (!slicer.isPossible) return undefined;
    if (slicer.needed.size === known) return sliced;
  }
}
