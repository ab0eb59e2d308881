/** What can be named at one place in a cell, and what a name means there. */
import type { Code } from '../check/code.ts';
import { classOf, type ClassInfo } from '../check/declarations/class.ts';
import type { Callable } from '../check/declarations/method.ts';
import { ARRAY_METHODS } from '../check/expressions/array-methods.ts';
import { meaningOf } from '../check/expressions/names.ts';
import { isAccessible, type Guarded } from '../check/names/access.ts';
import { findMethods, findType, findVariable } from '../check/names/lookup.ts';
import type { TypeBinding } from '../check/names/scope.ts';
import { dotted, visibleNames, type NameKind } from '../check/names/unknown.ts';
import { memberHolder } from '../check/relations.ts';
import type { GlobalSymbol } from '../check/symbols.ts';
import { ERROR, INT, type Type } from '../check/types.ts';
import type { Compiler } from '../driver.ts';
import { parse } from '../syntax/parse.ts';
import { describeArrayMethod } from './array-methods.ts';
import { describeClass, describeMethods, describeVariable, type Description } from './descriptions.ts';
import { repairs } from './repairs.ts';

export interface Named {
  readonly name: string;
  readonly kind: NameKind | 'field';
  /** Of a variable or a field. */
  readonly type?: Type;
  readonly global?: GlobalSymbol;
  /** A top-level variable whose declaration is still to come. */
  readonly isAhead?: boolean;
  /** For a class, its constructors too. */
  describe(): Description[];
}

const KINDS = ['variable', 'method', 'class'] as const;

const identifier = (text: string) => ({
  text,
  span: { source: { name: '', text, dialect: 'spar' as const }, start: 0, end: text.length },
});

function variable(name: string, type: Type, doc?: string, owner?: ClassInfo): Named {
  return {
    name,
    type,
    kind: owner ? 'field' : 'variable',
    describe: () => [describeVariable(owner ? `${owner.displayName}.${name}` : name, type, doc)],
  };
}

function methods(name: string, overloads: readonly Callable[]): Named[] {
  return overloads.length > 0 ? [{ name, kind: 'method', describe: () => describeMethods(overloads) }] : [];
}

/** It is valid only during the call that `lookFrom` makes. `wanted` spares looking up every name. */
export class Viewpoint {
  constructor(private readonly code: Code) {}

  /** What can follow `qualifier` and a dot; without one, what can stand alone. */
  names(qualifier: string | undefined, wanted: (name: string) => boolean): Named[] {
    if (qualifier !== undefined) return this.membersOf(qualifier, wanted);
    return KINDS.flatMap((kind) =>
      [...new Set(visibleNames(this.code, kind))].filter(wanted).flatMap((name) => this.find(kind, name)),
    );
  }

  variables(): Named[] {
    return visibleNames(this.code, 'variable').flatMap((name) => this.find('variable', name));
  }

  /** Nothing, if the text is no expression with a value. */
  typeOf(expression: string): Type | undefined {
    const meaning = this.meaningOf(expression);
    return meaning && 'type' in meaning && meaning.type !== ERROR ? meaning.type : undefined;
  }

  private meaningOf(text: string) {
    const [item] = parse(identifier(text).span.source).tree.items;
    return item?.kind === 'result' ? meaningOf(this.code, item.expression) : undefined;
  }

  private find(kind: NameKind, name: string): Named[] {
    const { code } = this;
    if (kind === 'class') return this.classNamed(name, () => findType(code, identifier(name)));
    if (kind === 'method') return methods(name, this.accessible(findMethods(code, name)?.members ?? []));
    const found = findVariable(code, name);
    switch (found?.kind) {
      case undefined:
        return [];
      case 'alias':
        return [variable(name, found.value.type)];
      case 'local':
        return [variable(name, found.type)];
      case 'members':
        return this.accessible(found.members).map(({ type, doc, owner }) => variable(name, type, doc, owner));
      case 'global': {
        const own = code.scope.unit.own.variables.get(name);
        const isAhead = own === found && !code.owner && own.parts.declarator.span.end > code.position;
        return [{ ...variable(name, found.symbol().type, found.doc), global: found.symbol(), isAhead }];
      }
    }
  }

  private accessible<Member extends Guarded>(members: readonly Member[]): Member[] {
    return members.filter((member) => isAccessible(this.code, member));
  }

  private classNamed(name: string, find: () => TypeBinding | undefined): Named[] {
    let found: TypeBinding | undefined;
    try {
      found = find();
    } catch {
      // A file on the source path that cannot be read must not take the other names with it.
      return [];
    }
    const declared = found?.kind === 'template' ? found : found && classOf(found);
    if (!declared || !isAccessible(this.code, declared)) return [];
    const constructors = () =>
      declared.kind === 'class' && !declared.isAbstract
        ? this.accessible(declared.members().constructors)
        : [];
    return [
      { name, kind: 'class', describe: () => [describeClass(declared), ...describeMethods(constructors())] },
    ];
  }

  private membersOf(qualifier: string, wanted: (name: string) => boolean): Named[] {
    const { world, owner } = this.code;
    if (qualifier === 'super') return owner?.superclass ? this.inClass(owner.superclass, false, wanted) : [];
    const meaning = this.meaningOf(qualifier);
    if (!meaning) return [];
    if (meaning.kind === 'package') {
      const path = dotted(meaning.path);
      const names = (world.classNames(path) ?? []).filter(wanted);
      return names.flatMap((name) => this.classNamed(name, () => world.findClass(path, name)));
    }
    if (meaning.kind === 'typeName') {
      const holder = meaning.named.kind === 'template' ? undefined : classOf(meaning.named);
      return holder ? this.inClass(holder, true, wanted) : [];
    }
    const { type } = meaning;
    const holder = memberHolder(world, type);
    if (holder) return this.inClass(holder, false, wanted);
    if (type.kind !== 'array' && type.kind !== 'tuple') return [];
    const length = variable('length', INT, 'The number of elements.');
    const ofArray = (type.kind === 'array' ? [...ARRAY_METHODS.keys()] : []).map((name): Named => ({
      name,
      kind: 'method',
      describe: () => [describeArrayMethod(name)],
    }));
    return [{ ...length, kind: 'field' as const }, ...ofArray].filter(({ name }) => wanted(name));
  }

  private inClass(holder: ClassInfo, isStatic: boolean, wanted: (name: string) => boolean): Named[] {
    const namesOf = (kind: NameKind) =>
      [...new Set([...holder.supertypes].flatMap((declarer) => declarer.declaredNames(kind, false)))].filter(
        wanted,
      );
    const usable = <Member extends Guarded>(members: readonly Member[]) =>
      members.filter((member) => (member.isStatic || !isStatic) && isAccessible(this.code, member));
    return [
      ...namesOf('variable').flatMap((name) =>
        usable(holder.fieldsCalled(name)).map(({ type, doc, owner }) => variable(name, type, doc, owner)),
      ),
      ...namesOf('method').flatMap((name) => methods(name, usable(holder.methodsCalled(name)))),
      ...(isStatic ? namesOf('class') : []).flatMap((name) =>
        this.classNamed(name, () => holder.typesCalled(name)[0]),
      ),
    ];
  }
}

/** Looks around from an offset in a cell, which need not be finished. The checker is left as it was. */
export function lookFrom<T>(
  compiler: Pick<Compiler, 'checker' | 'read'>,
  text: string,
  offset: number,
  look: (view: Viewpoint) => T,
): T {
  const attempt = (repaired: string) =>
    compiler.checker.atHole(compiler.read(identifier(repaired).span.source).tree, (code) =>
      look(new Viewpoint(code)),
    );
  for (const repaired of repairs(text, offset)) {
    const reached = attempt(repaired);
    if (reached) return reached.seen;
  }
  return lookFrom(compiler, '', 0, look);
}
