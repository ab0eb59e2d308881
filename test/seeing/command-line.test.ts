import { expect, it } from 'vitest';
import { notebook, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';

const CODE = `int[] v = new int[3];
Figure figure = new Figure();
for (k :- 1:10) { v[2] = k; figure.title("step " + k).line(v); }
System.out.println("done");
Display.markdown("**bold**");`;

it('spar run tells of a figure once, and keeps standard output for the program', async () => {
  const ended = await spar(new Folder({ 'p.spar': CODE }), ['run', 'p.spar']);
  const stderr = '**bold**\nstep 9: a line of 3 points, from 0 to 9\n▁▁█\n';
  expect(ended).toEqual({ status: 0, stdout: 'done\n', stderr });
});

it("spar run --output saves a figure's last state with its PNG, and nothing of a long loop's progress", async () => {
  const wait = 'for (long end = System.nanoTime() + 1900000000L; System.nanoTime() < end;) {}';
  const folder = new Folder({ 'n.ipynb': notebook(CODE + wait) });
  const ended = await spar(folder, ['run', 'n.ipynb', '--output', 'out.ipynb']);
  expect(ended).toEqual({ status: 0, stdout: 'done\n', stderr: '' });
  expect(folder.json('out.ipynb').cells[0].outputs).toMatchObject([
    { data: { 'text/plain': [expect.stringMatching(/^step 9:/), '▁▁█'], 'image/png': expect.any(String) } },
    { text: ['done\n'] },
    { data: { 'text/markdown': ['**bold**'] } },
  ]);
});
