/**
 * Wrong Java. Each file in errors/ follows a chapter of the Java Language Specification, and holds many programs,
 * each after a line `// program: TITLE`. Both we and `javac` must find errors on the lines marked `// error: TEXT`,
 * and on no others.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { describeWith } from '../support/outside.ts';
import { checkAgainstComments } from './harness/check.ts';
import { cellOf } from './harness/expectations.ts';
import { runUnderJava, type JavaRun } from './harness/java.ts';
import { TestSession } from './harness/session.ts';

const FILE_NAME = 'Main.java';

const programs = readdirSync(packagePath('test', 'programs', 'errors')).flatMap((chapter) =>
  readFileSync(packagePath('test', 'programs', 'errors', chapter), 'utf8')
    .split(/^(?=\/\/ program: )/m)
    .map((text) => ({ title: `${chapter}: ${/: (.*)/.exec(text)![1]}`, text, cell: cellOf(text) })),
);

describe('rejected as its comments say:', () => {
  for (const { title, text, cell } of programs) {
    it(title, () => {
      const run = new TestSession().runFile(FILE_NAME, text);
      checkAgainstComments(run, cell);
      expect(run.outcome, 'it must not run').toBeUndefined();
    });
  }
});

describeWith(['java', 'javac'], 'rejected by javac on the same lines:', ({ java }) => {
  const sources = programs.map(({ text }) => ({ files: new Map([[FILE_NAME, text]]) }));
  let runs: JavaRun[] | undefined;
  programs.forEach(({ title, cell }, k) =>
    it(title, () => {
      const { rejected = '' } = (runs ??= runUnderJava(java, sources))[k];
      const lines = Array.from(rejected.matchAll(/\.java:(\d+): error/g), ([, line]) => Number(line));
      expect(new Set(lines), rejected).toEqual(new Set(cell.diagnostics.map(({ line }) => line)));
    }),
  );
});
