import type { Readable, Socket, Writable } from 'zeromq';
import { RejectedMessage, type Codec, type Envelope } from './wire.ts';

export function log(text: string): void {
  process.stderr.write(`[spar] ${text}\n`);
}

/** A ZeroMQ socket that carries Jupyter messages. */
export class Port {
  /** zeromq allows one send at a time on a socket. */
  private lastSend = Promise.resolve();

  constructor(
    readonly socket: Socket & Readable & Partial<Pick<Writable, 'send'>>,
    private readonly codec: Codec,
  ) {}

  /** Settles when this message, and so each earlier one, has been handed to ZeroMQ. Never rejects. */
  send(envelope: Envelope): Promise<void> {
    const frames = this.codec.encode(envelope);
    this.lastSend = this.lastSend
      .then(() => this.socket.send?.(frames))
      .catch((error: unknown) => {
        if (!this.socket.closed) log(`could not send ${envelope.header.msg_type}: ${String(error)}`);
      });
    return this.lastSend;
  }

  /** Hands over each acceptable message, until the socket is closed. */
  async listen(receive: (envelope: Envelope) => void): Promise<void> {
    for await (const frames of this.socket) {
      try {
        receive(this.codec.decode(frames));
      } catch (error) {
        if (!(error instanceof RejectedMessage)) throw error;
        log(`ignored a message: ${error.message}`);
      }
    }
  }

  async close(): Promise<void> {
    await this.lastSend;
    this.socket.close();
  }
}
