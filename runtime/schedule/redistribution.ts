/** Moves a live array to another placement, as counted traffic. Every reference to it sees the new layout. */
import { planCopy, runCopy } from '../array/copy.ts';
import { Distribution } from '../array/distribution.ts';
import { elementBytes, newPlanes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { Layout } from '../layout/layout.ts';
import { layOut, layOutAnew, type Placement } from '../layout/placement.ts';
import { regionSize, wholeRegion } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { phaseOf, type Consignment } from '../ledger/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';

function consignments(from: Layout, to: Layout, site: Site, bytes: number): Consignment[] {
  return to.partsOf(wholeRegion(to.shape)).flatMap((needed) =>
    from.partsOf(needed.region).flatMap(({ owner, region }) =>
      to
        .replicasOf(needed.owner)
        .map((receiver) => ({ from: from.senderTo(receiver, owner), to: receiver }))
        .filter((pair) => pair.from !== pair.to)
        .map((pair) => ({
          ...pair,
          site,
          pattern: 'redistribution',
          elements: regionSize(region),
          elementBytes: bytes,
        })),
    ),
  );
}

/** Without a placement, the array becomes an unplaced one. No interrupt cuts this short, so that it can be undone. */
function move(
  machine: Machine,
  array: SparArray,
  layout: Layout,
  placement: Placement | undefined,
  site: Site,
): void {
  const { element, stored, shape } = array;
  const old = machine.geometryOf(array);
  const whole = new Tile(wholeRegion(shape));
  const target = placement && new Distribution(stored, placement, machine.processors, layout);
  const planes = target ? [] : newPlanes(stored, whole.size);
  for (const needed of layout.partsOf(whole.region)) {
    for (const { owner, region } of old.layout.partsOf(needed.region)) {
      const plan = planCopy(region, old.tileOf(owner)!, target?.geometry.tileOf(needed.owner) ?? whole);
      runCopy(
        plan,
        array.distribution?.storeOf(owner) ?? array.planes,
        target?.storeOf(needed.owner) ?? planes,
      );
    }
  }
  array.adopt(shape, target ?? planes);
  machine.runner.hasPlacedArrays = true;
  machine.ledger.record(
    phaseOf(consignments(old.layout, layout, site, elementBytes(element)), 'copy', machine.settings),
  );
}

/**
 * Gives an argument the placement of its parameter, unless it has that layout already or is among `aliases`.
 * What it returns moves the array back. Throws a `PlacementError`.
 */
export function copyIn(
  machine: Machine,
  array: SparArray | null,
  aliases: readonly unknown[],
  placementOf: () => Placement,
  site: Site,
): (() => void) | undefined {
  if (!array || aliases.includes(array) || machine.placedWork.isInLoop) return undefined;
  const placement = placementOf();
  const layout = layOut(placement, array.shape, machine.processors);
  const present = machine.geometryOf(array).layout;
  if (placement.target === '_' || layout.key === present.key || (layout.isEverywhere && present.isEverywhere))
    return undefined;
  const original = array.distribution?.placement;
  move(machine, array, layout, placement, site);
  return () => {
    const { processors } = machine;
    const back = original
      ? layOutAnew(original, array.shape, processors)
      : Layout.replicated(array.shape, processors.count);
    move(machine, array, back, original, site);
  };
}
