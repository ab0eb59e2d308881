/** Elements, extents and new arrays. */
import { siteOf } from '../../../compiler/emit/js/sites.ts';
import type { Extent, Load, NewArray, Store } from '../../../compiler/ir/ir.ts';
import type { ElementType } from '../../../runtime/array/element.ts';
import { baseOf } from '../../../runtime/array/view.ts';
import { badStore, canStore } from '../../../runtime/core/arrays.ts';
import type { Reference } from '../../../runtime/core/objects.ts';
import { layOut } from '../../../runtime/layout/placement.ts';
import type { Site } from '../../../runtime/ledger/traffic.ts';
import { Phantom } from '../state/phantom.ts';
import { isInert, Unfollowable, Unknown, unknownAmong, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import { nonNull } from './objects.ts';
import { compileDataPlacement } from './placements.ts';
import type { Evaluate, Execute, Scope } from './scope.ts';

const STEPS_PER_ACCESS = 2;
const STEPS_PER_ARRAY = 50;

/** A load or a store. Without a site, it is no traffic. */
export interface Access {
  readonly element: ElementType;
  readonly plane: number;
  readonly site: Site | undefined;
  readonly operand?: boolean;
  readonly covariant?: boolean;
}

/** The general path keeps its accounts until it ends, so nothing that is in doubt may get into them. */
function countedSite({ model, doubts, findings }: Interpreter, site: Site | undefined, counts: boolean) {
  const doubt = site && model.elements.seesAllStores ? doubts.current : undefined;
  if (doubt && counts) findings.gap('runs', doubt, site);
  return doubt ? undefined : site;
}

export function load(interpreter: Interpreter, access: Access, array: Value, index: readonly Value[]): Value {
  const { model, doubts, findings } = interpreter;
  const { site, plane } = access;
  interpreter.steps += STEPS_PER_ACCESS;
  const unknown = array instanceof Unknown ? array : unknownAmong(index);
  if (!unknown) {
    const phantom = nonNull(array) as Phantom;
    const counted = countedSite(interpreter, site, baseOf(phantom).distribution !== undefined);
    if (access.operand)
      return model.elements.loadOperand(phantom, index as number[], plane, counted) as Value;
    return model.elements.load(phantom, index as number[], plane, counted) as Value;
  }
  doubts.mayFail(unknown);
  if (site && array instanceof Unknown) {
    if (!array.isInert && model.runner.hasPlacedArrays) findings.gap('array', array, site);
  } else if (site) {
    model.settle(baseOf(nonNull(array) as Phantom));
    if ((array as Phantom).isDistributed) findings.gap('element', unknown, site);
  }
  return access.element.planes[plane] !== 'ref' || isInert(array) ? unknown.inert : unknown.wild;
}

/** A store of which the array or the index is unknown. */
export function storeSomewhere(
  interpreter: Interpreter,
  access: Access,
  array: Value,
  unknown: Unknown,
): void {
  const { model, memory, findings } = interpreter;
  const { site, element } = access;
  if (site && (model.sequential.takeOperands().length > 0 || model.elements.seesAllStores))
    findings.gap(array instanceof Unknown ? 'array' : 'element', unknown, site);
  if (!(array instanceof Unknown)) (nonNull(array) as Phantom).forget(unknown);
  else if (!array.isInert) forgetElements(interpreter, element, array);
  interpreter.steps += memory.logs.length;
}

export function forgetElements(interpreter: Interpreter, element: ElementType, unknown: Unknown): void {
  interpreter.steps += interpreter.memory.arrays.length;
  interpreter.memory.forgetElements(element, unknown);
}

export function store(
  interpreter: Interpreter,
  access: Access,
  array: Value,
  index: readonly Value[],
  value: Value,
): void {
  interpreter.steps += 2 * STEPS_PER_ACCESS;
  const unknown = array instanceof Unknown ? array : unknownAmong(index);
  if (unknown) {
    if (array instanceof Unknown && array.isInert && !isInert(value)) throw new Unfollowable(array.cause);
    interpreter.doubts.mayFail(unknown);
    return storeSomewhere(interpreter, access, array, unknown);
  }
  const phantom = nonNull(array) as Phantom;
  if (access.covariant && value instanceof Unknown) {
    if (phantom.element !== access.element) interpreter.doubts.mayFail(value);
  } else if (access.covariant && !canStore(phantom, value as Reference)) {
    badStore(phantom, index as number[], value as Reference);
  }
  const site = countedSite(interpreter, access.site, true);
  interpreter.model.elements.store(phantom, index as number[], access.plane, value, site);
}

function accessOf({ interpreter, options }: Scope, node: Load | Store): Access {
  return {
    element: interpreter.linker.element(node.element),
    plane: node.plane,
    site: node.continued || options.isTracer ? undefined : siteOf(node.span),
    operand: node.kind === 'load' && node.operand,
    covariant: node.kind === 'store' && node.covariant,
  };
}

export function compileLoad(scope: Scope, node: Load): Evaluate {
  const [array, indices] = [scope.expression(node.array), scope.expressions(node.indices)];
  const [access, at] = [accessOf(scope, node), scope.at(node.span)];
  return (frame) => {
    const source = array(frame);
    const index = indices(frame);
    at();
    return load(scope.interpreter, access, source, index);
  };
}

export function compileStore(scope: Scope, node: Store): Execute {
  const [array, indices] = [scope.expression(node.array), scope.expressions(node.indices)];
  const [evaluate, access, at] = [scope.expression(node.value), accessOf(scope, node), scope.at(node.span)];
  return (frame) => {
    const target = array(frame);
    const index = indices(frame);
    const value = evaluate(frame);
    at();
    store(scope.interpreter, access, target, index, value);
    return undefined;
  };
}

export function compileExtent(scope: Scope, { array, dimension, span }: Extent): Evaluate {
  const [evaluate, at] = [scope.expression(array), scope.at(span)];
  return (frame) => {
    const value = evaluate(frame);
    at();
    if (value instanceof Unknown) return value.inert;
    const { shape, length } = nonNull(value) as Phantom;
    return dimension === undefined ? length : shape[dimension];
  };
}

export function compileNewArray(scope: Scope, node: NewArray): Evaluate {
  const { interpreter } = scope;
  const { model, memory, doubts, linker, observer } = interpreter;
  const [element, extents] = [linker.element(node.element), scope.expressions(node.extents)];
  const placementOf = node.placement && compileDataPlacement(scope, node.placement);
  const at = scope.at(node.placement?.span ?? node.span);
  return (frame) => {
    const shape = extents(frame) as number[];
    const rule = unknownAmong(shape) ?? observer.placementOf?.(node) ?? placementOf?.(frame, shape);
    at();
    interpreter.steps += STEPS_PER_ARRAY;
    if (rule instanceof Unknown) {
      doubts.mayFail(rule);
      model.runner.hasPlacedArrays ||= Boolean(placementOf);
      return placementOf || element.planes.includes('ref') ? rule.wild : rule.inert;
    }
    const array = new Phantom(memory, element, shape);
    if (rule) {
      const placement = model.advised.instead(rule, siteOf(node.span), shape);
      array.place(placement, model.processors, layOut(placement, shape, model.processors));
      model.runner.hasPlacedArrays = true;
      interpreter.steps += STEPS_PER_ARRAY * model.processors.count;
    }
    observer.created?.(node, array);
    return array;
  };
}
