import { chmodSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as faults from '../../runtime/fault.ts';
import { chunksOf } from '../../runtime/data/chunks.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { DataNotebook } from './support.ts';

const TABLE = { 'm.csv': 'x,y\n1,2\n3,4\n5,6\n7,8\n' };
const ROWS = '(lambda (i j) P[(block i)])';

/** Runs a cell that is asked to stop at its nth look at the flag. */
function stoppedAt(notebook: DataNotebook, nth: number, code: string) {
  const { stop } = notebook.workspace.session.machine.host;
  const { pollStop } = faults;
  let looks = 0;
  const spy = vi.spyOn(faults, 'pollStop').mockImplementation((flag) => {
    if (/runtime\/data\/(load|save)/.test(new Error().stack!) && ++looks >= nth)
      flag[0] = faults.STOP_REQUESTED;
    pollStop(flag);
  });
  try {
    return notebook.attempt(code);
  } finally {
    spy.mockRestore();
    stop[0] = 0;
  }
}

describe('%load', () => {
  test.each([`on=${ROWS}`, ROWS, `<$ on=${ROWS} $>`, 'dist="[block, collapsed]"', `skip=1, on=${ROWS}`])(
    'declares for the rest of its cell an array that is placed by %s',
    (placement) => {
      const notebook = new DataNotebook(TABLE);
      const { report } = notebook.run(`%load m "~/m.csv" ${placement}\nSystem.out.print(m[2,1]);`);
      expect([report.stdout, report.traffic.messages]).toEqual(['6.0', 3]);
      expect([...(notebook.array('m').distribution!.storeOf(3)[0] as Float64Array)]).toEqual([7, 8]);
    },
  );

  test('says what it read, and how', () => {
    const { text } = new DataNotebook({ 'm.csv': 'Title\nx;y\n1,5;2\n;\n3;4' }).run('%load m "~/m.csv"');
    expect(text).toBe(
      'Loaded double[*,*] m, 2 × 2. Lines 1 to 2 are headings. Among the numbers, an empty line is left out. Commas are decimal marks.',
    );
  });

  test('takes a stated type if it holds every value', () => {
    const notebook = new DataNotebook({ ...TABLE, 'v.csv': '1\n300\n9007199254740993', 'f.csv': '0.1,1e39' });
    expect(notebook.loaded('"~/m.csv"', 'byte[*,*]')).toBe('byte[4,2] 1 2 3 4 5 6 7 8');
    expect(notebook.loaded('"~/v.csv"', 'long[*,*]')).toBe('long[3,1] 1 300 9007199254740993');
    expect(notebook.failure('%load boolean[*,*] m "~/m.csv"')).toContain(
      'element [0, 1] is 2, which no boolean can hold',
    );
    expect(notebook.failure('%load int[] m "~/f.csv"')).toContain(
      'element [0] is 0.1, which no int can hold',
    );
    expect(notebook.failure('%load float[] m "~/f.csv"')).toContain('element [1] is 1e+39');
    expect(notebook.failure('%load int[] m "~/m.csv"')).toContain(
      'it holds 4 x 2 elements, which is no array of rank 1',
    );
  });

  test('reads what its cell has saved, and several arrays of an archive', () => {
    const notebook = new DataNotebook();
    notebook.run('int[] a = {1, 2, 3};');
    notebook.run('%save a "~/a.npy"\n%load c "~/a.npy"\nfloat[*,*] b = {{4, 5}};\n%save a b "~/both.npz"');
    expect(notebook.contents('c')).toEqual({ type: 'int[3]', values: ['1', '2', '3'] });
    notebook.run('%reset\n%load b a "~/both.npz"');
    expect([notebook.contents('a').type, notebook.contents('b').type]).toEqual(['int[3]', 'float[1,2]']);
    expect(notebook.failure('%load m "~/both.npz"')).toContain("choose one of 'a', 'b' with member=");
    expect(notebook.loaded('"~/both.npz" member=b')).toBe('float[1,2] 4 5');
  });

  test('sums the entries that a sparse matrix repeats', () => {
    const file = '%%MatrixMarket matrix coordinate integer general\n1 2 3\n1 2 5\n1 1 1\n1 2 -7\n';
    expect(new DataNotebook({ 'm.mtx': file }).loaded('"~/m.mtx"')).toBe('long[1,2] 1 -2');
  });

  test.each([
    ['%load m', 'expected a path in quotes'],
    ['%load "~/m.csv"', "expected an array's name"],
    ['%load String[] m "~/m.csv"', 'a file holds an array of numbers or booleans'],
    ['%load m "~/none.npy"\nm[0] = 1;', 'none.npy: no such file or directory'],
    ['%load m "~/." format=csv', 'it is a folder'],
    ['%load m "~/m.xyz"', 'its name does not tell the format'],
    ['%load m "~/m.csv" on=(lambda (i) P[(block i)])', 'has rank 2, but this lambda has 1 parameter'],
    ['int x = 1;\n%save x "~/x.npy"', 'only an array is loaded or saved'],
    ['String[] s = {"a"};\n%save s "~/s.npy"', 'this has String elements'],
    ['int[*,*,*] c = new int[1,1,1];\n%save c "~/c.csv"', 'an array of rank 3 is no table'],
    ['int[] a = {1}, b = {2};\n%save a b "~/c.npy"', 'only .npz holds several arrays'],
  ])('%j fails with one error', (code, problem) => {
    const notebook = new DataNotebook(TABLE);
    const failure = notebook.failure(code);
    expect(failure).toContain(problem);
    expect(failure.match(/error:|Exception:/g)).toHaveLength(1);
    expect(readdirSync(notebook.folder.root)).toEqual(['m.csv']);
  });
});

describe('large arrays go in chunks', () => {
  test('which cover the file in order', () => {
    for (const most of [1, 4, 7, 31, 99]) {
      const positions = [...chunksOf([2, 5, 3], true, most)].flatMap(({ region: [is, js, ks], count }) => {
        expect(count).toBeLessThanOrEqual(most);
        return [...ks].flatMap((k) => [...js].flatMap((j) => [...is].map((i) => i + 2 * j + 10 * k)));
      });
      expect(positions).toEqual([...Array(30).keys()]);
    }
  });

  const LARGE = `int n = 2400, few = 300;
    double[*,*] <$ on=(lambda (i j) P[(block i), (block j)]) $> a = new double[few,n], b = new double[few,n];
    foreach (i :- 0:few, j :- 0:n) b[i,j] = i*n + j;
    foreach (i :- 1:few, j :- 0:n) a[i,j] = b[i-1,j];
    %save b "~/b.npy"`;

  test('into any layout, and out of one with shadows', () => {
    const notebook = new DataNotebook();
    notebook.run(LARGE);
    for (const placement of [
      '',
      ROWS,
      '(lambda (i j) P[(block i), (block j)])',
      '(lambda (i j) P[(cyclic j 3), _all])',
    ]) {
      const { report } = notebook.run(`%load m "~/b.npy" ${placement}
        int wrong = 0; foreach (i :- 0:few, j :- 0:n) wrong += m[i,j] == i*n + j ? 0 : 1; System.out.print(wrong);`);
      expect(report.stdout).toBe('0');
    }
  });

  test('and an interrupt between them leaves the workspace and the file as they were', () => {
    const notebook = new DataNotebook({ 'old.npy': 'old' });
    notebook.run(`${LARGE}\nint[] m = {7}; float[*,*] c = new float[few,n];`);
    for (const code of ['%load int[*,*] m "~/b.npy"', 'ArrayFile.load(c, "~/b.npy");', '%save b "~/old.npy"'])
      expect(stoppedAt(notebook, 2, code).error?.name, code).toMatch(/interrupt/i);
    expect(notebook.run('System.out.print(m[0] + " " + c[0,1]);').report.stdout).toBe('7 0.0');
    expect([readdirSync(notebook.folder.root), notebook.folder.read('old.npy')]).toEqual([
      ['b.npy', 'old.npy'],
      'old',
    ]);
  });
});

describe('%save', () => {
  test('takes a section without traffic, and writes decimal commas if asked', () => {
    const notebook = new DataNotebook(TABLE);
    const { report } = notebook.run(
      `%load m "~/m.csv" ${ROWS}\n%save m[1:3, :] "~/new/part.csv" decimal=","`,
    );
    expect([report.traffic.messages, notebook.folder.read('new/part.csv')]).toEqual([
      0,
      '3,0;4,0\n5,0;6,0\n',
    ]);
  });

  test('keeps a link and the permissions, and gives the same bytes each time', () => {
    const notebook = new DataNotebook({ 'real.npz': '' });
    const [real, link] = [notebook.folder.path('real.npz'), notebook.folder.path('link.npz')];
    chmodSync(real, 0o600);
    symlinkSync(real, link);
    notebook.run('int[] a = {1};\n%save a "~/link.npz"\n%save a "~/other.npz"');
    expect([lstatSync(link).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o600]);
    expect(readFileSync(real)).toEqual(readFileSync(notebook.folder.path('other.npz')));
  });
});

describe('from code', () => {
  test('an empty array takes the shape, a view is filled, and a failure can be caught', () => {
    const notebook = new DataNotebook(TABLE);
    const { report } = notebook.run(`int[*,*] <$ on=${ROWS} $> m = new int[0,0], t = new int[2,4];
      ArrayFile.load(m, "~/m.csv");
      ArrayFile.save(m, "~/m.npy");
      ArrayFile.load(t.transposed(), "~/m.npy");
      try { ArrayFile.load(t, "~/m.npy"); } catch (java.io.IOException e) { System.out.print(e.getMessage()); }`);
    expect(report.stdout).toContain('it holds 4 x 2 elements, and the array has 2 x 4');
    expect(notebook.array('m').distribution!.layout.ownerOf([3, 0])).toBe(3);
    expect(notebook.contents('t').values.join('')).toBe('13572468');
  });
});

describe('under other magics', () => {
  const CELL = `%load m "~/m.csv" on=(lambda (i j) P[(cyclic i 2)])
    double[*,*] <$ on=${ROWS} $> c = new double[4,2];
    foreach (i :- 0:4, j :- 0:2) c[i,j] = m[i,j];`;

  test('%%explain knows the shape, and saves nothing', () => {
    const notebook = new DataNotebook(TABLE);
    const { explain } = notebook.run(`%%explain\n${CELL}\n%save c "~/c.npy"`).report;
    expect(explain!.traffic).toMatchObject({ messages: 3, bytes: 48 });
    expect(readdirSync(notebook.folder.root)).toEqual(['m.csv']);
  });

  test('%%compare and %%sweep load in each run', () => {
    const notebook = new DataNotebook(TABLE);
    const { compare } = notebook.run(`%%compare\n%case given\n%case rows m=${ROWS}\n${CELL}`).report;
    expect([compare!.agree, ...compare!.cases.map(({ traffic }) => traffic.bytes)]).toEqual([true, 48, 0]);
    expect(notebook.run(`%%sweep processors=1,2\n${CELL}`).report.sweep!.points).toHaveLength(2);
    expect(notebook.failure(`%%sweep processors=1,2\n${CELL}\n%save c "~/c.npy"`)).toContain('file');
  });

  test('%%check saves once, and does not take a file that the cell has replaced for a race', () => {
    const notebook = new DataNotebook(TABLE);
    notebook.run(`%%check\n${CELL}\nc[:,:] *= 2;\n%save c "~/m.csv"`);
    expect(notebook.folder.read('m.csv')).toMatch(/^2.0,4.0\n/);
  });

  test('%%align writes its advice into the line', () => {
    const notebook = new DataNotebook(TABLE);
    const { text } = notebook.run(
      `%%align\n%load m "~/m.csv"\nforeach (i :- 0:4, j :- 0:2) for (k :- 0:99999) m[i,j] += k;`,
    );
    expect(text).toMatch(/%load m "[^"]*" on=\(lambda/);
  });

  test('a cell compiles again after its file has gone, as moving to other ranks needs', () => {
    const notebook = new DataNotebook(TABLE);
    notebook.run(CELL);
    rmSync(notebook.folder.path('m.csv'));
    const { compiler, history } = notebook.workspace.session.evaluator;
    const [ran] = history.filter((entry) => 'source' in entry);
    expect(compiler.compile(ran.source, ran.kind, undefined, ran.loaded).diagnostics).toEqual([]);
  });
});

test('the examples of the manual print what they say', () => {
  const [notebook, home] = [new DataNotebook(), process.cwd()];
  process.chdir(notebook.folder.root);
  onTestFinished(() => process.chdir(home));
  const examples = [...readFileSync(packagePath('docs/data.md'), 'utf8').matchAll(/```spar\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(1);
  for (const [, code] of examples)
    expect(notebook.run(code).report.stdout.trim()).toBe(/\/\/ prints: (.*)/.exec(code)![1]);
});
