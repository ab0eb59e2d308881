/** The general path counts each access as it happens, so it is a check on closed forms and inspectors. */
import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { Lab } from './lab.ts';
import { RandomProgram } from './random-programs.ts';

function run(setup: string, processors: string | number | undefined, code: string) {
  const { session } = new Lab({ processors, inspector: 'scan' }, setup);
  const { outcome } = session.runCell(code);
  const { traffic, loops } = session.machine.closeCell();
  const totals = (['fetch', 'write-back'] as const).flatMap((motion) => {
    const rows = traffic.sites.filter((row) => row.motion === motion);
    return (['reads', 'elements', 'bytes'] as const).map((count) =>
      rows.reduce((sum, row) => sum + row[count], 0),
    );
  });
  const isInspected = traffic.sites.some(({ motion }) => motion === 'inspection');
  const combines = traffic.sites.some(({ motion }) => motion === 'reduction');
  return {
    isOk: outcome?.status === 'ok',
    combines,
    loops,
    totals,
    pairs: isInspected ? undefined : traffic.pairs,
  };
}

test('a schedule moves what the general path moves', () => {
  let compared = 0;
  for (const seed of upTo(120)) {
    const program = new RandomProgram(seed);
    const [{ processors }, { placed }, { head, body }] = [
      program.setup(),
      program.declarations(),
      program.assigningLoop(),
    ];
    const scheduled = run(placed, processors, `${head} ${body}`);
    // A placed expression has a phase of its own in a schedule, and only a schedule combines the sums of a scatter.
    if (!scheduled.isOk || scheduled.combines || scheduled.loops.js !== 1 || body.includes('<$')) continue;
    const general = run(placed, processors, `<$ independent $> ${head} try { ${body} } catch (Error e) {}`);
    expect(general.loops.general).toBe(1);
    expect([scheduled.totals, scheduled.pairs], `seed ${seed}: ${head} ${body}`).toEqual([
      general.totals,
      scheduled.pairs && general.pairs,
    ]);
    compared++;
  }
  expect(compared).toBeGreaterThan(50);
});
