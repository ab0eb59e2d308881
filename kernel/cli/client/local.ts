import { KernelConnection, KernelMessage, ServerConnection } from '@jupyterlab/services';
import { v4 as uuid } from 'uuid';
import { KERNEL_IDENTITY } from '../kernelspec.ts';
import type { KernelProcess } from './kernel-process.ts';
import type { StartedKernel } from './kernel-runner.ts';
import { directSettings } from './zmq-websocket.ts';

/** Connects to a kernel on this computer. */
export function connectLocally({ child, connection: sockets, ended }: KernelProcess): StartedKernel {
  const clientId = uuid();
  const connection = new KernelConnection({
    model: { id: uuid(), name: KERNEL_IDENTITY.name },
    clientId,
    serverSettings: ServerConnection.makeSettings(directSettings(sockets, clientId)),
  });
  void ended.then(() => connection.dispose());

  // A server would send these, so the library has no methods for them.
  const control = (msgType: string, content: object) => {
    if (connection.isDisposed) return;
    const message = KernelMessage.createMessage({
      msgType,
      content,
      channel: 'control',
      session: clientId,
    } as never);
    connection.sendControlMessage(message as never).done.catch(() => {});
  };
  return {
    connection,
    interrupt: () => control('interrupt_request', {}),
    stop() {
      if (connection.connectionStatus === 'connected') control('shutdown_request', { restart: false });
      else child.kill();
      return ended;
    },
  };
}
