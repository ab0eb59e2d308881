// Python is needed only to find an environment's prefix, and to have a JupyterLab where there is none.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import which from 'which';
import { pythonFolder } from './folders.ts';
import { say } from './usage.ts';

const findPython = () =>
  ['python3', 'python', 'py'].map((name) => which.sync(name, { nothrow: true })).find(Boolean);

/** `sys.prefix` of the Python on PATH. */
export function pythonPrefix(): string | undefined {
  const python = findPython();
  if (!python) return process.env.VIRTUAL_ENV || process.env.CONDA_PREFIX;
  const env = { ...process.env, PYTHONIOENCODING: 'utf-8' };
  const { status, stdout } = spawnSync(python, ['-c', 'import sys; print(sys.prefix)'], {
    encoding: 'utf8',
    env,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/** The command that starts JupyterLab, or why there is none. The first call may have to install one. */
export function findOrInstallLab(): { command: string[] } | { problem: string } {
  const onPath = which.sync('jupyter-lab', { nothrow: true });
  if (onPath) return { command: [onPath] };

  const folder = pythonFolder();
  const inside = join(
    folder,
    ...(process.platform === 'win32' ? ['Scripts', 'python.exe'] : ['bin', 'python']),
  );
  const command = [inside, '-m', 'jupyterlab'];
  // Written last, so that an installation that was cut short is made again.
  const stamp = join(folder, 'complete');
  if (existsSync(stamp) && existsSync(inside)) return { command };

  const python = findPython();
  if (!python) return { problem: 'neither jupyter-lab nor Python is on PATH' };
  say(`There is no jupyter-lab on PATH. Installing one in ${folder}; this happens once.`);
  const succeeds = (program: string, ...args: string[]) =>
    spawnSync(program, args, { stdio: ['ignore', process.stderr, process.stderr] }).status === 0;
  const failure = (problem: string) => {
    rmSync(folder, { recursive: true, force: true });
    return { problem };
  };
  if (!succeeds(python, '-m', 'venv', '--clear', folder)) {
    return failure(`${python} could not make an environment (on Debian, install python3-venv)`);
  }
  if (
    !succeeds(inside, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', 'jupyterlab>=4,<5')
  ) {
    return failure('pip could not install jupyterlab');
  }
  writeFileSync(stamp, '');
  return { command };
}
