/** Runs the cases of a `%%compare` or the points of a `%%sweep`, each in a copy of the workspace. */
import type { Diagnostic } from '../../compiler/diagnostic.ts';
import type { Variable } from '../../compiler/ir/ir.ts';
import type { Span } from '../../compiler/source.ts';
import { SparArray } from '../../runtime/array/spar-array.ts';
import { valueIn } from '../../runtime/core/cells.ts';
import type { DiskUsage } from '../../runtime/disk/usage.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import type { Traffic } from '../../runtime/ledger/traffic.ts';
import type { ModelledTime } from '../../runtime/model/simulation.ts';
import { LoadMeter } from '../../runtime/schedule/load.ts';
import type { ArraySnapshot } from '../display/index.ts';
import type { ProgramLinker } from '../workspace/evaluation/linker.ts';
import type { OutsideCall } from '../workspace/evaluation/outside.ts';
import type { CompiledCell, MagicLine, Outcome } from '../workspace/evaluator.ts';
import { applyMagic } from '../workspace/magics/explain.ts';
import { MagicError } from '../workspace/magics/magic.ts';
import type { Session } from '../workspace/session.ts';
import { snapshotOf } from '../workspace/snapshot.ts';
import { compareRuns, type Comparison } from '../workspace/trial/differences.ts';
import { StartingPoint, type Run } from '../workspace/trial/starting-point.ts';
import { readsArrayFile, readsClock } from '../workspace/trial/tape.ts';
import { refuse } from './cases.ts';

/** What is kept of a case's run. It holds no elements. */
export interface Measured {
  readonly name: string;
  /** What it took to give the live arrays their placements. */
  readonly setup: Traffic;
  readonly traffic: Traffic;
  readonly time: ModelledTime;
  readonly disk: DiskUsage | undefined;
  /** The elements that each processor read and wrote in parallel work. */
  readonly load: readonly number[];
  /** The top-level arrays as the run left them. */
  readonly arrays: ReadonlyMap<string, ArraySnapshot>;
  /** The iterations of each scheduled loop, by its line and column. */
  readonly loops: ReadonlyMap<string, ArraySnapshot>;
  /** With the first case. */
  readonly comparison: Comparison;
  /** Whether a floating-point reduction ran, here or in the first case. */
  readonly rounds: boolean;
}

const FILE_QUERY = /^java\.io\.File\.(status|workingFolder|namesIn)$/;
const READING = 0;

/** Tells whether a call leaves the files, the input and the workspace's open streams as they are. */
function harmlessness(): (call: OutsideCall) => boolean {
  const opened = new Set<unknown>();
  return (call) => {
    const [handle, , mode] = call.operands;
    if (call.name === 'java.io.Handle.open' && mode === READING) opened.add(handle);
    return readsClock(call) || readsArrayFile(call) || FILE_QUERY.test(call.name) || opened.has(handle);
  };
}

function arraysOf(program: ProgramLinker): Map<string, ArraySnapshot> {
  const arrays = new Map<string, ArraySnapshot>();
  for (const variable of program.globals.values()) {
    const array = valueIn(program.cell(variable), variable.type);
    if (!(array instanceof SparArray)) continue;
    const type = `${array.element.name}[${array.shape.length > 1 ? array.shape.map(() => '*') : ''}]`;
    arrays.set(variable.name, snapshotOf(program.runtime.machine, variable.name, type, array));
  }
  return arrays;
}

function loopsOf({ works }: LoadMeter): Map<string, ArraySnapshot> {
  const entries = Array.from(works, ([{ source, line, column, text }, layout]) => {
    const snapshot = {
      name: `Line ${line}`,
      placement: text,
      type: 'iterations',
      bytesPerElement: 0,
      shadow: [],
      layout,
    };
    return [`${source}:${line}:${column}`, snapshot] as const;
  });
  return new Map(entries);
}

/** Each case is compiled by itself, so what the cell declares is another variable in each. */
function counterparts(expected: ProgramLinker, actual: ProgramLinker): Map<Variable, Variable> {
  const [left, right] = [expected, actual].map(({ globals }) => new Set(globals.values()));
  const unmatched = [...right].filter((variable) => !left.has(variable));
  const pairs = [...left].flatMap((variable) => {
    const isTwin = ({ name, type }: Variable) => name === variable.name && type === variable.type;
    const twin = right.has(variable) ? -1 : unmatched.findIndex(isTwin);
    return twin < 0 ? [] : [[variable, unmatched.splice(twin, 1)[0]] as const];
  });
  return new Map(pairs);
}

/** How a run that measured nothing ends the cell. `which` is such as `the case rows`. */
export function failureOf({ outcome, abandoned }: Run, which: string, span: Span): Outcome {
  if (abandoned) throw new MagicError(span, `${which} cannot be run, because ${abandoned}`);
  if (outcome.status !== 'thrown') return outcome;
  return { ...outcome, trace: [...outcome.trace, `\tin ${which}`] };
}

/** `here` and `there` say which run this is, and which the first was. */
export function disagreement(
  { comparison: { first }, rounds }: Measured,
  span: Span,
  here: string,
  there: string,
): Diagnostic[] {
  if (!first) return [];
  const message = `the results differ: ${first.place} is ${first.actual} ${here}, but ${first.expected} ${there}`;
  const hint = rounds
    ? 'a floating-point reduction rounds by its layout, which may have grown into this; %%check finds races'
    : '%%check finds races and false promises';
  return [{ severity: rounds ? 'warning' : 'error', span, message, hint }];
}

/** How a run differs from the workspace, besides its code. */
interface Variation {
  readonly requested?: readonly number[];
  /** Called before the cell runs, with a session that stands for the copy. */
  prepare?(copy: Session): void;
}

export class Trials {
  private readonly start: StartingPoint;
  private first: { run: Run; rounds: boolean } | undefined;

  /** `shown` names the live arrays that each case must describe, even if its code never uses them. */
  constructor(
    private readonly session: Session,
    private readonly shown: readonly string[],
    private readonly magic: '%%compare' | '%%sweep',
  ) {
    this.start = new StartingPoint(session.evaluator);
  }

  /** Nothing is measured unless the cell runs to its end or exits. */
  run(
    name: string,
    cell: CompiledCell,
    { requested, prepare }: Variation = {},
  ): { run: Run; measured?: Measured } {
    const { session } = this;
    const isHarmless = harmlessness();
    const trial = this.start.trial({
      requested,
      records: !this.first,
      onOutside: (call): void => {
        if (call && !this.first && !isHarmless(call))
          trial.abandon(
            'it reads the input, changes a file or uses an open one, which could not be taken back',
          );
      },
    });
    const { program } = trial;
    const { machine, host } = program.runtime;
    const { checker, catalog } = session.evaluator.compiler;
    for (const [variable, symbol] of checker.variables())
      if (this.shown.includes(variable)) catalog.globals(symbol).forEach(program.cell);
    const { evaluator } = session;
    const { linker } = evaluator;
    evaluator.linker = program;
    try {
      prepare?.(Object.create(session, { machine: { value: machine } }));
    } finally {
      evaluator.linker = linker;
    }
    const meter = (machine.meter = new LoadMeter(host.stop));
    let setup = machine.ledger.current();
    const onMagic = (line: MagicLine) => {
      if (line.name === 'case') setup = machine.closeCell().traffic;
      else if (line.name !== 'redistribute' && !applyMagic(session, line, machine)) refuse(line, this.magic);
    };
    const run = trial.run((copy) => cell.runIn!(copy, { onMagic }));
    const { traffic, time, disk } = machine.closeCell();
    if (run.outcome.status === 'thrown' || run.outcome.status === 'interrupted') return { run };
    const first = (this.first ??= { run, rounds: meter.rounds });
    const rounds = first.rounds || meter.rounds;
    const comparison =
      first.run === run
        ? {}
        : compareRuns(first.run, run, {
            allowsRounding: rounds,
            counterparts: counterparts(first.run.program, program),
          });
    const load = upTo(traffic.processors).map((processor) => meter.accesses[processor] ?? 0);
    const { first: difference, slight } = comparison;
    const [arrays, loops] = [arraysOf(program), loopsOf(meter)];
    return {
      run,
      measured: {
        name,
        setup,
        traffic,
        disk,
        time: { seconds: time.seconds, spent: time.spent, operations: time.operations },
        load,
        arrays,
        loops,
        comparison: { first: difference, slight },
        rounds,
      },
    };
  }
}
