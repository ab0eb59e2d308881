/**
 * Finds the conflicts between the iterations of one parallel loop, which run one after another.
 *
 * Each place has a shadow with three marks: its last writer, its first reader and its first accumulator. That is
 * enough, because an access conflicts with an earlier iteration's just if it conflicts with one of those.
 */
import type { Variable } from '../../compiler/ir/ir.ts';
import type { JavaString } from '../../runtime/core/objects.ts';
import { IntList } from './int-list.ts';
import type { Probe, WatchedLoop } from './probes.ts';

const [WRITER, READER, ACCUMULATOR] = [0, 1, 2];
const VERBS = ['writes', 'reads', 'updates'] as const;
/** Below this, a plain array is quicker to make than a typed one. */
const SMALLEST_TYPED = 16;

/** One depth of nesting. Its iterations are stamped in turn, so the marks of earlier loops need no clearing. */
export class Level {
  stamps = 0;
  readonly indices = new IntList();
}

/** For a variable, a field, or one plane of an array. A mark is a stamp and the number of a probe. */
export class Shadow {
  /** Each kind of mark lies by itself, so that the system commits no memory for a kind that is not used. */
  readonly marks: Int32Array | number[];
  /** What the last writer left, where that matters. */
  values: unknown[] | undefined = undefined;

  constructor(
    readonly level: Level,
    readonly holder: object,
    readonly size: number,
  ) {
    this.marks = size < SMALLEST_TYPED ? new Array<number>(6 * size).fill(0) : new Int32Array(6 * size);
  }
}

export interface Party {
  readonly probe: Probe;
  readonly verb: (typeof VERBS)[number];
  readonly iteration: readonly number[];
  /** What it left there, if the conflict is about that. */
  readonly value?: unknown;
}

export interface Conflict {
  readonly loop: WatchedLoop;
  /** The `Variable`, the object or the array. */
  readonly holder: object;
  /** The access itself, where a party has the call that led to it. */
  readonly access: Probe;
  readonly position: number;
  readonly parties: readonly [earlier: Party, later: Party];
}

/** What all runs of a loop have shown. */
export class LoopFacts {
  iterations = 0;
  /** Whether any run had more than one iteration, or was cut short before it could have. */
  hasOrders = false;
  /** A race, output, input or an exception may tell one order from another. */
  isOrderVisible = false;
  /** It prints, or uses the input or the files. */
  reachesOutside = false;
  /** It takes values that are arbitrary anyway: the time, unseeded random numbers, or new identity hashes. */
  readsClock = false;
  /** It has a floating-point sum or product. */
  rounds = false;
  /** The scalars that an iteration reads after it has assigned them. */
  readonly temporaries = new Set<Variable>();
  /** The temporaries and the results of searches, which always end as source order leaves them. */
  readonly settled = new Set<Variable>();
  /** The pairs of probes that have been in conflict. */
  readonly reported = new Set<number>();
}

export interface Surroundings {
  readonly probes: readonly Probe[];
  /** Whether a `forall` has to copy a place, according to its `dependsOn`. */
  covers(holder: object, access: Probe): boolean;
  report(conflict: Conflict): void;
}

/** A place that the running iteration has written after another did. */
interface Overwriting {
  readonly shadow: Shadow;
  readonly position: number;
  readonly access: Probe;
  readonly stamp: number;
  readonly probe: number;
  readonly value: unknown;
}

function isSame(left: unknown, right: unknown): boolean {
  const text = (left as JavaString | null)?.text;
  return Object.is(left, right) || (text !== undefined && text === (right as JavaString | null)?.text);
}

export class RunningLoop {
  /** The stamp of the running iteration, or 0 between iterations. */
  now = 0;
  /** The watcher's clock when that iteration began. What has been made since is the iteration's own. */
  began = 0;
  private readonly first: number;
  private readonly isSnapshot: boolean;
  private overwritings: Overwriting[] = [];
  /** Variables that were given different values. That is a race unless they turn out to be temporaries. */
  private contested: Map<Variable, Conflict> | undefined = undefined;

  constructor(
    private readonly loop: WatchedLoop,
    readonly facts: LoopFacts,
    readonly level: Level,
    private readonly surroundings: Surroundings,
  ) {
    this.first = level.stamps + 1;
    this.isSnapshot = loop.kind === 'forall';
    level.indices.length = 0;
  }

  beginIteration(indices: readonly number[], clock: number): void {
    this.level.indices.push(indices);
    this.now = ++this.level.stamps;
    this.began = clock;
    this.facts.iterations++;
    this.facts.hasOrders ||= this.now > this.first;
  }

  endIteration(): void {
    if (this.overwritings.length > 0) {
      for (const overwriting of this.overwritings) this.compareValues(overwriting);
      this.overwritings = [];
    }
    this.now = 0;
  }

  end(): void {
    const { facts } = this;
    if (this.now !== 0) {
      facts.isOrderVisible = facts.hasOrders = true;
      this.endIteration();
    }
    for (const [variable, conflict] of this.contested ?? []) {
      if (facts.temporaries.has(variable)) facts.settled.add(variable);
      else this.report(conflict);
    }
  }

  /** `blamed` is the number of the probe that a report would name. */
  access(shadow: Shadow, position: number, access: Probe, blamed: number, value: unknown): void {
    const { marks, size } = shadow;
    const { now, first, isSnapshot } = this;
    const writer = 2 * position;
    const accumulator = writer + 4 * size;
    let kind = access.writes ? WRITER : READER;
    if (marks[writer] !== now) {
      if (access.folding && !isSnapshot && !this.foldsOtherwise(marks, accumulator, access)) {
        kind = ACCUMULATOR;
        this.noteFolding(access, this.isEarlier(marks[accumulator]));
      }
      if (
        marks[writer] >= first ||
        marks[accumulator] >= first ||
        (kind !== READER && this.isEarlier(marks[writer + 2 * size]))
      )
        this.meetEarlier(shadow, position, access, kind, blamed);
    } else if (kind === READER) {
      if (access.variable) this.facts.temporaries.add(access.variable);
      return;
    }
    const at = writer + 2 * size * kind;
    if (kind === WRITER || marks[at] < first) {
      marks[at] = now;
      marks[at + 1] = blamed;
    }
    if (kind === WRITER && (isSnapshot || access.variable))
      (shadow.values ??= new Array<unknown>(size))[position] = value;
  }

  /** Two writes to a variable, or in a `forall`, conflict only if the values that the iterations leave differ. */
  private meetEarlier(shadow: Shadow, position: number, access: Probe, kind: number, blamed: number): void {
    const { marks, size, values } = shadow;
    for (let other = WRITER; other <= ACCUMULATOR; other++) {
      const at = 2 * (position + size * other);
      if (!this.isEarlier(marks[at])) continue;
      if (
        other === kind &&
        (kind === READER || (kind === ACCUMULATOR && this.foldsAlike(marks[at + 1], access)))
      )
        continue;
      if (other === WRITER && kind === WRITER && (this.isSnapshot || access.variable))
        this.overwritings.push({
          shadow,
          position,
          access,
          stamp: marks[at],
          probe: marks[at + 1],
          value: values![position],
        });
      else this.conflict(shadow, position, access, other, kind, blamed);
    }
  }

  private isEarlier(stamp: number): boolean {
    return stamp >= this.first && stamp !== this.now;
  }

  private foldsAlike(probe: number, { folding }: Probe): boolean {
    return this.surroundings.probes[probe].folding!.combine === folding!.combine;
  }

  /** An iteration that updates a place with two operators makes no reduction. */
  private foldsOtherwise(marks: ArrayLike<number>, at: number, access: Probe): boolean {
    return marks[at] === this.now && !this.foldsAlike(marks[at + 1], access);
  }

  private noteFolding({ folding, variable, type }: Probe, isShared: boolean): void {
    const { combine, locates } = folding!;
    if (locates) this.facts.settled.add(variable!);
    if ((isShared || variable) && (type === 'double' || type === 'float'))
      this.facts.rounds ||= combine === '+' || combine === '*';
  }

  private party(kind: number, stamp: number, probe: number, value?: unknown): Party {
    const rank = this.loop.indices.length;
    const start = (stamp - this.first) * rank;
    const iteration = [...this.level.indices.items.subarray(start, start + rank)];
    return { probe: this.surroundings.probes[probe], verb: VERBS[kind], iteration, value };
  }

  private conflict(
    shadow: Shadow,
    position: number,
    access: Probe,
    earlier: number,
    later: number,
    blamed: number,
  ): void {
    const { loop, surroundings } = this;
    const { marks, holder, size } = shadow;
    if (this.isSnapshot && (!loop.dependsOn || surroundings.covers(holder, access))) return;
    const at = 2 * (position + size * earlier);
    if (this.facts.reported.has(pairOf(marks[at + 1], blamed))) return;
    const parties = [
      this.party(earlier, marks[at], marks[at + 1]),
      this.party(later, this.now, blamed),
    ] as const;
    this.report({ loop, holder, access, position, parties });
  }

  private compareValues({ shadow, position, access, stamp, probe, value }: Overwriting): void {
    const { marks, holder, values } = shadow;
    const variable = this.isSnapshot ? undefined : access.variable;
    const last = marks[2 * position + 1];
    if (isSame(value, values![position]) || this.facts.reported.has(pairOf(probe, last))) return;
    if (variable && this.contested?.has(variable)) return;
    const parties = [
      this.party(WRITER, stamp, probe, value),
      this.party(WRITER, this.now, last, values![position]),
    ] as const;
    const conflict = { loop: this.loop, holder, access, position, parties };
    if (variable) (this.contested ??= new Map()).set(variable, conflict);
    else this.report(conflict);
  }

  private report(conflict: Conflict): void {
    const [earlier, later] = conflict.parties;
    this.facts.isOrderVisible = true;
    this.facts.reported.add(pairOf(earlier.probe.id, later.probe.id));
    this.surroundings.report(conflict);
  }
}

function pairOf(earlier: number, later: number): number {
  return earlier * 2 ** 24 + later;
}
