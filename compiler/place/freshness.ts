/** Which references of a loop can only be to objects and arrays that the same iteration has made. */
import type { Expression, Procedure, RangeLoop, Statement, Variable } from '../ir/ir.ts';
import { assignedOuterVariables, rewrite, visit } from '../ir/walk.ts';
import { Usage } from './variables.ts';

export class Freshness {
  /** It shrinks until another pass takes none out. */
  private readonly variables = new Set<Variable>();
  /** Whether no such object or array is ever given a reference to an outside one. */
  private isSealed = true;

  /** `isConfined` tells whether a procedure can reach no references but its arguments and those that it makes. */
  constructor(
    body: readonly Statement[],
    private readonly isConfined: (procedure: Procedure) => boolean,
  ) {
    const [flows, stored]: [[Variable, Expression][], Expression[]] = [[], []];
    visit(body, {
      statement: (node) => {
        const named = node.kind === 'receive' ? node.variables : 'variable' in node ? [node.variable] : [];
        for (const variable of named.filter(({ type }) => type === 'ref')) {
          if (node.kind !== 'assign') this.variables.add(variable);
          if ('value' in node && node.value) flows.push([variable, node.value]);
        }
        if ((node.kind === 'store' || node.kind === 'setField') && node.value.type === 'ref')
          stored.push(node.value);
      },
    });
    for (let hasChanged = true; hasChanged;) {
      const [size, wasSealed] = [this.variables.size, this.isSealed];
      for (const [variable, value] of flows) if (!this.includes(value)) this.variables.delete(variable);
      this.isSealed &&= stored.every((value) => this.includes(value));
      hasChanged = size !== this.variables.size || wasSealed !== this.isSealed;
    }
  }

  /** For a call: whether all that it can reach is fresh. */
  includes(node: Expression): boolean {
    switch (node.kind) {
      case 'allocate':
      case 'newArray':
        return true;
      case 'constant':
        return node.value === null;
      case 'read':
        return this.variables.has(node.variable);
      case 'nonNull':
        return this.includes(node.operand);
      case 'conditional':
        return this.includes(node.whenTrue) && this.includes(node.whenFalse);
      case 'load':
        return this.isSealed && this.includes(node.array);
      case 'getField':
        return this.isSealed && this.includes(node.object);
      case 'call':
        return (
          this.isConfined(node.procedure) &&
          node.operands.every(
            (operand) => operand.type !== 'ref' || (this.isSealed && this.includes(operand)),
          )
        );
      default:
        return false;
    }
  }
}

/**
 * The arrays of a `forall` that only computes one from others, which are all named outside it. It is a plain loop
 * unless a source is the target.
 */
export function copiedArrays({ body }: RangeLoop): { target: Expression; sources: Expression[] } | undefined {
  const [targets, sources] = [new Map<Variable, Expression>(), new Map<Variable, Expression>()];
  const { declared } = new Usage(body);
  let isSimple = assignedOuterVariables(body).size === 0;
  const see = (node: Statement | Expression) => {
    isSimple &&= !['call', 'virtualCall', 'setField'].includes(node.kind);
    if (node.kind !== 'load' && node.kind !== 'store') return;
    if (node.array.kind !== 'read' || declared.has(node.array.variable)) isSimple = false;
    else (node.kind === 'store' ? targets : sources).set(node.array.variable, node.array);
  };
  visit(body, { statement: see, expression: see });
  return isSimple && targets.size === 1
    ? { target: [...targets.values()][0], sources: [...sources.values()] }
    : undefined;
}

/** An array statement need not copy its sources if they, or its target, were made apart inside the loop. */
export function withoutNeedlessSnapshots(body: readonly Statement[]): Statement[] {
  const usage = new Usage(body);
  const isMade = (node: Expression) => node.kind === 'newArray';
  const isFromOutside = (node: Expression): boolean =>
    node.kind === 'read' && !usage.declared.has(node.variable) && !usage.assignments.has(node.variable);
  const areApart = (a: Expression, b: Expression) =>
    a !== b && (isMade(a) || isMade(b)) && [a, b].every((each) => isMade(each) || isFromOutside(each));
  return rewrite(body, {
    statement(node) {
      const arrays = node.kind === 'rangeLoop' && node.order === 'snapshot' && copiedArrays(node);
      const isPlain =
        arrays &&
        arrays.sources.every((source) => areApart(usage.origin(source), usage.origin(arrays.target)));
      return [isPlain ? { ...node, order: 'any' } : node];
    },
  });
}
