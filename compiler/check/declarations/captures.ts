/** How a nested class reaches the objects and the local variables around it. */
import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import { fieldOf, read, self } from '../expressions/build.ts';
import type { Local } from '../names/scope.ts';
import type { FieldSymbol } from '../symbols.ts';
import type { Expression, HiddenValue } from '../typed.ts';
import type { Type } from '../types.ts';
import type { ClassInfo } from './class.ts';

export function hiddenField(owner: ClassInfo, name: string, type: Type): FieldSymbol {
  const { span } = owner;
  const flags = { access: 'private', isStatic: false, isFinal: true } as const;
  return { kind: 'field', name: `${name}$`, span, owner, type, constant: undefined, ...flags };
}

/**
 * The local variables that a class copies into its objects. A class can create its own objects before its body
 * has been checked to the end, so each such place is told of the variables that are found later.
 */
export class Captures {
  readonly fields = new Map<Local, FieldSymbol>();
  private readonly watchers: ((variable: Local, field: FieldSymbol) => void)[] = [];

  constructor(private readonly owner: ClassInfo) {}

  fieldFor(variable: Local): FieldSymbol {
    const known = this.fields.get(variable);
    if (known) return known;
    const field = hiddenField(this.owner, variable.name, variable.type);
    this.fields.set(variable, field);
    for (const watcher of this.watchers) watcher(variable, field);
    return field;
  }

  watch(watcher: (variable: Local, field: FieldSymbol) => void): void {
    this.watchers.push(watcher);
    for (const [variable, field] of [...this.fields]) watcher(variable, field);
  }
}

interface Surrounder {
  readonly owner: ClassInfo;
  /** Absent where static code lies between. */
  readonly instance?: Expression;
  /** The constructor of its superclass has not run yet. */
  readonly isEarly: boolean;
}

/** The classes around some code, innermost first, each with its current object. */
function* surrounders(code: Code, span: Span): Generator<Surrounder> {
  let instance: Expression | undefined = code.isStatic || !code.owner ? undefined : self(code.owner, span);
  let { isEarly } = code;
  for (let owner = code.owner; owner; owner = owner.enclosing) {
    yield { owner, instance, isEarly };
    instance = instance && owner.outerField && fieldOf(instance, owner.outerField, span);
    isEarly = owner.isEarly;
  }
}

/** The current object of `holder`, a class around the code. `what` is the thing that needs it. */
export function instanceOf(code: Code, holder: ClassInfo, what: string, span: Span): Expression {
  for (const { owner, instance, isEarly } of surrounders(code, span)) {
    if (owner !== holder) continue;
    if (!instance) return code.error(span, `${what} needs an object, and this code is static`);
    return isEarly
      ? code.error(span, `${what} cannot be used before the superclass is constructed`)
      : instance;
  }
  return code.error(span, `${holder.displayName} is not a class around this code`);
}

/** The enclosing instance for a new object of `inner`, where the user has given none. */
export function implicitOuter(code: Code, inner: ClassInfo, span: Span): Expression {
  const outer = inner.enclosing!;
  for (const { owner, instance, isEarly } of surrounders(code, span)) {
    const serves = inner.site ? owner === outer : !isEarly && owner.supertypes.has(outer);
    if (serves && instance) return instance;
  }
  const message = `an object of the inner class ${inner.displayName} needs an enclosing ${outer.displayName}`;
  return code.error(span, message, `declare ${inner.name} static, or write outer.new ${inner.name}(…)`);
}

export function readLocal(code: Code, variable: Local, span: Span): Expression {
  if (variable.code === code) return read(variable, span);
  variable.capturedAt ??= span;
  for (const { owner, instance } of surrounders(code, span)) {
    if (owner.site && instance) return fieldOf(instance, owner.captures.fieldFor(variable), span);
  }
  return code.error(
    span,
    `static code cannot use the local variable '${variable.name}' from around its class`,
  );
}

/** What `code` puts in the hidden fields of an object of `created`. The list grows if the class captures more. */
export function hiddenValues(
  code: Code,
  created: ClassInfo,
  outer: Expression | undefined,
  span: Span,
): HiddenValue[] {
  const values: HiddenValue[] = [];
  if (created.outerField) {
    values.push({ field: created.outerField, value: outer ?? implicitOuter(code, created, span) });
  }
  if (created.site) {
    created.captures.watch((variable, field) =>
      values.push({ field, value: readLocal(code, variable, span) }),
    );
  }
  return values;
}
