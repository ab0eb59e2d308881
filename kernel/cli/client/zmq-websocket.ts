import type { KernelMessage, ServerConnection } from '@jupyterlab/services';
import { Dealer, Subscriber } from 'zeromq';
import { addressOf, type Connection } from '../../protocol/connection.ts';
import { Port } from '../../protocol/port.ts';
import { Codec, type Message } from '../../protocol/wire.ts';

const OPTIONS = { linger: 0, reconnectInterval: 10, receiveHighWaterMark: 0 };

type Addressed = Message & { readonly channel: KernelMessage.Channel };

/** As much of a WebSocket as `KernelConnection` uses, over a kernel's own sockets. Messages pass as objects. */
class ZmqWebSocket {
  readonly protocol = '';
  onopen?: () => void;
  onmessage?: (event: { data: Addressed }) => void;
  private readonly ports: Record<KernelMessage.Channel, Port>;

  constructor(connection: Connection, routingId: string) {
    const codec = new Codec(connection);
    // The kernel asks for input under the identity that the shell socket has.
    const dealer = () => new Port(new Dealer({ ...OPTIONS, routingId }), codec);
    const subscriber = new Subscriber(OPTIONS);
    subscriber.subscribe();
    this.ports = { stdin: dealer(), control: dealer(), shell: dealer(), iopub: new Port(subscriber, codec) };

    // What the kernel sends before these two are connected is lost.
    let welcome = () => {};
    const welcomed = new Promise<void>((resolve) => (welcome = resolve));
    const canBeAsked = new Promise((resolve) => this.ports.stdin.socket.events.on('handshake', resolve));
    void Promise.all([welcomed, canBeAsked]).then(() => this.onopen?.());

    for (const [channel, port] of Object.entries(this.ports) as [KernelMessage.Channel, Port][]) {
      port.socket.connect(addressOf(connection, channel));
      void port.listen((message) => {
        if (message.header.msg_type === 'iopub_welcome') welcome();
        else this.onmessage?.({ data: { ...message, channel } });
      });
    }
  }

  send(message: Addressed): void {
    void this.ports[message.channel].send({ ...message, identities: [] });
  }

  close(): void {
    for (const port of Object.values(this.ports)) port.socket.close();
  }
}

/** The settings with which a `KernelConnection` talks straight to a kernel, with no server between. */
export function directSettings(
  connection: Connection,
  clientId: string,
): Partial<ServerConnection.ISettings> {
  const unchanged = (message: unknown) => message as never;
  class Bound extends ZmqWebSocket {
    constructor() {
      super(connection, clientId);
    }
  }
  return {
    WebSocket: Bound as unknown as ServerConnection.ISettings['WebSocket'],
    serializer: { serialize: unchanged, deserialize: unchanged },
  };
}
