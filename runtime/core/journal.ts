import type { SparArray } from '../array/spar-array.ts';

/** One thing that can be written, with the value to put there. */
interface Write {
  readonly holder: object;
  /** A property of an object, or else a plane of an array. */
  readonly key: string | number;
  readonly index?: readonly number[];
  value: unknown;
}

function read({ holder, key, index }: Omit<Write, 'value'>): unknown {
  return index ? (holder as SparArray).peek(index, key as number) : (holder as Record<string, unknown>)[key];
}

function apply({ holder, key, index, value }: Write): void {
  if (index) (holder as SparArray).poke(index, key as number, value);
  else (holder as Record<string, unknown>)[key] = value;
}

/**
 * Gives a `forall` its meaning, whatever its body does. An iteration writes in place, after announcing each write;
 * at its end the writes are taken back and kept, and after the loop all are made again in order.
 */
export class Journal {
  private undo: Write[] = [];
  private readonly redo: Write[] = [];

  /** `outer` is the journal of the `forall` that this one runs in. */
  constructor(readonly outer: Journal | undefined) {}

  beforeProperty(holder: object, key: string): void {
    this.announce({ holder, key });
  }

  /** An index out of bounds is left for the write itself to report. */
  beforeElement(array: SparArray, index: readonly number[], plane: number): void {
    if (index.every((at, d) => at >>> 0 < array.shape[d]))
      this.announce({ holder: array, key: plane, index });
  }

  endIteration(): void {
    for (const write of this.undo) this.redo.push({ ...write, value: read(write) });
    this.undo.reverse().forEach(apply);
    this.undo = [];
  }

  /** Also ends an iteration that was cut short, so that what it had done is kept. */
  merge(): void {
    this.endIteration();
    for (const write of this.redo) {
      this.outer?.announce(write);
      apply(write);
    }
  }

  private announce(place: Omit<Write, 'value'>): void {
    this.undo.push({ holder: place.holder, key: place.key, index: place.index, value: read(place) });
  }
}
