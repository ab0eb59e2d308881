/** Takes a sequential loop to its end: iteration by iteration while that is affordable, and else by summing up. */
import type { Site } from '../../../runtime/ledger/traffic.ts';
import type { Change } from '../state/memory.ts';
import { covers, positionText, Unfollowable, Unknown, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';
import type { Completion, Frame } from './scope.ts';

/** The iterations before the cost of the rest is first estimated. It is again each time that they have doubled. */
const FIRST_ESTIMATE = 4;
/** So many iterations cost about as much as summing them up. */
const FEWEST_SUMMED = 48;
/** After so many iterations, two or three arrays that take turns are back in their places. */
const PERIOD = 6;
const MOST_PERIODS = 6;
/** The rest of the whole budget is kept for summing up. */
const SHARE_FOR_FOLLOWING = 0.75;

/** A local that goes by equal steps towards a limit, which it does not reach. Nothing else ends the loop's test. */
export interface Counter {
  readonly name: string;
  readonly slot: number;
  readonly step: number;
  limit(): Value;
}

export interface Iterations {
  /** Whether there is another. */
  test(): Value;
  /** Also advances the counter. */
  body(): Completion;
  readonly counter?: Counter;
  /** Set if its iterations cannot be added up even if they are all alike. */
  readonly isEntangled?: boolean;
  /** Told if they are not all followed. */
  onSummary?(unknown: Unknown): void;
}

function remaining(frame: Frame, counter: Counter | undefined): number | undefined {
  const [value, limit] = counter ? [frame.get(counter.slot), counter.limit()] : [];
  if (typeof value !== 'number' || typeof limit !== 'number') return undefined;
  return Math.max(0, Math.ceil((limit - value) / counter!.step));
}

function tooLong(site: Site, counter: Counter | undefined): Unknown {
  const loop = `a loop that is too long to follow${site.source ? `, around ${positionText(site)}` : ''}`;
  return new Unknown(
    counter ? { value: counter.name, origin: `the index of ${loop}` } : { value: '', origin: loop },
  );
}

/** The test has just been made. */
function unknownNumberOf(
  interpreter: Interpreter,
  frame: Frame,
  loop: Iterations,
  unknown: Unknown,
): undefined {
  loop.onSummary?.(unknown);
  interpreter.doubts.repeatedly(unknown, () => {
    interpreter.poll();
    const completion = loop.body();
    if (completion) frame.mayJump(completion, unknown);
    else loop.test();
  });
  return undefined;
}

function hasChanged({ holder, key, before }: Change): boolean {
  return !covers(before, holder.get(key));
}

/**
 * Runs periods of iterations with the counter unknown, and makes unknown whatever they change. Once two in a row
 * leave the program and the accounts as they found them, all further ones would do the same, and are multiplied up.
 * Gives how the loop ends, or else what keeps the rest from being counted, or nothing if a few iterations are left.
 */
function sumUp(
  interpreter: Interpreter,
  frame: Frame,
  loop: Iterations,
  unknown: Unknown,
): Completion | Unknown {
  const { memory, doubts, findings, model } = interpreter;
  const { slot, step, limit } = loop.counter!;
  const [first, bound, count] = [frame.get(slot) as number, limit(), remaining(frame, loop.counter)!];
  let steadyMessages: number | undefined;
  memory.write(frame, slot, unknown);
  for (let period = 1; period <= MOST_PERIODS; period++) {
    const arrays = [...memory.arrays];
    const accounts = () => `${memory.lostFields.size} ${model.bookkeeper.stateOf(arrays)}`;
    const [before, state, repeatRuns, log] = [
      model.ledger.balance(),
      accounts(),
      findings.mark(),
      memory.open(),
    ];
    interpreter.steps += 8 * arrays.length;
    try {
      for (let k = 0; k < PERIOD; k++) {
        interpreter.poll();
        const ending = loop.body() ?? doubts.current;
        if (ending) return ending;
        if (limit() !== bound) throw new Unfollowable(unknown.cause);
      }
    } finally {
      memory.close(log);
    }
    const [after, changed] = [model.ledger.balance(), log.changes.filter(hasChanged)];
    memory.forget(changed, unknown);
    const buildsNothing = after.traffic.effort.scheduleBuilds === before.traffic.effort.scheduleBuilds;
    const isSteady = changed.length === 0 && buildsNothing && accounts() === state;
    const messages = after.traffic.messages - before.traffic.messages;
    if (isSteady && messages === steadyMessages) {
      const times = Math.floor(count / PERIOD) - period;
      model.ledger.repeat(before, after, times);
      repeatRuns(times);
      memory.write(frame, slot, first + step * PERIOD * (period + times));
      return undefined;
    }
    steadyMessages = isSteady ? messages : undefined;
  }
  return unknown;
}

/** How many steps the rest of a loop may take. One that keeps building schedules is unlikely to repeat itself. */
function allowance({ budget, spent }: Interpreter, isBuilding: boolean): number {
  return Math.min(isBuilding ? Infinity : budget.following, SHARE_FOR_FOLLOWING * budget.total - spent);
}

export function iterate(interpreter: Interpreter, frame: Frame, loop: Iterations): Completion {
  const { doubts, model, findings } = interpreter;
  const doubtsOnEntry = doubts.open.length;
  let [estimateAt, sampled, spent, builds] = [FIRST_ESTIMATE, 0, interpreter.spent, interpreter.builds];
  for (let done = 0; ; done++) {
    interpreter.steps++;
    interpreter.poll();
    const more = loop.test();
    if (more === 0) return undefined;
    const doubt = more instanceof Unknown ? more : doubts.open[doubtsOnEntry]?.unknown;
    if (doubt) return unknownNumberOf(interpreter, frame, loop, doubt);
    if (done === estimateAt && !doubts.areFatal) {
      const left = remaining(frame, loop.counter);
      const cost = ((left ?? done) * (interpreter.spent - spent)) / (done - sampled);
      const allowed = allowance(interpreter, interpreter.builds > builds);
      [estimateAt, sampled, spent, builds] = [2 * done, done, interpreter.spent, interpreter.builds];
      if ((left ?? done) >= FEWEST_SUMMED && cost > allowed) {
        const unknown = tooLong(findings.site, loop.counter);
        const isCountable = left && !loop.isEntangled && !doubts.current && !model.elements.seesAllStores;
        const ending = isCountable ? sumUp(interpreter, frame, loop, unknown) : unknown;
        if (ending instanceof Unknown) return unknownNumberOf(interpreter, frame, loop, ending);
        if (ending) return ending;
        continue;
      }
    }
    const completion = loop.body();
    if (completion) return completion;
  }
}
