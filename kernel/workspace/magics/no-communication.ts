import { wordsUpTo, type CellMagic } from './magic.ts';

export const noCommunication: CellMagic = {
  name: '%%nocommunication',
  parameters: '',
  summary: 'Runs the cell, and fails at the first expression that sends anything.',
  example: '%%nocommunication\nforeach (i :- 0:n) A[i] = i;',
  words: () => [],
  prepare(line) {
    wordsUpTo(0, line);
    return ({ session }, runCell) => {
      const end = session.machine.placedWork.beginSilence();
      try {
        return runCell();
      } finally {
        end();
      }
    };
  },
};
