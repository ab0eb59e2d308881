import { describe, expect, test } from 'vitest';
import { Lab, placed } from '../placement/lab.ts';
import { predictAndRun, predictionOf } from './predictions.ts';

const LIVE = `${placed('A B C', 16, '(block i)', 'int')}${placed('D', 16, '(cyclic i)', 'int')}
  int[] idx = new int[16];
  for (i :- 0:16) { idx[i] = i*5 % 16; A[i] = i; B[i] = i % 3; }
  class Box { int n = 2; int get() { return n; } public String toString() { return "" + A[9]; } }
  Box box = new Box();
  int s, g;
  void shift(int[] to, int[] from, int by) { foreach (i :- by:16) to[i] = from[i-by]; }`;
/** Leaves `s` and the elements of `C` unknown. */
const COMPUTE = 'foreach (i :- 0:16) { s += A[i]; C[i] = 15 - i; }\n';

const lab = () => new Lab({}, LIVE);

describe('the prediction is exact', () => {
  test.each([
    ['through calls and objects', 'shift(A, B, box.get()); box.n = 5; shift(A, B, box.get());'],
    ['with a live index array', 'foreach (i :- 0:16) A[i] = B[idx[i]];'],
    [
      'with one that sequential code changes',
      'for (i :- 0:16) idx[i] = 15 - i; foreach (i :- 0:16) A[i] = B[idx[i]];',
    ],
    ['with owners from an array', 'int[*] <$ on=(lambda (i) P[@B[i]]) $> E = new int[16]; E[:] = A[:];'],
    [
      'when an unknown value is only printed',
      `System.out.println("s = " + s); System.out.printf("%5d %s%n", s, "x");`,
    ],
    [
      'or collected',
      'StringBuilder b = new StringBuilder(); for (i :- 0:4) { if (s > i) b.append(i); b.append(s); } shift(A, B, 1);',
    ],
    [
      'when it decides nothing that moves',
      'if (s > 3) { g = 1; System.out.println("large"); } else g = 2; shift(A, B, 1);',
    ],
    ['when both branches leave the same', 'int k = 2; if (s > 3) k = 2; shift(A, B, s > 9 ? k : 2);'],
    ['after a loop of unknown length', 'while (s > 1) s /= 2; shift(A, B, 1);'],
    [
      'after recursion of unknown depth',
      'int f(int n) { return n < 2 ? 1 : n + f(n/2); } g = f(s); shift(A, B, 1);',
    ],
    ['when sequential code moves unknown elements', 'for (i :- 0:16) D[i] = C[i]; g = C[3];'],
    [
      'in a search with private scalars',
      '{ int best = 0, at = 0; for (i :- 0:16) if (C[i] > best) { best = C[i]; at = i; } D[1] = at; }',
    ],
    ['for a variable that each iteration assigns', 'foreach (i :- 0:15) { g = C[i]; A[i] = g*g; }'],
    ['on the general path', 'foreach (i :- 0:16) { <$ on=P[1] $> A[i] = C[i]; D[i] = C[15-i]; }'],
    [
      'for a forall in source order',
      'int[] k = {1, 2, 3}; forall (i :- 1:3) k[i] = k[i-1]; shift(A, B, k[2]);',
    ],
    [
      'for a placed parameter',
      'void f(int[*] <$ on=(lambda (i) P[(cyclic i)]) $> x) { if (s > 5) return; g = 1; } f(C);',
    ],
    [
      'through a caught exception',
      'try { g = A[16]; } catch (RuntimeException e) { shift(A, B, e.getMessage().length() % 7); }',
    ],
    ['through finally', 'int f() { try { return 1; } finally { shift(A, B, 2); } } shift(D, B, f());'],
    [
      'through the library',
      'java.util.Random r = new java.util.Random(7); shift(A, B, r.nextInt(9) + Integer.parseInt("2"));',
    ],
    [
      'through arraycopy, clone and setSize',
      'System.arraycopy(C, 1, D, 0, 9); int[] E = B.clone(); E.setSize([20]); shift(A, E, E[5] + E[19]);',
    ],
    ['through a class initialiser', 'class K { static int by = A[2]; } shift(D, B, K.by);'],
    ['for the value that is shown', 'box'],
    ['up to an exception', 'shift(A, B, 1); g = A[3] / B[0]; shift(A, B, 2);'],
    ['up to a placement that cannot hold', 'shift(A, B, 1); foreach (i :- 0:16) <$ on=P[@i] $> A[i] = 0;'],
    ['up to a broken promise', '<$ nocommunication $> { shift(A, B, 1); }'],
  ])('%s', (_, code) => {
    const { isExact, gaps, traffic } = predictAndRun(lab(), COMPUTE + code);
    expect(gaps).toEqual([]);
    expect(isExact).toBe(true);
    expect(traffic.messages).toBeGreaterThanOrEqual(6);
  });

  test('for an inspector whose schedule is cached, until its index array changes', () => {
    const session = new Lab({ inspector: 'exchange' }, LIVE);
    const gather = 'foreach (i :- 0:16) A[i] = B[idx[i]];';
    const inspections = [gather, gather, `idx[0] = 1; ${gather}`].map((code) => {
      const { isExact, traffic } = predictAndRun(session, code);
      expect(isExact).toBe(true);
      return traffic.sites.some(({ motion }) => motion === 'inspection');
    });
    expect(inspections).toEqual([true, false, true]);
  });
});

describe('the prediction is partial, and names the value', () => {
  test.each([
    ['foreach (i :- 0:16) A[i] = B[C[i]];', 'schedule', 'C[i]'],
    ['foreach (i :- 0:16, C[i] > 4) A[i] = B[15-i];', 'schedule', 'C[i]'],
    ['shift(A, B, s % 4);', 'schedule', 's'],
    ['g = A[s % 16];', 'element', 's'],
    ['A[s % 16] = B[0];', 'element', 's'],
    ['if (s > 3) g = A[0];', 'runs', 's'],
    ['D[0] = s > 3 ? A[9] : 0;', 'runs', 's'],
    ['while (s > 1) { shift(A, B, 1); s /= 2; }', 'runs', 's'],
    ['for (t :- 0:9) { if (s > t) break; g = A[t]; }', 'runs', 's'],
    ['void f() { if (s > 3) return; g = A[0]; } f();', 'runs', 's'],
    ['switch (s) { case 1: g = 1; case 2: break; default: g = A[0]; }', 'runs', 's'],
    ['try { g = 1 / s; } catch (ArithmeticException e) { g = A[0]; }', 'runs', 's'],
    ['try { foreach (i :- 1:16) A[i] = 1 / C[i-1]; } catch (ArithmeticException e) {}', 'schedule', ''],
    ['g = 1; if (s > 3) g = 2; shift(A, B, g);', 'schedule', 's'],
    ['g = 1; for (t :- 0:2) { if (s > 3) continue; g = 2; } shift(A, B, g);', 'schedule', 's'],
    ['int f() { if (s > 3) return 1; return 2; } shift(A, B, f());', 'schedule', 's'],
    ['int a = 1, b = 1; while (s-- > 0) { a = b; b = 2; } shift(A, B, a);', 'schedule', 's'],
    [
      'void f(int n) { if (n > 0) { g = 0; f(n - 1); if (g == 1) box.n = 3; } g = 1; } f(s); shift(A, B, box.n);',
      'schedule',
      's',
    ],
    ['int[] x = s > 3 ? idx : new int[16]; x[0] = 3; shift(A, B, idx[0]);', 'schedule', 's'],
    ['Box other = s > 3 ? box : new Box(); other.n = 1; shift(A, B, box.n);', 'schedule', 's'],
    ['int[] x = s > 3 ? A : D; g = x[1];', 'array', 's'],
    ['shift(A, B, 1); if (s > 3) B[0] = 1; shift(A, B, 1);', 'reuse', 's'],
    ['<$ on=P[(cyclic @s)] $> A[0] = 1;', 'place', 's'],
    ['foreach (i :- 0:16) if (C[i] > 3) g = i;', 'last', ''],
    ['g = (s > 3 ? box : new Box()).get();', 'rest', 's'],
    ['shift(A, B, (int) (System.nanoTime() % 2));', 'schedule', 'System.nanoTime()'],
    ['shift(A, B, System.in.read());', 'schedule', 'System.in.read()'],
    ['int f(int n) { return n == 0 ? 0 : 1 + f(n - 1); } g = f(1000);', 'rest', 'f'],
  ])('%s', (code, question, value) => {
    const [gap] = predictionOf(lab(), COMPUTE + code).gaps;
    expect([gap?.question, gap?.cause.value]).toEqual([question, value]);
  });

  test('and keeps what is certain', () => {
    const certain = `${COMPUTE}shift(D, B, 1);\n`;
    const partial = predictionOf(lab(), `${certain}foreach (i :- 1:16) A[i] = B[C[i]] + C[i-1];`);
    expect(partial.traffic.pairs).toEqual(lab().traffic(certain).pairs);
    const { course } = partial.loops[2].runs[0];
    const references = course.kind === 'unknown' ? course.references : [];
    expect(references.map(({ site, pattern, elements }) => [site.text, pattern, elements])).toEqual([
      ['C[i]', 'local', 0],
      ['B[C[i]]', 'gather', { value: 'C[i]', origin: 'which the loop at In[0]:1:1 assigns' }],
      ['C[i-1]', 'shift by 1 along axis 0', 3],
      ['A[i]', 'local', 0],
    ]);
  });
});

test('an exception that an unknown value may cause is named as an assumption', () => {
  const { gaps, assumptions } = predictionOf(lab(), `${COMPUTE}g = 100 / s; shift(A, B, 1);`);
  expect(gaps).toEqual([]);
  expect(assumptions.map(({ text }) => text)).toEqual(['100 / s']);
});
