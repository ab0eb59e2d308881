/** `new` of objects, anonymous classes included. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { checkAssignments } from '../assignments.ts';
import { Code } from '../code.ts';
import { hiddenValues, implicitOuter } from '../declarations/captures.ts';
import { ClassInfo, classOf } from '../declarations/class.ts';
import { defaultConstructor } from '../declarations/members.ts';
import { WrittenConstructor, type Callable } from '../declarations/method.ts';
import { checkClass } from '../declarations/rules.ts';
import { isAccessible } from '../names/access.ts';
import { Local, type TypeBinding } from '../names/scope.ts';
import {
  applyArguments,
  requireType,
  resolveName,
  selectType,
  type PackagePath,
} from '../names/type-names.ts';
import type { Expression, Statement } from '../typed.ts';
import { ERROR, typeName } from '../types.ts';
import { fieldOf, invalid, read, self, Steps } from './build.ts';
import { checkValues, nonNull } from './calls.ts';
import { checkAs, checkValue } from './expression.ts';
import { checkArguments, chooseOverload, type Chosen } from './overloads.ts';

/** `isForHeir` says that the constructor is called for a subclass, which may use a protected one. */
export function chooseConstructor(
  code: Code,
  created: ClassInfo,
  nodes: readonly syntax.Expression[],
  at: Span,
  isForHeir: boolean,
): Chosen | undefined {
  const given = checkArguments(code, created.members().constructors, nodes, at);
  const isVisible = (method: Callable) =>
    (isForHeir && method.access === 'protected') || isAccessible(code, method, created);
  return given && chooseOverload(code, given, isVisible, at);
}

/** The `outer` of `outer.super(…)`. */
export function checkOuterObject(code: Code, node: syntax.Expression, inner: ClassInfo): Expression {
  if (inner.outerField) return nonNull(code, checkAs(code, node, inner.enclosing!));
  return code.error(node.span, `${inner.displayName} is not an inner class, so it takes no enclosing object`);
}

function resolveCreated(
  code: Code,
  node: syntax.NewObject,
  outer: Expression | undefined,
): TypeBinding | PackagePath {
  if (!outer) return resolveName(code, node.type);
  const { qualifier, name, arguments: list, span } = node.type;
  if (qualifier) return code.error(span, 'after outer.new, a class goes by its simple name').type;
  const named = selectType(code, outer.type, name);
  return list ? applyArguments(code, named, list, span) : named;
}

export function checkNewObject(code: Code, node: syntax.NewObject): Expression {
  const { span, body } = node;
  const at = node.type.span;
  const given = node.outer && checkValue(code, node.outer);
  let named = resolveCreated(code, node, given);
  let nodes = node.arguments;
  if (named.kind === 'template' && nodes.length >= named.parameters.length) {
    // In the older spelling, `new Ring(double, 8)`, the template's arguments come first among the constructor's.
    const count = named.parameters.length;
    [named, nodes] = [applyArguments(code, named, nodes.slice(0, count), span), nodes.slice(count)];
  }
  const type = requireType(code, named, at);
  const created = classOf(type);
  const objection = created
    ? objectionTo(created, node)
    : `new cannot make ${typeName(type)}, which is not a class`;
  if (!created || objection) {
    checkValues(
      code,
      nodes.filter(({ kind }) => kind !== 'type'),
    );
    return type === ERROR ? invalid(span) : code.error(at, objection!);
  }
  const outer = given ? nonNull(code, given) : created.outerField && implicitOuter(code, created, at);
  const constructed = created.isInterface ? code.world.object : created;
  const chosen = chooseConstructor(code, constructed, nodes, at, body !== undefined);
  if (body) return checkAnonymous(code, node, body, created, outer, chosen);
  if (!chosen || outer?.type === ERROR) return invalid(span);
  return {
    kind: 'newObject',
    hidden: hiddenValues(code, created, outer, at),
    ...chosen,
    type: created,
    span,
  };
}

function objectionTo(
  created: ClassInfo,
  { body, outer, arguments: list }: syntax.NewObject,
): string | undefined {
  const name = created.displayName;
  if (outer && !created.outerField) return `${name} is not an inner class, so it takes no enclosing object`;
  if (!body)
    return created.isAbstract
      ? `new cannot make ${name}, which is ${created.isInterface ? 'an interface' : 'abstract'}`
      : undefined;
  if (created.isInterface && list.length > 0)
    return `the interface ${name} has no constructor to take arguments`;
  return created.isFinal ? `cannot extend the final class ${name}` : undefined;
}

/** Its constructor takes the enclosing object of its superclass, if there is one, and then what `chosen` takes. */
function checkAnonymous(
  code: Code,
  node: syntax.NewObject,
  body: syntax.ClassBody,
  base: ClassInfo,
  outer: Expression | undefined,
  chosen: Chosen | undefined,
): Expression {
  const { span } = node.type;
  const header = { modifiers: [], pragmas: [], isInterface: false, interfaces: [] };
  const declaration = { kind: 'class', ...header, name: { text: '', span }, body, span } as const;
  const anonymous = new ClassInfo(declaration, code.scope, 'anonymous', code, undefined, base);
  checkClass(anonymous);
  if (!chosen || outer?.type === ERROR) return invalid(node.span);

  const values = outer ? [outer, ...chosen.arguments] : chosen.arguments;
  const types = [...(outer ? [outer] : []), ...chosen.method.parameters].map(({ type }) => type);
  const parameters = types.map((type, k) => new Local({ text: `argument${k}`, span }, type, true));
  const passed = parameters.map((parameter) => read(parameter, span));
  const inside = new Code(anonymous.scope, 'constructor', false);
  const hidden = hiddenValues(inside, anonymous.superclass!, outer && passed.shift(), span);
  const initialization = anonymous.initializers.ofInstance();
  const construct: Statement = { kind: 'construct', hidden, method: chosen.method, arguments: passed, span };
  const statements = [construct, ...initialization.statements];
  checkAssignments(inside, statements, anonymous.initializers.blankFinals(false));
  code.raised.push(...initialization.raised);
  const written = { parameters, body: { statements, placedParameters: new Map() } };
  const method = new WrittenConstructor(defaultConstructor(anonymous), anonymous.scope, written);
  anonymous.members().constructors.push(method);
  const own = hiddenValues(code, anonymous, undefined, span);
  // Its initialisers run here, so the final fields that they read must have their values.
  const steps = new Steps();
  for (const [field, at] of anonymous.finalsRead) {
    if (field.isStatic || anonymous.outerField)
      steps.run(fieldOf(field.isStatic ? undefined : self(field.owner, at), field, at));
  }
  return steps.finish(
    { kind: 'newObject', hidden: own, method, arguments: values, type: anonymous, span: node.span },
    node.span,
  );
}
