/** Where a cell asks to run. That is settled before any of it does. */
import { Machine } from '../../runtime/machine.ts';
import type { CellRequest } from '../workspace/cell.ts';
import { backend, backendChoice } from '../workspace/magics/backend.ts';
import { applyMagic } from '../workspace/magics/explain.ts';
import { followsCode } from '../workspace/magics/magic.ts';
import { PreparedMagics, splitCellMagics, startsAfresh } from '../workspace/magics/preparation.ts';
import { withParameterTypes } from '../workspace/papermill.ts';
import type { Session } from '../workspace/session.ts';
import { dialectOf } from '../workspace/source.ts';
import type { MpiOptions } from './options.ts';

/** A cell of only these can do without the ranks, and may change how many are wanted. */
const SWITCHES = /^(processors|auto|opt|reset|help)$/;

export interface Intent {
  /** What its `%backend` line says, if one stands before its code. */
  readonly place?: MpiOptions | 'simulator';
  readonly needsRanks: boolean;
  /** Those on which its first code runs. */
  readonly processors: number;
}

/** Undefined for a cell that does not compile, which changes nothing. */
export function intentOf(session: Session, { name, code, file }: CellRequest): Intent | undefined {
  const text = withParameterTypes(session.evaluator, code);
  const { lines, body } = splitCellMagics({ name, text, dialect: file ? dialectOf(name) : 'spar' });
  const compile = file ? 'compileFile' : 'compileCell';
  let cell = session.evaluator[compile](body);
  if (cell.magics.some(startsAfresh)) cell = session.emptyEvaluator()[compile](body);
  const magics = new PreparedMagics(lines, cell.magics);
  if (!cell.rehearse || magics.diagnostics.length > 0) return undefined;

  const { host, requested, processors } = session.machine;
  const machine = Object.assign(new Machine(host, requested), { processors });
  cell.rehearse(({ steps }) => {
    for (const step of steps) {
      if (step.kind === 'code') break;
      if (step.kind === 'processors') machine.declareProcessors(step.processors);
      else if (step.name === 'processors') applyMagic(session, step, machine);
    }
  });
  const choice = (magics.runsNothing ? [] : cell.magics)
    .filter((line) => `%${line.name}` === backend.name && line.argument && !followsCode(line))
    .map(backendChoice)
    .at(-1);
  return {
    place: choice && (choice.mpi ?? 'simulator'),
    needsRanks: cell.hasCode || lines.length > 0 || !cell.magics.every((line) => SWITCHES.test(line.name)),
    processors: machine.processors.count,
  };
}
