import type { PingPong } from '../../runtime/model/fit.ts';
import { oneLine } from '../display/format.ts';
import { FileError, readText } from '../workspace/read-text.ts';
import { EXAMPLES, parseQuantity } from './units.ts';

/**
 * Reads two columns, bytes and half a round trip, which commas, semicolons or blanks part. One line of headings and
 * lines that start with `#` are passed over. `unit` is that of a time that has none.
 */
export function readPingPong(path: string, unit = 's'): PingPong[] {
  const rows = readText(path)
    .split(/\r\n?|\n/)
    .map((line, k) => ({
      number: k + 1,
      fields: line
        .replaceAll('"', '')
        .trim()
        .split(/\s*[,;]\s*|\s+/),
    }))
    .filter(({ fields: [first, ...rest] }) => (first !== '' || rest.some(Boolean)) && !first.startsWith('#'));
  if (/^\p{L}/u.test(rows[0]?.fields[0] ?? '')) rows.shift();
  return rows.map(({ number, fields }) => {
    const refuse = (problem: string): never => {
      throw new FileError(`${path} holds no ping-pong times: on line ${number}, ${problem}`);
    };
    if (fields.length !== 2) refuse(`there must be 2 columns, bytes and time, not ${fields.length}`);
    const [size, time] = fields;
    const bytes =
      parseQuantity(size, 'count') ?? refuse(`the bytes must be a number, not '${oneLine(size, 30)}'`);
    const seconds =
      parseQuantity(/[\d.]$/.test(time) ? time + unit : time, 'seconds') ??
      refuse(`the time must be ${EXAMPLES.seconds}, not '${oneLine(time, 30)}'`);
    return { bytes, seconds };
  });
}
