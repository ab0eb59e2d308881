/** The clone of a view, which is an ordinary array. */
import { Distribution } from '../array/distribution.ts';
import { copyRegion, plainHolding } from '../array/regions.ts';
import { SparArray } from '../array/spar-array.ts';
import { baseOf, gatheredPlanes } from '../array/view.ts';
import { Layout } from '../layout/layout.ts';
import type { Placement } from '../layout/placement.ts';
import { wholeRegion } from '../layout/region.ts';
import { placementWith } from '../layout/view-layout.ts';
import { phaseOf } from '../ledger/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { consignments, noteElements } from './redistribution.ts';

const CLONE_SITE: Site = {
  source: 'Array.spar',
  line: 1,
  column: 1,
  text: 'the clone of a view',
  isLibrary: true,
};

/** Each element of a clone stays where it is, if an array can be laid out so. Else this counts their way to all. */
export function placeClone(
  machine: Machine,
  view: SparArray,
): { placement: Placement; layout: Layout } | undefined {
  const { layout } = machine.geometryOf(view);
  const like = baseOf(view).distribution?.placement;
  const { byPosition } = layout;
  if (!byPosition)
    return (
      like && {
        placement: placementWith(layout.axes, view.shape, like, `${like.text}, inherited`),
        layout,
      }
    );
  const everywhere = Layout.replicated(byPosition.shape, byPosition.processors);
  const [from, to] = [byPosition, everywhere].map((each) => ({ placement: undefined, layout: each }));
  const sent = consignments({ array: view, from, to }, CLONE_SITE, 'all-gather');
  noteElements(machine, { array: view, from, to }, CLONE_SITE);
  machine.ledger.record(phaseOf(sent, 'copy', machine.settings));
  return undefined;
}

export function cloneView(machine: Machine, view: SparArray): SparArray {
  const { element, shape } = view;
  const [placed, planes] = [placeClone(machine, view), gatheredPlanes(view)];
  const copy = new SparArray(element, [0]);
  if (!placed) {
    copy.adopt(shape, planes);
    return copy;
  }
  const distribution = new Distribution(element, placed.placement, machine.processors, placed.layout);
  copyRegion(wholeRegion(shape), plainHolding(shape, planes), distribution);
  copy.adopt(shape, distribution);
  return copy;
}
