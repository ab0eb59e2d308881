/** What a modelled machine is. Times are in seconds, and bandwidths in bytes a second. */

export type Unit = 'seconds' | 'seconds a byte' | 'bytes a second' | 'operations' | 'count';

export const QUANTITIES = {
  operation: { unit: 'seconds', summary: 'one operation, on a host of speed 1' },
  ownerTest: { unit: 'operations', summary: 'asking who owns an iteration' },
  inspectorCheck: { unit: 'operations', summary: "an inspector's look at one subscript" },
  sendOverhead: { unit: 'seconds', summary: 'what a message takes of its sender' },
  sendPerByte: { unit: 'seconds a byte', summary: 'what a byte takes of its sender' },
  receiveOverhead: { unit: 'seconds', summary: 'what a message takes of its receiver' },
  receivePerByte: { unit: 'seconds a byte', summary: 'what a byte takes of its receiver' },
  latency: { unit: 'seconds', summary: 'the way of an empty message to a neighbour' },
  hopLatency: { unit: 'seconds', summary: 'each further hop' },
  bandwidth: { unit: 'bytes a second', summary: 'what a link carries' },
  barrier: { unit: 'seconds', summary: 'a barrier, once all have reached it' },
  barrierPerLevel: { unit: 'seconds', summary: 'more for each doubling of the processors' },
  diskLatency: { unit: 'seconds', summary: 'one request to a disk' },
  diskBandwidth: { unit: 'bytes a second', summary: 'what a disk reads or writes' },
  disks: { unit: 'count', summary: 'how many disks the processors share; with 0 each has its own' },
} as const satisfies Record<string, { unit: Unit; summary: string }>;

export const CHOICES = {
  topology: { values: ['full', 'torus', 'hypercube'], summary: 'which processors are neighbours' },
  sharing: {
    values: ['per-processor', 'independent', 'shared'],
    summary: 'whether a link serves one processor, one message, or all',
  },
} as const;

export type Quantity = keyof typeof QUANTITIES;
export type Choice = keyof typeof CHOICES;
export type Parameter = Quantity | Choice;
export type Sharing = (typeof CHOICES.sharing.values)[number];

export type Values = { readonly [Q in Quantity]: number } & {
  readonly [C in Choice]: (typeof CHOICES)[C]['values'][number];
};

export const PARAMETERS = [...Object.keys(QUANTITIES), ...Object.keys(CHOICES)] as readonly Parameter[];

export const BASES = ['measured', 'derived', 'assumed'] as const;

/** A value, and how far it can be trusted. */
export interface Marked<Value> {
  readonly value: Value;
  readonly basis: (typeof BASES)[number];
  readonly note?: string;
}

export type Parameters = { readonly [P in Parameter]: Marked<Values[P]> };

/** So many processors of one kind. */
export interface Host {
  readonly name: string;
  /** A program's processors of this `ProcessorType` run here. */
  readonly type?: string;
  /** Divides the time of operations, owner tests and inspector checks. */
  readonly speed: number;
  readonly processors: number;
}

/** Takes the place of the machine's network between two hosts, or within one, in both directions. */
export interface Link {
  readonly between: readonly [string, string];
  readonly latency?: number;
  readonly bandwidth?: number;
  readonly sharing?: Sharing;
}

export interface MachineModel {
  readonly name: string;
  readonly description: string;
  readonly parameters: Parameters;
  /** The extents of a torus. Without them it is the squarest one of two dimensions. */
  readonly torus?: readonly number[];
  /** Without any, all processors have speed 1. */
  readonly hosts: readonly Host[];
  readonly links: readonly Link[];
}

function marker(basis: Marked<unknown>['basis']) {
  return <const Value>(value: Value, note?: string): Marked<Value> => ({
    value,
    basis,
    ...(note && { note }),
  });
}

export const measured = marker('measured');
export const derived = marker('derived');
export const assumed = marker('assumed');

export type Essentials = Pick<Parameters, 'operation' | 'latency' | 'bandwidth'>;

/** Fills in what a machine leaves unsaid. */
export function withDefaults(given: Essentials & Partial<Parameters>): Parameters {
  const none = assumed(0);
  const { operation, latency, bandwidth } = given;
  return {
    ...{ operation, ownerTest: assumed(2), inspectorCheck: assumed(4) },
    ...{ sendOverhead: none, sendPerByte: none, receiveOverhead: none, receivePerByte: none },
    ...{ latency, hopLatency: none, bandwidth, barrier: none, barrierPerLevel: none },
    ...{ diskLatency: assumed(1e-4), diskBandwidth: assumed(5e8), disks: none },
    ...{ topology: assumed('full'), sharing: assumed('per-processor') },
    ...given,
  };
}

export function valuesOf({ parameters }: MachineModel): Values {
  return Object.fromEntries(PARAMETERS.map((name) => [name, parameters[name].value])) as Values;
}
