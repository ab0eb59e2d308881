/** What a session has besides its program: switches, processors and past traffic. */
import { ProcessorSet } from '../../../runtime/layout/processors.ts';
import type { Session } from '../../workspace/session.ts';

/** Its single steps and elements stay behind. */
function totalsOf(run: NonNullable<Session['lastRun']>): typeof run {
  return { ...run, time: { ...run.time, recording: undefined }, moved: { arrays: [], isCut: true } };
}

/** `withPast` adds what earlier cells moved, which can be large. */
export function stateOf({ machine, auto, lastRun }: Session, withPast: boolean) {
  const { settings, processors, anchors, host, runner, ledger } = machine;
  return {
    settings,
    processors,
    anchors: anchors.changes,
    seeds: host.seeds,
    hasPlacedArrays: runner.hasPlacedArrays,
    auto,
    past: withPast ? { lastRun: lastRun && totalsOf(lastRun), total: ledger.total() } : undefined,
  };
}

/** It has been cloned, so that its objects have lost their classes. */
export type SessionState = ReturnType<typeof stateOf>;

export function revivedProcessors(processors: ProcessorSet): ProcessorSet {
  return Object.setPrototypeOf(processors, ProcessorSet.prototype) as ProcessorSet;
}

export function restoreState(session: Session, state: SessionState): void {
  const { machine } = session;
  machine.settings.copyFrom(state.settings);
  machine.processors = revivedProcessors(state.processors);
  machine.anchors.copyFrom({ changes: state.anchors });
  Object.assign(machine.host.seeds!, state.seeds);
  machine.runner.hasPlacedArrays = state.hasPlacedArrays;
  session.auto = state.auto;
  session.lastRun = state.past?.lastRun;
  if (state.past) machine.ledger.carryOver(state.past.total);
}
