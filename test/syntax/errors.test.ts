import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { positionOf, spanText } from '../../compiler/source.ts';
import { JAVA_KEYWORDS, PUNCTUATORS, SPAR_KEYWORDS } from '../../compiler/syntax/lexer/tokens.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import { printTree } from './print-tree.ts';

const parseText = (text: string) =>
  parse({ name: 'In[1]', text: text.replaceAll('⏎', '\n'), dialect: 'spar' });

/** Each line is `source ==> marked text ==> part of the message or hint`, and gives exactly one error. */
function errors(title: string, table: string) {
  const rows = table.trim().split('\n');
  describe(title, () =>
    test.each(rows.map((row) => row.trim().split(/ *==> */)))('%s', (text, marked, part) => {
      const found = parseText(text).diagnostics.map(({ span, message, hint }) => [
        spanText(span),
        `${message}; ${hint}`,
      ]);
      expect(found).toEqual([[marked.trim(), expect.stringContaining(part)]]);
    }),
  );
}

errors(
  'tokens',
  String.raw`
  int x = 2147483648; ==> 2147483648 ==> write 2147483648L
  int x = -(2147483648); ==> 2147483648 ==> too large for an int
  int x = 1 -2147483648; ==> 2147483648 ==> too large for an int
  int x = 0x100000000; ==> 0x100000000 ==> too large for an int
  long x = 9223372036854775808L; ==> 9223372036854775808L ==> too large for a long
  f(1e39f); ==> 1e39f ==> too large for a float
  f(1e-400); ==> 1e-400 ==> too small for a double
  f(08); ==> 08 ==> octal
  x = 1e+; ==> 1e+ ==> malformed number
  f("C:\users"); ==> "C:\users" ==> needs four hexadecimal digits
  f(1_); ==> 1_ ==> malformed number
  x = 2n + 1; ==> 2n ==> malformed number
  f('ab'); ==> 'ab' ==> double quotes
  f(''); ==> '' ==> exactly one character
  f("\d"); ==> "\d" ==> unknown escape
  f("open);⏎g(); ==> "open); ==> not closed
  String s = "open;⏎g(); ==> "open; ==> not closed
  f(“a”);⏎g(); ==> “ ==> write "
  # a comment, isn't it⏎g(); ==> # ==> //
  s = """⏎a⏎"""; ==> """ ==> text blocks
  f(); /* open ==> /* ==> never closed
`,
);

errors(
  'mistakes',
  `
  int x = 1⏎int y = 2; ==> ==> expected ';'
  f(x)⏎y = 2; ==> ==> expected ';'
  x = 1 2; ==> 2 ==> expected ';', found '2'
  f(a, ; ==> ; ==> expected an expression
  f(a;⏎g(); ==> ; ==> expected ')'
  if (a b) { f(); } else { g(); } ==> b ==> a@b
  if (a > 1 { f(); }⏎g(); ==> { ==> expected ')'
  void f() { if (a) { g(); } ==> { ==> never closed
  f(); } g(); ==> } ==> closes nothing
  x + 1; ==> x + 1 ==> without a semicolon
  { x == 1; } ==> x == 1 ==> instead of ==
  else { f(); } ==> else ==> without 'if'
  try { f(); } g(); ==> try ==> without 'catch'
  if (a) int x = 1; ==> int x = 1; ==> put it in a block
  each { int x; } ==> int x; ==> not allowed here
  void f() { void g() {} } ==> g ==> inside a block
  f(int x) { return; } ==> f ==> needs a result type
  class A { B() {} } ==> B ==> a constructor is named A
  class A { f(1); int x; } ==> f ==> belongs inside a method
  class A { A() { f(); super(); } } ==> super ==> first statement
  class A extends B, C {} ==> , ==> extends one class
  void f(a, b) { g(); } ==> , ==> a type and a name
  void f(int... a[]) {} ==> [ ==> brackets cannot follow
  class A { @Override A() {} } ==> @Override ==> belongs before a method
  void f(int... a, int b) {} ==> int... a ==> last parameter
  final final int x; ==> final ==> repeated
  void x; ==> void ==> only a method
  var x; ==> x ==> needs an initial value
  var x = {1}; ==> x ==> write the type
  class A { var x = 1; } ==> var ==> only for a local
  int a[5]; ==> [ ==> belong after new
  int[5] a; ==> [ ==> belong after new
  double[,] a; ==> , ==> [*,*]
  a = new int[2] {1, 2}; ==> { ==> not both
  a = new int[]; ==> ; ==> extents or its elements
  a = {1, 2}; ==> { ==> new int[]
  x = 2 ** 3; ==> * ==> Math.pow
  int type = 1; type++; f(type); ==> type ==> reserved word
  void f() {⏎%who⏎} ==> %who ==> top level
  f();⏎%%time⏎g(); ==> %%time ==> first line
  f(); package p; ==> package ==> comes once
  switch (x) { f(); case 1: g(); } ==> f ==> expected 'case'
  __println(); ==> () ==> stream
`,
);

errors(
  'loops and pragmas',
  `
  foreach (int i = 0; i < n; i++) f(); ==> int ==> i :- low:high
  for (int i :- 0:n) f(); ==> int ==> without a type
  for (i :- n) f(); ==> ) ==> i :- low:high
  for (i : 0:n) f(); ==> : ==> expected ':-'
  foreach (i :- 0:n, i > 1, j :- 0:n) f(); ==> , ==> mask comes last
  <$ on=P[(block i, 4)] $> f(); ==> , ==> not commas
  <$ on=(lambda (i) P[(block i)] $> f(); ==> $> ==> expected ')'
  <$ on=P[@a.length] $> f(); ==> . ==> plain variable
  x = a + <$ p $> b; ==> <$ ==> parentheses
`,
);

errors(
  'other languages',
  `
  x = m v; ==> v ==> m@v
  List<String> a = null; ==> <String> ==> Box(| int |)
  f(new Hashtable<String, Vector<int[]>>()); ==> <String, Vector<int[]>> ==> no generics
  class Box<T extends A> { T t; } ==> <T extends A> ==> no generics
  static <T> T id(T t) { return t; } ==> <T> ==> no generics
  Runnable r = () -> { f(); };⏎g(); ==> () -> ==> anonymous class
  f(x -> x + 1); ==> x -> ==> no lambdas
  f(Math::abs); ==> Math::abs ==> no method references
  enum Colour { RED, GREEN } ==> enum ==> constants
  record P(int x) {} ==> record ==> tuple
  import static java.lang.Math.*; ==> static ==> no static imports
  try (A a = f()) { g(); } catch (B b) {} ==> try ==> finally
  try {} catch (A | B e) {} ==> | ==> a clause for each
  switch (x) { case A -> f(); } ==> -> ==> each label on its own
  interface I { default void f() {} } ==> default ==> abstract class
  if (a instanceof B b) f(); ==> b ==> cast
  @Test void f() {} ==> @Test ==> unknown annotation
`,
);

test('several mistakes get one error each, and the declarations survive', () => {
  const { tree, diagnostics } = parseText(
    'int a = ;⏎void f() {⏎  g(1 +);⏎  int b = 2⏎  h();⏎}⏎int c = 1 2, d;⏎a',
  );
  expect(diagnostics.map(({ span }) => positionOf(span.source, span.start).line)).toEqual([1, 3, 4, 7]);
  expect(printTree(tree)).toBe(
    'let a: int = ERROR; method f() void {g(ERROR); let b: int = 2; h();} let c: int = 1; a',
  );
});

test.each([
  'void f() {',
  'class A { void f() { if (a) {',
  'f(1,',
  'int x = 1',
  'x = ',
  'foreach (i :- 0:n)',
  '<$ on=',
  '/* a',
  'int[] a = {1,',
  'try {}',
  'class A { int',
  'var x',
])('%s is incomplete', (text) => expect(parseText(text).incomplete).toBe(true));

test.each(['', 'x + 1', 'f();', '%who', 'f(;', 'x = ; void f() {', '"open', '}'])(
  '%s is not incomplete',
  (text) => expect(parseText(text).incomplete).toBe(false),
);

describe('depth', () => {
  const shapes: Record<string, (n: number) => string> = {
    parentheses: (n) => `${'('.repeat(n)}1${')'.repeat(n)}`,
    tuples: (n) => `${'['.repeat(n)}1${']'.repeat(n)}`,
    blocks: (n) => '{'.repeat(n) + '}'.repeat(n),
    initialisers: (n) => `int[] a = ${'{'.repeat(n)}${'}'.repeat(n)};`,
    classes: (n) => 'class A {'.repeat(n) + '}'.repeat(n),
    sums: (n) => '1+'.repeat(n) + '1',
    calls: (n) => 'a' + '.f()'.repeat(n),
    negations: (n) => '!'.repeat(n) + 'a',
    assignments: (n) => 'a='.repeat(n) + 'a',
    alternatives: (n) => 'if (a) f(); else '.repeat(n) + 'f();',
    ranks: (n) => `int${'[]'.repeat(n)} a;`,
    pragmas: (n) => `<$ p=${'('.repeat(n)}${')'.repeat(n)} $>`,
  };
  test.each(Object.keys(shapes))('%s may nest 150 deep, but not 20,000', (name) => {
    expect(parseText(shapes[name](150)).diagnostics).toEqual([]);
    expect(parseText(shapes[name](20_000)).diagnostics.map(({ message }) => message)).toEqual([
      'the code is nested too deeply',
    ]);
  });

  test('length is not depth', () => {
    const text = `int[] a = {${'1+f(x).y,'.repeat(5000)}};${'a[0].f();'.repeat(5000)}void f(${'int[] a,'.repeat(2000)}int b) {}`;
    expect(parseText(text).diagnostics).toEqual([]);
  });
});

test('any run of tokens gives a tree, with its errors inside the text', () => {
  const pieces = [
    ...JAVA_KEYWORDS,
    ...SPAR_KEYWORDS,
    ...PUNCTUATORS,
    ...'a a a A 1 1 ( ) { } ; ; var forall macro " \n %m /*'.split(' '),
  ];
  const texts = fc.oneof(
    fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }).map((tokens) => tokens.join(' ')),
    fc.string({ unit: 'binary' }),
  );
  const holds = (text: string) =>
    parseText(text).diagnostics.every(
      ({ span }) => 0 <= span.start && span.start <= span.end && span.end <= text.length,
    );
  fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 10_000 });
});

test('a short Unicode escape in a Java file is one error, in a string or in a comment', () => {
  const text = String.raw`class A { String s = "\u12"; /* \u34 */ }`;
  const { diagnostics } = parse({ name: 'A.java', text, dialect: 'java' });
  expect(diagnostics.map(({ span }) => spanText(span))).toEqual([String.raw`"\u12"`, String.raw`\u`]);
});
