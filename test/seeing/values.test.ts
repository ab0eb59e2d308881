import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { OUTPUT_BYTES } from '../../kernel/display/output.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { rowsOf } from '../display/reading.ts';
import { TestNotebook } from '../workspace/notebook.ts';

const book = new TestNotebook();
book.run(
  'class Node { long id = 1L << 40; Node next; } class Named { public String toString() { return "<me>"; } }',
);
const rows = (code: string) => rowsOf(book.run(code).outputs[0]).map((row) => Object.values(row).join('|'));

describe("a cell's last value", () => {
  it('lists inherited fields of every kind, as text', () => {
    const declared =
      'class Rich extends Node { complex z = 2i; [int, char] t = [1, \'c\']; String s = "<b>"; Named n = new Named(); int[] a = {1, 2}; }';
    expect(rows(`${declared} new Rich()`)).toEqual([
      'id|long|1099511627776',
      'next|Node|null',
      'z|complex|(0.0,2.0)',
      't|[int, char]|[1, c]',
      's|String|"<b>"',
      'n|Named|<me>',
      'a|int[]|2 elements: {1, 2}',
    ]);
  });

  it('names the object that closes a cycle', () => {
    expect(rows('Node ring = new Node(); ring.next = new Node(); ring.next.next = ring; ring').at(-1)).toBe(
      '  next|Node|the same as ring',
    );
  });

  it('shows the start of a huge structure, and moves nothing', () => {
    const { outputs, report } =
      book.run(`class Tree { Tree[] children; double[] <$ on=(lambda (i) P[(block i)]) $> load = new double[8]; Node list; }
      Tree root = new Tree(); root.children = new Tree[1000]; for (k :- 0:1000) root.children[k] = new Tree();
      for (k :- 0:200000) { Node head = new Node(); head.next = root.list; root.list = head; } root`);
    expect(rowsOf(outputs[0]).length).toBeLessThan(50);
    expect(outputs[0].data['text/plain']).toMatch(/994 more.*8 elements, placed: \{0.0, .*…\}.*Node\(id=/s);
    expect(report.traffic.messages).toBe(0);
  });

  it('is the text of a toString, a plain tuple or a complex number, as the program prints it', () => {
    expect(['new Named()', '[1, 2.5, new Named()]', '3 - 4i'].map((code) => book.run(code).text)).toEqual([
      '<me>',
      '[1, 2.5, <me>]',
      '(3.0,-4.0)',
    ]);
    expect(book.run('3 - 4i').outputs[0].data['text/html']).toMatch(/3\.0 - 4\.0i.*abs 5, arg -0\.927295/);
  });

  it('looks into tuples and into the elements of arrays', () => {
    expect(rows('[7, new int[] {4}]')).toEqual(['[0]|int|7', '[1]|int[]|1 element: {4}']);
    expect(rows('new Node[] {new Node(), null}')).toEqual(['Node(id=1099511627776, next=null)|null']);
    expect(book.run('new int[][] {{1, 2}, {3}}').text).toMatch(/\n0 +1 +2\n1 +3$/);
    expect(book.run('Object[] self = new Object[1]; self[0] = self; self').text).toMatch(/\{…\}$/);
  });
});

describe('%stores', () => {
  it('shows what the manual says', () => {
    const page = readFileSync(packagePath('docs', 'outputs.md'), 'utf8');
    const [, code, shown] = /## Local stores.*?```spar\n(.*?)```\s*```text\n(.*?)```/s.exec(page)!;
    expect(book.run(code).text.slice(0, shown.length)).toBe(shown);
  });

  it('shows the elements that a cyclic layout deals out, and replicas once', () => {
    const { text } = book.run(`%processors 2x2
      int[] <$ on=(lambda (i) P[(cyclic i), _all]) $> c = new int[5]; foreach (i :- 0:5) c[i] = -i;\n%stores c`);
    expect(text).toMatch(
      /P0 \[0:5:2\]: 3 elements, the same on processors 0,1\n0 +2 +4\n0 +-2 +-4\nP2 .*\n +1 +3\n-1 +-3$/,
    );
  });

  it('stays small for a large array on many processors', () => {
    const [output] = book.run(
      '%processors 8x8\nbyte[*,*,*] <$ on=(lambda (i j k) P[(block j), (block k)]) $> big = new byte[9,200,200];\n%stores big',
    ).outputs;
    expect(output.data['text/plain']).toContain('Not shown: 56 further stores');
    expect(JSON.stringify(output).length).toBeLessThan(OUTPUT_BYTES);
  });

  it.each([
    ['%stores', "expected an array's name"],
    ['%stores c 64', 'the last processor is P63'],
    ['%stores c c', 'expected the number of a processor'],
    ['int[] view = c.reversed();\n%stores view', 'view is a view'],
  ])('refuses %s', (code, cause) => expect(book.failure(code)).toContain(cause));
});
