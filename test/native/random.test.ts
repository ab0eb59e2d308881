// A longer search: SEEDS=100:200 npm run -s vitest -- test/native/random
import { execFileSync } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import type { Backend } from '../../runtime/settings.ts';
import { Lab, type Setup } from '../placement/lab.ts';
import { countingHotLoops } from '../programs/harness/hot-loops.ts';
import { spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';
import { NumericalProgram } from './numerical-programs.ts';

const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:4').split(':').map(Number);
const SEEDS = upTo(END_SEED).slice(FIRST_SEED);
const NO_LIMIT = 3_600_000;

function run(setup: Setup, backend: Backend, text: string) {
  const { output, loops, time, traffic } = new Lab({ ...setup, backend }).run(text);
  return { loops, output, cost: [time.operations, time.seconds, traffic.pairs] };
}

const inOrder = (text: string) => text.replace(/<\$.*?\$>/g, '').replaceAll('foreach', 'for');

describeWith(['cc'], 'random numerical programs', ({ cc }) => {
  let [kernels, sequentialLoops] = [0, 0];

  test.each(SEEDS)('agree between the tiers and with one processor, from seed %i', (seed) => {
    const program = new NumericalProgram(seed);
    const [setup, parallel, sequential] = [program.setup(), program.parallel(8), program.sequential(2)];
    const [native, script] = [run(setup, 'native', parallel), run(setup, 'js', parallel)];
    const { output } = run({ processors: 1 }, 'js', inOrder(parallel));
    expect([native.output, script.output], parallel).toEqual([output, output]);
    expect(native.cost, parallel).toEqual(script.cost);
    kernels += native.loops.native;

    const [hot, finished] = countingHotLoops(() => run(setup, 'native', sequential), 'c');
    const cold = run(setup, 'js', sequential);
    expect([hot.output, hot.cost], sequential).toEqual([cold.output, cold.cost]);
    sequentialLoops += finished;
  });

  test('run as C for a good part', () => {
    expect(kernels).toBeGreaterThan(2 * SEEDS.length);
    expect(sequentialLoops).toBeGreaterThan(SEEDS.length / 2);
  });

  /** The address sanitizer must be in the process from its start. Only GCC says where its library is. */
  const library = execFileSync(cc, ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim();

  /** `change` is a `sed` script for the C source. */
  function sanitized(text: string, change = '') {
    const folder = new Folder({ 'program.spar': text });
    // A `longjmp` on koffi's own stack leaves stale marks there. The bounds of local arrays are still checked.
    const options =
      '-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -DSPAR_SANITIZED --param asan-stack=0';
    const compiler = `#!/bin/sh
      unset LD_PRELOAD
      for argument; do case $argument in *.c) sed -i '${change}' "$argument";; esac; done
      exec "${cc}" "$@" ${options}`;
    folder.write('cc', compiler, 0o755);
    const env = {
      CC: folder.path('cc'),
      XDG_CACHE_HOME: folder.root,
      LD_PRELOAD: library,
      ASAN_OPTIONS: 'detect_leaks=0',
    };
    return spar(folder, ['run', '--backend', 'native', 'program.spar'], { env });
  }

  const sanitizing = test.runIf(isAbsolute(library) && process.platform === 'linux');

  sanitizing.each(process.env.SEEDS ? SEEDS : [FIRST_SEED])(
    'are clean under the address and undefined-behaviour sanitizers, from seed %i',
    async (seed) => {
      const program = new NumericalProgram(seed);
      const { processors } = program.setup();
      for (const text of [`%processors ${processors}\n${program.parallel(8)}`, program.sequential(2)]) {
        const { status, stdout, stderr } = await sanitized(text);
        expect(stderr, text).not.toMatch(/Sanitizer|runtime error|cannot be built/);
        expect([status, stdout], stderr).toEqual([0, new Lab().run(text).output]);
      }
    },
    NO_LIMIT,
  );

  sanitizing('would not be if a kernel lost its tests of subscripts', async () => {
    const text = 'int[] a = new int[4]; foreach (i :- 0:4) { int[] t = new int[3]; t[i] = i; a[i] = t[1]; }';
    const { stderr } = await sanitized(text, 's/\\.n\\[0\\])/.n[0]+1)/g');
    expect(stderr).toContain('heap-buffer-overflow');
  });
});
