import { formatDiagnostic } from '../../compiler/diagnostic.ts';
import type { Source } from '../../compiler/source.ts';
import { Exit, javaFailureOf } from '../../runtime/core/exceptions.ts';
import { Fault, HeapExhaustion, Interruption } from '../../runtime/fault.ts';
import { heap } from '../../runtime/heap/guard.ts';
import { PlacementError } from '../../runtime/layout/processors.ts';
import { cluster, type MeasuredTime } from '../../runtime/transport/cluster.ts';
import { diskTotal, DisplayError } from '../display/index.ts';
import { measuredBesideModelled } from '../display/ranks.ts';
import { modelEntry } from '../modelling/replay.ts';
import type { CellError, CellRequest, Shown } from './cell.ts';
import { cellError, diagnosticError, internalError, INTERRUPTED } from './errors.ts';
import type { CompiledCell, Evaluator, MagicLine, Outcome } from './evaluator.ts';
import { placeOpenArrays } from './magics/align.ts';
import { MagicError, type MagicContext } from './magics/magic.ts';
import { PreparedMagics, splitCellMagics, startsAfresh } from './magics/preparation.ts';
import { cellProvenance } from './provenance.ts';
import { FileError } from './read-text.ts';
import { diskEntry, trafficEntry, type CellReport } from './report.ts';
import { Screen } from './screen.ts';
import type { Session } from './session.ts';
import { dialectOf } from './source.ts';
import { trafficOutputs, valueOutputs } from './unasked.ts';

const OUT_OF_MEMORY = 'java.lang.OutOfMemoryError';
const MANY_PROCESSORS = 512;
const PAIRS_TAKE_MEMORY =
  'Schedules and traffic take memory for each pair of processors that communicates. Fewer processors need less.';

/** For what is thrown outside the program: by a magic, or while a value is shown. */
function errorOf(thrown: unknown): CellError {
  if (thrown instanceof MagicError) return diagnosticError('MagicError', [thrown.diagnostic]);
  if (thrown instanceof HeapExhaustion) return cellError(OUT_OF_MEMORY, thrown.message);
  if (thrown instanceof Interruption) return INTERRUPTED;
  if (thrown instanceof Fault) return cellError(`java.lang.${thrown.exception}`, thrown.message);
  if (thrown instanceof PlacementError)
    return cellError('java.lang.IllegalArgumentException', thrown.message);
  if (thrown instanceof DisplayError) return cellError('DisplayError', thrown.message);
  if (thrown instanceof FileError) return cellError('FileError', thrown.message);
  const failure = thrown instanceof RangeError ? javaFailureOf(thrown) : undefined;
  return failure ? cellError(failure.className, failure.message) : internalError(thrown);
}

/** One cell's way through a session: compile, read the magics, run, show the value and the traffic. */
export class CellRun {
  private readonly context: MagicContext;
  private ranCode = false;
  private exitStatus?: number;
  private measured?: MeasuredTime;

  constructor(
    private readonly session: Session,
    private readonly request: CellRequest,
    private readonly show: (shown: Shown) => void,
  ) {
    this.context = {
      session,
      show: (...outputs) => outputs.forEach((output) => show({ kind: 'display', output })),
    };
  }

  /** Never throws for anything that the cell does. */
  run(): { error?: CellError; report: Omit<CellReport, 'status' | 'stdout' | 'wall'> } {
    const { session } = this;
    heap.setLimit(session.machine.settings.heap);
    session.screen = new Screen(this.show, (text) => this.warn(text));
    session.tracing.openCell(this.request.name);
    let error = this.guard(() => this.compileAndRun());
    error = this.guard(() => void session.screen!.close()) ?? error;
    session.screen = undefined;
    const uncounted = this.guard(() => void session.machine.ledger.endCell());
    error ??= uncounted;
    const summary = { ...session.machine.closeCell(), moved: session.moved.closeCell() };
    const traceError = this.guard(() => void session.tracing.closeCell());
    error ??= traceError;
    const { traffic, disk, time, loops, notes } = summary;
    const [{ measured }, model] = [this, time.machine ?? session.machine.settings.model];
    for (const note of notes) this.warn(`note: ${note}`);
    if (this.ranCode && !this.request.silent)
      session.lastRun = { ...summary, measured, name: this.request.name };
    if (!error && this.showsUnasked && traffic.messages > (this.context.shownTraffic?.messages ?? 0)) {
      error = this.guard(() => void trafficOutputs(session, traffic, summary.moved).forEach(this.show));
    }
    if (!error && this.showsUnasked && disk) this.context.show(diskTotal(disk));
    if (!error && this.showsUnasked && measured && (traffic.messages > 0 || loops.js + loops.native > 0))
      this.context.show(measuredBesideModelled(measured, time.seconds, model.name));
    // The schedules may be what filled the heap, and the user cannot let go of them.
    if (error?.name === OUT_OF_MEMORY) session.machine.runner.scheduler.clear();
    if (error?.name === OUT_OF_MEMORY && session.machine.processors.count >= MANY_PROCESSORS)
      error = { ...error, lines: [...error.lines, PAIRS_TAKE_MEMORY] };
    const { verdict } = this.context;
    if (verdict?.error)
      error = error ? { ...error, lines: [...error.lines, ...verdict.error.lines] } : verdict.error;
    const report = {
      processors: session.machine.processors.count,
      traffic: trafficEntry(traffic),
      ...(disk && { disk: diskEntry(disk) }),
      modelSeconds: time.seconds,
      model: modelEntry(model, time),
      ...(this.exitStatus !== undefined && { exitStatus: this.exitStatus }),
      ...verdict?.report,
      provenance: cellProvenance(this.request.code, session.machine),
      host: { loops, ...(measured && { measured }) },
    };
    return { error, report };
  }

  private get showsUnasked(): boolean {
    return this.session.auto && !this.request.silent;
  }

  private guard(step: () => CellError | undefined): CellError | undefined {
    try {
      return step();
    } catch (thrown) {
      // Showing a value runs the program's `toString`.
      return thrown instanceof Exit
        ? this.conclude({ status: 'exited', code: thrown.code })
        : errorOf(thrown);
    }
  }

  private warn(text: string): void {
    this.session.machine.host.write('stderr', `${text}\n`);
  }

  private compileAndRun(): CellError | undefined {
    const { name, code, file, compileOnly } = this.request;
    const dialect = file ? dialectOf(name) : 'spar';
    const { lines, body } = splitCellMagics({ name, text: code, dialect });
    const [evaluator, cell] = this.compile(body);
    const magics = new PreparedMagics(lines, cell.magics);
    const diagnostics = [...cell.diagnostics, ...magics.diagnostics];
    if (magics.diagnostics.length) diagnostics.sort((a, b) => a.span.start - b.span.start);
    const { run } = cell;
    if (!run || magics.diagnostics.length) return diagnosticError('CompileError', diagnostics);
    for (const warning of diagnostics) this.warn(formatDiagnostic(warning));

    const { runsNothing } = magics;
    if (!runsNothing && evaluator !== this.session.evaluator) {
      this.session.evaluator = evaluator;
      this.session.machine.runner.forgetProgram();
    }
    if (compileOnly) return runsNothing ? undefined : void cell.declare?.();
    this.ranCode = cell.hasCode && !runsNothing;
    this.context.rehearse = cell.rehearse;
    this.context.magics = cell.magics;
    this.context.recompile = (edit) => evaluator[file ? 'compileFile' : 'compileCell'](body, edit);
    placeOpenArrays(this.session, cell, body);
    this.context.body = body;
    const onMagic = (line: MagicLine) => magics.actions.get(line.span.start)?.(this.context);
    if (!runsNothing)
      this.context.runIn = (copy) => cell.runIn!(copy, { arguments: file?.arguments, onMagic() {} });
    const runAll = magics.wrappers.reduceRight<() => Outcome>(
      (inner, wrapper) => () => wrapper(this.context, inner),
      () => run({ arguments: file?.arguments, onMagic }),
    );
    const stopWatch = this.ranCode ? cluster?.startWatch() : undefined;
    const outcome = runAll();
    if (stopWatch && outcome.status === 'ok') {
      this.measured = stopWatch();
      this.session.machine.host.seeds?.gatherFromRanks();
    }
    return this.conclude(outcome);
  }

  private compile(source: Source): [Evaluator, CompiledCell] {
    const compileIn = (evaluator: Evaluator): [Evaluator, CompiledCell] => [
      evaluator,
      this.request.file ? evaluator.compileFile(source) : evaluator.compileCell(source),
    ];
    const compiled = compileIn(this.session.evaluator);
    return compiled[1].magics.some(startsAfresh) ? compileIn(this.session.emptyEvaluator()) : compiled;
  }

  private conclude(outcome: Outcome): CellError | undefined {
    switch (outcome.status) {
      case 'ok': {
        const { value, label = '' } = outcome;
        if (value) valueOutputs(this.session, label, value, this.showsUnasked).forEach(this.show);
        return undefined;
      }
      case 'thrown':
        return cellError(outcome.name, outcome.message ?? '', outcome.trace);
      case 'interrupted':
        return INTERRUPTED;
      case 'exited':
        this.exitStatus = outcome.code;
        return outcome.code === 0
          ? undefined
          : cellError('System.exit', `the program ended with status ${outcome.code}`);
    }
  }
}
