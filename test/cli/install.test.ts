import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { jupyterDataFolder } from '../../kernel/cli/folders.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { privateJupyter, Running, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { startKernel } from '../support/kernel.ts';

it.each([
  ['linux', '/home/a', {}, '/home/a/.local/share/jupyter'],
  ['linux', '/home/a', { XDG_DATA_HOME: '/data' }, '/data/jupyter'],
  ['linux', '/home/a', { XDG_DATA_HOME: '/data', JUPYTER_DATA_DIR: '/mine' }, '/mine'],
  ['darwin', '/Users/a', {}, '/Users/a/Library/Jupyter'],
  ['darwin', '/Users/a', { JUPYTER_PLATFORM_DIRS: '1' }, '/Users/a/Library/Application Support/Jupyter'],
  ['win32', 'C:\\Users\\a b', { APPDATA: 'D:\\Roaming' }, 'D:\\Roaming\\jupyter'],
  ['win32', 'C:\\Users\\a b', {}, 'C:\\Users\\a b\\.jupyter\\data'],
] as const)("finds Jupyter's folder on %s, from %s and %j", (name, home, env, folder) => {
  expect(jupyterDataFolder({ name, home, env })).toBe(folder);
});

it('a packed copy, in a folder with spaces and accents, installs a kernel that works, and takes Windows paths', async () => {
  const folder = new Folder();
  // Packed from a copy without scripts: some versions of npm would build again under the other tests' feet.
  const filter = (path: string) => !/^(node_modules|test|\..*)$/.test(relative(packagePath(), path));
  cpSync(packagePath(), folder.root, { recursive: true, filter });
  folder.write('package.json', JSON.stringify({ ...folder.json('package.json'), scripts: {} }));
  const listing = await new Running(folder, ['npm', 'pack', '--dry-run', '--json', '--offline']).ended;
  const copy = folder.path('Program Files é #1 %20');
  for (const { path } of JSON.parse(listing.stdout)[0].files) cpSync(packagePath(path), `${copy}/${path}`);
  symlinkSync(packagePath('node_modules'), `${copy}/node_modules`, 'junction');
  expect(existsSync(`${copy}/notebooks/01-tour.ipynb`)).toBe(true);

  const install = [process.execPath, `${copy}/dist/spar.js`, 'install', '--prefix', 'env'];
  expect(await new Running(folder, install).ended).toMatchObject({ status: 0, stdout: '' });
  const spec = folder.json('env/share/jupyter/kernels/spar/kernel.json');
  expect(spec).toMatchObject({ display_name: 'Spar', language: 'spar', interrupt_mode: 'message' });
  const extension = 'env/share/jupyter/labextensions/spar-kernel';
  const { load } = folder.json(`${extension}/package.json`).jupyterlab._build;
  expect(folder.read(`${extension}/${load}`)).toContain('text/x-spar');

  // Elsewhere these are odd names, which reach generated code, the C compiler and messages as Windows's paths would.
  const file = `${process.platform === 'win32' ? '.' : 'C:'}\\users\\new\\main.spar`;
  const classes = 'users\\x 1\\lib';
  folder.write(`${classes}/Half.spar`, 'class Half {\r\n  static int of(int x) { return x / 2; }\r\n}\r\n');
  const lines = ['%backend native', 'int[] a = new int[8];', 'foreach (i :- 0:8) a[i] = Half.of(i);'];
  folder.write(file, [...lines, 'System.out.print(a[7]);', 'a[8] = 0;'].join('\r\n'));
  const running = [process.execPath, `${copy}/dist/spar.js`, 'run', file, '--sourcepath', classes];
  const env = { XDG_CACHE_HOME: folder.path('users\\cache') };
  expect(await new Running(folder, running, { env }).ended).toMatchObject({
    status: 1,
    stdout: '3',
    stderr: expect.stringContaining('main.spar:5'),
  });

  const command = (file: string) => spec.argv.map((part: string) => part.replace('{connection_file}', file));
  const { client, stop } = await startKernel({ command });
  try {
    const code =
      '%backend native\nint[*] <$ on=(lambda (i) P[(block i)]) $> a = new int[8]; foreach (i :- 0:8) a[i] = i;';
    const { stdout, published } = await client.execute(
      `${code} System.out.print(Integer.toHexString(255)); a`,
    );
    expect(stdout).toBe('ff');
    expect(published.some(({ content }) => content.data?.['image/png'])).toBe(true);
  } finally {
    await stop();
  }
});

describe.skipIf(process.platform === 'win32')('spar lab', () => {
  const RECORDER = '#!/bin/sh\nprintf "%s\\n" "$@"\n';
  const lab = (folder: Folder, ...args: string[]) =>
    spar(folder, ['lab', ...args], {
      env: { ...privateJupyter(folder), HOME: folder.root, XDG_DATA_HOME: '', PATH: folder.path('bin') },
    });

  it('registers the kernel, opens a copy of the tour on loopback, and never overwrites it', async () => {
    const folder = new Folder();
    folder.write('bin/jupyter-lab', RECORDER, 0o755);
    const { status, stdout } = await lab(folder);
    expect(status).toBe(0);
    expect(stdout.split('\n').slice(0, 2)).toEqual([
      folder.path('spar-notebooks', '01-tour.ipynb'),
      '--ip=127.0.0.1',
    ]);
    expect(folder.json('spar-notebooks/01-tour.ipynb').nbformat).toBe(4);
    expect(folder.json('jupyter/data/kernels/spar/kernel.json').language).toBe('spar');
    folder.write('spar-notebooks/01-tour.ipynb', 'edited');
    expect((await lab(folder, '--', '--port=1')).stdout).toMatch(/\n--port=1\n$/);
    expect(folder.read('spar-notebooks/01-tour.ipynb')).toBe('edited');
  });

  it('adds the lessons that a copy lacks, beside edited ones, and is what `npm start` runs', async () => {
    const folder = new Folder();
    folder.write('bin/jupyter-lab', RECORDER, 0o755);
    folder.write('spar-notebooks/experiments/scaling.ipynb', 'edited');
    const { stdout } = await lab(folder);
    expect(stdout).toContain(`--ServerApp.root_dir=${folder.path('spar-notebooks')}\n`);
    expect(folder.read('spar-notebooks/experiments/scaling.ipynb')).toBe('edited');
    for (const name of ['00-index', '04-alignment', 'experiments/ap1000'])
      expect(folder.json(`spar-notebooks/${name}.ipynb`).nbformat).toBe(4);
    // With a path, it would open the files that Git tracks.
    expect(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).scripts.start).toMatch(
      /spar\.js lab$/,
    );
  });

  it('makes a private environment once, where there is only Python', async () => {
    const folder = new Folder();
    folder.write('recorder', RECORDER, 0o755);
    folder.write(
      'bin/python3',
      '#!/bin/sh\n/bin/mkdir -p "$4/bin" && /bin/cp recorder "$4/bin/python"\n',
      0o755,
    );
    const [first, second] = [await lab(folder, '.'), await lab(folder, '.')];
    expect(first.stderr).toMatch(/pip\ninstall\n.*jupyterlab/s);
    expect(second.stderr).not.toContain('pip');
    for (const { stdout } of [first, second]) expect(stdout).toContain(`-m\njupyterlab\n${folder.root}\n`);
  });

  it('says so and runs the demo, where there is no Python', async () => {
    const folder = new Folder();
    const { status, stderr } = await lab(folder);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/neither jupyter-lab nor Python.*spar-tour\.html/s),
    ]);
    const page = folder.read('spar-tour.html');
    expect(page).toContain('<img src="data:image/png');
    expect(page).not.toMatch(/src="(?!data:)|<script|<link|class="error"/);
  });
});
