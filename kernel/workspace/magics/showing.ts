// The magics that show where data lives and what moved.
import { DisplayError, ownershipMaps, parseSelections, placementTable } from '../../display/index.ts';
import { diskTables, trafficMatrix, trafficSites, whole } from '../../display/index.ts';
import type { MagicLine } from '../evaluator.ts';
import { namedMoves } from '../named-moves.ts';
import { findArray, namesWholeArray, PATH } from './array-path.ts';
import { followsCode, MagicError, oneOf, textOutput, wordsOf, wordsUpTo } from './magic.ts';
import type { LineMagic, Word } from './magic.ts';

const BOUND = String.raw`\s*(?:-?\d+\s*)?`;
const SUBSCRIPT = String.raw`(?:\s*-?\d+\s*|${BOUND}:${BOUND}(?::${BOUND})?)`;

/** Splits a list of arrays, so that a malformed one is found before the cell runs, and an error can mark one. */
function itemsOf(line: MagicLine, form: string, expected: string): Word[] {
  const pattern = new RegExp(`^${form}$`, 'u');
  const items = wordsOf(line, /[^\s,[]+(?:\[[^\]]*\](?:\.[^\s,[]*|(?=\[)))*(?:\s*\[[^\]]*\]?)?|\[/g);
  const wrong = items.length ? items.find(({ text }) => !pattern.test(text)) : line;
  if (wrong) throw new MagicError(wrong.span, `expected ${expected}`);
  return items;
}

export const placement: LineMagic = {
  name: '%placement',
  parameters: 'ARRAY …',
  summary: "Shows a table of each processor's indices, elements, bytes and shadow, and the imbalance.",
  example: '%placement A B',
  prepare(line) {
    const names = itemsOf(line, PATH, "an array's name");
    return ({ session, show }) => show(...names.map((name) => placementTable(findArray(session, name))));
  },
};

export const ownership: LineMagic = {
  name: '%ownership',
  parameters: 'ARRAY[SLICE] …',
  summary: 'Draws which processor owns each element. Several arrays stand side by side.',
  example: '%ownership A C[3,:,:]',
  prepare(line) {
    const slice = String.raw`${PATH}(?:\s*\[${SUBSCRIPT}(?:,${SUBSCRIPT})*\])?`;
    const items = itemsOf(line, slice, "an array's name, or a slice with numbers such as A[3,:,0:8]");
    return ({ session, show }) => {
      const selections = items.flatMap(({ text, span }) => {
        if (namesWholeArray(session, { text, span })) return [whole(findArray(session, { text, span }))];
        try {
          return parseSelections(text, (name) => findArray(session, { text: name, span }));
        } catch (error) {
          throw error instanceof DisplayError ? new MagicError(span, error.message) : error;
        }
      });
      show(...ownershipMaps(selections));
    };
  },
};

const TRAFFIC_WORDS = ['all', 'bytes', 'messages'] as const;

export const traffic: LineMagic = {
  name: '%traffic',
  parameters: '[all] [bytes|messages]',
  summary:
    'Shows who sent how much to whom, and which expression moved it: in the last cell that ran code, or in all.',
  example: '%traffic all messages',
  words: () => TRAFFIC_WORDS,
  prepare(line) {
    const words = wordsUpTo(2, line).map((word) => oneOf(word, TRAFFIC_WORDS));
    if (words.length === 2 && (words[0] === 'all') === (words[1] === 'all')) {
      throw new MagicError(wordsOf(line)[1].span, `'${words[1]}' cannot follow '${words[0]}'`);
    }
    const measure = words.includes('messages') ? 'messages' : 'bytes';
    const isInRun = followsCode(line);
    return (context) => {
      const { machine, lastRun } = context.session;
      let moved = lastRun?.traffic;
      let disk = lastRun?.disk;
      if (words.includes('all')) [disk, moved] = [machine.disks.total(), machine.ledger.total()];
      else if (isInRun)
        [disk, moved] = [machine.disks.current(), (context.shownTraffic = machine.ledger.current())];
      if (!moved) return context.show(textOutput('No cell has run code yet.'));
      const elements = isInRun ? context.session.moved.current() : lastRun?.moved;
      const named = elements && !words.includes('all') ? namedMoves(context.session, elements) : undefined;
      context.show(
        ...(moved.messages > 0 ? [trafficMatrix(moved, measure, named)] : []),
        trafficSites(moved),
      );
      if (disk) context.show(diskTables(disk));
    };
  },
};
