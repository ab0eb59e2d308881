import type { CellRunner } from '../../workspace/cell.ts';
import { spawnKernel } from './kernel-process.ts';

/** Starts a kernel: on the Jupyter server at `server` if one is given, or else here, working in `folder`. */
export async function startKernel(folder: string, server?: string): Promise<CellRunner> {
  // A kernel here gets under way while the client's libraries load.
  const local = server === undefined ? await spawnKernel(folder) : undefined;
  const { KernelRunner } = await import('./kernel-runner.ts');
  if (local) return new KernelRunner((await import('./local.ts')).connectLocally(local));
  return new KernelRunner(await (await import('./server.ts')).startOnServer(server!));
}
