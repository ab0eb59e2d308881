/** What each step of a loop needs of the out-of-core arrays, on each processor that runs it. */
import { elementBytes } from '../array/element.ts';
import { sum } from '../layout/integer.ts';
import { regionSize } from '../layout/region.ts';
import type { Arrangement } from '../schedule/arrangement.ts';
import type { Reaches } from '../schedule/flows.ts';
import { byOperand, type Access, type Operand } from '../schedule/nest.ts';
import { countElements, without, type Selection } from '../schedule/selection.ts';
import type { SlabsByOperand } from './steps.ts';

/** Distinct elements of one array. */
export class ElementSet {
  readonly parts: Selection[] = [];

  constructor(readonly operand: Operand) {}

  get bytes(): number {
    return countElements(this.parts) * elementBytes(this.operand.element);
  }

  add(...selections: readonly Selection[]): this {
    for (const selection of selections) this.parts.push(...this.outside(selection, this.parts));
    return this;
  }

  minus(other: ElementSet | undefined): ElementSet {
    const rest = new ElementSet(this.operand);
    rest.parts.push(...this.parts.flatMap((part) => this.outside(part, other?.parts ?? [])));
    return rest;
  }

  intersect(other: ElementSet): ElementSet {
    return this.minus(this.minus(other));
  }

  private outside(selection: Selection, others: readonly Selection[]): Selection[] {
    return without(selection, others, this.operand.geometry.layout.shape);
  }
}

/** What one step does with one array. */
export interface Use {
  readonly operand: Operand;
  /** Of the processor's own share. */
  readonly read: ElementSet;
  readonly written: ElementSet;
  /** What it reads of others' shares, by sender. */
  readonly halos: ReadonlyMap<number, ElementSet>;
  /** What it assigns in others' shares. */
  readonly outgoing: ElementSet;
}

export interface SlabStep {
  readonly processor: number;
  readonly iterations: number;
  readonly uses: readonly Use[];
  /** The bytes that it has in memory. */
  readonly memory: number;
}

export function haloBytes({ halos }: Use): number {
  return sum(Array.from(halos.values(), ({ bytes }) => bytes));
}

/** Whether a load only sees what its own iteration has stored. */
function followsStore(load: Access, group: readonly Access[]): boolean {
  return group.some(
    (store) =>
      store.isExact &&
      store.reference.within.length === 0 &&
      load.reference.storesBefore.includes(store.id) &&
      store.id < load.id &&
      store.reference.planes.length === store.operand.element.planes.length &&
      JSON.stringify(store.subscripts) === JSON.stringify(load.subscripts),
  );
}

function useOf(
  { accumulations }: Arrangement,
  group: readonly Access[],
  processor: number,
  sharesOf: (access: Access) => readonly { owner: number; elements: Selection }[],
): Use {
  const { operand } = group[0];
  const [read, written, outgoing] = [0, 1, 2].map(() => new ElementSet(operand));
  const halos = new Map<number, ElementSet>();
  for (const access of group) {
    const { writes } = access.reference;
    if (!writes && followsStore(access, group)) continue;
    for (const { owner, elements } of sharesOf(access)) {
      const holder = operand.geometry.layout.senderTo(processor, owner);
      if (holder === processor) (writes ? written : read).add(elements);
      else if (writes) outgoing.add(elements);
      // A partial result for another's element starts from nothing.
      else if (!accumulations.has(operand))
        halos.set(holder, (halos.get(holder) ?? new ElementSet(operand)).add(elements));
    }
  }
  return { operand, read, written, halos, outgoing };
}

function memoryOf({ read, written, halos, outgoing }: Use): number {
  const all = new ElementSet(read.operand);
  for (const { parts } of [read, written, outgoing, ...halos.values()]) all.add(...parts);
  return all.bytes;
}

/** The steps of one round, by processor. */
export function stepsOf(
  arrangement: Arrangement,
  round: Reaches,
  slabs: SlabsByOperand,
): Map<number, SlabStep> {
  const groups = [...byOperand(arrangement.accesses.filter(({ operand }) => slabs.has(operand))).values()];
  const steps = new Map<number, SlabStep>();
  for (const [k, { owner, region }] of round.workers.entries()) {
    const sharesOf = (access: Access) => round.of(access)[k]?.shares ?? [];
    for (const processor of round.work.replicasOf(owner)) {
      const uses = groups.map((group) => useOf(arrangement, group, processor, sharesOf));
      steps.set(processor, {
        processor,
        iterations: regionSize(region),
        uses,
        memory: sum(uses.map(memoryOf)),
      });
    }
  }
  return steps;
}
