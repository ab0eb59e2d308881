import { formatBytes, plural } from '../../display/format.ts';
import { parseSize } from '../size.ts';
import { MagicError, textOutput, type LineMagic } from './magic.ts';

function budgetText(bytes: number | undefined): string {
  if (bytes === undefined) return 'Memory for slabs is unlimited.';
  const rounded = bytes < 1000 ? '' : ` (${formatBytes(bytes)})`;
  return `Each processor has ${plural(bytes, 'byte')}${rounded} of memory for slabs.`;
}

export const memory: LineMagic = {
  name: '%memory',
  parameters: '[SIZE|unlimited]',
  summary: 'Sets how many bytes of out-of-core arrays each processor may have in memory.',
  example: '%memory 64KiB',
  words: () => ['unlimited'],
  prepare({ argument, argumentSpan }) {
    if (!argument)
      return ({ session, show }) => show(textOutput(budgetText(session.machine.settings.memory)));
    const bytes = parseSize(argument);
    if (bytes === undefined && argument !== 'unlimited') {
      const hint = 'as in 4096, 64kB, 1.5MiB or unlimited';
      throw new MagicError(argumentSpan, `expected a size of at least one byte, not '${argument}'`, hint);
    }
    return ({ session: { machine } }) => {
      machine.disks.settle();
      machine.settings.memory = bytes;
    };
  },
};
