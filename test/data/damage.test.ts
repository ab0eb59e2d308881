import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SparArray } from '../../runtime/array/spar-array.ts';
import { withPath } from '../../runtime/data/error.ts';
import { load } from '../../runtime/data/load.ts';
import { describeFile } from '../../runtime/data/open.ts';
import { Fault } from '../../runtime/fault.ts';
import { DataNotebook } from './support.ts';

function npy(header: string, payload = 0): Buffer {
  const start = Buffer.from('\x93NUMPY\x01\0\0\0', 'latin1');
  start.writeUInt16LE(header.length, 8);
  return Buffer.concat([start, Buffer.from(header), Buffer.alloc(payload)]);
}

const withShape = (shape: string, payload = 0) =>
  npy(`{'descr': '<f8', 'fortran_order': False, 'shape': (${shape}), }\n`, payload);
const BANNER = '%%MatrixMarket matrix';

test.each<[string, string | Buffer, string]>([
  ['npy', withShape('99999999999, 99999999999'), 'it claims 99999999999 x 99999999999 elements'],
  ['npy', withShape('0, 99999999999'), 'it claims 0 x 99999999999 elements'],
  [
    'npy',
    withShape('2000000000,', 8),
    'it is cut short: its header claims 16000000000 bytes of elements, and it has 8',
  ],
  ['npy', withShape('1,', 9), 'something follows its array'],
  ['npy', withShape('-1,'), 'its header is damaged'],
  ['npy', Buffer.from('\x93NUMPY\x02\0\xff\xff\xff\xff', 'latin1'), 'it claims a header of 4294967295 bytes'],
  ['npy', Buffer.from('\x93NUMPY\x04\0\0\0', 'latin1'), 'version 4.0'],
  ['npy', Buffer.from('\x80\x04pickle', 'latin1'), 'pickled'],
  ['npy', '', 'it is empty'],
  ['npz', 'text', 'it is no zip archive'],
  ['csv', 'PK\x03\x04', 'a workbook'],
  ['mtx', `${BANNER} array real general\n99999 99999\n1`, 'it claims 99999 x 99999 elements'],
  ['mtx', `${BANNER} array real general\n40000 40000\n1`, 'it claims 1600000000 entries, and has 1'],
  ['mtx', `${BANNER} coordinate real general\n2 2 99999999999\n1 1 1`, 'it claims 99999999999 entries'],
  ['mtx', `${BANNER} coordinate real general\n2 2 1\n0 1 1`, 'line 3: the entry 0 1 lies outside'],
  ['mtx', `${BANNER} coordinate real general\n2 2 1\n1 1 1\n2 2 1`, 'line 4: there are more entries'],
  ['mtx', `${BANNER} coordinate real general\n2 2 1\n1 1 1,5`, "line 3: '1,5' is no number"],
  [
    'mtx',
    `${BANNER} coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1`,
    'line 4: a symmetric matrix lists one triangle',
  ],
  ['mtx', '2 2 1\n1 1 1', 'line 1: expected %%MatrixMarket'],
])('a damaged %s file, case %#', (ending, file, problem) => {
  expect(new DataNotebook({ [`m.${ending}`]: file }).failure(`%load m "~/m.${ending}"`)).toContain(problem);
});

test('a file with random damage is read, or refused with an IOException; an archive is never misread', () => {
  const notebook = new DataNotebook({
    'sparse.mtx': `${BANNER} coordinate complex hermitian\n% note\n3 3 2\n2 1 1.5 -2\n3 3 4 0\n`,
    'quoted.csv': 'Title\n"a";"b"\n1,5;"2"\n\n3;4e2\n',
  });
  const saved = ['m.npy', 'm.npz', 'm.csv', 'm.mtx'];
  notebook.run(
    `double[*,*] m = {{1, 2.5}, {3, 4}};\n${saved.map((name) => `%save m "~/${name}"`).join('\n')}`,
  );
  const { folder, workspace } = notebook;
  const { machine } = workspace.session;
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('099,;.-"\n (e')));
  const edit = fc.tuple(fc.nat(999), fc.nat(2), fc.array(byte, { maxLength: 2 }));
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(
      fc.constantFrom(...saved, 'sparse.mtx', 'quoted.csv'),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (name, edits) => {
        const bytes = [...readFileSync(folder.path(name))];
        for (const [at, removed, added] of edits) bytes.splice(at % bytes.length, removed, ...added);
        const damaged = `${outcomes.read + outcomes.refused}-${name}`;
        folder.write(damaged, Buffer.from(bytes));
        const path = folder.path(damaged);
        try {
          const { shape } = describeFile({ path, options: '' }, machine.host.stop);
          const array = new SparArray({ name: 'complex', planes: ['double', 'double'] }, shape);
          withPath('load', path, () => load(machine, array, path, ''));
          if (name === 'm.npz') expect([...(array.data as Float64Array)]).toEqual([1, 2.5, 3, 4]);
          outcomes.read++;
        } catch (error) {
          if (!(error instanceof Fault) || error.exception !== 'java.io.IOException') throw error;
          outcomes.refused++;
        }
      },
    ),
    { seed: 3, numRuns: 600 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(25);
});
