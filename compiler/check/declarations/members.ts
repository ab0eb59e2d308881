import type * as syntax from '../../syntax/tree.ts';
import { cached } from '../lazy.ts';
import type { Declared } from '../world.ts';
import type { ClassInfo } from './class.ts';
import { FieldInfo } from './field.ts';
import { declareMethod, type Callable } from './method.ts';
import { declareClass } from './templates.ts';

export interface MemberTable {
  readonly fields: Map<string, FieldInfo>;
  readonly methods: Map<string, Callable[]>;
  readonly constructors: Callable[];
  readonly types: Map<string, Declared>;
  /** All of them, and the initialiser blocks, in source order. */
  readonly inOrder: (FieldInfo | Callable | Declared | syntax.InitializerBlock)[];
}

/** Lists the members of a class by name, and resolves nothing. */
export function declareMembers(owner: ClassInfo): MemberTable {
  const table: MemberTable = {
    fields: new Map(),
    methods: new Map(),
    constructors: [],
    types: new Map(),
    inOrder: [],
  };
  const addOnce = <Member extends FieldInfo | Declared>(names: Map<string, Member>, member: Member) => {
    if (names.has(member.name)) {
      owner.newCode().error(member.span, `'${member.name}' is already declared in ${owner.displayName}`);
      return;
    }
    names.set(member.name, member);
    table.inOrder.push(member);
  };
  const { members } = owner.declaration.body;
  const needsConstructor =
    !owner.isInterface && !owner.base && !members.some(({ kind }) => kind === 'constructor');
  for (const member of needsConstructor ? [...members, defaultConstructor(owner)] : members) {
    if (member.kind === 'variables') {
      for (const declarator of member.declarators)
        addOnce(table.fields, new FieldInfo(owner, member, declarator));
    } else if (member.kind === 'class') addOnce(table.types, declareClass(member, owner.scope, 'member'));
    else if (member.kind === 'initializer') table.inOrder.push(member);
    else {
      const method = declareMethod(member, owner.scope);
      (member.kind === 'method' ? cached(table.methods, method.name, () => []) : table.constructors).push(
        method,
      );
      table.inOrder.push(method);
    }
  }
  return table;
}

export function defaultConstructor({ access, span, declaration }: ClassInfo): syntax.ConstructorDeclaration {
  return {
    kind: 'constructor',
    modifiers: access === 'package' ? [] : [{ name: access, span }],
    pragmas: [],
    name: declaration.name,
    parameters: [],
    throws: [],
    body: { kind: 'block', statements: [], span },
    span,
  };
}
