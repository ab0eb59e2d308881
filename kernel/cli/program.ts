import { existsSync, statSync } from 'node:fs';
import { delimiter, dirname, extname, resolve } from 'node:path';
import type { CellRequest } from '../workspace/cell.ts';
import { readText } from '../workspace/read-text.ts';
import type { Settings } from '../workspace/settings.ts';
import { codeCells, notebookOf, readNotebook, type CodeCell, type Notebook } from './notebook/ipynb.ts';
import { UsageError } from './usage.ts';

/** What `spar run` and `spar check` are given. A source file is a notebook of one cell. */
export interface Program {
  readonly path: string;
  readonly isNotebook: boolean;
  readonly notebook: Notebook;
}

export function readProgram(path: string): Program {
  const extension = extname(path).toLowerCase();
  if (extension === '.ipynb') return { path, isNotebook: true, notebook: readNotebook(path) };
  if (extension !== '.spar' && extension !== '.java') {
    throw new UsageError(`${path} is not a .spar, .java or .ipynb file`);
  }
  return { path, isNotebook: false, notebook: notebookOf(readText(path)) };
}

/** The program's own folder, then those of `--sourcepath`, each of which may be a list like PATH. */
export function sourcePathOf({ path, isNotebook }: Program, given: readonly string[] = []): string[] {
  const folders = given.flatMap((list) => list.split(delimiter)).filter(Boolean);
  const missing = folders.find((folder) => !existsSync(folder) || !statSync(folder).isDirectory());
  if (missing) throw new UsageError(`--sourcepath: there is no folder ${missing}`);
  // A notebook's kernel works in another folder. A file's diagnostics keep the paths as they were typed.
  return [dirname(path), ...folders].map((folder) => (isNotebook ? resolve(folder) : folder));
}

export interface Step {
  readonly cell: CodeCell;
  readonly request: CellRequest;
  /** The number in `In[3]`. As in JupyterLab, an empty cell has none. */
  readonly count: number | null;
  /** Whether the cell is tagged as failing on purpose. */
  readonly mayFail: boolean;
}

export function stepsOf(program: Program, settings: Settings, args: readonly string[] = []): Step[] {
  let counted = 0;
  return codeCells(program.notebook).map((cell, index) => {
    const code = cell.source;
    const count = program.isNotebook && code.trim() === '' ? null : ++counted;
    const naming = program.isNotebook
      ? { name: `In[${counted}]`, silent: count === null }
      : { name: program.path, file: { arguments: args } };
    const request = { ...naming, code, settings: index === 0 ? settings : undefined };
    return { cell, request, count, mayFail: cell.metadata.tags?.includes('raises-exception') ?? false };
  });
}
