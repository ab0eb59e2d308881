import { Worker } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';
import { TestSession } from '../programs/harness/session.ts';

/** Long enough for V8 to optimise the code, which must still read the flag. */
const STOP_LATER = `const stop = require('node:worker_threads').workerData;
  setTimeout(() => Atomics.store(stop, 0, 1), 250);`;

const ENDLESS = {
  'an empty loop': 'while (true) {}',
  'a loop that only continues': 'do { continue; } while (true);',
  'a range loop': 'for (i :- 0:2000000000, j :- 0:2000000000) kept[1] = j;',
  'recursion without a loop': 'int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); } f(200);',
  'recursion through a virtual call':
    'class A { void f(int n) { if (n > 0) { f(n - 1); f(n - 1); } } } new A().f(200);',
  'a loop that catches everything':
    'while (true) try { while (true) {} } catch (Throwable t) {} finally { continue; }',
  'a loop on longs': 'long x = 1; while (true) x = x * 3 + 1;',
  'recursion under a loop on longs':
    'long f(long n) { return n < 2 ? n : f(n - 1) + f(n - 2); } for (k :- 0:99999) kept[1] += f(k < 9000 ? 1 : 200);',
  'a static initialiser': 'class Slow { static int n; static { while (n >= 0) n &= 1; } } Slow.n++;',
};

describe('stop', () => {
  it.each(Object.entries(ENDLESS))('ends %s, and keeps the variables', async (_, code) => {
    const session = new TestSession();
    session.output('int[] kept = {7, 0};');
    const worker = new Worker(STOP_LATER, { eval: true, workerData: session.stop });
    await new Promise((online) => worker.once('online', online));
    expect(session.runCell(code).outcome).toEqual({ status: 'interrupted' });
    session.stop[0] = 0;
    expect(session.output('kept[0]')).toBe('7');
  });
});
