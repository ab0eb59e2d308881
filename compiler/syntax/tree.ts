/**
 * The syntax tree. It records what was written and knows nothing of what names mean, so wherever the grammar
 * cannot tell a type from a value (`a.b.c`, `Ring(| Point, n |)`, `Ring(Point, 2).size`) it holds an expression,
 * which `typeFromExpression` in reinterpret.ts turns into the type that it could also be.
 *
 * A node of kind `error` stands for text that the parser has already reported. Say nothing more about it.
 */
export type * from './tree/declarations.ts';
export type * from './tree/expressions.ts';
export type * from './tree/pragmas.ts';
export type * from './tree/statements.ts';
export type * from './tree/types.ts';
