/** When the C compiler runs, and what happens if it is slow, broken or missing. */
import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Lab, placed } from '../placement/lab.ts';
import { countingHotLoops } from '../programs/harness/hot-loops.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';

const ARRAY = placed('a', 100_000, '(block i)');
const SWEEPS = 'for (t :- 0:100) foreach (i :- 0:100000) a[i] = 0.5 * a[i] + 1; a[5]';
const SEQUENTIAL = 'int s = 0; for (k :- 0:20000000) s += k & 3; s';

/** Makes a shell script the compiler, with an empty cache. It counts its starts. */
function useCompiler(script: string) {
  const folder = new Folder();
  folder.write('cc', `#!/bin/sh\ncd "${folder.root}"; echo >> starts\n${script}`, 0o755);
  vi.stubEnv('CC', folder.path('cc')).stubEnv('XDG_CACHE_HOME', folder.root);
  onTestFinished(() => void vi.unstubAllEnvs());
  return { folder, starts: () => (existsSync(folder.path('starts')) ? folder.read('starts').length : 0) };
}

/** Runs a cell over and over, for as long as a compiler may take. */
function until<Result>(done: (result: Result) => boolean, run: () => Result): Promise<Result> {
  return vi.waitFor(
    () => {
      const result = run();
      if (!done(result)) throw new Error('not yet');
      return result;
    },
    { timeout: 100_000, interval: 200 },
  );
}

test('a missing compiler gives one note, once a loop is heavy', () => {
  vi.stubEnv('CC', 'no-such-compiler');
  onTestFinished(() => void vi.unstubAllEnvs());
  const lab = new Lab({ backend: 'auto' });
  const cells = [`${ARRAY} a[:] = 1; int s; for (k :- 0:1000000) s += k;`, SWEEPS, SEQUENTIAL].map((code) =>
    lab.run(code),
  );
  expect(cells.map(({ notes }) => notes)).toEqual([
    [],
    [expect.stringContaining('no C compiler named no-such-compiler')],
    [],
  ]);
  expect(cells.map(({ output }) => output)).toEqual(['', '2.0', '30000000']);
});

test('a failing compiler gives one note, whatever it says each time', () => {
  const { starts } = useCompiler('echo "no luck with $*" >&2; exit 1');
  const { output, notes, loops } = new Lab({ backend: 'native' }, ARRAY).run(
    'a[:] = 2; a[:] *= 3; a[:] += 1; a[5]',
  );
  expect([output, notes, loops.js]).toEqual(['7.0', [expect.stringContaining('no luck')], 3]);
  expect(starts()).toBeLessThanOrEqual(2);
});

describeWith(['cc'], 'the compiler', ({ cc }) => {
  test('is not started for small cells, works in the background, and is not needed again', async () => {
    const { folder, starts } = useCompiler(
      `while [ -e starts -a ! -e go ]; do sleep 0.1; done; exec "${cc}" "$@"`,
    );
    const lab = new Lab({ backend: 'auto' }, ARRAY);
    lab.run('for (t :- 0:10) a[:] += 1; double s; for (k :- 0:1000000) s += Math.sqrt(k);');
    expect(existsSync(folder.path('spar-kernel'))).toBe(false);

    const sequential = () => countingHotLoops(() => lab.run(SEQUENTIAL).output, 'c');
    expect(lab.run(SWEEPS)).toMatchObject({ output: '2.0', loops: { js: 100, native: 0 }, notes: [] });
    expect(sequential()).toEqual(['30000000', 0]);
    folder.write('go', '');
    expect(
      (
        await until(
          ({ loops }) => loops.native > 0,
          () => lab.run(SWEEPS),
        )
      ).output,
    ).toBe('2.0');
    expect(await until(([, finished]) => finished > 0, sequential)).toEqual(['30000000', 1]);

    // The pool of threads, and the two loops.
    expect(starts()).toBe(3);
    expect(new Lab({ backend: 'auto' }, ARRAY).run(SWEEPS).loops.native).toBeGreaterThan(0);
    expect(starts()).toBe(3);
  });

  test('takes over, in its first run, a loop whose bounds do not show how heavy it is', () => {
    const declarations = `${placed('a', 4000, '(block i)', 'int')} int total;`;
    const loop = (steps: number) =>
      `foreach (i :- 0:4000) { int k = 0; while (k < ${steps} + i) { k++; a[i] += k & 1; } total += k; }`;
    const code = `${loop(100_000)} [a[0], a[3999], total]`;
    // Built beforehand, so that no race with the compiler decides the outcome.
    const expected = new Lab({ backend: 'native' }, declarations).run(code);
    const { output, loops, time } = new Lab({ backend: 'auto' }, declarations).run(code);
    expect([output, loops.native, time.operations]).toEqual([
      '[50000, 52000, 407998000]',
      1,
      expected.time.operations,
    ]);
  });
});

const STOP_LATER = `const stop = require('node:worker_threads').workerData;
  setTimeout(() => Atomics.store(stop, 0, 1), 200);`;

describeWith(['cc'], 'Stop', () => {
  const RECURSION = 'int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); }';

  test.each([
    ['a sequential loop', 'for (int k = 0; k != limit; k = k + 1 & 0xffffff) { kept[0]++; count++; }'],
    [
      'recursion under a sequential loop',
      'for (k :- 0:9999) { kept[0]++; count++; kept[1] += f(k == 9000 && limit < 0 ? 200 : 3); }',
    ],
    [
      'recursion in a parallel loop',
      'kept[0] = count = 1; foreach (i :- 0:8) a[i] = f(limit < 0 ? 200 : 3);',
    ],
  ])('ends %s in C, and leaves variables and arrays as they were at one moment', async (_, loop) => {
    const lab = new Lab(
      { backend: 'native' },
      `${ARRAY} ${RECURSION} int[] kept = new int[2]; int count; void go(int limit) { ${loop} }`,
    );
    lab.run('go(99999); kept[0] = count = 0;');
    const { session } = lab;
    const worker = new Worker(STOP_LATER, { eval: true, workerData: session.stop });
    await new Promise((online) => worker.once('online', online));
    expect(session.runCell('go(-1);').outcome).toEqual({ status: 'interrupted' });
    session.stop[0] = 0;
    expect(session.output('[count != 0, kept[0] - count]')).toBe('[true, 0]');
  });
});
