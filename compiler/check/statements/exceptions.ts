/** `throw`, `try`, and which checked exceptions can leave a piece of code. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { classOf, type ClassInfo } from '../declarations/class.ts';
import { checkModifiers, has } from '../declarations/modifiers.ts';
import { checkAs } from '../expressions/expression.ts';
import { Local } from '../names/scope.ts';
import { resolveType } from '../names/type-names.ts';
import { isLibraryClass, isSubtype } from '../relations.ts';
import type { Catch, Statement } from '../typed.ts';
import { ERROR, typeName } from '../types.ts';
import { either } from './jumps.ts';
import { checkStatement } from './statement.ts';

export interface Raised {
  readonly thrown: ClassInfo;
  readonly span: Span;
}

const UNCHECKED = ['java.lang.RuntimeException', 'java.lang.Error'];
/** They are checked, but unchecked ones derive from them, so they can always be caught. */
const GENERAL = ['java.lang.Exception', 'java.lang.Throwable'];

function isChecked(thrown: ClassInfo): boolean {
  const isUnchecked = [...thrown.supertypes].some((type) =>
    UNCHECKED.some((name) => isLibraryClass(type, name)),
  );
  return !isUnchecked && !thrown.hasUnknownSupertype;
}

export function isHandledBy(thrown: ClassInfo, handlers: readonly ClassInfo[]): boolean {
  return !isChecked(thrown) || handlers.some((handler) => thrown.supertypes.has(handler));
}

export function raise(code: Code, thrown: ClassInfo, span: Span): void {
  if (isChecked(thrown)) code.raised.push({ thrown, span });
}

export function reportUnhandled(
  code: Code,
  raised: readonly Raised[],
  declared: readonly ClassInfo[],
  hint: string,
): void {
  for (const { thrown, span } of raised) {
    if (!isHandledBy(thrown, declared))
      code.errorIfParsed(span, `the checked exception ${thrown.displayName} is not handled`, hint);
  }
}

export function resolveThrowable(code: Code, node: syntax.Type): ClassInfo | undefined {
  const type = resolveType(code, node);
  if (isSubtype(code.world, type, code.world.libraryClass('java.lang.Throwable'))) return classOf(type);
  if (type !== ERROR) code.error(node.span, `${typeName(type)} is not a Throwable`);
  return undefined;
}

export function checkThrow(code: Code, node: syntax.Throw): Statement {
  const value = checkAs(code, node.value, code.world.libraryClass('java.lang.Throwable'));
  // Throwing what was caught throws no more than the try block could.
  const variable =
    value.kind === 'local' && node.value.kind !== 'cast' ? (value.variable as Local) : undefined;
  const caught = variable?.isAssigned ? undefined : variable?.caught;
  caught?.rethrows.push(node.value.span);
  for (const thrown of caught?.possible ?? [classOf(value.type)])
    if (thrown) raise(code, thrown, node.value.span);
  code.reach = 'dead';
  return { kind: 'throw', value, span: node.span };
}

export function checkTry(code: Code, node: syntax.Try): Statement {
  const [entry, firstRaised, firstJump, errors] = [
    code.reach,
    code.raised.length,
    code.jumps.length,
    code.world.errorCount,
  ];
  const body = checkStatement(code, node.body);
  const raised = code.raised.splice(firstRaised);
  const isCertain = code.world.errorCount === errors;
  const handlers: ClassInfo[] = [];
  let end = code.reach;
  let hasUnknownHandler = false;
  const catches = node.catches.map(({ parameter, body, span }): Catch => {
    const handler = resolveThrowable(code, parameter.type);
    const variable = new Local(parameter.name, handler ?? ERROR, has(parameter, 'final'));
    checkModifiers(code, parameter, 'a parameter', ['final']);
    if (handler) {
      const possible = raised.map(({ thrown }) => thrown);
      checkHandler(code, handler, handlers, isCertain ? possible : [handler], parameter.type.span);
      const caught = possible
        .filter((thrown) => !isHandledBy(thrown, handlers))
        .flatMap((thrown) =>
          thrown.supertypes.has(handler) ? [thrown] : handler.supertypes.has(thrown) ? [handler] : [],
        );
      variable.caught = { possible: caught, rethrows: [] };
      handlers.push(handler);
    } else hasUnknownHandler = true;
    return code.inBlock(() => {
      code.declare(variable);
      code.reach = entry;
      const checked = checkStatement(code, body);
      if (variable.isAssigned) for (const at of variable.caught?.rethrows ?? []) raise(code, handler!, at);
      end = either(end, code.reach);
      return { variable, body: checked, span };
    });
  });
  if (!hasUnknownHandler) code.raised.push(...raised.filter(({ thrown }) => !isHandledBy(thrown, handlers)));
  const [lastRaised, lastJump] = [code.raised.length, code.jumps.length];
  code.reach = entry;
  const finalizer = node.finalizer && checkStatement(code, node.finalizer);
  if (finalizer && code.reach === 'dead') {
    // A finally that cannot end cancels whatever was leaving the try.
    code.raised.splice(firstRaised, lastRaised - firstRaised);
    code.jumps.splice(firstJump, lastJump - firstJump);
  } else code.reach = end;
  return { kind: 'try', body, catches, finalizer, span: node.span };
}

function checkHandler(
  code: Code,
  handler: ClassInfo,
  earlier: readonly ClassInfo[],
  possible: readonly ClassInfo[],
  span: Span,
): void {
  const name = handler.displayName;
  const wider = earlier.find((other) => handler.supertypes.has(other));
  if (wider) return void code.error(span, `${name} is already caught, as ${wider.displayName}`);
  if (!isChecked(handler) || GENERAL.some((general) => isLibraryClass(handler, general))) return;
  if (!possible.some((thrown) => thrown.supertypes.has(handler) || handler.supertypes.has(thrown))) {
    code.errorIfParsed(span, `nothing in this try block throws ${name}`);
  }
}
