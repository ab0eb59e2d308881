/** Who declares, assigns and reads the variables of a piece of IR. */
import { constant } from '../ir/build.ts';
import type { Expression, Jump, Label, Statement, Throw, Variable } from '../ir/ir.ts';
import { mapParts, someExpression, visit } from '../ir/walk.ts';

/** The kinds of expression that look at nothing but variables and their operands. */
export const ON_VALUES: ReadonlySet<Expression['kind']> = new Set([
  'constant',
  'read',
  'unary',
  'arithmetic',
  'comparison',
  'logical',
  'conditional',
  'convert',
  'math',
] as const);

export function declaredBy(node: Statement): readonly Variable[] {
  if (node.kind === 'declare') return [node.variable];
  if (node.kind === 'receive') return node.variables;
  if (node.kind === 'try') return node.catches.map(({ variable }) => variable);
  return node.kind === 'rangeLoop' ? node.ranges.map(({ index }) => index) : [];
}

function increment(counts: Map<Variable, number>, variable: Variable): void {
  counts.set(variable, (counts.get(variable) ?? 0) + 1);
}

export class Usage {
  readonly declared = new Set<Variable>();
  readonly assignments = new Map<Variable, number>();
  readonly reads = new Map<Variable, number>();
  private readonly initial = new Map<Variable, Expression>();

  constructor(body: readonly Statement[]) {
    visit(body, {
      statement: (node) => {
        for (const variable of declaredBy(node)) this.declared.add(variable);
        if (node.kind === 'declare' && node.value) this.initial.set(node.variable, node.value);
        if (node.kind === 'assign') increment(this.assignments, node.variable);
      },
      expression: (node) => {
        if (node.kind === 'read') increment(this.reads, node.variable);
        // The parameters of a placement's lambda belong to it.
        if ('placement' in node) node.placement?.parameters.forEach((each) => this.declared.add(each));
      },
    });
  }

  /** The value of a variable that is declared with one and never assigned. */
  definitionOf(variable: Variable): Expression | undefined {
    return this.assignments.has(variable) ? undefined : this.initial.get(variable);
  }

  /** Looks through variables that only name a value. */
  origin(node: Expression): Expression {
    const definition = node.kind === 'read' && this.definitionOf(node.variable);
    return definition ? this.origin(definition) : node;
  }

  get free(): Variable[] {
    return [...new Set([...this.reads.keys(), ...this.assignments.keys()])].filter(
      (each) => !this.declared.has(each),
    );
  }
}

export function mentions(node: Expression, variable: Variable): boolean {
  return someExpression(node, (inner) => inner.kind === 'read' && inner.variable === variable);
}

/** The jumps that leave `body`. */
export function escapingJumps(body: readonly Statement[]): Jump[] {
  const [labels, jumps] = [new Set<Label>(), new Array<Jump>()];
  visit(body, {
    statement(node) {
      if (node.kind === 'break' || node.kind === 'continue') jumps.push(node);
      else if ('label' in node && node.label) labels.add(node.label);
    },
  });
  return jumps.filter(({ label }) => !labels.has(label));
}

/** Whether an iteration of the loop with this label can end the loop, or more. */
export function leavesLoop(body: readonly Statement[], label: Label): boolean {
  return escapingJumps(body).some((jump) => jump.kind === 'break' || jump.label !== label);
}

export function containsStatement(body: readonly Statement[], test: (node: Statement) => boolean): boolean {
  let found = false;
  visit(body, { statement: (node) => void (found ||= test(node)) });
  return found;
}

export function containsLoop(body: readonly Statement[]): boolean {
  return containsStatement(body, ({ kind }) => kind === 'loop' || kind === 'rangeLoop');
}

/** Whether it can only end in an exception. Code that JavaScript repeats after a failure need not make that. */
export function isDoomed(body: readonly Statement[]): boolean {
  return (
    body.at(-1)?.kind === 'throw' &&
    escapingJumps(body).length === 0 &&
    !containsStatement(body, ({ kind }) => kind === 'return')
  );
}

export function withoutDoomedCode(body: readonly Statement[]): Statement[] {
  if (isDoomed(body)) return [{ ...(body.at(-1) as Throw), value: constant('ref', null) }];
  return body.map((node) => (node.kind === 'try' ? node : mapParts(node, (same) => same, withoutDoomedCode)));
}
