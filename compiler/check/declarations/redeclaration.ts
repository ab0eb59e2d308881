/** Warns when a cell declares a name anew in a way that the code of earlier cells cannot follow. */
import type { Span } from '../../source.ts';
import { cached, lazy } from '../lazy.ts';
import type { Scope } from '../names/scope.ts';
import type { TopNames } from '../names/top-names.ts';
import type { Unit } from '../names/unit.ts';
import type { GlobalSymbol } from '../symbols.ts';
import { ERROR, typeName } from '../types.ts';
import { listed } from '../wording.ts';
import type { MethodInfo } from './method.ts';

interface User {
  readonly name: string;
  readonly uses: Scope['uses'];
}

/** The methods and classes of earlier cells that this cell leaves in place. */
function survivors(unit: Unit, earlier: TopNames): User[] {
  const methods = [...earlier.methods.values()]
    .flat()
    .filter(
      (method) =>
        !unit.own.methods.get(method.name)?.some(({ overloadKey }) => overloadKey === method.overloadKey),
    )
    .map(({ display, surrounding }) => ({ name: display, uses: surrounding.uses }));
  const classes = [...earlier.types].flatMap(([name, resolve]) => {
    const declared = resolve();
    return 'surrounding' in declared && !unit.own.types.has(name)
      ? [{ name, uses: declared.surrounding.uses }]
      : [];
  });
  return [...methods, ...classes];
}

export function warnOfStaleUsers(unit: Unit, earlier: TopNames): void {
  const { variables, methods } = unit.own;
  const usersByKey = lazy(() => {
    const users = new Map<string, User[]>();
    for (const user of survivors(unit, earlier))
      for (const key of user.uses.keys()) cached(users, key, () => []).push(user);
    return users;
  });
  const warn = (span: Span, key: string, describeStale: (used: object) => string | false) => {
    const stale = (usersByKey().get(key) ?? []).flatMap(({ name, uses }) => {
      const old = describeStale(uses.get(key)!);
      return old ? [{ name, old }] : [];
    });
    if (stale.length === 0) return;
    const [keeps, them] = stale.length > 1 ? ['keep', 'them'] : ['keeps', 'it'];
    const message = `${listed(stale.map(({ name }) => name))} ${keeps} using the old ${stale[0].old}`;
    unit.newCode().warn(span, message, `to use the new one, declare ${them} again`);
  };
  for (const [name, declared] of variables) {
    const symbol = declared.symbol();
    if (symbol.type === ERROR || !earlier.variables.has(name)) continue;
    const describe = (used: object) => `variable '${name}', of type ${typeName((used as GlobalSymbol).type)}`;
    warn(declared.parts.span, `variable ${name}`, (used) => used !== symbol && describe(used));
  }
  for (const declared of unit.classes.values()) {
    if (earlier.types.has(declared.name))
      warn(declared.span, `class ${declared.name}`, () => `class ${declared.name}`);
  }
  for (const [name, overloads] of methods) {
    const slots = overloads.map((method) => method.kind === 'method' && method.slot);
    for (const previous of earlier.methods.get(name) ?? []) {
      const { display, overloadKey } = previous;
      const rival = overloads.find((method) => method.overloadKey === overloadKey);
      warn((rival ?? overloads[0]).span, `method ${overloadKey}`, (used) => {
        const { slot } = used as MethodInfo;
        // A new overload is often an edit of the method's parameters, so those that call it up to now are named.
        const isLeftBehind = rival
          ? !slots.includes(slot)
          : previous.kind === 'method' && previous.slot === slot;
        return isLeftBehind && `method ${display}`;
      });
    }
  }
}
