import { elementBytes } from '../../runtime/array/element.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import type { Machine } from '../../runtime/machine.ts';
import type { ArraySnapshot } from '../display/index.ts';

/** An array as the displays see it, on the present processors. */
export function snapshotOf(machine: Machine, name: string, type: string, array: SparArray): ArraySnapshot {
  const geometry = machine.geometryOf(array);
  const { layout } = geometry;
  const hasShadow = geometry.shadow.some(({ below, above }) => below + above > 0);
  return {
    name,
    type,
    layout,
    bytesPerElement: elementBytes(array.element),
    shadow: hasShadow
      ? Array.from({ length: layout.processors }, (_, p) => geometry.shadowElementsOn(p))
      : [],
    placement: array.distribution?.placement.text,
  };
}
