import { connectionSchema } from '../protocol/connection.ts';
import { watchParent } from '../protocol/parent.ts';
import { KernelServer } from '../protocol/server.ts';
import { BindError } from '../protocol/sockets.ts';
import type { Executor } from '../workspace/cell.ts';
import { readJson } from '../workspace/read-json.ts';
import { UsageError } from './usage.ts';

/** After this long, whatever holds up a shutdown is not waited for. Jupyter itself waits 2.5 seconds. */
const LAST_WAIT_MILLISECONDS = 2000;

/** `spar kernel`: serves until Jupyter asks it to stop, or goes away. */
export async function serveKernel(connectionFile: string, executor: Executor): Promise<void> {
  const server = new KernelServer(readJson(connectionFile, 'a connection file', connectionSchema), executor);
  process.on('SIGINT', () => executor.interrupt());
  process.on('SIGTERM', () => server.stop());
  watchParent(() => server.stop());
  try {
    await server.serve();
  } catch (error) {
    throw error instanceof BindError ? new UsageError(error.message) : error;
  }
  setTimeout(() => process.kill(process.pid, 'SIGKILL'), LAST_WAIT_MILLISECONDS).unref();
}
