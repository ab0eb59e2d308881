/** The variables to which `--set` and `%%sweep` can give another initial value. */
import type { CompilationUnit, Declarator, Member } from '../../compiler/syntax/tree.ts';

function staticFields(members: readonly Member[]): readonly Declarator[] {
  return members.flatMap((member) =>
    member.kind === 'variables' && member.modifiers.some(({ name }) => name === 'static')
      ? member.declarators
      : [],
  );
}

/** Top-level variables and static fields, in source order. */
export function settableIn({ items }: CompilationUnit): Declarator[] {
  return items.flatMap((item) => {
    if (item.kind === 'class') return staticFields(item.body.members);
    return item.kind === 'variables' ? item.declarators : [];
  });
}
