/** `spar run` in a process that the user has started with `mpiexec` or `srun`. */
import type { CellRunner } from '../workspace/cell.ts';
import { WorkspaceThread } from '../workspace/thread.ts';
import { Crew } from './crew.ts';
import { serveAsRank } from './member.ts';
import { Mover } from './mover.ts';
import { Reception } from './reception.ts';

export interface JoinedRanks {
  readonly runner: CellRunner;
  readonly size: number;
}

/** Every process serves as a rank. Rank 0 is the kernel too, and gets the runner. The others get nothing, at the end. */
export async function joinRanks(address?: string): Promise<JoinedRanks | undefined> {
  let reception: Reception | undefined;
  let hasInvited!: (reception: Reception) => void;
  const invited = new Promise<Reception>((resolve) => (hasInvited = resolve));
  const serving = serveAsRank(({ size, neighbours }) => {
    hasInvited((reception = new Reception()));
    return reception.open(neighbours < size, address);
  });
  try {
    const sockets = await Promise.race([invited.then((open) => open.sockets), serving.then(() => undefined)]);
    if (!sockets) return undefined;
    const crew = new Crew(sockets, async (isOrderly) => void (isOrderly && (await serving)));
    return { runner: new Mover(new WorkspaceThread({ isLazy: true }), {}, crew), size: crew.size };
  } finally {
    reception?.close();
  }
}
