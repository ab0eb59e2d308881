import type { Global } from '../declarations/global.ts';
import type { Callable } from '../declarations/method.ts';
import type { ClassInfo } from '../declarations/class.ts';
import { typeName } from '../types.ts';
import type { TypeBinding } from './scope.ts';

/** What `import x.*` opens: a package, by name, or the members of a class. */
export type Wildcard = string | ClassInfo;

export interface TopLevelName {
  readonly name: string;
  readonly kind: 'variable' | 'method' | 'class';
  /** `double[*,*] a`, `int f(int n)`, `class Point` */
  readonly description: string;
}

function describeMethod(method: Callable): string {
  if (method.kind === 'generic') return method.display;
  const parameters = method.parameters.map(({ type, name }) => `${typeName(type)} ${name}`);
  return `${typeName(method.result)} ${method.name}(${parameters.join(', ')})`;
}

function describeClass(binding: TypeBinding): string {
  if (binding.kind === 'template') return `class ${binding.display}`;
  return `${binding.kind === 'class' && binding.isInterface ? 'interface' : 'class'} ${typeName(binding)}`;
}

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

  described(): TopLevelName[] {
    const entry = (kind: TopLevelName['kind'], name: string, description: string) => ({
      kind,
      name,
      description,
    });
    return [
      ...[...this.variables].map(([name, { symbol }]) =>
        entry('variable', name, `${typeName(symbol().type)} ${name}`),
      ),
      ...[...this.methods.values()]
        .flat()
        .map((method) => entry('method', method.name, describeMethod(method))),
      ...[...this.types].map(([name, resolve]) => entry('class', name, describeClass(resolve()))),
    ];
  }

  /** A copy of the declarations whose names occur in `text`. */
  mentionedIn(text: string): TopNames {
    const copy = new TopNames();
    const keep = <V>(from: Map<string, V>, to: Map<string, V>) => {
      for (const [name, value] of from) if (text.includes(name)) to.set(name, value);
    };
    keep(this.variables, copy.variables);
    keep(this.methods, copy.methods);
    keep(this.types, copy.types);
    return copy;
  }
}
