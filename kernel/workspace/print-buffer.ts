import type { StreamName } from './cell.ts';

const CAPACITY = 1 << 16;
const [LOCK, LENGTH, STREAM] = [0, 1, 2];
const HEADER_BYTES = 3 * Int32Array.BYTES_PER_ELEMENT;
const STREAMS = ['stdout', 'stderr'] as const;

export interface Printed {
  readonly kind: 'stream';
  readonly name: StreamName;
  readonly text: string;
}

/**
 * Text that the worker has printed and not yet posted. It lies in shared memory because a busy worker runs no
 * timers: the main thread has to come and fetch a partial line. Both threads wrap the same `memory`.
 */
export class PrintBuffer {
  private readonly header: Int32Array;
  private readonly units: Uint16Array;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + 2 * CAPACITY)) {
    this.header = new Int32Array(memory, 0, 3);
    this.units = new Uint16Array(memory, HEADER_BYTES);
  }

  /** The worker's side. Text that cannot wait here goes to `post`, in order. */
  append(name: StreamName, text: string, post: (printed: Printed) => void): void {
    const stream = name === 'stdout' ? 0 : 1;
    if (stream !== this.header[STREAM] || this.header[LENGTH] + text.length > CAPACITY) this.flush(post);
    if (text.length > CAPACITY) return post({ kind: 'stream', name, text });
    this.lock();
    // No calls while the lock is held: a program may print with its stack nearly full.
    const { header, units } = this;
    const length = header[LENGTH];
    for (let k = 0; k < text.length; k++) units[length + k] = text.charCodeAt(k);
    header[LENGTH] = length + text.length;
    header[STREAM] = stream;
    Atomics.store(header, LOCK, 0);
  }

  /** The worker's side. */
  flush(post: (printed: Printed) => void): void {
    this.lock();
    let printed: Printed | undefined;
    try {
      printed = this.take(this.header[LENGTH]);
    } finally {
      Atomics.store(this.header, LOCK, 0);
    }
    if (printed) post(printed);
  }

  /**
   * The main thread's side, which never waits. `catchUp` must receive what the worker has posted so far, since that
   * was printed earlier than what is returned.
   */
  collect(catchUp: () => void): Printed | undefined {
    if (Atomics.compareExchange(this.header, LOCK, 0, 1) !== 0) return undefined;
    try {
      catchUp();
      const length = this.header[LENGTH];
      const endsInHalfACharacter = length > 0 && (this.units[length - 1] & 0xfc00) === 0xd800;
      return endsInHalfACharacter ? undefined : this.take(length);
    } finally {
      Atomics.store(this.header, LOCK, 0);
      Atomics.notify(this.header, LOCK);
    }
  }

  private lock(): void {
    while (Atomics.compareExchange(this.header, LOCK, 0, 1) !== 0) Atomics.wait(this.header, LOCK, 1);
  }

  private take(length: number): Printed | undefined {
    if (length === 0) return undefined;
    const text = Buffer.from(this.memory, HEADER_BYTES, 2 * length).toString('utf16le');
    this.header[LENGTH] = 0;
    return { kind: 'stream', name: STREAMS[this.header[STREAM]], text };
  }
}
