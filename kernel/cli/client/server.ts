import { KernelAPI, KernelConnection, ServerConnection } from '@jupyterlab/services';
import { KERNEL_IDENTITY } from '../kernelspec.ts';
import { UsageError } from '../usage.ts';
import type { StartedKernel } from './kernel-runner.ts';

/** Takes the address as Jupyter prints it, such as `http://localhost:8888/lab?token=…`. */
function settingsFor(address: string): ServerConnection.ISettings {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UsageError('--server: expected an address such as http://localhost:8888/?token=TOKEN');
  }
  const baseUrl = `${url.origin}${url.pathname.replace(/\/(lab|tree)(\/.*)?$|\/$/, '')}/`;
  const token = url.searchParams.get('token') ?? process.env.JUPYTER_TOKEN ?? '';
  return ServerConnection.makeSettings({ baseUrl, token });
}

function problemOf(error: unknown): string {
  if (!(error instanceof ServerConnection.ResponseError)) return 'it cannot be reached';
  const { status } = error.response;
  if (status === 401 || status === 403)
    return 'it refuses the token; give one as ?token= or in JUPYTER_TOKEN';
  if (status === 404) return 'it is no Jupyter server';
  return `${error.message} (has \`spar install\` been run there?)`;
}

/** Has a Jupyter server start a kernel. */
export async function startOnServer(address: string): Promise<StartedKernel> {
  const serverSettings = settingsFor(address);
  const model = await KernelAPI.startNew({ name: KERNEL_IDENTITY.name }, serverSettings).catch(
    (error: unknown) => {
      throw new UsageError(`cannot start a kernel on ${serverSettings.baseUrl}: ${problemOf(error)}`);
    },
  );
  const connection = new KernelConnection({ model, serverSettings });
  // A kernel that the server restarts has lost the variables, and one that is cut off may have lost outputs.
  let wasConnected = false;
  connection.statusChanged.connect((_, status) => status.endsWith('restarting') && connection.dispose());
  connection.connectionStatusChanged.connect((_, status) => {
    if (status === 'connected') wasConnected = true;
    else if (wasConnected || status === 'disconnected') queueMicrotask(() => connection.dispose());
  });
  const ignore = () => {};
  return {
    connection,
    interrupt: () => void KernelAPI.interruptKernel(model.id, serverSettings).catch(ignore),
    async stop() {
      connection.dispose();
      await KernelAPI.shutdownKernel(model.id, serverSettings).catch(ignore);
    },
  };
}
