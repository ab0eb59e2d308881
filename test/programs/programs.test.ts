/**
 * Runs each file in the folders here as a test. harness/expectations.ts describes their comments. A folder within
 * one is a single program, which starts at its `Main` and has that folder as its source path.
 *
 *     npm run -s vitest -- test/programs -t library/Floats
 */
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { memoize } from '../../compiler/memoize.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { describeWith } from '../support/outside.ts';
import { checkAgainstComments, checkAgainstJava } from './harness/check.ts';
import { argumentsOf, asLines, cellOf, cellsOf, type Cell } from './harness/expectations.ts';
import { runUnderJava, type JavaProgram, type JavaRun } from './harness/java.ts';
import { TestSession, type Run } from './harness/session.ts';

const ROOT = packagePath('test', 'programs');
/** The programs in `errors` are for the checker's tests. */
const OTHER_FOLDERS = new Set(['errors', 'harness']);
const SOURCE_FILE = /\.(spar|java)$/;

interface Program extends JavaProgram {
  readonly title: string;
  readonly name: string;
  readonly text: string;
  readonly sourcePath: readonly string[];
}

function programAt(group: string, entry: string): Program {
  const path = join(ROOT, group, entry);
  const isFolder = statSync(path).isDirectory();
  const names = isFolder
    ? (readdirSync(path, { recursive: true }) as string[]).filter((name) => SOURCE_FILE.test(name))
    : [entry];
  const name = isFolder ? names.find((each) => /^Main\.\w+$/.test(each)) : entry;
  if (!name) throw new Error(`${path} has no Main.spar or Main.java`);
  const files = new Map(
    [name, ...names].map((each) => [each, readFileSync(isFolder ? join(path, each) : path, 'utf8')]),
  );
  const text = files.get(name)!;
  const cell = cellOf(text);
  const inputs = { arguments: argumentsOf(cell), stdin: asLines(cell.comments('in')) };
  return { title: `${group}/${entry}`, name, text, files, sourcePath: isFolder ? [path] : [], ...inputs };
}

const runAsFile = memoize(({ name, text, sourcePath, arguments: programArguments, stdin }: Program): Run => {
  const session = new TestSession(sourcePath);
  session.input = stdin ? [stdin] : [];
  return session.runFile(name, text, programArguments);
});

function expectsSomething(cell: Cell): boolean {
  return (
    cell.diagnostics.length > 0 ||
    ['out', 'err', 'throws', 'value', 'exit'].some((kind) => cell.comments(kind).length > 0)
  );
}

function checkComments(program: Program): void {
  const cells = cellsOf(program.text);
  expect(cells.some(expectsSomething), 'the program must expect something').toBe(true);
  if (cells.length === 1) return checkAgainstComments(runAsFile(program), cells[0]);
  const session = new TestSession(program.sourcePath);
  for (const cell of cells) {
    session.input = cell.comments('in').map((line) => `${line}\n`);
    checkAgainstComments(session.runCell(cell.text), cell);
  }
}

function isForJava({ name, text }: Program): boolean {
  return (
    name.endsWith('.java') &&
    !/^\/\/ not java/m.test(text) &&
    !cellOf(text).diagnostics.some(({ severity }) => severity === 'error')
  );
}

// The tests are all synchronous, and vitest gives up on a worker that stays silent for a minute.
beforeEach(() => setImmediate());

// Programs may write files.
const [home, scratch] = [process.cwd(), mkdtempSync(join(tmpdir(), 'spar-programs-'))];
beforeAll(() => process.chdir(scratch));
afterAll(() => {
  process.chdir(home);
  rmSync(scratch, { recursive: true, force: true });
});

for (const { name: group } of readdirSync(ROOT, { withFileTypes: true }).filter((entry) =>
  entry.isDirectory(),
)) {
  if (OTHER_FOLDERS.has(group)) continue;
  const programs = readdirSync(join(ROOT, group), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || SOURCE_FILE.test(entry.name))
    .map((entry) => programAt(group, entry.name));
  const forJava = programs.filter(isForJava);
  const commented = programs.filter(
    (program) => !isForJava(program) || cellOf(program.text).comments('out').length > 0,
  );

  if (commented.length) {
    describe('as its comments say:', () =>
      commented.forEach((program) => it(program.title, () => checkComments(program))));
  }
  if (forJava.length) {
    describeWith(['java', 'javac'], 'as under java:', ({ java }) => {
      let runs: JavaRun[] | undefined;
      forJava.forEach((program, k) =>
        it(program.title, () =>
          checkAgainstJava(runAsFile(program), (runs ??= runUnderJava(java, forJava))[k]),
        ),
      );
    });
  }
}
