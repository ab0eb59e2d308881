import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { newConnection } from '../../kernel/cli/client/kernel-process.ts';
import { kernelCommand } from '../../kernel/cli/kernelspec.ts';
import { RawClient } from './raw-client.ts';

export interface KernelOptions {
  readonly transport?: 'tcp' | 'ipc';
  readonly key?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** The command that starts a kernel for a connection file. The default is Spar's. */
  readonly command?: (file: string) => string[];
}

/** A kernel process, and a client that has been welcomed by it. */
export interface TestKernel {
  readonly client: RawClient;
  readonly child: ChildProcess;
  /** The exit status, once the process and all that it started have let go of its standard error. */
  readonly closed: Promise<number | null>;
  stop(): Promise<void>;
}

export async function startKernel({
  transport = 'tcp',
  env,
  command = kernelCommand,
  ...rest
}: KernelOptions = {}): Promise<TestKernel> {
  const folder = mkdtempSync(join(tmpdir(), 'spar-'));
  const connection = { ...(await newConnection(transport === 'ipc' ? folder : undefined)), ...rest };
  const file = join(folder, 'connection.json');
  writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });
  const [program, ...args] = command(file);
  const child = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, JPY_PARENT_PID: String(process.pid), ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const closed = once(child, 'close').then(([status]) => status as number | null);
  const client = new RawClient(connection);
  const stop = async () => {
    client.close();
    child.kill();
    await closed;
    rmSync(folder, { recursive: true, force: true });
  };
  if ((await Promise.race([client.ready(), closed])) !== client) {
    await stop();
    throw new Error(`The kernel did not start:\n${log}`);
  }
  return { client, child, closed, stop };
}
