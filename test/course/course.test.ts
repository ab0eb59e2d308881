/** Runs each lesson as it is stored, and with the solution that it holds. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { CellReport } from '../../kernel/workspace/report.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { notebook, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { CONFINED } from '../mpi/environment.ts';
import { describeWith } from '../support/outside.ts';
import { cellsOf, hasTag, INDEX, isCode, LESSONS, linksOf } from './lesson.ts';
import { solutionOf, textOf, volumesStated, type StoredCell } from './lesson.ts';

const MPI_LESSON = '13-mpi.ipynb';
const MOST_BYTES = 4_000_000;

async function run(cells: readonly StoredCell[], env?: NodeJS.ProcessEnv) {
  const folder = new Folder();
  folder.write('lesson.ipynb', notebook(...cells.filter(isCode).map(textOf)));
  const args = ['run', 'lesson.ipynb', '--allow-errors', '--report', 'report.json'];
  const { stderr } = await spar(folder, args, { env });
  const reports: CellReport[] = folder.json('report.json').cells;
  const reportOf = new Map(cells.filter(isCode).map((cell, k) => [cell, reports[k]]));
  const failed = [...reportOf].filter(([, { status }]) => status !== 'ok').map(([cell]) => cell);
  return { stderr, reportOf, failed };
}

/** As a student would: all cells as they are, then the exercise's cell with the solution, and the check again. */
function attempts(cells: readonly StoredCell[]) {
  const [exercise, unsolved] = ['exercise', 'check'].map((tag) => cells.find((cell) => hasTag(cell, tag))!);
  const solved = { ...unsolved };
  return { unsolved, solved, all: [...cells, { ...exercise, source: [solutionOf(cells)] }, solved] };
}

async function expectToWork(name: string): Promise<void> {
  const cells = cellsOf(name);
  const { unsolved, solved, all } = attempts(cells);
  const { stderr, reportOf, failed } = await run(all, CONFINED);
  expect(failed, stderr).toEqual(cells.filter((cell) => hasTag(cell, 'raises-exception')));
  expect(reportOf.get(unsolved)!.stdout).toMatch(/^(Not yet: .+\n)+$/);
  expect(reportOf.get(solved)!.stdout).toMatch(/^Solved\. .+\n$/);

  cells.forEach((cell, k) => {
    if (isCode(cell)) {
      const streams = cell.outputs!.flatMap(({ text }) => text ?? []).join('');
      if (!hasTag(cell, 'varies'))
        expect(streams, 'run `npm run notebooks`').toContain(reportOf.get(cell)!.stdout);
      return;
    }
    for (const stated of volumesStated(textOf(cell))) {
      const { traffic, compare } = reportOf.get(cells[k - 1])!;
      const volumes = (compare?.cases.map((each) => each.traffic) ?? [traffic]).map(
        ({ bytes, messages }) => ({
          bytes,
          messages,
        }),
      );
      expect(volumes, textOf(cell)).toContainEqual(stated);
    }
  });
}

describe.each(LESSONS)('%s', (name) => {
  const cells = cellsOf(name);

  test('is stored with the outputs of one whole run, and a picture', () => {
    const code = cells.filter(isCode);
    expect(code.map(({ execution_count }) => execution_count)).toEqual(code.map((_, k) => k + 1));
    expect(code.flatMap(({ outputs }) => outputs!).some(({ data }) => data?.['image/png'])).toBe(true);
    expect(JSON.stringify(cells)).not.toMatch(/\/(tmp|home|Users)\//);
  });

  test('links to the index and to the next lesson', () => {
    const next = LESSONS.slice(LESSONS.indexOf(name) + 1).slice(0, 1);
    expect(new Set(linksOf(cells))).toEqual(new Set([INDEX, ...next]));
  });

  if (name !== MPI_LESSON)
    test('moves what it says, and its check fails until it is solved', () => expectToWork(name), 180_000);
});

describeWith(['mpicc', 'mpiexec'], 'the lesson on MPI', () => {
  test('moves what it says, and its check fails until it is solved', () => expectToWork(MPI_LESSON), 180_000);
});

test('without MPI, its lesson says what to install, and goes on in the simulator', async () => {
  const cells = cellsOf(MPI_LESSON);
  const { solved, all } = attempts(cells);
  const { stderr, reportOf, failed } = await run(all, { PATH: '', MPICC: '' });
  expect(failed).toEqual(cells.filter((cell) => hasTag(cell, 'mpi')));
  expect(stderr).toContain('apt install openmpi-bin libopenmpi-dev');
  expect(reportOf.get(solved)!.stdout).toMatch(/^Solved/);
}, 180_000);

test('the index links every lesson and experiment, and nothing else', () => {
  const experiments = readdirSync(packagePath('notebooks', 'experiments'))
    .filter((name) => name.endsWith('.ipynb'))
    .map((name) => `experiments/${name}`);
  expect(linksOf(cellsOf(INDEX)).sort()).toEqual([...LESSONS, ...experiments].sort());
});

test('the pages of the manual that lessons name exist', () => {
  const text = LESSONS.flatMap(cellsOf).map(textOf).join('\n');
  const pages = text.match(/docs\/[\w-]+\.md/g)!;
  expect(pages.filter((page) => !existsSync(packagePath(page)))).toEqual([]);
});

test('the notebooks stay small', () => {
  const sizes = readdirSync(packagePath('notebooks'), { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.includes('.ipynb_checkpoints'))
    .map((path) => statSync(packagePath('notebooks', path)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(MOST_BYTES);
});
