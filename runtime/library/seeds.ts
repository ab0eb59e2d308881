import { cluster } from '../transport/cluster.ts';

/** A report lists only the least of a cell's seeds, so that the list does not depend on the order of a loop. */
const MOST_LISTED = 32;
export const LARGEST_SEED = 2 ** 48 - 1;

/** What a cell's random numbers came from. */
export interface SeedsUsed {
  /** Present if a generator was made without a seed. Given as `--seed`, it makes the run again. */
  readonly seed?: number;
  /** Ascending. They are text, since a JSON number may not hold a `long`. */
  readonly seeds: readonly string[];
}

interface Log {
  hasUnseeded: boolean;
  seeds: bigint[];
}

/** Gives seeds to the generators that are made without one, and remembers the seeds of all. */
export class Seeds {
  private given = 0;
  private log: Log = { hasUnseeded: false, seeds: [] };

  /** All that is random in a run follows from `seed`. */
  constructor(private readonly seed = Math.floor(Math.random() * LARGEST_SEED)) {}

  fresh(): bigint {
    this.log.hasUnseeded = true;
    return (BigInt(this.given++) << 48n) + BigInt(this.seed);
  }

  note(seed: bigint): void {
    const { seeds } = this.log;
    if ((seeds.length === MOST_LISTED && seed >= seeds.at(-1)!) || seeds.includes(seed)) return;
    seeds.splice(seeds.findLastIndex((other) => other < seed) + 1, 0, seed);
    seeds.length = Math.min(seeds.length, MOST_LISTED);
  }

  /** A generator that an iteration makes is made on one rank only. */
  gatherFromRanks(): void {
    for (const seed of cluster?.gatherLongs(this.log.seeds) ?? []) this.note(seed);
  }

  /** For a copy of the program: it gives the seeds that this would give, and reports to the same cell. */
  fork(): Seeds {
    return Object.assign(new Seeds(), this);
  }

  closeCell(): SeedsUsed {
    const used = { ...(this.log.hasUnseeded && { seed: this.seed }), seeds: this.log.seeds.map(String) };
    Object.assign(this.log, { hasUnseeded: false, seeds: [] });
    return used;
  }
}
