/** What may be moved, repeated or dropped. */
import type { Definition, Expression, Procedure, Statement, Variable } from '../ir/ir.ts';
import { someExpression, visit } from '../ir/walk.ts';

function needsItsTurn(node: Expression): boolean {
  switch (node.kind) {
    case 'constant':
    case 'typeConstant':
    case 'read':
    case 'unary':
    case 'comparison':
    case 'logical':
    case 'conditional':
    case 'convert':
    case 'math':
    case 'instanceOf':
      return false;
    case 'arithmetic': {
      const divides =
        (node.operator === '/' || node.operator === '%') && (node.type === 'int' || node.type === 'long');
      return divides && !(node.right.kind === 'constant' && node.right.value);
    }
    default:
      return true;
  }
}

/** It cannot throw, changes nothing, and depends on nothing but variables. */
export function isPure(node: Expression): boolean {
  return !someExpression(node, needsItsTurn);
}

/** The node itself, whatever its operands do, may run any code. */
export function isCalling(node: Expression): boolean {
  return (
    node.kind === 'call' ||
    node.kind === 'virtualCall' ||
    node.kind === 'intrinsic' ||
    node.kind === 'concatenate'
  );
}

export function readsAny(node: Expression, test: (variable: Variable) => boolean): boolean {
  return someExpression(node, (inner) => inner.kind === 'read' && test(inner.variable));
}

/** Tells which variables may have changed once `statements` have run. */
export function changedBy(statements: readonly Statement[]): (variable: Variable) => boolean {
  const assigned = new Set<Variable>();
  let calls = false;
  visit(statements, {
    statement(node) {
      if (node.kind === 'assign') assigned.add(node.variable);
      calls ||= node.kind === 'initialize';
    },
    expression(node) {
      calls ||= isCalling(node);
    },
  });
  return (variable) => assigned.has(variable) || (calls && variable.storage === 'global');
}

export function evaluations(values: readonly Expression[]): Statement[] {
  return values.map((value) => ({ kind: 'evaluate', value }));
}

/** Finds the code that writes nothing but its own locals, through calls too. */
export class QuietCode {
  private readonly known = new WeakMap<Definition, boolean>();

  /** `definitionOf` gives nothing for a procedure that cannot be looked into. */
  constructor(private readonly definitionOf: (procedure: Procedure) => Definition | undefined) {}

  includes(statements: readonly Statement[], parameters: readonly Variable[] = []): boolean {
    const own = new Set(parameters);
    const callees = new Set<Procedure>();
    let isQuiet = true;
    visit(statements, {
      statement(node) {
        if (node.kind === 'declare') own.add(node.variable);
        if (node.kind === 'store' || node.kind === 'setField') isQuiet = false;
        if (node.kind === 'assign' && !own.has(node.variable)) isQuiet = false;
      },
      expression(node) {
        if (node.kind === 'call') callees.add(node.procedure);
        else if (isCalling(node) || node.kind === 'placedValue') isQuiet = false;
      },
    });
    return isQuiet && [...callees].every((callee) => this.includesProcedure(callee));
  }

  private includesProcedure(procedure: Procedure): boolean {
    const definition = this.definitionOf(procedure);
    if (!definition) return false;
    if (!this.known.has(definition)) {
      // Recursion by itself writes nothing.
      this.known.set(definition, true);
      this.known.set(definition, this.includes(definition.body, definition.parameters));
    }
    return this.known.get(definition)!;
  }
}
