/** The methods that a loop still calls after inlining. */
import type { Definition, Procedure, Statement, Variable } from '../ir/ir.ts';
import { visit } from '../ir/walk.ts';
import { Usage, withoutDoomedCode } from './variables.ts';

/** Its body is without the code that can only end in an exception. */
export interface Callee extends Definition {
  readonly procedure: Procedure;
}

/** All that `body` calls, directly or not, but for native methods. */
export function calleesOf(
  body: readonly Statement[],
  definitionOf: (procedure: Procedure) => Definition | undefined,
): Callee[] {
  const procedures = new Set<Procedure>();
  const collect = (statements: readonly Statement[]) =>
    visit(statements, {
      expression: (node) => void (node.kind === 'call' && procedures.add(node.procedure)),
    });
  collect(body);
  const callees: Callee[] = [];
  for (const procedure of procedures) {
    const whole = definitionOf(procedure);
    if (!whole) continue;
    const callee = { ...whole, procedure, body: withoutDoomedCode(whole.body) };
    callees.push(callee);
    collect(callee.body);
  }
  return callees;
}

export function globalsOf(callees: readonly Callee[]): Variable[] {
  const { free } = new Usage(callees.flatMap(({ body }) => body));
  return free.filter(({ storage }) => storage === 'global');
}
