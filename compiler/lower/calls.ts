/** Calls, and the making of objects. */
import { isLibraryClass } from '../check/relations.ts';
import type { ClassSymbol, MethodSymbol } from '../check/symbols.ts';
import type * as typed from '../check/typed.ts';
import type { Type } from '../check/types.ts';
import { read } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import type { Span } from '../source.ts';
import type { Values } from './builder.ts';
import { isPure } from './effects.ts';
import { assignTo, fieldLocation } from './locations.ts';
import type { Lowering } from './lowering.ts';
import { scalarTypes } from './scalars.ts';

const countingAs = (operations: number, names: string) =>
  names.split(' ').map((name) => [name, operations] as const);

/** With the number of operations that each counts as. */
const MATH_OPERATIONS = new Map([
  ...countingAs(1, 'abs min max signum floor ceil rint sqrt'),
  ...countingAs(
    20,
    'cbrt hypot pow exp expm1 log log10 log1p sin cos tan asin acos atan atan2 sinh cosh tanh',
  ),
]);

/** The library's methods that are operations of the IR, and so can stand in a kernel. */
function asOperation(
  lowering: Lowering,
  { owner, name, isNative, result }: MethodSymbol,
  operands: Values,
): ir.Expression | undefined {
  if (!isNative || !owner?.isLibrary) return undefined;
  if (owner.binaryName === 'spar.lang.Complex' && name === 'imag') return lowering.settle(operands)[1];
  if (owner.binaryName !== 'java.lang.Math' || !MATH_OPERATIONS.has(name)) return undefined;
  const type = scalarTypes(result)[0] as ir.NumericType;
  return lowering.counted({ kind: 'math', type, name, operands }, MATH_OPERATIONS.get(name));
}

/** Only streams keep an array from one call to the next, and only static methods take one as an `Object`. */
function mayReachArrays({ owner, isStatic, parameters }: MethodSymbol): boolean {
  if (!owner?.isLibrary) return false;
  const mayBeArray = (type: Type) =>
    type.kind === 'array' || (isStatic && isLibraryClass(type, 'java.lang.Object'));
  return owner.binaryName.startsWith('java.io.') || parameters.some(({ type }) => mayBeArray(type));
}

/** A null receiver is noticed only after the arguments have been evaluated. */
function checkingReceiver(lowering: Lowering, operands: Values, span: Span): Values {
  const [receiver] = operands;
  const isSelf = receiver.kind === 'read' && receiver.variable === lowering.self;
  if (isSelf || (receiver.kind === 'constant' && receiver.value !== null)) return operands;
  const [operand, ...others] = operands.slice(1).every(isPure) ? operands : lowering.settle(operands);
  return [{ kind: 'nonNull', type: 'ref', operand, span }, ...others];
}

function resultsOf(lowering: Lowering, call: ir.Call, types: readonly ir.ScalarType[]): Values {
  if (types.length === 1) return [call];
  const variables = types.map((type) => lowering.fixedLocal('result', type));
  lowering.emit(
    types.length ? { kind: 'receive', variables, value: call } : { kind: 'evaluate', value: call },
  );
  return variables.map(read);
}

export function lowerCall(lowering: Lowering, node: typed.Call): Values {
  const { receiver, method, span } = node;
  const { catalog } = lowering;
  const operands = lowering.values(receiver ? [receiver, ...node.arguments] : node.arguments).flat();
  const operation = asOperation(lowering, method, operands);
  if (operation) return [operation];
  const results = scalarTypes(method.result);
  const type = results[0] ?? 'ref';
  const isCharged = mayReachArrays(method);
  if (node.isVirtual) {
    const soleTarget = () => {
      const procedure = method.isAbstract || method.isOverridden ? undefined : catalog.procedure(method);
      // The library is checked only where it is used, so its own overriding goes unseen. Nothing in it extends Random.
      return procedure?.isLibrary && method.owner?.binaryName !== 'java.util.Random' ? undefined : procedure;
    };
    return resultsOf(
      lowering,
      {
        kind: 'virtualCall',
        type,
        selector: catalog.selectorOf(method),
        soleTarget,
        operands,
        isCharged,
        span,
      },
      results,
    );
  }
  const checked = receiver ? checkingReceiver(lowering, operands, span) : operands;
  return resultsOf(
    lowering,
    { kind: 'call', type, procedure: catalog.procedure(method), operands: checked, isCharged, span },
    results,
  );
}

/** Fills the hidden fields of an object, and runs a constructor on it. */
export function construct(
  lowering: Lowering,
  object: ir.Expression,
  node: typed.Construct | typed.NewObject,
): void {
  const { method, span } = node;
  for (const { field, value } of node.hidden) {
    assignTo(lowering, fieldLocation(lowering, object, field, span), () => lowering.value(value));
  }
  // The constructor of `Object` does nothing.
  if (!method.owner?.superclass) return;
  const operands = [object, ...lowering.values(node.arguments).flat()];
  resultsOf(
    lowering,
    {
      kind: 'call',
      type: 'ref',
      procedure: lowering.catalog.procedure(method),
      operands,
      isCharged: mayReachArrays(method),
      span,
    },
    [],
  );
}

export function lowerNewObject(lowering: Lowering, node: typed.NewObject): Values {
  const type = node.type as ClassSymbol;
  lowering.emitAll(lowering.initialization(type, node.span));
  const object = lowering.save(
    { kind: 'allocate', type: 'ref', class: lowering.catalog.class(type) },
    'object',
  );
  construct(lowering, object, node);
  return [object];
}
