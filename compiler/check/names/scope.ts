import type { Span } from '../../source.ts';
import type { Identifier } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import type { ClassInfo } from '../declarations/class.ts';
import type { Template } from '../declarations/templates.ts';
import type { LocalSymbol } from '../symbols.ts';
import type { Constant, Expression, Placement } from '../typed.ts';
import type { Type } from '../types.ts';
import { Unit } from './unit.ts';

export type TypeBinding = Type | Template;

/** A local variable that the user declared. */
export class Local implements LocalSymbol {
  readonly kind = 'local';
  readonly name: string;
  readonly span: Span;
  /** The code that declares it. Any other has to capture it. */
  code?: Code;
  /** Final, but declared without a value. */
  isBlank = false;
  isIndex = false;
  constant?: Constant;
  /** Its constant value comes from a parameter of a template, or from the index of an `inline for`. */
  isGeneric = false;
  /** See `settled` in constants.ts. */
  settled?: Constant;
  placement?: Placement;
  /** Where a class first uses it. */
  capturedAt?: Span;
  isAssigned = false;
  /** For the parameter of a `catch`: the checked exceptions that it can catch, and where it is thrown again. */
  caught?: { readonly possible: readonly ClassInfo[]; readonly rethrows: Span[] };

  constructor(
    { text, span }: Identifier,
    readonly type: Type,
    readonly isFinal: boolean,
  ) {
    this.name = text;
    this.span = span;
  }
}

/** A name for a constant: a value parameter of a template, or the index of an `inline for`. */
export interface Alias {
  readonly kind: 'alias';
  readonly name: string;
  readonly span: Span;
  readonly value: Expression;
}

/** Says which instance of a template some code belongs to, and what asked for it. */
export interface Instantiation {
  readonly name: string;
  readonly span: Span;
  readonly depth: number;
}

interface Contents {
  /** For a block. */
  readonly code?: Code;
  /** For the body of a class. */
  readonly members?: ClassInfo;
  /** For the parameters of a template. */
  readonly instance?: Instantiation;
}

/** One level of names. The outermost belongs to one top-level item, and beyond it lies the unit. */
export class Scope {
  readonly parent: Scope | undefined;
  readonly unit: Unit;
  /** Code with the same root shares its private members. */
  readonly root: Scope;
  /** The top-level names that the item uses, such as `variable n`, with what each stood for. */
  readonly uses: Map<string, object>;
  readonly owner: ClassInfo | undefined;
  readonly code: Code | undefined;
  readonly members: ClassInfo | undefined;
  readonly instance: Instantiation | undefined;
  variables?: Map<string, Local | Alias>;
  types?: Map<string, TypeBinding>;

  constructor(outer: Scope | Unit, { code, members, instance }: Contents = {}) {
    const parent = outer instanceof Unit ? undefined : outer;
    this.parent = parent;
    this.unit = outer instanceof Unit ? outer : outer.unit;
    this.root = parent?.root ?? this;
    this.uses = parent?.uses ?? new Map();
    this.owner = members ?? parent?.owner;
    this.code = code;
    this.members = members;
    this.instance = instance ?? parent?.instance;
  }

  addVariable(variable: Local | Alias): void {
    (this.variables ??= new Map()).set(variable.name, variable);
  }

  addType(name: string, binding: TypeBinding): void {
    (this.types ??= new Map()).set(name, binding);
  }
}
