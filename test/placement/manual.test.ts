import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { Notebook } from '../checking/notebook.ts';
import { Lab } from './lab.ts';

describe.each([
  'docs/placement.md',
  'docs/traffic.md',
  'docs/views.md',
  'docs/alignment.md',
  'docs/collectives.md',
  'docs/meshes.md',
  'README.md',
])('%s', (page) => {
  const examples = Array.from(
    readFileSync(packagePath(page), 'utf8').matchAll(/```spar\n(.*?)```/gs),
    ([, code]) => code,
  );

  test.each(examples)('example %# does what it says', (code) => {
    const thrown = /\/\/ throws: (.*)/.exec(code)?.[1];
    if (thrown) return expect(() => new Lab().run(code)).toThrow(thrown);
    const compared = /\/\/ bytes: (.*)/.exec(code)?.[1];
    if (compared) {
      const { compare } = new Notebook().run(code).report;
      expect(compare!.cases.map(({ traffic }) => traffic.bytes).join(', ')).toBe(compared);
      return expect(compare!.agree).toBe(true);
    }
    const [, messages, bytes] = /\/\/ traffic: (\d+) messages?, (\d+) bytes/.exec(code)!.map(Number);
    expect(new Lab().traffic(code)).toMatchObject({ messages, bytes });
  });
});
