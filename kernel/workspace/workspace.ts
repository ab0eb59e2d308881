import type { Host } from '../../runtime/host.ts';
import { complete } from './assist/complete.ts';
import { completeness } from './assist/completeness.ts';
import { inspect } from './assist/inspect.ts';
import { CellRun } from './cell-run.ts';
import type { CellRequest, CellResult, Completeness, Completions, Shown } from './cell.ts';
import { withParameterTypes } from './papermill.ts';
import { Session } from './session.ts';
import type { Settings } from './settings.ts';

/** A report keeps no more of a cell's printing than this many characters. */
const LONGEST_STDOUT = 10_000_000;

export interface WorkspaceHost extends Host {
  /** Charts come without their PNG, which `withPicture` adds. */
  show(shown: Shown): void;
}

/**
 * Runs cells one after another, in the calling thread. Every method is synchronous.
 * `WorkspaceThread` is the same thing in a worker, with a deeper stack, and can be interrupted.
 */
export class Workspace {
  session: Session;
  private stdout = '';

  constructor(
    private readonly host: WorkspaceHost,
    private settings: Settings = {},
  ) {
    this.session = this.newSession();
  }

  execute(request: CellRequest): CellResult {
    const started = performance.now();
    this.settings = request.settings ?? this.settings;
    if (request.settings) this.session = this.newSession();
    this.stdout = '';
    request = { ...request, code: withParameterTypes(this.session.evaluator, request.code) };
    const { error, report } = new CellRun(this.session, request, (shown) => this.host.show(shown)).run();
    const stdout = this.stdout.slice(0, LONGEST_STDOUT).replace(/\p{Cs}/gu, '?');
    const wall = { seconds: Math.round(1e3 * (performance.now() - started)) / 1e6 };
    return { error, report: { status: error ? 'error' : 'ok', stdout, ...report, wall } };
  }

  complete(code: string, cursor: number): Completions {
    return complete(this.session, code, cursor);
  }

  inspect(code: string, cursor: number): string | undefined {
    return inspect(this.session, code, cursor);
  }

  completeness(code: string): Completeness {
    return completeness(code);
  }

  /** With the settings that the workspace last started with. */
  newSession(): Session {
    const { host, settings } = this;
    const write: Host['write'] = (stream, text) => {
      if (stream === 'stdout' && this.stdout.length < LONGEST_STDOUT) this.stdout += text;
      host.write(stream, text);
    };
    return new Session({ write, readInput: () => host.readInput(), stop: host.stop }, settings);
  }
}
