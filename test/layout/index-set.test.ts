import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { IndexSet } from '../../runtime/layout/index-set.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import { affinePieces } from '../../runtime/layout/pieces.ts';

const SEEDED = { seed: 1, numRuns: 2500 };
const between = (min: number, max: number) => fc.integer({ min, max });
const scales = fc.constantFrom(-3, -2, -1, 1, 2, 3, 5);
const ascending = (members: Iterable<number>) => [...new Set(members)].sort((a, b) => a - b);

/** A set, and its members as enumeration finds them. */
const periodic = fc
  .tuple(between(-20, 40), between(0, 300), fc.oneof(between(1, 12), between(70, 150)), between(1, 90))
  .map(([low, span, period, run]) => {
    const length = 1 + ((run - 1) % period);
    const members = upTo(span).flatMap((k) => (k % period < length ? [low + k] : []));
    return { set: IndexSet.periodic(low, low + span, period, length), members };
  });
/** Short ones with few steps, so that they often touch, overlap and share a step. */
const progression = fc
  .tuple(between(-4, 12), fc.constantFrom(1, 2, 4), between(0, 6))
  .map(([low, step, size]) => ({
    set: IndexSet.progression(low, step, size),
    members: upTo(size).map((k) => low + k * step),
  }));
const irregular = fc
  .tuple(periodic, periodic, fc.boolean())
  .map(([a, b, joins]) =>
    joins ? { set: a.set.union(b.set), members: ascending([...a.members, ...b.members]) } : a,
  );
const sets = fc.oneof(irregular, progression);

describe('index sets agree with enumeration', () => {
  test('in their algebra', () => {
    fc.assert(
      fc.property(sets, sets, (a, b) => {
        expect([...a.set.union(b.set)]).toEqual(ascending([...a.members, ...b.members]));
        expect([...a.set.intersect(b.set)]).toEqual(a.members.filter((x) => b.members.includes(x)));
        expect([...a.set.minus(b.set)]).toEqual(a.members.filter((x) => !b.members.includes(x)));
        expect(a.set.contains(b.set)).toBe(b.members.every((x) => a.members.includes(x)));
      }),
      SEEDED,
    );
  });

  test('in ranks, images and preimages', () => {
    fc.assert(
      fc.property(
        sets,
        scales,
        between(-30, 200),
        between(0, 120),
        ({ set, members }, scale, offset, count) => {
          expect(upTo(90).map((x) => set.rank(x - 25))).toEqual(upTo(90).map((x) => members.indexOf(x - 25)));
          expect([...set.image(scale, offset)]).toEqual(
            ascending(members.map((x) => scale * x + offset + 0)),
          );
          expect([...set.preimage(scale, offset, count)]).toEqual(
            upTo(count).filter((t) => members.includes(scale * t + offset)),
          );
        },
      ),
      SEEDED,
    );
  });

  test('in the affine pieces that kernels and copies run over', () => {
    const orders = fc.constantFrom('any' as const, 'ascending' as const);
    fc.assert(
      fc.property(sets, sets, scales, between(0, 200), orders, (domain, other, scale, offset, order) => {
        const set = other.set.union(domain.set.image(scale, offset));
        const visited = affinePieces(domain.set, [{ set, scale, offset }], order).flatMap(
          ({ repeats, count, streams }) =>
            upTo(repeats).flatMap((r) =>
              upTo(count).map((k) => streams.map(({ base, jump, stride }) => base + jump * r + stride * k)),
            ),
        );
        if (order === 'any') visited.sort(([a], [b]) => a - b);
        const members = [...set];
        expect(visited).toEqual(domain.members.map((t) => [t, members.indexOf(scale * t + offset)]));
      }),
      SEEDED,
    );
  });
});

test('strided sections intersect as Stichnoth gives them', () => {
  const section = (first: number, step: number) => IndexSet.periodic(first, 49, step, 1);
  expect([...section(1, 4).intersect(section(3, 6))]).toEqual([9, 21, 33, 45]);
  expect(section(1, 4).intersect(section(4, 6)).isEmpty).toBe(true);
  expect([5, 6, 8, 17, 20, 29].map((x) => IndexSet.periodic(5, 60, 12, 4).rank(x))).toEqual([
    0, 1, 3, 4, 7, 8,
  ]);
});
