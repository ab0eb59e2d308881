/** Reading and assigning variables, fields, elements and their components. */
import type * as typed from '../check/typed.ts';
import type { ArrayType, TupleType, Type } from '../check/types.ts';
import { read } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import { containsOperations } from '../ir/operations.ts';
import { someExpression } from '../ir/walk.ts';
import type { Span } from '../source.ts';
import type { Values } from './builder.ts';
import { evaluations, readsAny } from './effects.ts';
import type { Lowering, Operands } from './lowering.ts';
import { componentOf, scalarTypes } from './scalars.ts';

/** One scalar of a location. The `address` is what has been made of `Location.address`. */
interface Part {
  load(address: Values, isFirst: boolean): ir.Expression;
  store(address: Values, value: ir.Expression, isFirst: boolean, hasOperands: boolean): ir.Statement;
}

export interface Location {
  /** The object, or the array and the indices. */
  readonly address: Values;
  readonly parts: readonly Part[];
  /** Goes before any access. */
  readonly preparation?: readonly ir.Statement[];
  readonly isElement?: boolean;
  /** It is in an array literal, such as the arguments of `printf`, so that filling it is no operation. */
  readonly isLiteral?: boolean;
}

function variableParts(values: Values, span?: Span): Part[] {
  return values.map((value) => ({
    load: () => (value.kind === 'read' ? { ...value, span } : value),
    store: (_, assigned) => ({
      kind: 'assign',
      variable: (value as ir.Read).variable,
      value: assigned,
      span,
    }),
  }));
}

export function globalLocation(variables: readonly ir.Variable[], span?: Span): Location {
  return { address: [], parts: variableParts(variables.map(read), span) };
}

export function fieldLocation(
  lowering: Lowering,
  object: ir.Expression,
  field: typed.FieldAccess['field'],
  span: Span,
): Location {
  const parts = lowering.catalog.fields(field).map((part): Part => ({
    load: ([holder]) => ({ kind: 'getField', type: part.type, object: holder, field: part, span }),
    store: ([holder], value) => ({ kind: 'setField', object: holder, field: part, value, span }),
  }));
  return { address: [object], parts };
}

function hasSubtypes(type: Type): boolean {
  return type.kind === 'array' ? hasSubtypes(type.element) : type.kind === 'class' && !type.isFinal;
}

interface ElementOptions {
  readonly resident?: boolean;
  /** The array has just been made, so that it has exactly the type that it is declared with. */
  readonly isNew?: boolean;
}

export function elementLocation(
  lowering: Lowering,
  type: Type,
  address: Values,
  span: Span,
  { resident, isNew }: ElementOptions = {},
): Location {
  const element = lowering.catalog.element(type);
  const parts = element.planes.map((planeType, plane): Part => {
    const access = ([array, ...indices]: Values, isFirst: boolean): ir.ElementAccess => ({
      array,
      indices,
      element,
      plane,
      continued: !isFirst,
      resident,
      span,
    });
    return {
      load(at, isFirst) {
        const node: ir.Load = { kind: 'load', type: planeType, ...access(at, isFirst) };
        lowering.operands?.push(node);
        return node;
      },
      store: (at, value, isFirst, hasOperands) => ({
        kind: 'store',
        ...access(at, isFirst),
        value,
        covariant: !isNew && hasSubtypes(type),
        hasOperands: hasOperands && isFirst,
      }),
    };
  });
  return { address, parts, isElement: true };
}

export function isLocation(node: typed.Expression): node is typed.Target {
  if (node.kind === 'component') return isLocation(node.tuple);
  return node.kind === 'local' || node.kind === 'global' || node.kind === 'field' || node.kind === 'element';
}

export function locate(lowering: Lowering, node: typed.Target): Location {
  const { catalog } = lowering;
  switch (node.kind) {
    case 'local':
      return { address: [], parts: variableParts(lowering.valuesOf(node.variable), node.span) };
    case 'global':
      return globalLocation(catalog.globals(node.variable), node.span);
    case 'field': {
      const { object, field, span } = node;
      if (object) return fieldLocation(lowering, lowering.scalar(object), field, span);
      return {
        ...globalLocation(catalog.globals(field), span),
        preparation: lowering.initialization(field.owner, span),
      };
    }
    case 'element': {
      const address = lowering.collecting(undefined, () =>
        lowering.positions([node.array, ...node.indices]).flat(),
      );
      const { element } = node.array.type as ArrayType;
      return elementLocation(lowering, element, address, node.span, { resident: node.resident });
    }
    case 'component': {
      const whole = locate(lowering, node.tuple as typed.Target);
      return { ...whole, parts: componentOf(node.tuple.type as TupleType, node.index, whole.parts) };
    }
  }
}

export function load(lowering: Lowering, { address, parts, preparation = [] }: Location): Values {
  lowering.emitAll(preparation);
  const at = parts.length === 1 ? address : lowering.settle(address);
  return parts.map((part, k) => part.load(at, k === 0));
}

/** The address and the values are still to be evaluated, in that order. */
export function store(lowering: Lowering, location: Location, values: Values, hasOperands = false): void {
  const { address, parts, preparation = [] } = location;
  const split = (all: Values) => {
    const at = all.slice(0, address.length);
    return parts.map((part, k) => part.store(at, all[address.length + k], k === 0, hasOperands));
  };
  const operands = [...address, ...values];
  if (parts.length === 1 && preparation.length === 0) return lowering.emitAll(split(operands));
  const settled = lowering.settle(operands, preparation);
  const assigned = new Set<ir.Variable>();
  // As in `t = [t[1], t[0]]`.
  const readsItsOwnResult = split(settled).some((statement) => {
    if (statement.kind !== 'assign') return false;
    const isStale = readsAny(statement.value, (variable) => assigned.has(variable));
    assigned.add(statement.variable);
    return isStale;
  });
  lowering.emitAll([...preparation, ...split(readsItsOwnResult ? lowering.freeze(settled) : settled)]);
}

/** Assigns what `lowerValue` gives, and gives it again if it `isUsed`. */
export function assignTo(
  lowering: Lowering,
  location: Location,
  lowerValue: () => Values,
  isUsed = false,
): Values {
  const operands: Operands = [];
  const [statements, values] = lowering.capture(() =>
    lowering.collecting(location.isElement && !isUsed ? operands : undefined, () => {
      const assigned = lowerValue();
      return isUsed ? lowering.freeze(assigned) : assigned;
    }),
  );
  const address = statements.length ? lowering.settle(location.address, statements) : location.address;
  lowering.emitAll(statements);
  const hasOperands = lowering.confirm(operands, statements, values);
  const stores = lowering.block(() => store(lowering, { ...location, address }, values, hasOperands));
  const isCopy =
    location.isElement &&
    !location.isLiteral &&
    lowering.counts &&
    !containsOperations([...statements, ...evaluations(values)]);
  // A copy into an element counts as one operation, so that a loop of them takes time.
  lowering.emitAll(isCopy ? stores.with(-1, { ...(stores.at(-1) as ir.Store), operations: 1 }) : stores);
  return isUsed ? values : [];
}

/** Puts `replacement` for the read of `variable`, if there is just one and nothing is evaluated before it. */
function replaceFirst(
  node: ir.Expression,
  variable: ir.Variable,
  replacement: ir.Expression,
): ir.Expression | undefined {
  if (node.kind === 'read') return node.variable === variable ? replacement : undefined;
  if (node.kind === 'convert') {
    const operand = replaceFirst(node.operand, variable, replacement);
    return operand && { ...node, operand };
  }
  if (node.kind !== 'arithmetic') return undefined;
  const isReadAgain = someExpression(
    node.right,
    (inner) => inner.kind === 'read' && inner.variable === variable,
  );
  const left = isReadAgain ? undefined : replaceFirst(node.left, variable, replacement);
  return left && { ...node, left };
}

/** `a[i] += e` becomes `a[i] = a[i] + e`, with as few temporaries as the order of evaluation allows. */
export function lowerUpdate(lowering: Lowering, node: typed.Update, isUsed: boolean): Values {
  const located = lowering.collecting(undefined, () => locate(lowering, node.target));
  const operands: Operands = [];
  const collecting = <Result>(build: () => Result) =>
    lowering.collecting(located.isElement && !isUsed ? operands : undefined, build);

  const previous = lowering.introduce(node.previous, true);
  const [statements, values] = lowering.capture(() => collecting(() => lowering.value(node.value)));
  const address = lowering.settle(located.address, [...statements, ...evaluations(values)]);
  const old = collecting(() => load(lowering, { ...located, address }));
  const hasOperands = lowering.confirm(operands, statements, values);
  const location = { address, parts: located.parts };

  const isPlain = !isUsed && statements.length === 0 && scalarTypes(node.target.type).length === 1;
  const merged = isPlain && replaceFirst(values[0], previous[0], old[0]);
  if (merged) {
    store(lowering, location, [merged], hasOperands);
    return [];
  }
  previous.forEach((variable, k) => lowering.emit({ kind: 'declare', variable, value: old[k] }));
  lowering.emitAll(statements);
  const yieldsValue = isUsed && node.yields === 'value';
  const assigned = yieldsValue ? lowering.freeze(values) : values;
  store(lowering, location, assigned, hasOperands);
  return yieldsValue ? assigned : previous.map(read);
}
