/** What holds for a cell on any processors: which arrays are open to advice, and what ties them together. */
import { IndexSet } from '../../runtime/layout/index-set.ts';
import { floorDiv, product } from '../../runtime/layout/integer.ts';
import { groupBy } from '../../runtime/schedule/nest.ts';
import { linksOf, type Link } from './links.ts';
import { countsOf, familiesOf, isTerm, type Course, type Family } from './references.ts';
import { entryOf, type Run, type Subject, type Survey } from './survey.ts';

export const workOf = ({ times, workload }: Run) => times * workload.total;

export const bytesOf = ({ shape, elementBytes }: Subject) => product(shape) * elementBytes;

/** The array that a loop assigns, or else its largest. */
function principalOf(run: Run): Subject | undefined {
  const families = familiesOf(run).toSorted((a, b) => bytesOf(b.subject) - bytesOf(a.subject));
  return (families.find(({ access }) => access.reference.writes) ?? families[0])?.subject;
}

/** Whether iterations that may run on different processors use the same elements of it. */
function isShared({ members }: Family, { nest }: Run): boolean {
  const follows = (range: number) => members[0].some((course) => isTerm(course) && course.range === range);
  return nest.counts.some((count, range) => count > 1 && !follows(range));
}

function hullOf(course: Course, counts: readonly number[]): IndexSet {
  if (!isTerm(course)) return course.hull();
  const { range, scale, offset, divisor } = course;
  const ends = [0, counts[range] - 1].map((t) => floorDiv(scale * t + offset, divisor));
  return IndexSet.interval(Math.min(...ends), Math.max(...ends) + 1);
}

export class Problem {
  readonly subjects: readonly Subject[];
  /** Those that get advice. The others keep their layouts. */
  readonly open: readonly Subject[];
  /**
   * Those that some loop only reads, and shares among its iterations, like `x` in a product of a matrix and a
   * vector. What the heaviest loop assigns is never among them, so that replicating everything is no choice.
   */
  readonly replicable = new Set<Subject>();
  /** Open arrays that meet in loops. Each group starts at its heaviest loop, and goes on along the loops. */
  readonly groups: readonly (readonly Subject[])[];
  private readonly links: Map<Subject, Link[]>;
  private readonly runs = new Map<Subject, Run[]>();
  private readonly neighbours = new Map<Subject, Subject[]>();
  private readonly reaches = new Map<Subject, IndexSet[]>();

  constructor(
    readonly survey: Survey,
    isOpen: (subject: Subject) => boolean,
  ) {
    this.subjects = survey.subjects;
    this.open = survey.subjects.filter((subject) => !subject.obstacle && isOpen(subject));
    this.links = linksOf(survey.runs);
    const heaviestFirst = survey.runs.toSorted((a, b) => workOf(b) - workOf(a));
    for (const run of heaviestFirst) this.note(run);
    const placed = new Set<Subject>();
    this.groups = heaviestFirst.flatMap((run) => {
      const principal = principalOf(run)!;
      const first = [principal, ...run.subjects].find((subject) => this.open.includes(subject));
      if (!first || placed.has(first)) return [];
      this.replicable.delete(principal);
      const group = new Set([first]);
      for (const member of group)
        for (const other of this.neighboursOf(member)) if (this.open.includes(other)) group.add(other);
      for (const member of group) placed.add(member);
      return [[...group]];
    });
  }

  linksFrom(subject: Subject): readonly Link[] {
    return this.links.get(subject) ?? [];
  }

  /** The heaviest first. */
  runsOf(subject: Subject): readonly Run[] {
    return this.runs.get(subject) ?? [];
  }

  neighboursOf(subject: Subject): readonly Subject[] {
    return entryOf(this.neighbours, subject, () =>
      [...new Set(this.runsOf(subject).flatMap(({ subjects }) => subjects))].filter(
        (other) => other !== subject,
      ),
    );
  }

  /** The stretch of a dimension that the heaviest loop on an array reaches. */
  reachOf(subject: Subject, dimension: number): IndexSet {
    const hulls = entryOf(this.reaches, subject, () => {
      const runs = this.runsOf(subject);
      const sweeps = runs.filter(({ loop }) => loop === runs[0].loop);
      return subject.shape.map((count, d) => {
        // Runs that were left out may reach further than those that stand for them.
        if (this.survey.histories.get(runs[0].loop)!.length > sweeps.length)
          return IndexSet.interval(0, count);
        const parts = sweeps.flatMap((run) =>
          familiesOf(run).flatMap((family) =>
            family.subject === subject
              ? family.members.map((member) => hullOf(member[d], countsOf(run)))
              : [],
          ),
        );
        return parts.reduce((whole, part) => whole.union(part), IndexSet.interval(0, 0)).clip(0, count);
      });
    });
    return hulls[dimension];
  }

  private note(run: Run): void {
    for (const subject of new Set(run.subjects)) entryOf(this.runs, subject, () => [] as Run[]).push(run);
    for (const [subject, families] of groupBy(familiesOf(run), (family) => family.subject)) {
      if (families.every((family) => !family.access.reference.writes && isShared(family, run)))
        this.replicable.add(subject);
    }
  }
}
