/** Waits for the ranks to connect, and listens no longer than that. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { MpiError } from '../../runtime/mpi/build.ts';
import { VERSION } from '../version.ts';
import { GREETING_BYTES, TOKEN_BYTES, type Invitation } from './messages.ts';

/** The path of a Unix socket has room for 104 bytes on macOS. */
const LONGEST_TEMPORARY_FOLDER = 70;

export class Reception {
  /** By rank. */
  readonly sockets: Promise<Socket[]>;
  private readonly token = randomBytes(TOKEN_BYTES);
  private readonly folder = mkdtempSync(
    join(Buffer.byteLength(tmpdir()) <= LONGEST_TEMPORARY_FOLDER ? tmpdir() : '/tmp', 'spar-ranks-'),
  );
  private readonly servers: Server[] = [];
  private readonly connected = new Set<Socket>();
  private readonly ranks = new Map<number, Socket>();
  private complete!: (sockets: Socket[]) => void;

  constructor() {
    this.sockets = new Promise((resolve) => (this.complete = resolve));
  }

  /** It listens on the network only if ranks may be elsewhere: at `address`, or else on all interfaces. */
  async open(mayBeRemote: boolean, address?: string): Promise<Invitation> {
    const path = join(this.folder, 'socket');
    await this.listen({ path });
    const invitation = { version: VERSION, token: this.token.toString('hex'), path };
    if (!mayBeRemote && address === undefined) return invitation;
    const { port } = (await this.listen({ host: address, port: 0 })).address() as AddressInfo;
    return { ...invitation, remote: { host: address ?? hostname(), port } };
  }

  /** Drops every connection that has not been handed over. */
  close(): void {
    for (const server of this.servers.splice(0)) server.close();
    for (const socket of this.connected) socket.destroy();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async listen(where: { path: string } | { host?: string; port: number }): Promise<Server> {
    const server = createServer((socket) => this.greet(socket)).listen(where);
    this.servers.push(server);
    await once(server, 'listening').catch(({ message }: Error) => {
      throw new MpiError(`cannot listen for the ranks: ${message}`);
    });
    return server;
  }

  private greet(socket: Socket): void {
    this.connected.add(socket);
    const read = () => {
      const greeting = socket.read(GREETING_BYTES) as Buffer | null;
      if (!greeting) return;
      socket.off('readable', read);
      if (greeting.length < GREETING_BYTES || !timingSafeEqual(greeting.subarray(0, TOKEN_BYTES), this.token))
        return void socket.destroy();
      const [rank, size] = [greeting.readUInt32LE(TOKEN_BYTES), greeting.readUInt32LE(TOKEN_BYTES + 4)];
      if (this.ranks.set(rank, socket).size < size) return;
      const all = Array.from({ length: size }, (_, k) => this.ranks.get(k)!);
      for (const each of all) this.connected.delete(each);
      this.complete(all);
    };
    socket.on('error', () => {}).on('readable', read);
  }
}
