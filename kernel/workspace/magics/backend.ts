import type { Tier } from '../../../runtime/machine.ts';
import { BACKENDS, type Backend } from '../../../runtime/settings.ts';
import { cluster } from '../../../runtime/transport/cluster.ts';
import { plural } from '../../display/format.ts';
import { mpiOptionsSchema, rankCount, type MpiOptions } from '../../ranks/options.ts';
import type { MagicLine } from '../evaluator.ts';
import { followsCode, MagicError, oneOf, textOutput, wordsOf, type LineMagic, type Word } from './magic.ts';

const TIERS: Readonly<Record<Tier, string>> = {
  native: 'as C',
  js: 'as JavaScript',
  general: 'on the general path',
  sequential: 'in source order',
};

const MPI_OPTIONS = Object.keys(mpiOptionsSchema.shape) as (keyof MpiOptions)[];

function mpiOptionsOf(words: readonly Word[]): MpiOptions {
  const options: MpiOptions = {};
  for (const { text, span } of words) {
    const [, key, written] = /^([^=]*)=?(.*)$/.exec(text)!;
    const name = oneOf({ text: key, span }, MPI_OPTIONS);
    const value = /^(["'])(.*)\1$/.exec(written)?.[2] ?? written;
    if (name in options) throw new MagicError(span, `${name} is given twice`);
    if (value === '') throw new MagicError(span, `expected a value, as in ${name}=…`);
    if (value === written && /^["']/.test(value)) throw new MagicError(span, 'this quote is not closed');
    if (name !== 'ranks') options[name] = value;
    else if (!(options.ranks = rankCount(value)))
      throw new MagicError(span, 'ranks must be a whole number, at least 1');
  }
  return options;
}

/** What a `%backend` line with an argument asks for. Throws a `MagicError`. */
export function backendChoice(line: MagicLine): { tier?: Backend; mpi?: MpiOptions } {
  const [first, ...rest] = wordsOf(line, /(?:"[^"]*"|'[^']*'|\S)+/g);
  const chosen = oneOf(first, [...BACKENDS, 'mpi']);
  if (chosen !== 'mpi') {
    if (rest.length > 0) throw new MagicError(rest[0].span, `unexpected '${rest[0].text}'`);
    return { tier: chosen };
  }
  if (followsCode(line)) {
    const hint = 'a cell runs in one place, so give this line a cell of its own';
    throw new MagicError(line.span, '%backend mpi must come before the code of its cell', hint);
  }
  const tier = rest.length > 0 && /^\w+$/.test(rest[0].text) ? oneOf(rest.shift()!, BACKENDS) : undefined;
  return { tier, mpi: mpiOptionsOf(rest) };
}

/** The workspace has moved by the time that its action runs: see kernel/ranks/mover.ts. */
export const backend: LineMagic = {
  name: '%backend',
  parameters: `[mpi] [${BACKENDS.join('|')}] [OPTION=VALUE …]`,
  summary:
    'Chooses which parallel loops are compiled to C: the heavy ones, none or all. With mpi, cells run on MPI ranks. ' +
    "Or shows how the last cell's loops ran.",
  example: '%backend native',
  words: () => [...BACKENDS, 'mpi', ...MPI_OPTIONS.map((name) => `${name}=`)],
  prepare(line) {
    if (line.argument) {
      const { tier } = backendChoice(line);
      return ({ session: { machine } }) => void (machine.settings.backend = tier ?? machine.settings.backend);
    }
    const isInRun = followsCode(line);
    return ({ session: { machine, lastRun }, show }) => {
      const runs = Object.entries((isInRun ? machine : lastRun)?.loops ?? {})
        .filter(([, count]) => count > 0)
        .map(([tier, count]) => `${plural(count, 'time')} ${TIERS[tier as Tier]}`);
      const loops = runs.length
        ? ` In ${isInRun ? 'this cell' : 'the last cell that ran code'}, parallel loops ran ${runs.join(', ')}.`
        : '';
      const tier = machine.settings.backend;
      const name = cluster ? `mpi ${tier}, on ${plural(cluster.size, 'rank')}` : tier;
      show(textOutput(`The backend is ${name}.${loops}`));
    };
  },
};
