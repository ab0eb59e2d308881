/**
 * Where running loops post how far they have got. They only store numbers, and another thread looks at them: the
 * cell's own may be inside a C kernel for minutes.
 */
import { AT, HOLDER, LANES } from '../layout/progress-lanes.ts';
import type { Site } from '../ledger/traffic.ts';

/** The other fields of a lane. */
const [RUN, START, END, STEP] = [2, 3, 4, 5];

const [LABELS, LABEL_UNITS] = [64, 96];
/** In bytes after the stop flag. Each part has cache lines of its own, since different threads write them. */
const [TICK_AT, COUNTER_AT, FIELDS_AT, LABELS_AT] = [64, 128, 192, 320];
export const BOARD_BYTES = LABELS_AT + 2 * LABELS * LABEL_UNITS;

export interface LoopReading {
  /** Tells one run of a loop from the next. */
  readonly run: number;
  /** `In[3]:2`. */
  readonly place: string;
  readonly head: string;
  /** Iterations. Each is NaN if it is not known. */
  readonly done: number;
  readonly total: number;
}

const boards = new WeakMap<Int32Array, ProgressBoard>();

export class ProgressBoard {
  readonly fields: Float64Array;
  /** `spar_progress` in kernel.h: a word that the reader advances, and what the kernels' threads have then added up. */
  readonly shared: Int32Array;
  private readonly counter: Uint32Array;
  private readonly labels: Uint16Array;
  private readonly labelled: Site[] = [];
  private readonly slots = new WeakMap<Site, number>();
  private labelsWritten = 0;
  private lastSlot = 0;

  private constructor(memory: ArrayBufferLike) {
    this.fields = new Float64Array(memory, FIELDS_AT, 2 * LANES.planned);
    this.shared = new Int32Array(memory, TICK_AT, (FIELDS_AT - TICK_AT) / Int32Array.BYTES_PER_ELEMENT);
    this.counter = new Uint32Array(memory, COUNTER_AT, 2);
    this.labels = new Uint16Array(memory, LABELS_AT, LABELS * LABEL_UNITS);
  }

  /** The board lies behind the stop flag, so whatever can be stopped can be watched. If there is no room, no one reads it. */
  static beside(stop: Int32Array): ProgressBoard {
    let board = boards.get(stop);
    if (!board) {
      const hasRoom = stop.byteOffset === 0 && stop.buffer.byteLength === BOARD_BYTES;
      boards.set(stop, (board = new ProgressBoard(hasRoom ? stop.buffer : new ArrayBuffer(BOARD_BYTES))));
    }
    return board;
  }

  /** The loop then stores its index at AT, and 0 at HOLDER when it ends. */
  enter(lane: number, site: Site, start: number, end: number, step: number): void {
    const { fields } = this;
    fields[lane + RUN]++;
    fields[lane + AT] = fields[lane + START] = start;
    fields[lane + END] = end;
    fields[lane + STEP] = step;
    fields[lane + HOLDER] = this.slotOf(site) + 1;
  }

  /** Kernels add the iterations that they have done: to AT in JavaScript, and to the counter in C. */
  enterPlanned(site: Site, iterations: number): void {
    this.counter[0] = this.counter[1] = 0;
    this.enter(LANES.planned, site, 0, iterations, 1);
  }

  leave(lane: number): void {
    this.fields[lane + HOLDER] = 0;
  }

  /** The reader's side. It takes no lock, so a reading of a loop that is just starting may be wrong. */
  read(lane: number): LoopReading | undefined {
    const [holder, at, run, start, end, step] = this.fields.slice(lane, lane + STEP + 1);
    if (holder === 0) return undefined;
    const units = this.labels.subarray((holder - 1) * LABEL_UNITS, holder * LABEL_UNITS);
    const [place, head = ''] = String.fromCharCode(...units).split('\0');
    const counted = lane === LANES.planned ? this.counter[0] + 2 ** 32 * this.counter[1] : 0;
    const done = Math.floor((at + counted - start) / step);
    return { run, place, head, done, total: Math.ceil((end - start) / step) };
  }

  /** The reader's side: asks the threads of a C kernel to add up what they have done. */
  tick(): void {
    Atomics.add(this.shared, 0, 1);
  }

  private slotOf(site: Site): number {
    if (this.labelled[this.lastSlot] !== site) this.lastSlot = this.findSlot(site);
    return this.lastSlot;
  }

  private findSlot(site: Site): number {
    const known = this.slots.get(site);
    if (known !== undefined && this.labelled[known] === site) return known;
    let slot = this.labelsWritten++ % LABELS;
    while (Object.values(LANES).some((lane) => this.fields[lane + HOLDER] === slot + 1))
      slot = this.labelsWritten++ % LABELS;
    const label = `${site.source.replace(/^.*[\\/]/, '').slice(-30)}:${site.line}\0${site.text.replace(/\s+/g, ' ')}`;
    const text = label.length > LABEL_UNITS ? `${label.slice(0, LABEL_UNITS - 1)}…` : label;
    for (let k = 0; k < LABEL_UNITS; k++) this.labels[slot * LABEL_UNITS + k] = text.charCodeAt(k) || 0;
    this.labelled[slot] = site;
    this.slots.set(site, slot);
    return slot;
  }
}
