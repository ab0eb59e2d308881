/** Predicts a cell under other layouts, exactly. */
import { siteOf } from '../../compiler/emit/js/sites.ts';
import { memoize } from '../../compiler/memoize.ts';
import type { Source } from '../../compiler/source.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { layOutAnew } from '../../runtime/layout/placement.ts';
import { Tally } from '../../runtime/ledger/tally.ts';
import type { Site, Traffic } from '../../runtime/ledger/traffic.ts';
import type { Machine } from '../../runtime/machine.ts';
import { Obstacle } from '../../runtime/schedule/nest.ts';
import { countIterations } from '../../runtime/schedule/preparation.ts';
import { phaseFor } from '../../runtime/schedule/redistribution.ts';
import type { Schedule } from '../../runtime/schedule/scheduler.ts';
import type { Interpreter } from '../explain/interpreter/interpreter.ts';
import type { LoopStart, Observer } from '../explain/observer.ts';
import { predict } from '../explain/predict.ts';
import type { Prediction } from '../explain/prediction.ts';
import type { Phantom } from '../explain/state/phantom.ts';
import type { MagicLine, Script, ScriptStep } from '../workspace/evaluator.ts';
import type { Choice, Choices } from './choices.ts';
import type { Assignment } from './estimate.ts';
import type { Cost } from './score.ts';
import type { Subject } from './survey.ts';
import { Workload } from './workload.ts';

/** A cell to advise on, and the workspace that it would run in. */
export interface Case {
  readonly script: Script;
  readonly source: Source;
  /** The arrays of the top-level variables. */
  readonly live: ReadonlyMap<string, SparArray>;
  readonly plans: NonNullable<Observer['plans']>;
  onMagic(line: MagicLine, model: Machine): boolean;
}

export interface Proposal {
  readonly choices: Choices;
  readonly assignment: Assignment;
}

export interface Rehearsal {
  readonly prediction: Prediction;
  readonly cost: Cost;
  /** What it took, in the interpreter's steps. */
  readonly effort: number;
}

const NOWHERE: Site = { source: '', line: 1, column: 1, text: '' };

export const isProcessorsLine = (step: ScriptStep) =>
  step.kind === 'magic' && step.name.endsWith('processors') && step.argument !== '';

/** The arrays to which a proposal gives another layout. */
export function changesOf({ choices, assignment }: Proposal): { subject: Subject; choice: Choice }[] {
  return choices.problem.open.flatMap((subject) => {
    const choice = assignment[subject.id]!;
    return choice === choices.present(subject) ? [] : [{ subject, choice }];
  });
}

/** What the `%redistribute` lines of a proposal send. */
export function movesOf(proposal: Proposal): Traffic {
  const { choices } = proposal;
  const tally = new Tally();
  tally.includeProcessors(choices.stage.processors.count);
  for (const { subject, choice } of changesOf(proposal)) {
    const move = subject.live && { array: subject.live, from: choices.present(subject), to: choice };
    if (move) tally.add(phaseFor(choices.problem.survey, [move], NOWHERE), 1);
  }
  return tally.traffic();
}

function loadOf(
  start: LoopStart,
  outcome: Schedule | Obstacle,
  processors: number,
): [work: number, span: number] {
  // Nothing says where the general path runs each iteration.
  const isUntold =
    outcome instanceof Obstacle &&
    (outcome.parallel || !(countIterations(start.loop.plan, start.invariants) > 0));
  if (isUntold) return [0, 0];
  const workload = new Workload(start);
  if (outcome instanceof Obstacle) return [workload.total, workload.total * processors];
  const { workers } = outcome.stages.at(-1)!.step.arrangement;
  return [
    workload.total,
    processors * workers.reduce((most, { region }) => Math.max(most, workload.of(region)), 0),
  ];
}

export function rehearse({ script, plans, onMagic }: Case, proposal: Proposal): Rehearsal {
  const { reshape } = proposal.choices.stage;
  const changes = changesOf(proposal);
  const placements = new Map(changes.map(({ subject, choice }) => [subject.made?.site, choice.placement]));
  const replaced = script.steps.findLast(isProcessorsLine);
  const loads = memoize((_: Schedule | Obstacle): { load?: number[] } => ({}));
  let [interpreter, counters]: [Interpreter?, { count: number }[]?] = [];
  const observer: Observer = {
    plans,
    begin(given) {
      const { model, memory, findings } = (interpreter = given);
      counters = [findings.newCounter(), findings.newCounter()];
      model.runner.hasPlacedArrays = true;
      model.runner.scheduler.threads = 0;
      if (reshape && !replaced) model.setProcessors(reshape);
      for (const { subject, choice } of changes.filter((change) => change.subject.live)) {
        const layout = layOutAnew(choice.placement!, subject.shape, model.processors);
        (memory.mirror(subject.live) as Phantom).place(choice.placement!, model.processors, layout);
      }
    },
    placementOf: ({ span }) => placements.get(siteOf(span)),
    decided(start, outcome) {
      // One obstacle may stand for loops of any size.
      const known = outcome instanceof Obstacle ? {} : loads(outcome);
      known.load ??= loadOf(start, outcome, interpreter!.model.processors.count);
      known.load.forEach((amount, k) => (counters![k].count += amount));
    },
  };
  const prediction = predict(script, {
    observer,
    onMagic: (line, model) =>
      reshape && line === replaced ? (model.setProcessors(reshape), true) : onMagic(line, model),
  });
  const [{ messages, bytes }, [work, span]] = [prediction.traffic, counters!.map(({ count }) => count)];
  return {
    prediction,
    cost: { messages, bytes, work, span },
    effort: interpreter!.spent + interpreter!.stepsInspecting,
  };
}
