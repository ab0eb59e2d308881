/** Moves live arrays to other placements, as counted traffic. Every reference to one sees the new layout. */
import { Distribution } from '../array/distribution.ts';
import { expectFilling, elementBytes, newPlanes, type Plane } from '../array/element.ts';
import { copyRegion, holdingOf, plainHolding } from '../array/regions.ts';
import type { SparArray } from '../array/spar-array.ts';
import { baseOf, type Window } from '../array/view.ts';
import { withSlabsOf } from '../disk/slabs.ts';
import { Fault, pollStop } from '../fault.ts';
import { heap } from '../heap/guard.ts';
import { Layout } from '../layout/layout.ts';
import { layOut, layOutAnew, type Placement } from '../layout/placement.ts';
import { PlacementError } from '../layout/processors.ts';
import { regionSize, wholeRegion } from '../layout/region.ts';
import { axesForBase, placementWith } from '../layout/view-layout.ts';
import { phaseOf, type Consignment, type Phase } from '../ledger/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { relayingParcels, shipments } from '../moved/parcels.ts';

const REDISTRIBUTION = 'redistribution';
const REALIGNMENT = 'realignment';

export interface Position {
  /** Absent for an unplaced array. */
  readonly placement: Placement | undefined;
  readonly layout: Layout;
}

export interface Move {
  readonly array: SparArray;
  readonly from: Position;
  readonly to: Position;
}

/** The array that was named, and then those that go along because they are aligned with it. */
export interface Redistribution {
  readonly moves: readonly Move[];
  readonly phase: Phase;
}

/** What a `redistribute` pragma or magic asks for. */
export interface Request {
  readonly array: SparArray | null;
  readonly name: string;
  readonly placement: Placement;
  readonly site: Site;
  readonly isPreview: boolean;
}

function moveOf(machine: Machine, array: SparArray, placement: Placement | undefined, layout: Layout): Move {
  const { distribution, shape } = array;
  const present = distribution?.layout ?? Layout.replicated(shape, machine.processors.count);
  const to = { placement: placement && withSlabsOf(array, placement), layout };
  return { array, from: { placement: distribution?.placement, layout: present }, to };
}

export function consignments(move: Move, site: Site, pattern: string): Consignment[] {
  const [from, to, bytes] = [move.from.layout, move.to.layout, elementBytes(move.array.element)];
  if (bytes === 0 || from.key === to.key) return [];
  return Array.from(shipments(from, to), ({ from, to, region }) => {
    heap.allocateRecords(1);
    return { from, to, site, pattern, elements: regionSize(region), elementBytes: bytes };
  });
}

/** Names the elements of a move, whose phase the ledger counts. */
export function noteElements({ sequential, ledger }: Machine, { array, from, to }: Move, site: Site): void {
  if (array.element.planes.length === 0 || from.layout.key === to.layout.key) return;
  sequential.moved?.parcels(
    array,
    from.layout,
    ledger.charged(site),
    `${from.layout.key} ${to.layout.key}`,
    () => relayingParcels(from.layout, to.layout),
  );
}

/** One message between two processors serves all the arrays. */
export function phaseFor(
  machine: Pick<Machine, 'settings'>,
  moves: readonly Move[],
  site: Site,
  pattern = REDISTRIBUTION,
): Phase {
  const all = moves.flatMap((move, k) => consignments(move, site, k === 0 ? pattern : REALIGNMENT));
  return phaseOf(all, 'copy', machine.settings);
}

/** Fills the new stores and changes nothing. What it returns switches the array over, and cannot fail. */
function prepare(machine: Machine, { array, from, to }: Move, poll: () => void): () => void {
  const { stored, shape, distribution: old } = array;
  const { placement, layout } = to;
  if (old && placement && from.layout.key === layout.key) return () => void (old.placement = placement);
  const target = placement && new Distribution(stored, placement, machine.processors, layout);
  const planes: Plane[] = target ? [] : newPlanes(stored, array.length);
  if (target) target.expectFilling(array.length);
  else expectFilling(stored, array.length);
  if (stored.planes.length > 0)
    copyRegion(wholeRegion(shape), holdingOf(array), target ?? plainHolding(shape, planes), poll);
  return () => {
    array.adopt(shape, target ?? planes);
    machine.runner.hasPlacedArrays = true;
  };
}

/** All move or none. */
function perform(machine: Machine, moves: readonly Move[], site?: Site, phase?: Phase): void {
  const commits = moves.map((move) => prepare(machine, move, () => pollStop(machine.host.stop)));
  const moving = moves.filter(({ from, to }) => from.layout.key !== to.layout.key);
  if (site) for (const { array } of moving) machine.disks.stream(array, 'read', site);
  // Under `nocommunication` this throws.
  if (phase) machine.ledger.record(phase);
  for (const move of phase?.sites.length ? moves : []) noteElements(machine, move, phase!.sites[0].site);
  for (const commit of commits) commit();
  if (site) for (const { array } of moving) machine.disks.stream(array, 'write', site);
}

/** Undefined unless the array is aligned with something that has changed. */
function following(machine: Machine, array: SparArray): Move | undefined {
  const old = array.distribution?.placement;
  const placement = old && machine.anchors.current(old);
  if (!placement || placement === old) return undefined;
  return moveOf(machine, array, placement, layOutAnew(placement, array.shape, machine.processors));
}

/** Moves an aligned array that was out of sight when its anchor moved. After a resize, that is no traffic. */
export function catchUp(machine: Machine, array: SparArray): void {
  const move = following(machine, array);
  if (!move) return;
  const site = move.to.placement!.alignment!.anchor.movedBy;
  perform(machine, [move], site, site && phaseFor(machine, [move], site, REALIGNMENT));
}

/** What the base must have for a view to have `placement`. Undefined for a view without elements. */
function placementOfBase(machine: Machine, view: Window, placement: Placement): Placement | undefined {
  const { base, map } = view;
  view.check();
  const wanted = layOut(placement, map.shape, machine.processors);
  if (map.shape.includes(0)) return undefined;
  const axes = axesForBase(wanted, map, machine.geometryOf(base).layout, () => pollStop(machine.host.stop));
  return placementWith(axes, base.shape, placement, `${placement.text}, stated on a view`);
}

/** `neighbours` are the arrays in scope. If this throws, nothing has moved. */
export function redistribute(
  machine: Machine,
  request: Request,
  neighbours: readonly (SparArray | null)[],
  announce?: (moves: readonly Move[]) => void,
): Redistribution {
  const [{ anchors }, { array, name, placement, site, isPreview }] = [machine, request];
  if (!array) throw new Fault('NullPointerException', `cannot redistribute ${name}, which is null`);
  if (machine.placedWork.isInLoop) throw new PlacementError(`cannot redistribute ${name} in a parallel loop`);
  if (array.view) {
    const ofBase = placementOfBase(machine, array.view, placement);
    if (!ofBase) return { moves: [], phase: phaseFor(machine, [], site) };
    return redistribute(
      machine,
      { ...request, array: array.view.base, placement: ofBase },
      neighbours,
      announce,
    );
  }
  const cycle = anchors.pathTo(array, placement);
  if (cycle) throw new PlacementError(`the alignment is cyclic: ${[name, ...cycle].join(' with ')}`);
  const layout = layOut(placement, array.shape, machine.processors);
  const followers = [...new Set(neighbours.map((other) => other && baseOf(other)))].filter(
    (other): other is SparArray => {
      const own = other?.distribution?.placement;
      return own !== undefined && anchors.pathTo(array, own) !== undefined;
    },
  );
  for (const each of [array, ...followers]) machine.settle(each);
  const takeBack = anchors.change(array, placement, site);
  let hasMoved = false;
  try {
    const moves = [
      moveOf(machine, array, placement, layout),
      ...followers.flatMap((follower) => following(machine, follower) ?? []),
    ];
    const phase = phaseFor(machine, moves, site);
    if (!isPreview) {
      announce?.(moves);
      perform(machine, moves, site, phase);
      array.redistributions++;
      hasMoved = true;
    }
    return { moves, phase };
  } finally {
    if (!hasMoved) takeBack();
  }
}

/** No interrupt cuts this short, so that it can be undone. */
function lend(machine: Machine, array: SparArray, { placement, layout }: Position, site: Site): void {
  const move = moveOf(machine, array, placement, layout);
  const phase = phaseFor(machine, [move], site);
  machine.disks.stream(array, 'read', site);
  prepare(machine, move, () => undefined)();
  noteElements(machine, move, site);
  machine.ledger.record(phase);
  machine.disks.stream(array, 'write', site);
}

/**
 * Gives an argument the placement of its parameter, unless it has that layout already, is a view or is among `aliases`.
 * What it returns moves the array back, unless the method has redistributed it. Throws a `PlacementError`.
 */
export function copyIn(
  machine: Machine,
  array: SparArray | null,
  aliases: readonly unknown[],
  placementOf: () => Placement,
  site: Site,
): (() => void) | undefined {
  if (!array || array.view || aliases.includes(array) || machine.placedWork.isInLoop) return undefined;
  const placement = placementOf();
  const layout = layOut(placement, array.shape, machine.processors);
  const present = machine.geometryOf(array).layout;
  if (placement.target === '_' || layout.key === present.key || (layout.isEverywhere && present.isEverywhere))
    return undefined;
  const [original, { redistributions, shape }] = [array.distribution?.placement, array];
  lend(machine, array, { placement, layout }, site);
  return () => {
    if (array.redistributions !== redistributions) return;
    machine.settle(array);
    const { processors, anchors } = machine;
    const home = original && anchors.current(original);
    const back = home
      ? layOutAnew(home, array.shape, processors)
      : Layout.replicated(array.shape, processors.count);
    // A resize during the call has told the array's followers of the borrowed placement.
    if (array.shape !== shape && !(home && anchors.pathTo(array, home))) anchors.change(array, home);
    lend(machine, array, { placement: home, layout: back }, site);
  };
}
