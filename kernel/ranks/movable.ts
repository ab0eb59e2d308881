import type { CellClient, CellRequest, CellResult, Executor } from '../workspace/cell.ts';
import type { Call, Calls } from '../workspace/link.ts';
import type { Settings } from '../workspace/settings.ts';
import { WorkspaceThread } from '../workspace/thread.ts';
import type { Mover } from './mover.ts';

type Question = 'complete' | 'inspect' | 'completeness';

/** A workspace in a thread, until a cell or its settings speak of MPI. Only then is the rest of this folder loaded. */
export class MovableWorkspace implements Executor {
  private readonly thread = new WorkspaceThread();
  private mover: Mover | undefined;
  private settings: Settings = {};

  async execute(request: CellRequest, client: CellClient): Promise<CellResult> {
    this.settings = request.settings ?? this.settings;
    if (!this.mover && (this.settings.mpi || /%backend.*mpi/.test(request.code)))
      this.mover = new (await import('./mover.ts')).Mover(this.thread, this.settings);
    return (this.mover ?? this.thread).execute(request, client);
  }

  readonly complete = this.asking('complete');
  readonly inspect = this.asking('inspect');
  readonly completeness = this.asking('completeness');

  interrupt(): void {
    (this.mover ?? this.thread).interrupt();
  }

  close(): Promise<void> {
    return (this.mover ?? this.thread).close();
  }

  private asking<Name extends Question>(name: Name) {
    return (...parameters: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> =>
      this.mover
        ? (this.mover.ask({ name, parameters } as Call) as Promise<never>)
        : Reflect.apply(this.thread[name], this.thread, parameters);
  }
}
