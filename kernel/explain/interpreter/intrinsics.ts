/** What the language itself does with whole arrays, and its checks. */
import { PURE_INTRINSICS } from '../../../compiler/place/effects.ts';
import { checkedLength } from '../../../runtime/array/spar-array.ts';
import { refuseResizing } from '../../../runtime/array/view.ts';
import type { Phantom } from '../state/phantom.ts';
import { positionText, Unfollowable, Unknown, unknownAmong, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import { nonNull } from './objects.ts';
import { followRedistribution } from './redistribution.ts';
import { callViewIntrinsic, copyOfView } from './views.ts';

export function copyOf(interpreter: Interpreter, array: Phantom): Phantom {
  if (array.view) return copyOfView(interpreter, array);
  interpreter.model.settle(array);
  return array.copy();
}

function resize({ model, memory, findings }: Interpreter, array: Phantom, shape: readonly number[]): void {
  refuseResizing(array);
  // A log can take back or forget elements, but not a shape.
  if (memory.logs.some(({ born }) => array.born < born))
    throw new Unfollowable(
      memory.doubt()?.cause ?? { value: findings.site.text, origin: 'which resizes an array in a loop' },
    );
  checkedLength(shape);
  const old = array.shape;
  if (array.distribution) model.resize(array, shape);
  else {
    array.adopt(shape, []);
    model.anchors.resized(array);
  }
  array.resizedFrom(old);
}

export function callIntrinsic(interpreter: Interpreter, name: string, operands: readonly Value[]): Value {
  const { linker, doubts, findings } = interpreter;
  const unknown = unknownAmong(operands);
  const array = () => nonNull(operands[0]) as Phantom;
  const untold = () =>
    new Unknown({ value: findings.site.text, origin: `at ${positionText(findings.site)}` });
  const ofViews = callViewIntrinsic(interpreter, name, operands);
  if (ofViews !== undefined) return ofViews;
  if (PURE_INTRINSICS.has(name) || name === 'classObject') {
    if (name === 'extentOf' || name === 'sectionCount') array();
    if (!unknown)
      return (linker.support(name) as (...operands: Value[]) => Value | undefined)(...operands) ?? null;
    if (name !== 'debugNumber') doubts.mayFail(unknown);
    return unknown.inert;
  }
  switch (name) {
    case 'debugPrint':
      return null;
    case 'clone':
      return unknown ?? copyOf(interpreter, array());
    case 'redistribute':
      followRedistribution(interpreter, operands);
      return null;
    case 'getRoom':
      return untold();
    case 'setRoom':
    case 'fitRoom':
      if (!(operands[0] instanceof Unknown) && !array().distribution && !array().view)
        array().noteWrite(untold());
      return null;
    case 'setSize':
      if (unknown) throw new Unfollowable(unknown.cause);
      resize(interpreter, array(), operands.slice(1) as number[]);
      return null;
    default:
      throw new Unfollowable(untold().cause);
  }
}
