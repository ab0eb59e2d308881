import type * as syntax from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { Scope } from '../names/scope.ts';
import type { Unit } from '../names/unit.ts';
import type { GlobalSymbol } from '../symbols.ts';
import type { GlobalAccess } from '../typed.ts';
import { has } from './modifiers.ts';
import { DeclaredVariable } from './variable.ts';

/** One declaration of a top-level variable. Those of one name and type, in successive cells, share a symbol. */
export class Global {
  readonly kind = 'global';
  readonly parts: DeclaredVariable;
  private known?: GlobalSymbol;

  constructor(
    readonly unit: Unit,
    private readonly declaration: syntax.VariableDeclaration,
    declarator: syntax.Declarator,
  ) {
    this.parts = new DeclaredVariable(declarator, has(declaration, 'final'), () =>
      scriptCode(unit, declarator),
    );
  }

  get symbol(): GlobalSymbol {
    if (this.known) return this.known;
    const { name, span, type } = this.parts;
    const previous = this.unit.earlier?.variables.get(name)?.symbol;
    this.known =
      previous?.type === type ? previous : { kind: 'global', name, span, type, doc: this.declaration.doc };
    return this.known;
  }
}

/** A use of a top-level variable, which remembers the declaration that was in force. */
export interface DeclaredAccess extends GlobalAccess {
  readonly declared: Global;
}

export function declarationOf(access: GlobalAccess): Global {
  return (access as DeclaredAccess).declared;
}

export function scriptCode(unit: Unit, { span }: syntax.Node): Code {
  const code = new Code(new Scope(unit), 'script');
  code.position = span.start;
  return code;
}
