import { Worker } from 'node:worker_threads';
import { packagePath } from '../../runtime/package-root.ts';
import { VEGA_LITE, type Output } from '../display/output.ts';

/** A chart that needs more goes without its PNG. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1024 };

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

  /** Gives up on the pictures under way. Their thread ends, since a user's own chart may never be finished. */
  abandon(): void {
    if (this.waiting.size === 0) return;
    void this.worker?.terminate();
    this.worker = undefined;
    for (const resolve of this.waiting.values()) resolve();
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(packagePath('dist', 'painter-worker.js'), { resourceLimits: RESOURCE_LIMITS });
    return worker
      .on('message', ({ number, output }: { number: number; output: Output }) =>
        this.waiting.get(number)?.(output),
      )
      .on('error', (fault) => process.stderr.write(`[spar] could not draw a chart's PNG: ${fault.stack}\n`))
      .on('exit', () => {
        if (this.worker !== worker) return;
        this.worker = undefined;
        this.abandon();
      });
  }
}
