/** Templates, and methods with `type` parameters. Each list of arguments gets a copy, checked on its own. */
import { spanText, type Span } from '../../source.ts';
import { typeFromExpression } from '../../syntax/reinterpret.ts';
import type * as syntax from '../../syntax/tree.ts';
import { Code } from '../code.ts';
import { constantSource } from '../expressions/constants.ts';
import { checkConstant } from '../expressions/expression.ts';
import { cached } from '../lazy.ts';
import { LIMITS } from '../limits.ts';
import { Scope, type TypeBinding } from '../names/scope.ts';
import { arrayType, resolveType } from '../names/type-names.ts';
import type { Expression } from '../typed.ts';
import { ERROR, tupleOf, typeName, type Type } from '../types.ts';
import { counted } from '../wording.ts';
import type { Declared } from '../world.ts';
import { ClassInfo, ClassLike, type Nesting } from './class.ts';
import { MethodInfo, type GenericMethod } from './method.ts';
import { checkClass } from './rules.ts';

const ARRAY_INTERFACES = ['spar.lang.Array', 'spar.lang.ElasticArray'];
const LONGEST_NAME = 200;

/** The instances of one template. They are forgotten together with the classes among their arguments. */
export class InstanceCache<Instance> {
  private readonly byTypes = new WeakMap<Type, Map<string, Instance>>();

  withTypes(types: readonly Type[]): Map<string, Instance> {
    return cached(this.byTypes, tupleOf(types), () => new Map());
  }
}

export interface Template extends ClassLike {
  readonly kind: 'template';
  /** `Ring(| type t, int n |)` */
  readonly display: string;
  readonly parameters: readonly (syntax.Parameter | syntax.TypeParameter)[];
  readonly instances: InstanceCache<ClassInfo>;
}

export function declareClass(
  declaration: syntax.ClassDeclaration,
  surrounding: Scope,
  nesting: Nesting,
  site?: Code,
): Declared {
  const { parameters, name } = declaration;
  if (!parameters) return new ClassInfo(declaration, surrounding, nesting, site);
  surrounding.unit.pinEarlierNames(declaration.span);
  return Object.assign(new ClassLike(declaration, surrounding, nesting, site), {
    kind: 'template' as const,
    display: `${name.text}(| ${parameters.map(({ span }) => spanText(span)).join(', ')} |)`,
    parameters,
    instances: new InstanceCache<ClassInfo>(),
  });
}

export function checkTypeArgument(code: Code, node: syntax.Expression): Type {
  const written = typeFromExpression(node);
  if (written) return resolveType(code, written);
  return node.kind === 'error' ? ERROR : code.error(node.span, 'expected a type, not a value').type;
}

/** The scope for the parameters of a new instance, unless there are too many instances. */
function instanceScope(code: Code, surrounding: Scope, name: string, span: Span): Scope | undefined {
  const depth = (code.scope.instance?.depth ?? 0) + 1;
  const isTooDeep = depth > LIMITS.instanceDepth;
  if (!isTooDeep && ++code.world.spent.instances <= LIMITS.instances) {
    return new Scope(surrounding, { instance: { name, span, depth } });
  }
  const excess = isTooDeep
    ? `more than ${LIMITS.instanceDepth} instances, each needed by the one before`
    : `more than ${LIMITS.instances} instances`;
  const hint = 'end the recursion with an if on a parameter: the branch that is not taken is not expanded';
  code.world.report({ severity: 'error', span, message: `templates expand to ${excess}`, hint }, 'expansion');
  return undefined;
}

function shortened(text: string): string {
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text;
}

export function instantiate(
  code: Code,
  template: Template,
  list: readonly syntax.Expression[],
  span: Span,
): Type {
  const { parameters, surrounding } = template;
  if (list.length !== parameters.length) {
    const message = `${template.display} takes ${counted(parameters.length, 'argument')}, not ${list.length}`;
    return code.error(span, message).type;
  }
  // The type of a value parameter may be an earlier parameter.
  const bound = new Scope(surrounding);
  const given = parameters.map((parameter, k): Type | Expression => {
    const { text: name, span } = parameter.name;
    if (parameter.kind === 'typeParameter') {
      const type = checkTypeArgument(code, list[k]);
      bound.addType(name, type);
      return type;
    }
    const type = resolveType(new Code(bound, 'header'), parameter.type);
    const value = checkConstant(code, list[k], type, `the argument for '${name}'`);
    bound.addVariable({ kind: 'alias', name, span, value });
    return value;
  });
  const isValue = (argument: Type | Expression): argument is Expression => 'type' in argument;
  if (given.some((argument) => (isValue(argument) ? argument.type : argument) === ERROR)) return ERROR;
  const types = given.filter((argument): argument is Type => !isValue(argument));
  const instances = template.instances.withTypes(types);
  const key = given.filter(isValue).map(constantSource).join();
  const known = instances.get(key);
  if (known) return known;

  const texts = given.map((argument) => (isValue(argument) ? constantSource(argument) : typeName(argument)));
  const argumentText = `(| ${shortened(texts.join(', '))} |)`;
  const isArrayInterface = template.isLibrary && ARRAY_INTERFACES.includes(template.binaryName);
  const array = isArrayInterface ? arrayType(code, types[0], Number(key), span) : undefined;
  const scope = array !== ERROR && instanceScope(code, surrounding, template.name + argumentText, span);
  if (!scope) return ERROR;
  const builtInArray = array?.kind === 'array' ? array : undefined;
  const { declaration, nesting, site } = template;
  const instance = new ClassInfo(declaration, scope, nesting, site, { template, argumentText, builtInArray });
  scope.variables = bound.variables;
  scope.types = new Map<string, TypeBinding>([[template.name, instance], ...(bound.types ?? [])]);
  instances.set(key, instance);
  if (!template.isLibrary) {
    code.world.onFailure(() => instances.delete(key));
    // The code around a local class has to know what it captures.
    if (site) checkClass(instance);
    else code.world.later(() => checkClass(instance));
  }
  return instance;
}

export function instantiateMethod(
  code: Code,
  generic: GenericMethod,
  types: readonly Type[],
  span: Span,
): MethodInfo | undefined {
  const instances = generic.instances.withTypes(types);
  // Its body is checked only once a call chooses it, which may be in a later cell than this.
  code.world.onFailure(() => instances.delete(''));
  const known = instances.get('');
  if (known) return known;
  const { declaration, surrounding } = generic;
  const name = `${declaration.name.text}(${shortened(types.map(typeName).join(', '))}, …)`;
  const scope = instanceScope(code, surrounding, name, span);
  if (!scope) return undefined;
  declaration.parameters
    .filter(({ kind }) => kind === 'typeParameter')
    .forEach((parameter, k) => scope.addType(parameter.name.text, types[k]));
  const instance = new MethodInfo(declaration, scope, types);
  instances.set('', instance);
  return instance;
}
