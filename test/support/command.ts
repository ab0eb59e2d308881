/** Runs programs, the built `spar` among them, as a user's shell would. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../runtime/package-root.ts';
import type { Folder } from './folder.ts';

export const SPAR = packagePath('dist', 'spar.js');

export interface Ended {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface CommandOptions {
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
  readonly input?: string;
}

/** A process that is ended with the running test at the latest. */
export class Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Ended>;
  private readonly text = { stdout: '', stderr: '' };

  constructor(folder: Folder, [program, ...args]: readonly string[], { env, input }: CommandOptions = {}) {
    this.child = spawn(program, args, { cwd: folder.root, env: { ...process.env, ...env } });
    for (const name of ['stdout', 'stderr'] as const) {
      this.child[name].setEncoding('utf8').on('data', (chunk: string) => (this.text[name] += chunk));
    }
    this.child.stdin.on('error', () => {}).end(input);
    this.ended = once(this.child, 'close').then(([status]) => ({ status, ...this.text }));
    onTestFinished(async () => void (this.child.kill() && (await this.ended)));
  }

  /** Waits until the process has printed a match. */
  async printed(name: 'stdout' | 'stderr', pattern: RegExp): Promise<RegExpExecArray> {
    for (let match; ;) {
      if ((match = pattern.exec(this.text[name]))) return match;
      const ended = await Promise.race([once(this.child[name], 'data').then(() => undefined), this.ended]);
      if (ended) throw new Error(`${pattern} was never printed:\n${ended.stdout}${ended.stderr}`);
    }
  }
}

export function startSpar(folder: Folder, args: readonly string[], options?: CommandOptions): Running {
  return new Running(folder, [process.execPath, SPAR, ...args], options);
}

export function spar(folder: Folder, args: readonly string[], options?: CommandOptions): Promise<Ended> {
  return startSpar(folder, args, options).ended;
}

/** An environment in which Jupyter sees and changes nothing outside `folder`. */
export function privateJupyter(folder: Folder): NodeJS.ProcessEnv {
  return {
    JUPYTER_DATA_DIR: folder.path('jupyter', 'data'),
    JUPYTER_CONFIG_DIR: folder.path('jupyter', 'config'),
    JUPYTER_PREFER_ENV_PATH: '0',
    PYTHONDONTWRITEBYTECODE: '1',
  };
}

type CellSpec = string | { readonly source: string; readonly tags?: string[]; readonly markdown?: true };

/** The text of a notebook file. */
export function notebook(...specs: CellSpec[]): string {
  const cells = specs.map((spec, index) => {
    const { source, tags, markdown } =
      typeof spec === 'string' ? ({ source: spec } as Exclude<CellSpec, string>) : spec;
    const kind = markdown
      ? { cell_type: 'markdown' }
      : { cell_type: 'code', execution_count: null, outputs: [] };
    return { ...kind, id: `cell-${index}`, metadata: tags ? { tags } : {}, source };
  });
  return JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: {}, cells }, null, 1);
}
