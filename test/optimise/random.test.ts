/** Transformed kernels against untransformed ones, and both against sequential code. */
import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import type * as Bounds from '../../compiler/optimise/bounds.ts';
import type * as Fuse from '../../compiler/optimise/fuse.ts';
import type * as Optimise from '../../compiler/optimise/optimise.ts';
import type * as Probe from '../../compiler/optimise/probe.ts';
import { combinations, upTo } from '../../runtime/layout/integer.ts';
import type * as Shape from '../../runtime/schedule/shape.ts';
import type { Backend } from '../../runtime/settings.ts';
import { Lab } from '../placement/lab.ts';
import { describeWith } from '../support/outside.ts';
import { ARRAYS, RandomNests } from './random-nests.ts';

const CELLS_PER_PROGRAM = 8;
/** `SEEDS=1000:2000` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:19').split(':').map(Number);

const watch = vi.hoisted(() => {
  const applied = new Map<string, number>();
  const note = (name: string, isApplied: unknown) =>
    applied.set(name, (applied.get(name) ?? 0) + (isApplied ? 1 : 0));
  return { isOn: true, applied, note };
});

vi.mock('../../compiler/optimise/optimise.ts', async (original): Promise<typeof Optimise> => {
  const { optimise } = await original<typeof Optimise>();
  return {
    optimise(statements, shape, loop) {
      if (!watch.isOn) return { hoisted: [], body: statements };
      const form = optimise(statements, shape, loop);
      const isTiled = 'passes' in form;
      watch.note('interchange', shape.order.at(-1) !== shape.order.length - 1);
      watch.note(
        'shared addresses',
        shape.accesses.some(({ follows }) => follows?.by),
      );
      watch.note('probe', shape.cannotFail);
      watch.note('moved loop', isTiled && form.carried.length > 0);
      watch.note('lockstep', 'width' in form);
      watch.note('tiled transposition', isTiled && !form.passes.some(({ moved }) => moved));
      watch.note('hoisted load', 'hoisted' in form && form.hoisted.length > 0);
      return form;
    },
  };
});

vi.mock('../../compiler/optimise/fuse.ts', async (original): Promise<typeof Fuse> => {
  const { fused } = await original<typeof Fuse>();
  return {
    fused(body, shape) {
      const result = fused(body, shape);
      watch.note('fusion', result.length < body.length);
      return result;
    },
  };
});

vi.mock('../../compiler/optimise/bounds.ts', async (original): Promise<typeof Bounds> => {
  const { withHoistedBounds } = await original<typeof Bounds>();
  return {
    withHoistedBounds(body, shape) {
      const result = withHoistedBounds(body, shape);
      const tests = result.some(
        (node) => node.kind === 'if' && node.whenTrue.some(({ kind }) => kind === 'evaluate'),
      );
      watch.note('hoisted bounds', tests);
      return result;
    },
  };
});

vi.mock('../../compiler/optimise/probe.ts', async (original): Promise<typeof Probe> => {
  const { probeOf } = await original<typeof Probe>();
  return { probeOf: (...operands) => (watch.isOn ? probeOf(...operands) : undefined) };
});

vi.mock('../../runtime/schedule/shape.ts', async (original): Promise<typeof Shape> => {
  const real = await original<typeof Shape>();
  return {
    ...real,
    loopOrder: (nest, ...rest) => (watch.isOn ? real.loopOrder(nest, ...rest) : upTo(nest.counts.length)),
    shapeOf(...operands) {
      const shape = real.shapeOf(...operands);
      const accesses = shape.accesses.map((each) => ({ ...each, follows: undefined }));
      return watch.isOn ? shape : { ...shape, accesses, independentLevels: 0 };
    },
  };
});

function resultOf({ session }: Lab, code: string) {
  const { outcome, diagnostics } = session.runCell(code);
  const { traffic, time, loops } = session.machine.closeCell();
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const variables = session.evaluator.variables();
  const arrays = ARRAYS.map((name) => {
    const { data } = variables.get(name)!.array!;
    return combinations(data.shape.map(upTo))
      .map((index) => data.peek(index, 0))
      .join();
  });
  const ending = outcome?.status === 'thrown' ? `${outcome.name}: ${outcome.message}` : outcome?.status;
  return {
    values: [ending, variables.get('total')!.text(), ...arrays],
    ledger: {
      traffic,
      operations: time.operations,
      seconds: time.seconds,
      scheduled: loops.js + loops.native,
    },
    native: loops.native,
  };
}

/** Gives the number of loops that ran as C. */
async function check(seeds: readonly number[], backend: Backend): Promise<number> {
  let native = 0;
  for (const seed of seeds) {
    await setImmediate();
    const program = new RandomNests(seed);
    const [processors, declarations] = [program.processors(), program.declarations()];
    const sequentially = (code: string) => code.replace(/<\$.*?\$>/g, '').replace(/\bforeach\b/g, 'for');
    const [transformed, plain] = [0, 1].map(() => new Lab({ processors }, declarations));
    const single = new Lab({ processors: 1 }, sequentially(declarations));
    transformed.session.machine.settings.backend = backend;
    for (let cell = 0; cell < CELLS_PER_PROGRAM; cell++) {
      const code = program.cell();
      const context = `seed ${seed}, cell ${cell}, on ${processors}\n${declarations}\n${code}\n`;
      watch.isOn = false;
      const [expected, sequential] = [resultOf(plain, code), resultOf(single, sequentially(code))];
      watch.isOn = true;
      const found = resultOf(transformed, code);
      expect(found.values, context).toEqual(sequential.values);
      expect(found.ledger, context).toEqual(expected.ledger);
      native += found.native;
    }
  }
  return native;
}

test('transformations change no value, exception, message or count of operations', async () => {
  await check(upTo(END_SEED).slice(FIRST_SEED), 'js');
  expect(watch.applied.size).toBe(9);
  for (const [name, count] of watch.applied) expect(count, name).toBeGreaterThan(0);
}, 3_600_000);

describeWith(['cc'], 'in C', () => {
  test('they change none either', async () => {
    const seeds = upTo(FIRST_SEED + Math.ceil((END_SEED - FIRST_SEED) / 4)).slice(FIRST_SEED);
    expect(await check(seeds, 'native')).toBeGreaterThan(2 * seeds.length);
  }, 3_600_000);
});
