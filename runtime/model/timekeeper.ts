/** Makes steps of what the ledger is told, and has them timed. */
import type { DiskPhase } from '../disk/phase.ts';
import type { Host } from '../host.ts';
import { upTo } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Settings } from '../settings.ts';
import { groupsOf } from './hosts.ts';
import type { MachineModel } from './machine-model.ts';
import { Recording } from './recording.ts';
import { NO_TIME, type ModelledTime } from './simulation.ts';
import type { BarrierStep, DiskStep, Step, Work } from './steps.ts';

/** The modelled time of a cell. */
export interface CellTime extends ModelledTime {
  /** Absent if the cell did nothing that takes time. */
  readonly recording?: Recording;
  /** That of the last step. */
  readonly machine?: MachineModel;
}

interface BroadcastRun {
  readonly layout: Layout;
  readonly bytes: number;
  readonly byOwner: Map<number, number>;
  operations: number;
}

const ONE_BARRIER: BarrierStep = { kind: 'barriers', count: 1 };
const TWO_BARRIERS: BarrierStep = { kind: 'barriers', count: 2 };
const READING: Step = { kind: 'reading' };
const MOST_WORK_KEPT = 4;

const replicaOffsets = new WeakMap<Layout, number[]>();
const diskSteps = new WeakMap<DiskPhase, DiskStep>();

function offsetsOf(layout: Layout): number[] | undefined {
  if (layout.copies > 1 && !replicaOffsets.has(layout)) {
    const offsets = upTo(layout.processors).map((receiver) => layout.senderTo(receiver, 0));
    replicaOffsets.set(layout, offsets);
  }
  return replicaOffsets.get(layout);
}

function isSameWork(work: Work, operations: ArrayLike<number>, processors?: ArrayLike<number>): boolean {
  let at = 0;
  for (let k = 0; k < operations.length; k++) {
    if (!operations[k]) continue;
    if (work.operations[at] !== operations[k]) return false;
    if (work.processors[at++] !== (processors ? processors[k] : k)) return false;
  }
  return at === work.operations.length;
}

export class Timekeeper {
  /** The operations of sequential code since the last step. */
  readonly sequential = new Float64Array(1);
  /** Told of each step, until the cell ends. */
  readonly listeners: { take(step: Step): void }[] = [];
  private recording: Recording | undefined;
  private model: MachineModel | undefined;
  private processors: ProcessorSet | undefined;
  private ownerTests = 0;
  private inspectorChecks = 0;
  private owesBarrier = false;
  private readonly broadcasts = new Map<Site, BroadcastRun>();
  private readonly recentWork = new Map<Site, Work[]>();

  constructor(
    private readonly machine: {
      readonly processors: ProcessorSet;
      readonly settings: Settings;
      readonly host: Host;
    },
  ) {}

  take(step: Exclude<Step, number>): void {
    const hasChecks = this.ownerTests + this.inspectorChecks > 0;
    if (hasChecks || this.sequential[0] > 0 || this.broadcasts.size > 0)
      this.flush('site' in step ? step.site : undefined);
    this.emit(step);
  }

  compute(site: Site, operations: ArrayLike<number>, processors?: ArrayLike<number>): void {
    let recent = this.recentWork.get(site);
    if (!recent) this.recentWork.set(site, (recent = []));
    let work: Work | undefined;
    for (let k = 0; !work && k < recent.length; k++)
      if (isSameWork(recent[k], operations, processors)) work = recent[k];
    if (!work) {
      const busy = upTo(operations.length).filter((k) => operations[k]);
      const who = processors ? busy.map((k) => processors[k]) : busy;
      work = { kind: 'work', site, processors: who, operations: busy.map((k) => operations[k]) };
      if (recent.unshift(work) > MOST_WORK_KEPT) recent.pop();
    }
    this.take(work);
  }

  useDisks(phase: DiskPhase): void {
    if (!diskSteps.has(phase)) diskSteps.set(phase, { ...phase, kind: 'disk' });
    this.take(diskSteps.get(phase)!);
  }

  /** They are charged to the site of the next step. */
  check(kind: 'ownerTests' | 'inspectorChecks', count: number): void {
    this[kind] += count;
  }

  /** A run of loops begins. The barrier at its end is passed when the next begins, or when the cell ends. */
  openBarriers(): void {
    this.take(this.owesBarrier ? TWO_BARRIERS : ONE_BARRIER);
    this.owesBarrier = true;
  }

  broadcast(layout: Layout, owner: number, site: Site, bytes: number): void {
    let run = this.broadcasts.get(site);
    if (this.broadcasts.size === 0 || (run && (run.layout !== layout || run.bytes !== bytes))) {
      this.flush();
      run = undefined;
    }
    if (!run) this.broadcasts.set(site, (run = { layout, bytes, byOwner: new Map(), operations: 0 }));
    run.byOwner.set(owner, (run.byOwner.get(owner) ?? 0) + 1);
    run.operations += this.takeSequential();
  }

  /** Enters all that is pending. This is due before the processors or the model change. */
  settle(): void {
    if (this.owesBarrier) this.take(ONE_BARRIER);
    else this.flush();
    this.owesBarrier = false;
  }

  /** The time of the running cell so far. */
  current(): CellTime {
    this.settle();
    if (this.recording) this.tell(READING);
    return this.read();
  }

  closeCell(): CellTime {
    this.settle();
    const time = this.read();
    this.listeners.length = 0;
    this.recording = this.processors = undefined;
    this.recentWork.clear();
    return time;
  }

  private read(): CellTime {
    const { recording } = this;
    return recording ? { ...recording.time(), recording, machine: this.model } : NO_TIME;
  }

  private flush(site?: Site): void {
    if (this.broadcasts.size > 0) {
      for (const [site, { layout, bytes, byOwner, operations }] of this.broadcasts) {
        const [owners, times] = [[...byOwner.keys()], [...byOwner.values()]];
        this.emit({ kind: 'broadcasts', site, bytes, owners, times, operations, offsets: offsetsOf(layout) });
      }
      this.broadcasts.clear();
    }
    const operations = this.takeSequential();
    if (operations > 0) this.emit(operations);
    const { ownerTests, inspectorChecks } = this;
    if (ownerTests + inspectorChecks === 0) return;
    this.ownerTests = this.inspectorChecks = 0;
    this.emit({ kind: 'checks', site, ownerTests, inspectorChecks });
  }

  private takeSequential(): number {
    const operations = this.sequential[0];
    this.sequential[0] = 0;
    return operations;
  }

  private emit(step: Step): void {
    const { processors, settings } = this.machine;
    if (!this.recording) this.recording = new Recording(settings.model, this.machine.host.stop);
    else if (this.model !== settings.model) this.recording.changeModel(settings.model);
    this.model = settings.model;
    if (this.processors !== processors) {
      this.processors = processors;
      this.tell({ kind: 'processors', groups: groupsOf(processors) });
    }
    this.tell(step);
  }

  private tell(step: Step): void {
    this.recording!.take(step);
    for (let k = 0; k < this.listeners.length; k++) this.listeners[k].take(step);
  }
}
