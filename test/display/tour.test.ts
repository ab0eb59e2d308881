/** What the tour's text claims, worked out by hand. test/browser looks at its pictures. */
import { expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { findOutside } from '../support/outside.ts';

const SIZE = 1000;
const SWEEPS = 1000;

/** Far from the sides, every column of the plate is the same. */
function temperatureAt(row: number, sweeps: number): number {
  let column = Array.from({ length: SIZE }, (_, i): number => (i === 0 ? 100 : 0));
  for (let sweep = 0; sweep < sweeps; sweep++) {
    column = column.map((own, i, old) =>
      i % (SIZE - 1) === 0 ? own : (old[i - 1] + old[i + 1] + 2 * own) / 4,
    );
  }
  return column[row];
}

it('moves what the tour says, and runs its Jacobi as C where there is a compiler', async () => {
  const folder = new Folder();
  const ended = await spar(folder, [
    'run',
    packagePath('notebooks', '01-tour.ipynb'),
    '--report',
    'report.json',
  ]);
  expect(ended.status, ended.stderr).toBe(0);
  const [place, misaligned, aligned, jacobi, , larger, sequential] = folder.json('report.json').cells;
  expect([place.traffic.messages, aligned.traffic.messages]).toEqual([0, 0]);
  expect(misaligned.traffic).toMatchObject({ messages: 12, bytes: 384 });

  // A cut between blocks is crossed in both directions by a line of inner points.
  const bytesAcrossCut = 2 * (SIZE - 2) * 8;
  expect(jacobi.traffic).toMatchObject({ messages: SWEEPS * 8, bytes: SWEEPS * 2 * bytesAcrossCut });
  expect(larger.traffic).toMatchObject({ messages: 10 * 48, bytes: 10 * 6 * bytesAcrossCut });
  expect(jacobi.host.loops[findOutside('cc') ? 'native' : 'js']).toBeGreaterThan(SWEEPS / 2);

  expect(sequential.stdout).toContain(`${temperatureAt(10, SWEEPS + 10).toFixed(2)} degrees`);
  expect(sequential.traffic).toMatchObject({ messages: 15, bytes: 120 });
});
