import { expect } from 'vitest';
import type { Settings } from '../../kernel/workspace/settings.ts';
import { Workspace } from '../../kernel/workspace/workspace.ts';

/** A workspace in this thread, with all that its cells print and show. */
export class Notebook {
  readonly stop = new Int32Array(new SharedArrayBuffer(4));
  input: string[] = [];
  /** Called when a cell has printed something. */
  onPrint: (text: string) => void = () => {};
  private readonly workspace: Workspace;
  private stderr = '';
  private shown: string[] = [];
  private cells = 0;

  constructor(first = '', settings: Settings = {}) {
    this.workspace = new Workspace(
      {
        write: (stream, text) => {
          if (stream === 'stderr') this.stderr += text;
          this.onPrint(text);
        },
        show: ({ output }) => void this.shown.push(output.data['text/plain'] as string),
        readInput: () => this.input.shift(),
        stop: this.stop,
      },
      { backend: 'js', auto: false, ...settings },
    );
    expect(this.run(first).error).toBeUndefined();
  }

  run(code: string) {
    [this.stderr, this.shown] = ['', []];
    const result = this.workspace.execute({ name: `In[${++this.cells}]`, code });
    return { ...result, stderr: this.stderr, shown: this.shown };
  }

  /** The text of an expression's value. */
  value(code: string): string {
    const { error, shown } = this.run(code);
    expect(error).toBeUndefined();
    return shown.at(-1)!;
  }

  check(code: string, options = '') {
    const result = this.run(`%%check ${options}\n${code}`);
    const { check } = result.report;
    if (!check) throw new Error(`${code}\n${result.error?.lines.join('\n')}`);
    const { findings } = check;
    return {
      ...result,
      ...check,
      kinds: findings.map(({ kind }) => kind),
      messages: findings.map(({ message }) => message),
    };
  }
}
