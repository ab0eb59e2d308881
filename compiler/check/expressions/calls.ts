import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { instanceOf } from '../declarations/captures.ts';
import { classOf, type ClassInfo } from '../declarations/class.ts';
import type { Callable, MethodInfo } from '../declarations/method.ts';
import { isAccessible } from '../names/access.ts';
import { findMethods, findType } from '../names/lookup.ts';
import { applyArguments, requireType, selectType } from '../names/type-names.ts';
import { arrayMemberHint } from '../names/array-hints.ts';
import { reportUnknown, reportUnknownMember, reportUnknownPath } from '../names/unknown.ts';
import { isLibraryClass, memberHolder } from '../relations.ts';
import type { Call, Expression } from '../typed.ts';
import { ERROR, typeName, VOID, type Type } from '../types.ts';
import { locationOf } from '../wording.ts';
import { ARRAY_METHODS, callArrayMethod } from './array-methods.ts';
import { anyInvalid, call, evaluate, invalid, retyped, sequence, Steps } from './build.ts';
import { isInstance } from './casts.ts';
import { concatenation, conditional } from './constants.ts';
import { asValue, checkValue } from './expression.ts';
import { checkSuper, meaningOf, typeMeaning, type Meaning } from './names.ts';
import { checkArguments, chooseOverload, findOverload, type Arguments, type Chosen } from './overloads.ts';
import { combineSections, isSection } from './sections.ts';
import { plottedArguments, viewedArguments } from './views.ts';

/** The methods of the library that take any value for its text. No parameter type would admit every tuple. */
const PRINTING = ['print', 'println', 'append', 'valueOf'];
/** Their functions apply to sections element by element. */
const MATH_CLASSES = ['java.lang.Math', 'spar.lang.Complex'];
/** Their methods take a section as a view. */
const MOVING_CLASSES = ['spar.lang.Collectives', 'spar.lang.Mesh'];

/** It may also be an instance of a template, in the older spelling: `Ring(double, 8)`. */
export function checkCall(code: Code, node: syntax.Call): Meaning {
  const { target, name, span } = node;
  if (!target) return checkBareCall(code, node);
  if (target.kind === 'super') return checkSuperCall(code, node, target);
  const qualifier = meaningOf(code, target);
  if (qualifier.kind === 'package') {
    const named = selectType(code, qualifier, name);
    if (named.kind === 'template')
      return typeMeaning(applyArguments(code, named, node.arguments, span), span);
    return giveUp(code, node, reportUnknownPath(code, qualifier.path, 'variable', 'class'));
  }
  if (qualifier.kind === 'typeName')
    return checkStaticCall(code, node, requireType(code, qualifier.named, target.span));
  const receiver = asValue(code, qualifier);
  if (receiver.type === ERROR) return giveUp(code, node, receiver);
  const elementClass = isSection(receiver) ? memberHolder(code.world, receiver.type.element) : undefined;
  const isOnElements =
    elementClass && (elementClass.methodsCalled(name.text).length > 0 || !ARRAY_METHODS.has(name.text));
  const holder = isOnElements ? elementClass : memberHolder(code.world, receiver.type);
  const given = checkArguments(code, holder?.methodsCalled(name.text) ?? [], node.arguments, span);
  if (!given) return invalid(span);
  if (!isOnElements) return invoke(code, receiver, name, given.values, span, holder && given.candidates);
  const onElement = ([element, ...values]: readonly Expression[]) =>
    invoke(code, element, name, values, span, given.candidates);
  return combineSections(code, [receiver, ...given.values], span, onElement, isSection);
}

/** Still looks for errors in the arguments of a call that is wrong. */
function giveUp(code: Code, node: syntax.Call, reported: Expression): Expression {
  for (const argument of node.arguments) {
    const meaning = meaningOf(code, argument);
    if (meaning.kind !== 'typeName') asValue(code, meaning);
  }
  return reported;
}

function choose(
  code: Code,
  given: Arguments,
  name: syntax.Identifier,
  holder?: ClassInfo,
  through = holder,
): Chosen | undefined {
  const isPrinting = holder?.isLibrary && PRINTING.includes(name.text);
  const values = given.values.map((value) =>
    isPrinting && value.type.kind === 'tuple' ? concatenation([value], code.world.string, value.span) : value,
  );
  const isVisible = (method: Callable) =>
    isAccessible(code, method, method.access === 'private' ? holder : through);
  const chosen = chooseOverload(code, { ...given, values }, isVisible, name.span, holder);
  return chosen?.method.result === ERROR ? undefined : chosen;
}

function checkBareCall(code: Code, node: syntax.Call): Meaning {
  const { name, span } = node;
  const found = findMethods(code, name.text);
  if (!found) {
    const named = findType(code, name);
    const isTemplate = named?.kind === 'template' || (named && classOf(named)?.template);
    if (isTemplate) return typeMeaning(applyArguments(code, named, node.arguments, span), span);
    return giveUp(code, node, reportUnknown(code, name, 'method'));
  }
  const given = checkArguments(code, found.members, node.arguments, span);
  const chosen = given && choose(code, given, name, found.holder);
  if (!chosen) return invalid(span);
  const { method } = chosen;
  if (!found.holder) noteTopLevelCall(code, method, given, name.span);
  const receiver = method.isStatic
    ? undefined
    : instanceOf(code, found.holder!, `the method ${method.display}`, name.span);
  return receiver?.type === ERROR ? receiver : call(receiver, method, chosen.arguments, span);
}

/** A user who edits a parameter's type and runs the cell again would not expect the old method to be called. */
function noteTopLevelCall(
  code: Code,
  method: MethodInfo,
  { candidates, values }: Arguments,
  span: Span,
): void {
  const { unit, uses } = code.scope;
  uses.set(`method ${method.overloadKey}`, method);
  if (method.surrounding.unit === unit) return;
  const newer = findOverload(
    code.world,
    candidates.filter(({ surrounding }) => surrounding.unit === unit),
    values,
  );
  if (newer)
    code.warn(
      span,
      `this calls ${method.display} from ${locationOf(method.span)}, not ${newer.best[0].display} from this cell`,
    );
}

function checkSuperCall(code: Code, node: syntax.Call, target: syntax.Super): Expression {
  const { name, span } = node;
  const found = checkSuper(code, target);
  if (!found) return giveUp(code, node, invalid(span));
  const candidates = found.holder.methodsCalled(name.text);
  if (candidates.length === 0)
    return giveUp(code, node, reportUnknownMember(code, found.holder, name, 'method'));
  const given = checkArguments(code, candidates, node.arguments, span);
  const chosen = given && choose(code, given, name, found.holder, found.heir);
  if (!chosen) return invalid(span);
  const { method } = chosen;
  if (method.isAbstract)
    return code.error(name.span, `${method.display} is abstract in ${method.owner!.displayName}`);
  return {
    ...(call(method.isStatic ? undefined : found.object, method, chosen.arguments, span) as Call),
    isVirtual: false,
  };
}

function checkStaticCall(code: Code, node: syntax.Call, type: Type): Meaning {
  const { name, span } = node;
  const holder = classOf(type);
  if (!holder)
    return giveUp(
      code,
      node,
      type === ERROR ? invalid(span) : code.error(name.span, `${typeName(type)} has no methods`),
    );
  const candidates = holder.methodsCalled(name.text);
  if (candidates.length === 0) {
    if (holder.typesCalled(name.text)[0]?.kind !== 'template')
      return giveUp(code, node, reportUnknownMember(code, holder, name, 'method'));
    return typeMeaning(applyArguments(code, selectType(code, holder, name), node.arguments, span), span);
  }
  const given = checkArguments(code, candidates, node.arguments, span);
  if (!given) return invalid(span);
  const callWith = (values: readonly Expression[]) => {
    const chosen = choose(code, { ...given, values }, name, holder);
    if (!chosen) return invalid(span);
    if (chosen.method.isStatic) return call(undefined, chosen.method, chosen.arguments, span);
    return code.error(name.span, `the method ${chosen.method.display} is not static, so it needs an object`);
  };
  if (MOVING_CLASSES.some((known) => isLibraryClass(holder, known))) {
    const values = viewedArguments(code, name.text, given.values);
    return anyInvalid(...values) ? invalid(span) : callWith(values);
  }
  if (isLibraryClass(holder, 'spar.lang.Plot')) return callWith(plottedArguments(code, given.values));
  const isOnElements =
    given.values.some(isSection) && MATH_CLASSES.some((known) => isLibraryClass(holder, known));
  return isOnElements ? combineSections(code, given.values, span, callWith) : callWith(given.values);
}

/** `receiver.name(values)`. `candidates` are the methods of that name, if they have been looked up. */
export function invoke(
  code: Code,
  receiver: Expression,
  name: syntax.Identifier,
  values: readonly Expression[],
  span: Span,
  candidates?: readonly Callable[],
): Expression {
  const { type } = receiver;
  if (anyInvalid(receiver, ...values)) return invalid(span);
  if (type.kind === 'array' && ARRAY_METHODS.has(name.text))
    return callArrayMethod(code, receiver, name.text, values, span);
  const holder = type.kind === 'array' ? code.world.object : memberHolder(code.world, type);
  candidates ??= holder?.methodsCalled(name.text) ?? [];
  if (!holder || candidates.length === 0) {
    if (holder && type.kind !== 'array') return reportUnknownMember(code, holder, name, 'method');
    const forArrays = arrayMemberHint(name.text, ARRAY_METHODS.keys());
    return code.error(name.span, `${typeName(type)} has no method '${name.text}'`, holder && forArrays);
  }
  if (isLibraryClass(holder, 'spar.lang.Figure')) values = plottedArguments(code, values);
  const chosen = choose(code, { candidates, values }, name, holder);
  if (!chosen) return invalid(span);
  const { method } = chosen;
  if (!method.isStatic) {
    return holder.builtInArray && method.owner!.builtInArray
      ? callOnArrayOrObject(code, receiver, chosen, span)
      : call(receiver, method, chosen.arguments, span);
  }
  if (holder.isInterface)
    return code.error(name.span, `call the static method ${method.display} on ${holder.displayName} itself`);
  return sequence([evaluate(receiver)], call(undefined, method, chosen.arguments, span), span);
}

/** Built-in arrays implement `Array(| t, n |)` without having its methods. */
function callOnArrayOrObject(
  code: Code,
  receiver: Expression,
  { method, arguments: given }: Chosen,
  span: Span,
): Expression {
  const builtIn = method.owner!.builtInArray!;
  const steps = new Steps();
  const [object, ...values] = steps.share(receiver, ...given);
  const condition = isInstance(object, builtIn, span);
  const onArray = callArrayMethod(code, retyped(object, builtIn), method.name, values, span);
  const onObject = call(object, method, values, span);
  if (method.result !== VOID)
    return steps.finish(conditional(condition, onArray, onObject, method.result, span), span);
  steps.statements.push({
    kind: 'if',
    condition,
    whenTrue: evaluate(onArray),
    whenFalse: evaluate(onObject),
    span,
  });
  return steps.finish(undefined, span);
}

/** Gives its operand, or throws `NullPointerException`. */
export function nonNull(code: Code, value: Expression): Expression {
  const { span } = value;
  const steps = new Steps();
  const held = steps.hold(value);
  steps.run(call(held, code.world.object.methodsNamed('getClass')[0], [], span));
  return steps.finish(held, span);
}

export function checkValues(code: Code, nodes: readonly syntax.Expression[]): Expression[] {
  return nodes.map((node) => checkValue(code, node));
}
