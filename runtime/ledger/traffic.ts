/** What the ledger reports. Bytes are payload only, at Java's sizes. */
export interface Volume {
  readonly messages: number;
  readonly bytes: number;
}

export interface PairTraffic extends Volume {
  readonly from: number;
  readonly to: number;
}

/** The source expression that traffic is charged to. Line and column count from 1. */
export interface Site {
  readonly source: string;
  readonly line: number;
  readonly column: number;
  readonly text: string;
  /** The traffic of library code is charged to the user's call instead. */
  readonly isLibrary?: boolean;
}

/**
 * Why values moved. `operand` and `broadcast` come from sequential code, `copy` from a redistribution or a parameter that is placed
 * differently, `collective` from a library call that moves whole sections, and the others from parallel loops. `inspection` is what an inspector itself sends.
 */
export type Motion =
  'fetch' | 'write-back' | 'reduction' | 'inspection' | 'operand' | 'broadcast' | 'copy' | 'collective';

/** A message that carries data for several sites counts at each of them. */
export interface SiteTraffic extends Volume {
  readonly site: Site;
  readonly motion: Motion;
  /** Such as `shift by 1 along axis 0`. Empty where the motion says it all. */
  readonly pattern: string;
  /** How often an element was read by a processor that does not hold it. */
  readonly reads: number;
  readonly elements: number;
}

/** What communication costs besides its volume. */
export interface Effort {
  /** The longest chain of messages in which each waits for the one before. */
  readonly depth: number;
  readonly barriers: number;
  /** How often a processor had to ask whether an iteration is its own. */
  readonly ownerTests: number;
  readonly scheduleBuilds: number;
  readonly scheduleHits: number;
  /** How many subscripts the processors' inspectors looked at. */
  readonly inspectorChecks: number;
}

export interface Traffic extends Volume {
  /** One more than the highest processor number that the pairs may name. */
  readonly processors: number;
  readonly remoteReads: number;
  readonly elements: number;
  /** Sorted by `from`, then `to`. Each has a message, and none is on the diagonal. */
  readonly pairs: readonly PairTraffic[];
  /** In source order. */
  readonly sites: readonly SiteTraffic[];
  readonly effort: Effort;
}
