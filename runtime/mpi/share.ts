/**
 * A stage as ranks run it.
 *
 * A stage has one task for all processors that run the same iterations, and one move for all replicas of a part,
 * since in one process those share their memory. Here each end of a move says which processors it stands for, so
 * that the transport serves every rank that has one of them.
 */
import { hasReferences } from '../array/element.ts';
import { Layout } from '../layout/layout.ts';
import { Scratch, type Group, type Place } from '../schedule/buffers.ts';
import type { Move } from '../schedule/moves.ts';
import type { Access, Operand } from '../schedule/nest.ts';
import type { Schedule } from '../schedule/scheduler.ts';
import { Distinct, planSelection } from '../schedule/selection.ts';
import { assignsReferences, type Fetch, type Stage } from '../schedule/stage.ts';
import type { Endpoint } from '../transport/transport.ts';
import type { Hosting } from './hosting.ts';

export interface Share extends Stage {
  /** Whether some rank runs other tasks than another. */
  readonly isDivided: boolean;
  /** Whether it needs no other rank at all. */
  readonly isPrivate: boolean;
  /** Whether it writes an array that has copies on several ranks. */
  readonly writesCopies: boolean;
}

/** A place, with the processors that it stands for. */
type Sited = Place & Endpoint;

const writes = ({ reference }: Access) => reference.writes;

/** Along which axis of the grid a piece of shadow travels. */
function axisOf({ from, to }: Move): number {
  const [here, there] = [from, to].map((end) => from.operand.geometry.layout.coordinates(end.processor)!);
  return here.findIndex((coordinate, k) => coordinate !== there[k]);
}

class ShareMaker {
  private readonly everywhere: Layout;
  private readonly single: Layout;
  /** Its replicas are the processors that run one task. */
  private readonly workers: Layout;
  private readonly standIns = new Map<Operand, Scratch[]>();

  constructor(
    private readonly stage: Stage,
    private readonly schedule: Schedule,
    private readonly hosting: Hosting,
  ) {
    const { work } = stage.step.arrangement;
    this.everywhere = Layout.replicated([], work.processors);
    this.single = Layout.unreplicated(work.processors);
    this.workers = assignsReferences(stage, schedule.nest.plan) ? this.everywhere : work;
  }

  share(): Share {
    const { stage, workers, hosting } = this;
    const isOwn = ({ processor }: { processor: number }) => hosting.isHere({ processor, among: workers });
    const tasks = stage.tasks.map((task) => ({
      ...task,
      places: task.places.map((place) => place && this.ofWorker(place)),
    }));
    const results = [...this.results(), ...stage.groups.flatMap((group) => this.echoes(group, true))];
    const fetches = this.fetches();
    const buffers = new Set(stage.groups.flatMap(({ places }) => places));
    let backups: ReturnType<Stage['backups']> | undefined;
    const own = (move: Move) => ({ ...move, from: this.ofWorker(move.from), to: this.ofWorker(move.to) });
    return {
      ...stage,
      tasks: tasks.filter(isOwn),
      fetches,
      resets: stage.resets.filter(({ place }) =>
        hosting.isHere(buffers.has(place) ? this.ofWorker(place) : this.alone(place)),
      ),
      results,
      backups: () =>
        (backups ??= stage
          .backups()
          .map(({ save, restore }) => ({ save: own(save), restore: own(restore) }))),
      isDivided: !workers.isEverywhere,
      isPrivate:
        workers.isEverywhere && stage.groups.every(({ operand }) => this.holders(operand).isEverywhere),
      writesCopies: stage.groups.some(
        ({ operand, accesses }) => accesses.some(writes) && this.holders(operand).copies > 1,
      ),
    };
  }

  private fetches(): Fetch[] {
    const { stage } = this;
    const operands = new Set(stage.groups.map(({ operand }) => operand));
    return Array.from(operands, (operand): Fetch => {
      const stated = stage.fetches.find((fetch) => fetch.operand === operand)?.moves ?? [];
      const moves = stated.map((move, k) => ({
        ...move,
        from: this.ofArray(move.from),
        to: this.ofWorker(move.to),
        startsRound: stage.routed.has(operand) && k > 0 && axisOf(move) !== axisOf(stated[k - 1]),
      }));
      const groups = stage.groups.filter((group) => group.operand === operand);
      return { operand, moves: [...groups.flatMap((group) => this.echoes(group, false)), ...moves] };
    }).filter(({ moves }) => moves.length > 0);
  }

  /** A node of a reduction's tree passes on what it has received, which takes a new round. */
  private results(): Move[] {
    const buffers = new Set(this.stage.groups.flatMap(({ places }) => places));
    let receivers = new Set<Place>();
    return this.stage.results.map((move) => {
      const { from, to } = move;
      const startsRound = receivers.has(from);
      if (startsRound) receivers = new Set();
      receivers.add(to);
      return {
        ...move,
        from: buffers.has(from) ? this.ofWorker(from) : this.alone(from),
        to: to.isStore ? this.ofArray(to) : this.alone(to),
        startsRound,
      };
    });
  }

  /** What a worker reads or writes in its own store, for the ranks that have only the worker, or only the store. */
  private echoes({ operand, accesses, places }: Group, isWriting: boolean): Move[] {
    const { arrangement } = this.stage.step;
    const { layout } = operand.geometry;
    return places.flatMap((place, k) => {
      if (!place?.isStore) return [];
      const [worker, store] = [this.ofWorker(place), this.ofArray(place)];
      const [from, to] = isWriting ? [worker, store] : [store, worker];
      if (this.covers(from, to)) return [];
      const distinct = new Distinct(layout.shape);
      return accesses
        .filter((access) => writes(access) === isWriting)
        .flatMap((access) => {
          const planes = isWriting ? access.reference.planes : undefined;
          const own = (arrangement.of(access)[k]?.shares ?? []).filter(
            ({ owner }) => layout.senderTo(place.processor, owner) === place.processor,
          );
          return own
            .flatMap(({ elements }) =>
              distinct.add(planes?.reduce((set, plane) => set + 2 ** plane, 0) ?? 0, elements),
            )
            .map((fresh) => planSelection(fresh, layout.shape, place.tile, place.tile))
            .map((plan) => ({ from, to, plan, planes, isEcho: true }));
        });
    });
  }

  /** Whether every rank that has one buffer has the other. */
  private covers(outer: Place, inner: Place): boolean {
    const hosts = this.hosting.hostsOf(outer);
    return (
      hosts.size === this.hosting.ranks ||
      [...this.hosting.hostsOf(inner).keys()].every((rank) => hosts.has(rank))
    );
  }

  private holders({ element, geometry }: Operand): Layout {
    return hasReferences(element) ? this.everywhere : geometry.layout;
  }

  private ofArray(place: Place): Sited {
    return { ...place, among: this.holders(place.operand) };
  }

  private alone(place: Place): Sited {
    return { ...place, among: this.single };
  }

  /** A rank that runs a worker and lacks its store has a buffer in place of that. */
  private ofWorker(place: Place): Sited {
    const [worker, store] = [{ ...place, among: this.workers }, this.ofArray(place)];
    if (!place.isStore || this.covers(store, worker)) return worker;
    const { operand, tile } = place;
    if (!this.standIns.has(operand)) this.standIns.set(operand, []);
    const [byOwner, owner] = [this.standIns.get(operand)!, operand.geometry.layout.ownerFor(place.processor)];
    // All ranks list it, so that all keep the buffers of the same schedules.
    if (!byOwner[owner])
      this.schedule.places.scratches.push((byOwner[owner] = new Scratch(operand.element, tile.size)));
    return this.hosting.isHere(store) ? worker : { ...worker, scratch: byOwner[owner] };
  }
}

export function sharesOf(schedule: Schedule, hosting: Hosting): Share[] {
  return schedule.stages.map((stage) => new ShareMaker(stage, schedule, hosting).share());
}
