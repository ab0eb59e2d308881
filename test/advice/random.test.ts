import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { RandomProgram } from '../placement/random-programs.ts';
import { advise, expectPredicted, notebookOn } from './advising.ts';

const CELLS_PER_PROGRAM = 2;
/** `SEEDS=1000:2000` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:3').split(':').map(Number);

test('the advice for random cells on live arrays moves what it predicts, and loses to no layout that could be kept', () => {
  let pasted = 0;
  for (const seed of upTo(END_SEED).slice(FIRST_SEED)) {
    const program = new RandomProgram(seed);
    const notebook = notebookOn(program.setup().processors!, program.declarations().placed);
    for (let cell = 0; cell < CELLS_PER_PROGRAM; cell++) {
      const code = program.cell().parallel;
      const { layouts, present, endsWith } = advise(notebook, code);
      const [best] = layouts;
      if (!best?.isExact || endsWith) continue;
      if (present!.isCandidate && present!.isExact)
        expect(best.score, code).toBeLessThanOrEqual(present!.score);
      expectPredicted(notebook, best);
      pasted++;
    }
  }
  expect(pasted).toBeGreaterThanOrEqual(END_SEED - FIRST_SEED);
});
