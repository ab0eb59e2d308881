/** The bits and the decimal digits of floating-point numbers. */
import type { NativeMethods } from '../../core/natives.ts';
import { Fault } from '../../fault.ts';

const bits = new DataView(new ArrayBuffer(8));

const NUMERAL =
  /^[\0- ]*([+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?))(?:(?<![Ny])[fFdD])?[\0- ]*$/;

/** The numeral in a text, as JavaScript reads it. */
function numeralIn(text: string): string {
  const numeral = NUMERAL.exec(text)?.[1];
  if (numeral) return numeral;
  throw new Fault(
    'NumberFormatException',
    text.trim() ? `For input string: "${text.trim()}"` : 'empty String',
  );
}

/** Compares the magnitudes of a decimal numeral and of the finite double nearest to it, exactly. */
function compareExactly(numeral: string, nearest: number): number {
  const [, whole, fraction = '', power = '0'] = /(\d*)(?:\.(\d*))?(?:e(.*))?$/i.exec(
    numeral.replace(/^[+-]/, ''),
  )!;
  let [scaled, twos] = [Math.abs(nearest), 0n];
  for (; !Number.isInteger(scaled); twos++) scaled *= 2;
  const tens = BigInt(power) - BigInt(fraction.length);
  const decimal = (BigInt(whole + fraction) << twos) * 10n ** (tens > 0n ? tens : 0n);
  const binary = BigInt(scaled) * 10n ** (tens < 0n ? -tens : 0n);
  return decimal < binary ? -1 : decimal > binary ? 1 : 0;
}

/** Rounding to a double first may land halfway between two floats, where the numeral does not lie. */
function parseFloat(text: string): number {
  const numeral = numeralIn(text);
  const value = Number(numeral);
  const nudged = (direction: number) => Math.fround(value * (1 + direction * Number.EPSILON));
  return Object.is(nudged(-1), nudged(1)) ? value : nudged(compareExactly(numeral, value));
}

export function floatNatives(): NativeMethods {
  return {
    parseFloat,
    floatToRawIntBits: (x: number) => (bits.setFloat32(0, x), bits.getInt32(0)),
    intBitsToFloat: (pattern: number) => (bits.setInt32(0, pattern), bits.getFloat32(0)),
  };
}

export function doubleNatives(): NativeMethods {
  return {
    parseDouble: (text: string) => Number(numeralIn(text)),
    doubleToRawLongBits: (x: number) => (bits.setFloat64(0, x), bits.getBigInt64(0)),
    longBitsToDouble: (pattern: bigint) => (bits.setBigInt64(0, pattern), bits.getFloat64(0)),
  };
}

export function decimalNatives(): NativeMethods {
  return {
    shortest(magnitude: number) {
      const [mantissa, power] = magnitude.toExponential().split('e');
      return [mantissa.replace('.', ''), Number(power) + 1];
    },
    excessOver: (magnitude: number) => -compareExactly(magnitude.toExponential(), magnitude),
  };
}
