import { describe, expect, it } from 'vitest';
import { BLOCKS } from '../protocol/kernels.ts';
import { describeWith } from '../support/outside.ts';
import { Subject, times } from './cases.ts';

const subject = new Subject();
const DEEP = 20_000;

describe('a clear error, with the arrays kept, ends', () => {
  it.each([
    ['deep brackets', `${'('.repeat(DEEP)}1${')'.repeat(DEEP)}`, 'nested too deeply'],
    ['deep blocks', '{'.repeat(DEEP), 'nested too deeply'],
    ['a long chain', `1${'+1'.repeat(DEEP)}`, 'nested too deeply'],
    ['a deep type', `int${'[]'.repeat(DEEP)} deep;`, 'nested too deeply'],
    ['a deep pragma', `int[] <$ on=${'('.repeat(DEEP)} $> deep;`, 'nested too deeply'],
    ['a huge cell', 'kept[0] += 1;\n'.repeat(500_000), 'OutOfMemoryError: the heap is full'],
    ['endless recursion', 'int down(int n) { return down(n + 1) + 1; } down(0)', 'StackOverflowError'],
    [
      'an endless inline method',
      'inline int up(int n) { return up(n + 1) + 1; } up(0)',
      'StackOverflowError',
    ],
    [
      'endless templates',
      'class T(|int n|) { T(|n + 1|) next = new T(|n + 1|)(); } new T(|0|)()',
      'more than 100 instances',
    ],
    ['an endless inline for', 'inline for (i :- 0:2000000000) kept[0]++;', 'more than 20000 iterations'],
    ['an absurd array', 'new double[2000000, 2000000]', 'at most 2147483647 elements'],
    ['an absurd array of objects', 'new Object[2000000000]', 'at most 134217725 elements'],
    ['a negative size', 'new double[-1]', 'NegativeArraySizeException'],
    ['an absurd string', '"ab".repeat(2000000000)', 'OutOfMemoryError'],
    ['an absurd number of processors', '%processors 100000x100000', 'the limit is 1048576'],
  ])('%s', async (_, code, message) => expect(await subject.failure(code)).toContain(message));
});

describe('what is merely large runs:', () => {
  it('inline methods that double at each level', async () => {
    const levels = times(16, (k) => `inline int h${k}(int n) { return h${k + 1}(n) + h${k + 1}(n); }`);
    const { result } = await subject.run(`${levels} inline int h16(int n) { return n; }
      int[] ${BLOCKS} doubled = new int[4]; foreach (i :- 0:4) doubled[i] = h0(i); doubled[3]`);
    expect(result).toBe(`${3 * 2 ** 16}`);
  });

  it('a parallel loop with a long chain of temporaries', async () => {
    const { result, reply } = await subject.run(`int[] ${BLOCKS} sums = new int[100];
      foreach (i :- 1:100) { int t0 = 0; ${times(400, (k) => `int t${k + 1} = t${k} + kept[i-1];`)} sums[i] = t400; }
      sums[99]`);
    expect(result).toBe(`${400 * 98 * 98}`);
    expect(reply.metadata.spar.host.loops).toMatchObject({ general: 0, sequential: 0 });
  });
});

describeWith(['cc'], 'a native kernel', () => {
  it.each([
    ['index', 'kept[kept[i] * by]', 'ArrayIndexOutOfBoundsException: Index 100 out of bounds for length 100'],
    ['division', '1000 / (kept[i] * by - 100)', 'ArithmeticException: / by zero'],
  ])('reports a bad %s, and leaves what one processor would', async (name, value, message) => {
    const { reply } = await subject.run(`%backend native\nint[] ${BLOCKS} out = new int[100];
      void ${name}(int by) { foreach (i :- 0:100) out[i] = 7 + 0 * (${value}) + by; } ${name}(0);`);
    expect(reply.metadata.spar.host.loops).toMatchObject({ native: 1, js: 0 });
    expect(await subject.failure(`${name}(1);`)).toContain(message);
    expect((await subject.run('out[9] + " " + out[10] + " " + out[99]')).result).toBe('8 7 7');
  });
});

it('slows endless printing, with a notice', async () => {
  const { client } = subject.kernel;
  const { stdout, stderr } = await subject.stopped(
    'String line = "x".repeat(999); while (true) System.out.println(line);',
    (id) => client.next(({ parent, content }) => parent.msg_id === id && content.name === 'stderr'),
  );
  expect(stderr).toContain('it is being slowed down');
  expect(stdout.length).toBeLessThan(5e6);
});
