/** Which dimensions the loops tie together, and at what offset and stride. */
import { floorDiv, gcd, mod, product, sum } from '../../runtime/layout/integer.ts';
import type { AffineAxis, ScaledAxis } from '../../runtime/layout/axis.ts';
import { familiesOf, isTerm, type Term } from './references.ts';
import { entryOf, type Run, type Subject } from './survey.ts';

/** An index of one dimension is `floor((scale·y + offset) / divisor)` where that of another is y. */
export type Relation = Omit<Term, 'range'>;

export interface Link extends Relation {
  /** The dimension that the relation gives, and the dimension of `subject` that y runs over. */
  readonly from: number;
  readonly subject: Subject;
  readonly to: number;
  /** How many iterations it serves. */
  readonly weight: number;
}

/** The same rule in the smallest numbers. */
export function reduced(axis: AffineAxis): AffineAxis {
  const common = gcd(axis.scale, axis.size);
  const [scale, size, offset] = [axis.scale / common, axis.size / common, floorDiv(axis.offset, common)];
  return { ...axis, scale, size, offset: axis.kind === 'cyclic' ? mod(offset, size * axis.extent) : offset };
}

/** The rule that puts each index of `dimension` with the index that a relation gives for it. */
export function induced(
  axis: ScaledAxis,
  { scale, offset, divisor }: Relation,
  dimension: number,
): ScaledAxis {
  // Under a negative scale, rounding the quotient down rounds the cell up.
  const rounding = axis.scale < 0 ? divisor - 1 : 0;
  const term = {
    dimension,
    scale: axis.scale * scale,
    offset: axis.scale * offset + axis.offset * divisor + rounding,
  };
  if (axis.kind === 'uneven')
    return { ...axis, ...term, borders: axis.borders.map((border) => border * divisor) };
  return reduced({ ...axis, ...term, size: axis.size * divisor });
}

function relationOf(x: Term, y: Term): Relation {
  // Where several iterations reach one y, the first of them decides.
  const sign = Math.sign(y.scale);
  const scale = sign * x.scale * y.divisor;
  const offset = sign * (x.offset * y.scale - x.scale * y.offset);
  const divisor = sign * y.scale * x.divisor;
  const common = gcd(scale, divisor);
  return { scale: scale / common, offset: floorDiv(offset, common), divisor: divisor / common };
}

/** Any offset between the medians moves the least, and of those the one nearest to 0 is the plainest. */
function median(links: readonly Link[]): Link {
  const sorted = links.toSorted((a, b) => a.offset - b.offset);
  const weight = sum(links.map((link) => link.weight));
  const [low, high] = [sorted, sorted.toReversed()].map((list) => {
    let passed = 0;
    return list.find((link) => 2 * (passed += link.weight) >= weight * (1 - 1e-9))!.offset;
  });
  return { ...links[0], weight, offset: Math.max(low, Math.min(high, 0)) };
}

/** For each array, its links to the others, the heaviest first. */
export function linksOf(runs: readonly Run[]): Map<Subject, Link[]> {
  const found = new Map<Subject, Map<string, Link[]>>();
  for (const run of runs) {
    const weight = run.times * product(run.nest.counts);
    const ends = familiesOf(run).flatMap(({ subject, members }) =>
      members[0].flatMap((course, dimension) => {
        const terms = new Map(
          members.map((member) => [(member[dimension] as Term).offset, member[dimension]]),
        );
        return isTerm(course)
          ? [{ subject, dimension, range: course.range, terms: [...terms.values()] as Term[] }]
          : [];
      }),
    );
    for (const from of ends) {
      const groups = entryOf(found, from.subject, () => new Map<string, Link[]>());
      for (const { subject, dimension: to, range, terms } of ends) {
        if (range !== from.range || subject === from.subject) continue;
        const relations = from.terms.flatMap((x) => terms.map((y) => relationOf(x, y)));
        const [{ scale, divisor }] = relations;
        const group = entryOf(
          groups,
          `${from.dimension} ${subject.id} ${to} ${scale}/${divisor}`,
          () => [] as Link[],
        );
        for (const relation of relations)
          group.push({ ...relation, from: from.dimension, subject, to, weight: weight / relations.length });
      }
    }
  }
  return new Map(
    Array.from(found, ([subject, groups]) => [
      subject,
      Array.from(groups.values(), median).sort((a, b) => b.weight - a.weight),
    ]),
  );
}
