/** Making views, and what loops ask of them. */
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import { baseOf, forEachIndex } from '../../../runtime/array/view.ts';
import { VIEW_HELPERS, VIEW_MAPS, type ViewContext } from '../../../runtime/core/views.ts';
import type { ViewOperation } from '../../../runtime/schedule/plan.ts';
import { placeClone } from '../../../runtime/schedule/view-copies.ts';
import { Phantom, PhantomView } from '../state/phantom.ts';
import { Unknown, unknownAmong, type Value } from '../state/values.ts';
import { load } from './arrays.ts';
import type { Interpreter } from './interpreter.ts';
import { nonNull } from './objects.ts';

const STEPS_PER_VIEW = 50;
/** Of a longer view, the elements of a clone are taken to be unknown. */
const MOST_COPIED = 10_000;

function makeView(interpreter: Interpreter, name: ViewOperation, operands: readonly Value[]): Value {
  let unknown = unknownAmong(operands);
  const read: ViewContext['read'] = (array, index, site) => {
    interpreter.poll();
    const value = load(interpreter, { element: array.element, plane: 0, site }, array, [...index]);
    if (value instanceof Unknown) unknown ??= value;
    return value instanceof Unknown ? 0 : value;
  };
  interpreter.steps += STEPS_PER_VIEW;
  if (!unknown) {
    const [array, ...rest] = operands.map((operand) => (operand === null ? nonNull(operand) : operand));
    const map = VIEW_MAPS[name]({ machine: interpreter.model, read }, array as Phantom, ...(rest as never[]));
    if (!unknown) return new PhantomView(baseOf(array as Phantom), map);
  } else if (name === 'viewWhere' || name === 'viewSelected') {
    const list = operands[1];
    if (list instanceof Unknown ? !list.isInert : (list as Phantom | null)?.isDistributed)
      interpreter.findings.gap('schedule', unknown);
  }
  interpreter.doubts.mayFail(unknown);
  return unknown.wild;
}

/** Undefined if the intrinsic has nothing to do with views. */
export function callViewIntrinsic(
  interpreter: Interpreter,
  name: string,
  operands: readonly Value[],
): Value | undefined {
  if (Object.hasOwn(VIEW_MAPS, name)) return makeView(interpreter, name as ViewOperation, operands);
  if (!Object.hasOwn(VIEW_HELPERS, name)) return undefined;
  const unknown = unknownAmong(operands);
  // A loop over an unknown array is beyond a prediction in either of its forms.
  if (name === 'sharesBase')
    return Number(!unknown && VIEW_HELPERS.sharesBase(...(operands as [SparArray, SparArray])));
  if (unknown) return unknown;
  return (VIEW_HELPERS[name as keyof typeof VIEW_HELPERS] as (...operands: unknown[]) => Value)(...operands);
}

export function copyOfView(interpreter: Interpreter, view: Phantom): Phantom {
  const { model, memory, findings } = interpreter;
  const [copy, placed] = [new Phantom(memory, view.element, view.shape), placeClone(model, view)];
  if (placed) copy.place(placed.placement, model.processors, placed.layout);
  if (view.length > MOST_COPIED) {
    copy.forget(
      new Unknown({ value: findings.site.text, origin: 'which copies too many elements to follow' }),
    );
    return copy;
  }
  interpreter.steps += view.length;
  for (const plane of view.element.planes.keys())
    forEachIndex(view, (index) => copy.poke(index, plane, view.peek(index, plane)));
  return copy;
}
