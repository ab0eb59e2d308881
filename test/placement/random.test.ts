import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { combinations, upTo } from '../../runtime/layout/integer.ts';
import type { CellSummary } from '../../runtime/machine.ts';
import type { Backend } from '../../runtime/settings.ts';
import { checkPrediction, predictionOf } from '../explain/predictions.ts';
import { describeWith } from '../support/outside.ts';
import { withViews } from '../views/random-views.ts';
import { Lab } from './lab.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from './random-programs.ts';

const CELLS_PER_PROGRAM = 8;
/** `SEEDS=1000:2000` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:72').split(':').map(Number);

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
    outcome,
    summary,
    state: [ending, ...arrays, ...SCALARS.map((name) => `${name} ${variables.get(name)!.text()}`)],
  };
}

const timeOf = ({ time: { operations, seconds } }: CellSummary) => ({ operations, seconds });

/** Counts the loops of each tier, and the cells: all, the `predicted`, and those of them that `moved` anything. */
async function checkPrograms(
  seeds: readonly number[],
  backend: Backend,
  declare = (placed: string, _seed: number) => placed,
): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  const add = (key: string, count: number | boolean) => (counts[key] = (counts[key] ?? 0) + Number(count));
  for (const seed of seeds) {
    // Vitest gives up on a worker that does not answer for a minute.
    await setImmediate();
    const program = new RandomProgram(seed);
    const [setup, { placed, plain }] = [program.setup(), program.declarations()];
    const [parallel, single] = [
      new Lab({ ...setup, backend }, declare(placed, seed)),
      new Lab({ processors: 1 }, plain),
    ];
    const script = backend === 'native' && new Lab(setup, declare(placed, seed));
    for (let cell = 0; cell < CELLS_PER_PROGRAM; cell++) {
      const code = program.cell();
      const context = `seed ${seed}, cell ${cell}, ${JSON.stringify(setup)}\n${placed.match(/<\$.*?\$> \w+/g)?.join('\n')}\n${code.parallel}\n`;
      const prediction = predictionOf(parallel, code.parallel);
      const { outcome, summary, state } = resultOf(parallel, code.parallel);
      expect(state, context).toEqual(resultOf(single, code.sequential).state);
      if (script) expect(timeOf(summary), context).toEqual(timeOf(resultOf(script, code.parallel).summary));
      for (const [tier, count] of Object.entries(summary.loops)) add(tier, count);
      const isPredicted = checkPrediction(prediction, { outcome, traffic: summary.traffic }, context);
      add('cells', 1);
      add('predicted', isPredicted);
      add('moved', isPredicted && summary.traffic.messages > 0);
    }
  }
  return counts;
}

test('random programs give the result of one processor, and the predicted traffic, under any layouts and switches', async () => {
  const counts = await checkPrograms(upTo(END_SEED).slice(FIRST_SEED), 'js');
  for (const tier of ['js', 'general', 'sequential'])
    expect(counts[tier]).toBeGreaterThan(END_SEED - FIRST_SEED);
  expect(counts.predicted).toBeGreaterThan(0.7 * counts.cells);
  expect(counts.moved).toBeGreaterThan(0.5 * counts.cells);
}, 3_600_000);

test('they give it too if their arrays are views', async () => {
  const seeds = upTo(FIRST_SEED + Math.ceil((END_SEED - FIRST_SEED) / 5)).slice(FIRST_SEED);
  const views = withViews(new RandomProgram(1).declarations().placed, 1).match(/= base/g);
  expect(views).toHaveLength(VECTORS.length + MATRICES.length);
  expect((await checkPrograms(seeds, 'js', withViews)).js).toBeGreaterThan(seeds.length);
}, 3_600_000);

describeWith(['cc'], 'the native tier', () => {
  test('gives those results too, and the same operations and modelled time', async () => {
    const seeds = upTo(FIRST_SEED + Math.ceil((END_SEED - FIRST_SEED) / 8)).slice(FIRST_SEED);
    expect((await checkPrograms(seeds, 'native')).native).toBeGreaterThan(20);
  }, 3_600_000);
});
