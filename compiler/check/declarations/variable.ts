/** What locals, fields and top-level variables have in common: a type, a placement and an initial value. */
import { spanText, type Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { checkInitializer } from '../expressions/array-creation.ts';
import { settled } from '../expressions/constants.ts';
import { checkValue } from '../expressions/expression.ts';
import { lazy } from '../lazy.ts';
import { resolveType } from '../names/type-names.ts';
import { placeNewArrays, underPragmas, withoutCommunication } from '../pragmas/apply.ts';
import { readPragmas, type Directives } from '../pragmas/directives.ts';
import { checkDataPlacement } from '../pragmas/placement.ts';
import { inferredFrom } from '../relations.ts';
import type { Constant, Expression, Placement } from '../typed.ts';
import { ERROR, type Type } from '../types.ts';

export function variablePragmas(code: Code, { pragmas }: syntax.Declarator | syntax.Parameter): Directives {
  return readPragmas(code, pragmas, 'a variable', ['on', 'resident', 'nocommunication']);
}

/** The parts of one declarator, each checked when it is first needed. */
export class DeclaredVariable {
  readonly name: string;
  readonly span: Span;
  /** The code of its initialiser. */
  readonly code: () => Code;

  constructor(
    readonly declarator: syntax.Declarator,
    readonly isFinal: boolean,
    newCode: () => Code,
    /** The code of its placement, if that is not the code of its initialiser. */
    private readonly newPlacementCode?: () => Code,
  ) {
    this.name = declarator.name.text;
    this.span = declarator.name.span;
    this.code = lazy(newCode);
  }

  get type(): Type {
    return this.resolvedType();
  }

  private readonly resolvedType: () => Type = lazy(
    () => {
      const { type } = this.declarator;
      if (type.kind !== 'inferred') return resolveType(this.code(), type);
      const value = this.unplacedValue();
      if (!value || value.type === ERROR) return ERROR;
      const inferred = inferredFrom(value.type);
      if (inferred === ERROR) this.code().error(this.span, `null does not say what type '${this.name}' has`);
      return inferred;
    },
    () => this.code().error(this.span, `the type of '${this.name}' depends on itself`).type,
  );

  private readonly directives = lazy(() => variablePragmas(this.code(), this.declarator));

  private readonly unplacedValue: () => Expression | undefined = lazy(
    () => {
      const { initializer, type } = this.declarator;
      if (!initializer) return undefined;
      const code = this.code();
      return underPragmas(code, { resident: this.directives().resident }, () =>
        type.kind === 'inferred' && initializer.kind !== 'arrayInitializer'
          ? checkValue(code, initializer)
          : checkInitializer(code, initializer, this.type),
      );
    },
    () => undefined,
  );

  /** For an array, where its elements go; for anything else, where its initial value is computed. */
  readonly placement: () => Placement | undefined = lazy(
    () => {
      const { on } = this.directives();
      return on && checkDataPlacement(this.newPlacementCode?.() ?? this.code(), on, this.type);
    },
    () => undefined,
  );

  readonly value: () => Expression | undefined = lazy(
    () => {
      const value =
        this.type === ERROR && this.declarator.type.kind === 'inferred' ? undefined : this.unplacedValue();
      const on = this.placement();
      if (!value || value.kind === 'constant' || value.type === ERROR) return value;
      if (on?.parameters.length && ['local', 'global', 'field'].includes(value.kind)) {
        const message = `'${this.name}' is given an array that exists, which keeps its own layout`;
        const hint = `for a copy with this placement, write ${spanText(value.span)}[${on.parameters.map(() => ':')}]`;
        this.code().warn(value.span, message, hint);
      }
      let placed: Expression = value;
      if (on?.parameters.length) placed = placeNewArrays(value, on);
      else if (on) placed = { kind: 'placed', on, value, type: value.type, span: value.span };
      return this.directives().nocommunication ? withoutCommunication(placed) : placed;
    },
    () => undefined,
  );

  /** Its value, if it is final and that is a constant expression. */
  readonly constantValue: () => Constant | undefined = lazy(
    () => this.constantAfter((value) => value),
    () => undefined,
  );

  /** See `settled` in constants.ts. */
  readonly settledValue: () => Constant | undefined = lazy(
    () => this.constantAfter(settled),
    () => undefined,
  );

  private constantAfter(simplify: (value: Expression) => Expression): Constant | undefined {
    const { initializer } = this.declarator;
    const value =
      this.isFinal && initializer && looksConstant(initializer) ? this.unplacedValue() : undefined;
    const simple = value && simplify(value);
    return simple?.kind === 'constant' && simple.value !== null && simple.type === this.type
      ? simple
      : undefined;
  }
}

/** Spares checking an initialiser, and loading the classes that it names, only to learn that it is no constant. */
function looksConstant(node: syntax.Initializer): boolean {
  switch (node.kind) {
    case 'literal':
    case 'name':
    case 'member':
    case 'instanceof':
    case 'error':
      return true;
    case 'unary':
    case 'cast':
      return looksConstant(node.operand);
    case 'parenthesized':
      return looksConstant(node.inner);
    case 'binary':
      return looksConstant(node.left) && looksConstant(node.right);
    case 'conditional':
      return looksConstant(node.condition);
    default:
      return false;
  }
}
