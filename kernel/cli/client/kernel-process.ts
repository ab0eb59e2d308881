import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Connection } from '../../protocol/connection.ts';
import { kernelCommand } from '../kernelspec.ts';

const LOOPBACK = '127.0.0.1';
/** The path of a Unix socket has room for 104 bytes on macOS. */
const LONGEST_SOCKET_FOLDER = 90;

export interface KernelProcess {
  readonly child: ChildProcess;
  readonly connection: Connection;
  /** Settles when the process has gone, and its files with it. */
  readonly ended: Promise<void>;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Unix sockets in a private folder are preferred: nobody else can reach them, or take their numbers. */
export async function newConnection(socketFolder?: string): Promise<Connection> {
  const ports = socketFolder ? [1, 2, 3, 4, 5] : await freePorts(5);
  const [shell_port, control_port, stdin_port, iopub_port, hb_port] = ports;
  return {
    transport: socketFolder ? 'ipc' : 'tcp',
    ip: socketFolder ? join(socketFolder, 'kernel') : LOOPBACK,
    key: randomBytes(32).toString('hex'),
    signature_scheme: 'hmac-sha256',
    ...{ shell_port, control_port, stdin_port, iopub_port, hb_port },
  };
}

/** Starts a kernel that works in `cwd`, as Jupyter would. It ends with this process at the latest. */
export async function spawnKernel(cwd: string): Promise<KernelProcess> {
  const folder = mkdtempSync(join(tmpdir(), 'spar-'));
  const hasUnixSockets = process.platform !== 'win32' && Buffer.byteLength(folder) <= LONGEST_SOCKET_FOLDER;
  const connection = await newConnection(hasUnixSockets ? folder : undefined);
  const file = join(folder, 'connection.json');
  writeFileSync(file, JSON.stringify(connection), { mode: 0o600 });
  const [program, ...args] = kernelCommand(file);
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, JPY_PARENT_PID: String(process.pid) },
    stdio: ['ignore', 'ignore', 'inherit'],
    // Ctrl-C is for this process, which passes it on as a request.
    detached: process.platform !== 'win32',
  });
  const clean = () => rmSync(folder, { recursive: true, force: true });
  return { child, connection, ended: once(child, 'exit').then(clean, clean) };
}
