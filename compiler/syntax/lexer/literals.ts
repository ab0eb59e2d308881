import type { LiteralValue } from '../tree.ts';

export interface Problem {
  readonly message: string;
  readonly hint?: string;
}

const DIGITS = '\\d(?:[\\d_]*\\d)?';
const DECIMAL = `(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:[eE][+-]?${DIGITS})?`;
const FLOATING = new RegExp(`^(${DECIMAL})([fFdD]?)(i?)$`);
const INTEGER = new RegExp(
  `^(0[xX][\\da-fA-F](?:[\\da-fA-F_]*[\\da-fA-F])?|0[bB][01](?:[01_]*[01])?|${DIGITS})([lL]?)$`,
);
const SMALL_INT = /^(?:0|[1-9]\d{0,8})$/;

export function readNumber(text: string): LiteralValue | Problem {
  if (SMALL_INT.test(text)) return { type: 'int', value: Number(text) };
  const integer = INTEGER.exec(text);
  if (integer) return readInteger(integer[1].replaceAll('_', ''), integer[2] ? 64 : 32);
  const floating = FLOATING.exec(text);
  if (!floating) return { message: `malformed number '${text}'` };
  const digits = floating[1].replaceAll('_', '');
  const type = floating[2].toLowerCase() === 'f' ? 'float' : 'double';
  const value = type === 'float' ? nearestFloat(digits) : Number(digits);
  if (value === Infinity) return { message: `the number ${text} is too large for a ${type}` };
  if (value === 0 && /^[^eE]*[1-9]/.test(digits))
    return { message: `the number ${text} is too small for a ${type}` };
  return { type: floating[3] ? 'imaginary' : type, value };
}

export function integerTooLarge(digits: string, type: 'int' | 'long'): Problem {
  const message = `the number ${digits} is too large for ${type === 'int' ? 'an int' : 'a long'}`;
  return type === 'int' ? { message, hint: `write ${digits}L for a long` } : { message };
}

/** Lets 2147483648 and 9223372036854775808L through, wrapped, since only the parser sees a minus before them. */
function readInteger(digits: string, bits: 32 | 64): LiteralValue | Problem {
  const isOctal = /^0\d/.test(digits);
  if (isOctal && /[89]/.test(digits)) {
    return { message: `malformed number '${digits}'`, hint: 'a leading 0 makes a number octal' };
  }
  const value = BigInt(isOctal ? `0o${digits}` : digits);
  const largest = digits.startsWith('0') ? (1n << BigInt(bits)) - 1n : 1n << BigInt(bits - 1);
  if (value > largest) return integerTooLarge(digits, bits === 32 ? 'int' : 'long');
  const wrapped = BigInt.asIntN(bits, value);
  return bits === 32 ? { type: 'int', value: Number(wrapped) } : { type: 'long', value: wrapped };
}

/** Rounding to a double first can land exactly between two floats; the digits then break the tie. */
function nearestFloat(digits: string): number {
  const double = Number(digits);
  const [below, above] = [Math.fround(double * (1 - 2 ** -52)), Math.fround(double * (1 + 2 ** -52))];
  if (below === above) return below;
  const [, whole, fraction = '', exponent = '0'] = /^(\d*)(?:\.(\d*))?(?:[eE](.*))?$/.exec(digits)!;
  const power = Number(exponent) - fraction.length;
  // Twice a tie is a multiple of the least float, 2^-149.
  const tie = BigInt((below + Math.min(above, 2 ** 128)) * 2 ** 149) * 10n ** BigInt(Math.max(0, -power));
  const written = (BigInt(whole + fraction) << 150n) * 10n ** BigInt(Math.max(0, power));
  return written === tie ? Math.fround(double) : written < tie ? below : above;
}

export const SHORT_UNICODE_ESCAPE = '\\u needs four hexadecimal digits';

const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  s: ' ',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

/** Reads a string or character literal, given with its quotes. */
export function readQuoted(text: string): LiteralValue | Problem {
  let unknown: string | undefined;
  const value = text
    .slice(1, -1)
    .replace(/\\(?:([0-3][0-7]{2}|[0-7]{1,2})|(.))/gsu, (escape, octal, letter) => {
      if (octal) return String.fromCharCode(parseInt(octal, 8));
      if (!(letter in ESCAPES)) unknown ??= escape;
      return ESCAPES[letter] ?? '';
    });
  if (unknown) {
    const message = unknown === '\\u' ? SHORT_UNICODE_ESCAPE : `unknown escape sequence '${unknown}'`;
    return { message, hint: 'write \\\\ for a backslash' };
  }
  if (text.startsWith('"')) return { type: 'string', value };
  if (value.length === 1) return { type: 'char', value: value.charCodeAt(0) };
  return { message: 'a character literal holds exactly one character', hint: 'a string takes double quotes' };
}
