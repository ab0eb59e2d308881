import { expect } from 'vitest';
import type { Output } from '../../kernel/display/output.ts';
import type { CellResult } from '../../kernel/workspace/cell.ts';
import type { Settings } from '../../kernel/workspace/settings.ts';
import { Workspace } from '../../kernel/workspace/workspace.ts';

export interface Ran extends CellResult {
  readonly stderr: string;
  readonly outputs: readonly Output[];
  /** The text forms of all outputs. */
  readonly text: string;
}

/** A workspace in the test's own thread. */
export class TestNotebook {
  readonly workspace: Workspace;
  private outputs: Output[] = [];
  private stderr = '';
  private count = 0;

  constructor(settings?: Settings) {
    this.workspace = new Workspace(
      {
        write: (stream, text) => void (stream === 'stderr' && (this.stderr += text)),
        show: ({ output }) => void this.outputs.push(output),
        readInput: () => undefined,
        stop: new Int32Array(1),
      },
      settings,
    );
  }

  attempt(code: string): Ran {
    [this.outputs, this.stderr] = [[], ''];
    const result = this.workspace.execute({ name: `In[${++this.count}]`, code });
    const text = this.outputs.map(({ data }) => data['text/plain']).join('\n');
    return { ...result, stderr: this.stderr, outputs: this.outputs, text };
  }

  /** Runs a cell that must succeed. */
  run(code: string): Ran {
    const ran = this.attempt(code);
    expect(ran.error?.lines.join('\n')).toBeUndefined();
    return ran;
  }

  /** Runs a cell that must fail, and returns what its user sees. */
  failure(code: string): string {
    const { error } = this.attempt(code);
    expect(error).toBeDefined();
    return error!.lines.join('\n');
  }
}
