import { basename, dirname, extname, resolve } from 'node:path';
import { EMPTY_TRACE } from '../modelling/trace-writer.ts';
import type { JoinedRanks } from '../ranks/joined.ts';
import { MovableWorkspace } from '../ranks/movable.ts';
import type { CellOutput, CellRunner } from '../workspace/cell.ts';
import { emptyReport, reportText, type CellReport } from '../workspace/report.ts';
import type { Settings } from '../workspace/settings.ts';
import { Expectation } from './expectation.ts';
import { isRank, mpiOptionsOf } from './mpi.ts';
import { addError, addOutput, notebookText } from './notebook/ipynb.ts';
import type { RunOptions } from './options.ts';
import { readProgram, sourcePathOf, stepsOf, type Program, type Step } from './program.ts';
import { optionsFrom, programHash, runProvenance } from './run-provenance.ts';
import { closeStandardInput, readStandardInput } from './standard-input.ts';
import { StatusLine } from './status-line.ts';
import { EXIT, say, UsageError } from './usage.ts';
import { isSameFile, prepareToWrite, writeFile } from '../workspace/write-file.ts';

const isPage = (path: string) => /\.html?$/i.test(path);

function checkCall(
  { path, isNotebook }: Program,
  args: readonly string[],
  { report, expect, output, server, trace }: RunOptions,
): void {
  if (isNotebook && args.length > 0)
    throw new UsageError('a notebook takes no arguments; use --set NAME=VALUE');
  if (!isNotebook && server !== undefined) throw new UsageError('--server runs notebooks only');
  if (output !== undefined && !isPage(output) && extname(output).toLowerCase() !== '.ipynb') {
    throw new UsageError(`--output ${output}: the name must end in .ipynb or .html`);
  }
  if (report === '') throw new UsageError('--report needs the name of a file');
  for (const target of [report, output]) if (target) prepareToWrite(target);
  if (
    report &&
    (isSameFile(report, path) ||
      (expect && isSameFile(report, expect)) ||
      (output && resolve(report) === resolve(output)))
  ) {
    throw new UsageError(`--report would overwrite ${report}`);
  }
  if (trace === undefined) return;
  if (trace === '') throw new UsageError('--trace needs the name of a file');
  if (server !== undefined)
    throw new UsageError('--trace cannot be used with --server; use %%record in a cell');
  if (
    [path, report, expect, output].some(
      (other) => other && (resolve(other) === resolve(trace) || isSameFile(other, trace)),
    )
  )
    throw new UsageError(`--trace would overwrite ${trace}`);
}

function settingsOf(program: Program, options: RunOptions): Settings {
  const isRemote = options.server !== undefined;
  const isSaved = options.output !== undefined;
  return {
    processors: options.procs,
    disabled: options.noOpt,
    modes: options.opt,
    machine: options.machine,
    trace: options.trace && resolve(options.trace),
    backend: options.backend,
    heap: options.heap,
    mpi: mpiOptionsOf(options),
    seed: options.seed,
    sourcePath: sourcePathOf(program, options.sourcepath),
    auto: isSaved,
    pictures: isSaved,
    throttled: isRemote,
  };
}

async function startRunner({ path, isNotebook }: Program, server: string | undefined): Promise<CellRunner> {
  if (!isNotebook) return new MovableWorkspace();
  return (await import('./client/start.ts')).startKernel(dirname(path), server);
}

/** One pass through a program's cells, which fills in their outputs and their reports. */
class Run {
  readonly reports: CellReport[] = [];
  /** Once it is set, no further cell runs. */
  status?: number;
  private readonly statusLine = new StatusLine(process.stderr);

  constructor(
    private readonly program: Program,
    private readonly options: RunOptions,
    private readonly runner: CellRunner,
  ) {}

  interrupt(): void {
    this.status = EXIT.interrupted;
    this.runner.interrupt();
  }

  async take({ cell, request, count, mayFail }: Step): Promise<void> {
    cell.outputs = [];
    cell.execution_count = this.status === undefined ? count : null;
    if (this.status !== undefined) {
      this.reports.push(emptyReport('aborted', this.reports.at(-1)?.processors ?? 0));
      return;
    }
    const { report, error } = await this.runner.execute(request, {
      output: (output) => {
        this.print(output);
        if (this.options.output) addOutput(cell, output);
      },
      progress: (progress) => this.statusLine.show(progress),
      input: readStandardInput,
    });
    this.reports.push(report);
    if (error) addError(cell, error);
    this.status ??= report.exitStatus;
    // Neither an interrupt nor `System.exit` needs explaining.
    if (!error || this.status !== undefined) return;
    say(error.lines.join('\n'));
    if (error.isFatal || !(mayFail || this.options.allowErrors)) this.status = EXIT.programError;
  }

  /** A script's last value is part of its output. Other displays go to standard error, unless they are saved. */
  private print(output: CellOutput): void {
    if (output.kind !== 'stream' && output.isPassing) return;
    this.statusLine.makeWayFor(output.kind === 'stream' ? output.text : '\n');
    if (output.kind === 'stream') process[output.name].write(output.text);
    else if (output.kind === 'result' && !this.program.isNotebook)
      process.stdout.write(`${output.output.data['text/plain']}\n`);
    else if (!this.options.output) say(output.output.data['text/plain']);
  }
}

/** `spar run`. The report and the output are written however the program ends. */
export async function run(path: string, args: readonly string[], options: RunOptions): Promise<number> {
  if (!isRank(options)) return runWith(undefined, path, args, options);
  const ranks = await (await import('../ranks/joined.ts')).joinRanks(options.address);
  if (!ranks) return EXIT.ok;
  try {
    return await runWith(ranks, path, args, { ...options, mpi: true });
  } finally {
    await ranks.runner.close();
  }
}

/** `ranks` are those of which this process is the first, if a launcher has started it. */
async function runWith(
  ranks: JoinedRanks | undefined,
  path: string,
  givenArgs: readonly string[],
  given: RunOptions,
): Promise<number> {
  const program = readProgram(path);
  const expectation = given.expect === undefined ? undefined : new Expectation(given.expect);
  const recorded = expectation?.provenance;
  const stated = recorded ? optionsFrom(recorded, given) : given;
  const options = ranks && !recorded ? { procs: [ranks.size], ...stated } : stated;
  const args = recorded && givenArgs.length === 0 ? recorded.arguments : givenArgs;
  const hash = programHash(program);
  checkCall(program, args, options);
  if (options.set?.length) (await import('./parameters.ts')).setParameters(program, options.set);
  const steps = stepsOf(program, settingsOf(program, options), args);

  if (options.trace) writeFile(options.trace, EMPTY_TRACE);
  const runner = ranks?.runner ?? (await startRunner(program, options.server));
  const pass = new Run(program, options, runner);
  const interrupt = () => pass.interrupt();
  // A second signal finds no handler, and ends the process. Standard output fails when its reader has gone.
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  process.stdout.on('error', interrupt);
  // No kernel is started for a notebook on given ranks, and it is rank 0 that opens the notebook's files.
  const folder = process.cwd();
  if (ranks && program.isNotebook) process.chdir(dirname(path));
  try {
    for (const step of steps) await pass.take(step);
  } finally {
    if (ranks) process.chdir(folder);
    closeStandardInput();
    await runner.close();
  }

  const { report, output } = options;
  const provenance = runProvenance(path, hash, args, options, pass.reports);
  if (report) writeFile(report, reportText(pass.reports, provenance));
  if (output && isPage(output)) {
    writeFile(output, (await import('./notebook/page.ts')).pageOf(program.notebook, basename(path)));
  } else if (output) writeFile(output, notebookText(program.notebook));
  if (!expectation || pass.status === EXIT.interrupted) return pass.status ?? EXIT.ok;
  const failure = expectation.failure(pass.reports, provenance);
  say(failure.join('\n') || `The run is as ${expectation.path} records.`);
  return failure.length > 0 ? EXIT.programError : EXIT.ok;
}
