/** Files of numbers as text, in whatever encoding. Only ASCII matters in them, so no code page is refused. */
import { constants, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type * as Zlib from 'node:zlib';
import { DataError } from './error.ts';

const LONGEST = constants.MAX_STRING_LENGTH;

const OTHER_KINDS: readonly (readonly [start: string, what: string])[] = [
  ['PK\x03\x04', 'it is a zip archive or a workbook: save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'it is a workbook: save the sheet as CSV'],
  ['\x93NUMPY', 'it is a .npy file: give format=npy'],
];

function unpacked(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { gunzipSync } = createRequire(import.meta.url)('node:zlib') as typeof Zlib;
  try {
    return gunzipSync(bytes, { maxOutputLength: LONGEST });
  } catch (error) {
    throw new DataError(`it cannot be unpacked (${(error as Error).message})`);
  }
}

function fromUtf32(bytes: Buffer, isLittleEndian: boolean): string {
  const units = new Uint16Array(bytes.length >> 2).map((_, k) =>
    Math.min(0xfffd, isLittleEndian ? bytes.readUInt32LE(4 * k) : bytes.readUInt32BE(4 * k)),
  );
  return new TextDecoder('utf-16le').decode(units);
}

/** Wide encodings show by their byte-order marks, or by the zero bytes of the first characters. */
function decoded(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString('hex');
  const isUtf32 = /^(fffe0000|..000000|0000feff|000000..)$/.test(start);
  const isUtf16 = /^(fffe|feff|..00|00..)/.test(start);
  if (bytes.length % (isUtf32 ? 4 : isUtf16 ? 2 : 1) !== 0) throw new DataError('it ends within a character');
  if (isUtf32) return fromUtf32(bytes, !start.startsWith('0000'));
  if (isUtf16) return new TextDecoder(/^(feff|00)/.test(start) ? 'utf-16be' : 'utf-16le').decode(bytes);
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** With `\n` for every line end, without byte-order marks, and with full-width digits as plain ones. */
export function textOf(file: Buffer): string {
  const bytes = unpacked(file);
  if (bytes.length > LONGEST) throw new DataError('it is too large for a text file: use .npy');
  const other = OTHER_KINDS.find(([start]) => bytes.toString('latin1', 0, start.length) === start);
  if (other) throw new DataError(other[1]);
  const text = decoded(bytes)
    .replaceAll('\ufeff', '')
    .replace(/\r+\n|\r|[\u2028\u0085]/g, '\n');
  const narrow = text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  // DOS marked the end of a file so.
  return narrow.endsWith('\x1a') ? narrow.slice(0, -1) : narrow;
}

export function atLine(line: number, problem: string): DataError {
  return new DataError(`line ${line}: ${problem}`);
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;
const SPECIAL = /^([+-]?)(?:(nan)|inf|infinity|∞)$/i;

/** A real number with a decimal point, as C, Fortran, Java and Python write it. */
export function parseReal(text: string): number | undefined {
  if (DECIMAL.test(text)) {
    const value = Number(text);
    return Number.isNaN(value) ? Number(text.replace(/d/i, 'e')) : value;
  }
  const [isSpecial, sign, isNaN] = SPECIAL.exec(text) ?? [];
  return isSpecial ? (isNaN ? NaN : sign === '-' ? -Infinity : Infinity) : undefined;
}

/** Undefined unless it is a whole number that a `long` holds. */
export function parseLong(text: string): bigint | undefined {
  const value = /^[+-]?\d{1,19}$/.test(text) ? BigInt(text) : undefined;
  return value !== undefined && BigInt.asIntN(64, value) === value ? value : undefined;
}
