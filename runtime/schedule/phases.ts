/** Turns the flows of a stage into the messages that the ledger records. */
import { stridedTransfers } from '../array/copy.ts';
import { elementBytes, planeBytes } from '../array/element.ts';
import { heap } from '../heap/guard.ts';
import { sum, upTo } from '../layout/integer.ts';
import { regionSize } from '../layout/region.ts';
import { collectivePhase, phaseOf, treeAndBack, type Consignment, type Phase } from '../ledger/phase.ts';
import type { Motion, Site } from '../ledger/traffic.ts';
import type { Settings } from '../settings.ts';
import { treeCells } from './arrangement.ts';
import { routeByAxis, type Flow } from './flows.ts';
import { groupBy, type Access } from './nest.ts';
import { patternOf } from './pattern.ts';
import type { PlanSites } from './plan.ts';
import type { Schedule } from './scheduler.ts';
import { countElements, planSelection } from './selection.ts';
import type { Stage } from './stage.ts';

export function siteOf(sites: PlanSites, id: number): Site {
  return sites.references[id] ?? sites.terms[id - sites.references.length];
}

/** The phases of one stage, charged to the source of one loop. */
export class StagePhases {
  private readonly patterns = new Map<Access, string>();

  constructor(
    private readonly schedule: Schedule,
    private readonly stage: Stage,
    private readonly sites: PlanSites,
    private readonly settings: Settings,
  ) {}

  /** One phase, or one for each dimension where shadows travel axis by axis. */
  fetch(flows: readonly Flow[]): Phase[] {
    const rounds: Flow[][] = [[]];
    for (const [operand, own] of groupBy(flows, ({ access }) => access.operand)) {
      for (const [k, round] of (this.stage.routed.has(operand) ? routeByAxis(own) : [own]).entries()) {
        rounds[k] = [...(rounds[k] ?? []), ...round];
      }
    }
    return rounds.map((round) => this.phase(round, 'fetch'));
  }

  /** All that follows the computation. */
  results(): Phase[] {
    const { term, arrangement } = this.stage.step;
    const accumulations = [...arrangement.accumulations.values()];
    const trees = accumulations.flatMap(({ stores: [store], trees }) =>
      trees.map(({ members, region }) => {
        const elements = regionSize(region);
        return this.tree(
          members,
          siteOf(this.sites, store.id),
          elements,
          elements * elementBytes(store.operand.element),
        );
      }),
    );
    const { plan } = this.schedule.nest;
    const cells = term === undefined && !arrangement.work.isEverywhere ? treeCells(plan) : [];
    const bytes = sum(cells.map((cell) => planeBytes(plan.state[cell])));
    return [
      this.phase(arrangement.writeBacks, 'write-back'),
      this.phase(
        accumulations.flatMap(({ flows }) => flows),
        'reduction',
      ),
      ...trees,
      ...(cells.length > 0
        ? [this.tree(upTo(arrangement.work.processors), this.sites.loop, cells.length, bytes)]
        : []),
    ];
  }

  private tree(members: readonly number[], site: Site, elements: number, bytes: number): Phase {
    const load = () => ({ elements, bytes });
    return collectivePhase({
      rounds: treeAndBack(members),
      site,
      motion: 'reduction',
      pattern: 'tree',
      load,
    });
  }

  private phase(flows: readonly Flow[], motion: Motion): Phase {
    return phaseOf(
      flows.map((flow) => this.consignment(flow, motion)),
      motion,
      this.settings,
    );
  }

  private consignment({ from, to, access, elements, reads }: Flow, motion: Motion): Consignment {
    heap.allocateRecords(1);
    const { operand } = access;
    if (!this.patterns.has(access)) {
      this.patterns.set(
        access,
        motion === 'reduction' ? 'combining scatter' : patternOf(access, this.stage.step.arrangement.work),
      );
    }
    // A GET or a PUT addresses the array's store on the processor that does not issue it.
    const descriptors = () => {
      const geometry = this.schedule.places.geometryOf(operand);
      const tile = geometry.tileOf(motion === 'fetch' ? from : to)!;
      return sum(
        elements.map((each) => stridedTransfers(planSelection(each, geometry.layout.shape, tile, tile))),
      );
    };
    return {
      from,
      to,
      site: siteOf(this.sites, access.id),
      pattern: this.patterns.get(access)!,
      elements: countElements(elements),
      elementBytes: elementBytes(operand.element),
      reads,
      descriptors,
    };
  }
}
