/** What passes between the kernel and the main thread of each rank. Arrays pass only when the backend changes. */
import type { Progress } from '../../runtime/mpi/steps.ts';
import type { Output } from '../display/output.ts';
import type { CellOutput } from '../workspace/cell.ts';
import type { Call } from '../workspace/link.ts';

/** Where the kernel listens. Rank 0 gets it, and tells the others through MPI. */
export interface Invitation {
  readonly version: string;
  /** In hexadecimal. A connection counts only if it starts with this. */
  readonly token: string;
  /** A Unix socket. */
  readonly path: string;
  readonly remote?: { readonly host: string; readonly port: number };
}

export const TOKEN_BYTES = 32;
/** The token, the rank and the number of ranks. */
export const GREETING_BYTES = TOKEN_BYTES + 8;

export type ToRank =
  | { readonly kind: 'call'; readonly call: Call }
  | { readonly kind: 'answer'; readonly text: string | undefined }
  /** The two halves of Stop. See runtime/mpi/steps.ts. */
  | { readonly kind: 'hold' }
  | { readonly kind: 'limit'; readonly steps: number }
  /** A rank has ended the call after so many steps, so no later one can be finished. */
  | { readonly kind: 'bound'; readonly steps: number }
  | { readonly kind: 'abandon' }
  | { readonly kind: 'leave' };

export interface Returned extends Partial<Progress> {
  readonly kind: 'return';
  readonly value?: unknown;
  /** What was thrown instead. */
  readonly fault?: string;
  /** The image that rank 0 makes after each cell, in case a rank dies in the next. */
  readonly backup?: Uint8Array;
}

export type FromRank =
  | Returned
  | { readonly kind: 'output'; readonly output: CellOutput }
  | { readonly kind: 'progress'; readonly progress?: Output }
  | { readonly kind: 'input' }
  | { readonly kind: 'held'; readonly steps: number }
  | { readonly kind: 'dying'; readonly reason: string };
