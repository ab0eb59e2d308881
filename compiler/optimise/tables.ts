/** Where interleaved iterations keep their variables: each has a table, with an entry for each iteration. */
import { int, read } from '../ir/build.ts';
import type { Expression, Statement, Variable } from '../ir/ir.ts';
import { Usage } from '../place/variables.ts';
import type { Span } from '../source.ts';
import type { Access } from './accesses.ts';

/** The position among the carried variables of the one whose entry this reaches. */
export function tableOf(node: Access): number | undefined {
  return (node as { table?: number }).table;
}

/**
 * Takes the variables that a body inherits from their tables, and puts back those that it changes. Without `indices`,
 * the entry is that of the iteration in its tile.
 */
export function carrying(
  body: readonly Statement[],
  carried: readonly Variable[],
  span: Span,
  indices: readonly Expression[] = [],
): Statement[] {
  const { free, declared, assignments } = new Usage(body);
  const entry = (variable: Variable) => ({
    array: int(0),
    indices,
    element: { name: variable.type, planes: [variable.type] },
    plane: 0,
    span,
    table: carried.indexOf(variable),
  });
  const taking = (variable: Variable): Statement => ({
    kind: 'declare',
    variable,
    value: { kind: 'load', type: variable.type, ...entry(variable) },
  });
  const putting = (variable: Variable): Statement => ({
    kind: 'store',
    value: read(variable),
    ...entry(variable),
  });
  return [
    ...carried.filter((variable) => free.includes(variable)).map(taking),
    ...body,
    ...carried.filter((variable) => declared.has(variable) || assignments.has(variable)).map(putting),
  ];
}
