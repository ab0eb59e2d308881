/** The bodies of methods and constructors. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { checkAssignments } from '../assignments.ts';
import { Code } from '../code.ts';
import { block, evaluate, invalid } from '../expressions/build.ts';
import { checkOuterObject, chooseConstructor } from '../expressions/object-creation.ts';
import { findOverload } from '../expressions/overloads.ts';
import { statementUnderPragmas } from '../pragmas/apply.ts';
import { readPragmas } from '../pragmas/directives.ts';
import { checkDataPlacement } from '../pragmas/placement.ts';
import { reportUnhandled } from '../statements/exceptions.ts';
import { checkStatements } from '../statements/statement.ts';
import type { LocalSymbol } from '../symbols.ts';
import type { Body, Placement, Statement } from '../typed.ts';
import { ERROR, typeName, VOID } from '../types.ts';
import { hiddenValues } from './captures.ts';
import type { MethodInfo } from './method.ts';
import { variablePragmas } from './variable.ts';

export function checkBody(method: MethodInfo): Body | undefined {
  const { declaration, owner } = method;
  const code = new Code(method.surrounding, method.isConstructor ? 'constructor' : 'method', method.isStatic);
  code.method = method;
  const placedParameters = declareParameters(code, method);
  const directives = readPragmas(code, declaration.pragmas, 'a method', [
    'on',
    'resident',
    'nocommunication',
  ]);
  const { body } = declaration;
  if (!body) return undefined;
  const prologue = declaration.kind === 'constructor' ? checkPrologue(code, method, declaration.call) : [];
  if (declaration.kind === 'method') {
    const { on } = readPragmas(code, declaration.result.pragmas, 'a result', ['on']);
    code.resultPlacement = on && checkDataPlacement(code, on, method.result);
  }
  const checked = statementUnderPragmas(code, directives, () =>
    block(checkStatements(code, body.statements), body.span),
  );
  const statements = [...prologue, ...(checked.kind === 'block' ? checked.statements : [checked])];
  if (code.reach === 'alive' && method.result !== VOID && method.result !== ERROR) {
    const message = `missing return: ${method.display} can end without returning ${typeName(method.result)}`;
    code.errorIfParsed({ ...body.span, start: body.span.end - 1 }, message);
  }
  reportUnhandled(code, code.raised, method.throws, `catch it, or add a throws clause to ${method.display}`);
  const finals = method.isConstructor ? owner!.initializers.blankFinals(false) : [];
  checkAssignments(code, statements, finals);
  return { statements, placedParameters };
}

function declareParameters(code: Code, method: MethodInfo): Map<LocalSymbol, Placement> {
  const placed = new Map<LocalSymbol, Placement>();
  for (const parameter of method.parameters) code.declare(parameter);
  method.parameters.forEach((parameter, k) => {
    const { on } = variablePragmas(code, method.parameterNodes[k]);
    parameter.placement = on && checkDataPlacement(code, on, parameter.type);
    if (parameter.placement && parameter.type.kind === 'array') placed.set(parameter, parameter.placement);
  });
  return placed;
}

/** The call of another constructor, and then the instance initialisers if that one does not run them. */
function checkPrologue(
  code: Code,
  method: MethodInfo,
  call: syntax.ConstructorCall | undefined,
): Statement[] {
  code.isEarly = true;
  const construct = checkConstructorCall(
    code,
    method,
    call ?? { target: 'super', arguments: [], span: method.span },
  );
  code.isEarly = false;
  if (call?.target === 'this') return construct;
  const { statements, raised } = method.owner!.initializers.ofInstance();
  code.raised.push(...raised);
  return [...construct, ...statements];
}

function checkConstructorCall(code: Code, method: MethodInfo, call: syntax.ConstructorCall): Statement[] {
  const owner = method.owner!;
  const span: Span = call.span;
  const isDelegating = call.target === 'this';
  const target = isDelegating ? owner : owner.superclass;
  if (!target || (!isDelegating && owner.known.hasUnknown)) return [];
  if (call.span === method.span && !findOverload(code.world, target.constructors, [])) {
    const message = `the constructor of ${owner.displayName} calls super() implicitly, but every constructor of ${target.displayName} takes arguments`;
    code.errorIfParsed(span, message, 'write a constructor that starts with super(…)');
    return [];
  }
  const outer = call.outer && checkOuterObject(code, call.outer, target);
  const chosen = chooseConstructor(code, target, call.arguments, span, true);
  if (!chosen) return isDelegating ? [evaluate(invalid(span))] : [];
  if (isDelegating) method.delegate = chosen.method;
  const hidden = isDelegating ? [] : hiddenValues(code, target, outer, span);
  return [{ kind: 'construct', hidden, ...chosen, span }];
}
