import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from '../placement/random-programs.ts';
import { describeWith } from '../support/outside.ts';
import { withViews } from '../views/random-views.ts';
import { Twins } from './book.ts';

const CELLS_PER_PROGRAM = 8;
/** `SEEDS=1000:2000 RANKS=4` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:13').split(':').map(Number);

const PRINT_ALL = `void printAll() {
  ${VECTORS.map((name) => `for (i :- 0:${name}.length) System.out.print(${name}[i] + " ");`).join('')}
  ${MATRICES.map((name) => `for (i :- 0:14, j :- 0:14) System.out.print(${name}[i,j] + " ");`).join('')}
  System.out.println(${SCALARS.map((name) => `" " + ${name}`).join('+')});
}`;

describeWith(['mpiexec', 'mpicc'], 'on three ranks', () => {
  // The programs have from two to eight processors, so that a rank has none, one or several.
  const twins = new Twins(Number(process.env.RANKS ?? 3));

  test('random programs give the values, errors, traffic and modelled time of the simulator', async () => {
    const seen = { js: 0, general: 0, sequential: 0, failures: 0, messages: 0 };
    for (const seed of upTo(END_SEED).slice(FIRST_SEED)) {
      const program = new RandomProgram(seed);
      const [{ processors, speeds = [1], off = [], ...modes }, { placed }] = [
        program.setup(),
        program.declarations(),
      ];
      const switches = [['all', 'on'], ...off.map((name) => [name, 'off']), ...Object.entries(modes)];
      const magics = [
        '%reset',
        `%machine speeds=${speeds}`,
        `%processors ${processors}`,
        ...switches.map((words) => `%opt ${words.join(' ')}`),
      ];
      const first = `${magics.join('\n')}\n${seed % 5 === 0 ? withViews(placed, seed) : placed}\n${PRINT_ALL}`;
      await twins.run(first, `seed ${seed}`);
      for (let cell = 0; cell < CELLS_PER_PROGRAM; cell++) {
        const code = program.cell().parallel;
        const { report, error } = await twins.attempt(code, {}, `seed ${seed}\n${first}`);
        await twins.run('printAll();', `seed ${seed}\n${first}\n${code}`);
        for (const tier of ['js', 'general', 'sequential'] as const) seen[tier] += report.host!.loops[tier];
        seen.failures += Number(Boolean(error));
        seen.messages += report.traffic.messages;
      }
    }
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(2);
  }, 3_600_000);
});
