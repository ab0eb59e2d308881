import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import type { Scope } from '../names/scope.ts';
import type { Access, FieldSymbol } from '../symbols.ts';
import type { ConstantValue } from '../typed.ts';
import type { Type } from '../types.ts';
import type { ClassInfo } from './class.ts';
import { accessOf, has } from './modifiers.ts';
import { DeclaredVariable } from './variable.ts';

export class FieldInfo implements FieldSymbol {
  readonly kind = 'field';
  readonly name: string;
  readonly span: Span;
  readonly parts: DeclaredVariable;
  readonly isFinal: boolean;
  readonly doc: string | undefined;
  readonly access: Access;
  readonly isStatic: boolean;
  readonly surrounding: Scope;

  constructor(
    readonly owner: ClassInfo,
    readonly declaration: syntax.VariableDeclaration,
    readonly declarator: syntax.Declarator,
  ) {
    const isStatic = owner.isInterface || has(declaration, 'static');
    this.name = declarator.name.text;
    this.span = declarator.name.span;
    this.isFinal = owner.isInterface || has(declaration, 'final');
    this.parts = new DeclaredVariable(
      declarator,
      this.isFinal,
      () => initializerCode(owner, isStatic, declarator),
      () => new Code(owner.scope, 'header', isStatic),
    );
    this.doc = declaration.doc;
    this.access = accessOf(declaration, owner.isInterface);
    this.isStatic = isStatic;
    this.surrounding = owner.scope;
  }

  get type(): Type {
    return this.parts.type;
  }

  get constant(): ConstantValue | undefined {
    return this.parts.constantValue()?.value ?? undefined;
  }

  /** Final, but declared without a value. */
  get isBlank(): boolean {
    return this.isFinal && !this.declarator.initializer;
  }
}

export function initializerCode(owner: ClassInfo, isStatic: boolean, { span }: syntax.Node): Code {
  const code = new Code(owner.scope, 'initializer', isStatic);
  code.position = span.start;
  return code;
}
