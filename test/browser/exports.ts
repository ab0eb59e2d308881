/** The pages that are made of a notebook, as someone sees them who has no network. */
import { expect, it } from 'vitest';
import { notebook, privateJupyter, Running, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import type { Lab } from './lab.ts';

const CELLS = [
  'int[*] <$ on=(lambda (i) P[(block i)]) $> a = new int[8];\n%ownership a',
  { source: 'a[8]', tags: ['raises-exception'] },
  'a[1:] = a[:7];',
  '6 * 7117',
];

export function exported(lab: Lab, python: string): void {
  async function expectAllShown(file: string): Promise<void> {
    const page = await lab.openOffline(file);
    const charts = '[...document.images].map((image) => image.checkVisibility() && image.naturalWidth > 100)';
    // The heatmap and the matrix.
    expect(await page.evaluate(charts)).toEqual([true, true]);
    expect(await page.innerText('body')).toMatch(/Index 8 out of bounds.*3 messages.*42702/s);
    await page.close();
  }

  it('by nbconvert --execute shows every chart, past a cell that is meant to fail', async () => {
    const folder = new Folder({ 'n.ipynb': notebook(...CELLS) });
    const env = privateJupyter(folder);
    await spar(folder, ['install'], { env });
    const options = ['--execute', '--ExecutePreprocessor.kernel_name=spar', '--to', 'html', 'n.ipynb'];
    const converting = new Running(folder, [python, '-m', 'nbconvert', ...options], { env });
    expect(await converting.ended).toMatchObject({ status: 0 });
    await expectAllShown(folder.path('n.html'));
  });

  it('by spar run --server does too', async () => {
    const folder = new Folder({ 'n.ipynb': notebook(...CELLS) });
    const ran = await spar(folder, ['run', 'n.ipynb', '--server', lab.url, '--output', 'n.html']);
    expect(ran).toMatchObject({ status: 0 });
    await expectAllShown(folder.path('n.html'));
  });
}
