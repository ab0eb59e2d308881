import { describe, expect, test } from 'vitest';
import { VEGA_LITE } from '../../kernel/display/index.ts';
import { diskDelays, type DiskRequests } from '../../runtime/disk/phase.ts';
import { TestNotebook } from '../workspace/notebook.ts';
import { readFileSync } from 'node:fs';
import { packagePath } from '../../runtime/package-root.ts';
import { DiskLab, EXCHANGES, outOfCore } from './support.ts';

const VECTORS = outOfCore('a b', [32], '(block i)', '2');
const STENCIL = 'foreach (i :- 1:31) b[i] = a[i-1] + a[i+1];';

describe('what is counted', () => {
  test('a reduction reads each slab once, and writes nothing', () => {
    const counts = new DiskLab({}, VECTORS).io('double s = 0; foreach (i :- 0:32) s += a[i];');
    expect(counts).toMatchObject({ reads: [16, 32], writes: [0, 0], peak: 2 });
  });

  test('an update in place needs its slab once, and a value just stored is not read', () => {
    const lab = new DiskLab({}, VECTORS);
    expect(lab.io('a[:] *= 2;')).toMatchObject({ reads: [16, 32], writes: [16, 32], peak: 2 });
    expect(lab.io('foreach (i :- 0:32) { a[i] = i; b[i] = a[i]; }').reads).toEqual([0, 0]);
  });

  test('each replica has a file of its own', () => {
    const lab = new DiskLab({}, 'double[] <$ on=_all, slabs=4 $> r = new double[8];');
    expect(lab.io('r[:] = 1;')).toMatchObject({ writes: [8, 32], peak: 4 });
    expect(lab.io('r[0] = 2;')).toMatchObject({ reads: [4, 16], writes: [4, 16] });
  });

  test('a result for another processor passes through both files', () => {
    const counts = new DiskLab({}, VECTORS).io('foreach (i :- 8:12) <$ on=P[0] $> a[i] = i;');
    expect(counts).toMatchObject({ reads: [1, 4], writes: [3, 8], messages: [1, 4] });
  });

  test('a view, an aligned array and a width from a variable', () => {
    const lab = new DiskLab(
      {},
      `${VECTORS} int w = 2; double[] <$ on=(lambda (i) @a[i]), slabs=2*@w $> c = new double[32];`,
    );
    expect(lab.io('c[:] = 1;').writes).toEqual([8, 32]);
    expect(lab.io('double[] v = c[4:12].view(); foreach (i :- 0:8) v[i] = 2;').writes).toEqual([2, 8]);
  });

  test('a redistribution, a clone and a collective go slab by slab, and the array keeps its slabs', () => {
    const lab = new DiskLab({}, VECTORS);
    const whole = { reads: [16, 32], writes: [16, 32], peak: 2 };
    expect(lab.io('<$ redistribute=(@a (lambda (i) P[(cyclic i)])) $>;')).toMatchObject(whole);
    expect(lab.io('Object c = a.clone();')).toMatchObject(whole);
    expect(lab.io('Mesh.move(a, b);')).toMatchObject(whole);
  });

  test('a halo stays in the file until its array is assigned', () => {
    const lab = new DiskLab({}, VECTORS);
    const [once, twice] = [lab.io(STENCIL), lab.io(STENCIL + STENCIL)];
    expect([once.reads[0], twice.reads[0], twice.messages[0]]).toEqual([16 + 6, 2 * 16 + 6, 6]);
  });

  test('reuse stops sending what nobody reads, and learns to send from a loop that copies back', () => {
    const sweeps = (count: number) =>
      new DiskLab({ exchange: 'reuse' }, VECTORS).io(`for (k :- 0:${count}) { ${STENCIL} a[:] = b[:]; }`);
    const [few, more] = [sweeps(3), sweeps(4)];
    expect([more.messages[0] - few.messages[0], more.reads[0] - few.reads[0]]).toEqual([6, 32]);
  });

  test('an analysis is made again when an index array changes', () => {
    const lab = new DiskLab({ processors: 1 }, `${VECTORS} int[] p = new int[32];`);
    const gather = 'foreach (i :- 0:32) b[i] = a[p[i]];';
    expect(lab.io(gather).reads).toEqual([16, 16]);
    expect(lab.io(`foreach (i :- 0:32) p[i] = i; ${gather}`).reads).toEqual([16, 32]);
  });

  test('an exception ends an incore block', () => {
    const code =
      'try { <$ incore $> { a[0] = 1; a[40] = 1; } } catch (RuntimeException e) {} a[2] = 1; a[4] = 1;';
    expect(new DiskLab({ memory: 16 }, VECTORS).io(code)).toMatchObject({ writes: [3, 6], peak: 2 });
  });

  test('a prefetch needs room, and a section that the step before does not write', () => {
    const run = (memory: number, code = 'b[:] = a[:];') =>
      new DiskLab({ prefetch: 'on', memory }, VECTORS).run(code).disk!;
    expect(run(48)).toMatchObject({ reads: 16, prefetches: 12, peakMemory: 48 });
    expect(run(47)).toMatchObject({ reads: 16, prefetches: 0, peakMemory: 32 });
    expect(run(999, 'forall (i :- 1:32) a[i] = a[i-1];').prefetches).toBe(0);
  });
});

describe('modelled time', () => {
  const DISK = { latency: 2, bandwidth: 100 };
  const read = (processor: number, more = {}) => ({
    processor,
    file: processor,
    writes: false,
    count: 1,
    bytes: 300,
    ...more,
  });
  const delays = (requests: DiskRequests[], count?: number) => {
    const site = { source: '', line: 1, column: 1, text: '' };
    return [...diskDelays({ site, requests }, { ...DISK, count }, () => 8).values()];
  };

  test('a request costs its latency and its bytes, and requests to one disk queue', () => {
    expect(delays([read(0), read(1), read(2)])).toEqual([5, 5, 5]);
    expect(delays([read(0), read(1), read(2)], 2)).toEqual([10, 5, 10]);
    expect(delays([read(0), read(1), read(1, { file: 0, bytes: 0 })])).toEqual([7, 5 + 2 + 5 / 2]);
  });

  test('a prefetch costs what the computing does not hide', () => {
    expect(delays([read(0, { overlap: 0.25 }), read(1, { overlap: 1 })])).toEqual([3, 0]);
  });

  test('a loop that waits for its disk hides the computing of all steps but the last', () => {
    const run = (prefetch: 'on' | 'off') =>
      new DiskLab({ processors: 1, prefetch }, VECTORS).run('foreach (i :- 0:32) b[i] = a[i] * a[i];').time;
    const [plain, ahead] = [run('off'), run('on')];
    expect((plain.seconds - ahead.seconds) / plain.spent.computing).toBeCloseTo(15 / 16, 1);
  });
});

describe('in a notebook', () => {
  test('the totals, the tables and the report', () => {
    const notebook = new TestNotebook();
    expect(notebook.run('int x = 1;').report).not.toHaveProperty('disk');
    const { text, report } = notebook.run(VECTORS + STENCIL);
    expect(text).toContain(
      'Disks: 528 B in 22 reads and 288 B in 22 writes. Peak memory on a processor: 48 B.',
    );
    expect(report.disk).toMatchObject({ reads: 22, bytesRead: 528, writes: 22, peakMemory: 48 });
    expect(report.disk!.sites).toMatchObject([{ source: 'In[2]', line: 3, reads: 22 }]);
    expect(notebook.run('%traffic').text).toMatch(/P1 +6 +144 B +6 +80 B +48 B/);
    notebook.run('b[0] = 1;');
    expect(notebook.run('%traffic all').text).toMatch(/All +23 .* 23 /);
  });

  test('a sweep varies the exchange, and has columns for the disks', () => {
    const { text, report } = new TestNotebook().run(
      `%%sweep exchange=whole-share,direct\n${VECTORS}${STENCIL}`,
    );
    expect(report.sweep!.points.map(({ disk }) => disk!.writes)).toEqual([22, 16]);
    expect(text).toMatch(/Peak memory/);
  });

  test.each(EXCHANGES)('%%%%explain predicts the messages of %s', (exchange) => {
    const notebook = new TestNotebook({ modes: { exchange } });
    notebook.run(outOfCore('a b', [16, 16], '(block i)', '(_ 4)'));
    const cell = `for (k :- 0:500) {
      foreach (i :- 1:15, j :- 0:16) b[i,j] = a[i-1,j] + a[i+1,j];
      double[*,*] t = a; a = b; b = t;
    }`;
    const predicted = notebook.run(`%%explain\n${cell}`).report.explain!.traffic;
    const { messages, bytes } = notebook.run(cell).report.traffic;
    expect(predicted).toMatchObject({ messages, bytes });
  });

  test('the heatmap has a line where a slab ends', () => {
    const notebook = new TestNotebook();
    const linesOf = (declaration: string) => {
      const { outputs, text } = notebook.run(`${declaration}%ownership a`);
      const [, lines = ''] =
        /"name":"slabs","data":\{"values":"(.*?)"/.exec(JSON.stringify(outputs[0].data[VEGA_LITE])) ?? [];
      return { lines: lines.split('\\n').length - 1, text };
    };
    expect(linesOf(outOfCore('a', [16, 16], '(block j)', '(_ 2)')).lines).toBe(7);
    expect(linesOf(outOfCore('a', [1024, 1024], '(block i), (block j)', '(256 128)')).lines).toBe(3 + 7);
    expect(linesOf(outOfCore('a', [32], '(cyclic i)', '2')).lines).toBe(3);
    const thin = linesOf(outOfCore('a', [4096], '(block i)', '2'));
    expect(thin).toMatchObject({ lines: 0, text: expect.stringContaining('too thin to draw') as string });
    expect(notebook.run('%placement a').text).toContain('up to 512 slabs of 2 (16 B) on a processor');
  });

  test.each([
    ['double[] <$ slabs=4 $> a = new double[8];', 'slabs needs a placement beside it'],
    ['double[*,*] <$ on=_all, slabs=4 $> a = new double[8,8];', 'has rank 2, but slabs has 1 width'],
    ['double[] <$ on=_all, slabs=0 $> a = new double[8];', 'at least 1, not 0'],
    [
      'int w = -1; double[] <$ on=_all, slabs=@w $> a = new double[8];',
      'IllegalArgumentException: the width',
    ],
    ['double[] <$ on=(lambda (i) P[(block i)]), slabs=i $> a = new double[8];', 'cannot depend on the index'],
    ['int <$ on=_all, slabs=4 $> x = 0;', 'only an array has slabs'],
    ['%memory 31\ndouble[] <$ on=_all, slabs=4 $> a = new double[8];', 'a slab of this array needs 32 bytes'],
    ['%memory lots', "expected a size of at least one byte, not 'lots'"],
    ['%memory 0kB', 'at least one byte'],
  ])('%s fails', (code, message) => expect(new TestNotebook().failure(code)).toContain(message));

  test('%memory', () => {
    const notebook = new TestNotebook();
    expect(notebook.run('%memory').text).toBe('Memory for slabs is unlimited.');
    expect(notebook.run('%memory 1.5KiB\n%memory').text).toContain('1,536 bytes');
    expect(notebook.run('%memory 2 kB\ndouble[] <$ on=_all $> a = new double[999];').stderr).toContain(
      'outside the memory budget',
    );
    expect(notebook.run('foreach (i :- 0:2) <$ incore $> a[i] = 0;').stderr).toContain(
      'no effect in a parallel loop',
    );
  });
});

const page = readFileSync(packagePath('docs/out-of-core.md'), 'utf8');

test.each(Array.from(page.matchAll(/```spar\n(.*?)```/gs), ([, code]) => code))(
  'example %# of the manual does what it says',
  (code) => {
    const thrown = /\/\/ throws: (.*)/.exec(code)?.[1];
    if (thrown) return expect(new TestNotebook().failure(code)).toContain(thrown);
    const [, reads, writes, peakMemory] = /\/\/ disk: (\d+) reads, (\d+) writes, (\d+) bytes/
      .exec(code)!
      .map(Number);
    expect(new TestNotebook().run(code).report.disk).toMatchObject({ reads, writes, peakMemory });
  },
);
