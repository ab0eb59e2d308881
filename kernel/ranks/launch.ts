/** Starts ranks with `mpiexec`, or with the user's own launcher. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'shell-quote';
import which from 'which';
import { buildShim, HOW_TO_INSTALL, MpiError } from '../../runtime/mpi/build.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { Crew } from './crew.ts';
import type { MpiOptions } from './options.ts';
import { Reception } from './reception.ts';

/** Unasked, one computer gets no more ranks than this, or than it has cores. */
const MOST_LOCAL_RANKS = 16;
const LONGEST_LOG = 4000;
const PATIENCE_MILLISECONDS = 1500;
const COUNT_OPTION = /^(-n\d*|--?np|--n|-c|--ntasks(=.*)?)$/;
const MISMATCH = 'The launcher and mpicc (or the program that MPICC names) must belong to the same MPI.';
/** Inside these, `mpiexec` finds other computers by itself. */
const ALLOCATIONS = ['SLURM_JOB_ID', 'PBS_NODEFILE', 'LSB_JOBID', 'PE_HOSTFILE'];

/** Open MPI's settings, under the names of versions 4 and 5. Other libraries ignore them, and the user's own win. */
const ANYWHERE = {
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  PRTE_MCA_rmaps_default_mapping_policy: ':oversubscribe',
};
const ON_THIS_COMPUTER = {
  // Two notebooks would be bound to the same cores.
  OMPI_MCA_hwloc_base_binding_policy: 'none',
  PRTE_MCA_hwloc_default_binding_policy: 'none',
  // The ranks can do nothing here that the kernel cannot, and in a container that is often root.
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
};

/** As a shell would split it, though nothing is expanded. */
function wordsOf(text: string): string[] {
  return parse(text, (name) => `$${name}`).map((word) => {
    if (typeof word === 'string') return word;
    if ('pattern' in word) return word.pattern;
    throw new MpiError(
      `no shell runs the launcher, so '${'op' in word ? word.op : '#'}' needs quotes in: ${text}`,
    );
  });
}

export interface Launch {
  readonly command: readonly string[];
  readonly environment: NodeJS.ProcessEnv;
  /** Undefined if the user's own words give the number. */
  readonly ranks: number | undefined;
  readonly mayBeRemote: boolean;
}

export function launchFor(options: MpiOptions, processors: number, environment = process.env): Launch {
  const { launcher = environment.SPAR_MPIEXEC || undefined, hostfile } = options;
  const words = [...wordsOf(launcher ?? 'mpiexec'), ...wordsOf(options.options ?? '')];
  if (words.length === 0) throw new MpiError('the launcher is empty');
  const isSlurm = basename(words[0]) === 'srun';
  const mayBeRemote =
    Boolean(launcher ?? hostfile ?? options.options) || ALLOCATIONS.some((name) => name in environment);
  const isCounted = words.some((word) => COUNT_OPTION.test(word) && !(isSlurm && word === '-c'));
  if (isCounted && options.ranks !== undefined)
    throw new MpiError("the number of ranks is given twice: as ranks, and among the launcher's options");
  const most = mayBeRemote ? Infinity : Math.max(MOST_LOCAL_RANKS, availableParallelism());
  const ranks = isCounted ? undefined : (options.ranks ?? Math.min(processors, most));
  return {
    command: [
      ...words,
      ...(hostfile === undefined ? [] : [isSlurm ? '--nodefile' : '-machinefile', hostfile]),
      ...(ranks === undefined ? [] : ['-n', `${ranks}`]),
      process.execPath,
      packagePath('dist', 'rank.js'),
    ],
    environment: { ...ANYWHERE, ...(!mayBeRemote && ON_THIS_COMPUTER), ...environment },
    ranks,
    mayBeRemote,
  };
}

class Launcher {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<unknown>;
  log = '';
  /** While the ranks are well. At other times the launcher's words are part of an error, or mere noise. */
  isHeard = false;

  constructor({ command: [program, ...words], environment }: Launch) {
    // A signal for the kernel's process group, such as Ctrl-C, must not reach the launcher, which would end the ranks.
    this.child = spawn(program, words, { env: environment, detached: true });
    this.ended = once(this.child, 'close').catch((error: Error) => (this.log += error.message));
    this.child.stdin.on('error', () => {});
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        if (this.isHeard) process.stderr.write(text);
        else this.log = (this.log + text).slice(-LONGEST_LOG);
      });
    }
  }

  /** Ranks end when their connection does, and the launcher with them. */
  async end(isOrderly: boolean): Promise<void> {
    const hasEnded = () =>
      Promise.race([this.ended.then(() => true), sleep(PATIENCE_MILLISECONDS, false, { ref: false })]);
    this.isHeard &&= isOrderly;
    if (isOrderly && (await hasEnded())) return;
    this.child.kill('SIGTERM');
    if (await hasEnded()) return;
    this.child.kill('SIGKILL');
    this.child.stdout.destroy();
    this.child.stderr.destroy();
  }
}

/** Throws an `MpiError`, or the reason of `signal`. */
export async function launch(options: MpiOptions, processors: number, signal: AbortSignal): Promise<Crew> {
  const plan = launchFor(options, processors);
  const [program] = plan.command;
  if (!which.sync(program, { nothrow: true }))
    throw new MpiError(`there is no program named ${program}.\n${HOW_TO_INSTALL}`);
  if (options.hostfile !== undefined && !existsSync(options.hostfile))
    throw new MpiError(`there is no host file ${options.hostfile}`);
  buildShim();
  const reception = new Reception();
  let launcher: Launcher | undefined;
  try {
    const invitation = await reception.open(plan.mayBeRemote, options.address);
    signal.throwIfAborted();
    const started = (launcher = new Launcher(plan));
    // Unlike the command line, other users cannot read it there.
    started.child.stdin.end(JSON.stringify(invitation));
    const failure = Promise.race([started.ended, once(signal, 'abort')]).then(() => undefined);
    const sockets = await Promise.race([reception.sockets, failure]);
    signal.throwIfAborted();
    if (!sockets)
      throw new MpiError(`the ranks did not start: ${plan.command.join(' ')}\n${started.log.trim()}`);
    const crew = new Crew(sockets, (isOrderly) => started.end(isOrderly));
    if (crew.size === 1 && (plan.ranks ?? 1) > 1) {
      await crew.close();
      throw new MpiError(`${program} started processes that know nothing of each other.\n${MISMATCH}`);
    }
    process.stderr.write(started.log);
    started.isHeard = true;
    void started.ended.then(() => crew.lose('the launcher ended'));
    return crew;
  } catch (error) {
    await launcher?.end(false);
    throw error;
  } finally {
    reception.close();
  }
}
