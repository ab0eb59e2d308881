/** Enters runs of schedules in the ledger, less what earlier loops of the cell have made unnecessary. */
import type { SparArray } from '../array/spar-array.ts';
import type { SlabLoop } from '../disk/loop.ts';
import { product } from '../layout/integer.ts';
import { flatMap } from '../layout/lists.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Phase } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { MoveRecorder } from '../moved/record.ts';
import type { Settings } from '../settings.ts';
import { Barriers } from './barriers.ts';
import { routeByAxis, type Flow } from './flows.ts';
import { inspectionCost } from './inspection-cost.ts';
import { groupBy, type Operand } from './nest.ts';
import { Workload } from './operations.ts';
import { siteOf, StagePhases } from './phases.ts';
import type { PlanSites } from './plan.ts';
import type { Schedulable, Schedule, Scheduled } from './scheduler.ts';
import { countElements, isListed, without, type Selection } from './selection.ts';
import type { Stage } from './stage.ts';

/** The copies of older fetches than so many are taken to be gone. */
const MOST_FETCHES_HELD = 8;
const MOST_VARIANTS = 16;

let fetchesMade = 0;

const isNotEmpty = (list: readonly unknown[]) => list.length > 0;

/** A set in closed form stays so, which taking a list from it would undo. */
function usableFor(wanted: Selection, held: readonly Selection[]): readonly Selection[] {
  return isListed(wanted) ? held : held.filter((each) => !isListed(each));
}

/** What one stage fetches of one array. */
class Fetched {
  readonly id = fetchesMade++;
  private byPair: Map<number, Flow[]> | undefined;

  constructor(
    readonly operand: Operand,
    readonly flows: readonly Flow[],
  ) {}

  /** Without what the receivers still have from other fetches. */
  less(held: readonly Fetched[]): Flow[] {
    if (held.includes(this)) return this.flows.map((flow) => ({ ...flow, elements: [] }));
    const { shape } = this.operand.geometry.layout;
    return this.flows.map((flow) => {
      const there = held
        .flatMap((other) => other.between(flow.from, flow.to))
        .flatMap(({ elements }) => elements);
      return {
        ...flow,
        elements: flow.elements.flatMap((each) => without(each, usableFor(each, there), shape)),
      };
    });
  }

  private between(from: number, to: number): Flow[] {
    this.byPair ??= groupBy(this.flows, (flow) => pairKey(flow.from, flow.to));
    return this.byPair.get(pairKey(from, to)) ?? [];
  }
}

interface FetchPhases {
  readonly phases: readonly Phase[];
  /** For each array, whether anything of it moves. */
  readonly moves: readonly boolean[];
  /** For each array, what does. */
  readonly flows: readonly (readonly Flow[])[];
}

/** The phases of a stage, kept from run to run. */
class Account {
  readonly fetched: readonly Fetched[];
  readonly results: readonly Phase[];
  /** For each array. */
  readonly writeBacks: readonly (readonly Flow[])[];
  workload: Workload | undefined;
  private readonly variants = new Map<string, FetchPhases>();

  constructor(
    readonly sites: PlanSites,
    readonly phases: StagePhases,
    readonly stage: Stage,
  ) {
    const byArray = groupBy(stage.step.arrangement.fetches, ({ access }) => access.operand);
    this.fetched = Array.from(byArray, ([operand, flows]) => new Fetched(operand, flows));
    this.results = phases.results();
    this.writeBacks = [
      ...groupBy(stage.step.arrangement.writeBacks, ({ access }) => access.operand).values(),
    ];
  }

  fetchPhases(held: readonly (readonly Fetched[])[]): FetchPhases {
    const key = held.some(isNotEmpty) ? held.map((each) => each.map(({ id }) => id)).join(';') : '';
    let variant = this.variants.get(key);
    if (!variant) {
      const flows = this.fetched.map((each, k) => (held[k].length > 0 ? each.less(held[k]) : each.flows));
      const moves = flows.map((each) => each.some(({ elements }) => countElements(elements) > 0));
      if (this.variants.size >= MOST_VARIANTS) this.variants.clear();
      this.variants.set(
        key,
        (variant = { phases: this.phases.fetch(flatMap(flows, (each) => each)), moves, flows }),
      );
    }
    return variant;
  }
}

export class Bookkeeper {
  private copies = new WeakMap<Schedulable, { readonly version: number; readonly held: Fetched[] }>();
  private barriers = new Barriers();

  constructor(
    private readonly ledger: Ledger,
    private readonly settings: Settings,
    private readonly recording?: { readonly moved: MoveRecorder | undefined },
  ) {}

  /** Copies last no longer than a cell, so that running a cell again moves the same. */
  closeCell(): void {
    this.copies = new WeakMap();
    this.barriers = new Barriers();
  }

  /** Equal at two moments if earlier loops spare later ones the same, as far as these arrays go. */
  stateOf(arrays: readonly SparArray[]): string {
    const states = arrays.map((array) => {
      const copies = this.copies.get(array);
      const held = copies?.version === array.version ? copies.held : [];
      return `${held.map(({ id }) => id)} ${this.barriers.stateOf(array.serial)}`;
    });
    return states.join(';');
  }

  /** `versions` has, for each slot of an array that the loop reads, its version from before the loop. `counted` has the operations that the kernels counted, by processor. */
  record(
    { schedule, isNew, isUnplaced }: Scheduled,
    sites: PlanSites,
    invariants: readonly unknown[],
    versions: readonly number[],
    counted?: readonly number[],
    slabs?: SlabLoop,
  ): void {
    const { ledger, settings } = this;
    const { nest, stages } = schedule;
    if (!isUnplaced) ledger.count(isNew ? 'scheduleBuilds' : 'scheduleHits');
    if (
      !stages[stages.length - 1].step.arrangement.work.isEverywhere ||
      stages.some(({ fetches }) => fetches.length > 0)
    ) {
      ledger.count(
        'barriers',
        settings.isOn('barrier-removal') ? this.barriers.needed(schedule, invariants) : 2,
      );
    }
    // This runs with cold caches after every loop, where an iterator costs as much as all that it leads to.
    for (let k = 0; k < stages.length; k++) {
      const stage = stages[k];
      const { arrangement } = stage.step;
      const { work } = arrangement;
      if (!settings.isOn('narrowed-bounds') && !work.isEverywhere)
        ledger.count('ownerTests', work.processors * product(work.shape));
      const inspection =
        isNew && !isUnplaced ? inspectionCost(nest, arrangement, sites, settings.modes.inspector) : undefined;
      const account = this.accountOf(schedule, stage, sites);
      if (inspection) {
        ledger.count('inspectorChecks', inspection.checks);
        this.enter(inspection.phases);
      }
      const { flows, phases } = this.fetchPhases(account, invariants, versions);
      this.enter(slabs?.fetch(stage, flows, account.phases) ?? phases);
      if (stage.step.term === undefined)
        (account.workload ??= Workload.ofLoop(nest, arrangement)).enter(ledger, sites.loop, counted);
      for (let array = 0; array < account.writeBacks.length; array++)
        this.noteElements(account, account.writeBacks[array], invariants, false);
      this.enter(account.results);
    }
  }

  private enter(phases: readonly Phase[]): void {
    for (let k = 0; k < phases.length; k++) this.ledger.record(phases[k]);
  }

  private fetchPhases(
    account: Account,
    invariants: readonly unknown[],
    versions: readonly number[],
  ): FetchPhases {
    const reuses = this.settings.isOn('reuse') && this.settings.isOn('duplicate-removal');
    const held = account.fetched.map(({ operand: { slot } }) => {
      if (!reuses || slot === undefined) return [];
      const array = invariants[slot] as Schedulable;
      let copies = this.copies.get(array);
      if (copies?.version !== versions[slot])
        this.copies.set(array, (copies = { version: versions[slot], held: [] }));
      return copies.held;
    });
    const variant = account.fetchPhases(held);
    const { moves, flows } = variant;
    for (let k = 0; k < held.length; k++) {
      if (!moves[k]) continue;
      const fetched = account.fetched[k];
      if (held[k].push(fetched) > MOST_FETCHES_HELD) held[k].shift();
      this.noteElements(account, flows[k], invariants, account.stage.routed.has(fetched.operand));
    }
    return variant;
  }

  /** The flows are of one array, or of the temporary of a term, which has no elements of the program's. */
  private noteElements(
    { sites }: Account,
    flows: readonly Flow[],
    invariants: readonly unknown[],
    isRouted: boolean,
  ): void {
    const { id, operand } = flows[0].access;
    if (operand.slot === undefined) return;
    this.recording?.moved?.parcels(
      invariants[operand.slot] as SparArray,
      operand.geometry.layout,
      this.ledger.charged(siteOf(sites, id)),
      flows,
      () => (isRouted ? routeByAxis(flows).flat() : flows),
    );
  }

  private accountOf(schedule: Schedule, stage: Stage, sites: PlanSites): Account {
    let account = stage.attached.get(this) as Account | undefined;
    if (account?.sites !== sites) {
      account = new Account(sites, new StagePhases(schedule, stage, sites, this.settings), stage);
      stage.attached.set(this, account);
    }
    return account;
  }
}
