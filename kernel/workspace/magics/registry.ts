import { LOOP_WORDS } from '../../../compiler/assist/loop-words.ts';
import { PRAGMA_WORDS } from '../../../compiler/assist/pragma-words.ts';
import { left, tableOutput } from '../../display/table.ts';
import { align } from './align.ts';
import { backend } from './backend.ts';
import { check } from './check.ts';
import { compare, compareCase } from './compare.ts';
import { load, save } from './data.ts';
import { explain } from './explain.ts';
import { heap } from './heap.ts';
import { reset, time, who } from './housekeeping.ts';
import { didYouMean, helpOf, MagicError, textOutput, usageOf, wordsUpTo } from './magic.ts';
import type { CellMagic, LineMagic, Word } from './magic.ts';
import { machine, machineCell } from './machine.ts';
import { memory } from './memory.ts';
import { noCommunication } from './no-communication.ts';
import { redistribute } from './redistribute.ts';
import { ownership, placement, traffic } from './showing.ts';
import { sweep } from './sweep.ts';
import { stores } from './stores.ts';
import { auto, opt, processors } from './switches.ts';
import { record, replay, timeline, trace } from './timeline.ts';

const bare = (name: string) => name.replace(/^%+/, '');

function helpOn(word: Word): string {
  const magic = findMagic(word.text);
  if (magic) return helpOf(magic);
  const meant = LOOP_WORDS.get(word.text) ?? PRAGMA_WORDS.find(({ name }) => name === word.text);
  return meant ? `${meant.signature}\n\n${meant.doc}` : unknownMagic(word);
}

const help: LineMagic = {
  name: '%help',
  parameters: '[MAGIC|WORD]',
  summary: 'Lists the magics, or explains one, or a word such as forall or cyclic.',
  example: '%help ownership',
  words: () => [...new Set(MAGICS.map(({ name }) => bare(name)))],
  prepare(line) {
    const [word] = wordsUpTo(1, line);
    if (word) {
      const text = helpOn(word);
      return ({ show }) => show(textOutput(text));
    }
    const rows = MAGICS.map((magic) => [{ text: usageOf(magic), code: true }, magic.summary]);
    const notes = ['%help MAGIC gives an example. Shift+Tab describes the name at the cursor.'];
    return ({ show }) => show(tableOutput({ columns: ['Magic', 'What it does'].map(left), rows, notes }));
  },
};

export const LINE_MAGICS: readonly LineMagic[] = [
  processors,
  placement,
  ownership,
  stores,
  traffic,
  timeline,
  machine,
  trace,
  replay,
  redistribute,
  compareCase,
  auto,
  opt,
  backend,
  memory,
  heap,
  load,
  save,
  who,
  reset,
  help,
];

export const CELL_MAGICS: readonly CellMagic[] = [
  explain,
  align,
  check,
  compare,
  sweep,
  machineCell,
  record,
  noCommunication,
  time,
];

export const MAGICS: readonly (LineMagic | CellMagic)[] = [...LINE_MAGICS, ...CELL_MAGICS];

/** With any number of percent signs, or none. */
export function findMagic(name: string): LineMagic | CellMagic | undefined {
  return (
    MAGICS.find((magic) => magic.name === name) ?? MAGICS.find((magic) => bare(magic.name) === bare(name))
  );
}

export function unknownMagic({ text, span }: Word): never {
  const meant = findMagic(text)?.name;
  if (meant === text) throw new MagicError(span, `${text} must stand at the top of its cell`);
  const names = MAGICS.map(({ name }) => name);
  const hint = didYouMean(meant ?? `%${bare(text)}`, names) ?? '%help lists the magics';
  throw new MagicError(span, `no magic is named ${text}`, hint);
}
