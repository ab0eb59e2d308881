import { formatBytes, plural } from '../../display/format.ts';
import { MagicError, textOutput, type LineMagic } from './magic.ts';

const PREFIXES = 'kmgt';

/** `kB` is 1,000 bytes, as the outputs have it, and `KiB` 1,024. Undefined unless it is a size of at least a byte. */
export function parseSize(text: string): number | undefined {
  const [, digits, prefix, binary] = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  const power = prefix ? PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.round(Number(digits) * (binary ? 1024 : 1000) ** power);
  return bytes >= 1 && Number.isSafeInteger(bytes) ? bytes : undefined;
}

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
