import type { PingPong } from '../../runtime/model/fit.ts';
import { oneLine } from '../display/format.ts';
import { FileError, readText } from '../workspace/read-text.ts';
import { EXAMPLES, parseQuantity } from './units.ts';

const UNIT_NAMES = {
  us: /\b(us|usecs?|microseconds)\b|[µμ]s/i,
  ms: /\b(ms|msecs?|milliseconds)\b/i,
  ns: /\b(ns|nsecs?|nanoseconds)\b/i,
};

/**
 * Reads two columns, bytes and half a round trip, which commas, semicolons or blanks part. Headings and lines that
 * start with `#` are passed over. A bare time is in `given`, or else in the unit that those name, or else in seconds.
 */
export function readPingPong(path: string, given?: string): PingPong[] {
  const lines = readText(path)
    .split(/\r\n?|\n/)
    .map((line) => line.replaceAll('"', '').replace(/^[\s,;]+|[\s,;]+$/g, ''));
  const first = lines.findIndex((line) => /^[-+.\d]/.test(line));
  if (first < 0) throw new FileError(`${path} holds no ping-pong times: no line starts with a number`);
  const headings = lines.slice(0, first).join(' ').replaceAll('_', ' ');
  const unit = given ?? Object.entries(UNIT_NAMES).find(([, name]) => name.test(headings))?.[0] ?? 's';
  return lines.flatMap((line, k) => {
    if (k < first || line === '' || line.startsWith('#')) return [];
    const refuse = (problem: string): never => {
      throw new FileError(`${path} holds no ping-pong times: on line ${k + 1}, ${problem}`);
    };
    const fields = line.split(/\s*[,;]\s*|\s+/);
    if (fields.length !== 2) refuse(`there must be 2 columns, bytes and time, not ${fields.length}`);
    const [size, time] = fields;
    const bytes = parseQuantity(size, 'count') ?? NaN;
    if (!Number.isInteger(bytes)) refuse(`the bytes must be a whole number, not '${oneLine(size, 30)}'`);
    const seconds =
      parseQuantity(/[\d.]$/.test(time) ? time + unit : time, 'seconds') ??
      refuse(`the time must be ${EXAMPLES.seconds}, not '${oneLine(time, 30)}'`);
    return { bytes, seconds };
  });
}
