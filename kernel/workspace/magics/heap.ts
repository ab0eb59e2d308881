import { heap as guard } from '../../../runtime/heap/guard.ts';
import { HEAP_SIZES, parseHeapSize } from '../size.ts';
import { MagicError, textOutput, type LineMagic } from './magic.ts';

export const heap: LineMagic = {
  name: '%heap',
  parameters: '[SIZE|auto]',
  summary:
    "Limits the real memory that all of the notebook's arrays and objects take, or shows what they take.",
  example: '%heap 2GB',
  words: () => ['auto'],
  prepare({ argument, argumentSpan }) {
    if (!argument) return ({ show }) => show(textOutput(`At present ${guard.summary()}.`));
    const bytes = parseHeapSize(argument);
    if (bytes === undefined && argument !== 'auto')
      throw new MagicError(
        argumentSpan,
        `expected ${HEAP_SIZES}, not '${argument}'`,
        'as in 500MB, 2GiB or auto',
      );
    return ({ session }) => guard.setLimit((session.machine.settings.heap = bytes));
  },
};
