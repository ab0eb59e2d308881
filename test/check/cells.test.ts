import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { lookFrom } from '../../compiler/assist/viewpoint.ts';
import type { MethodItem, VariableItem } from '../../compiler/check/typed.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import { TestSession } from '../programs/harness/session.ts';
import { Cells } from './support.ts';

/** The signatures of all that has been committed, as completion finds it. */
const descriptions = ({ checker }: Cells) =>
  lookFrom(
    { checker, read: (source) => ({ ...parse(source), diagnostics: [], loaded: {} }) },
    '',
    0,
    (view) =>
      view
        .names(undefined, (name) => !/^[A-Z]/.test(name) || checker.classNamed(name) !== undefined)
        .flatMap((named) => named.describe().slice(0, named.kind === 'class' ? 1 : undefined))
        .map(({ signature }) => signature),
  );

describe('the scope of cells', () => {
  it('gets each declaration only when that is committed', () => {
    const cells = new Cells();
    const { items } = cells.program(
      'int a = 1, b = 2; int f(int n) { return b; } class P {} import java.util.Random;',
    );
    const all = ['int a', 'int b', 'int f(int n)', 'class P', 'class Random implements java.io.Serializable'];
    items.forEach((item, k) => {
      expect(descriptions(cells)).toEqual(all.slice(0, k));
      if ('commit' in item) item.commit();
    });
    expect(descriptions(cells)).toEqual(all);
  });

  it('keeps the symbol of a variable, and the slot of a method, while the type stays', () => {
    const cells = new Cells();
    const declare = (type: string) => {
      const [variable, method] = cells.program(`${type} x; ${type} f(int n) { return n; }`).items as [
        VariableItem,
        MethodItem,
      ];
      for (const item of [variable, method]) item.commit();
      return {
        symbol: variable.variable,
        slot: method.method.slot,
        replaces: method.replaces,
        method: method.method,
      };
    };
    const [first, same, other] = ['int', 'int', 'long'].map(declare);
    expect([same.symbol === first.symbol, same.slot === first.slot, same.replaces === first.method]).toEqual([
      true,
      true,
      true,
    ]);
    expect([other.symbol === first.symbol, other.slot === first.slot, other.replaces]).toEqual([
      false,
      false,
      undefined,
    ]);
  });

  it('warns of the earlier code that keeps an old declaration, and only of that', () => {
    const cells = new Cells();
    cells.enter('int n; int unused; class P {} int f() { return n; } class C { int g(P p) { return f(); } }');
    expect(cells.enter('int n = 2; double unused;')).toEqual([]);
    expect(cells.enter('double n;')).toEqual([
      expect.stringContaining("f() keeps using the old variable 'n', of type int"),
    ]);
    expect(cells.enter('long n; int f() { return (int) n; }')).toEqual([]);
    expect(cells.enter('class P {}')).toEqual([expect.stringContaining('C keeps using the old class P')]);
    expect(cells.enter('long f() { return n; }')).toEqual([
      expect.stringContaining('C keeps using the old method f()'),
    ]);
  });

  it('says so when an overload of an earlier cell wins over a new one', () => {
    const cells = new Cells();
    cells.enter('int f(int n) { return 1; }');
    expect(cells.enter('int f(long n) { return 2; } f(3)')).toEqual([
      'f: this calls f(int) from In[1]:1:5, not f(long) from this cell',
    ]);
  });

  it('shows an initialiser the variable that it replaces', () => {
    const session = new TestSession();
    session.output('int n = 3;');
    expect(session.output('String n = "was " + n; n')).toBe('was 3');
  });

  it('lets a final variable be a constant, and still be declared again', () => {
    const session = new TestSession();
    session.output('final int N = 2; int f() { [int^N] t = [10, 20]; return t[N - 1] + N; }');
    expect(session.output('final int N = 5; f()')).toBe('25');
  });

  it('checks a late instance of a template with the names as they were', () => {
    const session = new TestSession();
    session.output('int base = 1;');
    session.output('class Plus(| int k |) { static int get() { return base + k; } }');
    session.output('String base = "gone";');
    expect(session.output('Plus(| 2 |).get()')).toBe('3');
  });

  it('names the classes of a cell through the package that it declares', () => {
    const cells = new Cells();
    expect(
      cells.enter(
        'package a.b; import a.b.*; import a.b.C.*; class C { static int n; static class D {} } D d; a.b.C.n',
      ),
    ).toEqual([]);
    expect(
      cells.enter('package a.b; import a.b.C.*; class C { static int n; static class D {} } D d;'),
    ).toEqual([]);
    expect(cells.enter('C.n + a.b.C.n')).toEqual([]);
  });

  it('reports a wrong instance every time', () => {
    const cells = new Cells();
    cells.enter(
      'class Half(| type t |) { t of(t x) { return x / 2; } } inline t half(type t, t x) { return x / 2; }',
    );
    for (const use of ['new Half(| String |)();', 'half(String, "s");']) {
      const expected = [
        expect.stringMatching(/^x \/ 2: the operator \/ does not apply to String and int \(in [hH]alf\(/),
      ];
      expect([cells.enter(use), cells.enter(use)]).toEqual([expected, expected]);
    }
  });

  it('reads a file of the source path again once it is written or mended', () => {
    const files = new Map<string, string>();
    const cells = new Cells(files);
    expect(cells.enter('Tool.answer()')).toEqual(["Tool: unknown name 'Tool'"]);
    files.set('Tool.spar', 'class Tool { static int answer() { return "42"; } }');
    expect(cells.enter('Tool.answer()')).toEqual(['"42": expected int, but this is String']);
    files.set('Tool.spar', 'class Tool { static int answer() { return 42; } }');
    expect(cells.enter('Tool.answer()')).toEqual([]);
  });

  it('lets go of cells whose declarations have been replaced', async () => {
    setFlagsFromString('--expose-gc');
    const cells = new Cells();
    const cell =
      'int x = x + y; int y = x; class P { int get() { return x; } } int f() { return new P().get(); }';
    const first = (() => {
      const { items, classes } = cells.program(cell);
      for (const item of items) if ('commit' in item) item.commit();
      return new WeakRef(classes[0]);
    })();
    for (let k = 0; k < 3; k++) cells.enter(cell);
    await new Promise((resolve) => setTimeout(resolve));
    runInNewContext('gc')();
    expect(first.deref()).toBeUndefined();
    expect(descriptions(cells)).toHaveLength(4);
  });
});

describe('what would never end', () => {
  it.each([
    [
      'class T(| int n |) { static int f() { return T(| n + 1 |).f(); } } T(| 0 |).f()',
      'more than 100 instances',
    ],
    ['class T(| int n |) extends T(| n + 1 |) {} new T(| 0 |)();', 'more than 100 instances'],
    ['class T(| int n |) { T(| 2*n |) a; T(| 2*n + 1 |) b; } new T(| 1 |)();', 'more than 2000 instances'],
    ['class T(| type t |) { T(| [t, t] |) next; } new T(| int |)();', 'at most 1024 elements'],
    ['inline void f(type t) { f([t]); } f(int);', 'more than 100 instances'],
    ['inline for (i :- 0:1000, j :- 0:1000) {}', 'more than 20000 iterations'],
    ['var a = b; var b = a;', "the type of 'a' depends on itself"],
    [
      Array.from({ length: 9000 }, (_, k) => `final int c${k} = c${k + 1};`).join('\n'),
      'depend on each other too deeply',
    ],
  ])('is one error, and the next cell is checked (%#)', (text, message) => {
    const cells = new Cells();
    expect(cells.enter(text)).toEqual([expect.stringContaining(message)]);
    expect(cells.enter('String s = "a" + Math.max(1, 2);')).toEqual([]);
  });

  it('ends where a condition on a parameter says so', () => {
    const factorial = 'class F(| int n |) { static final long VALUE = n < 2 ? 1 : n * F(| n - 1 |).VALUE; }';
    expect(new TestSession().output(`${factorial} F(| 20 |).VALUE`)).toBe('2432902008176640000');
  });
});
