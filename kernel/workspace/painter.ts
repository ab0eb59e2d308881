import { Worker } from 'node:worker_threads';
import { packagePath } from '../../runtime/package-root.ts';
import { VEGA_LITE, type Output } from '../display/output.ts';

/**
 * Adds the PNG to charts, in a thread of its own that starts with the first chart. The cell's thread cannot do it,
 * since drawing is asynchronous and a cell is not; and the main thread must stay free to answer Stop.
 */
export class Painter {
  private worker?: Worker;
  private jobs = 0;
  private readonly waiting = new Map<number, (painted?: Output) => void>();

  /** Never rejects: a chart whose picture fails, or is not waited for, goes without one. */
  async paint(output: Output): Promise<Output> {
    if (!output.data[VEGA_LITE]) return output;
    const number = ++this.jobs;
    (this.worker ??= this.start()).postMessage({ number, output });
    const painted = await new Promise<Output | undefined>((resolve) => this.waiting.set(number, resolve));
    this.waiting.delete(number);
    return painted ?? output;
  }

  /** Gives up on the pictures under way. */
  abandon(): void {
    for (const resolve of this.waiting.values()) resolve();
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    return new Worker(packagePath('dist', 'painter-worker.js'))
      .on('message', ({ number, output }: { number: number; output: Output }) =>
        this.waiting.get(number)?.(output),
      )
      .on('error', (fault) => process.stderr.write(`[spar] could not draw a chart's PNG: ${fault.stack}\n`))
      .on('exit', () => {
        this.worker = undefined;
        this.abandon();
      });
  }
}
