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
}

/** Why values moved. `operand` and `broadcast` come from sequential code, the others from parallel loops. */
export type Motion = 'fetch' | 'write-back' | 'reduction' | 'operand' | 'broadcast';

/** A message that carries data for several sites counts at each of them. */
export interface SiteTraffic extends Volume {
  readonly site: Site;
  readonly motion: Motion;
  readonly elements: number;
}

export interface Traffic extends Volume {
  /** One more than the highest processor number that the pairs may name. */
  readonly processors: number;
  /** Sorted by `from`, then `to`, with no zero or diagonal entries. */
  readonly pairs: readonly PairTraffic[];
  /** In source order. */
  readonly sites: readonly SiteTraffic[];
}
