import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OUTPUT_BYTES } from '../../kernel/display/output.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { placed } from '../placement/lab.ts';
import { TestNotebook, type Ran } from '../workspace/notebook.ts';

function notebookWith(...cells: string[]): TestNotebook {
  const notebook = new TestNotebook({ auto: false });
  for (const cell of cells) notebook.run(cell);
  return notebook;
}

const explain = (declarations: string, code: string) => notebookWith(declarations).run(`%%explain\n${code}`);
/** The cells of the rows of text tables, as `a | b`. */
const rowsOf = ({ text }: Ran) => text.split('\n').map((line) => line.split(/ {2,}/).join(' | '));

describe("Li and Chen's patterns, on 8 x 8 in blocks", () => {
  const arrays = `${placed('a b', [8, 8], '(block i), (block j)')} int[*,*] c = new int[8,8];`;
  const all = 'i :- 0:8, j :- 0:8';
  test.each([
    [all, 'b[i,2]', 'spread along axis 1 | 1 | 8', '0/0/0 32/8/2 48/24/3'],
    [all, 'b[1,2]', 'broadcast | 0, 1 | 3', '48/3/3 48/3/3 48/3/3'],
    [
      'i :- 0:7, j :- 2:8',
      'b[i+1,j-2]',
      'shift by -1 along axis 0, then shift by 2 along axis 1 | 0, 1 | 18',
      '18/18/3 18/18/5 42/42/3',
    ],
    [all, 'b[j,i]', 'transpose | 0, 1 | 32', '48/48/12 32/32/2 48/48/12'],
  ])('%s: %s', (ranges, reference, row, counts) => {
    const runs = ['4x1', '2x2', '1x4'].map((grid) =>
      explain(
        arrays,
        `%processors ${grid}\n%opt owner-selection off\nforeach (${ranges}) a[i,j] = ${reference};`,
      ),
    );
    const predicted = runs.map(({ report }) => report.explain!.traffic);
    expect(predicted.map((each) => `${each.remoteReads}/${each.elements}/${each.messages}`).join(' ')).toBe(
      counts,
    );
    expect(rowsOf(runs[1])).toContain(`${reference} | read | ${row}`);
    expect(rowsOf(runs[1]).find((line) => line.startsWith('a[i,j]'))).toBe('a[i,j] | write | local | 0');
  });

  test.each([
    ['i :- 0:5, j :- 0:8', 'b[i+3,j]', 'shift by -3 along axis 0 | 0 | 24'],
    ['i :- 0:8, j :- 0:7', 'b[2,j+1]', 'shift by -1 along axis 1, then spread along axis 0 | 0, 1 | 8'],
    [all, 'b[c[i,j],j]', 'gather | 0 | 8'],
  ])('%s: %s', (ranges, reference, row) => {
    const ran = explain(arrays, `%opt owner-selection off\nforeach (${ranges}) a[i,j] = ${reference};`);
    expect(rowsOf(ran)).toContain(`${reference} | read | ${row}`);
  });
});

describe("Stichnoth's send and receive sets", () => {
  const cyclic = (name: string, length: number, size: number) => placed(name, length, `(cyclic i ${size})`);
  test.each([
    [
      2,
      cyclic('A', 30, 3) + cyclic('B', 30, 5),
      'A[:] = B[:];',
      'P0 | P1 | fetch | B[{3:5, 10:12, 21:24}] | 7',
    ],
    [
      2,
      cyclic('A', 30, 3) + cyclic('B', 30, 5),
      'A[:] = B[:];',
      'P1 | P0 | fetch | B[{6:9, 18:20, 25:27}] | 7',
    ],
    [
      3,
      cyclic('A', 60, 4) + cyclic('B', 60, 2),
      'foreach (k :- 0:20) A[1+3*k] = B[2+2*k];',
      'P0 | P1 | fetch | B[{6, 12, 30, 36}] | 4',
    ],
    [
      4,
      cyclic('A', 64, 16) + cyclic('B', 64, 2),
      'foreach (k :- 0:8) A[k] = B[3+8*k];',
      'P1 | P0 | fetch | B[3:64:8] | 8',
    ],
  ])('on %d processors: %#', (processors, arrays, code, row) => {
    expect(rowsOf(explain(`%processors ${processors}\n${arrays}`, code))).toContain(row);
  });
});

describe('it says where a loop runs, and why', () => {
  const arrays = `${placed('A', 20, '(cyclic i)')}${placed('B C', 20, '(block i)')} double s; int[] k = new int[20];`;
  test.each([
    ['foreach (i :- 0:20) A[i] = B[i];', 'runs on the owner of A[i], the element that it assigns'],
    ['foreach (i :- 0:20) A[i] = B[i];', '\nP1         [1:20:4]           5'],
    ['foreach (i :- 3:20:2) B[i] = 1;', '\nP1         [5:11:2]            3'],
    ['foreach (i :- 0:20) <$ on=P[(block @i 5)] $> A[i] = 1;', 'where its pragma says: P[(block @i 5)]'],
    ['foreach (i :- 0:20) A[i] = B[i]*C[i] + B[i]/C[i];', 'saves 96 B: a run moves 96 B instead of 192 B'],
    ['foreach (i :- 0:20) s += B[i];', 'Reduction: s, over a tree'],
    ['foreach (i :- 0:20) k[i] = (int) B[i];', 'every processor runs every iteration'],
    ['each { A[0] = 1; B[0] = 2; }', 'dealt out to the processors in turn'],
    [
      'foreach (i :- 1:20) B[i] = B[i-1];',
      "source order, because B[i] may write what another iteration's B[i-1] is to read",
    ],
    [
      'foreach (i :- 0:20) System.out.println(i);',
      'source order, because System.out.println(i) may have effects',
    ],
    [
      'foreach (i :- 0:20) { <$ on=P[0] $> B[i] = 1; C[i] = 2; }',
      'the general path, which tests the owner of each access, because a statement',
    ],
    ['for (i :- 0:20) A[i] = B[i];', 'source order, because a for loop is sequential code'],
    ['%backend native\nforeach (i :- 0:20) A[i] = 1;', 'Tier: a kernel in C.'],
    [
      'void f(int n) { foreach (i :- n:20) B[i] = C[i-n]; }\nfor (n :- 0:3) f(n);',
      'Runs 3 times, and moves 48 B in 6 messages in all. Its runs differ',
    ],
    [
      'foreach (i :- 0:20) s += B[i];\nforeach (i :- 0:(int) s) A[i] = B[i];',
      'Unknown: its schedule and its tier depend on s, which the loop at In[2]:2:1 assigns.',
    ],
    ['A[:] = B[:];\nA[:] = B[:];', 'Runs once, and moves nothing. For the rest of its sets it reuses copies'],
    ['A[20] = 1;', 'It ends early, at In[2]:2:1, with java.lang.ArrayIndexOutOfBoundsException: Index 20'],
  ])('%s', (code, text) => {
    expect(explain(arrays, code).text).toContain(text);
  });
});

test('it changes nothing', () => {
  const file = join(tmpdir(), `spar-explain-${process.pid}.txt`);
  const setup = `${placed('A B', 16, '(block i)')}${placed('idx', 16, '(block i)', 'int')}
    for (i :- 0:16) { A[i] = i; idx[i] = 15 - i; }
    int n = 3; int f() { return 1; } int g() { return f(); }
    class Lazy { static int made = ++n; }
    java.util.Random random = new java.util.Random(1); StringBuilder log = new StringBuilder("a"); int[] small = {1, 2};
    foreach (i :- 0:16) B[i] = A[idx[i]];`;
  const cell = `%processors 8\n%opt reuse off\n%backend js\n%auto on\n%who
    n = 9; int fresh = Lazy.made; int f() { return 2; } class Other {} n += g();
    random.nextInt(); log.append("b"); small[0] = 7; small.setSize([5]); new Object().hashCode(); idx[3] = 0;
    void move(double[*] <$ on=P[0] $> x) { x[0] = 1; } move(B);
    foreach (i :- 1:15) B[i] = A[i-1] + A[i+1]; A = null;
    System.out.println("ran"); new java.io.FileOutputStream(${JSON.stringify(file)}).close(); System.exit(3);`;
  const probes = [
    '%traffic',
    '%traffic all',
    '%who',
    '%opt',
    '%processors',
    '%auto',
    '%backend',
    '%placement A B',
    'A',
    'B',
    'idx',
  ];
  const last = `foreach (i :- 0:16) B[i] = A[idx[i]]; foreach (i :- 1:15) B[i] = A[i-1] + A[i+1];
    "" + n + g() + Lazy.made + random.nextInt() + log + small[0] + small.length + new Object().hashCode()`;
  const [explained, untouched] = ['%%explain\n', undefined].map((magic) => {
    const notebook = notebookWith(setup);
    const ran = notebook.run(magic ? magic + cell : '');
    expect([ran.report.stdout, ran.stderr, ran.report.traffic.messages]).toEqual(['', '', 0]);
    notebook.run(magic ? `${magic}%reset\nint n;` : '');
    const seen = [...probes, last].map((probe) => notebook.run(probe));
    return {
      ending: ran.report.explain?.endsWith?.exception,
      state: [
        ...seen.map(({ text, report }) => [text, report.traffic]),
        notebook.failure('fresh'),
        notebook.failure('new Other()'),
      ],
    };
  });
  expect(explained.ending).toBe('System.exit');
  expect(explained.state).toEqual(untouched.state);
  expect(existsSync(file)).toBe(false);
});

test('the report has the traffic that the cell then has, with the magics in it applied', () => {
  const notebook = notebookWith(placed('A B', 64, '(block i)'));
  const code = 'A[1:] = B[:63];\n%processors 8\n%opt communication one-sided\nA[2:] = B[:62];\nA[5]';
  const { explain: predicted, processors } = notebook.run(`%%explain\n${code}`).report;
  const { traffic } = notebook.run(`\n${code}`).report;
  const sites = traffic.sites.map((site) => ({ ...site, source: 'In[2]' }));
  expect(predicted).toEqual({
    complete: true,
    processors: 8,
    traffic: { ...traffic, sites },
    unknown: [],
    assumesNoExceptionAt: [],
  });
  expect([processors, traffic.messages]).toEqual([4, 3 + 14 + 7]);
});

test('a partial report says what it depends on', () => {
  const code = 'foreach (i :- 0:8) A[i] = i;\nforeach (i :- 0:8) B[i] = B[i] + A[A[i]];';
  const { report, text } = explain(placed('A B', 8, '(block i)', 'int'), code);
  expect(text).toMatch(/^Partial prediction/);
  expect(report.explain).toMatchObject({
    complete: false,
    unknown: [{ line: 3, what: 'what it moves', dependsOn: 'A[i], which the loop at In[2]:2:1 assigns' }],
  });
});

test('a cell that does not compile gets its error', () => {
  expect(new TestNotebook().failure('%%explain\nforeach (i :- 0:4) nothing[i] = 1;')).toMatch(
    /^In\[1\]:2:20: error/,
  );
});

test("a user's text stays text", () => {
  const code =
    'foreach (i :- 0:8) System.out.print("$x$".trim());\nforeach (i :- 0:8) $a$["<img src=x>".length() - 11 + i] = 1;\n$a$[1 / "</code><b>".indexOf("<")] = 1;';
  const html = explain(placed('$a$', 8, '(block i)'), code).outputs[0].data['text/html']!;
  expect(html).toContain('&#60;img src=x&#62;');
  expect(html).not.toContain('<img');
  expect(html.replace(/<code.*?<\/code>/g, '')).not.toContain('$');
});

test.each([
  ['many processors', 64, 1],
  ['many loops', 4, 150],
])('the outputs stay small with %s', (_, processors, loops) => {
  const arrays = `%processors ${processors}\n${placed('A', 100_000, '(block i)')}${placed('B', 100_000, '(cyclic i)')}`;
  const { outputs, text } = explain(arrays, 'A[:] = B[:];\n'.repeat(loops));
  for (const output of outputs) expect(Buffer.byteLength(JSON.stringify(output))).toBeLessThan(OUTPUT_BYTES);
  expect(text).toMatch(loops === 1 ? /4,032 sets in all/ : /Not listed: \d+ later loops/);
});

test("the manual's example is what it shows", () => {
  const manual = readFileSync(packagePath('docs', 'explain.md'), 'utf8');
  const [arrays, cell, shown] = Array.from(manual.matchAll(/```\w+\n(.*?)```/gs), ([, text]) => text);
  expect(notebookWith(arrays).run(cell).text).toContain(shown);
});
