import type { Source } from '../../../compiler/source.ts';
import { AdvisedPlacements } from '../../../runtime/layout/advised.ts';
import { Adviser, surveyOf } from '../../advice/adviser.ts';
import { changesOf, type Case } from '../../advice/rehearsal.ts';
import { alignReport } from '../../advice/report.ts';
import { USUAL_PRICES, type Prices } from '../../advice/score.ts';
import { adviceOutputs } from '../../display/index.ts';
import type { CompiledCell, Script } from '../evaluator.ts';
import type { Session } from '../session.ts';
import { applyMagic } from './explain.ts';
import { MagicError, oneOf, wordsOf, type CellMagic } from './magic.ts';

const OPTIONS = ['repeats', 'message', 'idle', 'implicit'] as const;
/** A match in a comment or a string costs only the time of a survey. */
const OPEN_PLACEMENT = /\bon\b\s*=?\s*_(?!\w)/;

export function caseOf(session: Session, script: Script, source: Source): Case {
  const arrays = [...session.evaluator.variables()].flatMap(([name, { array }]) =>
    array && !array.data.view ? [[name, array.data] as const] : [],
  );
  return {
    script,
    source,
    live: new Map(arrays),
    plans: new WeakMap(),
    onMagic: (line, model) => applyMagic(session, line, model),
  };
}

/** Chooses the layouts of the arrays that a cell makes with `on=_`, for its run or its prediction to find. */
export function placeOpenArrays(session: Session, cell: CompiledCell, source: Source): void {
  session.machine.advised = new AdvisedPlacements();
  if (!OPEN_PLACEMENT.test(source.text)) return;
  cell.rehearse!((script) => {
    const usual = caseOf(session, script, source);
    // A magic that a prediction cannot apply should not hide the loops after it.
    const given: Case = { ...usual, onMagic: (line, model) => (usual.onMagic(line, model), true) };
    const adviser = new Adviser(
      given,
      surveyOf(given),
      USUAL_PRICES,
      ({ made }) => made?.node.placement?.target === '_',
    );
    const [best] = adviser.ranking();
    for (const { subject, choice } of best ? changesOf(best) : [])
      session.machine.advised.set(subject.made!.site, subject.shape, choice.placement!);
  });
}

export const align: CellMagic = {
  name: '%%align',
  parameters: '[repeats=N] [message=BYTES] [idle=BYTES] [implicit=off]',
  summary: "Proposes layouts for the cell's arrays and draws their affinity graph, without running it.",
  example: '%%align\nforeach (i :- 1:n) A[i] = B[i-1];',
  words: () => OPTIONS.map((name) => `${name}=`),
  runsNothing: true,
  prepare(line) {
    const prices: Record<keyof Prices, number> = { ...USUAL_PRICES };
    const given = new Set<string>();
    let hasImplicit = true;
    for (const { text, span } of wordsOf(line, /[^\s,=]*\s*=\s*[^\s,]*|[^\s,]+/g)) {
      const [key, value = ''] = text.split(/\s*=\s*(.*)/);
      const name = oneOf({ text: key || text, span }, OPTIONS);
      if (given.has(name)) throw new MagicError(span, `${name} is given twice`);
      given.add(name);
      if (name === 'implicit') hasImplicit = oneOf({ text: value, span }, ['on', 'off']) === 'on';
      else if ((name === 'repeats' ? /^[1-9]\d{0,11}$/ : /^\d{1,9}(\.\d+)?$/).test(value))
        prices[name] = Number(value);
      else if (name === 'repeats')
        throw new MagicError(span, 'repeats must be a whole number, from 1 to under 10^12');
      else throw new MagicError(span, `${name} must be a number of bytes, from 0 to under 10^9`);
    }
    return (context) => {
      const { session, body } = context;
      const report = context.rehearse!((script) =>
        alignReport(caseOf(session, script, body!), prices, hasImplicit),
      );
      context.verdict = { report: { align: report } };
      context.show(...adviceOutputs(report));
      return { status: 'ok' };
    };
  },
};
