/**
 * The typed tree: a program with nothing left to look up or to decide.
 *
 * Names are symbols, overloads are chosen, constants are folded, jumps have targets, and every conversion that
 * changes a value is a node (widening a reference is not). Much of the language has become simpler things:
 *
 * | Written | Here |
 * |---|---|
 * | boxing, varargs, `x \f y`, subscripts and sections of objects | calls |
 * | operators and conversions on tuples, `[p, q] = e`, `getSize()` | `sequence`, `tuple` and `component` |
 * | templates, `type` parameters, `inline for` | one copy for each instance or iteration |
 * | enclosing instances, captured variables | hidden fields |
 * | instance initialisers | statements of each constructor |
 * | `for (T x : a)`, `assert`, `synchronized`, `switch` on strings, `__delete` | other statements |
 *
 * Operands are evaluated in the order in which their properties are listed. Nodes may be shared.
 */
export type * from './typed/expressions.ts';
export type * from './typed/placement.ts';
export type * from './typed/program.ts';
export type * from './typed/statements.ts';
