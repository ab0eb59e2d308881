/** Runs every experiment notebook top to bottom, in a real kernel. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { CellReport } from '../../kernel/workspace/report.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';

const EXPERIMENTS = packagePath('notebooks', 'experiments');
const MOST_BYTES = 300_000;
/** `--set` for those that would take too long as they are stored. */
const SMALLER: Readonly<Record<string, readonly string[]>> = { 'scaling.ipynb': ['n=128'] };

interface StoredCell {
  readonly cell_type: string;
  readonly execution_count?: number | null;
  readonly metadata: { readonly tags?: readonly string[] };
  readonly outputs?: readonly { readonly output_type: string }[];
}

describe.each(readdirSync(EXPERIMENTS).filter((name) => name.endsWith('.ipynb')))('%s', (name) => {
  const text = readFileSync(packagePath('notebooks', 'experiments', name), 'utf8');
  const cells = (JSON.parse(text).cells as StoredCell[]).filter(({ cell_type }) => cell_type === 'code');
  const failsOnPurpose = cells.map(({ metadata }) => metadata.tags?.includes('raises-exception') ?? false);

  test('is stored small, with the outputs of one whole run', () => {
    expect(Buffer.byteLength(text)).toBeLessThan(MOST_BYTES);
    expect(cells.map(({ execution_count }) => execution_count)).toEqual(cells.map((_, k) => k + 1));
    const hasError = ({ outputs }: StoredCell) => outputs!.some(({ output_type }) => output_type === 'error');
    expect(cells.map(hasError)).toEqual(failsOnPurpose);
  });

  test('runs, and the points of its sweeps agree', async () => {
    // A notebook may read its neighbours, and write beside them.
    const folder = new Folder();
    cpSync(EXPERIMENTS, folder.root, { recursive: true });
    const parameters = (SMALLER[name] ?? []).flatMap((assignment) => ['--set', assignment]);
    const { status, stderr } = await spar(folder, ['run', name, '--report', 'report.json', ...parameters]);
    expect(status, stderr).toBe(0);
    const reports: CellReport[] = folder.json('report.json').cells;
    expect(reports.map(({ status }) => status === 'error')).toEqual(failsOnPurpose);
    const points = reports.flatMap(({ sweep }) => sweep?.points ?? []);
    expect(points.filter(({ results }) => results === 'different')).toEqual([]);
  }, 180_000);
});
