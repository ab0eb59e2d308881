/** What `spar run` makes of its options for MPI, and of having been started by a launcher. */
import { resolve } from 'node:path';
import type { MpiOptions } from '../ranks/options.ts';
import type { RunOptions } from './options.ts';
import { UsageError } from './usage.ts';

/** Undefined for the simulator. Any option for the ranks asks for them. */
export function mpiOptionsOf({
  mpi,
  ranks,
  launcher,
  hostfile,
  mpiOptions,
  address,
  server,
}: RunOptions): MpiOptions | undefined {
  // A notebook's kernel works in another folder, and a server's on another computer.
  const path = hostfile === undefined || server !== undefined ? hostfile : resolve(hostfile);
  const all = { ranks, launcher, hostfile: path, options: mpiOptions, address };
  const given = Object.entries(all).filter(([, value]) => value !== undefined);
  return mpi || given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** Under `mpiexec` that is clear. Under `srun` it takes `--mpi`, since that also starts independent runs. */
export function isRank(options: RunOptions, environment = process.env): boolean {
  const wanted = mpiOptionsOf(options);
  const isSlurm = Number(environment.SLURM_STEP_NUM_TASKS) > 1;
  const size =
    environment.OMPI_COMM_WORLD_SIZE ??
    (isSlurm || environment.SLURM_STEP_ID ? undefined : environment.PMI_SIZE);
  if (!(wanted ? size !== undefined || isSlurm : Number(size) > 1)) return false;
  if (options.server !== undefined || Object.keys(wanted ?? {}).some((name) => name !== 'address')) {
    throw new UsageError(
      'a launcher has already started these processes, so --ranks, --launcher, --hostfile, --mpi-options and --server do not apply',
    );
  }
  return true;
}
