/** Builds shim.c with the user's MPI compiler, and keeps it beside the built kernels. */
import { spawnSync } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import which from 'which';
import { cacheFolder } from '../native/c-compiler.ts';
import { packagePath } from '../package-root.ts';

/** The ranks cannot be started, or have gone. The message is for the user. */
export class MpiError extends Error {}

export const HOW_TO_INSTALL =
  'Install Open MPI or MPICH, with its compiler: `apt install openmpi-bin libopenmpi-dev` on Debian and Ubuntu, ' +
  '`dnf install openmpi-devel` on Fedora, `brew install open-mpi` on macOS. On a cluster, load its MPI module.';

/** The path of the library. Ranks may build it at the same time, so it appears whole or not at all. */
export function buildShim(): string {
  const name = process.env.MPICC || 'mpicc';
  const compiler = which.sync(name, { nothrow: true });
  if (!compiler) throw new MpiError(`there is no program named ${name}.\n${HOW_TO_INSTALL}`);
  const source = packagePath('runtime', 'mpi', 'shim.c');
  const identity = JSON.stringify([
    compiler,
    realpathSync(compiler),
    statSync(compiler).mtimeMs,
    process.arch,
  ]);
  const hash = createHash('sha256').update(identity).update(readFileSync(source)).digest('hex').slice(0, 32);
  const folder = cacheFolder();
  const [library, work] = [join(folder, `mpi-${hash}.so`), join(folder, `${randomUUID()}.so`)];
  if (existsSync(library)) return library;
  const staying = process.platform === 'linux' ? ['-Wl,-z,nodelete'] : [];
  const build = spawnSync(compiler, ['-O2', '-fPIC', '-shared', '-o', work, source, ...staying], {
    encoding: 'utf8',
  });
  if (build.status !== 0) {
    const reason = build.error?.message ?? build.stderr.trim();
    throw new MpiError(`${name} cannot build Spar's link to MPI:\n${reason}\n${HOW_TO_INSTALL}`);
  }
  renameSync(work, library);
  return library;
}
