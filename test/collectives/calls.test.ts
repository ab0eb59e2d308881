import { describe, expect, test } from 'vitest';
import { Notebook } from '../checking/notebook.ts';
import { predictAndRun, predictionOf } from '../explain/predictions.ts';
import { Lab, placed } from '../placement/lab.ts';

const ARRAYS = `import java.util.Arrays;
  ${placed('a', 8, '(block i)', 'int')} ${placed('m', [4, 6], '(block i), (cyclic j)')}
  foreach (i :- 0:8) a[i] = i;`;

describe('bad arguments', () => {
  const notebook = new Notebook(ARRAYS);

  test.each([
    ['Collectives.shift(null, 0, 1)', 'shift: the array is null'],
    ['Collectives.shift("a", 0, 1)', 'shift: the array is a java.lang.String, which is no array'],
    ['Collectives.reflect(a, 1)', 'reflect: there is no axis 1 in shape [8]'],
    ['Collectives.reflect(a, -1)', 'reflect: there is no axis -1 in shape [8]'],
    ['Collectives.copy(m, 1, 0, 6)', 'copy: index 6 is out of bounds for axis 1 of shape [4, 6]'],
    ['Collectives.copy(m, 2, 0, 1)', 'copy: there is no axis 2 in shape [4, 6]'],
    ['Collectives.swap(a, 0, -1, 2)', 'swap: index -1 is out of bounds for axis 0 of shape [8]'],
    ['Collectives.spread(m, 0, 1, new double[4])', 'spread: the target must have shape [6], not [4]'],
    ['Collectives.spread(m, 0, 1, new double[2,5])', 'spread: the target must have shape [2, 6], not [2, 5]'],
    ['Collectives.gather(a, new long[8])', 'gather: an array of long cannot hold elements of int'],
    ['Collectives.gather(new Object[1], new String[1])', 'an array of String cannot hold elements of Object'],
    ['Collectives.scatter(new int[7], a)', 'scatter: the target must have shape [7], not [8]'],
    ['Collectives.reflect(a[:] + 1, 0)', 'computed elements have no view'],
    [
      'Collectives.reflect(m.lowerTriangle(), 0)',
      'a view must be made of ranges, strides, reversals and transposes',
    ],
    ['Collectives.reduce(a, "sum")', 'reduce: the operator "sum" is none of "+", "*", "min", "max"'],
    ['Collectives.reduce(m, "&")', 'reduce: "&" does not apply to elements of double'],
    ['Collectives.reduce(new complex[2], "*")', 'reduce: "*" does not apply to elements of complex'],
    ['Collectives.search(a[3:3], "max")', 'search: there is nothing to search along axis 0 of shape [0]'],
    ['Collectives.search(m, 0, "max", new double[6])', 'must be an array of [double, int], not of double'],
    ['Collectives.search(new String[1], 0, "max", a)', 'search: elements of String have no order'],
    ['Collectives.transpose(m)', 'shape [4, 6] is not square in axes 0 and 1, so give it a target'],
    ['Collectives.skew(m, 1, 1, 1, 0)', 'skew: it needs two different axes, and both are 1'],
    ['Mesh.move(m[1,:], new double[4])', 'move: the target must have shape [6], not [4]'],
    ['Mesh.move(a, a[1:9])', 'Section 1:9 out of bounds for length 8'],
    ['Mesh.wrap(m, 2)', 'wrap: 2 + 2 ghost cells need an extent of 6, and axis 0 has 4'],
    ['Mesh.wrap(a, 0, 1, -1)', 'wrap: a ghost width cannot be negative, as -1 is'],
  ])('%s', (call, message) => {
    expect(notebook.run(`${call};`).error?.lines.join()).toContain(message);
  });
});

describe('values', () => {
  const lab = new Lab({ processors: 3 }, ARRAYS);
  const cyclic = (type: string, values: string) => `${type}[] <$ dist="[cyclic]" $> x = {${values}};`;

  test.each([
    ['String', '"p", "q", "r", null', 'Collectives.shift(x, 0, 1);', 'Arrays.toString(x)', '[null, p, q, r]'],
    ['[int, char]', "[1, 'p'], [2, 'q']", 'Collectives.reflect(x, 0);', 'x[0]', '[2, q]'],
    ['long', '1L << 62, 1L << 62, 5', '', 'Collectives.reduce(x, "+")', '-9223372036854775803'],
    ['int', '65536, 65537, 3', '', 'Collectives.reduce(x, "*")', '196608'],
    ['int', '1, 2, 3, 4', '', 'Collectives.reduce(x[:2] * x[2:], "+")', '11'],
    ['int', '1, 2, 3, 4', 'Collectives.spread(x, 0, 0, x[2:]);', 'Arrays.toString(x)', '[1, 2, 1, 1]'],
    ['int', '1, 2, 3, 4', 'Mesh.move(x[:3], x[1:]);', 'Arrays.toString(x)', '[1, 1, 2, 3]'],
    ['complex', '1+2i, 3i, 4', '', 'Collectives.reduce(x, "+")', '(5.0,5.0)'],
    [
      'boolean',
      'true, false, true',
      '',
      '[Collectives.reduce(x, "&"), Collectives.reduce(x, "|")]',
      '[false, true]',
    ],
    ['double', '', '', '[Collectives.reduce(x, "+"), Collectives.reduce(x, "max")]', '[0.0, -Infinity]'],
    ['double', '-2e6, -1e6, -3e6', '', 'Collectives.search(x, "max")', '[-1000000.0, 1]'],
    ['double', '0.0/0, 2, -3, 3, 0.0/0', '', 'Collectives.search(x, "maxabs")', '[-3.0, 2]'],
    ['long', '1, Long.MIN_VALUE, Long.MAX_VALUE', '', 'Collectives.search(x, "maxabs")[1]', '1'],
    [
      'int',
      '0, 1, 2, 3',
      'Collectives.shift(x, 0, Integer.MIN_VALUE, false);',
      'Arrays.toString(x)',
      '[0, 1, 2, 3]',
    ],
  ])('%s {%s}: %s %s', (type, values, call, result, text) => {
    expect(lab.run(`${cyclic(type, values)} ${call} System.out.print(${result});`).output).toBe(text);
  });

  test('a copy that was fetched before a collective is not used after it', () => {
    const { output } = new Lab({}, ARRAYS + placed('b', 8, '(block i)', 'int')).run(`
      for (k :- 0:2) { b[1:] = a[:7]; Collectives.reflect(a, 0); }
      System.out.print(Arrays.toString(b));`);
    expect(output).toBe('[0, 7, 6, 5, 4, 3, 2, 1]');
  });

  test('each iteration of a forall sees the array from before the loop', () => {
    const { output } = new Lab({}, ARRAYS).run(
      'forall (i :- 0:7) Collectives.copy(a, 0, i, i+1); System.out.print(Arrays.toString(a));',
    );
    expect(output).toBe('[0, 0, 1, 2, 3, 4, 5, 6]');
  });

  test('values cross through the transport', () => {
    const cut = new Lab({}, ARRAYS);
    const { transport } = cut.session.machine;
    const deliver = transport.deliver.bind(transport);
    transport.deliver = (transfers, planesOf) =>
      deliver(
        transfers.filter(({ from, to }) => from.processor === to.processor),
        planesOf,
      );
    const print = 'System.out.print(Collectives.reduce(a, "+") + Arrays.toString(a));';
    expect(cut.run(`Collectives.shift(a, 0, 1); ${print}`).output).toBe('0[0, 0, 2, 2, 4, 4, 6, 6]');
  });
});

describe('the ledger', () => {
  const charged = (code: string) =>
    new Set(new Lab({}, ARRAYS).traffic(code).sites.map(({ site }) => `${site.source} ${site.text}`));

  test.each([
    ['System.arraycopy(a, 0, a, 1, 7)', '#;'],
    ['Arrays.sort(a)', '#;'],
    ['Arrays.copyOf(a, 4)', '#;'],
    ['Arrays.fill(a, 1)', '<$ on=P[1] $> { #; }'],
    ['Arrays.hashCode(a)', 'foreach (i :- 0:4) m[i,0] = #;'],
    ['Arrays.toString(a)', 'foreach (i :- 0:4) m[i,0] = #.length();'],
    ['Collectives.reflect(a, 0)', '<$ on=P[1] $> { #; }'],
    ['m.reshaped([3, 8]).clone()', '#;'],
    ['a.selected(a)', '#;'],
    ['new String(c)', `${placed('c', 4, '(block i)', 'char')} #;`],
    ['text.append(c)', `${placed('c', 4, '(block i)', 'char')} var text = new StringBuffer(); #;`],
    ['in.read()', `${placed('c', 4, '(block i)', 'byte')} var in = new java.io.ByteArrayInputStream(c); #;`],
    [
      'Arrays.sort(s, new Order())',
      `class Order implements java.util.Comparator {
         public int compare(Object x, Object y) { return Arrays.hashCode(new int[0]); }
       }
       ${placed('s', 4, '(block i)', 'String')} #;`,
    ],
  ])('charges the traffic of %s to that call', (call, around) => {
    expect(charged(around.replace('#', call))).toEqual(new Set([`In[2] ${call}`]));
  });

  test('tells apart two callers of one library loop', () => {
    const calls = ['Arrays.fill(a, 1)', 'Arrays.fill(a, 2)'];
    const code = calls.map((call) => `<$ on=P[1] $> { ${call}; }`).join('');
    expect(charged(code)).toEqual(new Set(calls.map((call) => `In[2] ${call}`)));
  });

  test('names the call that breaks nocommunication', () => {
    const code = '<$ nocommunication $> { Collectives.swap(a, 0, 0, 1); Collectives.swap(a, 0, 1, 2); }';
    expect(() => new Lab({}, ARRAYS).run(code)).toThrow('Collectives.swap(a, 0, 1, 2) communicates');
  });

  test('follows the switches', () => {
    const lab = new Lab({}, ARRAYS);
    expect(lab.counts('void turn() { Collectives.reflect(a, 0); } turn();')).toEqual([4, 8]);
    lab.configure({ off: ['aggregation'] });
    expect(lab.counts('turn();')).toEqual([8, 8]);
  });
});

describe('%%explain', () => {
  test.each([
    'Collectives.skew(m, 1, 2); Mesh.wrap(m, 1); double s = Collectives.reduce(m, "+");',
    'for (k :- 0:500) Collectives.shift(a, 0, k % 3, k < 100);',
    'for (k :- 0:4) Mesh.move(m[k,:], m[0,:].reversed());',
    'Arrays.sort(a); System.arraycopy(a, 0, a, 1, 7);',
    'int p = Mesh.processors() / 2; int[] <$ on=(lambda (ghost i @p) P[@p:][(block i)]) $> b = new int[8]; b[:] = a[:];',
    'Collectives.shift(a, 3, 1);',
  ])('predicts %s', (code) => {
    expect(predictAndRun(new Lab({}, ARRAYS), code).isExact).toBe(true);
  });

  test("lists a loop of the library's at its call", () => {
    const { loops } = predictionOf(new Lab({}, ARRAYS), 'Arrays.fill(a, 1); Arrays.fill(a, 2);');
    expect(loops.map(({ site }) => site.text)).toEqual(['Arrays.fill(a, 1)', 'Arrays.fill(a, 2)']);
  });

  test.each([
    ['Collectives.swap(a, 0, 0, Collectives.search(a, "max")[1]);', 'Collectives.swap('],
    ['Collectives.reflect(a, 0); Mesh.move(m[a[7] % 4, :], new double[6]);', 'Mesh.move('],
    ['int[] k = {0, 1}; Collectives.reflect(k, 0); a[0] = a[7*k[0]];', 'a[7*k[0]]'],
    ['<$ on=P[1] $> { Collectives.reflect(a, 0); }', 'Collectives.reflect('],
  ])('says that it cannot tell for %s', (code, place) => {
    const { gaps } = predictionOf(new Lab({}, ARRAYS), code);
    expect(gaps.map(({ site }) => site.text)).toContainEqual(expect.stringContaining(place));
  });
});

describe('%%check', () => {
  const notebook = new Notebook(ARRAYS);

  test('finds nothing in calls that are in order, or that touch different elements', () => {
    const code =
      'Collectives.skew(m, 0, 1); Mesh.wrap(a, 1); foreach (i :- 0:4) Collectives.swap(a, 0, i, 7-i);';
    expect(notebook.check(code)).toMatchObject({ kinds: [], iterations: 4 });
  });

  test('finds a race between calls', () => {
    const { findings } = notebook.check('foreach (i :- 0:3) Collectives.copy(a, 0, i, i+1);', 'orders=0');
    expect(findings).toMatchObject([{ kind: 'race', place: 'a[1]' }]);
    expect(findings[0].accesses![0].text).toBe('Collectives.copy(a, 0, i, i+1)');
  });

  test('takes the rounding of a sum for what it is', () => {
    const code =
      'double[] <$ dist="[cyclic]" $> x = {1e16, 1, 1, 1, -1e16}; double s = Collectives.reduce(x, "+");';
    expect(notebook.check(code).kinds).toEqual(['rounding']);
  });
});

test('the outputs keep ghost cells apart, after a change of processors too', () => {
  const notebook = new Notebook(
    '%processors 3\ndouble[] <$ on=(lambda (ghost i 2) P[(block i)]) $> a = new double[12];',
  );
  const [table, map] = notebook.run('%processors 4\n%placement a\n%ownership a[0:6]').shown.slice(-2);
  const rows = Array.from(
    table.matchAll(/^P\d +\S+ +(\d+) +(\d+)/gm),
    ([, interior, ghosts]) => `${interior}+${ghosts}`,
  );
  expect(rows).toEqual(['2+2', '2+0', '2+0', '2+2']);
  expect(table).toContain('Imbalance 1.00');
  expect(map).toMatch(/\(0\) +\(0\) +0 +0 +1 +1/);
});
