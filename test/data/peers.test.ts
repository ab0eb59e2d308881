import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { describeWith } from '../support/outside.ts';
import { DataNotebook } from './support.ts';

interface Described {
  readonly name: string;
  readonly element: string;
  readonly dtype: string;
  readonly shape: readonly number[];
  readonly values: readonly string[];
}

/** Python's text for a number, as JavaScript writes it. */
function inOurText(text: string): string {
  if (/^-?\d+$/.test(text)) return text;
  return text === '-0.0' ? '-0' : String(Number(text.replace('inf', 'Infinity')));
}

const PLACEMENTS: Readonly<Record<number, string>> = {
  1: 'on=(lambda (i) P[(cyclic i)])',
  2: 'on=(lambda (i j) P[(block i), (cyclic j)])',
  3: 'on=(lambda (i j k) P[(cyclic j 2), (block k)])',
};

describeWith(['python'], 'NumPy and SciPy', ({ python }) => {
  const peer = (...words: string[]): Described[] =>
    JSON.parse(
      execFileSync(python, [packagePath('test', 'data', 'peer.py'), ...words], { encoding: 'utf8' }),
    );

  test('we read what they save', () => {
    const notebook = new DataNotebook();
    const files = peer('write', notebook.folder.root);
    expect(files.length).toBeGreaterThan(50);
    for (const [k, { name, element, shape, values }] of files.entries()) {
      const { report } = notebook.run(`%load m "~/${name}" ${k % 3 ? PLACEMENTS[shape.length] : ''}`);
      expect(report.traffic.messages).toBe(0);
      // A sparse matrix does not say which of its zeros are negative.
      const unsigned = (texts: readonly string[]) =>
        /mtx/.test(name) ? texts.map((text) => text.replace(/^-0$/, '0')) : texts;
      const found = notebook.contents('m');
      expect(found.type, name).toBe(`${element}[${shape}]`);
      expect(unsigned(found.values), name).toEqual(unsigned(values.map(inOurText)));
    }
    for (const [name, problem] of [
      ['objects.npy', 'pickled Python objects'],
      ['objects.npz', 'pickled Python objects'],
      ['records.npy', 'named fields'],
      ['strings.npy', 'it holds strings'],
      ['huge.npy', 'element [1] is 9223372036854775808, which no long can hold'],
    ])
      expect(notebook.failure(`%load m "~/${name}"`)).toContain(problem);
  }, 120_000);

  test('they read what we save', () => {
    const notebook = new DataNotebook();
    const arrays = [
      ['boolean', 'bool', 'k % 3 == 0'],
      ['byte', 'int8', '(byte) (37 * k)'],
      ['short', 'int16', '(short) (9001 * k)'],
      ['char', 'uint16', '(char) (9001 * k)'],
      ['int', 'int32', '987654321 * k'],
      ['long', 'int64', '1234567890123456789L * k'],
      ['float', 'float32', '(k - 2) / (3f * k)'],
      ['double', 'float64', 'k == 1 ? 0.0 / 0 : Math.pow(-7.1, 40 * k - 300) / k'],
      ['complex', 'complex128', 'complex(k / 7.0, 1e-9 * (5 - k))'],
    ];
    const endings = ['npy', 'npz', 'csv', 'tsv', 'mtx'];
    const saved = arrays.flatMap(([type, dtype, value]) => {
      notebook.run(`${type}[*,*] <$ ${PLACEMENTS[2]} $> m = new ${type}[3,5];
        foreach (i :- 0:3, j :- 0:5) { int k = 5*i + j; m[i,j] = ${value}; }
        ${endings.map((ending) => `%save m "~/${type}.${ending}"`).join('\n')}`);
      const { values } = notebook.contents('m');
      return endings.map((ending) => {
        const path = notebook.folder.path(`${type}.${ending}`);
        notebook.run(`%load ${type}[*,*] back "${path}"`);
        expect(notebook.contents('back').values, path).toEqual(values);
        return { path, values, dtype: ending.startsWith('np') ? dtype : undefined };
      });
    });
    for (const [k, read] of peer('read', ...saved.map(({ path }) => path)).entries()) {
      const { path, values, dtype = read.dtype } = saved[k];
      expect({ ...read, values: read.values.map(inOurText) }, path).toEqual({ shape: [3, 5], dtype, values });
    }
  }, 120_000);
});
