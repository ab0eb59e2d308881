import { expect, test } from 'vitest';
import { placed } from '../placement/lab.ts';
import { Notebook } from './notebook.ts';

// Each of the four processors has two elements of a and b in a row, and every fourth of c.
const notebook = new Notebook(`${placed('a b', 8, '(block i)', 'int')} ${placed('c', 8, '(cyclic i)', 'int')}
  ${placed('twice', 8, '(block i), _all', 'int')}
  int[] swap = {1,0,3,2,5,4,7,6}, far = {0,1,2,3,4,5,6,0};
  int get(int k) { return <$ resident $> b[k]; }
  String name(Object o) { return "" + o; }`);

test.each([
  ['foreach (i :- 0:7) a[i] = <$ resident $> b[i+1];', 'b[i+1]', 'b[2]', [1], 0],
  ['foreach (i :- 0:7) a[i] = b[i+1] + (<$ resident $> b[1+i]);', 'b[1+i]', 'b[2]', [1], 0],
  ['foreach (i :- 0:8) a[i] = <$ resident $> b[far[i]];', 'b[far[i]]', 'b[0]', [0], 3],
  ['foreach (i :- 0:7) a[i] = get(i+1);', 'b[k]', 'b[2]', [1], 0],
  ['foreach (i :- 0:8) <$ on=P[1], resident $> a[i] = i;', 'a[i]', 'a[0]', [0], 1],
  ['foreach (i :- 0:8) <$ on=P[0] $> a[i] = <$ resident $> twice[i];', 'twice[i]', 'twice[4]', [2, 3], 0],
  ['<$ independent $> foreach (i :- 0:7) a[i] = name(null).length() + get(i+1);', 'b[k]', 'b[2]', [1], 0],
  ['a[0] = <$ resident $> c[3];', 'c[3]', 'c[3]', [3], 0],
  ['System.out.println(<$ resident $> c[4]);', 'c[4]', 'c[4]', [0], 1],
  ['<$ on=P[2] $> a[4] = <$ resident $> c[1];', 'c[1]', 'c[1]', [1], 2],
])('%s is not resident', (code, text, place, holders, processor) => {
  const { findings, report } = notebook.check(`%opt owner-selection off\n${code}`);
  expect(findings).toMatchObject([{ kind: 'resident', accesses: [{ text }], place, holders, processor }]);
  expect(report.status).toBe('error');
});

test.each([
  'foreach (i :- 0:8) <$ resident $> a[i] = b[i] + far[i];',
  'foreach (i :- 0:8) a[i] = <$ resident $> b[swap[i]];',
  'foreach (i :- 0:8) a[i] = c[i] + get(i);',
  'foreach (i :- 0:7) if (i % 2 == 0) a[i] = <$ resident $> b[i+1];',
  'foreach (i :- 0:8) <$ resident $> a[i] = twice[i];',
  '<$ independent $> foreach (i :- 0:8) a[i] = name(null).length() + get(i);',
  '<$ resident $> a[2] = c[5];',
  '%processors 1\nforeach (i :- 0:7) a[i] = get(i+1);\n%processors 4',
])('%s is', (code) => {
  expect(notebook.check(code).messages).toEqual([]);
});

test('the message names the access, the element, its holder and the processor', () => {
  expect(notebook.check('foreach (i :- 0:8) <$ on=P[3] $> a[i] = get(i);').messages).toEqual([
    "'resident' is false: b[k] reads b[0], which is on processor 0, but the iteration runs on processor 3",
  ]);
});
