import { expect, test } from 'vitest';
import { combinations, upTo } from '../../runtime/layout/integer.ts';
import type { Backend } from '../../runtime/settings.ts';
import { describeWith } from '../support/outside.ts';
import { Lab } from './lab.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from './random-programs.ts';

const CELLS_PER_PROGRAM = 8;
/** `SEEDS=1000:2000` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:120').split(':').map(Number);

/** How a cell ends, and all that it leaves. */
function resultOf({ session }: Lab, code: string) {
  const { outcome, diagnostics } = session.runCell(code);
  const summary = session.machine.closeCell();
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const variables = session.evaluator.variables();
  const arrays = [...VECTORS, ...MATRICES].map((name) => {
    const { data } = variables.get(name)!.array!;
    return `${name} ${combinations(data.shape.map(upTo)).map((index) => data.peek(index, 0))}`;
  });
  const ending = outcome?.status === 'thrown' ? `${outcome.name}: ${outcome.message}` : outcome?.status;
  return {
    summary,
    state: [ending, ...arrays, ...SCALARS.map((name) => `${name} ${variables.get(name)!.text()}`)],
  };
}

function checkPrograms(seeds: readonly number[], backend: Backend): Record<string, number> {
  const tiers: Record<string, number> = {};
  for (const seed of seeds) {
    const program = new RandomProgram(seed);
    const [setup, { placed, plain }] = [program.setup(), program.declarations()];
    const [parallel, single] = [new Lab({ ...setup, backend }, placed), new Lab({ processors: 1 }, plain)];
    for (let cell = 0; cell < CELLS_PER_PROGRAM; cell++) {
      const code = program.cell();
      const context = `seed ${seed}, cell ${cell}, ${JSON.stringify(setup)}\n${placed.match(/<\$.*?\$> \w+/g)?.join('\n')}\n${code.parallel}\n`;
      const { summary, state } = resultOf(parallel, code.parallel);
      expect(state, context).toEqual(resultOf(single, code.sequential).state);
      for (const [tier, count] of Object.entries(summary.loops)) tiers[tier] = (tiers[tier] ?? 0) + count;
    }
  }
  return tiers;
}

test('random programs give the result of one processor, under any layouts and switches', () => {
  const tiers = checkPrograms(upTo(END_SEED).slice(FIRST_SEED), 'js');
  for (const tier of ['js', 'general', 'sequential'])
    expect(tiers[tier]).toBeGreaterThan(END_SEED - FIRST_SEED);
}, 3_600_000);

describeWith(['cc'], 'the native tier', () => {
  test('gives those results too', () => {
    expect(
      checkPrograms(upTo(FIRST_SEED + (END_SEED - FIRST_SEED) / 12).slice(FIRST_SEED), 'native').native,
    ).toBeGreaterThan(20);
  }, 3_600_000);
});
