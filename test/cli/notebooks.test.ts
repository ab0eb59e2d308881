import { chromium } from 'playwright-core';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { notebook, privateJupyter, Running, spar, startSpar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';

const print = (text: string) => `System.out.println(${text});`;
const ARRAY = 'int[*] <$ on=(lambda (i) P[(block i)]) $> a = new int[8];';

async function run(cells: Parameters<typeof notebook>, options: string[] = [], input?: string) {
  const folder = new Folder({ 'n.ipynb': notebook(...cells) });
  const ended = await spar(folder, ['run', 'n.ipynb', '--report', 'r.json', ...options], { input });
  const statuses = folder.json('r.json').cells.map(({ status }: { status: string }) => status);
  return { ...ended, statuses, folder };
}

describe('spar run on a notebook', () => {
  const FAILING = [print('1'), { source: '# Prose', markdown: true }, '', 'oops', print('2')] as const;

  it('stops at an error, and reports every code cell', async () => {
    const stderr = expect.stringMatching(/^In\[2\]:1:1: error: /);
    expect(await run([...FAILING])).toMatchObject({
      status: 1,
      stdout: '1\n',
      stderr,
      statuses: ['ok', 'ok', 'error', 'aborted'],
    });
  });

  it('goes on with --allow-errors', async () => {
    const statuses = ['ok', 'ok', 'error', 'ok'];
    expect(await run([...FAILING], ['--allow-errors'])).toMatchObject({
      status: 0,
      stdout: '1\n2\n',
      statuses,
    });
  });

  it('goes past a cell that is meant to fail, and ends at System.exit', async () => {
    const cells = [
      { source: 'oops', tags: ['raises-exception'] },
      `${print('1')} System.exit(5);`,
      print('2'),
    ];
    expect(await run(cells)).toMatchObject({
      status: 5,
      stdout: '1\n',
      statuses: ['error', 'error', 'aborted'],
    });
  });

  it('passes on its options and its input', async () => {
    const cells = [
      'int n = 0;',
      { source: 'final int n = 1;', tags: ['parameters'] },
      `${print('n')} for (int c; (c = System.in.read()) >= 0; ) System.out.print((char) c);`,
      '%processors\n%backend\n%opt',
    ];
    const options = [
      '--set',
      'n=3',
      '--procs',
      '2x3',
      '--backend',
      'js',
      '--no-opt',
      'owner-selection',
      '--opt',
      'inspector=scan',
    ];
    const { stdout, stderr } = await run(cells, options, 'one\ntwo\n');
    expect(stdout).toBe('3\none\ntwo\n');
    expect(stderr).toMatch(
      /6 processors, as 2 × 3.*backend is js.*owner-selection +off.*reuse +on.*inspector +scan/s,
    );
  });

  it('works in the folder of the notebook, as Jupyter does', async () => {
    const folder = new Folder({
      'sub/n.ipynb': notebook(print('Helper.X + new java.io.FileInputStream("data").read()')),
      'sub/data': 'A',
      'lib/Helper.spar': 'class Helper { static int X = 100; }',
    });
    expect(await spar(folder, ['run', 'sub/n.ipynb', '--sourcepath', 'lib'])).toMatchObject({
      status: 0,
      stdout: '165\n',
    });
  });

  it.skipIf(process.platform === 'win32')('saves what it has when it is interrupted', async () => {
    const folder = new Folder({ 'n.ipynb': notebook(`${print('"going"')} while (true) { }`, print('2')) });
    const running = startSpar(folder, ['run', 'n.ipynb', '--output', 'n.ipynb', '--allow-errors']);
    await running.printed('stdout', /going/);
    running.child.kill('SIGINT');
    expect(await running.ended).toMatchObject({ status: 130, stdout: 'going\n' });
    expect(folder.json('n.ipynb').cells).toMatchObject([
      { outputs: [{ text: ['going\n'] }, { ename: 'Interrupted' }] },
      { outputs: [], execution_count: null },
    ]);
  });
});

describeWith(['python'], 'with Jupyter', ({ python }) => {
  it('--output writes a notebook that nbformat finds valid', async () => {
    const cells = [{ source: 'Prose', markdown: true } as const, `${ARRAY} ${print('"é"')} a`, '', 'a[9]'];
    const { folder } = await run(cells, ['--output', 'out.ipynb']);
    const script = `import nbformat; n = nbformat.read('out.ipynb', 4); nbformat.validate(n)
print([(c.execution_count, [o.output_type for o in c.outputs]) for c in n.cells[1:]], n.metadata.kernelspec.name)`;
    expect(await new Running(folder, [python, '-c', script]).ended).toEqual({
      status: 0,
      stdout:
        "[(1, ['stream', 'execute_result', 'display_data', 'display_data']), (None, []), (2, ['error'])] spar\n",
      stderr: '',
    });
  });

  it('--server runs a notebook in the JupyterLab of spar lab, which wants its token', async () => {
    const folder = new Folder({ 'n.ipynb': notebook(`${ARRAY} ${print('a[0]')}`) });
    const PATH = python.replace(/[/\\][^/\\]+$/, '');
    const options = ['--no-browser', '--port=0', '--LabApp.extension_manager=readonly'];
    const lab = startSpar(folder, ['lab', 'n.ipynb', '--', ...options], {
      env: { ...privateJupyter(folder), PATH },
    });
    const [address, origin] = await lab.printed(
      'stderr',
      /(http:\/\/127\.0\.0\.1:\d+)\/lab\/tree\/n\.ipynb\?token=\w+(?=\s)/,
    );

    const ran = await spar(folder, [
      'run',
      'n.ipynb',
      '--server',
      address,
      '--procs',
      '3',
      '--report',
      'r.json',
    ]);
    expect(ran).toEqual({ status: 0, stdout: '0\n', stderr: '' });
    expect(folder.json('r.json').cells).toMatchObject([{ processors: 3, traffic: { messages: 2 } }]);
    expect(await (await fetch(address.replace('/lab/tree/n.ipynb?', '/api/kernels?'))).json()).toEqual([]);
    expect(await spar(folder, ['run', 'n.ipynb', '--server', origin])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('it refuses the token'),
    });
  });
});

describeWith(['chromium'], 'the HTML page', (paths) => {
  it("shows its charts with nothing else loaded, keeps the user's text as text, and runs no script", async () => {
    const markup = '<b id=mine>&amp;</b>';
    const prose = '# A <i>title</i>\n\n<script>document.title = "ran"</script>';
    const cells = [
      { source: prose, markdown: true } as const,
      `${ARRAY} a`,
      `${print(`"${markup}"`)} "${markup}"`,
      `throw new Error("${markup}");`,
    ];
    const { folder } = await run(cells, ['--output', 'page.html']);

    const browser = await chromium.launch({ executablePath: paths.chromium });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const requested: string[] = [];
    page.on('request', (request) => requested.push(request.url()));
    const address = pathToFileURL(folder.path('page.html')).href;
    await page.goto(address);
    expect(requested).toEqual([address]);
    expect(await page.title()).toBe('A <i>title</i>');
    expect(await page.evaluate('[...document.images].map((image) => image.naturalWidth > 100)')).toEqual([
      true,
    ]);
    expect(await page.locator('#mine').count()).toBe(0);
    expect((await page.innerText('body')).split(markup)).toHaveLength(1 + 6);
  });
});
