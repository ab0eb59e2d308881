import { formatDiagnostic } from '../../../compiler/diagnostic.ts';
import { Check, type CheckReport } from '../../checking/check.ts';
import { plural } from '../../display/format.ts';
import { diagnosticError } from '../errors.ts';
import type { MagicLine } from '../evaluator.ts';
import { MagicError, oneOf, textOutput, wordsOf, type CellMagic } from './magic.ts';

const OPTIONS = { orders: { usual: 3, most: 1000 }, seed: { usual: 1, most: 1_000_000_000 } };

type Option = keyof typeof OPTIONS;

function optionsOf(line: MagicLine): Record<Option, number> {
  const given: Partial<Record<Option, number>> = {};
  for (const { text, span } of wordsOf(line, /[^\s,=]+(\s*=\s*[^\s,]*)?|=/g)) {
    const [, key, value = ''] = /^([^\s=]*)\s*=?\s*(.*)$/.exec(text)!;
    const name = oneOf({ text: key || text, span }, Object.keys(OPTIONS) as Option[]);
    const { most, usual } = OPTIONS[name];
    if (name in given) throw new MagicError(span, `${name} is given twice`);
    if (!/^\d+$/.test(value) || Number(value) > most)
      throw new MagicError(
        span,
        `${name} must be a whole number from 0 to ${most}`,
        `as in ${name}=${usual}`,
      );
    given[name] = Number(value);
  }
  return { orders: OPTIONS.orders.usual, seed: OPTIONS.seed.usual, ...given };
}

function summaryOf({ incomplete, loops, iterations, seeds, findings, omitted }: CheckReport): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const found =
    plural(errors + omitted, 'problem') + (omitted ? `, of which the first ${errors} are shown` : '');
  if (incomplete) return `The check is incomplete, because ${incomplete}. So far it found ${found}.`;
  const range = seeds.length > 1 ? `seeds ${seeds[0]} to ${seeds.at(-1)}` : `seed ${seeds[0]}`;
  const orders = seeds.length > 0 ? ` and with ${plural(seeds.length, 'other order')} (${range})` : '';
  const watched = `${plural(loops, 'parallel loop')} (${plural(iterations, 'iteration')})`;
  const rounding = errors < findings.length ? ' but for rounding' : '';
  return `Checked ${watched}, and compared with one processor${orders}: ${errors ? found : `no problems${rounding}`}.`;
}

export const check: CellMagic = {
  name: '%%check',
  parameters: '[orders=N] [seed=N]',
  summary:
    'Runs the cell, and reports races, false promises, and results that depend on the order or the processors.',
  example: '%%check orders=5 seed=7\nforeach (i :- 0:n) A[i] = i;',
  words: () => Object.keys(OPTIONS).map((name) => `${name}=`),
  prepare(line) {
    const { seed, orders } = optionsOf(line);
    return (context, run) => {
      const { evaluator, machine } = context.session;
      const { runIn } = context;
      if (!runIn)
        throw new MagicError(line.span, '%%check must run the cell, and the magic after it runs nothing');
      const checking = new Check(evaluator, { span: line.span, run, runIn });
      const outcome = checking.run(seed, orders);
      const report = checking.report();
      const diagnostics = checking.findings.flatMap((finding) => finding.diagnostics);
      const fails = diagnostics.some(({ severity }) => severity === 'error');
      if (!fails)
        for (const warning of diagnostics) machine.host.write('stderr', `${formatDiagnostic(warning)}\n`);
      context.show(textOutput(summaryOf(report)));
      context.verdict = {
        report: { check: report },
        error: fails ? diagnosticError('CheckError', diagnostics) : undefined,
      };
      return outcome;
    };
  },
};
