/** A live notebook goes to ranks and back, is stopped there, and loses a rank. */
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { placed } from '../placement/lab.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';
import { Book } from './book.ts';
import { cpuTicks, descendantsOf, isAlive, ranksUnder, until } from './processes.ts';

const WORKSPACE = [
  `${placed('A', [9, 7], '(block i), (block j)')}${placed('half', 10, '(cyclic i), _all', 'long')}
   ${placed('names', 5, '(block i)', 'String')}${placed('Z', 6, '(cyclic i)', 'complex')}
   double[*,*] <$ on=@A $> B = new double[9,7];
   foreach (i :- 0:9, j :- 0:7) A[i,j] = 10*i + j;
   foreach (i :- 1:9, j :- 0:7) B[i,j] = A[i-1,j];
   foreach (i :- 0:10) half[i] = (1L << 40) + i;
   foreach (i :- 0:5) names[i] = "n" + i;
   foreach (i :- 0:6) Z[i] = complex(i, -i);
   int[] large = new int[100000]; foreach (i :- 0:100000) large[i] = i;
   var turned = A.transposed(); var picked = half.selected(new int[] {7, 2, 2}); var alias = A;`,
  `class Node { static int made; Node next; long value; Node(long v) { value = v; made++; } }
   class Box(| type t |) { t held; public String toString() { return "box of " + held; } }
   Node ring = new Node(-5L << 33); ring.next = new Node(2); ring.next.next = ring;
   int old = 1; int first() { return old; }
   Object box; Runnable greet; int twice(int x) { return x; }
   var table = new java.util.Hashtable(); var dice = new java.util.Random(5); Integer seven = 7;
   String literal = "same"; Class kind = ring.getClass(); [int, String] pair = [3, "three"];`,
  `{ var made = new Box(| Node |)(); made.held = ring; box = made; }
   { final int n = 41; greet = new Runnable() { public void run() { System.out.print("hello " + n); } }; }
   table.put(ring, new StringBuffer("kept")); dice.nextInt(); Math.random();`,
  `String old = "shadowed"; int twice(int x) { return 2*x; } int reached = 1; int failing = 1/(reached - 1); int never = 2;`,
];

const QUESTIONS = `
  System.out.println(A[8,6] + " " + B[8,6] + " " + half[9] + " " + names[4] + " " + Z[5] + " " + large[99999]);
  alias[1,2] += 1; System.out.println(turned[2,1] + " " + picked[0] + " " + (ring.next.next == ring) + " " + ring.value);
  System.out.println(Node.made + " " + first() + " " + old + " " + twice(reached) + " " + box + " " + pair);
  greet.run(); System.out.println(" " + table.get(ring) + " " + dice.nextInt() + " " + Math.random());
  System.out.println((seven == Integer.valueOf(7)) + " " + (literal == "same") + " " + (kind == Node.class));
  foreach (i :- 1:9, j :- 0:7) B[i,j] += A[i-1,j];`;

describeWith(['mpiexec', 'mpicc'], 'a live notebook', () => {
  test('keeps arrays, objects, methods and switches on its way to ranks, to other ranks, and back', async () => {
    const [moving, staying] = [Book.forTest(), Book.forTest()];
    const both = async (code: string) => {
      const [moved, stayed] = await Promise.all([moving.attempt(code), staying.attempt(code)]);
      expect([moved.stdout, moved.text, moved.error]).toEqual([stayed.stdout, stayed.text, stayed.error]);
      expect(moved.report.traffic.pairs).toEqual(stayed.report.traffic.pairs);
      return moved;
    };
    await both('%processors 2x2\n%opt reuse off');
    for (const cell of WORKSPACE) await both(cell);
    for (const [line, answer] of [
      ['%backend mpi', 'Cells run on 4 MPI ranks.'],
      ['%backend mpi js ranks=3', 'Cells run on 3 MPI ranks.'],
      ['%backend auto', 'The ranks have ended, and their variables are back in the simulator.'],
    ]) {
      expect(await moving.value(line)).toBe(answer);
      await staying.run('');
      expect((await both(QUESTIONS)).error).toBeUndefined();
      await both('%who\n%opt\n%placement A B turned\n%traffic all');
      await both('%redistribute A (lambda (i j) P[(cyclic j), (block i)])\nnever');
      await both('%redistribute A (lambda (i j) P[(cyclic j), (block i)])\n%processors 3x2\nB');
    }
    await until(() => ranksUnder(process.pid).length === 0);
  });

  test('runs the example of the manual', async () => {
    const [, code, messages, bytes] = /```spar\n(.*?traffic: (\d+) messages, (\d+) bytes)/s.exec(
      readFileSync(packagePath('docs', 'mpi.md'), 'utf8'),
    )!;
    const { traffic, host } = (await Book.forTest().run(code)).report;
    expect([traffic.messages, traffic.bytes, host?.measured?.ranks]).toEqual([+messages, +bytes, 4]);
  });

  test('Stop ends a launcher that waits in a queue', async () => {
    const folder = new Folder({ queue: 'touch "$0.entered"; exec sleep 100' });
    const book = Book.forTest();
    await book.run('int kept = 5;');
    const running = book.attempt(`%backend mpi launcher="sh ${folder.path('queue')}" address=127.0.0.1`);
    await until(() => existsSync(folder.path('queue.entered')));
    const started = descendantsOf(process.pid);
    book.workspace.interrupt();
    expect((await running).error?.name).toBe('Interrupted');
    expect(started).not.toEqual([]);
    await until(() => !started.some(isAlive));
    expect(await book.value('%backend\nkept')).toBe('The backend is auto.\n5');
  });

  describe('on two ranks', () => {
    const started = async () => {
      const book = Book.forTest();
      await book.run(
        `%processors 2\n%backend mpi\n${placed('a b', 1000, '(block i)')} int n = 0; long spins;`,
      );
      return book;
    };

    test('Stop ends any kind of cell, and keeps the variables equal on all ranks', async () => {
      const book = await started();
      const stop = async (code: string) => {
        const { error } = await book.during(code.replace('GO;', 'System.out.println("go");'), () =>
          book.workspace.interrupt(),
        );
        expect(error?.lines, code).toEqual([
          'Interrupted: the cell was stopped; variables keep the values they had',
        ]);
      };
      // Each rank writes its own value of the variable into its own part.
      const isEqualEverywhere = (name: string) =>
        book.value(`foreach (i :- 0:1000) b[i] = ${name};\nb[0] == b[999]`);

      // No message keeps these ranks in step.
      await stop('for (;;) { foreach (i :- 0:1000) a[i]++; if (++n == 5) GO; }');
      expect(await book.value('n > 0 && a[0] == n && a[999] == n')).toBe('true');
      await stop('GO; for (;;) { foreach (i :- 1:1000) b[i] = a[i-1]; for (i :- 0:1000) a[i] += 0; }');
      await stop('for (;;) if (++spins == 1000000) GO;');
      expect(await isEqualEverywhere('spins')).toBe('true');
      await stop(
        'GO; foreach (i :- 0:1000) { double x = 0; while (i == 999 && x >= 0) x = x * 0.5 + 1; b[i] = x; }',
      );
      await stop(
        'int[] copies = new int[1000]; GO; foreach (i :- 0:1000) <$ on=P[(block @i)] $> { int x = 1; copies[i] = 1; while (i == 0 && x > 0) x |= 1; }',
      );
      expect(await isEqualEverywhere('copies[1] + 2*copies[998]')).toBe('true');
      book.input = new Proxy([], { get: () => () => new Promise(() => {}) });
      await stop('GO; System.in.read();');
      expect(await book.value('a[0] == n && a[999] == n')).toBe('true');
    });

    test('idle ranks use no CPU', async () => {
      await started();
      const ranks = ranksUnder(process.pid);
      expect(ranks).toHaveLength(2);
      // V8 goes on compiling and collecting for a moment.
      await until(async () => {
        const before = ranks.map(cpuTicks);
        await new Promise((resolve) => setTimeout(resolve, 1000));
        return ranks.every((rank, k) => cpuTicks(rank) === before[k]);
      });
    });

    test('a rank that is killed fails the cell, which says what is gone, and the next starts new ranks', async () => {
      const book = await started();
      await book.run(
        'class Holder { double[] values; }\nvar holder = new Holder(); holder.values = a; int[] small = {1, 2, 3}; int square(int x) { return x*x; } n = 6;',
      );
      const ranks = ranksUnder(process.pid);
      let killedAt = 0;
      const { error } = await book.during(
        'n = 7; System.out.println("go"); for (;;) foreach (i :- 1:1000) b[i] = ++a[i-1] * 0;',
        () => {
          killedAt = performance.now();
          process.kill(ranks[1], 'SIGKILL');
        },
      );
      expect(performance.now() - killedAt).toBeLessThan(20_000);
      expect(error?.lines).toEqual([
        expect.stringMatching(/^MpiError: rank [01] of 2 died$/),
        'These variables are gone: a, b, holder.',
        'The other variables, and all methods and classes are as they were before this cell.',
        'The next cell starts new ranks.',
      ]);
      await until(() => !ranks.some(isAlive));
      expect(await book.value('square(n) + small[2]')).toBe('39');
      expect((await book.attempt('a[0]')).error?.name).toBe('CompileError');
      expect(await book.value('%backend')).toContain('on 2 ranks');
    });

    test('an error on one rank is the error of all', async () => {
      const folder = new Folder({
        // Only rank 1 has too little memory for its part.
        launch: '#!/bin/sh\n[ "$OMPI_COMM_WORLD_RANK" = 1 ] && ulimit -d 3000000\nexec "$@"\n',
      });
      const book = Book.forTest();
      const launcher = `mpiexec -n 2 sh ${folder.path('launch')}`;
      await book.run(
        `%processors 2\n%backend mpi launcher="${launcher}" address=127.0.0.1\n${placed('a', 8, '(block i)', 'int')}`,
      );
      const division = await book.attempt('foreach (i :- 0:8) a[i] = 70 / (7 - i);');
      expect(division.error?.lines[0]).toBe('java.lang.ArithmeticException: / by zero');
      const { error } = await book.attempt(
        `${placed('huge', 1e9, '(block i)')} System.out.println(huge[999999999]);`,
      );
      expect(error?.name).toBe('java.lang.OutOfMemoryError');
      expect(error?.lines.slice(-2)).toEqual([
        'This happened on rank 1, and ended the cell on all.',
        'These variables are gone: huge.',
      ]);
      expect(await book.value('a[0] + " " + a[6] + " " + a[7]')).toBe('10 70 0');
    });
  });
});

describe('a cell that cannot get its ranks changes nothing', () => {
  test.each([
    ['%backend mpi launcher=no-such-mpiexec', 'apt install openmpi-bin libopenmpi-dev'],
    ['%backend mpi launcher="mpiexec -n 2" ranks=3', 'the number of ranks is given twice'],
    ['%backend mpi launcher="mpiexec | tee log"', "'|' needs quotes"],
    ['%backend mpi ranks=0', 'ranks must be a whole number, at least 1'],
    ['%backend mpi rank=2', 'did you mean ranks?'],
    ['%backend mpi launcher="srun', 'this quote is not closed'],
    ['kept++;\n%backend mpi', 'must come before the code of its cell'],
  ])('%s', async (line, message) => {
    const book = Book.forTest();
    await book.run('int kept = 5;');
    expect((await book.attempt(`${line}\nkept++;`)).error?.lines.join('\n')).toContain(message);
    expect(await book.value('%backend\nkept')).toBe('The backend is auto.\n5');
  });
});
