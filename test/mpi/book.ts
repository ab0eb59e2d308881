import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { MovableWorkspace } from '../../kernel/ranks/movable.ts';
import type { CellError, CellRequest } from '../../kernel/workspace/cell.ts';
import type { CellReport } from '../../kernel/workspace/report.ts';
import type { Settings } from '../../kernel/workspace/settings.ts';
import { CONFINED } from './environment.ts';

Object.assign(process.env, CONFINED);

export interface Ran {
  readonly report: CellReport;
  readonly error?: CellError;
  readonly stdout: string;
  readonly stderr: string;
  /** The data of each display. */
  readonly shown: readonly Record<string, unknown>[];
  readonly text: string;
}

/** A notebook's workspace, as the kernel has it. */
export class Book {
  readonly workspace = new MovableWorkspace();
  input: string[] = [];
  /** Told of what the running cell has printed so far. */
  onPrint: ((stdout: string) => void) | undefined;
  private count = 0;
  private settings: Settings | undefined;

  constructor(settings: Settings = {}) {
    this.settings = { pictures: false, throttled: false, auto: false, seed: 1, ...settings };
  }

  /** One that lasts as long as the running test. */
  static forTest(settings?: Settings): Book {
    const book = new Book(settings);
    onTestFinished(() => book.workspace.close());
    return book;
  }

  async attempt(code: string, request: Partial<CellRequest> = {}): Promise<Ran> {
    const printed = { stdout: '', stderr: '' };
    const shown: Record<string, unknown>[] = [];
    const { settings } = this;
    this.settings = undefined;
    const result = await this.workspace.execute(
      { name: `In[${++this.count}]`, code, settings, ...request },
      {
        output: (output) => {
          if (output.kind !== 'stream')
            return void (output.isPassing || shown.push({ ...output.output.data }));
          printed[output.name] += output.text;
          this.onPrint?.(printed.stdout);
        },
        input: async () => this.input.shift(),
      },
    );
    return { ...result, ...printed, shown, text: shown.map((data) => data['text/plain']).join('\n') };
  }

  /** Runs a cell that must succeed. */
  async run(code: string): Promise<Ran> {
    const ran = await this.attempt(code);
    expect(ran.error?.lines.join('\n'), code).toBeUndefined();
    return ran;
  }

  /** The value of an expression. */
  async value(code: string): Promise<string> {
    return (await this.run(code)).text;
  }

  /** Runs a cell, and calls `act` once it has printed `go`. */
  async during(code: string, act: () => void): Promise<Ran> {
    this.onPrint = (stdout) => {
      if (!stdout.includes('go')) return;
      this.onPrint = undefined;
      act();
    };
    return this.attempt(code);
  }
}

const isOfAnyBackend = (data: Record<string, unknown>) =>
  !/^(Measured .* on \d+ ranks?,|The \d+ processors? run on)/.test(data['text/plain'] as string);

/** All that must not depend on the backend. */
export function comparable({ report, error, stdout, stderr, shown }: Ran) {
  const isOfHost = (key: string) => key === 'wall' || key === 'host';
  const entry = JSON.parse(JSON.stringify(report, (key, value) => (isOfHost(key) ? undefined : value)));
  return {
    error: error?.lines,
    stdout,
    stderr,
    report: entry as unknown,
    shown: shown.filter(isOfAnyBackend),
  };
}

/** A workspace on ranks and one in the simulator, which get the same cells. */
export class Twins {
  ranked!: Book;
  simulated!: Book;

  /** For all tests of a suite. */
  constructor(ranks: number, settings: Settings = {}) {
    beforeAll(() => {
      this.ranked = new Book({ ...settings, mpi: { ranks } });
      this.simulated = new Book(settings);
    });
    afterAll(() => Promise.all([this.ranked.workspace.close(), this.simulated.workspace.close()]));
  }

  /** Both must give the same output, displays, error and report. */
  async attempt(code: string, request?: Partial<CellRequest>, context = ''): Promise<Ran> {
    const [ranked, simulated] = await Promise.all(
      [this.ranked, this.simulated].map((book) => book.attempt(code, request)),
    );
    expect(comparable(ranked), `${context}\n${code}`).toEqual(comparable(simulated));
    return ranked;
  }

  async run(code: string, context?: string): Promise<Ran> {
    const ran = await this.attempt(code, {}, context);
    expect(ran.error?.lines.join('\n'), code).toBeUndefined();
    return ran;
  }
}
