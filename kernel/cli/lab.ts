import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { packagePath } from '../../runtime/package-root.ts';
import { FileError } from '../workspace/read-text.ts';
import { demo, TOUR } from './demo.ts';
import { install } from './install.ts';
import { findOrInstallLab } from './python.ts';
import { EXIT, say, UsageError } from './usage.ts';

const COPY_FOLDER = 'spar-notebooks';

/** Edits inside the package would be lost with the next update. Files that are there already stay as they are. */
function copyOfTour(): string {
  try {
    cpSync(packagePath('notebooks'), COPY_FOLDER, { recursive: true, force: false });
  } catch (cause) {
    throw FileError.from('write', COPY_FOLDER, cause);
  }
  return join(COPY_FOLDER, TOUR);
}

function defaultOptions(target: string, given: readonly string[]): string[] {
  const lacks = (option: RegExp) => !given.some((text) => option.test(text));
  const isOpened = statSync(target).isFile() && lacks(/root.dir|notebook.dir|default.url/);
  const address = `/lab/tree/${encodeURIComponent(basename(target))}`;
  return [
    // Whatever Jupyter's configuration says, only this computer can connect.
    ...(lacks(/^--(\w+\.)?ip\b/) ? ['--ip=127.0.0.1'] : []),
    // Jupyter refuses to start as root, which is the only user in many containers.
    ...(process.getuid?.() === 0 && lacks(/allow.root/) ? ['--allow-root'] : []),
    // Where no browser starts, the address that Jupyter prints leads to the notebook too.
    ...(isOpened ? [`--ServerApp.root_dir=${dirname(target)}`, `--LabApp.default_url=${address}`] : []),
  ];
}

/** `spar lab`. `args` is a path, options for JupyterLab, or both in that order. */
export async function lab(args: readonly string[]): Promise<number> {
  const path = args.length === 0 || args[0].startsWith('-') ? undefined : args[0];
  const options = args.slice(path === undefined ? 0 : 1);
  if (path !== undefined && !existsSync(path)) throw new UsageError(`there is no file or folder ${path}`);
  install({});
  const found = findOrInstallLab();
  if ('problem' in found) {
    say(`JupyterLab cannot be started: ${found.problem}. Running the tour without it.`);
    return demo();
  }
  const [program, ...leading] = found.command;
  const target = resolve(path ?? copyOfTour());
  const server = spawn(program, [...leading, target, ...defaultOptions(target, options), ...options], {
    stdio: 'inherit',
  });
  // The terminal sends Ctrl-C to JupyterLab too, which asks before it stops.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => server.kill());
  const [status] = (await once(server, 'exit').catch((error: Error) => {
    throw new UsageError(`cannot start ${program}: ${error.message}`);
  })) as [number | null];
  return status ?? EXIT.interrupted;
}
