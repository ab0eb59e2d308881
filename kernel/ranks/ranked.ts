/** A workspace on ranks. */
import { isAfter } from '../../runtime/mpi/steps.ts';
import type { CellClient, CellError, CellRequest, CellResult } from '../workspace/cell.ts';
import { cellError, INTERRUPTED } from '../workspace/errors.ts';
import type { Call } from '../workspace/link.ts';
import type { Crew } from './crew.ts';
import { crewParty, type Party } from './handover.ts';
import type { Returned } from './messages.ts';

const ASTRAY = cellError('MpiError', 'the ranks took different ways through this cell', [
  'That can follow from the depth at which a stack overflows, which differs between processes.',
]);

const errorOf = ({ value }: Returned) => (value as Partial<CellResult> | undefined)?.error;

function isTogether(returns: readonly Returned[]): boolean {
  const [first] = returns;
  return returns.every(
    (each) => !each.isAdrift && each.steps === first.steps && errorOf(each)?.name === errorOf(first)?.name,
  );
}

/** Rank 0's, unless another rank failed before it, and the others only gave up waiting for that one. */
function commonError(returns: readonly Returned[], wasStopped: boolean): CellError | undefined {
  const failed = [...returns.entries()]
    .filter(([, each]) => errorOf(each) && errorOf(each)!.name !== INTERRUPTED.name)
    .sort(([, a], [, b]) => Number(isAfter(a.steps!, b.steps!)) - Number(isAfter(b.steps!, a.steps!)));
  if (failed.length === 0) return returns.some(errorOf) ? (wasStopped ? INTERRUPTED : ASTRAY) : undefined;
  const [[rank, first]] = failed;
  const error = errorOf(first)!;
  if (failed.length === returns.length) return error;
  return { ...error, lines: [...error.lines, `This happened on rank ${rank}, and ended the cell on all.`] };
}

export function goneText(lost: readonly string[]): string {
  return `These variables are gone: ${lost.join(', ')}.`;
}

/** Its calls reject with `RanksLost`. */
export class RankedWorkspace {
  readonly party: Party;
  private wasStopped = false;

  /** `backup` has the variables that outlive the ranks, as they were after the last cell. */
  constructor(
    readonly crew: Crew,
    public backup: Uint8Array,
  ) {
    this.party = crewParty(crew);
  }

  async execute(request: CellRequest, client: CellClient): Promise<CellResult> {
    this.wasStopped = false;
    const returns = await this.crew.call(() => ({ name: 'execute', parameters: [request] }), client);
    const result = returns[0].value as CellResult;
    if (isTogether(returns)) {
      this.backup = returns[0].backup!;
      return result;
    }
    const lost = await this.reconcile();
    let error = commonError(returns, this.wasStopped);
    if (lost.length > 0)
      error = { ...(error ?? ASTRAY), lines: [...(error ?? ASTRAY).lines, goneText(lost)] };
    return { error, report: { ...result.report, status: error ? 'error' : 'ok' } };
  }

  /** All ranks are asked, since an answer may need elements of a placed array. */
  async ask(call: Call): Promise<unknown> {
    const returns = await this.crew.call(() => call, { output() {}, input: async () => undefined });
    if (!isTogether(returns)) await this.reconcile();
    if (returns[0].fault !== undefined) throw new Error(returns[0].fault);
    return returns[0].value;
  }

  interrupt(): void {
    this.wasStopped = true;
    this.crew.interrupt();
  }

  private async reconcile(): Promise<readonly string[]> {
    const [{ lost, backup }] = await this.party('reconcile', () => []).catch((fault: Error) => {
      this.crew.lose(`the ranks could not be brought together again: ${fault.message}`);
      throw this.crew.loss;
    });
    this.backup = backup!;
    return lost;
  }
}
