import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { TestNotebook } from '../workspace/notebook.ts';

const page = readFileSync(packagePath('docs/out-of-core.md'), 'utf8');

test.each(Array.from(page.matchAll(/```spar\n(.*?)```/gs), ([, code]) => code))(
  'example %# does what it says',
  (code) => {
    const thrown = /\/\/ throws: (.*)/.exec(code)?.[1];
    if (thrown) return expect(new TestNotebook().failure(code)).toContain(thrown);
    const [, reads, writes, peakMemory] = /\/\/ disk: (\d+) reads, (\d+) writes, (\d+) bytes/
      .exec(code)!
      .map(Number);
    expect(new TestNotebook().run(code).report.disk).toMatchObject({ reads, writes, peakMemory });
  },
);
