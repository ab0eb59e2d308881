import { elementBytes } from '../../runtime/array/element.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { baseOf } from '../../runtime/array/view.ts';
import { Slabs } from '../../runtime/disk/slabs.ts';
import { layOutAnew } from '../../runtime/layout/placement.ts';
import type { Machine } from '../../runtime/machine.ts';
import type { Position } from '../../runtime/schedule/redistribution.ts';
import type { ArraySnapshot } from '../display/index.ts';

/** An array as it would be at a position, without shadows. */
export function snapshotAt(
  name: string,
  type: string,
  { element }: SparArray,
  position: Position,
): ArraySnapshot {
  const { layout, placement } = position;
  return {
    name,
    type,
    layout,
    bytesPerElement: elementBytes(element),
    shadow: [],
    ghosts: placement?.confines?.ghosts,
    slabs: placement?.confines?.slabs && new Slabs(layout, placement.confines.slabs),
    placement: placement?.text,
  };
}

/** As the user wrote it, if there is one. */
export function placementText(array: SparArray): string | undefined {
  const text = baseOf(array).distribution?.placement.text;
  return text && array.view ? `${text}, inherited` : text;
}

function alignmentOf({ processors }: Machine, { distribution }: SparArray): ArraySnapshot['alignment'] {
  if (!distribution?.placement.alignment) return undefined;
  const { root, cells } = distribution.placement.alignment;
  const { serial, name, placement, shape } = root;
  return { root: { serial, name, layout: layOutAnew(placement, shape, processors) }, cells };
}

/** An array as the displays see it, on the present processors. */
export function snapshotOf(machine: Machine, name: string, type: string, array: SparArray): ArraySnapshot {
  const geometry = machine.geometryOf(array);
  const { layout } = geometry;
  const hasShadow = geometry.shadow.some(({ below, above }) => below + above > 0);
  return {
    ...snapshotAt(name, type, array, { layout, placement: array.distribution?.placement }),
    serial: array.serial,
    alignment: alignmentOf(machine, array),
    shadow: hasShadow
      ? Array.from({ length: layout.processors }, (_, p) => geometry.shadowElementsOn(p))
      : [],
    placement: placementText(array),
  };
}
