/** Runs the points of a sweep, each in a copy of the workspace. */
import { formatDiagnostic, type Diagnostic } from '../../compiler/diagnostic.ts';
import type { Edit } from '../../compiler/driver.ts';
import { disagreement, failureOf, Trials } from '../comparing/trials.ts';
import type { CompiledCell, MagicLine, Outcome } from '../workspace/evaluator.ts';
import { placeOpenArrays } from '../workspace/magics/align.ts';
import type { MagicContext } from '../workspace/magics/magic.ts';
import { pointName, type Design, type Point } from './design.ts';
import { measurementOf, type Measurement } from './report.ts';

export class Sweeper {
  readonly measured: Measurement[] = [];
  private hasWarned = false;
  private readonly cells = new Map<string, CompiledCell>();
  /** For the points that have the same variables, and so must agree. */
  private fellows?: { readonly variables: string; readonly first: string; readonly trials: Trials };

  constructor(
    private readonly context: MagicContext,
    private readonly line: MagicLine,
    private readonly design: Design,
  ) {}

  /** The errors of the first point that does not compile. */
  compile(): readonly Diagnostic[] | undefined {
    return this.design.points.map((point) => this.cellOf(point)).find(({ runIn }) => !runIn)?.diagnostics;
  }

  /** Gives the outcome of a point that fails or is interrupted. */
  run(point: Point): Outcome | undefined {
    const { context, design, line } = this;
    const [name, variables] = [pointName(design, point), pointName(design, point, ['variable'])];
    if (this.fellows?.variables !== variables)
      this.fellows = { variables, first: name, trials: new Trials(context.session, [], '%%sweep') };
    const [cell, started] = [this.cellOf(point), performance.now()];
    const { run, measured } = this.fellows.trials.run(name, cell, {
      requested: point.find(({ processors }) => processors)?.processors,
      prepare(copy) {
        for (const level of point) level.configure?.(copy.machine);
        placeOpenArrays(copy, cell, context.body!);
      },
    });
    if (!measured) return failureOf(run, `the point ${name}`, line.span);
    const seconds = (performance.now() - started) / 1000;
    this.measured.push(measurementOf(measured, run.streams.get('stdout') ?? '', seconds));
    const [found] = disagreement(measured, line.span, `at ${name}`, `at ${this.fellows.first}`);
    // A program may mean to depend on its processors, so this is no error.
    if (found && !this.hasWarned)
      context.session.machine.host.write(
        'stderr',
        `${formatDiagnostic({ ...found, severity: 'warning' })}\n`,
      );
    this.hasWarned ||= Boolean(found);
    return undefined;
  }

  private cellOf(point: Point): CompiledCell {
    const key = pointName(this.design, point, ['variable', 'case']);
    // A variable's assignment must come before the moves of a case, whose placements may use it.
    const edit: Edit = (written) => point.reduceRight((tree, level) => level.edit?.(tree) ?? tree, written);
    if (!this.cells.has(key)) this.cells.set(key, this.context.recompile!(edit));
    return this.cells.get(key)!;
  }
}
