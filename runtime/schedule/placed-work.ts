/** What generated code calls around work that it runs itself: the general path, `on` pragmas, `nocommunication`. */
import type { Confines } from '../layout/confines.ts';
import { upTo } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import { blockSize, cellsBelow, gridOf, layOutIterations, type AxisRule } from '../layout/placement.ts';
import { isUneven, type UnevenKind } from '../layout/uneven.ts';
import { collectivePhase, treeAndBack } from '../ledger/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { GeneralPath, type Spot } from './general-path.ts';
import { communicationFault } from './preparation.ts';

/** One subscript of an `on` pragma, evaluated. A default block size follows from the index's `scale` and `bound`. */
export type WorkAxis =
  | { readonly kind: 'all' | 'any' }
  | {
      readonly kind: 'block' | 'cyclic' | 'local' | UnevenKind;
      readonly cell: number;
      readonly size?: number;
      readonly shares?: readonly number[];
      readonly scale: number;
      readonly bound: number;
    };

/** Ends what was begun. `bytes` is the size of the scalars that the work has assigned. */
export type Ending = (site: Site, bytes: number) => void;

const NOTHING_TO_END: Ending = () => undefined;

export class PlacedWork {
  isInLoop = false;
  private path: GeneralPath | undefined;

  constructor(private readonly machine: Machine) {}

  /** Where the running statement has been placed, outside any parallel loop. */
  get ambient(): Layout | undefined {
    return this.path?.spot?.layout;
  }

  /** The scalars that the loop assigns are combined over a tree when it ends. */
  beginLoop(): Ending {
    const outer = this.path;
    const path = this.open();
    path.spot = outer?.spot;
    this.isInLoop = true;
    return (site, bytes) => {
      this.isInLoop = false;
      this.close(path, outer, site);
      if (bytes === 0 || !path.isDivided) return;
      const rounds = treeAndBack(upTo(this.machine.processors.count));
      const load = () => ({ elements: 1, bytes });
      this.machine.ledger.record(
        collectivePhase({ rounds, site, motion: 'reduction', pattern: 'tree', load }),
      );
    };
  }

  /** Gives the operations since the last call to the running work, before the ledger takes them as sequential. */
  spend(): void {
    if (!this.path) return;
    const { sequentialOperations } = this.machine.ledger;
    this.path.spend(sequentialOperations[0]);
    sequentialOperations[0] = 0;
  }

  endIteration(): void {
    this.spend();
    this.path!.endIteration();
    this.machine.ledger.count('ownerTests', this.machine.processors.count);
  }

  /** Outside a parallel loop, placed work is counted like a loop of one iteration. Throws a `PlacementError`. */
  beginPlaced(target: string, axes: readonly WorkAxis[], confines?: Confines): Ending {
    const spot = this.spotOf(target, axes, confines);
    const outer = this.path;
    if (!spot || (!outer && spot.layout.isEverywhere)) return NOTHING_TO_END;
    this.spend();
    const path = outer ?? this.open();
    const before = outer ? path.spot : path.everywhere;
    path.spot = spot;
    path.isDivided ||= !spot.layout.isEverywhere;
    this.machine.runner.hasPlacedArrays = true;
    return (site, bytes) => {
      this.spend();
      path.spot = before;
      if (bytes > 0) path.receive(spot, site, bytes);
      if (!outer) this.close(path, undefined, site);
    };
  }

  beginSilence(): () => void {
    const {
      path,
      machine: { ledger },
    } = this;
    const [listener, wasSilent] = [ledger.onMessage, path?.isSilent ?? false];
    ledger.onMessage = (site) => {
      throw communicationFault(site);
    };
    if (path) path.isSilent = true;
    return () => {
      ledger.onMessage = listener;
      if (path) path.isSilent = wasSilent;
    };
  }

  /** For a cell that ended so abruptly that its work was not ended. */
  abandon(): void {
    this.path = undefined;
    this.isInLoop = false;
    this.machine.elements.account();
  }

  private open(): GeneralPath {
    const { processors, sequential, meter, ledger } = this.machine;
    const path = new GeneralPath(processors.count, sequential.residence, meter, sequential.moved);
    this.spend();
    // The sequential code before it.
    path.spend(ledger.sequentialOperations[0], path.everywhere);
    ledger.sequentialOperations[0] = 0;
    this.path = path;
    this.machine.elements.account(this.path);
    return this.path;
  }

  private close(path: GeneralPath, outer: GeneralPath | undefined, site: Site): void {
    const { ledger, settings } = this.machine;
    this.spend();
    this.path = outer;
    this.machine.elements.account(outer);
    const [fetches, writeBacks] = path.phases(settings);
    if (outer) outer.commonOperations += path.commonOperations;
    else ledger.sequentialOperations[0] += path.commonOperations;
    ledger.record(fetches);
    if (path.operations.size > 0)
      ledger.compute(site, [...path.operations.values()], [...path.operations.keys()]);
    ledger.record(writeBacks);
  }

  /** Undefined if the choice is ours. */
  private spotOf(target: string, axes: readonly WorkAxis[], confines?: Confines): Spot | undefined {
    if (target === '_') return undefined;
    const { processors } = this.machine;
    const { shape } = gridOf({ target, axes, confines }, processors);
    const rules = axes.map((axis, k): AxisRule => {
      if (!('cell' in axis)) return axis;
      const [{ kind, shares, bound }, term] = [axis, { dimension: 0, scale: 0, offset: axis.cell }];
      return isUneven(kind)
        ? { kind, ...term, shares, cells: cellsBelow(axis, bound) }
        : { kind, ...term, size: blockSize(axis, bound, shape[k]) };
    });
    const layout = layOutIterations({ target, axes: rules, confines, text: '' }, [], processors);
    return { layout, owner: layout.ownerOf([]) };
  }
}
