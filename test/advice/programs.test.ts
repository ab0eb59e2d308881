import { describe, expect, test } from 'vitest';
import { Adviser, surveyOf } from '../../kernel/advice/adviser.ts';
import type { Choice } from '../../kernel/advice/choices.ts';
import { scoreOf, USUAL_PRICES } from '../../kernel/advice/score.ts';
import { caseOf } from '../../kernel/workspace/magics/align.ts';
import { Session } from '../../kernel/workspace/session.ts';
import { isIndexed } from '../../runtime/layout/axis.ts';
import { combinations } from '../../runtime/layout/integer.ts';
import { advise, expectPredicted, notebookOn, placementsOf } from './advising.ts';
import { PROGRAMS } from './programs.ts';
import { twelveArrays } from './twelve-arrays.ts';

/** On a square grid, exchanging the axes of all arrays only renumbers the processors. */
function isMirrored({
  layout: {
    axes: [first, second],
  },
}: Choice): boolean {
  return (
    first.extent === second?.extent &&
    isIndexed(first) &&
    isIndexed(second) &&
    first.dimension > second.dimension
  );
}

/** The exact score of every combination of choices, on every grid. No estimate has a part in it. */
function allScores(processors: number, text: string): number[] {
  const host = { write() {}, readInput: () => undefined, stop: new Int32Array(1) };
  const session = new Session(host, { processors: [processors] });
  const source = { name: 'cell', text, dialect: 'spar' as const };
  return session.evaluator.compileCell(source).rehearse!((script) => {
    const given = caseOf(session, script, source);
    const adviser = new Adviser(given, surveyOf(given), USUAL_PRICES);
    const { open } = adviser.problem;
    return adviser.searches.flatMap(({ choices, search, grids }) =>
      grids.flatMap((grid) =>
        combinations(
          open.map((subject, k) =>
            choices.all(subject, grid).filter((choice) => k > 0 || !isMirrored(choice)),
          ),
        ).map((picks) => {
          const assignment: typeof picks = [];
          open.forEach(({ id }, k) => (assignment[id] = picks[k]));
          const { cost, prediction } = adviser.judge(search.candidate(assignment)).verdict;
          expect(prediction).toBeDefined();
          return scoreOf(cost, USUAL_PRICES);
        }),
      ),
    );
  });
}

describe.each(Object.entries(PROGRAMS))('%s', (_, { processors, small, code, advice }) => {
  const notebook = notebookOn(processors);

  test('gets the known layout, which moves what was predicted when it is pasted', () => {
    const [best] = advise(notebook, code(48)).layouts;
    expect(placementsOf(best)).toEqual(advice);
    expectPredicted(notebook, best);
  });

  test('has no better layout among all the choices, at a small size', () => {
    const [best] = advise(notebook, code(small)).layouts;
    const scores = allScores(processors, code(small));
    expect(scores.length).toBeGreaterThan(3);
    expect(best.score).toBe(Math.round(Math.min(...scores)));
    expectPredicted(notebook, best);
  });
});

test('twelve arrays of rank 3 are all brought into line, far beyond what could be enumerated', () => {
  const notebook = notebookOn(8);
  const [best] = advise(notebook, twelveArrays(12, false)).layouts;
  expect(best.arrays).toHaveLength(12);
  expect([best.traffic.messages, best.imbalance]).toEqual([0, 1]);
  expectPredicted(notebook, best);
});
