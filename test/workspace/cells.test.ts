// What lasts from cell to cell. Each case is one in which another language's kernel has lost or muddled a user's work.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TestNotebook } from './notebook.ts';

it('runs each kind of declaration twice', () => {
  const notebook = new TestNotebook();
  const cells = [
    'import java.util.Random;',
    'final int n = 3;',
    'int twice(int x) { return 2 * x; }',
    'interface I { }',
    'class C implements I { int v = n; }',
  ];
  for (const cell of cells) for (const code of [cell, cell]) notebook.run(code);
  expect(notebook.run('twice(new C().v)').text).toBe('6');
});

it('keeps other variables when one is declared again, or something is imported', () => {
  const notebook = new TestNotebook();
  notebook.run('int a = 1; String s = "kept"; int[*] b = {a, 2};');
  notebook.run('double a = 2.5;');
  notebook.run('import java.util.*;');
  expect(notebook.run('a + s + b[0]').text).toBe('2.5kept1');
});

it('rejects a name that is declared twice in one cell, and changes nothing', () => {
  const notebook = new TestNotebook();
  notebook.run('int x = 1;');
  expect(notebook.failure('int x = 2;\nint x = 3;')).toMatch(/^In\[2\]:2:5: error: /);
  expect(notebook.run('x').text).toBe('1');
});

it('lets users have the names of JavaScript and of generated code', () => {
  const names =
    'io process globalThis undefined arguments eval __proto__ constructor function let await machine rt $ _'.split(
      ' ',
    );
  const notebook = new TestNotebook();
  notebook.run(names.map((name, k) => `int ${name} = ${k};`).join('\n'));
  const { report } = notebook.run(`System.out.println(${names.join(' + " " + ')});`);
  expect(report.stdout).toBe(`${names.map((_, k) => k).join(' ')}\n`);
});

it('lists, after a failure, just the variables that can be used', () => {
  const notebook = new TestNotebook();
  notebook.run('int old = 1;');
  notebook.failure('int uncompiled = 2; nonsense;');
  notebook.failure('int reached = 3; int zero = 0; String old = "" + 1 / zero; int unreached = 4;');
  const listed = Array.from(notebook.run('%who').text.matchAll(/^(\w+) +int +(\d+)/gm), ([, name, value]) => [
    name,
    value,
  ]);
  expect(listed).toEqual([
    ['old', '1'],
    ['reached', '3'],
    ['zero', '0'],
  ]);
  for (const [name, value] of listed) expect(notebook.run(name).text).toBe(value);
  for (const name of ['uncompiled', 'unreached']) expect(notebook.failure(name)).toContain('error:');
});

it('shows the start of a very long value, and no half of a character', () => {
  const { text } = new TestNotebook().run('String s = "😀"; for (k :- 0:17) s += s; "x" + s');
  expect(text).toBe(`x${'😀'.repeat(49_999)}\n… and 162,146 more characters`);
});

it('takes System.exit in a toString as the end of the cell', () => {
  const code = 'class T { public String toString() { System.exit(4); return ""; } } T t = new T();\n%who';
  expect(new TestNotebook().attempt(code)).toMatchObject({
    error: { name: 'System.exit' },
    report: { exitStatus: 4 },
  });
});

const CELL = `%%time
%processors 2x2
double[*,*] <$ on=(lambda (i j) P[(block i), (cyclic j)]) $> m = new double[4,4];
class Box { String s = "a\\n"; /* é😀 */ int get() { return 'c'; } }
foreach (i :- 0:4, j :- 0:4) m[i,j] = i < j ? 1.5e3 : new Box().get();
%ownership m[1:3,:]
m[1,2]`;

it('answers a cell that is cut off anywhere, and blames no fault of its own', () => {
  const notebook = new TestNotebook({ auto: false });
  for (let end = 0; end < CELL.length; end++) {
    const code = CELL.slice(0, end);
    expect(notebook.attempt(code).error?.name, code).not.toBe('InternalError');
    expect(notebook.workspace.complete(CELL, end).end).toBe(end);
    expect(() => [
      notebook.workspace.inspect(CELL, end),
      notebook.workspace.completeness(code),
    ]).not.toThrow();
  }
  expect(notebook.run(CELL).text).toContain('1500.0');
});

it('answers any line of magic, and blames no fault of its own', () => {
  const notebook = new TestNotebook();
  notebook.run(
    'int[*,*] <$ on=(lambda (i j) P[(cyclic j)]) $> a = new int[3,9]; int[*] none, empty = {}; int k;',
  );
  const names = notebook.workspace.complete('%', 1).matches.map(({ text }) => text);
  const piece = fc.constantFrom(
    ...'a|none|empty|k|[|]|:|,| | |-1|0|2|x|1e9|99999999999999999999|all|on|js|%|😀|"|\\|constructor'.split(
      '|',
    ),
  );
  const line = fc.tuple(fc.constantFrom(...names), fc.array(piece, { maxLength: 8 }));
  fc.assert(
    fc.property(line, ([name, pieces]) => {
      fc.pre(name !== '%reset');
      expect(notebook.attempt(`${name} ${pieces.join('')}`).error?.lines.join('\n') ?? '').not.toContain(
        'InternalError',
      );
    }),
    { seed: 1, numRuns: 600 },
  );
});
