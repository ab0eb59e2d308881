import { describe, expect, test } from 'vitest';
import { placed } from '../placement/lab.ts';
import { Notebook } from './notebook.ts';

const EARLIER = `
  import java.util.*;
  class Counter { int n; long big; void set(int v) { n = v; } static int made; }
  class Table { static int[] squares = new int[4]; static { for (k :- 0:4) squares[k] = k*k; } }
  interface Sink { void take(int v); }
  class Keeper implements Sink { int kept; public void take(int v) { kept = v; } }
  int s, t, at, calls; long big; double x; boolean found; complex z;
  void put(int[] into, int k, int v) { into[k] = v; }
  void add(int v) { s += v; }
  int ticket() { return calls++; }
  int fib(int n) { if (n < 2) return n; int p, q; p = q = 0; each { p = fib(n-1); q = fib(n-2); } return p + q; }`;

const STATE = `int[] alias = a; Counter c = new Counter(); Sink sink = new Keeper(); int[][] rows = new int[4][4];
  s = t = at = calls = 0; for (i :- 0:8) { a[i] = i; b[i] = i * 5 % 7; }`;

const RACES: [code: string, message: string][] = [
  ['foreach (i :- 1:8) a[i] = a[i-1];', 'race on a[1]: iteration i=1 writes it, and iteration i=2 reads it'],
  ['foreach (i :- 0:7) a[i] = a[i+1];', 'race on a[1]: iteration i=0 reads it, and iteration i=1 writes it'],
  ['foreach (i :- 0:8) a[i/2] = i;', 'race on a[0]: iteration i=0 writes it, and iteration i=1 writes it'],
  ['foreach (i :- 0:8) a[b[i]] = i;', 'race on a[0]: iteration i=0 writes it, and iteration i=7 writes it'],
  [
    'foreach (i :- 1:8) a[i] = alias[i-1];',
    'race on a[1]: iteration i=1 writes it, and iteration i=2 reads it',
  ],
  ['foreach (i :- 0:8) put(a, 3, i);', 'race on a[3]: iteration i=0 writes it, and iteration i=1 writes it'],
  [
    'foreach (i :- 0:4, j :- 0:4) m[i,j] = m[j,i];',
    'race on m[0,1]: iteration (i=0, j=1) writes it, and iteration (i=1, j=0) reads it',
  ],
  [
    'foreach (v :- [0,0]:[4,4]) m[v[0],0] = v[1];',
    'race on m[0,0]: iteration v=[0,0] writes it, and iteration v=[0,1] writes it',
  ],
  [
    'foreach (i :- 0:4) foreach (j :- 0:4) m[2,j] = i;',
    'race on m[2,0]: iteration i=0 writes it, and iteration i=1 writes it',
  ],
  [
    'foreach (i :- 0:4) foreach (j :- 0:4) m[i,1] = j;',
    'race on m[0,1]: iteration j=0 writes it, and iteration j=1 writes it',
  ],
  [
    'foreach (i :- 0:4) rows[2][i/3] = i;',
    'race on rows[2][0]: iteration i=0 writes it, and iteration i=1 writes it',
  ],
  [
    'foreach (i :- 0:8:2, i > 2) a[0] = i;',
    'race on a[0]: iteration i=4 writes it, and iteration i=6 writes it',
  ],
  ['foreach (i :- 0:8) c.set(i);', 'race on c.n: iteration i=0 writes it, and iteration i=1 writes it'],
  [
    'foreach (i :- 0:8) c.big = 2 * c.big + i;',
    'race on c.big: iteration i=0 writes it, and iteration i=1 reads it',
  ],
  [
    'foreach (i :- 0:8) sink.take(i);',
    'race on sink.kept: iteration i=0 writes it, and iteration i=1 writes it',
  ],
  [
    'foreach (i :- 0:8) a[i] = Counter.made++;',
    'race on made: iteration i=0 writes it, and iteration i=1 reads it',
  ],
  [
    'foreach (i :- 0:8) a[i] = ticket();',
    'race on calls: iteration i=0 writes it, and iteration i=1 reads it',
  ],
  ['foreach (i :- 0:8) s = 2*s + i;', 'race on s: iteration i=0 writes it, and iteration i=1 reads it'],
  [
    'foreach (i :- 0:8) { s += i; a[i] = s; }',
    'race on s: iteration i=0 reads it, and iteration i=1 updates it',
  ],
  [
    'foreach (i :- 0:8) if (i < 4) s += i; else s *= 2;',
    'race on s: iteration i=0 updates it, and iteration i=4 updates it',
  ],
  [
    'foreach (i :- 0:8) { s += 1; if (i == 0) s *= 2; }',
    'race on s: iteration i=0 writes it, and iteration i=1 updates it',
  ],
  [
    'foreach (i :- 0:8) { if (i == 2) t = 9; a[i] = t; }',
    'race on t: iteration i=0 reads it, and iteration i=2 writes it',
  ],
  [
    'foreach (i :- 0:8) if (b[i] == 0) at = i;',
    'race on at: iteration i=0 writes 0, and iteration i=7 writes 7',
  ],
  [
    '{ long k = 0; foreach (i :- 0:8) { a[i] = (int) k; k = i; } }',
    'race on k: iteration i=0 writes it, and iteration i=1 reads it',
  ],
  [
    '{ int[] own = new int[2]; foreach (i :- 0:8) own[1] = i; }',
    'race on own[1]: iteration i=0 writes it, and iteration i=1 writes it',
  ],
  [
    'foreach (i :- 0:2) System.arraycopy(b, 0, a, i, 2);',
    'race on a[1]: iteration i=0 writes it, and iteration i=1 writes it',
  ],
  [
    'foreach (i :- 0:2) { int[] copy = (int[]) a.clone(); a[i] = copy[5]; }',
    'race on a[0]: iteration i=0 writes it, and iteration i=1 reads it',
  ],
  ['each { t = 1; t = 2; }', 'race on t: task 1 writes 1, and task 2 writes 2'],
  ['each { a[0] = 1; b[0] = 2; s = a[0]; }', 'race on a[0]: task 1 writes it, and task 3 reads it'],
  [
    'each { foreach (i :- 0:5) a[i] = 1; a[4:8] = 2; }',
    'race on a[4]: task 1 writes it, and task 2 writes it',
  ],
];

const SOUND = [
  'foreach (i :- 0:8) a[i] = a[i] + b[7-i];',
  'foreach (i :- 0:4) a[2*i] = a[2*i+1];',
  'foreach (i :- 0:7) a[b[i]] = i;',
  'for (i :- 1:8) a[i] = a[i-1];',
  'for (k :- 0:3) { foreach (i :- 0:7) a[i] = b[i+1]; foreach (i :- 0:7) b[i] = a[i+1]; }',
  'foreach (i :- 0:8) { if (i % 2 == 0) continue; a[i] = a[i-1]; }',
  'foreach (i :- 0:8) { s += a[i]; big = big ^ 3000000000L*i; t = Math.max(t, b[i]); found = found || i > 5; }',
  'foreach (i :- 0:8) { s -= i; s++; x += 0.5*i; z += complex(i, 1); }',
  'foreach (i :- 0:8) add(i);',
  'foreach (i :- 0:8) t = b[i] > t ? b[i] : t;',
  '<$ reduction $> foreach (i :- 0:8) a[b[i] % 3] += i;',
  '<$ independent $> foreach (i :- 0:8) a[b[i]]++;',
  't = 99; foreach (i :- 0:8) if (b[i] < t) { t = b[i]; at = i; } System.out.println(at);',
  'foreach (i :- 0:8) { int v = b[i] % 2; if (i > 0 && v >= t) { t = v; at = i; } } at',
  'foreach (i :- 0:8) { t = b[i]; a[i] = t*t; } t',
  'foreach (i :- 0:4) { s = 0; foreach (j :- 0:4) s += m[i,j]; a[i] = s; }',
  'foreach (i :- 0:4) for (t = 0; t < 4; t++) m[i,t] = t;',
  'foreach (i :- 0:8) if (b[i] < 3) found = true;',
  'foreach (i :- 0:8) { int[] own = new int[2]; own[0] = i; Counter mine = new Counter(); mine.set(own[0]); a[i] = mine.n; }',
  'foreach (i :- 0:4) { rows[i] = new int[3]; rows[i][1] = i; }',
  'foreach (i :- 0:8) a[i] = new StringBuffer().append(i).append(c.n).toString().length();',
  "Object[] boxes = new Object[8]; foreach (i :- 0:8) boxes[i] = i % 2 == 0 ? (Object) 77 : (Object) 'q';",
  'foreach (i :- 0:8) a[i] = Table.squares[i % 4];',
  'foreach (i :- 0:8) try { a[i] = 10 / b[i]; } catch (ArithmeticException e) { a[i] = -1; }',
  'each { a[0] = b[0]; a[1] = b[0]; s += 1; s += 2; }',
  'fib(9)',
  'a[1:8] = a[0:7];',
  'forall (i :- 1:8) a[i] = a[i-1];',
  'forall (i :- 0:8) { a[0] = i; a[0] = 5; t = 3; }',
  '<$ dependsOn=(@alias) $> forall (i :- 1:8) a[i] = a[i-1] + b[i];',
  '<$ dependsOn=(@b) $> forall (i :- 1:8) a[i] = a[i] + b[i-1];',
  '<$ dependsOn=(@rows) $> forall (i :- 1:4) rows[0][i] = rows[0][i-1] + 1;',
];

describe.each([
  ['unplaced', 'int[] a = new int[8], b = new int[8]; int[*,*] m = new int[4,4];'],
  [
    'placed',
    placed('a', 8, '(block i)', 'int') +
      placed('b', 8, '(cyclic i)', 'int') +
      placed('m', [4, 4], '(block i), (block j)', 'int'),
  ],
])('with %s arrays', (_, arrays) => {
  const notebook = new Notebook(EARLIER);
  const check = (code: string) => {
    expect(notebook.run(arrays + STATE).error).toBeUndefined();
    return notebook.check(code);
  };

  test.each(RACES)('%s has a race', (code, message) => {
    const { findings, report, error } = check(code);
    expect(findings.filter(({ kind }) => kind !== 'order')).toMatchObject([{ kind: 'race', message }]);
    expect([report.status, error?.name]).toEqual(['error', 'CheckError']);
  });

  test.each(SOUND)('%s has none', (code) => {
    const { messages, report, incomplete } = check(code);
    expect([messages, report.status, incomplete]).toEqual([[], 'ok', undefined]);
  });

  test.each([
    [
      '<$ independent $> foreach (i :- 1:8) a[i] = a[i-1];',
      'independent',
      "'independent' is false: race on a[1]",
    ],
    [
      '<$ taskparallel $> each { a[0] = 1; b[1] = a[0]; }',
      'independent',
      'task 1 writes it, and task 2 reads it',
    ],
    [
      'forall (i :- 0:8) a[i/4] = i;',
      'forall',
      'race on a[0]: iteration i=0 writes 0, and iteration i=1 writes 1',
    ],
    ['forall (i :- 0:8) s += i;', 'forall', 'race on s: iteration i=0 writes 0, and iteration i=1 writes 1'],
    [
      'forall (i :- 1:8) c.big = i/4*5000000000L;',
      'forall',
      'iteration i=3 writes 0, and iteration i=4 writes 5000000000',
    ],
    [
      '<$ dependsOn=(@b) $> forall (i :- 1:8) a[i] = a[i-1];',
      'dependsOn',
      'leaves out a[1]: iteration i=1 writes it, and iteration i=2 reads it',
    ],
    [
      '<$ dependsOn=(@a) $> forall (i :- 0:8) { a[i] = t; if (i == 7) t = 1; }',
      'dependsOn',
      'leaves out t: iteration i=0 reads it',
    ],
  ])('%s breaks a promise', (code, kind, message) => {
    const { findings, error } = check(code);
    expect(findings[0]).toMatchObject({ kind, message: expect.stringContaining(message) });
    expect(error!.lines.join('\n')).toContain('hint: this breaks');
  });
});

test('a finding marks both expressions, also in an earlier cell', () => {
  const notebook = new Notebook('int[] a = new int[4];\nint left(int k) { return a[k-1]; }');
  const { error, findings } = notebook.check('foreach (i :- 1:4)\n  a[i] = left(i) + 1;', 'orders=0');
  expect(error!.lines).toEqual([
    'In[1]:2:26: error: race on a[1]: iteration i=1 writes it, and iteration i=2 reads it',
    '  int left(int k) { return a[k-1]; }',
    '                           ^^^^^^',
    'In[2]:3:3: note: iteration i=1 writes it here',
    '    a[i] = left(i) + 1;',
    '    ^^^^',
    expect.stringMatching(/^ {2}hint: harmless today, since the foreach at In\[2\]:2 /),
  ]);
  expect(findings[0].accesses).toEqual([
    { source: 'In[2]', line: 3, column: 3, text: 'a[i]', access: 'write', iteration: [1] },
    { source: 'In[1]', line: 2, column: 26, text: 'a[k-1]', access: 'read', iteration: [2] },
  ]);
});

test.each([
  ['StringBuffer text = new StringBuffer();', 'text.append("" + Math.abs(i))'],
  ['java.util.Vector list = new java.util.Vector();', 'list.addElement(Integer.valueOf(i))'],
  ['java.util.Random random = new java.util.Random(1);', 'random.nextInt()'],
])('a race inside the library is laid once to the call: %s', (declaration, call) => {
  const { findings } = new Notebook(declaration).check(`foreach (i :- 0:4) ${call};`, 'orders=0');
  expect(findings).toMatchObject([{ kind: 'race', accesses: [{ text: call }, { text: call }] }]);
});

test('a place that no variable leads to is named by its expression', () => {
  const { findings } = new Notebook().check(`class K { int n; void f(int[][] r, StringBuffer q) {
    foreach (i :- 0:2) { n = i; r[i/2][1] = i; q.append(i); } } }
    new K().f(new int[1][2], new StringBuffer());`);
  expect(findings.map(({ place }) => place)).toEqual([
    'this.n',
    'element [1] of r[i/2]',
    'field count behind q.append(i)',
  ]);
});

test('a change of size races with a look at it', () => {
  const { findings } = new Notebook('int[] a = new int[2]; int n;').check(
    'each { a.setSize([4]); n = a.length; }',
  );
  expect(findings).toMatchObject([
    { place: 'a.length' },
    { kind: 'order', place: 'n', expected: '4', actual: '2' },
  ]);
});

test('a call on a section is a parallel loop', () => {
  const notebook = new Notebook(
    'class C { int n; void bump() { n = 2 * n + 1; } } C one = new C(); C[] all = {new C(), one, one};',
  );
  expect(notebook.check('all[:].bump();').messages).toEqual([
    'race on all[1].n: position [1] writes it, and position [2] reads it',
  ]);
});

test('only the first twenty races are listed', () => {
  const loops = Array.from({ length: 25 }, () => 'foreach (i :- 0:2) a[0] = 1;').join('\n');
  const { findings, omitted, shown } = new Notebook('int[] a = new int[1];').check(loops);
  expect([findings.length, omitted]).toEqual([20, 5]);
  expect(shown[0]).toContain('25 problems, of which the first 20 are shown');
});
