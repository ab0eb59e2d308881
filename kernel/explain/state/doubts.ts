/**
 * Code that may or may not run, because an unknown value decides. It is followed all the same, to learn what it
 * might do: its traffic is a gap in the prediction, and what it writes is unknown from its end on.
 */
import { Exit, javaFailureOf } from '../../../runtime/core/exceptions.ts';
import { Fault } from '../../../runtime/fault.ts';
import { PlacementError } from '../../../runtime/layout/processors.ts';
import type { Site } from '../../../runtime/ledger/traffic.ts';
import type { Findings } from '../findings.ts';
import type { Log, Memory } from './memory.ts';
import type { Model } from './model.ts';
import { Thrown, Unfollowable, Unknown } from './values.ts';

export interface Doubt {
  readonly unknown: Unknown;
  readonly log: Log;
  readonly operands: number;
}

/** A `try` with catch clauses. It has a doubt from the first point on at which its body may have failed. */
export interface Handler {
  doubt?: Doubt;
  site?: Site;
}

/** Whether the program itself throws this, or ends by it. */
export function isFailure(thrown: unknown): thrown is Thrown | Fault | PlacementError | Exit {
  return [Thrown, Fault, PlacementError, Exit].some((kind) => thrown instanceof kind);
}

/** The exception's class, and its message if the runtime made it. */
export function describeFailure(failure: Thrown | Error): { className: string; message: string } {
  if (failure instanceof Thrown) return { className: failure.exception.javaClass.name, message: '' };
  return javaFailureOf(failure) ?? { className: 'System.exit', message: '' };
}

export class Doubts {
  open: Doubt[] = [];
  handlers: Handler[] = [];
  /** Set while an inspector runs, to which "perhaps" is no answer. */
  areFatal = false;

  constructor(
    private readonly memory: Memory,
    private readonly model: Model,
    private readonly findings: Findings,
  ) {}

  /** What decides whether the present code runs. Undefined if it certainly does. */
  get current(): Unknown | undefined {
    return this.open.at(-1)?.unknown;
  }

  /** They need not end in the reverse order. */
  begin(unknown: Unknown): Doubt {
    if (this.areFatal) throw new Unfollowable(unknown.cause);
    const doubt = { unknown, log: this.memory.open(), operands: this.model.operandsHeld };
    this.open.push(doubt);
    return doubt;
  }

  end(doubt: Doubt): void {
    this.open.splice(this.open.lastIndexOf(doubt), 1);
    this.memory.close(doubt.log);
    this.forgetWrites(doubt);
    if (this.model.operandsHeld === doubt.operands) return;
    for (const { site } of this.model.sequential.takeOperands())
      this.findings.gap('runs', doubt.unknown, site);
  }

  /** Makes unknown what has been changed so far, and tells how much that is. */
  forgetWrites({ log, unknown }: Doubt): number {
    // What was unknown before is so again, whatever it has been given meanwhile.
    for (const { holder, key, before, hasDiffered } of log.changes)
      if (!hasDiffered && before instanceof Unknown) this.memory.write(holder, key, before);
    const changed = log.changes.filter(({ hasDiffered }) => hasDiffered);
    this.memory.forget(changed, unknown);
    return changed.length + changed.filter(({ isInert }) => !isInert).length;
  }

  /** For code that runs once or not at all. Undefined if it fails. */
  perhaps<T>(unknown: Unknown, action: () => T): T | undefined {
    const doubt = this.begin(unknown);
    const result = this.attempt(unknown, action);
    this.end(doubt);
    return result;
  }

  /** For code that runs any number of times. It is followed until another pass changes nothing new. */
  repeatedly(unknown: Unknown, action: (doubt: Doubt) => void): void {
    const doubt = this.begin(unknown);
    for (let [known, changed] = [-1, 0]; known < changed;) {
      this.attempt(unknown, () => action(doubt));
      [known, changed] = [changed, this.forgetWrites(doubt)];
    }
    this.end(doubt);
  }

  /** The present code may throw. If nothing would catch that, the prediction assumes that it does not. */
  mayFail(unknown: Unknown): void {
    if (this.areFatal) throw new Unfollowable(unknown.cause);
    const handler = this.handlers.at(-1);
    if (!handler) this.findings.assumeSuccess();
    else if (!handler.doubt) Object.assign(handler, { doubt: this.begin(unknown), site: this.findings.site });
  }

  /** Runs code as if nothing were in doubt. */
  beforehand(action: () => void): void {
    const { open, handlers } = this;
    [this.open, this.handlers] = [[], []];
    try {
      this.memory.beforehand(action);
    } finally {
      [this.open, this.handlers] = [open, handlers];
    }
  }

  private attempt<T>(unknown: Unknown, action: () => T): T | undefined {
    try {
      return action();
    } catch (thrown) {
      if (!isFailure(thrown)) throw thrown;
      this.mayFail(unknown);
      return undefined;
    }
  }
}
