import { copyPlane } from '../../array/copy.ts';
import type { SparArray } from '../../array/spar-array.ts';
import { sharesBase } from '../../array/view.ts';
import { badStore, canStore } from '../../core/arrays.ts';
import { classOf, elementOf, isArray, referenceIn, type Reference } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { Fault, pollStop } from '../../fault.ts';
import { upTo } from '../../layout/integer.ts';
import type { Site } from '../../ledger/traffic.ts';

export const COPY_SITE: Site = {
  source: 'System.spar',
  line: 1,
  column: 1,
  text: 'System.arraycopy',
  isLibrary: true,
};

function lineIn(value: Reference, role: string): SparArray {
  if (value === null) throw new Fault('NullPointerException', '');
  if (isArray(value) && value.shape.length === 1) return value;
  const problem = isArray(value)
    ? `has rank ${value.shape.length}; copy a section instead`
    : 'is not an array';
  throw new Fault('ArrayStoreException', `arraycopy: ${role} type ${classOf(value).name} ${problem}`);
}

function elementName(array: SparArray): string {
  return referenceIn(elementOf(array)) ? 'object array' : array.element.name;
}

function checkPart(array: SparArray, role: string, start: number, count: number): void {
  if (start >= 0 && count >= 0 && start + count <= array.length) return;
  const index = start < 0 ? `${role} index ${start}` : `last ${role} index ${start + count}`;
  const problem =
    count < 0
      ? `length ${count} is negative`
      : `${index} out of bounds for ${elementName(array)}[${array.length}]`;
  throw new Fault('ArrayIndexOutOfBoundsException', `arraycopy: ${problem}`);
}

/** Whether each element has to be checked as it is stored. Throws if none can fit. */
function needsStoreChecks(source: SparArray, target: SparArray): boolean {
  if (source.element === target.element || classOf(target).isSupertypeOf(classOf(source))) return false;
  if (referenceIn(elementOf(source)) && referenceIn(elementOf(target))) return true;
  const types = `${elementName(source)}[] into ${elementName(target)}[]`;
  throw new Fault('ArrayStoreException', `arraycopy: type mismatch: can not copy ${types}`);
}

/** Throws what `arraycopy` does before it copies anything. */
export function checkCopy(
  sourceObject: Reference,
  from: number,
  targetObject: Reference,
  to: number,
  count: number,
) {
  const source = lineIn(sourceObject, 'source');
  const target = lineIn(targetObject, 'destination');
  const isChecked = needsStoreChecks(source, target);
  checkPart(source, 'source', from, count);
  checkPart(target, 'destination', to, count);
  return { source, target, isChecked };
}

/** What is about to be copied, by element and plane, if the copy may overwrite it through a view. */
export function endangered(
  source: SparArray,
  from: number,
  target: SparArray,
  count: number,
): unknown[][] | undefined {
  if (!sharesBase(source, target) && !(source === target && source.view)) return undefined;
  return upTo(count).map((k) => source.element.planes.map((_, plane) => source.peek([from + k], plane)));
}

/** Between placed arrays it costs what the sequential loop of assignments would. */
export function arraycopy(
  { machine, journal, host }: Runtime,
  sourceObject: Reference,
  from: number,
  targetObject: Reference,
  to: number,
  count: number,
): void {
  const { source, target, isChecked } = checkCopy(sourceObject, from, targetObject, to, count);
  const planes = source.planes.length;
  if (!isChecked && !journal && !(source.distribution ?? source.view ?? target.distribution ?? target.view)) {
    target.touch();
    for (let p = 0; p < planes; p++) copyPlane(source.planes[p], from, target.planes[p], to, count);
    return;
  }
  const saved = endangered(source, from, target, count);
  const isBackward = source === target && to > from;
  for (let step = 0; step < count; step++) {
    pollStop(host.stop);
    const k = isBackward ? count - 1 - step : step;
    for (let plane = 0; plane < planes; plane++) {
      const site = plane === 0 ? COPY_SITE : undefined;
      const loaded = machine.elements.loadOperand(source, [from + k], plane, site);
      const value = saved ? saved[k][plane] : loaded;
      if (isChecked && !canStore(target, value as Reference)) {
        machine.sequential.takeOperands();
        badStore(target, [to + k], value as NonNullable<Reference>);
      }
      journal?.beforeElement(target, [to + k], plane);
      machine.elements.store(target, [to + k], plane, value, site);
    }
  }
}
