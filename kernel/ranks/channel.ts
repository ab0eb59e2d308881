import type { Socket } from 'node:net';
import { deserialize, serialize } from 'node:v8';

const HEADER_BYTES = 6;
/** A computer that has lost power closes no connection. */
const KEEP_ALIVE_MILLISECONDS = 2000;

/** Values over a socket, each after its length. */
export class Channel<Incoming, Outgoing> {
  private chunks: Buffer[] = [];
  private buffered = 0;
  /** How many bytes must be there before it is worth looking at them. */
  private needed = HEADER_BYTES;

  constructor(
    private readonly socket: Socket,
    private readonly receive: (message: Incoming) => void,
    closed: () => void,
  ) {
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
    // An error is followed by `close`.
    socket.on('error', () => {}).on('close', closed);
    socket.on('data', (chunk: Buffer) => this.take(chunk)).resume();
  }

  send(message: Outgoing): void {
    const [header, body] = [Buffer.alloc(HEADER_BYTES), serialize(message)];
    header.writeUIntLE(body.length, 0, HEADER_BYTES);
    this.socket.cork();
    this.socket.write(header);
    this.socket.write(body);
    this.socket.uncork();
  }

  /** After what has been sent. */
  end(): void {
    this.socket.end();
  }

  destroy(): void {
    this.socket.destroy();
  }

  private take(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered < this.needed) return;
    let rest = Buffer.concat(this.chunks);
    for (;;) {
      this.needed = HEADER_BYTES + (rest.length < HEADER_BYTES ? 0 : rest.readUIntLE(0, HEADER_BYTES));
      if (rest.length < this.needed) break;
      this.receive(deserialize(rest.subarray(HEADER_BYTES, this.needed)) as Incoming);
      rest = rest.subarray(this.needed);
    }
    [this.chunks, this.buffered] = [[rest], rest.length];
  }
}
