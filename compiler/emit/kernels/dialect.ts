import type { Expression, Statement, Variable } from '../../ir/ir.ts';

/** What differs between a kernel's loops in JavaScript and in C. Addresses and counts are integers that never overflow. */
export interface Dialect {
  /** The keyword or type that declares one. */
  readonly integer: string;
  /** Tells JavaScript that a sum or a product stays an `int`. */
  exact(text: string): string;
  product(a: string, b: string): string;
  /** Of an `int`, a `float` or a `double`. */
  declare(variable: Variable, value: string): string;
  /** Declares an array with so many entries for the values of a variable. */
  table(name: string, variable: Variable, length: number): string;
  /** `subscript - low`, or a failure if that is not below `size`. */
  within(subscript: string, low: string, size: string): string;
  /** An `int` expression. */
  subscript(node: Expression): string;
  /** One iteration of the nest, or a part of one. */
  iteration(body: readonly Statement[]): string;
  readonly poll: string;
  /** A statement that tells of so many more finished iterations. */
  advance(iterations: string): string;
  /** Precedes a loop whose iterations do not depend on one another through memory. */
  readonly independent: string;
}
