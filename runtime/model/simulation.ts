/**
 * Turns steps into time on one machine. It uses only + - * / and comparisons, in an order that the steps alone decide,
 * so the result is the same to the last digit on every host.
 */
import { diskDelays, type DiskPhase } from '../disk/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import { Broadcaster } from './broadcasts.ts';
import { ClockSet, type Busy } from './clock-set.ts';
import type { ProcessorGroup } from './hosts.ts';
import type { MachineModel } from './machine-model.ts';
import { Messaging } from './messaging.ts';
import { Network } from './network.ts';
import { TRANSFER_LENGTH, type Checks, type Exchange, type Step, type Work } from './steps.ts';
import type { Activity, Timeline } from './timeline.ts';

export interface ModelledTime {
  /** When the last processor is done. */
  readonly seconds: number;
  /** Seconds, summed over the processors. */
  readonly spent: Readonly<Record<Activity, number>>;
  /** By processor. */
  readonly operations: readonly number[];
}

export const NO_TIME: ModelledTime = {
  seconds: 0,
  spent: { computing: 0, overhead: 0, disk: 0, idle: 0 },
  operations: [],
};

export class Simulation {
  /** From before the processors or the model last changed. */
  private earlier = NO_TIME;
  private groups: readonly ProcessorGroup[] = [{ count: 1 }];
  private clocks: ClockSet;
  private messaging: Messaging;
  private broadcaster: Broadcaster | undefined;
  /** By processor, its operations up to the last use of the disks. */
  private beforeDisks: Float64Array | undefined;
  /** An exchange in turn, which waits to see whether work follows. */
  private held: Exchange | undefined;
  /** Waiting at a barrier is charged to the work before it. */
  private lastWork: Site | undefined;

  constructor(
    private model: MachineModel,
    readonly timeline?: Timeline,
  ) {
    this.clocks = new ClockSet(new Network(model, this.groups), timeline, 0);
    this.messaging = new Messaging(this.clocks);
  }

  /** If nothing more happens. */
  time(): ModelledTime {
    if (this.held) this.takeTurns(this.held, undefined);
    const { clocks, earlier } = this;
    const seconds = clocks.now(clocks.latest());
    const operations = [...earlier.operations];
    clocks.operations.forEach((count, p) => (operations[p] = (operations[p] ?? 0) + count));
    const total = (activity: keyof Busy) => earlier.spent[activity] + clocks.busy[activity];
    const [computing, overhead, disk] = [total('computing'), total('overhead'), total('disk')];
    const idle = Math.max(0, seconds * operations.length - computing - overhead - disk);
    return { seconds, spent: { computing, overhead, disk, idle }, operations };
  }

  /** The processor that is done last. */
  latest(): number {
    return this.clocks.latest();
  }

  /** All wait for each other, and go on with another machine. */
  changeModel(model: MachineModel): void {
    this.model = model;
    this.startAfresh();
  }

  take(step: Step): void {
    const { clocks, held } = this;
    if (held) {
      const work = typeof step === 'object' && step.kind === 'work' ? step : undefined;
      this.takeTurns(held, work);
      if (work) return;
    }
    if (typeof step === 'number') return clocks.computeEverywhere(step);
    this.timeline?.path.tidy();
    switch (step.kind) {
      case 'processors':
        this.groups = step.groups;
        return this.startAfresh();
      case 'work':
        this.lastWork = step.site;
        for (let k = 0; k < step.processors.length; k++)
          clocks.compute(step.processors[k], step.operations[k], step.site);
        return;
      case 'checks':
        return this.check(step);
      case 'exchange':
        if (step.inTurn) this.held = step;
        else this.messaging.exchange(step);
        return;
      case 'message':
        return this.messaging.deliver(step.from, step.to, 1, step.bytes, step.site);
      case 'broadcasts':
        return (this.broadcaster ??= new Broadcaster(clocks)).run(step);
      case 'barriers':
        clocks.meet(this.lastWork);
        return clocks.shareOverhead(step.count * clocks.network.barrierSeconds, this.lastWork);
      case 'reading':
        return void clocks.latest();
      case 'disk':
        return this.useDisks(step);
    }
  }

  private startAfresh(): void {
    this.earlier = this.time();
    const start = this.clocks.meet(undefined);
    const network = new Network(this.model, this.groups);
    this.timeline?.begin(network);
    this.clocks = new ClockSet(network, this.timeline, start);
    this.messaging = new Messaging(this.clocks);
    this.broadcaster = this.beforeDisks = undefined;
  }

  private useDisks(phase: DiskPhase): void {
    const { clocks } = this;
    const { network, operations } = clocks;
    const { diskLatency: latency, diskBandwidth: bandwidth, disks } = network.values;
    const before = (this.beforeDisks ??= new Float64Array(network.processors));
    // Reading the clocks brings `operations` up to date.
    clocks.latest();
    const delays = diskDelays(phase, { latency, bandwidth, count: disks || undefined }, (p) =>
      network.secondsFor(p, operations[p] - before[p]),
    );
    before.set(operations);
    for (const [p, seconds] of delays) clocks.spend(p, 'disk', seconds, phase.site);
  }

  private check({ ownerTests, inspectorChecks, site }: Checks): void {
    const { network } = this.clocks;
    const { values, processors } = network;
    const share = (ownerTests * values.ownerTest + inspectorChecks * values.inspectorCheck) / processors;
    for (let p = 0; p < processors; p++) this.clocks.spend(p, 'overhead', network.secondsFor(p, share), site);
  }

  /** As if each processor went through the whole loop in order, and sent an element only on reaching its reader. */
  private takeTurns({ transfers: t, site }: Exchange, work: Work | undefined): void {
    this.held = undefined;
    const shares = new Map<number, number>();
    for (let k = 0; work && k < work.processors.length; k++)
      shares.set(work.processors[k], (shares.get(work.processors[k]) ?? 0) + work.operations[k]);
    const finish = (processor: number) => {
      this.clocks.compute(processor, shares.get(processor)!, (this.lastWork = work!.site));
      shares.delete(processor);
    };
    for (let at = 0; at < t.length; at += TRANSFER_LENGTH) {
      if (t[at] < t[at + 1] && shares.has(t[at])) finish(t[at]);
      this.messaging.deliver(t[at], t[at + 1], t[at + 2], t[at + 3], site);
    }
    for (const processor of shares.keys()) finish(processor);
  }
}
