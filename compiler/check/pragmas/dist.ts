/** The older `dist="[block, collapsed]"`: a word for each dimension, over all processors as one line. */
import { isUneven, UNEVEN_KINDS } from '../../../runtime/layout/uneven.ts';
import type { PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { int, read } from '../expressions/build.ts';
import { coerce } from '../expressions/conversion.ts';
import type { LocalSymbol } from '../symbols.ts';
import type { Placement, PlacementAxis } from '../typed.ts';
import { INT } from '../types.ts';
import { counted, didYouMean } from '../wording.ts';
import { checkProgramVariable } from './directives.ts';
import { checkBlockSize, checkCoordinate } from './placement.ts';
import { unevenBlocks } from './uneven.ts';

/** The least and the most operands of each word. */
const WORDS = new Map([
  ['block', [0, 1]],
  ['cyclic', [0, 1]],
  ['blockcyclic', [1, 1]],
  ['local', [1, 1]],
  ...UNEVEN_KINDS.map((word): [string, number[]] => [word, []]),
  ['replicated', [0, 0]],
  ['collapsed', [0, 0]],
]);

export function checkDist(
  code: Code,
  value: PragmaValue,
  indices: readonly LocalSymbol[],
  what: string,
): Pick<Placement, 'target' | 'axes'> | undefined {
  const { span } = value;
  const list =
    value.kind === 'literal' && value.type === 'string' ? /^\s*\[(.*)\]\s*$/s.exec(value.value) : null;
  if (!list)
    return void code.error(
      span,
      'dist takes a string with a word for each dimension',
      'as in dist="[block, collapsed]"',
    );
  const entries = list[1].split(',');
  if (entries.length !== indices.length) {
    return void code.error(
      span,
      `${what} has rank ${indices.length}, but dist gives ${counted(entries.length, 'word')}`,
    );
  }
  const written = (text: string) =>
    /^-?\d{1,9}$/.test(text)
      ? int(Number(text), span)
      : checkProgramVariable(code, { kind: 'variable', name: text.replace(/^@/, ''), span });
  const operand = (text: string) => coerce(code, written(text), INT);
  const axes = entries.flatMap((entry, d): PlacementAxis[] => {
    const [word = '', ...operands] = entry.match(/[^\s()]+/g) ?? [];
    if (isUneven(word))
      return [unevenBlocks(code, word, read(indices[d], span), operands.map(written), span)];
    const counts = WORDS.get(word);
    if (!counts)
      code.error(
        span,
        `dist does not know '${word}'`,
        didYouMean(word, WORDS.keys()) ?? `it knows ${[...WORDS.keys()].join(', ')}`,
      );
    else if (!counts.includes(operands.length))
      code.error(span, `in dist, ${word} takes ${counts[1] ? 'one number' : 'no number'}`);
    else if (word === 'local') return [checkCoordinate(code, operand(operands[0]))];
    else if (counts[1] > 0) {
      const size = operands.length > 0 ? checkBlockSize(code, operand(operands[0])) : undefined;
      return [{ kind: word === 'block' ? 'block' : 'cyclic', cell: read(indices[d], span), size }];
    }
    return [];
  });
  if (axes.length <= 1) return { target: '_all', axes };
  const hint = 'for a grid, write on=(lambda (i j) P[(block i), (block j)])';
  return void code.error(
    span,
    'dist spreads an array over a line of processors, so it can spread only one dimension',
    hint,
  );
}
