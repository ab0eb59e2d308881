/** A scheduled loop that uses out-of-core arrays. It runs like any other: only what is counted differs. */
import type { SparArray } from '../array/spar-array.ts';
import { sum } from '../layout/integer.ts';
import type { Phase } from '../ledger/phase.ts';
import type { Flow } from '../schedule/flows.ts';
import type { Operand } from '../schedule/nest.ts';
import { siteOf, type StagePhases } from '../schedule/phases.ts';
import type { PlanSites } from '../schedule/plan.ts';
import type { Stage } from '../schedule/stage.ts';
import type { Analysis } from './analysis.ts';
import { boundariesOf, lessSent, requestsAt, sendAhead, type Boundaries } from './boundaries.ts';
import { checkBudget } from './budget.ts';
import type { Disks } from './disks.ts';
import { haloBytes } from './needs.ts';
import type { DiskRequests } from './phase.ts';

/** What the exchange `reuse` remembers of an array during a cell. */
export interface Forecast {
  /** What the next loop to read it is taken to need, if it keeps this layout. */
  readonly expected?: Boundaries;
  readonly layout: string;
  /** What the loop that assigned it last has sent. */
  readonly ahead?: { readonly version: number; readonly sent: Boundaries; isUsed: boolean };
}

const NO_REQUESTS: readonly DiskRequests[] = [];
const NONE: Boundaries = new Map();
/** Keys for what is remembered under these exchanges. */
const [DIRECT, PER_SLAB] = [{}, {}];

export class SlabLoop {
  /** What the receivers write, once the messages have come. */
  private readonly receipts: DiskRequests[][] = [];
  private readonly versions = new Map<Operand, number>();
  private readonly fetched = new Map<Operand, Boundaries>();

  /** Throws if the loop does not fit in memory. */
  constructor(
    private readonly disks: Disks,
    private readonly analysis: Analysis,
    private readonly sites: PlanSites,
    private readonly invariants: readonly unknown[],
  ) {
    const { pager, settings } = disks;
    for (const operand of analysis.slabs.keys()) this.versions.set(operand, this.arrayOf(operand).watch());
    if (pager.isInBlock) this.holdSlabs();
    else {
      const { processor, memory } = analysis.largestStep;
      checkBudget(settings, processor, memory, 'a slab of this loop, with its halo,');
      pager.putAway();
    }
    disks.flush();
    if (!pager.isInBlock) disks.record(sites.loop, NO_REQUESTS);
  }

  /** The messages that take the place of a stage's ordinary fetch, if any do. `flows` has yet to move, by array. */
  fetch(
    stage: Stage,
    flows: readonly (readonly Flow[])[],
    phases: StagePhases,
  ): readonly Phase[] | undefined {
    const { analysis, disks, sites } = this;
    const { settings } = disks;
    const { exchange } = settings.modes;
    if (disks.pager.isInBlock) return undefined;
    if (exchange === 'per-slab' || exchange === 'direct') {
      return analysis.remember([phases, flows, exchange === 'direct' ? DIRECT : PER_SLAB], () => {
        const inCore = flows.flat().filter(({ access }) => !analysis.slabs.has(access.operand));
        const bySlab = exchange === 'direct' ? [] : analysis.passOf(stage).fetchesByRound();
        return [inCore, ...bySlab].flatMap((each) => phases.fetch(each));
      });
    }
    const operands = [...analysis.slabs.keys()];
    const sent = operands.map((operand) => (exchange === 'reuse' ? this.takeSent(stage, operand) : NONE));
    const { messages, reads, writes } = analysis.remember([phases, flows, ...sent], () => {
      const rest = flows.flat().map((flow) => {
        const there = sent[operands.indexOf(flow.access.operand)];
        if (!there?.size) return flow;
        return {
          ...lessSent(flow, there),
          reads: settings.isOn('duplicate-removal') ? flow.reads : undefined,
        };
      });
      const boundaries = operands.map((operand) => boundariesOf(rest, operand));
      return {
        messages: phases.fetch(rest),
        reads: boundaries.flatMap((each) => requestsAt('from', 'read', each)),
        writes: boundaries.flatMap((each) => requestsAt('to', 'write', each)),
      };
    });
    disks.record(sites.loop, reads);
    this.receipts.push(writes);
    return messages;
  }

  /** Call this when the loop has run, and its messages have been recorded. */
  finish(): void {
    const { analysis, disks, sites } = this;
    const { settings } = disks;
    if (disks.pager.isInBlock) return;
    const { requests, peaks } = analysis.transfers(settings);
    for (const [processor, bytes] of peaks) disks.occupy(processor, bytes);
    disks.record(sites.loop, requests);
    for (const each of [...this.receipts, analysis.writeBacks]) disks.record(sites.loop, each);
    if (settings.modes.exchange === 'reuse') for (const operand of analysis.written) this.sendAhead(operand);
    // Nobody may read a file that its owner is still writing.
    if (requests.some(({ processor, file }) => file !== processor)) disks.ledger.count('barriers');
  }

  private arrayOf({ slot }: Operand): SparArray {
    return this.invariants[slot!] as SparArray;
  }

  /** In an `incore` block, the loop's slabs are all in memory at once, and its halos never reach a file. */
  private holdSlabs(): void {
    const { analysis, disks, sites } = this;
    const beside = new Map<number, number>();
    for (const { operand, processor, slab, touch } of analysis.wholeSlabs)
      disks.pager.hold(this.arrayOf(operand), processor, slab, touch, sites.loop);
    for (const { processor, uses } of analysis.allSteps) {
      const bytes = sum(uses.map((use) => haloBytes(use) + use.outgoing.bytes));
      beside.set(processor, Math.max(beside.get(processor) ?? 0, bytes));
    }
    for (const [processor, bytes] of beside) disks.pager.useBeside(processor, bytes);
  }

  /** What was sent ahead of an array that the stage reads. What it needs now is expected again. */
  private takeSent(stage: Stage, operand: Operand): Boundaries {
    const { fetches } = stage.step.arrangement;
    const expected = this.analysis.remember([fetches, operand], () => boundariesOf(fetches, operand));
    if (expected.size === 0) return NONE;
    const array = this.arrayOf(operand);
    const { ahead } = this.disks.forecasts.get(array) ?? {};
    const valid = ahead?.version === this.versions.get(operand) ? ahead : undefined;
    if (valid) valid.isUsed = true;
    this.disks.forecasts.set(array, { expected, layout: operand.geometry.layout.key, ahead: valid });
    this.fetched.set(operand, expected);
    return valid?.sent ?? NONE;
  }

  private sendAhead(operand: Operand): void {
    const { analysis, disks, sites } = this;
    const [array, layout] = [this.arrayOf(operand), operand.geometry.layout.key];
    const known = disks.forecasts.get(array);
    // An array that nothing has read yet is taken to swap roles with a like one that this loop reads.
    const like = [...this.fetched].find(([other]) => other.geometry.layout.key === layout)?.[1];
    const expected = known?.layout === layout ? known.expected : like;
    if (!expected) return;
    if (known?.ahead && !known.ahead.isUsed) return void disks.forecasts.set(array, { layout });
    const { step } = analysis.schedule.stages.at(-1)!;
    const store = step.arrangement.accesses.find(
      (each) => each.operand === operand && each.reference.writes,
    )!;
    const site = siteOf(sites, store.id);
    const { sent, messages, writes } = analysis.remember([site, expected], () =>
      sendAhead(analysis.passes.at(-1)!, operand, expected, site, disks.settings),
    );
    for (const phase of messages) disks.ledger.record(phase);
    disks.record(sites.loop, writes);
    const ahead = sent.size > 0 ? { version: array.watch(), sent, isUsed: false } : undefined;
    disks.forecasts.set(array, { expected, layout, ahead });
  }
}
