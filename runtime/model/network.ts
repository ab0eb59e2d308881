import { ceilDiv, product } from '../layout/integer.ts';
import { squarestGrid } from '../layout/processors.ts';
import { hostsOf, type ProcessorGroup } from './hosts.ts';
import { valuesOf, type MachineModel, type Sharing, type Values } from './machine-model.ts';

export interface Wire {
  readonly position: number;
  readonly latency: number;
  readonly bandwidth: number;
  readonly sharing: Sharing;
}

/** A machine with its processors in place: what each costs, and what lies between two of them. */
export class Network {
  readonly values: Values;
  readonly processors: number;
  readonly speeds: Float64Array;
  /** The machine's own comes first, and then one for each of its links. */
  readonly wires: readonly Wire[];
  readonly hasSharedWire: boolean;
  readonly barrierSeconds: number;
  private readonly hosts: Int32Array;
  private readonly wiresByHosts: Uint16Array | undefined;
  /** From the axis along which processor numbers are consecutive. */
  private readonly rings: readonly number[];

  constructor(
    readonly model: MachineModel,
    groups: readonly ProcessorGroup[],
  ) {
    const values = (this.values = valuesOf(model));
    this.hosts = hostsOf(model, groups);
    this.processors = this.hosts.length;
    this.speeds = new Float64Array(this.processors).fill(1);
    if (model.hosts.length > 0) this.hosts.forEach((host, p) => (this.speeds[p] = model.hosts[host].speed));
    this.wires = [values, ...model.links].map(({ latency, bandwidth, sharing }, position) => ({
      position,
      latency: latency ?? values.latency,
      bandwidth: bandwidth ?? values.bandwidth,
      sharing: sharing ?? values.sharing,
    }));
    this.hasSharedWire = this.wires.some(({ sharing }) => sharing === 'shared');
    this.wiresByHosts = model.links.length > 0 ? wireTable(model) : undefined;
    this.rings = values.topology === 'torus' ? torusFor(model, this.processors).toReversed() : [];
    const levels = 32 - Math.clz32(this.processors - 1);
    this.barrierSeconds = levels === 0 ? 0 : values.barrier + levels * values.barrierPerLevel;
  }

  secondsFor(processor: number, operations: number): number {
    return (operations * this.values.operation) / this.speeds[processor];
  }

  sendSeconds(messages: number, bytes: number): number {
    return messages * this.values.sendOverhead + bytes * this.values.sendPerByte;
  }

  receiveSeconds(messages: number, bytes: number): number {
    return messages * this.values.receiveOverhead + bytes * this.values.receivePerByte;
  }

  wireBetween(from: number, to: number): Wire {
    const { wires, wiresByHosts, hosts } = this;
    return wires[wiresByHosts ? wiresByHosts[hosts[from] * this.model.hosts.length + hosts[to]] : 0];
  }

  latencyOn(wire: Wire, from: number, to: number): number {
    const { hopLatency } = this.values;
    return hopLatency === 0 ? wire.latency : wire.latency + hopLatency * (this.hops(from, to) - 1);
  }

  hops(from: number, to: number): number {
    let hops = 0;
    if (this.values.topology === 'hypercube') for (let bits = from ^ to; bits !== 0; bits &= bits - 1) hops++;
    for (const extent of this.rings) {
      const apart = Math.abs((from % extent) - (to % extent));
      hops += Math.min(apart, extent - apart);
      from = (from / extent) | 0;
      to = (to / extent) | 0;
    }
    return Math.max(1, hops);
  }
}

/** A torus that is too small grows along its first axis. */
function torusFor({ torus }: MachineModel, processors: number): number[] {
  if (!torus) return squarestGrid(processors, 2)!;
  const [first, ...rest] = torus;
  return [Math.max(first, ceilDiv(processors, product(rest))), ...rest];
}

function wireTable({ hosts, links }: MachineModel): Uint16Array {
  const table = new Uint16Array(hosts.length * hosts.length);
  const positions = new Map(hosts.map(({ name }, k) => [name, k]));
  for (const [k, { between }] of links.entries()) {
    const [a, b] = between.map((name) => positions.get(name)!);
    table[a * hosts.length + b] = table[b * hosts.length + a] = k + 1;
  }
  return table;
}
