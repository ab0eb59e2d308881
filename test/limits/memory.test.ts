import { describe, expect, it } from 'vitest';
import { capacityOf } from '../../runtime/heap/capacity.ts';
import { BLOCKS } from '../protocol/kernels.ts';
import { HEAP, Subject } from './cases.ts';

const subject = new Subject();
const LINK = 'class Link { Link next; Link(Link next) { this.next = next; } }';
const ROWS = '<$ on=(lambda (i j) P[(block i)]) $>';

describe('OutOfMemoryError, with the arrays kept, ends', () => {
  it.each([
    ['one large array', 'new double[100000000]', 'no room for 800 MB more'],
    ['a placed one', `double[] ${BLOCKS} vast = new double[100000000];`, 'no room for'],
    ['many small arrays', 'new int[100000][10000]', 'of the 120 MB that %heap allows'],
    [
      'a growing text',
      '{ StringBuilder b = new StringBuilder(); while (true) b.append("x".repeat(9999)); }',
      'MB',
    ],
    [
      'an array on a million processors',
      `%processors 1000000\nint[] ${BLOCKS} thin = new int[2000000];`,
      'MB',
    ],
    [
      'an indirect gather on 4,096 processors',
      `%processors 4096\n{ int[] ${BLOCKS} x = new int[8192]; int[] ${BLOCKS} y = new int[8192];
         foreach (i :- 0:8192) y[i] = x[x[i]]; }`,
      'Fewer processors need less',
    ],
    [
      'a transpose on 4,096 processors',
      `%processors 4096\n{ byte[*,*] ${ROWS} x = new byte[4096,4096]; byte[*,*] ${ROWS} y = new byte[4096,4096];
         foreach (i :- 0:4096, j :- 0:4096) y[i,j] = x[j,i]; }`,
      'Fewer processors need less',
    ],
    [
      'the counting of 4,096 broadcasts',
      `%processors 4096\n{ int[] ${BLOCKS} x = new int[4096]; for (i :- 0:4096) if (x[i] == 1) break; }`,
      'Fewer processors need less',
    ],
  ])('%s', async (_, code, message) => {
    const error = await subject.failure(code);
    expect(error).toMatch(/^java.lang.OutOfMemoryError/);
    expect(error).toContain(message);
  });

  it('small objects, which the next cell can let go of', async () => {
    const error = await subject.failure(`${LINK} Link all; while (true) all = new Link(all);`);
    expect(error).toContain('OutOfMemoryError: the heap is full');
    expect((await subject.run('all = null; new double[10000000].length')).result).toBe('10000000');
  });

  it('a cell that catches it and goes on growing', async () => {
    const grow = 'while (true) hoard.addElement(new double[100000]);';
    const code = `{ var hoard = new java.util.Vector(); while (true) try { ${grow} } catch (Throwable t) { } }`;
    expect(await subject.failure(code)).toMatch(/^java.lang.OutOfMemoryError/);
  });

  it('a redistribution, which leaves its array as it was', async () => {
    await subject.run(`double[] ${BLOCKS} half = new double[9000000]; half[8999999] = 5;`);
    expect(await subject.failure('%redistribute half (lambda (i) P[(cyclic i)])')).toContain('no room for');
    expect((await subject.run('double last = half[8999999]; half = null; last')).result).toBe('5.0');
  });
});

it('lets a program catch the error, again and again', async () => {
  const { stdout } = await subject.run(`${LINK}
    void fill() { Link all = null; while (true) all = new Link(all); }
    try { fill(); } catch (OutOfMemoryError e) { System.out.print("objects "); }
    for (k :- 0:5) try { int[] a = new int[100000000]; } catch (OutOfMemoryError e) { System.out.print(k); }`);
  expect(stdout).toBe('objects 01234');
});

it('does not count garbage', async () => {
  await subject.run('for (k :- 0:8) { double[] passing = new double[5000000]; passing[k] = 1; }');
});

it("stops short of Node's own limit on objects", async () => {
  const grow = '{ Object[][] all = new Object[100][]; for (k :- 0:100) all[k] = new Object[20000000]; }';
  expect(await subject.failure(`%heap 2GB\n${grow}`)).toContain('--max-old-space-size');
  await subject.run(HEAP);
});

it('refuses a limit that is no size, or too small', async () => {
  expect(await subject.failure('%heap lots')).toContain("expected a size of at least 50MB, not 'lots'");
  expect(await subject.failure('%heap 2kB')).toContain('at least 50MB');
});

it.each([
  [{ total: 32e9, container: 2e9, obtainable: 20e9 }, 1.84e9, 'container'],
  [{ total: 32e9, container: 2 ** 64, obtainable: 20e9 }, 19e9, 'computer'],
  [{ total: 32e9, container: 0, obtainable: undefined }, 31e9, 'computer'],
  [{ total: 32e9, container: undefined, obtainable: 1e8 }, 7.36e9, 'computer'],
  [{ total: 32e9, container: 500e6, obtainable: 1e8 }, 436e6, 'container'],
])('takes the default limit from %j', (facts, bytes, of) => expect(capacityOf(facts)).toEqual({ bytes, of }));
