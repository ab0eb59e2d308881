import { expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { notebook, privateJupyter, Running, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';

describeWith(['python'], "Jupyter's own clients", ({ python }) => {
  async function withInstalledKernel(folder: Folder, ...args: string[]) {
    const env = privateJupyter(folder);
    expect((await spar(folder, ['install'], { env })).status).toBe(0);
    return new Running(folder, [python, ...args], { env }).ended;
  }

  it('jupyter_kernel_test passes, and skips nothing', async () => {
    const { stderr } = await withInstalledKernel(
      new Folder(),
      packagePath('test', 'protocol', 'conformance.py'),
    );
    expect(stderr).toMatch(/\nRan 11 tests in .*\n\nOK\n/);
  });

  it('nbconvert runs a notebook past a cell that is meant to fail, and shows its chart', async () => {
    const cells = [
      'int[*] a = new int[8];\n%ownership a',
      { source: 'a[8]', tags: ['raises-exception'] },
      '6 * 7117',
    ];
    const folder = new Folder({ 'n.ipynb': notebook(...cells) });
    const options = ['--execute', '--ExecutePreprocessor.kernel_name=spar', '--to=html', 'n.ipynb'];
    expect(await withInstalledKernel(folder, '-m', 'nbconvert', ...options)).toMatchObject({ status: 0 });
    expect(folder.read('n.html')).toMatch(/src="data:image\/png;base64,.*Index 8 out of bounds.*42702/s);
  });
});
