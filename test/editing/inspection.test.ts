import { describe, expect, it } from 'vitest';
import { EARLIER_CELL, Editor } from './cursor.ts';

const editor = new Editor(EARLIER_CELL);
const TWICE = 'int twice(int x)\n    Twice as much.\ndouble twice(double x)';

describe('Shift-Tab describes', () => {
  it.each([
    ['tw‸ice(1)', TWICE],
    [
      'for‸all (i :- 0:4) {}',
      'forall (i :- 0:n, j :- low:high:step) STATEMENT\n    A parallel loop in which every iteration reads the state from before the loop.',
    ],
    ['twice(‸', TWICE],
    ['twice(Math.abs(1) +\n  ")".length() * ‸', TWICE],
    ['/** Less. */ int half(int x) { return x / 2; } half(‸', 'int half(int x)\n    Less.'],
    ['levels[0].smooth(1‸)', 'Level Level.smooth(int times)\n    Smooths some times.'],
    [
      'new Level(‸',
      'class Level\n    A mesh, and the next coarser one.\nnew Level()\n    An empty one.\nnew Level(Level next)',
    ],
    ['Ri‸ng', 'class Ring(| type t, int n |)'],
    ['new Ring(| long, 2 |)().first(‸', 'long Ring(| long, 2 |).first()'],
    ['Math.rint(‸', 'static double Math.rint(double x)\n    The nearest integer, and the even one at a tie.'],
    ['heat.row(‸', 'row(int i)\n    A view of the elements with that first index.'],
    ['height‸', 'int height\n3'],
    ['void f(String height) { height‸', 'String height'],
    ['String height = ""; height‸', 'String height'],
    ['heat[1, 2]‸', 'double heat[1, 2]'],
    ['<$ on=(lambda (i) P[(local ‸', '(local e)\n    The coordinate is e.'],
    ['<$ res‸ident $>', 'resident\n    Promises that an access is local. %%check tests that.'],
    ['unknown‸', undefined],
    ['// height‸', undefined],
    ['‸', undefined],
  ])('%j', (code, expected) => expect(editor.inspection(code)).toBe(expected));

  it.each([
    'he‸at',
    'heat[1, ‸',
    '%ownership hea‸t',
    '<$ on=@heat‸ $>',
    'double[*,*] he‸at = new double[8,6];',
  ])('an array, with its shape and layout: %j', (code) => {
    const text = editor.inspection(code);
    expect(text).toMatch(
      /^double\[\*,\*\] heat\n {4}The temperatures\.\n8 × 6, on \(lambda \(i j\) P\[\(block i\)\]\)\n/,
    );
    expect(text).toMatch(/P1 +\[2:4, :?0?:6?\] +12 /);
  });

  it('an array in an object', () =>
    expect(editor.inspection('levels[0].nodes‸')).toMatch(
      /^double\[\] Level.nodes\n {4}The values[^]*P3 +\[?3/,
    ));

  it.each(['‸%who', '%w‸ho', '%who ‸'])('a magic: %j', (code) =>
    expect(editor.inspection(code)).toMatch(/^%who\n\nLists[^]*Example:/),
  );
});

it('shows the comment of the latest declaration', () => {
  expect(new Editor('/** Old. */ int n;', '/** New. */ int n = 1;').inspection('n‸')).toBe(
    'int n\n    New.\n1',
  );
});

it('runs none of the program, so that looking changes no value and is no traffic', () => {
  const own = new Editor(
    'int[] <$ on=(lambda (i) P[(block i)]) $> a = new int[8]; int calls;',
    'class A { public String toString() { calls++; return "" + a[7]; } } A o = new A(); var pair = [1, o];',
  );
  expect([own.inspection('o‸'), own.inspection('pair‸')]).toEqual(['A o', '[int, A] pair']);
  expect(own.notebook.run('calls')).toMatchObject({ text: '0', report: { traffic: { messages: 0 } } });
});

it.each([
  ['int x = 1;', { status: 'complete' }],
  ['  if (true) {', { status: 'incomplete', indent: '      ' }],
  ['if (true) {\n', { status: 'incomplete', indent: '' }],
  ['if (true) {\n\n', { status: 'invalid' }],
  ['%%time', { status: 'incomplete', indent: '' }],
  ['%%time\nint x = 1;', { status: 'incomplete', indent: '' }],
  ['%%time\nint x = 1;\n', { status: 'complete' }],
])('a console is told of %j that it is %j', (code, expected) => {
  expect(editor.notebook.workspace.completeness(code)).toEqual(expected);
});
