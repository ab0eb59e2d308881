import { v4 as uuid } from 'uuid';
import { Reply, Router, XPublisher } from 'zeromq';
import { addressOf, type Connection } from './connection.ts';
import { Port } from './port.ts';
import { Codec, PROTOCOL_VERSION, type Envelope, type JsonObject } from './wire.ts';

// A high-water mark of 0 means none: at the mark, these sockets would drop messages silently.
const OPTIONS = { linger: 1000, sendHighWaterMark: 0 };
const SUBSCRIBE = 1;

export class BindError extends Error {}

export type RouterChannel = 'shell' | 'control' | 'stdin';

/** The kernel's five sockets. The heartbeat and IOPub's welcome need no more than `bind`. */
export class KernelSockets {
  private readonly session = uuid();
  private readonly heartbeat = new Reply(OPTIONS);
  private readonly publisher = new XPublisher(OPTIONS);
  private readonly ports: Record<RouterChannel | 'iopub', Port>;

  constructor(private readonly connection: Connection) {
    const codec = new Codec(connection);
    const router = () => new Port(new Router({ ...OPTIONS, handover: true }), codec);
    // Otherwise a second client's subscription goes unseen.
    this.publisher.verbosity = 'allSubs';
    this.ports = {
      stdin: router(),
      control: router(),
      shell: router(),
      iopub: new Port(this.publisher, codec),
    };
  }

  /** IOPub comes last, so that a client that has been welcomed can count on the other sockets. */
  async bind(): Promise<void> {
    for (const channel of ['hb', 'stdin', 'control', 'shell', 'iopub'] as const) {
      const address = addressOf(this.connection, channel);
      await (channel === 'hb' ? this.heartbeat : this.ports[channel].socket)
        .bind(address)
        .catch((cause: Error) => {
          throw new BindError(`cannot listen on ${address} (${channel}_port): ${cause.message}`);
        });
    }
    void this.echoHeartbeats();
    void this.welcomeSubscribers();
  }

  listen(channel: RouterChannel, receive: (message: Envelope) => void): void {
    void this.ports[channel].listen(receive);
  }

  /** Sends a message to the sender of `request`. */
  answer(
    channel: RouterChannel,
    request: Envelope,
    type: string,
    content: JsonObject,
    metadata = {},
  ): Envelope {
    const message = { ...this.compose(request.identities, request.header, type, content), metadata };
    void this.ports[channel].send(message);
    return message;
  }

  publish(request: Envelope | undefined, type: string, content: JsonObject): void {
    const topic = Buffer.from(`kernel.${this.session}.${type}`);
    void this.ports.iopub.send(this.compose([topic], request?.header ?? {}, type, content));
  }

  async close(): Promise<void> {
    this.heartbeat.close();
    await Promise.all(Object.values(this.ports).map((port) => port.close()));
  }

  private compose(
    identities: readonly Buffer[],
    parent: JsonObject,
    type: string,
    content: JsonObject,
  ): Envelope {
    const header = {
      msg_id: uuid(),
      msg_type: type,
      session: this.session,
      username: 'spar',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    return { identities, header, parent_header: parent, metadata: {}, content };
  }

  private async echoHeartbeats(): Promise<void> {
    for await (const frames of this.heartbeat) await this.heartbeat.send(frames);
  }

  private async welcomeSubscribers(): Promise<void> {
    for await (const [event] of this.publisher) {
      if (event[0] !== SUBSCRIBE) continue;
      const topic = event.subarray(1);
      const content = { subscription: topic.toString() };
      void this.ports.iopub.send(this.compose(topic.length ? [topic] : [], {}, 'iopub_welcome', content));
    }
  }
}
