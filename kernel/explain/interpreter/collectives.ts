/** The collectives and the moves between meshes: their traffic is predicted, and what they write is unknown. */
import type { NativeName } from '../../../compiler/ir/ir.ts';
import { baseOf } from '../../../runtime/array/view.ts';
import type { Operation } from '../../../runtime/collective/operation.ts';
import type { JavaString } from '../../../runtime/core/objects.ts';
import { OPERATIONS, operationsOf } from '../../../runtime/library/natives/collectives.ts';
import { Phantom } from '../state/phantom.ts';
import { isInert, isObject, Unfollowable, Unknown, unknownAmong, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import { nonNull } from './objects.ts';

const STEPS_PER_LINK = 30;
/** For each link and processor. */
const STEPS_PER_BUILD = 100;

function predict(interpreter: Interpreter, operation: Operation, result: Unknown): void {
  const { model, findings } = interpreter;
  const { links, target } = operation;
  interpreter.steps += STEPS_PER_LINK * (1 + links.length);
  if (model.elements.seesAllStores) {
    const origin = 'which is a collective inside placed work or a parallel loop';
    findings.gap('schedule', { cause: { value: findings.site.text, origin } });
  } else if (model.collectives.predict(operation)) {
    interpreter.builds++;
    interpreter.steps += STEPS_PER_BUILD * links.length * model.processors.count;
  }
  (target as Phantom).forget(result);
}

/** Tells whether the method is one of these. `result` stands for the values that it writes. */
export function callCollective(
  interpreter: Interpreter,
  { className, name, overload, textParameters }: NativeName,
  operands: readonly Value[],
  result: () => Unknown,
): boolean {
  const describe = OPERATIONS[className]?.[overload] ?? OPERATIONS[className]?.[name];
  if (!describe) return false;
  const unknown = unknownAmong(
    operands.map((value) => (isObject(value) ? interpreter.objects.unknownIn(value) : value)),
  );
  if (!unknown) {
    const given = operands.map((value, k) =>
      textParameters[k] ? (nonNull(value) as JavaString).text : value,
    );
    for (const operation of operationsOf(describe, given)) predict(interpreter, operation, result());
    return true;
  }
  interpreter.doubts.mayFail(unknown);
  const mayMove = (value: Value) => (value instanceof Phantom ? baseOf(value).distribution : !isInert(value));
  if (operands.some(mayMove) || interpreter.model.elements.seesAllStores)
    interpreter.findings.gap('schedule', unknown);
  // Each method writes the last array that it takes.
  const target = operands[overload.split(/[(,)]/).lastIndexOf('Object') - 1];
  if (target instanceof Phantom) target.forget(unknown, unknown);
  else if (target instanceof Unknown && !target.isInert) throw new Unfollowable(target.cause);
  return true;
}
