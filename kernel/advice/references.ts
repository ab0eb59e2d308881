/** The references of a run, as the search sees them: in families that differ only in their offsets. */
import { memoize } from '../../compiler/memoize.ts';
import { IndexSet } from '../../runtime/layout/index-set.ts';
import { gcd } from '../../runtime/layout/integer.ts';
import { groupBy, type Access } from '../../runtime/schedule/nest.ts';
import { Iteration } from './iteration.ts';
import type { Run, Subject } from './survey.ts';

/** `floor((scale·t + offset) / divisor)`, where t counts the iterations of a range from 0. */
export interface Term {
  /** The ranges inside the body are numbered after those of the nest. */
  readonly range: number;
  readonly scale: number;
  readonly offset: number;
  readonly divisor: number;
}

/** A subscript that follows a range, or else takes some values whatever the iteration. */
export type Course = Term | IndexSet;

export interface Pattern {
  /** For each distinct member, its subscripts. */
  readonly members: readonly (readonly Course[])[];
  /** How often an iteration makes each. */
  readonly repeats: number;
}

export interface Family extends Pattern {
  readonly subject: Subject;
  /** The first of its members. */
  readonly access: Access;
}

/** Slopes with a denominator that divides this are found exactly. */
const SPAN = 12;

/** A line through the middle of a subscript such as `i/2` or `(i+1) % n`. */
function fitted({ planning, invariants, nest }: Run, { id }: Access, dimension: number, range: number) {
  const iteration = new Iteration(planning, invariants, nest.domains);
  const at = (position: number) => (iteration.moveTo(range, position), iteration.subscript(id, dimension));
  const count = nest.counts[range];
  const span = count > 2 * SPAN ? SPAN : count > 8 ? 4 : 2;
  const first = Math.max(0, (count - span) >> 1);
  const rise = at(first + span) - at(first);
  if (!Number.isFinite(rise) || rise === 0) return undefined;
  const [scale, divisor] = [rise, span].map((part) => part / gcd(rise, span));
  const offsets = Array.from({ length: span }, (_, k) => divisor * at(first + k) - scale * (first + k));
  const offset = Math.max(...offsets);
  return offsets.every((each) => offset - each < divisor) ? { range, scale, offset, divisor } : undefined;
}

function courseOf(run: Run, access: Access, dimension: number): Course {
  const { nest, loop, invariants } = run;
  const subscript = access.subscripts[dimension];
  if (subscript.kind === 'affine') {
    const { dimension: range, scale, offset } = subscript;
    return scale === 0 ? IndexSet.point(offset) : { range, scale, offset, divisor: 1 };
  }
  const written = loop.plan.references[access.id].subscripts[dimension];
  if (written.kind === 'inner') {
    const { low, step } = nest.innerDomains[written.range];
    const [scale, offset] = [invariants[written.scale], invariants[written.offset]] as number[];
    const range = nest.counts.length + written.range;
    return { range, scale: scale * step, offset: scale * low + offset, divisor: 1 };
  }
  const line = subscript.range === undefined ? undefined : fitted(run, access, dimension, subscript.range);
  return line ?? IndexSet.interval(0, run.subjects[access.id].shape[dimension]);
}

export function isTerm(course: Course): course is Term {
  return !(course instanceof IndexSet);
}

export function courseKey(course: Course): string {
  return isTerm(course) ? `${course.range}*${course.scale}+${course.offset}/${course.divisor}` : course.key;
}

/** For each reference, its subscripts. */
export const coursesOf = memoize((run: Run) =>
  run.nest.accesses.map((access) => access.subscripts.map((_, d) => courseOf(run, access, d))),
);

export const familiesOf = memoize((run: Run): Family[] => {
  const courses = coursesOf(run);
  const groups = groupBy(
    run.nest.accesses.filter(({ repeats }) => repeats > 0),
    ({ id, operand, reference }) =>
      `${operand.slot} ${reference.writes} ` +
      courses[id].map((course) => (isTerm(course) ? courseKey({ ...course, offset: 0 }) : '')).join(),
  );
  return Array.from(groups.values(), (accesses) => {
    const distinct = new Map(accesses.map(({ id }) => [courses[id].map(courseKey).join(), courses[id]]));
    const [access] = accesses;
    return {
      subject: run.subjects[access.id],
      access,
      members: [...distinct.values()],
      repeats: access.repeats,
    };
  });
});

/** How many values each range takes, the inner ones too. */
export function countsOf({ nest }: Run): number[] {
  return [...nest.counts, ...nest.innerDomains.map(({ count }) => count)];
}
