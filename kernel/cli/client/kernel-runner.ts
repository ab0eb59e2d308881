import { KernelMessage, type Kernel } from '@jupyterlab/services';
import type { Output } from '../../display/output.ts';
import type { Transient } from '../../protocol/cell-publisher.ts';
import { END_OF_INPUT } from '../../protocol/executions.ts';
import type { CellClient, CellRequest, CellResult, CellRunner } from '../../workspace/cell.ts';
import { cellError } from '../../workspace/errors.ts';
import { emptyReport, type CellReport } from '../../workspace/report.ts';

// The library logs each connection on standard output, which is the program's alone.
console.debug = () => {};

/** A kernel that was started for one run. If it dies, `connection` is disposed. */
export interface StartedKernel {
  readonly connection: Kernel.IKernelConnection;
  interrupt(): void;
  stop(): Promise<void>;
}

const KERNEL_DIED = { ...cellError('KernelDied', 'the kernel ended while this cell ran'), isFatal: true };

function passOn(message: KernelMessage.IIOPubMessage, client: CellClient): void {
  if (KernelMessage.isStreamMsg(message)) return client.output({ kind: 'stream', ...message.content });
  const isResult = KernelMessage.isExecuteResultMsg(message);
  if (!isResult && !KernelMessage.isDisplayDataMsg(message) && !KernelMessage.isUpdateDisplayDataMsg(message))
    return;
  const { data, metadata, transient = {} } = message.content;
  const { display_id: id, spar } = transient as Transient;
  const output = { data, metadata } as unknown as Output;
  if (spar === 'progress') client.progress?.('text/plain' in data ? output : undefined);
  else client.output({ kind: isResult ? 'result' : 'display', output, id, isPassing: spar === 'passing' });
}

/** Runs cells in a kernel, through the client that JupyterLab uses. */
export class KernelRunner implements CellRunner {
  /** Input that has been read and not yet asked for. An input_reply carries one line. */
  private unread = '';
  private processors = 0;

  constructor(private readonly kernel: StartedKernel) {}

  async execute({ code, silent, settings }: CellRequest, client: CellClient): Promise<CellResult> {
    const { connection } = this.kernel;
    const died = { report: emptyReport('error', this.processors), error: KERNEL_DIED };
    if (connection.isDisposed) return died;
    const request = {
      code,
      silent: !!silent,
      store_history: !silent,
      allow_stdin: true,
      stop_on_error: false,
    };
    const future = connection.requestExecute(request, true, settings && { spar: { settings } as never });
    future.onIOPub = (message) => passOn(message, client);
    future.onStdin = ({ header }) =>
      void this.nextLine(client).then((value) => {
        if (!future.isDisposed) future.sendInputReply({ status: 'ok', value }, header as never);
      });
    const reply = await future.done.catch(() => undefined);
    if (!reply) return died;
    const { content, metadata } = reply;
    const report = (metadata.spar as unknown as CellReport | undefined) ?? died.report;
    this.processors = report.processors;
    if (content.status !== 'error') return { report };
    return { report, error: { name: content.ename, message: content.evalue, lines: content.traceback } };
  }

  interrupt(): void {
    this.kernel.interrupt();
  }

  close(): Promise<void> {
    return this.kernel.stop();
  }

  private async nextLine(client: CellClient): Promise<string> {
    while (!this.unread.includes('\n')) {
      const more = await client.input();
      if (more === undefined && this.unread === '') return END_OF_INPUT;
      this.unread += more ?? '\n';
    }
    const line = this.unread.slice(0, this.unread.indexOf('\n'));
    this.unread = this.unread.slice(line.length + 1);
    return line;
  }
}
