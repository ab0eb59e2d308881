import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { debugNumberText, doubleToText, floatToText } from '../../runtime/core/number-text.ts';

describe('numbers print', () => {
  it('as the documentation of Double and Float gives their limits', () => {
    expect([Number.MAX_VALUE, Number.MIN_VALUE, 2 ** -1022].map(doubleToText)).toEqual([
      '1.7976931348623157E308',
      '4.9E-324',
      '2.2250738585072014E-308',
    ]);
    expect([2 ** 128 - 2 ** 104, 2 ** -149].map(floatToText)).toEqual(['3.4028235E38', '1.4E-45']);
  });

  it('plainly from 0.001 up to ten million', () => {
    const texts = ['9.9E-4', '0.001', '100.0', '9999999.0', '1.0E7', '-0.0', 'NaN', '-Infinity'];
    expect(texts.map(Number).map(doubleToText)).toEqual(texts);
    expect(texts.map(Number).map(Math.fround).map(floatToText)).toEqual(texts);
  });

  it('with the digits that Java 17 gives to large whole numbers', () => {
    expect([2 ** 31, 123456792, 1e10, 2 ** 63].map(floatToText)).toEqual([
      '2.14748365E9',
      '1.23456792E8',
      '1.0E10',
      '9.223372E18',
    ]);
    expect([2 ** 62, -1e18].map(doubleToText)).toEqual(['4.6116860184273879E18', '-1.0E18']);
  });

  it('with enough digits to be read back', () => {
    const property = fc.property(fc.double(), fc.float(), (double, float) => {
      expect(Number(doubleToText(double))).toBe(double);
      expect(Math.fround(Number(floatToText(float)))).toBe(float);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it("for debugging as C's %.4g does", () => {
    const values = [1, 0.5, 1234.5, 9999.5, 0.0001, 0.00001234, 1e100, -Infinity];
    expect(values.map(debugNumberText)).toEqual([
      '1',
      '0.5',
      '1234',
      '1e+04',
      '0.0001',
      '1.234e-05',
      '1e+100',
      '-inf',
    ]);
  });
});
