/** The ranks, as bytes pass between them: the calls into shim.c. */
import { availableParallelism, cpus } from 'node:os';
import { deserialize, serialize } from 'node:v8';
import koffi from 'koffi';
import { bytesOf } from '../array/element.ts';
import { buildShim } from './build.ts';
import type { Steps } from './steps.ts';

const [DONE, ABANDONED] = [0, 1];
const WORDS_PER_MESSAGE = 4;
/** MPI counts bytes in an `int`. */
export const LONGEST_MESSAGE = 2 ** 30;
/** A value that is no longer than this goes in one broadcast, together with its length. */
const SHORT_VALUE_BYTES = 248;

export interface Message {
  readonly peer: number;
  readonly isSend: boolean;
  readonly bytes: ArrayBufferView;
}

function loadShim() {
  // Open MPI's plug-ins look for its symbols in the global scope.
  const library = koffi.load(buildShim(), { global: true });
  return {
    join: library.func('int spar_join(void *, uint64_t, int)'),
    renew: library.func('int spar_renew()'),
    leave: library.func('int spar_leave()'),
    exchange: library.func('int spar_exchange(void *, int, int)'),
    broadcast: library.func('int spar_broadcast(void *, int, int)'),
    gather: library.func('int spar_gather(void *, int)'),
    agree: library.func('int spar_agree(void *)'),
    secondsWaited: library.func('double spar_seconds_waited()'),
    failure: library.func('const char *spar_failure()'),
  };
}

/** All ranks must make the same collective calls, in the same order. */
export class World {
  readonly rank: number;
  readonly size: number;
  /** How many ranks are on this computer. */
  readonly neighbours: number;
  private readonly shim = loadShim();
  private table = new BigUint64Array(16 * WORDS_PER_MESSAGE);
  private flags = new Int32Array(new ArrayBuffer(4));
  /** MPI may still read and write the buffers of an abandoned call. */
  private readonly abandoned: unknown[] = [];

  constructor(readonly steps: Steps) {
    const [place, cores] = [new Int32Array(3), Math.max(cpus().length, availableParallelism())];
    this.check(this.shim.join(place, koffi.address(steps.words), cores));
    [this.rank, this.size, this.neighbours] = place;
  }

  /** Since the rank started, in calls that communicate. */
  get secondsWaited(): number {
    return this.shim.secondsWaited();
  }

  /** Starts all the messages, and waits for all. Those between two ranks arrive in order. */
  exchange(messages: readonly Message[]): void {
    if (this.table.length < WORDS_PER_MESSAGE * messages.length)
      this.table = new BigUint64Array(2 * WORDS_PER_MESSAGE * messages.length);
    const { table } = this;
    let at = 0;
    for (const { peer, isSend, bytes } of messages) {
      table[at++] = koffi.address(bytes);
      table[at++] = BigInt(bytes.byteLength);
      table[at++] = BigInt(peer);
      table[at++] = isSend ? 1n : 0n;
    }
    this.wait(messages, () => this.shim.exchange(table, messages.length, this.steps.tag));
  }

  broadcast(buffer: ArrayBufferView, root: number): void {
    const bytes = bytesOf(buffer);
    for (let start = 0; start < bytes.length; start += LONGEST_MESSAGE) {
      const piece = bytes.subarray(start, start + LONGEST_MESSAGE);
      this.wait(buffer, () => this.shim.broadcast(piece, piece.length, root));
    }
  }

  /** The root's value, which can be anything that `structuredClone` takes. */
  broadcastValue<Value>(value: Value | undefined, root: number): Value {
    const own = this.rank === root ? serialize(value) : undefined;
    const head = new Float64Array(new ArrayBuffer(8 + SHORT_VALUE_BYTES));
    const short = bytesOf(head).subarray(8);
    if (own) head[0] = own.length;
    if (own && own.length <= short.length) short.set(own);
    this.broadcast(head, root);
    const all = own ?? (head[0] <= short.length ? short.subarray(0, head[0]) : new Uint8Array(head[0]));
    if (all.length > short.length) this.broadcast(all, root);
    return deserialize(all) as Value;
  }

  /** The buffer has an equal part for each rank, of which each has filled its own. */
  gather(buffer: ArrayBufferView): void {
    this.wait(buffer, () => this.shim.gather(buffer, buffer.byteLength / this.size));
  }

  /** The bitwise or over all ranks. */
  agree(own: number): number {
    const { flags } = this;
    flags[0] = own;
    this.wait(flags, () => this.shim.agree(flags));
    return flags[0];
  }

  /** Leaves behind all that abandoned calls had under way. */
  renew(): void {
    this.flags = new Int32Array(new ArrayBuffer(4));
    this.check(this.shim.renew());
  }

  leave(): void {
    this.shim.leave();
  }

  private wait(buffers: unknown, call: () => number): void {
    const outcome = this.steps.waiting(call);
    if (outcome !== DONE) this.abandoned.push(buffers);
    this.check(outcome);
  }

  private check(outcome: number): void {
    if (outcome === ABANDONED) this.steps.leaveAlone();
    if (outcome !== DONE) throw new Error(`MPI failed: ${this.shim.failure()}`);
  }
}
