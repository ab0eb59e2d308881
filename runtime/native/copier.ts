/** Makes a list of copies: in C and on all cores where that pays, and otherwise in JavaScript. */
import { runCopy, type Combiner, type CopyPlan, type StridedCopy } from '../array/copy.ts';
import type { Plane } from '../array/element.ts';
import { pollStop, reasonForStop } from '../fault.ts';
import { ceilDiv } from '../layout/integer.ts';
import type { Settings } from '../settings.ts';
import { Pool } from './pool.ts';
import { AddressTables, Words, WORDS_PER_TASK } from './tables.ts';
import { THREADS } from './threads.ts';

export interface Copy {
  readonly plan: CopyPlan;
  readonly combine?: Combiner;
}

/** Gives the planes that a copy reads, or those that it writes. Their types are the same at every call. */
export type Ends<C> = (copy: C, end: 'from' | 'to') => readonly Plane[];

export interface CopyOptions {
  /** Equal for two runs of one list only if they have the same planes. */
  readonly stamp?: string;
  /** Whether no copy reads what another writes, and none writes another value to the same place. */
  readonly isUnordered?: boolean;
}

// All in elements.
/** What JavaScript spends on starting a line. */
const LINE_COST = 24;
/** A list goes to C once it has cost so much in all. */
const WORTH_PREPARING = 30_000;
const WORTH_A_CALL = 500;
const ELEMENTS_PER_TASK = 8192;
/** A longer copy is cut, so that threads share it and Stop is seen. */
const LONGEST_COPY = 1 << 18;

function sizeOf({ levels }: StridedCopy): number {
  return levels.reduce((size, { count }) => size * count, 1);
}

function costOf(copies: readonly Copy[]): number {
  let cost = 0;
  for (const { plan, combine } of copies) {
    if (combine) return 0;
    if (plan.kind === 'listed') cost += LINE_COST + plan.from.length;
    else for (const copy of plan.copies) cost += sizeOf(copy) * (1 + LINE_COST / copy.levels.at(-1)!.count);
  }
  return cost;
}

/**
 * A list in the form that copy.c reads. A copy is the bytes of an element and the number of levels. Then come
 * its two offsets and three words for each level, or, without levels, the stretch of its lists. Its buffers are
 * the source, the target and any lists. A 0 ends a task.
 */
class Program<C extends Copy> {
  private readonly words: number[] = [];
  /** For each task, its first word and its first buffer. */
  private readonly tasks: [number, number][] = [[0, 0]];
  /** For each copy of C's, the one in the list that it comes from, and the plane. */
  private readonly origins: [C, number][] = [];
  private buffers = 0;
  private elementsInTask = 0;
  private readonly code: Int32Array;
  private readonly tables = new AddressTables(
    () => new Words(WORDS_PER_TASK * this.tasks.length + this.buffers),
  );

  constructor(copies: readonly C[], ends: Ends<C>) {
    for (const copy of copies) {
      for (const [plane, data] of ends(copy, 'from').entries())
        this.addPlane(copy, plane, (data as Int8Array).BYTES_PER_ELEMENT);
    }
    this.code = new Int32Array([...this.words, 0]);
  }

  run(pool: Pool, ends: Ends<C>, stop: Int32Array, { stamp, isUnordered }: CopyOptions): void {
    const table = this.tables.get(stamp, (words) => this.fill(words.addresses, pool, ends));
    const threads = isUnordered && this.tasks.length > 2 ? THREADS : 1;
    if (pool.run(pool.copy, table.addresses, this.tasks.length, table.doubles, stop, threads) !== 0)
      throw reasonForStop(stop);
  }

  private addPlane(copy: C, plane: number, bytes: number): void {
    const add = (elements: number, words: number[]) => {
      if (this.elementsInTask >= ELEMENTS_PER_TASK) {
        this.tasks.push([this.words.push(0), this.buffers]);
        this.elementsInTask = 0;
      }
      this.words.push(bytes, ...words);
      this.origins.push([copy, plane]);
      this.buffers += copy.plan.kind === 'listed' ? 4 : 2;
      this.elementsInTask += elements;
    };
    if (copy.plan.kind === 'listed') {
      const { length } = copy.plan.from;
      for (let at = 0; at < length; at += LONGEST_COPY)
        add(Math.min(LONGEST_COPY, length - at), [0, at, Math.min(length, at + LONGEST_COPY)]);
      return;
    }
    for (const strided of copy.plan.copies) {
      const { levels } = strided;
      const outer = levels[0];
      const inner = sizeOf(strided) / outer.count;
      const step = ceilDiv(LONGEST_COPY, inner);
      for (let at = 0; at < outer.count; at += step) {
        const count = Math.min(step, outer.count - at);
        const words = [levels.length, strided.from + at * outer.from, strided.to + at * outer.to];
        for (const level of levels) words.push(level === outer ? count : level.count, level.from, level.to);
        add(count * inner, words);
      }
    }
  }

  private fill(addresses: BigUint64Array, pool: Pool, ends: Ends<C>): void {
    let at = WORDS_PER_TASK * this.tasks.length;
    const buffers = pool.addressOf(addresses) + BigInt(8 * at);
    for (const [k, [word, buffer]] of this.tasks.entries()) {
      addresses[WORDS_PER_TASK * k] = buffers + BigInt(8 * buffer);
      addresses[WORDS_PER_TASK * k + 1] = pool.addressOf(this.code) + BigInt(4 * word);
    }
    for (const [copy, plane] of this.origins) {
      addresses[at++] = pool.addressOf(ends(copy, 'from')[plane]);
      addresses[at++] = pool.addressOf(ends(copy, 'to')[plane]);
      if (copy.plan.kind !== 'listed') continue;
      addresses[at++] = pool.addressOf(copy.plan.from);
      addresses[at++] = pool.addressOf(copy.plan.to);
    }
  }
}

interface History {
  readonly cost: number;
  spent: number;
  /** Null if C cannot make these copies. */
  program?: unknown;
}

export class Copier {
  private readonly histories = new WeakMap<readonly Copy[], History>();

  constructor(
    private readonly stop: Int32Array,
    private readonly settings: Pick<Settings, 'backend'>,
  ) {}

  /** Give the same list each time, since its form for C is kept with it. */
  run<C extends Copy>(copies: readonly C[], ends: Ends<C>, options: CopyOptions = {}): void {
    if (copies.length === 0) return;
    // Copying alone never starts the C compiler.
    const pool = this.settings.backend === 'js' ? undefined : Pool.loaded;
    const program = pool && this.programFor(copies, ends);
    if (program) return program.run(pool, ends, this.stop, options);
    for (const copy of copies) {
      pollStop(this.stop);
      runCopy(copy.plan, ends(copy, 'from'), ends(copy, 'to'), copy.combine);
    }
  }

  private programFor<C extends Copy>(copies: readonly C[], ends: Ends<C>): Program<C> | null {
    let history = this.histories.get(copies);
    if (!history) this.histories.set(copies, (history = { cost: costOf(copies), spent: 0 }));
    history.spent += history.cost;
    const isForced = this.settings.backend === 'native' && history.cost > 0;
    if (!isForced && (history.cost < WORTH_A_CALL || history.spent < WORTH_PREPARING)) return null;
    if (history.program === undefined) {
      const hasReferences = copies.some((copy) => ends(copy, 'from').some(Array.isArray));
      history.program = hasReferences ? null : new Program(copies, ends);
    }
    return history.program as Program<C> | null;
  }
}
