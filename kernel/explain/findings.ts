/** Collects what a prediction learns besides the traffic. */
import type { Site, Traffic, Volume } from '../../runtime/ledger/traffic.ts';
import type { Cause, Course, Gap, LoopAccount, Question } from './prediction.ts';

/** One run of a loop. It is described at the end, and only if it is the one to be shown. */
export interface Run {
  /** Runs with one key are counted together. */
  readonly key: string;
  /** What they may differ in. */
  readonly variant?: string;
  /** Of the runs with one key, the first of the heaviest is shown. */
  readonly weight?: number;
  /** Called at once. What it returns is called at the end. */
  keep(): (traffic: Traffic, gaps: readonly Gap[]) => Course;
}

const TOTALS = ['count', 'messages', 'bytes'] as const;

type Totals = Record<(typeof TOTALS)[number], number>;

interface Group {
  readonly totals: Totals;
  readonly variant: string | undefined;
  differ: boolean;
  weight: number;
  describe: ReturnType<Run['keep']>;
}

interface Loop {
  readonly site: Site;
  readonly groups: Map<string, Group>;
  mayRunMore?: Cause;
}

export class Findings {
  /** The latest point of the user's own code. */
  site: Site = { source: '', line: 1, column: 1, text: '' };
  readonly assumptions = new Set<Site>();
  private readonly gapsBySite = new Map<Site, Gap>();
  private readonly loops = new Map<object, Loop>();
  private readonly totals: Totals[] = [];

  get gaps(): Gap[] {
    return [...this.gapsBySite.values()];
  }

  /** A site keeps its first gap, unless the prediction ends there. */
  gap(question: Question, { cause }: { readonly cause: Cause }, origin = this.site): void {
    const site = origin.isLibrary ? this.site : origin;
    if (question === 'rest' || !this.gapsBySite.has(site))
      this.gapsBySite.set(site, { site, question, cause });
  }

  assumeSuccess(): void {
    this.assumptions.add(this.site);
  }

  /**
   * Enters a run of the loop that `identity` stands for. The result takes what the run sends. A run in `doubt` is
   * not counted, and is described only if there is no other.
   */
  run(identity: object, site: Site, run: Run, doubt: Cause | undefined): (sent: Volume) => void {
    let loop = this.loops.get(identity);
    if (!loop) this.loops.set(identity, (loop = { site, groups: new Map() }));
    loop.mayRunMore ??= doubt;
    if (doubt && loop.groups.size > 0) return () => {};
    const { key, variant, weight = 0 } = run;
    let group = loop.groups.get(key);
    if (!group) {
      group = {
        totals: { count: 0, messages: 0, bytes: 0 },
        variant,
        differ: false,
        weight,
        describe: run.keep(),
      };
      loop.groups.set(key, group);
      this.totals.push(group.totals);
    }
    group.differ ||= variant !== group.variant;
    if (weight > group.weight) Object.assign(group, { weight, describe: run.keep() });
    const { totals } = group;
    totals.count += doubt ? 0 : 1;
    return ({ messages, bytes }) => {
      totals.messages += messages;
      totals.bytes += bytes;
    };
  }

  /** A number that is multiplied up with the runs of a long loop. */
  newCounter(): { count: number } {
    const totals = { count: 0, messages: 0, bytes: 0 };
    this.totals.push(totals);
    return totals;
  }

  /** Gives a function that enters all runs from now until its call so many times more. */
  mark(): (times: number) => void {
    const before = this.totals.map((totals) => ({ ...totals }));
    return (times) => {
      for (const [k, totals] of this.totals.entries())
        for (const key of TOTALS) totals[key] += times * (totals[key] - (before[k]?.[key] ?? 0));
    };
  }

  accounts(traffic: Traffic): LoopAccount[] {
    const { gaps } = this;
    return Array.from(this.loops.values(), ({ site, groups, mayRunMore }) => ({
      site,
      mayRunMore,
      runs: Array.from(groups.values(), ({ totals, differ, describe }) => ({
        ...totals,
        differ,
        course: describe(traffic, gaps),
      })),
    }));
  }
}
