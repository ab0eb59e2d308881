import { expect, test } from 'vitest';
import { gatheredPlanes } from '../../runtime/array/view.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import { checkPrediction, predictionOf } from '../explain/predictions.ts';
import { Lab } from '../placement/lab.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from '../placement/random-programs.ts';
import { EXCHANGES } from './support.ts';

/** `SEEDS=1000:2000` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:13').split(':').map(Number);

function resultOf({ session }: Lab, code: string) {
  const { outcome } = session.runCell(code);
  const variables = session.evaluator.variables();
  const arrays = [...VECTORS, ...MATRICES].map((name) => gatheredPlanes(variables.get(name)!.array!.data));
  const state = [outcome?.status, arrays, SCALARS.map((name) => variables.get(name)!.text())];
  return { outcome, state, ...session.machine.closeCell() };
}

test.each(upTo(END_SEED).slice(FIRST_SEED))(
  'slabs change no value of random program %i, nor the messages of a whole share',
  (seed) => {
    const program = new RandomProgram(seed);
    const [setup, { placed }] = [program.setup(), program.declarations()];
    let count = seed;
    const cut = placed.replace(/(on=\(lambda \((i(?: j)?)\).*?) \$>/g, (_, on: string, indices: string) => {
      const widths = indices.replace(/\w/g, () => ['1', '2', '_', '3', '5'][count++ % 5]);
      return `${on}, slabs=(${widths}) $>`;
    });
    const exchange = EXCHANGES[seed % 4];
    const [inMemory, onDisk] = [new Lab(setup, placed), new Lab({ ...setup, exchange, prefetch: 'on' }, cut)];
    let reads = 0;
    for (let cell = 0; cell < 6; cell++) {
      const { parallel } = program.cell();
      const code = cell % 3 === 2 ? `<$ incore $> { ${parallel} }` : parallel;
      const prediction = predictionOf(onDisk, code);
      const [expected, found] = [resultOf(inMemory, code), resultOf(onDisk, code)];
      expect(found.state, code).toEqual(expected.state);
      if (exchange === 'whole-share') expect(found.traffic, code).toEqual(expected.traffic);
      checkPrediction(prediction, found, code);
      expect(Number.isFinite(found.time.seconds)).toBe(true);
      reads += found.disk?.reads ?? 0;
    }
    expect(reads).toBeGreaterThan(0);
  },
);
