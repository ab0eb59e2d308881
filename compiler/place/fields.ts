/** A field of an object that all iterations share is planned as a variable, so that a loop can reduce into it. */
import { assign, local, read } from '../ir/build.ts';
import type { Expression, Field, GetField, SetField, Statement, Variable } from '../ir/ir.ts';
import { mapOperands, mapParts, visit } from '../ir/walk.ts';
import { isSamePath, steadyPath } from './receivers.ts';
import { Usage } from './variables.ts';

type FieldAccess = GetField | SetField;

/** `origins` gives the access that each new read or assignment stands for. */
export function withFieldsAsVariables(
  body: readonly Statement[],
  variableOf: (access: FieldAccess) => Variable | undefined,
): { statements: Statement[]; origins: Map<Expression | Statement, FieldAccess> } {
  const origins = new Map<Expression | Statement, FieldAccess>();
  const from = <T extends Expression | Statement>(access: FieldAccess, node: T) => (
    origins.set(node, access),
    node
  );
  const expression = (node: Expression): Expression => {
    const variable = node.kind === 'getField' && variableOf(node);
    return variable ? from(node, read(variable)) : mapOperands(node, expression);
  };
  const statements = (nodes: readonly Statement[]): Statement[] =>
    nodes.map((node) => {
      const variable = node.kind === 'setField' && variableOf(node);
      return variable
        ? from(node, assign(variable, expression(node.value)))
        : mapParts(node, expression, statements);
    });
  return { statements: statements(body), origins };
}

function nameOf({ key }: Field): string {
  return key.slice(1).replace(/#[#\d]*/, '');
}

/**
 * Replaces each field that the loop assigns, holds no reference, and is always reached in the same way.
 * `fields` says how to read each before the loop.
 */
export function promoteFields(
  loop: readonly Statement[],
  excluded: ReadonlySet<Field>,
): { statements: readonly Statement[]; fields: Map<Variable, GetField> } {
  const accesses: FieldAccess[] = [];
  let hasCall = false;
  visit(loop, {
    statement: (node) => void (node.kind === 'setField' && accesses.push(node)),
    expression(node) {
      if (node.kind === 'getField') accesses.push(node);
      // A method that was not inlined may read the field.
      hasCall ||= node.kind === 'call' && !node.procedure.native;
    },
  });
  const [fields, variables] = [new Map<Variable, GetField>(), new Map<Field, Variable>()];
  const assigned = new Map(
    accesses.flatMap(({ kind, field, span }) => (kind === 'setField' ? [[field, span]] : [])),
  );
  if (hasCall || assigned.size === 0) return { statements: loop, fields };
  const usage = new Usage(loop);
  for (const [field, span] of assigned) {
    if (field.type === 'ref' || excluded.has(field)) continue;
    const paths = accesses.flatMap((access) =>
      access.field === field ? [steadyPath(access.object, usage)] : [],
    );
    const [object] = paths;
    if (!object || !paths.every((path) => path && isSamePath(path, object))) continue;
    const variable = local(nameOf(field), field.type);
    variables.set(field, variable);
    fields.set(variable, { kind: 'getField', type: field.type, object, field, span });
  }
  return { ...withFieldsAsVariables(loop, ({ field }) => variables.get(field)), fields };
}
