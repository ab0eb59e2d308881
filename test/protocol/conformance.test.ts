import { expect, it } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import { notebook, privateJupyter, Running, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';

describeWith(['python'], "Jupyter's own clients", ({ python }) => {
  async function withInstalledKernel(folder: Folder, ...args: string[]) {
    const env = { ...privateJupyter(folder), TERM: 'xterm', PROMPT_TOOLKIT_NO_CPR: '1' };
    expect((await spar(folder, ['install'], { env })).status).toBe(0);
    return new Running(folder, [python, ...args], { env }).ended;
  }

  it('jupyter_kernel_test passes, and skips nothing', async () => {
    const { stderr } = await withInstalledKernel(
      new Folder(),
      packagePath('test', 'protocol', 'conformance.py'),
    );
    expect(stderr).toMatch(/\nRan 12 tests in .*\n\nOK\n/);
  });

  it('jupyter console waits for the rest of a method, completes, and recalls history', async () => {
    const ended = await withInstalledKernel(new Folder(), packagePath('test', 'protocol', 'console.py'));
    expect(ended).toEqual({ status: 0, stdout: 'exit status 0\n', stderr: '' });
  });

  it('papermill sets parameters, which keep their declared types', async () => {
    const source = 'final int n = 2; double step = 0.5; float f = 0; String title = ""; double[] list = {};';
    const uses = '[int^n] tuple = [1, 2, 3]; System.out.print(step / 2 + " " + f + " " + title + list[1]);';
    const folder = new Folder({ 'n.ipynb': notebook({ source, tags: ['parameters'] }, uses) });
    const title = 'é😀 "new [] \\x41" ';
    const parameters = ['-p', 'n', '3', '-y', JSON.stringify({ step: 1, f: 0.25, title, list: [1, 2] })];
    const options = ['n.ipynb', 'out.ipynb', '-k', 'spar', '-l', '.net-csharp', ...parameters];
    expect(await withInstalledKernel(folder, '-m', 'papermill', ...options)).toMatchObject({ status: 0 });
    const { cells, metadata } = folder.json('out.ipynb');
    expect(cells.at(-1).outputs).toMatchObject([{ text: [`0.5 0.25 ${title}2.0`] }]);
    expect(metadata.language_info.name).toBe('spar');
  });
});
