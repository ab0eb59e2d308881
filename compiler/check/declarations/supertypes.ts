import type { NamedType } from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { resolveType } from '../names/type-names.ts';
import { isLibraryClass } from '../relations.ts';
import { ERROR, typeName } from '../types.ts';
import { classOf, type ClassInfo } from './class.ts';

export interface Supertypes {
  superclass?: ClassInfo;
  readonly interfaces: ClassInfo[];
  hasUnknown: boolean;
}

/** Fills in `heir.known`. A supertype that would close a cycle is left out, so the hierarchy never has one. */
export function resolveSupertypes(heir: ClassInfo): void {
  const { declaration, known, base } = heir;
  const code = new Code(heir.surrounding, 'header');
  const resolve = (node: NamedType, wantsInterface: boolean) => {
    const parent = resolveParent(code, heir, node, wantsInterface);
    known.hasUnknown ||= !parent;
    return parent;
  };
  if (base?.isInterface) known.interfaces.push(base);
  else known.superclass = base ?? (declaration.superclass && resolve(declaration.superclass, false));
  if (!heir.isInterface && !isLibraryClass(heir, 'java.lang.Object')) known.superclass ??= heir.world.object;
  for (const node of declaration.interfaces) {
    const parent = resolve(node, true);
    if (!parent) continue;
    if (known.interfaces.includes(parent)) code.error(node.span, `${parent.displayName} is listed twice`);
    else known.interfaces.push(parent);
  }
}

function resolveParent(
  code: Code,
  heir: ClassInfo,
  node: NamedType,
  wantsInterface: boolean,
): ClassInfo | undefined {
  const type = resolveType(code, node);
  if (type === ERROR) return undefined;
  const parent = classOf(type);
  const name = typeName(type);
  if (!parent) code.error(node.span, `cannot inherit from ${name}, which is not a class`);
  else if (dependsOn(parent, heir, new Set())) {
    code.error(node.span, `cyclic inheritance: ${heir.displayName} depends on itself`);
  } else if (parent.isInterface && !wantsInterface) {
    code.error(node.span, `a class cannot extend the interface ${name}`, `write implements ${name}`);
  } else if (wantsInterface && !parent.isInterface) {
    code.error(
      node.span,
      `${name} is not an interface`,
      heir.isInterface ? undefined : `write extends ${name}`,
    );
  } else {
    if (parent.isFinal) code.error(node.span, `cannot extend the final class ${name}`);
    return parent;
  }
  return undefined;
}

function dependsOn(user: ClassInfo, used: ClassInfo, seen: Set<ClassInfo>): boolean {
  if (user === used) return true;
  if (seen.has(user)) return false;
  seen.add(user);
  const outer = user.nesting === 'member' ? [user.enclosing!] : [];
  return [...user.parents, ...outer].some((next) => dependsOn(next, used, seen));
}
