import { Anchors } from './array/anchors.ts';
import { Distribution } from './array/distribution.ts';
import { resizeUnplaced } from './array/elastic.ts';
import type { ElementType } from './array/element.ts';
import { Geometry } from './array/geometry.ts';
import { checkedLength, SparArray } from './array/spar-array.ts';
import { refuseResizing } from './array/view.ts';
import { CollectiveRunner } from './collective/runner.ts';
import { Disks } from './disk/disks.ts';
import type { DiskUsage } from './disk/usage.ts';
import { pollStop } from './fault.ts';
import type { Host } from './host.ts';
import { AdvisedPlacements } from './layout/advised.ts';
import { Layout } from './layout/layout.ts';
import { checkResizing, layOut, layOutAnew, type Placement } from './layout/placement.ts';
import { ProcessorSet, type ProcessorDeclaration } from './layout/processors.ts';
import { inheritedLayout } from './layout/view-layout.ts';
import { Ledger } from './ledger/ledger.ts';
import type { Site, Traffic } from './ledger/traffic.ts';
import { speedsOf } from './model/hosts.ts';
import type { MachineModel } from './model/machine-model.ts';
import { Timekeeper, type CellTime } from './model/timekeeper.ts';
import { Elements } from './schedule/elements.ts';
import type { LoadMeter } from './schedule/load.ts';
import { LoopRunner } from './schedule/loop-runner.ts';
import { PlacedWork } from './schedule/placed-work.ts';
import { catchUp, type Redistribution } from './schedule/redistribution.ts';
import { SequentialAccountant } from './schedule/sequential.ts';
import { Settings } from './settings.ts';
import { cluster } from './transport/cluster.ts';
import { SimulatedTransport } from './transport/simulated.ts';
import type { Transport } from './transport/transport.ts';

const DEFAULT_PROCESSORS = 4;

export type Tier = 'native' | 'js' | 'general' | 'sequential';

/** What a cell did, besides its output. */
export interface CellSummary {
  readonly traffic: Traffic;
  /** Present if it used an out-of-core array. */
  readonly disk?: DiskUsage;
  readonly time: CellTime;
  /** How many times a parallel loop ran on each tier. It depends on the host, unlike the traffic. */
  readonly loops: Readonly<Record<Tier, number>>;
  /** Things that the user should be told, each only once in the machine's life. */
  readonly notes: readonly string[];
}

/**
 * The processors, and all that generated code needs to run on them.
 *
 * What goes wrong is thrown as a `Fault`, an `Interruption`, or a `PlacementError`, which a program sees as
 * an `IllegalArgumentException`.
 */
export class Machine {
  readonly settings = new Settings();
  readonly time: Timekeeper = new Timekeeper(this);
  readonly ledger = this.newLedger(() => this.processors.count);
  readonly sequential = new SequentialAccountant(this.ledger, this.settings);
  readonly disks: Disks = new Disks(this);
  readonly elements = new Elements(
    this.sequential,
    (array) => this.settle(array),
    (site) => this.ledger.charged(site),
    this.disks,
  );
  readonly transport: Transport;
  readonly runner: LoopRunner;
  readonly collectives = new CollectiveRunner(this);
  readonly placedWork = new PlacedWork(this);
  readonly anchors = new Anchors();
  /** For `%redistribute` to show. It lasts until the cell ends. */
  lastRedistribution: Redistribution | undefined;
  /** Present while `%%compare` measures the load. */
  meter: LoadMeter | undefined;
  processors: ProcessorSet;
  /** The workspace replaces it before each cell. */
  advised = new AdvisedPlacements();
  loops = { native: 0, js: 0, general: 0, sequential: 0 };
  private readonly notesGiven = new Set<string>();
  private notes: string[] = [];

  /** `requested` is the shape given to `--procs`, which also overrides a declaration of one array. */
  constructor(
    readonly host: Host,
    readonly requested?: readonly number[],
  ) {
    this.processors = ProcessorSet.grid(requested ?? [DEFAULT_PROCESSORS]);
    this.transport =
      cluster?.transportWith(this.settings) ?? new SimulatedTransport(host.stop, this.settings);
    this.runner = new LoopRunner(this);
  }

  /** Live arrays move when they are next used. */
  setProcessors(shape: readonly number[]): void {
    this.changeProcessors(this.processors.resized(shape));
  }

  /** What the running cell has done so far stays timed on the old one. */
  setModel(model: MachineModel): void {
    this.time.settle();
    this.settings.model = model;
    this.changeProcessors(this.processors);
  }

  declareProcessors(declarations: readonly ProcessorDeclaration[]): void {
    const declared = ProcessorSet.declared(declarations);
    const overridden = this.requested && declarations.length === 1;
    if (this.requested && !overridden)
      this.note('--procs is ignored, since the program declares several processor arrays.');
    this.changeProcessors(overridden ? declared.resized(this.requested) : declared);
  }

  /** An unplaced array needs no machine: it is `new SparArray(element, shape)`. */
  newPlacedArray(element: ElementType, shape: readonly number[], stated: Placement, site?: Site): SparArray {
    checkedLength(shape);
    const placement = site ? this.advised.instead(stated, site, shape) : stated;
    const layout = layOut(placement, shape, this.processors);
    this.runner.hasPlacedArrays = true;
    const array = new SparArray(
      element,
      shape,
      new Distribution(element, placement, this.processors, layout),
    );
    this.disks.admit(array);
    return array;
  }

  /** `setSize`. */
  resize(array: SparArray, shape: readonly number[]): void {
    refuseResizing(array);
    if (!array.distribution) {
      resizeUnplaced(array, shape);
      return this.anchors.resized(array);
    }
    checkedLength(shape);
    this.settle(array);
    checkResizing(array.distribution.placement, array.shape, shape, this.processors);
    this.layOutAgain(array, shape);
    this.anchors.resized(array);
  }

  /** The layout and shadow of any array, on the present processors. A view has no shadow of its own. */
  geometryOf(array: SparArray): Geometry {
    if (array.view) {
      array.view.check();
      const { layout } = this.geometryOf(array.view.base);
      return new Geometry(inheritedLayout(layout, array.view.map, () => pollStop(this.host.stop)));
    }
    this.settle(array);
    return (
      array.distribution?.geometry ?? new Geometry(Layout.replicated(array.shape, this.processors.count))
    );
  }

  /** Lays an array out anew if the processors have changed since it was last used. That is no traffic, but following an anchor is. */
  settle(array: SparArray): void {
    if (array.distribution && array.distribution.processors !== this.processors)
      this.layOutAgain(array, array.shape);
    if (array.distribution?.placement.alignment) catchUp(this, array);
  }

  note(text: string): void {
    if (!this.notesGiven.has(text)) this.notes.push(text);
    this.notesGiven.add(text);
  }

  countLoop(tier: Tier): void {
    this.loops[tier]++;
  }

  /** Call this after every cell, however it ended. */
  closeCell(): CellSummary {
    const disk = this.disks.closeCell();
    const [traffic, time] = [this.ledger.closeCell(), this.time.closeCell()];
    const summary = { traffic, disk, time, loops: this.loops, notes: this.notes };
    this.placedWork.abandon();
    this.runner.closeCell();
    this.sequential.takeOperands();
    this.loops = { native: 0, js: 0, general: 0, sequential: 0 };
    this.notes = [];
    this.lastRedistribution = undefined;
    return summary;
  }

  protected newLedger(processors: () => number): Ledger {
    return new Ledger(processors, this.time);
  }

  private changeProcessors(processors: ProcessorSet): void {
    this.disks.settle();
    this.ledger.settle();
    this.time.settle();
    this.processors = processors.withSpeeds(speedsOf(this.settings.model, processors));
  }

  private layOutAgain(array: SparArray, shape: readonly number[]): void {
    const old = array.distribution!;
    const layout = layOutAnew(old.placement, shape, this.processors);
    const distribution = new Distribution(array.stored, old.placement, this.processors, layout);
    distribution.fillFrom(old, () => pollStop(this.host.stop));
    array.adopt(shape, distribution);
  }
}
