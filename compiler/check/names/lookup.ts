/** Finds what a simple name stands for, from the innermost scope outward. */
import type { Identifier } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import type { ClassInfo } from '../declarations/class.ts';
import type { FieldInfo } from '../declarations/field.ts';
import type { Global } from '../declarations/global.ts';
import type { Callable } from '../declarations/method.ts';
import { ERROR } from '../types.ts';
import { isInherited, type Guarded } from './access.ts';
import type { Alias, Local, Scope, TypeBinding } from './scope.ts';
import { selectMember } from './type-names.ts';

/** The members of one name, and the enclosing class that has them. */
export interface Members<Member> {
  readonly kind: 'members';
  readonly holder: ClassInfo;
  readonly members: readonly Member[];
}

export function scopesOf(code: Code): Scope[] {
  const scopes: Scope[] = [];
  for (let scope: Scope | undefined = code.scope; scope; scope = scope.parent) scopes.push(scope);
  return scopes;
}

/** Members that a class does not inherit are found last, only so that the error can say why. */
function search<Member extends Guarded, Other>(
  code: Code,
  inBlock: (scope: Scope) => Other | undefined,
  inClass: (holder: ClassInfo) => readonly Member[],
  inUnit: () => Other | undefined,
): Members<Member> | Other | undefined {
  let withheld: Members<Member> | undefined;
  for (let scope: Scope | undefined = code.scope; scope; scope = scope.parent) {
    const holder = scope.members;
    const found = inBlock(scope);
    if (found) return found;
    if (!holder) continue;
    const members = inClass(holder);
    if (members.some((member) => isInherited(member, holder))) return { kind: 'members', holder, members };
    if (members.length > 0) withheld ??= { kind: 'members', holder, members };
  }
  return inUnit() ?? withheld;
}

export function findVariable(
  code: Code,
  name: string,
): Members<FieldInfo> | Local | Alias | Global | undefined {
  return search<FieldInfo, Local | Alias | Global>(
    code,
    (scope) => scope.variables?.get(name),
    (holder) => holder.fieldsCalled(name),
    () => code.scope.unit.findVariable(name, code.owner ? Infinity : code.position),
  );
}

/** `holder` is absent for top-level methods. */
export function findMethods(
  code: Code,
  name: string,
): { readonly holder?: ClassInfo; readonly members: readonly Callable[] } | undefined {
  return search(
    code,
    () => undefined,
    (holder) => holder.methodsCalled(name),
    () => {
      const members = code.scope.unit.findMethods(name);
      return members.length > 0 ? { members } : undefined;
    },
  );
}

export function findType(code: Code, name: Identifier): TypeBinding | undefined {
  const found = search(
    code,
    (scope) => scope.types?.get(name.text),
    (holder) => holder.typesCalled(name.text),
    () => {
      const binding = code.scope.unit.findType(code, name);
      if (binding && code.scope.unit.kind === 'cell') code.scope.uses.set(`class ${name.text}`, binding);
      return binding;
    },
  );
  if (found?.kind !== 'members') return found;
  return selectMember(code, found.members, name, found.holder) ?? ERROR;
}
