import type { Spent } from '../../kernel/modelling/timeline-summary.ts';
import type { CellReport } from '../../kernel/workspace/report.ts';
import { Folder } from '../support/folder.ts';
import { TestNotebook } from '../workspace/notebook.ts';

export function notebookOn(machine: string, processors: number | string = 4): TestNotebook {
  const notebook = new TestNotebook({ backend: 'js', auto: false });
  notebook.run(`%machine ${machine}\n%processors ${processors}`);
  return notebook;
}

export const microseconds = ({ modelSeconds }: CellReport) => 1e6 * modelSeconds;

export interface TraceEvent {
  readonly name: string;
  readonly cat?: string;
  readonly ph: string;
  readonly ts: number;
  readonly dur: number;
  readonly pid: number;
  readonly tid: number;
  readonly id?: number;
  readonly args: Record<string, number>;
}

export interface Exported {
  readonly traceEvents: readonly TraceEvent[];
  readonly otherData: { modelSeconds: number; thinned: string[]; processors: Spent[] };
}

export function exported(notebook: TestNotebook, fields = ''): Exported {
  const folder = new Folder();
  notebook.run(`%timeline ${fields} export=${folder.path('timeline.json')}`);
  return folder.json('timeline.json');
}
