import { afterAll, beforeAll, expect } from 'vitest';
import { BLOCKS } from '../protocol/kernels.ts';
import { startKernel, type KernelOptions, type TestKernel } from '../support/kernel.ts';
import type { Exchange } from '../support/raw-client.ts';

/** Were a limit to fail, these would still protect the machine. Vitest's time limit is the cap on time. */
export const HEAP = '%heap 120MB';
const CAPS = { NODE_OPTIONS: '--max-old-space-size=300' };

/** A kernel for all tests of a file, with an array that every case must leave whole. */
export class Subject {
  kernel!: TestKernel;

  constructor(options: () => KernelOptions = () => ({})) {
    beforeAll(async () => {
      const { env, ...rest } = options();
      this.kernel = await startKernel({ ...rest, env: { ...CAPS, ...env } });
      await this.run(
        `${HEAP}\n%auto off\nint[] ${BLOCKS} kept = new int[100]; foreach (i :- 0:100) kept[i] = i * i;`,
      );
    });
    afterAll(() => this.kernel.stop());
  }

  /** For a cell that must succeed. */
  async run(code: string): Promise<Exchange> {
    const exchange = await this.kernel.client.execute(code);
    expect(exchange.reply.content.traceback).toBeUndefined();
    return exchange;
  }

  /** Gives the text of the cell's error. */
  async failure(code: string): Promise<string> {
    return this.errorOf(await this.kernel.client.execute(code));
  }

  /** Presses Stop once `isUnderWay` has resolved: by default, once the cell has printed something. */
  async stopped(code: string, isUnderWay?: (id: string) => Promise<unknown>): Promise<Exchange> {
    const { client } = this.kernel;
    const id = client.start(code);
    await (isUnderWay?.(id) ?? client.child(id, 'stream'));
    client.send('control', 'interrupt_request', {});
    const exchange = await client.exchange(id);
    expect(await this.errorOf(exchange)).toMatch(/^Interrupted/);
    return exchange;
  }

  async expectWhole(): Promise<void> {
    const check = 'int wrong = 0; foreach (i :- 0:100) if (kept[i] != i * i) wrong++; wrong';
    expect((await this.run(`%backend auto\n${check}`)).result).toBe('0');
  }

  private async errorOf({ reply }: Exchange): Promise<string> {
    const { status, ename, evalue, traceback } = reply.content;
    expect(status).toBe('error');
    if (reply.metadata.spar.processors !== 4) await this.run('%processors 4');
    await this.expectWhole();
    return `${ename}: ${evalue}\n${traceback.join('\n')}`;
  }
}

export const times = (count: number, text: (k: number) => string) =>
  Array.from({ length: count }, (_, k) => text(k)).join('\n');
