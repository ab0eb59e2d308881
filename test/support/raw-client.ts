/**
 * A Jupyter client written from the specification, which shares no code with the kernel. Unlike Jupyter's own, it
 * keeps every message in the order of arrival, and can send wrong ones.
 */
import { createHmac, randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { Dealer, Subscriber } from 'zeromq';
import type { Connection } from '../../kernel/protocol/connection.ts';

type Channel = 'shell' | 'control' | 'stdin';
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Tests check the shape of what arrives.
type Json = Record<string, any>;

export interface Received {
  readonly channel: Channel | 'iopub';
  readonly type: string;
  readonly header: Json;
  readonly parent: Json;
  readonly metadata: Json;
  readonly content: Json;
}

/** All that answered one request. */
export interface Exchange {
  readonly reply: Received;
  readonly published: readonly Received[];
  readonly stdout: string;
  readonly stderr: string;
  /** The text of the execute_result. */
  readonly result?: string;
}

export function endpoint(connection: Connection, channel: Channel | 'iopub' | 'hb'): string {
  const { transport, ip } = connection;
  return `${transport}://${ip}${transport === 'tcp' ? ':' : '-'}${connection[`${channel}_port`]}`;
}

export class RawClient {
  readonly received: Received[] = [];
  private readonly session = randomUUID();
  private readonly news = new EventEmitter().setMaxListeners(0);
  private readonly sockets;
  private sending = Promise.resolve();

  constructor(readonly connection: Connection) {
    const options = { linger: 0, reconnectInterval: 5, receiveHighWaterMark: 0 };
    const dealer = () => new Dealer({ ...options, routingId: this.session });
    this.sockets = { stdin: dealer(), control: dealer(), shell: dealer(), iopub: new Subscriber(options) };
    this.sockets.iopub.subscribe();
    for (const channel of ['stdin', 'control', 'shell', 'iopub'] as const) {
      this.sockets[channel].connect(endpoint(connection, channel));
      void this.listen(channel);
    }
  }

  async ready(): Promise<this> {
    await this.next(({ type }) => type === 'iopub_welcome');
    return this;
  }

  /** A signed message, and its id. */
  frames(type: string, content: unknown, { parent = {}, metadata = {}, key = this.connection.key } = {}) {
    const id = randomUUID();
    const date = new Date().toISOString();
    const header = {
      msg_id: id,
      msg_type: type,
      session: this.session,
      username: 'test',
      date,
      version: '5.5',
    };
    const parts = [header, parent, metadata, content].map((part) => JSON.stringify(part));
    return { id, frames: ['<IDS|MSG>', this.signature(parts, key), ...parts] };
  }

  signature(parts: readonly string[], key = this.connection.key): string {
    return key && createHmac('sha256', key).update(parts.join('')).digest('hex');
  }

  sendFrames(channel: Channel, frames: (string | Buffer)[]): void {
    this.sending = this.sending.then(() => this.sockets[channel].send(frames));
  }

  send(channel: Channel, ...message: Parameters<RawClient['frames']>): string {
    const { id, frames } = this.frames(...message);
    this.sendFrames(channel, frames);
    return id;
  }

  /** The first message that fits, whether it has arrived already or not. */
  async next(fits: (message: Received) => boolean, from = 0): Promise<Received> {
    for (let index = from; ; index++) {
      while (index >= this.received.length) await once(this.news, 'message');
      if (fits(this.received[index])) return this.received[index];
    }
  }

  /** The first message of a type that has request `id` as its parent. */
  child(id: string, type: string): Promise<Received> {
    return this.next((message) => message.parent.msg_id === id && message.type === type);
  }

  idle(id: string, from = 0): Promise<Received> {
    return this.next(
      ({ parent, content }) => parent.msg_id === id && content.execution_state === 'idle',
      from,
    );
  }

  /** Waits for the reply to a request and for its idle status. `from` is an index in `received` to look from. */
  async exchange(id: string, from = 0): Promise<Exchange> {
    const reply = await this.next(
      ({ parent, type }) => parent.msg_id === id && type.endsWith('_reply'),
      from,
    );
    await this.idle(id, from);
    const published = this.received
      .slice(from)
      .filter(({ channel, parent }) => channel === 'iopub' && parent.msg_id === id);
    const printed = (name: string) =>
      published
        .map(({ type, content }) => (type === 'stream' && content.name === name ? content.text : ''))
        .join('');
    const result = published.find(({ type }) => type === 'execute_result')?.content.data['text/plain'];
    return { reply, published, stdout: printed('stdout'), stderr: printed('stderr'), result };
  }

  request(type: string, content: unknown = {}, channel: Channel = 'shell'): Promise<Exchange> {
    return this.exchange(this.send(channel, type, content), this.received.length);
  }

  /** Sends a cell as JupyterLab does, and returns the request's id. */
  start(code: string, options: Json = {}): string {
    const defaults = { silent: false, store_history: true, allow_stdin: true, stop_on_error: true };
    return this.send('shell', 'execute_request', { code, ...defaults, user_expressions: {}, ...options });
  }

  execute(code: string, options?: Json): Promise<Exchange> {
    return this.exchange(this.start(code, options), this.received.length);
  }

  close(): void {
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private async listen(channel: Channel | 'iopub'): Promise<void> {
    for await (const frames of this.sockets[channel]) {
      const texts = frames.map(String);
      const [signature, ...parts] = texts.slice(texts.indexOf('<IDS|MSG>') + 1);
      if (signature !== this.signature(parts)) throw new Error(`The kernel signed wrongly: ${parts[0]}`);
      const [header, parent, metadata, content] = parts.map((part) => JSON.parse(part));
      this.received.push({ channel, type: header.msg_type, header, parent, metadata, content });
      this.news.emit('message');
    }
  }
}
