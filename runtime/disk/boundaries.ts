/** The elements of an out-of-core array that go from one processor's file to another's. */
import { elementBytes } from '../array/element.ts';
import { phaseOf, type Consignment, type Phase } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Flow } from '../schedule/flows.ts';
import type { Operand } from '../schedule/nest.ts';
import { countElements } from '../schedule/selection.ts';
import type { Settings } from '../settings.ts';
import { ElementSet } from './needs.ts';
import { requestsFor, type Pass } from './pass.ts';
import type { DiskRequests } from './phase.ts';

export interface Boundary {
  readonly from: number;
  readonly to: number;
  readonly elements: ElementSet;
}

/** Of one array, by `pairKey`. */
export type Boundaries = ReadonlyMap<number, Boundary>;

function boundaryIn(all: Map<number, Boundary>, from: number, to: number, operand: Operand): ElementSet {
  const key = pairKey(from, to);
  if (!all.has(key)) all.set(key, { from, to, elements: new ElementSet(operand) });
  return all.get(key)!.elements;
}

export function boundariesOf(flows: readonly Flow[], operand: Operand): Boundaries {
  const all = new Map<number, Boundary>();
  for (const { from, to, access, elements } of flows) {
    if (access.operand === operand && countElements(elements) > 0)
      boundaryIn(all, from, to, operand).add(...elements);
  }
  return all;
}

/** The flow without what its receiver has been sent. */
export function lessSent(flow: Flow, sent: Boundaries): Flow {
  const wanted = new ElementSet(flow.access.operand).add(...flow.elements);
  return { ...flow, elements: wanted.minus(sent.get(pairKey(flow.from, flow.to))?.elements).parts };
}

export function requestsAt(
  end: 'from' | 'to',
  direction: 'read' | 'write',
  boundaries: Boundaries,
): DiskRequests[] {
  return [...boundaries.values()].flatMap((each) => requestsFor(each[end], direction, [each.elements.bytes]));
}

export interface Advance {
  readonly sent: Boundaries;
  readonly messages: readonly Phase[];
  readonly writes: readonly DiskRequests[];
}

/** Each step sends what it has assigned of the `expected` boundaries while that is in memory, and the receiver files it. */
export function sendAhead(
  pass: Pass,
  operand: Operand,
  expected: Boundaries,
  site: Site,
  settings: Settings,
): Advance {
  const sent = new Map<number, Boundary>();
  const messages = pass.steps.map((round) => {
    const consignments = [...expected.values()].flatMap(({ from, to, elements }): Consignment[] => {
      const written = round.get(from)?.uses.find((use) => use.operand === operand)?.written;
      const fresh = written && new ElementSet(operand).add(...elements.parts).intersect(written);
      if (!fresh?.parts.length) return [];
      boundaryIn(sent, from, to, operand).add(...fresh.parts);
      const load = { elements: countElements(fresh.parts), elementBytes: elementBytes(operand.element) };
      return [{ from, to, site, pattern: 'sent ahead', ...load }];
    });
    return phaseOf(consignments, 'fetch', settings);
  });
  return { sent, messages, writes: requestsAt('to', 'write', sent) };
}
