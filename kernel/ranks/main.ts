// The program that the launcher starts for each rank.
import { json } from 'node:stream/consumers';
import { serveAsRank } from './member.ts';
import type { Invitation } from './messages.ts';

const NO_INPUT =
  'rank 0 got no standard input. Either the launcher does not pass that on, or it belongs to another MPI than mpicc.';

// The launcher's end of these may go first.
process.stderr.on('error', () => {});

try {
  await serveAsRank(
    () => json(process.stdin).catch(() => Promise.reject(new Error(NO_INPUT))) as Promise<Invitation>,
  );
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
