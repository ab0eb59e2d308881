/** Deals processors to a machine's hosts. */
import { lastAtMost, product, sum } from '../layout/integer.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import type { MachineModel } from './machine-model.ts';

/** Consecutive processors. Only declared ones have a type. */
export interface ProcessorGroup {
  readonly count: number;
  readonly type?: string;
}

export function groupsOf({ declarations, count }: ProcessorSet): ProcessorGroup[] {
  if (declarations.length === 0) return [{ count }];
  return declarations.map(({ type, shape }) => ({ count: product(shape), type }));
}

/**
 * The position of each processor's host. Processors fill the hosts in order, and start again after the last.
 * Those whose type is the name or the type of some hosts go to these alone.
 */
export function hostsOf({ hosts }: MachineModel, groups: readonly ProcessorGroup[]): Int32Array {
  const positions = new Int32Array(sum(groups.map(({ count }) => count)));
  if (hosts.length === 0) return positions;
  const all = [...hosts.keys()];
  const dealt = new Map<string | undefined, number>();
  let processor = 0;
  for (const { count, type } of groups) {
    const matching = all.filter((k) => type !== undefined && [hosts[k].name, hosts[k].type].includes(type));
    const [eligible, queue] = matching.length > 0 ? [matching, type] : [all, undefined];
    let seats = 0;
    const firstSeats = eligible.map((k) => (seats += hosts[k].processors) - hosts[k].processors);
    const earlier = dealt.get(queue) ?? 0;
    for (let seat = earlier; seat < earlier + count; seat++)
      positions[processor++] = eligible[lastAtMost(eligible.length, (k) => firstSeats[k], seat % seats)];
    dealt.set(queue, earlier + count);
  }
  return positions;
}

export function speedsOf(model: MachineModel, processors: ProcessorSet): number[] {
  return Array.from(hostsOf(model, groupsOf(processors)), (host) => model.hosts[host]?.speed ?? 1);
}
