import { describe, expect, test } from 'vitest';
import { spanText, type Source } from '../../compiler/source.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import { typeFromExpression } from '../../compiler/syntax/reinterpret.ts';
import { printTree } from './print-tree.ts';

const parseText = (text: string, dialect: Source['dialect'] = 'spar') =>
  parse({ name: 'In[1]', text, dialect });

/** Each line is `source ==> tree`; `⏎` stands for a line break. */
function shapes(title: string, table: string, dialect: Source['dialect'] = 'spar') {
  const rows = table.trim().split('\n');
  describe(title, () =>
    test.each(rows.map((row) => row.trim().split(/ +==> /)))('%s', (text, shape) => {
      const { tree, diagnostics } = parseText(text.replaceAll('⏎', '\n'), dialect);
      expect(diagnostics.map(({ message }) => message)).toEqual([]);
      expect(printTree(tree)).toBe(shape);
    }),
  );
}

shapes(
  'literals',
  String.raw`
  [1_000, 0x7f, 017, 0b101, 0xFFFFFFFF, 037777777777] ==> [1000, 127, 15, 5, -1, -1]
  [-2147483648, -9223372036854775808L, 0xFFFFFFFFL] ==> [(--2147483648), (-long:-9223372036854775808), long:4294967295]
  [1., .5, 1e3, 1.5E-2, 2d, 0.1f, 09.5, 4.9e-324] ==> [double:1, double:0.5, double:1000, double:0.015, double:2, float:0.10000000149011612, double:9.5, double:5e-324]
  [1.00000017881393432617187499f, 1.000000178813934326171875f] ==> [float:1.0000001192092896, float:1.000000238418579]
  [3.4028235e38f, 1.4e-45f, 0f] ==> [float:3.4028234663852886e+38, float:1.401298464324817e-45, float:0]
  [2.5i, 3i, 1e2i] ==> [imaginary:2.5, imaginary:3, imaginary:100]
  ['a', '\n', '\'', '\\', '\101', '\u0041', '"'] ==> [char:97, char:10, char:39, char:92, char:65, char:65, char:34]
  "a\t\"\0\477\\u0041 // b" ==> "a\t\"\u0000'7\\u0041 // b"
  [true, false, null] ==> [true, false, null]
  \u0061b + größe + π + 0xe+1 ==> ((((ab + größe) + π) + 14) + 1)
`,
);

shapes(
  'operators',
  String.raw`
  a = b += c ? d : e ? f : g ==> (a = (b += (c ? d : (e ? f : g))))
  a || b && c | d ^ e & f == g < h << i + j * k ==> (a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * k))))))))))
  a - b - c ==> ((a - b) - c)
  -a++ + ~--b ==> ((-(a++)) + (~(--b)))
  i-->0 ==> ((i--) > 0)
  c ? a :-1 ==> (c ? a : (-1))
  x >>>= y >>> 1 ==> (x >>>= (y >>> 1))
  f(a < b, c > d) ==> f((a < b), (c > d))
  i<$n ==> (i < $n)
  a instanceof B[] ^ c instanceof D ==> ((a instanceof array(1, B)) ^ (c instanceof D))
  type t instanceof Object ==> (type t instanceof Object)
  a || b \f c \Math.max d ? e : g ==> (Math.max(f((a || b), c), d) ? e : g)
  a \union b ==> union(a, b)
  [(int) -x, (a) -x, (a.B) x, (a)[0], (int[]) x, (A) (b)] ==> [cast(int, (-x)), (a - x), cast(a.B, x), a[0], cast(array(1, int), x), cast(A, b)]
  [([int, int]) [a, b], (complex) 1, (complex(1, 2)), (a^b) - c] ==> [cast(tuple(int, int), [a, b]), cast(complex, 1), COMPLEX(1, 2), ((a ^ b) - c)]
  (Ring(| int, 2 |).size) + 1 ==> (type Ring(|type int, 2|).size + 1)
`,
);

shapes(
  'operands',
  `
  [A.this.x, super.f(), A.super.x, this] ==> [A.this.x, super.f(), A.super.x, this]
  [int.class, a.B.class, B[].class, void.class, int[].class.getName()] ==> [class int, class a.B, class array(1, B), class void, class array(1, int).getName()]
  m@v+1 ==> ((m @ v) + 1)
  m@w[k]++ ==> ((m @ w[k])++)
  m@[i, j].x + m@(v+1).f() + m@p.at ==> (((m @ [i, j]).x + (m @ (v + 1)).f()) + (m @ p.at))
  m@[i, j] = m@(v+1) ==> ((m @ [i, j]) = (m @ (v + 1)))
  m[2, :] = u[:n-2] + u[2:] + u[::2] + u[a::b] + u[:-1] ==> (m[2, ::] = ((((u[:(n - 2):] + u[2::]) + u[::2]) + u[a::b]) + u[:(-1):]))
  cells[:,:].reset(); ==> cells[::, ::].reset();
  [p, [q, a[i]]] = t; ==> ([p, [q, a[i]]] = t);
  Ring(double, 8).size ==> Ring(type double, 8).size
  max(type String, [int, char], int[*,*], a) ==> max(type String, type tuple(int, char), type array(2, int), a)
  o.new Inner(1) { int x; }.f() ==> o.new Inner(1) {let x: int;}.f()
  [new double[4,6], new int[3][], new int[2][3].length, new int@m.getSize()] ==> [new double[4, 6], new array(1, int)[3], new int[2][3].length, new int@(m.getSize())]
  [new [int, char][5], new double^3[n], new t[k]] ==> [new tuple(int, char)[5], new repeat(double, 3)[n], new t[k]]
  new int[*,*] {{1, 2}, {3, 4},} ==> new array(2, int) {{1, 2}, {3, 4}}
  [new Ring(|t, 8|)(x), new Ring(t, 8)(x), new Ring(8, int)[2], new Grid(8)[2]] ==> [new Ring(|t, 8|)(x), new Ring(|t, 8|)(x), new Ring(|8, type int|)[2], new Grid(8)[2]]
`,
);

shapes(
  'declarations',
  `
  double[*,*] m, v[] = {}; ==> let m: array(2, double), v: array(1, array(2, double)) = {};
  int[*^n+1][] a; ==> let a: array((n + 1), array(1, int));
  [int, type String] t; [int] u; ==> let t: tuple(int, String); let u: tuple(int);
  [double^3] a; double^3 b; [t^n+1] c; [[int^2]] d; [int^2, A] e; ==> let a: repeat(double, 3); let b: repeat(double, 3); let c: repeat(t, (n + 1)); let d: tuple(repeat(int, 2)); let e: tuple(repeat(int, 2), A);
  Ring(| Box(| int |), 2 |).Cursor c; Ring(Point, 2)[] r; ==> let c: Ring(|type Box(|type int|), 2|).Cursor; let r: array(1, Ring(|Point, 2|));
  final var x = 1; __string s; ==> final let x: VAR = 1; let s: __string;
  static int f(final int a[], Object... b)[] throws A, B {} ==> static method f(final a: array(1, int), ...b: array(1, Object)) array(1, int) throws A, B {}
  macro static t max(type t, t a) {} ==> inline static method max(type t, a: t) t {}
  int macro, forall; macro = forall(macro); ==> let macro: int, forall: int; (macro = forall(macro));
  class Ring(| type t, int n |) extends A(t) implements B(| t |), C {} ==> class Ring(|type t, n: int|) extends A(|t|) implements B(|t|), C {}
  interface I(type t) extends J, K { t f(); } ==> interface I(|type t|) implements J, K {method f() t}
  class A { A() { this(1); } macro A(int x) { o.super(); f(); } } ==> class A {constructor A() this(1) {} inline constructor A(x: int) o super() {f();}}
  class A(int n) { A(3) next; static {} {} ; class B {} } ==> class A(|n: int|) {let next: A(|3|); static {} {} class B {}}
  class A { @Override @SuppressWarnings("x") public void f() {} } ==> class A {public method f() void {}}
  globalpragmas <$ a $>; package p.q; import a.B; import a.*; ==> package p.q; <$a$> GLOBAL import a.B; import a.*;
`,
);

shapes(
  'statements',
  `
  if (a) if (b) f(); else g(); ==> if(a if(b f(); g();))
  out: while (a) do { continue out; } while (b); ==> out: while a do b {continue out;}
  for (int i = 0, j; i < n; i++, f()) ; for (;;) break; ==> for {let i: int = 0, j: int;} (i < n) {(i++); f();} ; for {} {} break;
  for (i = c ? 1 : 2; ; ) ; ==> for {(i = (c ? 1 : 2));} {} ;
  for (final var x : a) ; ==> for final x: VAR of a ;
  for (i :- 0:n, j :- :i:2, i != j) ; ==> for i in 0:n:, j in :i:2 if (i != j) ;
  foreach (i = -1:n, v :- :m.getSize()) ; ==> foreach i in (-1):n:, v in :m.getSize(): ;
  for (i = 0:n) ; inline for (k:-0:3) ; ==> for i in 0:n: ; inline for k in 0:3: ;
  forall (i :- 1:4) a[i] = 0; forall (i = 1:4) {} ==> forall i in 1:4: (a[i] = 0); forall i in 1:4: {}
  each { f(); <$ on=P[1] $> g(); } ==> each {f(); <$on=(at P 1)$> g();}
  switch (x) { case 1: case-2: int y; default: return; } ==> switch x 1{}, (-2){let y: int;}, default{return;}
  try { throw e; } catch (A a) {} finally {} ==> try {throw e;} catch a: A {} finally {}
  synchronized (a) { assert b : c; } ==> synchronized a {assert b c;}
  __println(1, a, b); __delete a; ==> println 1: a, b; delete a;
`,
);

shapes(
  'pragmas',
  `
  <$ a, b=1, c "x", d @n, e true, f=_ $>; ==> <$a, b=1, c="x", d=@n, e=true, f=_$> GLOBAL
  <$ p=(block 2*i-1 5) $> ==> <$p=(block (subtract (prod 2 i) 1) 5)$> GLOBAL
  <$ p=((cyclic 7-i) (cyclic 7 - i)) $> ==> <$p=((cyclic (subtract 7 i)) (cyclic (subtract 7 i)))$> GLOBAL
  <$ p=((block -1*i+9) (block -i)) $> ==> <$p=((block (sum (prod -1 i) 9)) (block (subtract 0 i)))$> GLOBAL
  <$ on=P[(block @i+3 4), _all] $> ==> <$on=(at P (block (sum @i 3) 4) _all)$> GLOBAL
  <$ on=(lambda (i) P[(block (i+1) (n)/2), @part[i] -1]) $> ==> <$on=(lambda (i) (at P (block (sum i 1) (div n 2)) (subtract (at @part i) 1)))$> GLOBAL
  <$ p=(a%2==0 b<c b>=c ()) $> ==> <$p=((eq (mod a 2) 0) (lt b c) (ge b c) ())$> GLOBAL
  <$ ProcessorType=((Cpu "generic")), Processors=((Cpu mesh[2,3])) $> int x; ==> <$ProcessorType=((Cpu "generic")), Processors=((Cpu (at mesh 2 3)))$> GLOBAL let x: int;
  <$independent$> <$ type int $> foreach (i :- 0:n) <$ on=_all $> f(); ==> <$independent, type=int$> foreach i in 0:n: <$on=_all$> f();
  <$ a $> double[*] <$ b $> u <$ c $>, w[*] <$ d $> = null; ==> let u: array(1, double) <$a, b, c$>, w: array(1, array(1, double)) <$a, d, b$> = null;
  z = <$ a $> new int[5] <$ b $>; ==> (z = (<$a$> new int[5]<$b$>));
  z = new int[] <$ a $> {1}; ==> (z = new array(1, int)<$a$> {1});
  x = a + (<$ on=P[0] $> b * c); ==> (x = (a + (<$on=(at P 0)$> (b * c))));
  <$ a $> class A { <$ b $> int[] <$ c $> f(<$ d $> int[] <$ e $> x) <$ g $> {} } ==> <$a$> class A {<$b, g$> method f(<$d, e$> x: array(1, int)) array(1, int)<$c$> {}}
`,
);

shapes(
  'cells',
  String.raw`
  %processors 2x2⏎int x;⏎  %placement  A B  ⏎x ==> MAGIC(processors|2x2) let x: int; MAGIC(placement|A B) x
  A⏎%ownership A[3,:,:]⏎%traffic ==> A MAGIC(ownership|A[3,:,:]) MAGIC(traffic|)
  %load m "C:\users\u0041'" ==> MAGIC(load|m "C:\users\u0041'")
  int r = a⏎%b;⏎f(a⏎%b) ==> let r: int = (a % b); f((a % b))
  /* ⏎%who⏎ */ x = 1 // done ==> (x = 1)
`,
);

shapes(
  'Java files',
  `
  int type, each, complex, inline, foreach; ==> let type: int, each: int, complex: int, inline: int, foreach: int;
  class macro { macro f(type t) { return i<$n & m$>0; } } ==> class macro {method f(t: type) macro {return ((i < $n) & (m$ > 0));}}
`,
  'java',
);

test('spans cover the text as written, escapes included', () => {
  const text = 'String \\u0061 = "\\u00e9";\n%who  x \n(a + 1)[0]';
  const [variables, magic, result] = parseText(text).tree.items;
  expect([variables, magic, result].map(({ span }) => spanText(span))).toEqual(text.split(/ ?\n/));
  expect(variables.kind === 'variables' && spanText(variables.declarators[0].name.span)).toBe('\\u0061');
  expect(magic.kind === 'magic' && spanText(magic.argumentSpan)).toBe('x');
});

test('a declaration keeps its doc comment', () => {
  const { items } = parseText(
    '/**\n * Adds.\n * @return a sum\n */ static int f() {} /* plain */ int x; /** C. */ class C {}',
  ).tree;
  expect(items.map((item) => 'doc' in item && item.doc)).toEqual(['Adds.\n@return a sum', undefined, 'C.']);
});

test.each([
  ['a.B', 'named'],
  ['Ring(Point, 2)', 'named'],
  ['[A, B]', 'tuple'],
  ['[t^n]', 'repeated'],
  ['f()', undefined],
  ['[A, 1]', undefined],
])('%s can be read as a type of kind %s', (text, kind) => {
  const [item] = parseText(text).tree.items;
  expect(item.kind === 'result' && typeFromExpression(item.expression)?.kind).toBe(kind);
});
