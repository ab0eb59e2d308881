// The options of `spar run`. Each value is checked here, as far as it can be without reading the program.
import { InvalidArgumentError, Option } from 'commander';
import { PlacementError } from '../../runtime/layout/processors.ts';
import { LARGEST_SEED } from '../../runtime/library/seeds.ts';
import { BACKENDS, MODES, OPTIMISATIONS } from '../../runtime/settings.ts';
import { findMachine, machineFile } from '../modelling/machine-file.ts';
import { rankCount } from '../ranks/options.ts';
import { parseProcessorShape } from '../workspace/processor-shape.ts';
import type { Settings } from '../workspace/settings.ts';
import { HEAP_SIZES, parseHeapSize } from '../workspace/size.ts';

export interface RunOptions {
  readonly procs?: number[];
  readonly report?: string;
  readonly expect?: string;
  readonly seed?: number;
  readonly output?: string;
  readonly set?: readonly string[];
  readonly noOpt?: Settings['disabled'];
  readonly opt?: Settings['modes'];
  readonly machine?: Settings['machine'];
  readonly trace?: string;
  readonly backend?: Settings['backend'];
  readonly heap?: number;
  readonly mpi?: boolean;
  readonly ranks?: number;
  readonly launcher?: string;
  readonly hostfile?: string;
  readonly mpiOptions?: string;
  readonly address?: string;
  readonly sourcepath?: readonly string[];
  readonly server?: string;
  readonly allowErrors?: boolean;
}

export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

function checkChoice(text: string, choices: readonly string[]): void {
  if (!choices.includes(text)) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
}

function processorShape(text: string): number[] {
  try {
    return parseProcessorShape(text);
  } catch (error) {
    throw error instanceof PlacementError ? new InvalidArgumentError(error.message) : error;
  }
}

function seed(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_SEED) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 0 to ${LARGEST_SEED}.`);
}

function heapSize(text: string): number {
  const bytes = parseHeapSize(text);
  if (!bytes) throw new InvalidArgumentError(`Expected ${HEAP_SIZES}, as in 500MB or 2GiB.`);
  return bytes;
}

function ranks(text: string): number {
  const count = rankCount(text);
  if (!count) throw new InvalidArgumentError('It must be a whole number, at least 1.');
  return count;
}

function optimisations(text: string, earlier: string[] = []): string[] {
  const all = Object.keys(OPTIMISATIONS);
  const names = text.split(',');
  for (const name of names) checkChoice(name, [...all, 'all']);
  return names.includes('all') ? all : [...earlier, ...names];
}

function modes(text: string, earlier: object = {}): object {
  checkChoice(
    text,
    Object.entries(MODES).flatMap(([mode, { values }]) => values.map((value) => `${mode}=${value}`)),
  );
  return { ...earlier, ...Object.fromEntries([text.split('=')]) };
}

const noOpt = new Option('--no-opt <NAME>', 'switch an optimisation off, or all; may be repeated').argParser(
  optimisations,
);
// Commander would otherwise take it for the negation of --opt.
noOpt.negate = false;

export const SOURCE_PATH_OPTION = new Option(
  '--sourcepath <DIR>',
  'look for classes there too; may be repeated',
).argParser(repeated);

export const RUN_OPTIONS = [
  new Option('--procs <SHAPE>', 'the processors: a count such as 4, or a grid such as 2x3').argParser(
    processorShape,
  ),
  new Option('--report <FILE>', "write each cell's status, output and traffic as JSON"),
  new Option('--expect <REPORT>', 'run as the report records, and fail at the first difference from it'),
  new Option('--output <FILE>', 'write the code with its outputs, as .ipynb or .html'),
  new Option('--set <NAME=VALUE>', 'give a variable another initial value; may be repeated').argParser(
    repeated,
  ),
  new Option('--seed <N>', 'seed the random generators that are given no seed').argParser(seed),
  noOpt,
  new Option('--opt <MODE=VALUE>', 'choose how data moves; may be repeated').argParser(modes),
  new Option('--machine <NAME|FILE>', 'the machine on which time is modelled').argParser((text) =>
    machineFile(findMachine(text)),
  ),
  new Option('--trace <FILE>', 'write the operations and messages, for spar replay'),
  new Option('--backend <NAME>', 'which loops are compiled to C').choices(BACKENDS),
  new Option('--heap <SIZE>', 'the real memory that arrays and objects may take, such as 2GB').argParser(
    heapSize,
  ),
  new Option('--mpi', 'run on MPI ranks; each of the next five options implies it'),
  new Option('--ranks <N>', 'how many ranks to start (default: one for each processor)').argParser(ranks),
  new Option('--launcher <COMMAND>', 'start them with this (default: SPAR_MPIEXEC, or mpiexec)'),
  new Option('--hostfile <FILE>', 'the computers to start them on'),
  new Option('--mpi-options <WORDS>', 'more options for the launcher'),
  new Option('--address <HOST>', 'the name by which ranks on other computers reach this one'),
  SOURCE_PATH_OPTION,
  new Option('--server <URL>', 'run the notebook on a Jupyter server; its token is in URL or JUPYTER_TOKEN'),
  new Option('--allow-errors', 'go on after a cell has failed'),
];
