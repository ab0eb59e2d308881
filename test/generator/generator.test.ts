// A longer search: GENERATOR_SEEDS=1000-1500 npm run -s vitest -- test/generator
import { setImmediate } from 'node:timers/promises';
import { beforeEach, expect, it } from 'vitest';
import { checkAgainstJava } from '../programs/harness/check.ts';
import { countingHotLoops } from '../programs/harness/hot-loops.ts';
import { runUnderJava, type JavaRun } from '../programs/harness/java.ts';
import { TestSession } from '../programs/harness/session.ts';
import { describeWith, findOutside } from '../support/outside.ts';
import { generateProgram } from './generator.ts';

const SEEDS = { plain: '1-20', hot: '1-5' };

// The tests are all synchronous, and vitest gives up on a worker that stays silent for a minute.
beforeEach(() => setImmediate());

for (const style of ['plain', 'hot'] as const) {
  describeWith(['java', 'javac'], `generated ${style} programs print what they do under java`, ({ java }) => {
    const [first, last] = (process.env.GENERATOR_SEEDS ?? SEEDS[style]).split('-').map(Number);
    const texts = Array.from({ length: last - first + 1 }, (_, k) =>
      generateProgram(first + k, 'Generated', style),
    );
    const programs = texts.map((text) => ({ files: new Map([['Generated.java', text]]) }));
    let runs: JavaRun[] | undefined;
    texts.forEach((text, k) =>
      it(`seed ${first + k}`, () => {
        runs ??= runUnderJava(java, programs);
        const [run, hotLoops] = countingHotLoops(() => new TestSession().runFile('Generated.java', text));
        checkAgainstJava(run, runs[k]);
        expect(hotLoops).toBe(style === 'hot' ? 1 : 0);
      }),
    );
    it.runIf(style === 'hot' && findOutside('cc'))('as C too', () => {
      runs ??= runUnderJava(java, programs);
      for (const [k, text] of texts.slice(0, process.env.GENERATOR_SEEDS ? Infinity : 2).entries()) {
        const session = new TestSession();
        session.machine.settings.backend = 'native';
        const [run, hotLoops] = countingHotLoops(() => session.runFile('Generated.java', text), 'c');
        checkAgainstJava(run, runs[k]);
        expect(hotLoops).toBeGreaterThan(0);
      }
    });
  });
}
