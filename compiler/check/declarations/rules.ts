/** Checks a class whole: what its declarations may say, and then all of its code. */
import type { ModifierName } from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { readPragmas } from '../pragmas/directives.ts';
import { ERROR } from '../types.ts';
import type { Declared } from '../world.ts';
import type { ClassInfo } from './class.ts';
import type { FieldInfo } from './field.ts';
import type { Callable, MethodInfo, MethodNode } from './method.ts';
import { ACCESS, checkModifiers, has, METHOD_CONFLICTS } from './modifiers.ts';
import { checkObligations, checkOverriding } from './overriding.ts';

export function checkClass(declared: Declared): void {
  checkClassHeader(declared);
  if (declared.kind === 'template') return;
  const { inOrder, methods, constructors } = declared.members();
  void declared.supertypes;
  for (const overloads of [...methods.values(), constructors]) reportDuplicateMethods(overloads);
  for (const member of inOrder) {
    if (member.kind === 'field') checkField(member);
    else if (member.kind === 'class' || member.kind === 'template') checkClass(member);
    else if (member.kind !== 'initializer') checkMethod(member);
    else if (!declared.isInterface) declared.initializers.check(member);
    else declared.newCode().error(member.span, 'an interface cannot have an initialiser block');
  }
  void declared.staticInitializer;
  checkObligations(declared);
  reportConstructorCycle(declared);
}

function checkClassHeader(declared: Declared): void {
  const { declaration, nesting, name, span, surrounding } = declared;
  const code = new Code(surrounding, 'header');
  const isInScript = surrounding.unit.kind === 'cell' || surrounding.unit.kind === 'script';
  const allowed: ModifierName[] = ['abstract', 'strictfp'];
  if (!declaration.isInterface) allowed.push('final');
  if (nesting === 'member' && declared.enclosing!.isInterface) allowed.push('public', 'static');
  else if (nesting === 'member' || (nesting === 'top' && isInScript)) allowed.push(...ACCESS, 'static');
  else if (nesting === 'top') allowed.push('public');
  const place = nesting === 'top' ? 'top-level' : nesting;
  checkModifiers(code, declaration, `a ${place} ${declaration.isInterface ? 'interface' : 'class'}`, allowed);
  readPragmas(code, declaration.pragmas, 'a class', []);
  reportDuplicateParameters(code, declaration.parameters ?? []);
  for (let outer = declared.enclosing; outer && name; outer = outer.enclosing) {
    if (outer.name === name) code.error(span, `a class cannot be named '${name}' like a class around it`);
  }
}

function reportDuplicateParameters(code: Code, parameters: MethodNode['parameters']): void {
  parameters.forEach(({ name }, k) => {
    if (parameters.findIndex((other) => other.name.text === name.text) < k) {
      code.error(name.span, `'${name.text}' is already declared`);
    }
  });
}

function checkField(field: FieldInfo): void {
  const { owner, declaration } = field;
  const code = owner.newCode();
  if (owner.isInterface)
    checkModifiers(code, declaration, 'a field of an interface', ['public', 'static', 'final']);
  else checkModifiers(code, declaration, 'a field', [...ACCESS, 'static', 'final', 'transient', 'volatile']);
  owner.initializers.check(field);
  void field.type;
}

export function reportDuplicateMethods(overloads: readonly Callable[]): void {
  const seen = new Set<string>();
  for (const method of overloads) {
    const isBroken = method.kind === 'method' && method.parameters.some(({ type }) => type === ERROR);
    if (seen.has(method.signature) && !isBroken) {
      const place = method.owner?.displayName ?? 'this cell';
      method.newCode().error(method.span, `${method.display} is already declared in ${place}`);
    }
    seen.add(method.signature);
  }
}

export function checkMethod(method: Callable): void {
  const code = method.newCode();
  const { declaration, owner, span } = method;
  checkMethodModifiers(code, method);
  for (const parameter of declaration.parameters) {
    if (parameter.kind === 'parameter') checkModifiers(code, parameter, 'a parameter', ['final']);
  }
  if (method.isInline && !method.isConstructor && !method.isStatic && !method.isFinal && !owner?.isFinal) {
    code.error(span, 'an inline method must be static or final');
  }
  if (method.isConstructor && owner!.isInterface) code.error(span, 'an interface cannot have a constructor');
  else if (method.kind === 'generic') {
    reportDuplicateParameters(code, declaration.parameters);
    if (!method.isInline)
      code.error(span, 'only an inline method can have type parameters', 'declare it inline');
    else if (!declaration.body) code.error(span, `${method.display} needs a body`);
  } else {
    checkPresenceOfBody(code, method);
    checkOverriding(code, method);
    void [method.result, method.throws, method.body];
  }
}

function checkMethodModifiers(code: Code, { declaration, owner, isConstructor }: Callable): void {
  const check = (what: string, ...allowed: ModifierName[]) =>
    checkModifiers(code, declaration, what, allowed, METHOD_CONFLICTS);
  const common = [...ACCESS, 'static', 'final', 'synchronized', 'strictfp', 'inline'] as const;
  if (isConstructor) check('a constructor', ...ACCESS, 'inline');
  else if (!owner) check('a top-level method', ...common);
  else if (!owner.isInterface) check('a method', ...common, 'abstract', 'native');
  else check('a method of an interface', 'public', 'private', 'abstract', 'static', 'strictfp', 'inline');
}

function checkPresenceOfBody(code: Code, method: MethodInfo): void {
  const { declaration, owner, span, display } = method;
  if (declaration.body && (method.isAbstract || method.isNative)) {
    const what = method.isNative
      ? 'a native'
      : has(declaration, 'abstract')
        ? 'an abstract'
        : "an interface's";
    code.error(span, `${what} method cannot have a body`);
  } else if (!declaration.body && !method.isAbstract && !method.isNative) {
    code.error(span, `${display} needs a body`, owner && 'or declare it abstract');
  }
}

function reportConstructorCycle(owner: ClassInfo): void {
  const { constructors } = owner;
  const looping = constructors.find((first) => {
    let next = first.delegate;
    for (let steps = 0; next && next !== first && steps < constructors.length; steps++) next = next.delegate;
    return next === first;
  });
  if (looping)
    owner.newCode().error(looping.span, `the constructor ${looping.display} ends up calling itself`);
}
