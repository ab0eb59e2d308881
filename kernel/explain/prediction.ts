/** What is known about a cell without running it. All of it is plain data, layouts and index sets. */
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Domain } from '../../runtime/layout/placement.ts';
import type { Motion, Site, Traffic, Volume } from '../../runtime/ledger/traffic.ts';
import type { Selection } from '../../runtime/schedule/selection.ts';

/** A value that is not known: `idx[i]`, `which the loop at In[2]:1:1 assigns`. */
export interface Cause {
  /** In the program's own words. Empty if `origin` says it all. */
  readonly value: string;
  readonly origin: string;
}

/** What a gap leaves open about its site. */
export const QUESTIONS = {
  runs: 'whether and how often it runs',
  element: 'which element it is',
  array: 'which array it is, and where that lives',
  place: 'where it runs',
  holder: 'which processors have a variable that it uses',
  schedule: 'what it moves',
  reuse: 'whether it can use what an earlier loop fetched or inspected',
  last: 'which processor assigns a variable last, and sends it to the others',
  rest: 'everything from here on',
} as const;

export type Question = keyof typeof QUESTIONS;

/** Something that the predicted traffic leaves out. */
export interface Gap {
  readonly site: Site;
  readonly question: Question;
  readonly cause: Cause;
}

export interface ReferenceAccount {
  readonly site: Site;
  readonly writes: boolean;
  /** `local`, or how its elements move. */
  readonly pattern: string;
  /** The dimensions of the array along which its elements lie elsewhere than the work. */
  readonly axes: readonly number[];
  /** How many move, or else what that depends on. */
  readonly elements: number | Cause;
}

/** One send set, which is its receiver's receive set too. */
export interface Transfer {
  readonly from: number;
  readonly to: number;
  readonly site: Site;
  readonly motion: Motion;
  readonly elements: readonly Selection[];
  readonly bytes: number;
  readonly shape: readonly number[];
  /** The elements are the values of a subexpression, with an index for each iteration. */
  readonly isTerm: boolean;
  /** The reference is to a view, and the indices are those of its base. */
  readonly isOfBase: boolean;
}

/** The body of a scheduled loop, or a subexpression that is computed elsewhere. */
export interface StepAccount {
  readonly term?: Site;
  readonly cause: 'pragma' | 'default' | 'selected';
  /** The loop's own `on` pragma. */
  readonly pragma?: Site;
  /** The reference with whose element an iteration runs. */
  readonly home?: { readonly site: Site; readonly writes: boolean };
  readonly work: Layout;
}

export interface ScheduleAccount {
  readonly ranges: readonly { readonly name: string; readonly domain: Domain }[];
  /** The body comes last. */
  readonly steps: readonly StepAccount[];
  readonly references: readonly ReferenceAccount[];
  readonly transfers: readonly Transfer[];
  /** The variables that are combined over a tree. */
  readonly reductions: readonly string[];
  readonly assignsReferences: boolean;
  /** What its elements weigh, and what they would without owner selection, if that has changed anything. */
  readonly bytes: number;
  readonly bytesUnselected?: number;
}

/** A sentence, in which the sites are quoted. */
export type Reason = readonly (string | Site)[];

/** How a loop runs. */
export type Course =
  | { readonly kind: 'empty' }
  | { readonly kind: 'js' | 'native'; readonly reason?: string; readonly schedule: ScheduleAccount }
  | {
      readonly kind: 'general' | 'sequential';
      readonly reason: Reason;
      readonly pragma?: Site;
      readonly references: readonly ReferenceAccount[];
    }
  /** `schedule` is what can be said all the same, if the iterations turn out to be independent. */
  | {
      readonly kind: 'unknown';
      readonly cause: Cause;
      readonly schedule?: ScheduleAccount;
      readonly references: readonly ReferenceAccount[];
    };

/** The runs of a loop that take one course, and all that they send. */
export interface Runs extends Volume {
  /** Only those that are certain. */
  readonly count: number;
  /** Of the run that moves the most, where they differ. */
  readonly course: Course;
  readonly differ: boolean;
}

export interface LoopAccount {
  readonly site: Site;
  readonly runs: readonly Runs[];
  /** What decides whether it runs more often. */
  readonly mayRunMore?: Cause;
}

export interface Prediction {
  /** With gaps, only the part that is known. */
  readonly traffic: Traffic;
  /** False if the traffic of a long loop was multiplied up, and its message depth does not follow from that. */
  readonly knowsDepth: boolean;
  /** In the order of their first runs. */
  readonly loops: readonly LoopAccount[];
  readonly gaps: readonly Gap[];
  /** Where unknown values may make the cell fail. The prediction is for a run in which they do not. */
  readonly assumptions: readonly Site[];
  /** The exception that ends the cell. The traffic is what comes before it. */
  readonly failure?: { readonly site: Site; readonly className: string; readonly message: string };
}
