/** Decides where each cell runs, and takes the workspace there: to ranks, and back when asked or when one dies. */
import { isDeepStrictEqual } from 'node:util';
import { plural } from '../display/format.ts';
import type { CellClient, CellError, CellRequest, CellResult } from '../workspace/cell.ts';
import { cellError, INTERRUPTED } from '../workspace/errors.ts';
import type { Call } from '../workspace/link.ts';
import { emptyReport } from '../workspace/report.ts';
import type { Settings } from '../workspace/settings.ts';
import { WorkspaceThread } from '../workspace/thread.ts';
import { RanksLost, type Crew } from './crew.ts';
import { handOver, threadParty } from './handover.ts';
import { launch } from './launch.ts';
import type { MpiOptions } from './options.ts';
import { goneText, RankedWorkspace } from './ranked.ts';

const UNHEARD: CellClient = { output() {}, input: async () => undefined };

/** A cell that only starts a workspace afresh. */
const starting = (settings: Settings): CellRequest => ({ name: '', code: '', silent: true, settings });

function mpiError(text: string, ...more: string[]): CellError {
  const [message, ...details] = text.split('\n');
  return cellError('MpiError', message, [...details, ...more]);
}

export class Mover {
  /** The thread has the workspace unless `ranked` is there. */
  private ranked: RankedWorkspace | undefined;
  /** Undefined while the backend is the simulator. With it, the next cell that needs ranks starts them. */
  private options: MpiOptions | undefined;
  private moving = new AbortController();
  private processors = 0;
  /** A rank has died, and no cell has said so yet. */
  private untold: CellError | undefined;
  private readonly endings = new Set<Promise<void>>();

  /** `given` are ranks that the user has started. There can be no others then. */
  constructor(
    private thread: WorkspaceThread,
    private settings: Settings,
    private readonly given?: Crew,
  ) {}

  async execute(request: CellRequest, client: CellClient): Promise<CellResult> {
    this.moving = new AbortController();
    let error: CellError | undefined;
    try {
      if (request.settings) await this.restart(request.settings);
      request = { ...request, settings: undefined };
      if (this.ranked?.crew.loss) await this.recover(this.ranked.crew.loss);
      if (!this.untold) {
        await this.moveFor(request, client);
        this.moving.signal.throwIfAborted();
        const result = await (this.ranked ?? this.thread).execute(request, client);
        this.processors = result.report.processors;
        return result;
      }
    } catch (thrown) {
      if (thrown instanceof RanksLost && this.ranked) await this.recover(thrown);
      else error = this.moving.signal.aborted ? INTERRUPTED : this.failureToMove(thrown as Error);
    }
    [error, this.untold] = [error ?? this.untold, undefined];
    return { error, report: emptyReport('error', this.processors) };
  }

  async ask(call: Call): Promise<unknown> {
    try {
      if (this.ranked) return await this.ranked.ask(call);
    } catch (thrown) {
      if (!(thrown instanceof RanksLost)) throw thrown;
      await this.recover(thrown);
    }
    return Reflect.apply(this.thread[call.name], this.thread, call.parameters);
  }

  interrupt(): void {
    this.moving.abort();
    (this.ranked ?? this.thread).interrupt();
  }

  async close(): Promise<void> {
    this.moving.abort();
    const crew = this.ranked?.crew ?? this.given;
    this.ranked = undefined;
    await Promise.all([crew?.close(), this.thread.close(), ...this.endings]);
  }

  private async restart(settings: Settings): Promise<void> {
    this.dismiss();
    [this.settings, this.options, this.untold] = [settings, settings.mpi, undefined];
    await this.thread.execute(starting(settings), UNHEARD);
  }

  private async moveFor(request: CellRequest, client: CellClient): Promise<void> {
    const isAwaited = this.options !== undefined && !this.ranked;
    if (!isAwaited && !request.code.includes('%backend')) return;
    const [intent] = await (this.ranked?.party ?? threadParty(this.thread))('intent', () => [request]);
    if (!intent) return;
    // The command line has the last word, so that any notebook can be run on ranks as it is.
    const place = this.settings.mpi ? undefined : intent.place;
    const tell = (text: string) =>
      request.silent ||
      client.output({ kind: 'display', output: { data: { 'text/plain': text }, metadata: {} } });
    if (place === 'simulator') {
      const wasRanked = this.ranked !== undefined;
      await this.toThread();
      this.options = undefined;
      if (wasRanked) tell('The ranks have ended, and their variables are back in the simulator.');
      return;
    }
    const isOther = place && Object.keys(place).length > 0 && !isDeepStrictEqual(place, this.options);
    const options = isOther ? place : (this.options ?? place);
    if (isOther) await this.toThread();
    if (options && !this.ranked && (place || intent.needsRanks))
      await this.toRanks(options, intent.processors);
    if (place) tell(`Cells run on ${plural(this.ranked!.crew.size, 'MPI rank')}.`);
  }

  private async toRanks(options: MpiOptions, processors: number): Promise<void> {
    const { signal } = this.moving;
    this.options = this.settings.mpi;
    const backup = await this.thread.serve('backup');
    const ranked = new RankedWorkspace(this.given ?? (await launch(options, processors, signal)), backup);
    try {
      await ranked.execute(starting(this.settings), UNHEARD);
      await handOver(threadParty(this.thread), ranked.party, signal);
      signal.throwIfAborted();
    } catch (thrown) {
      await ranked.crew.close();
      throw thrown;
    }
    [this.ranked, this.options, ranked.backup] = [ranked, options, backup];
    // An idle thread would not collect its garbage.
    const old = this.thread;
    this.thread = new WorkspaceThread({ isLazy: true });
    await old.close();
  }

  private async toThread(): Promise<void> {
    if (!this.ranked) return;
    await this.thread.execute(starting(this.settings), UNHEARD);
    await handOver(this.ranked.party, threadParty(this.thread), this.moving.signal);
    this.dismiss();
  }

  /** The launcher may take a second to end, for which no cell need wait. */
  private dismiss(): void {
    const ending = this.ranked?.crew.close();
    this.ranked = undefined;
    if (ending) this.endings.add(ending);
    void ending?.then(() => this.endings.delete(ending));
  }

  private async recover({ message }: RanksLost): Promise<void> {
    const { backup } = this.ranked!;
    this.dismiss();
    await this.thread.execute(starting(this.settings), UNHEARD);
    const lost = await this.thread.serve('unpack', backup).then(
      (unpacked) => unpacked.lost,
      () => undefined,
    );
    await this.thread.serve('settle', true);
    const kept = 'methods and classes are as they were before this cell.';
    const lines = !lost
      ? ['All variables, methods and classes are gone.']
      : lost.length > 0
        ? [goneText(lost), `The other variables, and all ${kept}`]
        : [`No variable is gone: all variables, ${kept}`];
    const next = this.given ? [] : ['The next cell starts new ranks.'];
    this.untold = { ...mpiError(message, ...lines, ...next), isFatal: this.given !== undefined };
  }

  private failureToMove({ message }: Error): CellError {
    if (this.settings.mpi) return { ...mpiError(message), isFatal: true };
    const where = this.ranked ? 'on the ranks' : 'in the simulator';
    return mpiError(message, `The cell has not run, and the variables are still ${where}.`);
  }
}
