// Each of these cells would take far longer than the test may, or would end without an error, if it missed the Stop.
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, it } from 'vitest';
import { BLOCKS, STARTED } from '../protocol/kernels.ts';
import { Subject, times } from './cases.ts';

const folder = mkdtempSync(join(tmpdir(), 'spar-stop-'));
/** A C compiler that does not finish while the tests run. */
const compiler = join(folder, 'cc');
writeFileSync(compiler, `#!/bin/sh\nwhile [ -d "${folder}" ]; do sleep 1; done\nexit 1\n`);
chmodSync(compiler, 0o700);

const subject = new Subject(() => ({ env: { CC: compiler, XDG_CACHE_HOME: folder } }));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const shortlyAfter = (type: string, milliseconds: number) => async (id: string) => {
  await subject.kernel.client.child(id, type);
  await sleep(milliseconds);
};

describe('Stop keeps the arrays, and ends', () => {
  it('the checking of a cell, which then declares nothing', async () => {
    const heirs = times(8000, (k) => `class C${k + 1} extends C${k} { }`);
    await subject.stopped(`class C0 { } ${heirs}`, shortlyAfter('execute_input', 200));
    expect(await subject.failure('new C0()')).toMatch(/^CompileError/);
  });

  it.skipIf(process.platform === 'win32')('the wait for the C compiler', async () => {
    await subject.stopped(`%backend native\n${STARTED} foreach (i :- 0:100) kept[i] = -1;`);
  });

  it('redistributions, which leave the array whole', async () => {
    await subject.run(
      `%backend js\nint[] ${BLOCKS} moving = new int[2000000]; foreach (i :- 0:2000000) moving[i] = i;`,
    );
    const there = times(
      2000,
      (k) => `%redistribute moving (lambda (i) P[(${k % 2 ? 'block' : 'cyclic'} i)])`,
    );
    await subject.stopped(`%backend js\n${STARTED}\n${there}`);
    const check = 'int moved = 0; foreach (i :- 0:2000000) if (moving[i] != i) moved++; moving = null; moved';
    expect((await subject.run(`%backend js\n${check}`)).result).toBe('0');
  });

  it('a load, which leaves the earlier array of that name', async () => {
    const file = join(folder, 'long.csv');
    writeFileSync(file, '1.5\n'.repeat(4_000_000));
    await subject.stopped(`%load kept ${JSON.stringify(file)}`, shortlyAfter('execute_input', 20));
  });

  it('drawing', async () => {
    await subject.stopped(`double[*,*] field = new double[1000,1000]; Figure figure = new Figure();
      ${STARTED} while (true) figure.image(field);`);
  });

  it("the painting of a user's own chart, so that the next one gets its picture", async () => {
    const slow = { calculate: `length(sequence(1e6))`, as: 'y' };
    const chart = { data: { sequence: { start: 0, stop: 1e5 } }, transform: [slow], mark: 'point' };
    const code = `Display.vegaLite(${JSON.stringify(JSON.stringify(chart))}); while (true) { }`;
    await subject.stopped(`${STARTED} ${code}`, shortlyAfter('stream', 500));
    const { published } = await subject.run('%ownership kept');
    expect(published.find(({ type }) => type === 'display_data')!.content.data).toHaveProperty('image/png');
  });

  it.each([
    ['matches', '.matches("(a+)+b")'],
    ['replaceAll', '.replaceAll("a*a*a*a*a*a*a*a*a*a*b", "")'],
    ['split', '.split("(a|aa)*b")'],
  ])('a regular expression that backtracks in %s', async (_, call) => {
    await subject.stopped(`${STARTED} "a".repeat(200)${call}`, shortlyAfter('stream', 250));
  });
});

it('finishes a regular expression that is slow but ends', async () => {
  const { result } = await subject.run('("a".repeat(23) + "c").replaceAll("(?<x>a+)+b|(?<y>c)", "<${y}$2>")');
  expect(result).toBe(`${'a'.repeat(23)}<cc>`);
});

it('finds more matches than fit in one batch', async () => {
  const { result } = await subject.run(
    '"x, ".repeat(10000).split(",\\\\s*").length + " " + "é".repeat(9000).replaceAll("", "-").length()',
  );
  expect(result).toBe('10000 18001');
});
