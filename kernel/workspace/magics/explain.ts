import { hasReferences } from '../../../runtime/array/element.ts';
import type { Machine } from '../../../runtime/machine.ts';
import { cluster } from '../../../runtime/transport/cluster.ts';
import { explanation } from '../../display/index.ts';
import { replication } from '../../display/ranks.ts';
import { predict } from '../../explain/predict.ts';
import { explainReport } from '../../explain/report.ts';
import type { MagicLine } from '../evaluator.ts';
import type { Session } from '../session.ts';
import { backend } from './backend.ts';
import { machine as machineMagic } from './machine.ts';
import { wordsUpTo, type CellMagic } from './magic.ts';
import { memory } from './memory.ts';
import { opt, processors } from './switches.ts';

const SWITCHES = [processors, opt, machineMagic, backend, memory];
/** Those that change nothing that a prediction depends on. The cell was compiled after its `%reset`. */
const PASSED_OVER = /^%(placement|ownership|traffic|timeline|stores|auto|who|help|reset|load|save)$/;

export function applyMagic(session: Session, line: MagicLine, machine: Machine): boolean {
  const name = line.name.replace(/^%?/, '%');
  if (name === machineMagic.name && /^(save|calibrate)\b/.test(line.argument)) return false;
  const magic = SWITCHES.find((each) => each.name === name);
  magic?.prepare(line)({ session: Object.create(session, { machine: { value: machine } }), show() {} });
  return Boolean(magic) || PASSED_OVER.test(name);
}

function placedReferences({ evaluator }: Session): string[] {
  return [...evaluator.variables()].flatMap(([name, { array }]) =>
    array?.data.distribution && hasReferences(array.data.element) ? [name] : [],
  );
}

export const explain: CellMagic = {
  name: '%%explain',
  parameters: '',
  summary: "Shows where the cell's loops would run, what would move and why, without running it.",
  example: '%%explain\nforeach (i :- 1:n) A[i] = B[i-1];',
  words: () => [],
  runsNothing: true,
  prepare(line) {
    wordsUpTo(0, line);
    return (context) => {
      const onMagic = (magic: MagicLine, model: Machine) => applyMagic(context.session, magic, model);
      const prediction = context.rehearse!((script) => predict(script, { onMagic }));
      context.verdict = { report: { explain: explainReport(prediction) } };
      context.show(...explanation(prediction));
      if (cluster) context.show(replication(prediction, cluster.size, placedReferences(context.session)));
      return { status: 'ok' };
    };
  },
};
