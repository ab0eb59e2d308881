#!/usr/bin/env node
// The `spar` command. Each subcommand's code is loaded only when it is called, so that a kernel starts quickly.
import { Command, CommanderError, Option } from 'commander';
import { MovableWorkspace } from '../ranks/movable.ts';
import { VERSION } from '../version.ts';
import { internalError } from '../workspace/errors.ts';
import { FileError } from '../workspace/read-text.ts';
import type { InstallOptions } from './install.ts';
import { repeated, RUN_OPTIONS, SOURCE_PATH_OPTION, type RunOptions } from './options.ts';
import type { ReplayOptions } from './replay.ts';
import { EXIT, say, UsageError } from './usage.ts';

/** Makes a subcommand's result the exit status. */
function exiting<Parameters extends unknown[]>(action: (...parameters: Parameters) => Promise<number>) {
  return async (...parameters: Parameters) => void (process.exitCode = await action(...parameters));
}

const program = new Command('spar')
  .description('Spar for Jupyter: Java with arrays, parallel loops and data placement.')
  .version(VERSION)
  .exitOverride();

program
  .command('install')
  .description('register the kernel with Jupyter')
  .addOption(new Option('--user', 'for this user (the default)').conflicts(['sysPrefix', 'prefix']))
  .addOption(new Option('--sys-prefix', 'in the active Python environment').conflicts('prefix'))
  .option('--prefix <DIR>', 'in DIR/share/jupyter')
  .action(async (options: InstallOptions) => void (await import('./install.ts')).install(options));

program
  .command('lab')
  .description('register the kernel and open JupyterLab')
  .argument('[PATH]', 'a notebook or a folder (default: a copy of the tour)')
  .argument('[-- OPTIONS...]', 'options for JupyterLab')
  .action(exiting(async (_path, _rest, _options, { args }: Command) => (await import('./lab.ts')).lab(args)));

program
  .command('demo')
  .description('run the tour and write it as one HTML page')
  .argument('[FILE]', 'the page (default: spar-tour.html)')
  .action(exiting(async (page?: string) => (await import('./demo.ts')).demo(page)));

program
  .command('kernel')
  .description('serve as a kernel; Jupyter calls this')
  .argument('<CONNECTION_FILE>')
  // `jupyter run` and `jupyter console` pass their own arguments on.
  .allowUnknownOption()
  .allowExcessArguments()
  .action(async (file: string) => {
    // The worker starts while this thread loads the protocol.
    const workspace = new MovableWorkspace();
    try {
      await (await import('./kernel.ts')).serveKernel(file, workspace);
    } finally {
      await workspace.close();
    }
  });

const runCommand = program
  .command('run')
  .description('run a program or a notebook')
  .argument('<FILE>', 'a .spar, .java or .ipynb file')
  .argument('[-- ARGS...]', 'the arguments of main')
  .action(
    exiting(async (file: string, args: string[], options: RunOptions) =>
      (await import('./run.ts')).run(file, args, options),
    ),
  );
for (const option of RUN_OPTIONS) runCommand.addOption(option);

program
  .command('check')
  .description('compile a program or a notebook, and run nothing')
  .argument('<FILE>', 'a .spar, .java or .ipynb file')
  .addOption(SOURCE_PATH_OPTION)
  .action(
    exiting(async (file: string, { sourcepath }: RunOptions) =>
      (await import('./check.ts')).check(file, sourcepath),
    ),
  );

program
  .command('replay')
  .description('cost a saved trace on a machine, and run nothing')
  .argument('<TRACE>', 'from spar run --trace, %trace or %%record')
  .option('--machine <NAME|FILE>', 'the machine on which time is modelled; may be repeated', repeated)
  .option('--report <FILE>', 'write the modelled times as JSON')
  .option('--timeline <FILE>', 'write a timeline in the Trace Event format')
  .option('--cell <N>', 'the cell of the timeline (default: the last)')
  .action(
    exiting(async (file: string, options: ReplayOptions) =>
      (await import('./replay.ts')).replayFile(file, options),
    ),
  );

function statusAfter(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.ok : EXIT.wrongCall;
  const isWrongCall = thrown instanceof UsageError || thrown instanceof FileError;
  say(isWrongCall ? `error: ${thrown.message}` : internalError(thrown).lines.join('\n'));
  return isWrongCall ? EXIT.wrongCall : EXIT.programError;
}

// Whoever reads the messages may go away first, as Jupyter does when it is killed.
process.stderr.on('error', () => {});
program.parseAsync().catch((thrown: unknown) => (process.exitCode = statusAfter(thrown)));
