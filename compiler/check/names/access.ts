import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import type { ClassInfo } from '../declarations/class.ts';
import type { Access } from '../symbols.ts';
import type { Invalid } from '../typed.ts';
import type { Scope } from './scope.ts';

/** A class, a template, a field, a method or a constructor. */
export interface Guarded {
  readonly access: Access;
  readonly isStatic: boolean;
  /** The scope in which it is declared. */
  readonly surrounding: Scope;
}

/** `through` is the class of the object whose member is wanted. */
export function isAccessible(code: Code, member: Guarded, through?: ClassInfo): boolean {
  const { owner, root, unit } = member.surrounding;
  if (member.access === 'public') return true;
  if (member.access === 'private' && owner) {
    return root === code.scope.root && (through ?? owner) === owner;
  }
  // Pasted code may declare a package, which should not keep the next cell from using it.
  const areCells = unit.kind === 'cell' && code.scope.unit.kind === 'cell';
  if (areCells || unit.packageName === code.scope.unit.packageName) return true;
  if (member.access !== 'protected' || !owner) return false;
  for (let user = code.owner; user; user = user.enclosing) {
    if (user.supertypes.has(owner) && (member.isStatic || (through ?? user).supertypes.has(user)))
      return true;
  }
  return false;
}

export function isInherited(member: Guarded, heir: ClassInfo): boolean {
  const { owner, unit } = member.surrounding;
  if (member.access === 'package') return unit.packageName === heir.packageName;
  return member.access !== 'private' || owner === heir;
}

export function reportInaccessible(code: Code, span: Span, name: string, member: Guarded): Invalid {
  const { owner, unit } = member.surrounding;
  if (member.access !== 'package') {
    return code.error(span, `'${name}' is ${member.access} in ${owner?.displayName ?? unit.packageName}`);
  }
  const home = unit.packageName ? `package ${unit.packageName}` : 'the unnamed package';
  return code.error(span, `'${name}' is not public, so it cannot be used outside ${home}`);
}
