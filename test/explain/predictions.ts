import { expect } from 'vitest';
import { formatDiagnostic } from '../../compiler/diagnostic.ts';
import { predict, type PredictionOptions } from '../../kernel/explain/predict.ts';
import type { Prediction } from '../../kernel/explain/prediction.ts';
import type { Outcome } from '../../kernel/workspace/evaluator.ts';
import { trafficEntry } from '../../kernel/workspace/report.ts';
import type { Traffic } from '../../runtime/ledger/traffic.ts';
import type { Lab } from '../placement/lab.ts';

export function predictionOf({ session }: Lab, text: string, options?: PredictionOptions): Prediction {
  const { rehearse, diagnostics } = session.evaluator.compileCell({ name: 'In[0]', text, dialect: 'spar' });
  if (!rehearse) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return rehearse((script) => predict(script, options));
}

/** A prediction and a run compile the cell under different names. */
function comparable(traffic: Traffic, knowsDepth: boolean) {
  const { sites, depth, ...totals } = trafficEntry(traffic);
  const rows = sites.map((row) => JSON.stringify({ ...row, source: undefined })).sort();
  return { ...totals, rows, depth: knowsDepth && depth };
}

/** Whether the prediction makes a claim about this run. If it does, that must hold to the last count. */
export function checkPrediction(
  prediction: Prediction,
  { outcome, traffic }: { outcome?: Outcome; traffic: Traffic },
  context = '',
): boolean {
  const { gaps, assumptions, failure, knowsDepth } = prediction;
  const thrown = outcome?.status === 'thrown' ? outcome.name : undefined;
  if (gaps.length > 0 || (thrown && assumptions.length > 0)) return false;
  expect(failure?.className, context).toBe(thrown);
  expect(comparable(prediction.traffic, knowsDepth), context).toEqual(comparable(traffic, knowsDepth));
  return true;
}

/** Predicts a cell, runs it, and checks the one against the other. */
export function predictAndRun(lab: Lab, code: string): Prediction & { isExact: boolean; actual: Traffic } {
  const prediction = predictionOf(lab, code);
  const { outcome } = lab.session.runCell(code);
  const { traffic } = lab.session.machine.closeCell();
  return { ...prediction, isExact: checkPrediction(prediction, { outcome, traffic }, code), actual: traffic };
}
