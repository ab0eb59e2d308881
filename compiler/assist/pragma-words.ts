/** The words of pragmas: where each can stand, and what it means. */
import type { Description } from './descriptions.ts';
import type { Prefix } from './prefix.ts';

/**
 * `directive` starts a pragma. After a parenthesis, a `placement` heads a value, a `subscript` heads one between
 * square brackets, and a `parameter` one among those of a lambda. A `value` stands alone, and `dist` in that string.
 */
export type PragmaPlace = 'directive' | 'placement' | 'subscript' | 'parameter' | 'value' | 'dist';

export interface PragmaWord extends Description {
  readonly name: string;
  readonly place: PragmaPlace;
}

/** Each is an example, whose first word is the one described, and what that does. */
const WORDS: Readonly<Record<PragmaPlace, readonly (readonly [string, string])[]>> = {
  directive: [
    [
      'on=PLACEMENT',
      'Says which processors hold an array, or run a piece of work: on=(lambda (i) P[(block i)]).',
    ],
    [
      'dist="[block, collapsed]"',
      'Places an array on the line of processors, with one word for each dimension.',
    ],
    [
      'template=T[100], on=PLACEMENT',
      'Declares a placed space of indices, with which arrays can be aligned.',
    ],
    ['redistribute=(@a PLACEMENT)', 'Moves a live array or template, with all that is aligned with it.'],
    [
      'independent',
      'Promises that the iterations of a loop do not depend on each other. %%check tests that.',
    ],
    ['taskparallel', 'The same as independent.'],
    ['reduction', 'Before a loop that sums along an axis: sends partial results, and not the operands.'],
    ['dependsOn=(@a @b)', "Lists the variables on which a loop's pattern of accesses depends."],
    ['resident', 'Promises that an access is local. %%check tests that.'],
    ['nocommunication', 'Throws an AssertionError at the first expression that sends anything.'],
    ['slabs=(_ 64)', 'Beside on: keeps the array on disk, in slabs of these widths.'],
    ['incore', 'The slabs that a statement uses stay in memory until it ends.'],
    ['boundscheck=false', 'A hint that is accepted, and changes nothing.'],
    [
      'Processors=((Cpu host) (Cpu mesh[2,3]))',
      'Declares the processors, each with a type, a name and a shape.',
    ],
    ['ProcessorType=((Cpu "generic"))', 'Declares the types of processor.'],
  ],
  placement: [['(lambda (i j) P[…])', "Names an array's indices, and gives the processor of each element."]],
  subscript: [
    [
      '(block e), (block e m)',
      'Contiguous blocks: the coordinate is e div m. By default, m gives each processor one block.',
    ],
    [
      '(cyclic e), (cyclic e m)',
      'Deals out indices, or blocks of m, in turn: the coordinate is (e div m) mod p.',
    ],
    ['(blockcyclic e m)', 'Deals out blocks of m in turn: the coordinate is (e div m) mod p.'],
    [
      '(weighted e), (weighted e w0 w1 …)',
      "Contiguous blocks in proportion to the processors' speeds, or to the weights.",
    ],
    ['(sized e m0 m1 …), (sized e @sizes)', 'Contiguous blocks of these sizes, one for each coordinate.'],
    ['(local e)', 'The coordinate is e.'],
  ],
  parameter: [
    ['(ghost i width), (ghost i before after)', 'Leaves cells at the ends of a dimension out of the blocks.'],
  ],
  value: [
    ['_all', 'Every processor, or every coordinate along an axis: they hold replicas.'],
    ['_', 'Leaves the choice to the kernel. For a whole array, on=_ takes the advised layout.'],
  ],
  dist: [
    ['block', 'One contiguous block for each processor.'],
    ['cyclic', 'Indices are dealt out in turn.'],
    ['blockcyclic m', 'Blocks of m are dealt out in turn.'],
    ['weighted', "Contiguous blocks in proportion to the processors' speeds."],
    ['sized m0 m1 …', 'Contiguous blocks of these sizes.'],
    ['local k', 'All on processor k.'],
    ['replicated', 'Not spread along this dimension.'],
    ['collapsed', 'Not spread along this dimension.'],
  ],
};

export const PRAGMA_WORDS: readonly PragmaWord[] = Object.entries(WORDS).flatMap(([place, words]) =>
  words.map(([signature, doc]) => ({
    name: /\w+/.exec(signature)![0],
    place: place as PragmaPlace,
    signature,
    doc,
  })),
);

/** The `<$` of the pragma in which the prefix ends. */
export function openPragma(prefix: Prefix): number | undefined {
  return prefix.open.findLast((bracket) => prefix.kindAt(bracket) === '<$');
}

/** What can come next, in a prefix that ends inside the pragma at `start`. */
export function placeInPragma(prefix: Prefix, start: number): PragmaPlace {
  const inner = prefix.open.filter((bracket) => bracket > start);
  const last = prefix.last!.kind;
  if (inner.length === 0 && (last === '<$' || last === ',')) return 'directive';
  if (last !== '(') return 'value';
  if (inner.some((bracket) => prefix.kindAt(bracket) === '[')) return 'subscript';
  return inner.some((bracket) => prefix.tokens[bracket - 1].text === 'lambda') ? 'parameter' : 'placement';
}

/** The indices that the lambda in which the prefix ends has named. */
export function lambdaIndices(prefix: Prefix): string[] {
  const lambda = prefix.open.findLast((bracket) => prefix.tokens[bracket + 1]?.text === 'lambda');
  const end = lambda === undefined ? -1 : (prefix.tokens[lambda + 2]?.partner ?? -1);
  if (end < 0) return [];
  const names = prefix.tokens.slice(lambda! + 2, end);
  return names.flatMap(({ kind, text }, k) =>
    kind === 'identifier' && text !== 'ghost' && names[k - 1].kind !== '@' ? [text] : [],
  );
}

/** The processors, and their types, that the prefix itself declares. */
export function declaredProcessors({ tokens }: Prefix): string[] {
  const list =
    tokens.findLastIndex(({ text }, k) => text === 'Processors' && tokens[k + 1]?.kind === '=') + 2;
  const entries = list < 2 ? [] : tokens.slice(list, Math.max(list, tokens[list]?.partner ?? 0));
  return entries.flatMap(({ kind, text }, k) =>
    kind === 'identifier' && entries[k - 1]?.kind !== '@' ? [text] : [],
  );
}
