import type { Global } from '../declarations/global.ts';
import type { Callable } from '../declarations/method.ts';
import type { ClassInfo } from '../declarations/class.ts';
import type { TypeBinding } from './scope.ts';

/** What `import x.*` opens: a package, by name, or the members of a class. */
export type Wildcard = string | ClassInfo;

/** The names declared at top level: by one cell, or by all the cells that have run. */
export class TopNames<Variable extends Global = Global> {
  readonly variables = new Map<string, Variable>();
  readonly methods = new Map<string, Callable[]>();
  /** Classes and single imports. An import is resolved when it is first used. */
  readonly types = new Map<string, () => TypeBinding>();
  /** By name, so that opening a class that was declared again replaces the old one. */
  readonly wildcards = new Map<string, Wildcard>();
  readonly processorTypes = new Set<string>();

  open(wildcard: Wildcard): void {
    this.wildcards.set(typeof wildcard === 'string' ? wildcard : wildcard.binaryName, wildcard);
  }

  /** Replaces the method with the same parameters, and leaves the other overloads. */
  replaceMethod(method: Callable): void {
    const others = this.methods
      .get(method.name)
      ?.filter(({ overloadKey }) => overloadKey !== method.overloadKey);
    this.methods.set(method.name, [...(others ?? []), method]);
  }
}
