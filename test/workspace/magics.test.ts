import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { VEGA_LITE } from '../../kernel/display/output.ts';
import { MAGICS } from '../../kernel/workspace/magics/registry.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { Folder } from '../support/folder.ts';
import { TestNotebook, type Ran } from './notebook.ts';

/** Of A's 8 elements, those at 1 to 6 are not where B's are. */
const ARRAYS = `final int n = 8;
double[*] <$ on=(lambda (i) P[(block i)]) $> A = new double[n];
double[*] <$ on=(lambda (i) P[(cyclic i)]) $> B = new double[n];
int[*,*,*] C = new int[4,4,4];
foreach (i :- 0:n) B[i] = i;`;
const COPY = 'foreach (i :- 0:n) A[i] = B[i];';

function withArrays(): TestNotebook {
  const notebook = new TestNotebook({ backend: 'js' });
  notebook.run(ARRAYS);
  return notebook;
}

const kinds = ({ outputs }: Ran) =>
  outputs.map(({ data }) => (data[VEGA_LITE] ? 'chart' : data['text/html'] ? 'table' : 'text'));

describe('unasked', () => {
  it('a distributed array shows its values, its placement and its owners; another only its values', () => {
    const notebook = withArrays();
    const ran = notebook.run('B');
    expect(kinds(ran)).toEqual(['table', 'table', 'chart']);
    expect(ran.report.traffic.messages).toBe(0);
    expect(kinds(notebook.run('C'))).toEqual(['table']);
  });

  it('a cell that communicated shows a total and the matrix, and one that did not shows nothing', () => {
    const notebook = withArrays();
    const ran = notebook.run(COPY);
    expect(kinds(ran)).toEqual(['table', 'chart']);
    expect(ran.report.traffic).toMatchObject({ messages: 6, bytes: 48 });
    expect(ran.text).toMatch(/6 messages/);
    expect(kinds(notebook.run('foreach (i :- 0:n) A[i] = 0;'))).toEqual([]);
  });

  it('the matrix is not shown again after %traffic has shown it', () => {
    expect(kinds(withArrays().run(`${COPY}\n%traffic`))).toEqual(['chart', 'table']);
  });

  it('only values are shown while %auto is off', () => {
    const notebook = withArrays();
    expect(kinds(notebook.run(`%auto off\n${COPY} A`))).toEqual(['table']);
    expect(notebook.run('%auto').text).toBe('Unasked outputs are off.');
    expect(kinds(notebook.run('%auto on\nA'))).toEqual(['table', 'table', 'chart']);
  });
});

describe('%processors', () => {
  it('lays live arrays out anew, with their values and without traffic', () => {
    const notebook = withArrays();
    expect(notebook.run('%processors 2x3\n%placement B').report).toMatchObject({
      processors: 6,
      traffic: { messages: 0 },
    });
    expect(notebook.run('%processors').text).toBe('6 processors, as 2 × 3');
    const { report } = notebook.run('System.out.print(B[7]);');
    expect(report.stdout).toBe('7.0');
    expect(report.traffic.pairs!.map(({ from, to }) => `${from}>${to}`)).toEqual([
      '1>0',
      '1>2',
      '1>3',
      '1>4',
      '1>5',
    ]);
  });

  it('takes effect in order with the statements', () => {
    const { report } = withArrays().run('double x = B[0];\n%processors 2\nx = B[0];');
    expect(report.traffic.pairs!.map(({ messages }) => messages)).toEqual([2, 1, 1]);
  });
});

describe('%traffic', () => {
  it('shows the last cell that ran code, by source expression', () => {
    const notebook = withArrays();
    notebook.run(COPY);
    notebook.run('%who');
    notebook.failure('nonsense');
    expect(notebook.run('%traffic').text).toMatch(/B\[i\].* 48\b/);
    notebook.run('int quiet;');
    expect(notebook.run('%traffic').text).not.toContain('B[i]');
  });

  it('adds up all cells', () => {
    const notebook = withArrays();
    notebook.run(COPY);
    notebook.run('A[7] = A[0];');
    expect(notebook.run('%traffic all').text).toMatch(/\b56\b.*B\[i\].*A\[0\]/s);
  });
});

it('%opt switches an optimisation, and chooses a mode', () => {
  const notebook = new TestNotebook();
  expect(notebook.run('%opt').text).toMatch(/owner-selection +on/);
  expect(notebook.run('%opt owner-selection off\n%opt').text).toMatch(/owner-selection +off/);
  expect(notebook.run('%opt shadows axis-by-axis\n%opt').text).toMatch(/shadows +axis-by-axis/);
  expect(notebook.run('%opt all on\n%opt').text).not.toMatch(/^(?!prefetch)\S+ +off /m);
});

it("%backend tells how the last cell's loops ran", () => {
  const notebook = withArrays();
  expect(notebook.run(`for (k :- 0:3) ${COPY}`).report.host).toMatchObject({ loops: { js: 3, native: 0 } });
  expect(notebook.run('%backend').text).toMatch(/^The backend is js\..* 3 times as JavaScript\.$/);
  expect(notebook.run(`${COPY}\n%backend`).text).toMatch(/In this cell.* 1 time as JavaScript\./);
});

it('%who lists variables, and %reset forgets them', () => {
  const notebook = withArrays();
  expect(notebook.run('%processors 3\n%who').text).toMatch(
    /A +double\[\] +8, on .*block.*C +int\[\*,\*,\*\] +4 × 4 × 4, replicated/s,
  );
  expect(notebook.failure('%reset\nA[0]')).toMatch(/^In\[3\]:2:1: error/);
  expect(notebook.run('%who').text).toContain('double[]');
  expect(notebook.run('%reset\n%who')).toMatchObject({
    text: 'There are no variables.',
    report: { processors: 3 },
  });
});

it('%%time runs its cell, whose lines keep their numbers', () => {
  const notebook = new TestNotebook();
  expect(notebook.run('%%time\n6 * 7').text).toMatch(
    /^Wall time [\d.]+ m?s, CPU time [\d.]+ m?s\nModelled time 0 on cluster\n42$/,
  );
  expect(notebook.failure('%%time\nnonsense')).toMatch(/^In\[2\]:2:1: error/);
});

describe('each magic', () => {
  const manual = readFileSync(packagePath('docs', 'magics.md'), 'utf8');
  it.each(MAGICS)('$name has help, an example that runs, and a place in the manual', ({ name, example }) => {
    // Some examples write a file.
    const [home, folder] = [process.cwd(), new Folder()];
    process.chdir(folder.root);
    onTestFinished(() => process.chdir(home));
    const notebook = withArrays();
    expect(notebook.run(`%help ${name}`).text).toContain(example.split('\n')[0]);
    notebook.run(example);
    expect(manual).toContain(`\`${name}`);
  });
});

it.each([
  ['cyclic', '(cyclic e m)'],
  ['_all', 'replicas'],
  ['foreach', 'any order'],
])('%%help explains %s', (word, part) => {
  expect(withArrays().run(`%help ${word}`).text).toContain(part);
});

describe('a wrong magic is marked', () => {
  it.each([
    ['%procesors 4', '1:1: error: no magic is named %procesors', 'did you mean %processors?'],
    ['%time', '1:1: error: no magic is named %time', 'did you mean %%time?'],
    [
      '%processors four',
      '1:13: error: expected a number of processors',
      'the form is %processors [COUNT|GRID]',
    ],
    ['%processors 0', '1:13: error: each extent', ''],
    ['%processors 99999x99999', '1:13: error: 9999800001 processors are too many', ''],
    ['%placement', "1:1: error: expected an array's name", ''],
    ['%ownership A[1', "1:12: error: expected an array's name, or a slice", ''],
    ['%opt owner-selction off', '1:6: error: expected', 'did you mean owner-selection?'],
    ['%backend gpu', "1:10: error: expected auto, js, native or mpi, not 'gpu'", ''],
    ['%traffic all all', "1:14: error: 'all' cannot follow 'all'", ''],
    ['int z;\n%reset', '2:1: error: %reset must come first', ''],
  ])('%j, and nothing in its cell runs', (line, message, hint) => {
    const notebook = new TestNotebook();
    const { error, report } = notebook.attempt(`${line}\nSystem.out.print("ran");`);
    expect(error!.lines[0]).toContain(`In[1]:${message}`);
    expect(error!.lines.at(-1)).toContain(hint);
    expect(report.stdout).toBe('');
  });

  it.each([
    ['%placement A nope', '1:14: error: no variable is named nope'],
    ['%placement n', '1:12: error: n has type int, and is no array'],
    ['int[*] none;\n%ownership none', '2:12: error: none is null'],
    ['%ownership A C[4,:,:]', '1:14: error: 4 is out of bounds for dimension 0 of C'],
  ])('%j, when it is reached', (code, message) => {
    expect(withArrays().failure(code)).toContain(`In[2]:${message}`);
  });
});
