// A longer search: GENERATOR_SEEDS=1000-1500 npm run -s vitest -- test/generator
import { it } from 'vitest';
import { checkAgainstJava } from '../programs/harness/check.ts';
import { runUnderJava, type JavaRun } from '../programs/harness/java.ts';
import { TestSession } from '../programs/harness/session.ts';
import { describeWith } from '../support/outside.ts';
import { generateProgram } from './generator.ts';

const [first, last] = (process.env.GENERATOR_SEEDS ?? '1-25').split('-').map(Number);

describeWith(['java', 'javac'], 'generated programs print what they do under java', ({ java }) => {
  const texts = Array.from({ length: last - first + 1 }, (_, k) => generateProgram(first + k, 'Generated'));
  const programs = texts.map((text) => ({ files: new Map([['Generated.java', text]]) }));
  let runs: JavaRun[] | undefined;
  texts.forEach((text, k) =>
    it(`seed ${first + k}`, () => {
      runs ??= runUnderJava(java, programs);
      checkAgainstJava(new TestSession().runFile('Generated.java', text), runs[k]);
    }),
  );
});
