import type * as syntax from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { lazy } from '../lazy.ts';
import { Scope } from '../names/scope.ts';
import type { Unit } from '../names/unit.ts';
import type { GlobalSymbol } from '../symbols.ts';
import type { Constant, GlobalAccess, Placement } from '../typed.ts';
import { has } from './modifiers.ts';
import { DeclaredVariable } from './variable.ts';

/** What the uses of a top-level variable need to know of one declaration of it. */
export interface Global {
  readonly kind: 'global';
  /** Declarations of one name and type, in successive cells, share it. */
  symbol(): GlobalSymbol;
  readonly isFinal: boolean;
  readonly doc?: string;
  constantValue(): Constant | undefined;
  settledValue(): Constant | undefined;
  placement(): Placement | undefined;
}

/** A declaration in the cell that is being checked. */
export interface NewGlobal extends Global {
  readonly parts: DeclaredVariable;
}

export function declareGlobal(
  unit: Unit,
  declaration: syntax.VariableDeclaration,
  declarator: syntax.Declarator,
): NewGlobal {
  const parts = new DeclaredVariable(declarator, has(declaration, 'final'), () =>
    scriptCode(unit, declarator),
  );
  const { name, span, isFinal, constantValue, settledValue, placement } = parts;
  const create = (): GlobalSymbol => {
    const previous = unit.earlier?.variables.get(name)?.symbol();
    const { type } = parts;
    return previous?.type === type ? previous : { kind: 'global', name, span, type };
  };
  const { doc } = declaration;
  return {
    kind: 'global',
    parts,
    doc,
    symbol: lazy(create),
    isFinal,
    constantValue,
    settledValue,
    placement,
  };
}

const always =
  <T>(value: T) =>
  () =>
    value;

/** Keeps the answers and not the initialiser, through which each cell would keep the one before it alive. */
export function detached(declared: Global): Global {
  return {
    kind: 'global',
    symbol: always(declared.symbol()),
    isFinal: declared.isFinal,
    doc: declared.doc,
    constantValue: always(declared.constantValue()),
    settledValue: always(declared.settledValue()),
    placement: always(declared.placement()),
  };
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
