/** Chooses among methods of one name (JLS 15.12.2). */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { classOf, type ClassInfo } from '../declarations/class.ts';
import type { Callable, MethodInfo } from '../declarations/method.ts';
import { checkTypeArgument, instantiateMethod } from '../declarations/templates.ts';
import { reportInaccessible } from '../names/access.ts';
import { findType, findVariable } from '../names/lookup.ts';
import type { TypeBinding } from '../names/scope.ts';
import { isHandledBy, raise } from '../statements/exceptions.ts';
import type { Expression } from '../typed.ts';
import { ERROR, typeName, type ArrayType, type Type } from '../types.ts';
import { counted, listed } from '../wording.ts';
import type { World } from '../world.ts';
import { anyInvalid } from './build.ts';
import { convert, fits, mismatchHint, typeFits, type Leeway } from './conversion.ts';
import { checkValue } from './expression.ts';

export interface Chosen {
  readonly method: MethodInfo;
  readonly arguments: readonly Expression[];
}

export interface Arguments {
  readonly candidates: readonly Callable[];
  readonly values: readonly Expression[];
}

/** The class, or the package, that an argument names. It reports nothing. */
function quietName(code: Code, node: syntax.Expression): TypeBinding | string | undefined {
  if (node.kind === 'name') {
    if (findVariable(code, node.name)) return undefined;
    return findType(code, { text: node.name, span: node.span }) ?? node.name;
  }
  if (node.kind !== 'member') return undefined;
  const outer = quietName(code, node.target);
  const { text } = node.name;
  if (typeof outer === 'string') return code.scope.unit.findClass(outer, text) ?? `${outer}.${text}`;
  return outer && outer.kind !== 'template' ? classOf(outer)?.typesCalled(text)[0] : undefined;
}

function denotesType(code: Code, node: syntax.Expression): boolean {
  if (node.kind === 'tuple') return node.elements.every((element) => denotesType(code, element));
  if (node.kind === 'binary') return node.operator === '^' && denotesType(code, node.left);
  return node.kind === 'type' || typeof quietName(code, node) === 'object';
}

/** Where some arguments are types, the candidates become the instances that they make. */
export function checkArguments(
  code: Code,
  candidates: readonly Callable[],
  nodes: readonly syntax.Expression[],
  span: Span,
): Arguments | undefined {
  const generics = candidates.filter((candidate) => candidate.kind === 'generic');
  const isType = nodes.map((node) => generics.length > 0 && denotesType(code, node));
  const values = nodes.filter((_, k) => !isType[k]).map((node) => checkValue(code, node));
  const types = nodes.filter((_, k) => isType[k]).map((node) => checkTypeArgument(code, node));
  if (anyInvalid(...values) || types.includes(ERROR)) return undefined;
  if (types.length === 0) return { candidates, values };
  const instances = generics
    .filter(({ declaration: { parameters } }) => {
      const positions = Array.from({ length: Math.max(parameters.length, nodes.length) }, (_, k) => k);
      return positions.every((k) => (parameters[k]?.kind === 'typeParameter') === (isType[k] ?? false));
    })
    .map((generic) => instantiateMethod(code, generic, types, span));
  if (instances.length === 0)
    code.error(
      span,
      `the types among these arguments do not fit ${listed(generics.map(({ display }) => display))}`,
    );
  return instances.length > 0 && instances.every((instance) => instance !== undefined)
    ? { candidates: instances, values }
    : undefined;
}

function parameterType(method: MethodInfo, position: number, isSpread: boolean): Type {
  const last = method.parameters.length - 1;
  if (!isSpread || position < last) return method.parameters[position].type;
  return (method.parameters[last].type as ArrayType).element ?? ERROR;
}

const PHASES: readonly { leeway: Leeway; isSpread: boolean }[] = [
  { leeway: 'widening', isSpread: false },
  { leeway: 'boxing', isSpread: false },
  { leeway: 'boxing', isSpread: true },
];

function takes(method: MethodInfo, count: number, isSpread: boolean): boolean {
  const { length } = method.parameterNodes;
  return isSpread ? method.isVariadic && count >= length - 1 : count === length;
}

/** The most specific methods that apply: one, unless the call is ambiguous. */
export function findOverload(
  world: World,
  candidates: readonly Callable[],
  values: readonly Expression[],
): { best: readonly MethodInfo[]; isSpread: boolean } | undefined {
  const methods = candidates.filter((candidate) => candidate.kind === 'method');
  for (const { leeway, isSpread } of PHASES) {
    const applicable = methods.filter(
      (method) =>
        takes(method, values.length, isSpread) &&
        values.every((value, k) => fits(world, value, parameterType(method, k, isSpread), leeway)),
    );
    if (applicable.length === 0) continue;
    const isAsSpecific = (one: MethodInfo, other: MethodInfo) =>
      Array.from({ length: Math.max(values.length, one.parameters.length, other.parameters.length) }).every(
        (_, k) =>
          typeFits(world, parameterType(one, k, isSpread), parameterType(other, k, isSpread), 'widening'),
      );
    const best = applicable.filter((one) =>
      applicable.every((other) => one === other || isAsSpecific(one, other)),
    );
    return { best: best.length > 0 ? best : applicable, isSpread };
  }
  return undefined;
}

/** `at` is where an error is marked. The chosen method's exceptions are raised there. */
export function chooseOverload(
  code: Code,
  { candidates, values }: Arguments,
  isVisible: (method: Callable) => boolean,
  at: Span,
  holder?: ClassInfo,
): Chosen | undefined {
  const { world } = code;
  const visible = candidates.filter(isVisible);
  const found = findOverload(world, visible, values);
  if (!found) {
    const hidden =
      findOverload(world, candidates, values)?.best[0] ?? (visible.length === 0 && candidates[0]);
    if (hidden) reportInaccessible(code, at, hidden.display, hidden);
    else reportNoOverload(code, visible, values, at);
    return undefined;
  }
  const [method, rival] = found.best;
  if (found.best.some(({ parameters }) => parameters.some(({ type }) => type === ERROR))) return undefined;
  if (rival) {
    code.error(
      at,
      `this call is ambiguous: both ${method.display} and ${rival.display} fit`,
      'cast an argument',
    );
    return undefined;
  }
  if (method.typeArguments.length > 0) world.later(() => void method.body);
  for (const thrown of thrownThrough(holder, method)) raise(code, thrown, at);
  const converted = values.map((value, k) => convert(world, value, parameterType(method, k, found.isSpread)));
  if (!found.isSpread) return { method, arguments: converted };
  const elements = converted.splice(method.parameters.length - 1);
  const { type } = method.parameters.at(-1)!;
  return {
    method,
    arguments: [...converted, { kind: 'arrayLiteral', shape: [elements.length], elements, type, span: at }],
  };
}

/** A method that `holder` inherits from several interfaces can throw only what they all allow. */
function thrownThrough(holder: ClassInfo | undefined, method: MethodInfo): readonly ClassInfo[] {
  if (!holder || !method.isAbstract || method.throws.length === 0) return method.throws;
  const lists = [...holder.supertypes]
    .flatMap((parent) => parent.methodsNamed(method.name))
    .filter(({ isAbstract, signature }) => isAbstract && signature === method.signature)
    .map(({ throws }) => throws);
  return lists.flat().filter((thrown) => lists.every((allowed) => isHandledBy(thrown, allowed)));
}

function reportNoOverload(
  code: Code,
  candidates: readonly Callable[],
  values: readonly Expression[],
  at: Span,
): void {
  const [first] = candidates;
  const { text } = first.declaration.name;
  if (code.world.reporter?.mayBeLostToSyntaxError(text)) return;
  const sameCount = candidates
    .filter((candidate) => candidate.kind === 'method')
    .filter((method) => takes(method, values.length, false));
  if (sameCount.length === 1 && !sameCount[0].isVariadic) {
    const [{ parameters, display }] = sameCount;
    const k = values.findIndex((value, k) => !fits(code.world, value, parameters[k].type, 'boxing'));
    const message = `${display} expects ${typeName(parameters[k].type)} here, but this is ${typeName(values[k].type)}`;
    code.error(values[k].span, message, mismatchHint(code.world, values[k], parameters[k].type));
  } else if (candidates.length === 1 && first.kind === 'method' && !first.isVariadic) {
    code.error(
      at,
      `${first.display} takes ${counted(first.parameters.length, 'argument')}, not ${values.length}`,
    );
  } else {
    const given = values.map(({ type }) => typeName(type)).join(', ');
    const known = listed(
      candidates.map(({ display }) => display),
      8,
    );
    code.error(
      at,
      `no ${first.isConstructor ? 'constructor' : 'method'} fits ${text}(${given})`,
      first.owner?.binaryName === 'java.lang.Math' && given.includes('complex')
        ? 'the functions of complex numbers are in Complex, as in Complex.abs(z)'
        : `there is ${known}`,
    );
  }
}
