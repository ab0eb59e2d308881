import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { placed } from '../placement/lab.ts';
import { Folder } from '../support/folder.ts';
import { Notebook } from './notebook.ts';

const ARRAYS = `${placed('a b', 8, '(block i)', 'int')} ${placed('u', 1000, '(cyclic i)')}
  foreach (i :- 0:8) a[i] = i; foreach (i :- 0:1000) u[i] = 1.0 / (i + 1); double sum; int n;`;

describe('results that differ', () => {
  test('from one processor are traced to the false promise', () => {
    const { findings } = new Notebook(ARRAYS).check('<$ independent $> foreach (i :- 1:8) a[i] = a[i-1];');
    // Processor 1 has fetched a[1] before processor 0 has changed it.
    expect(findings[1]).toMatchObject({ kind: 'processors', place: 'a[2]', expected: '0', actual: '1' });
  });

  test('between orders name the first place and a seed that repeats it', () => {
    const code = 'foreach (i :- 0:8) a[i] = n++;';
    const [, found] = new Notebook(ARRAYS).check(code, 'orders=5 seed=7').findings;
    expect(found).toMatchObject({ kind: 'order', seed: 7, place: expect.stringMatching(/^a\[\d\]$/) });
    expect(new Notebook(ARRAYS).check(code, 'seed=7 orders=1').findings[1]).toEqual(found);
    const others = [8, 9, 10].map(
      (seed) => new Notebook(ARRAYS).check(code, `seed=${seed}`).findings[1].actual,
    );
    expect(new Set([found.actual, ...others]).size).toBeGreaterThan(1);
  });

  test.each([
    ['each { System.out.println("a"); System.out.println("b"); }', 'line 1 of stdout', '"a"', '"b"'],
    ['foreach (i :- 0:2) __println(2, i);', 'line 1 of stderr', '"0"', '"1"'],
    [
      'foreach (i :- 0:2) throw new Error("at " + i);',
      "the cell's ending",
      '"java.lang.Error: at 0"',
      '"java.lang.Error: at 1"',
    ],
    ['try { foreach (i :- 0:2) b[i] = 6 / (1 - i); } catch (Exception e) {}', 'b[0]', '6', '0'],
    [
      'class P { P next; String s = ""; } P p = new P(); p.next = new P(); foreach (i :- 0:2) p.next.s += i;',
      'p.next.s',
      '"01"',
      '"10"',
    ],
    ['int f() { int k = 1; each { k += 1; k *= 3; } return k; }\nf()', 'f()', '6', '4'],
  ])('%s', (code, place, expected, actual) => {
    const { findings, report } = new Notebook(ARRAYS).check(code);
    expect(findings.at(-1)).toMatchObject({ kind: 'order', seed: 1, place, expected, actual });
    expect(report.status).toBe('error');
  });

  test.each(['foreach (i :- 0:2) a[i] = a[1-i];', 'foreach (i :- 0:2) __println(1, i);'])(
    'mark the loop that made them: %s',
    (loop) => {
      const { error } = new Notebook(ARRAYS).check(`foreach (i :- 0:2) b[0] = 1;\n${loop}`);
      expect(error!.lines.join('\n')).toContain('In[2]:3:1: error: the result depends on the order');
    },
  );

  test('include a cell that would never end', () => {
    const { findings } = new Notebook('int n;').check('each { n = 1; n = 0; } while (n > 0) {}');
    expect(findings.at(-1)).toMatchObject({ kind: 'order', actual: expect.stringContaining('not reached') });
  });
});

describe('rounding', () => {
  test('is a warning, with its size', () => {
    const { findings, report, stderr } = new Notebook(ARRAYS).check(
      'foreach (i :- 0:1000) sum += u[i]; System.out.println(Math.sqrt(sum));',
    );
    expect(findings).toMatchObject([{ kind: 'rounding', severity: 'warning', place: 'sum' }]);
    const { expected, actual, size } = findings[0];
    let sum = 0;
    for (let i = 0; i < 1000; i++) sum += 1 / (i + 1);
    expect([Number(expected), size!.absolute]).toEqual([sum, Math.abs(sum - Number(actual))]);
    expect([report.status, stderr]).toEqual([
      'ok',
      expect.stringContaining('warning: only rounding differs'),
    ]);
  });

  test('is still that when it has grown', () => {
    const code = 'double[] v = {1e17, 1, -1e17, 1, 1, 1}; foreach (i :- 0:6) sum += v[i]; n = (int) sum;';
    const { kinds, report } = new Notebook(ARRAYS).check(code);
    expect([kinds, report.status]).toEqual([['rounding'], 'ok']);
  });

  test('hides no real difference', () => {
    const { findings } = new Notebook(ARRAYS).check(
      'foreach (i :- 0:1000) sum += u[i]; each { n = 1; n = 2; }',
    );
    expect(findings.at(-1)).toMatchObject({ kind: 'order', place: 'n' });
  });
});

test.each([
  'long start = System.nanoTime(); foreach (i :- 0:8) b[i] = i; System.out.println(System.nanoTime() - start);',
  'long[] when = new long[8]; foreach (i :- 0:8) when[i] = System.nanoTime() + System.currentTimeMillis();',
  'var random = new java.util.Random(); for (i :- 0:8) a[i] = random.nextInt(); foreach (i :- 0:8) b[i] = a[i];',
  'foreach (i :- 0:8) a[i] = new java.util.Random().nextInt();',
  'foreach (i :- 0:8) u[i] = Math.random();',
  'foreach (i :- 0:8) a[i] = new Object().hashCode();',
  'foreach (i :- 0:8) b[i] = i; System.out.println(new Object() + " " + a.hashCode());',
])('the clock and chance raise no alarm: %s', (code) => {
  const notebook = new Notebook(`${ARRAYS} a.hashCode();`);
  for (let time = 0; time < 2; time++) expect(notebook.check(code).messages).toEqual([]);
});

test('a trial starts with the identities of the workspace', () => {
  const notebook = new Notebook(`class Node { Node next; static int count = 5; }
    Node ring = new Node(); ring.next = ring; Node chain; for (k :- 0:50000) { Node n = new Node(); n.next = chain; chain = n; }
    String word = "abc", other = new String("abc"); Object kind = ring.getClass(), box = 7, nodes = new Node[] {ring}; Node.count++;
    String[] <$ on=(lambda (i) P[(cyclic i)]) $> words = new String[5]; words[3] = word; int[] room = new int[2]; room.setRoom(9);`);
  const { messages, report } =
    notebook.check(`System.out.println((ring.next == ring) + " " + (word == "abc") + " " + (other == "abc")
    + " " + (kind == Node.class) + " " + (box == (Object) 7) + " " + (nodes instanceof Node[]) + " " + (words[3] == word)
    + " " + Node.count + " " + room.getRoom() + " " + (chain.next != null));`);
  expect([messages, report.stdout]).toEqual([[], 'true true false true true true true 6 9 true\n']);
});

describe('what the cell leaves', () => {
  const CELL = `int twice(int k) { return 2*k; } int fresh = ++n;
    foreach (i :- 0:8) b[i] += twice(a[(3*i + 1) % 8]);
    System.out.println("once");
    fresh + b[7]`;

  test('is what an ordinary run leaves, traffic and cached schedules too', () => {
    const [checked, plain] = ['%%check', ''].map((magic) => {
      const notebook = new Notebook(ARRAYS);
      return [`${magic}\n${CELL}`, CELL, 'twice(n)', '%traffic all'].map((code) => {
        const { report, shown } = notebook.run(code);
        return [report.status, report.stdout, report.traffic, report.host, shown.at(-1)];
      });
    });
    expect(checked).toEqual(plain);
  });

  test('has each file and the input used once', () => {
    const folder = new Folder();
    const notebook = new Notebook(`import java.io.*; ${ARRAYS} String folder = ${JSON.stringify(folder.root)};
      var log = new PrintStream(new FileOutputStream(folder + "/log", true));`);
    notebook.input = ['first\n', 'second\n'];
    const reading = 'new BufferedReader(new InputStreamReader(System.in)).readLine()';
    const { messages, seeds, report } = notebook.check(`String line = ${reading};
      log.println(line); foreach (i :- 0:8) b[i] = i;
      var out = new FileWriter(folder + "/brief"); out.write(line); out.close();
      System.out.println(new BufferedReader(new FileReader(folder + "/brief")).readLine() + new File(folder).list().length);
      System.out.println(new File(folder + "/brief").delete());
      try { new FileReader(folder + "/brief"); } catch (FileNotFoundException e) { n = 1; }`);
    expect([messages, seeds, report.stdout]).toEqual([[], [1, 2, 3], 'first2\ntrue\n']);
    expect([readdirSync(folder.root), folder.read('log')]).toEqual([['log'], 'first\n']);
    expect(notebook.value(reading)).toBe('second');

    const { findings } = notebook.check(
      'var two = new PrintStream(folder + "/two"); each { two.print(1); two.print(2); }',
    );
    expect(findings).toMatchObject([{ kind: 'order', place: `line 1 of the file ${folder.path('two')}` }]);
    expect(folder.read('two')).toBe('12');
  });

  test('after an exception is what it had done, and the races are told too', () => {
    const notebook = new Notebook(`${ARRAYS} int f() { return 1; } int g() { return 1; }`);
    const { error, kinds } = notebook.check(
      'int f() { return 2; } foreach (i :- 1:9) a[i] = a[i-1]; int g() { return 2; } int n = 5;',
    );
    expect([error!.name, kinds]).toEqual(['java.lang.ArrayIndexOutOfBoundsException', ['race']]);
    expect(error!.lines.join('\n')).toContain('error: race on a[1]');
    expect(notebook.value('"" + f() + g() + n + a[7]')).toBe('2100');
  });

  test('after a stop in a trial is whole', () => {
    const notebook = new Notebook(ARRAYS);
    notebook.onPrint = () => void (notebook.stop[0] = 1);
    const { error, incomplete } = notebook.check(
      'int f() { return 3; } foreach (i :- 0:8) b[i] += f(); n++; __println(1, "last");',
    );
    expect([error!.name, incomplete]).toEqual(['Interrupted', 'it was stopped']);
    notebook.stop[0] = 0;
    expect(notebook.value('"" + n + b[7] + f()')).toBe('133');
    expect(notebook.check('foreach (i :- 0:8) b[i] += f();').messages).toEqual([]);
  });

  test('after a stop in a long watch is whole too, and the findings so far are told', () => {
    const notebook = new Notebook(ARRAYS);
    notebook.onPrint = (text) => void (notebook.stop[0] = Number(text.includes('still watching')));
    const { error, kinds } = notebook.check(
      'foreach (i :- 1:8) a[i] = a[i-1]; foreach (i :- 0:20000000) {} n = 4;',
    );
    expect([error!.name, kinds]).toEqual(['Interrupted', ['race']]);
    notebook.stop[0] = 0;
    expect(notebook.value('n + a[7]')).toBe('4');
  }, 60_000);

  test.each(['<$ on=P[9] $> n = 1;', '<$ nocommunication $> n = a[3];'])(
    'is not compared if placement ends it: %s',
    (code) => {
      const { findings, incomplete, report } = new Notebook(ARRAYS).check(code);
      expect([findings, incomplete, report.status]).toEqual([
        [],
        'the cell failed over its placement',
        'error',
      ]);
    },
  );
});

test('the depth at which the stack overflows is not compared', () => {
  const code = 'int depth; void dive() { depth++; dive(); } try { dive(); } catch (StackOverflowError e) {}';
  const { findings, shown, report } = new Notebook().check(code);
  expect([findings, report.status]).toEqual([[], 'ok']);
  expect(shown[0]).toContain('incomplete, because a trial run ran out of stack');
});

test('a clean cell says what was checked', () => {
  const { shown, report } = new Notebook(ARRAYS).check('foreach (i :- 0:8) b[i] = i;', 'orders = 5, seed=7');
  expect(shown).toEqual([
    'Checked 1 parallel loop (8 iterations), and compared with one processor and with 5 other orders (seeds 7 to 11): no problems.',
  ]);
  expect(JSON.parse(JSON.stringify(report.check))).toEqual({
    loops: 1,
    iterations: 8,
    seeds: [7, 8, 9, 10, 11],
    findings: [],
    omitted: 0,
  });
});

test.each([
  ['order=2', 'did you mean orders?'],
  ['orders=-1', 'orders must be a whole number from 0 to 1000'],
  ['seed', 'seed must be a whole number'],
  ['seed=1 seed=2', 'seed is given twice'],
  ['\n%%explain', '%%check must run the cell'],
  ['=3', 'expected orders or seed'],
])('%%%%check %s is refused, and nothing runs', (options, message) => {
  const { error, report } = new Notebook().run(`%%check ${options}\nSystem.out.println(1);`);
  expect([error!.lines.join('\n'), report.stdout]).toEqual([expect.stringContaining(message), '']);
});

test('the manual shows what its example gives', () => {
  const [code, printed] = Array.from(
    readFileSync('docs/check.md', 'utf8').matchAll(/```\w*\n(.*?)\n```/gs),
    (block) => block[1],
  );
  const { shown, error } = new Notebook().run(code);
  expect([...shown, ...error!.lines].join('\n').replaceAll('In[2]', 'In[1]')).toBe(printed);
});
