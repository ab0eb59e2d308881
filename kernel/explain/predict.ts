/**
 * Predicts what a cell would do, without running it or changing anything. docs/explain.md says how, and how far.
 *
 *     const prediction = cell.rehearse!((script) => predict(script, { prepare: (model) => model.setProcessors([16]) }));
 */
import { loopSiteOf } from '../../compiler/emit/js/sites.ts';
import type { Machine } from '../../runtime/machine.ts';
import type { MagicLine, Script, ScriptStep } from '../workspace/evaluator.ts';
import { Interpreter, type Budget } from './interpreter/interpreter.ts';
import type { Observer } from './observer.ts';
import type { Prediction } from './prediction.ts';
import { describeFailure, isFailure } from './state/doubts.ts';
import { Model } from './state/model.ts';
import { Unfollowable } from './state/values.ts';

export interface PredictionOptions {
  /** A smaller one suits a search that makes many predictions. */
  readonly budget?: Budget;
  readonly observer?: Observer;
  /** Changes the machine of the prediction, which starts like the live one. */
  prepare?(model: Machine): void;
  /** Applies a magic to that machine. False if it cannot, which ends the prediction. */
  onMagic?(line: MagicLine, model: Machine): boolean;
}

function follow(interpreter: Interpreter, step: ScriptStep, { onMagic }: PredictionOptions): void {
  const { model, memory, calls, objects, findings } = interpreter;
  if (step.span) findings.site = loopSiteOf(step.span);
  if (step.kind === 'processors') model.declareProcessors(step.processors);
  if (step.kind === 'magic' && !onMagic?.(step, model))
    throw new Unfollowable({ value: findings.site.text, origin: 'which a prediction cannot apply' });
  if (step.kind !== 'code') return;
  calls.call(
    step.procedure,
    (step.operands ?? []).map((operand) => memory.mirror(operand)),
  );
  for (const variable of step.shown ?? []) objects.stringOf(memory.global(variable).value);
}

/** Throws an `Interruption` if it is asked to stop. */
export function predict({ linker, library, steps }: Script, options: PredictionOptions = {}): Prediction {
  const model = new Model(linker.runtime.machine);
  options.prepare?.(model);
  const interpreter = new Interpreter(model, linker, library, options.budget, options.observer);
  options.observer?.begin?.(interpreter);
  const { findings } = interpreter;
  let failure: Prediction['failure'];
  try {
    for (const step of steps) follow(interpreter, step, options);
  } catch (thrown) {
    if (thrown instanceof Unfollowable) findings.gap('rest', thrown);
    else if (isFailure(thrown)) failure = { site: findings.site, ...describeFailure(thrown) };
    else if (thrown instanceof RangeError && thrown.message.includes('call stack'))
      findings.gap('rest', { cause: { value: '', origin: 'calls that are nested too deeply to follow' } });
    else throw thrown;
  }
  const [traffic, { gaps }] = [model.ledger.current(), findings];
  return {
    traffic,
    knowsDepth: model.ledger.knowsDepth,
    loops: findings.accounts(traffic),
    gaps,
    assumptions: [...findings.assumptions].filter((site) => !gaps.some((gap) => gap.site === site)),
    failure,
  };
}
