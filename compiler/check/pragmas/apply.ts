/** Puts what pragmas say on the statements and expressions that they annotate. */
import { mapConfines } from '../../../runtime/layout/confines.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import type { FieldInfo } from '../declarations/field.ts';
import { declarationOf } from '../declarations/global.ts';
import {
  assign,
  block,
  declare,
  evaluate,
  read,
  sequence,
  temporary,
  type Steps,
} from '../expressions/build.ts';
import { checkExpression } from '../expressions/expression.ts';
import { makesView, placeView } from '../expressions/views.ts';
import { findVariable } from '../names/lookup.ts';
import type { Local } from '../names/scope.ts';
import type { Expression, Placement, PlacementAxis, Statement, Target } from '../typed.ts';
import { ERROR, VOID } from '../types.ts';
import {
  LOOP_PRAGMAS,
  readPragmas,
  type Directive,
  type Directives,
  type ValuedPragma,
} from './directives.ts';
import { checkDataPlacement, checkWorkPlacement, isForArrays } from './placement.ts';
import { checkRedistribute } from './redistribute.ts';
import { inCore } from './slabs.ts';

const GENERAL: readonly Directive[] = ['on', 'resident', 'nocommunication'];

function asResident<T>(code: Code, { resident }: Directives, check: () => T): T {
  const before = code.isResident;
  code.isResident ||= resident !== undefined;
  const result = check();
  code.isResident = before;
  return result;
}

export function statementUnderPragmas(code: Code, directives: Directives, check: () => Statement): Statement {
  const on = directives.on && checkWorkPlacement(code, directives.on);
  const checked = asResident(code, directives, check);
  const { span } = checked;
  const body: Statement = directives.nocommunication
    ? { kind: 'noCommunication', body: checked, span }
    : checked;
  return on ? { kind: 'placed', on, body, span } : body;
}

export function checkAnnotatedStatement(
  code: Code,
  node: syntax.Statement,
  check: (directives: Directives) => Statement,
): Statement {
  const isLoop = node.kind === 'rangeLoop' && node.keyword !== 'inline for';
  const promises = isLoop ? LOOP_PRAGMAS : node.kind === 'each' ? (['independent'] as const) : [];
  const allowed = [...GENERAL, ...promises, 'redistribute', 'incore'] as const;
  const { redistribute, incore, ...directives } = readPragmas(code, node.pragmas, 'this statement', allowed);
  const moves = (redistribute ? node.pragmas! : []).flatMap((pragma) =>
    pragma.name.text === 'redistribute' && pragma.value
      ? checkRedistribute(code, pragma as ValuedPragma)
      : [],
  );
  const checked = checkUnderDirectives(code, node, directives, check);
  const statement = incore ? inCore(code, incore, checked) : checked;
  return moves.length > 0 ? block([...moves, statement], node.span) : statement;
}

function checkUnderDirectives(
  code: Code,
  node: syntax.Statement,
  directives: Directives,
  check: (directives: Directives) => Statement,
): Statement {
  const { on, ...others } = directives;
  const index =
    on && node.kind === 'rangeLoop' && node.ranges.find(({ index }) => mentions(on.value, index.text))?.index;
  if (on && index && !findVariable(code, index.text)) {
    code.error(
      on.span,
      `this pragma stands before the loop that declares '${index.text}'`,
      "put it after the loop's parentheses",
    );
    return statementUnderPragmas(code, others, () => check(others));
  }
  if (!on || !isForArrays(on) || node.kind !== 'expression')
    return statementUnderPragmas(code, directives, () => check(directives));
  return statementUnderPragmas(code, others, () => {
    const checked = check(others);
    return checked.kind === 'evaluate' ? evaluate(placeValue(code, checked.value, on)) : checked;
  });
}

function mentions(value: syntax.PragmaValue, variable: string): boolean {
  return value.kind === 'list'
    ? value.items.some((item) => mentions(item, variable))
    : value.kind === 'variable' && value.name === variable;
}

export function checkAnnotated(code: Code, node: syntax.Annotated): Expression {
  return underPragmas(code, readPragmas(code, node.pragmas, 'an expression', GENERAL), () =>
    checkExpression(code, node.inner),
  );
}

export function underPragmas(code: Code, directives: Directives, check: () => Expression): Expression {
  const checked = asResident(code, directives, check);
  if (checked.type === ERROR) return checked;
  const value = directives.on ? placeValue(code, checked, directives.on) : checked;
  return directives.nocommunication ? withoutCommunication(value) : value;
}

export function withoutCommunication(value: Expression): Expression {
  const { span } = value;
  if (value.type === VOID)
    return sequence([{ kind: 'noCommunication', body: evaluate(value), span }], undefined, span);
  const result = read(temporary(value.type, span, 'result', false), span);
  const body = evaluate(assign(result, value, span));
  return sequence(
    [declare(result.variable, undefined), { kind: 'noCommunication', body, span }],
    result,
    span,
  );
}

function isNewArray(value: Expression): boolean {
  if (value.kind === 'conditional') return isNewArray(value.whenTrue) || isNewArray(value.whenFalse);
  return value.kind === 'newArray' || value.kind === 'arrayLiteral' || makesView(value);
}

/** On a new array a placement says where its elements go, and on anything else where that is computed. */
function placeValue(code: Code, value: Expression, pragma: ValuedPragma): Expression {
  if (value.type === ERROR) return value;
  const assigned = value.kind === 'assign' && isForArrays(pragma) ? value.value : value;
  if (isNewArray(assigned)) {
    const placement = checkDataPlacement(code, pragma, assigned.type);
    const placed = placement ? placeNewArrays(assigned, placement) : assigned;
    return assigned !== value && value.kind === 'assign' ? { ...value, value: placed } : placed;
  }
  if (isForArrays(pragma) && value.type.kind === 'array') {
    return code.error(pragma.span, 'only a new array can be placed: one that exists keeps its layout');
  }
  const on = checkWorkPlacement(code, pragma);
  return on ? { kind: 'placed', on, value, type: value.type, span: value.span } : value;
}

/** Places the arrays that `value` creates, unless they have a placement of their own. */
export function placeNewArrays(value: Expression, placement: Placement): Expression {
  const fits = value.type.kind === 'array' && value.type.rank === placement.parameters.length;
  switch (value.kind) {
    case 'newArray': {
      const [first] = value.dimensions;
      return fits && !first.placement
        ? { ...value, dimensions: value.dimensions.with(0, { ...first, placement }) }
        : value;
    }
    case 'arrayLiteral':
    case 'elementwise':
      return fits && !value.placement ? { ...value, placement } : value;
    case 'arrayOperation':
      return fits && makesView(value) ? placeView(value, placement) : value;
    case 'conditional':
      return {
        ...value,
        whenTrue: placeNewArrays(value.whenTrue, placement),
        whenFalse: placeNewArrays(value.whenFalse, placement),
      };
    case 'cast':
      return { ...value, operand: placeNewArrays(value.operand, placement) };
    case 'call': {
      // It returns the array that it is given.
      const loads = value.method.name === 'load' && value.method.owner?.binaryName === 'spar.lang.ArrayFile';
      return loads
        ? { ...value, arguments: value.arguments.with(0, placeNewArrays(value.arguments[0], placement)) }
        : value;
    }
    case 'assign':
      return { ...value, value: placeNewArrays(value.value, placement) };
    default:
      return value;
  }
}

function placementOf(target: Target): Placement | undefined {
  if (target.kind === 'local') return (target.variable as Local).placement;
  if (target.kind === 'global') return declarationOf(target).placement();
  return target.kind === 'field' ? (target.field as FieldInfo).parts.placement() : undefined;
}

/** Gives a `new` the placement of the variable that it is assigned to. */
export function placeAssigned(
  steps: Steps,
  target: Target,
  value: Expression,
): { target: Target; value: Expression } {
  const placement = value.type.kind === 'array' ? placementOf(target) : undefined;
  if (!placement) return { target, value };
  if (target.kind !== 'field' || !target.object) return { target, value: placeNewArrays(value, placement) };
  // The placement of a field may read other fields of the same object.
  const object = steps.hold(target.object);
  const axes = placement.axes.map((axis): PlacementAxis => {
    if (!('cell' in axis)) return axis;
    const shares = 'shares' in axis && { shares: axis.shares?.map((share) => withThis(share, object)) };
    const size = 'size' in axis && axis.size && { size: withThis(axis.size, object) };
    return { ...axis, cell: withThis(axis.cell, object), ...size, ...shares };
  });
  const confines = mapConfines(placement.confines, (bound) => withThis(bound, object));
  const anchor = placement.anchor && withThis(placement.anchor, object);
  return {
    target: { ...target, object },
    value: placeNewArrays(value, { ...placement, axes, anchor, confines }),
  };
}

/** Covers the expressions that a pragma can spell. */
function withThis(value: Expression, object: Expression): Expression {
  const inner = (operand: Expression) => withThis(operand, object);
  switch (value.kind) {
    case 'this':
      return object;
    case 'field':
      return { ...value, object: value.object && inner(value.object) };
    case 'element':
      return { ...value, array: inner(value.array), indices: value.indices.map(inner) };
    case 'component':
      return { ...value, tuple: inner(value.tuple) };
    case 'tuple':
      return { ...value, elements: value.elements.map(inner) };
    case 'convert':
      return { ...value, operand: inner(value.operand) };
    case 'arithmetic':
      return { ...value, left: inner(value.left), right: inner(value.right) };
    case 'call':
      return {
        ...value,
        receiver: value.receiver && inner(value.receiver),
        arguments: value.arguments.map(inner),
      };
    default:
      return value;
  }
}
