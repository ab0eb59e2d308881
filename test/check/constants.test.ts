import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TestSession } from '../programs/harness/session.ts';
import { Cells } from './support.ts';

const LITERALS = {
  byte: ['0', '-128', '127'],
  char: ["'a'", "'\\uffff'"],
  int: ['1', '-1', '33', '16777217', '2147483647', '-2147483648'],
  long: ['7L', '-65L', '9007199791611905L', '9223372036854775807L', '-9223372036854775808L'],
  float: ['0.1f', '-0f', '1e7f', '3.4e38f'],
  double: ['0.1', '0.0', '-2.5', '1e-4', '3e9', '1e19', '1e308', '(0.0/0)'],
};
const operand = fc.constantFrom(
  ...Object.entries(LITERALS).flatMap(([type, texts]) => texts.map((text) => ({ type, text }))),
);
const operator = fc.constantFrom(...'+ - * / % & | ^ << >> >>> < == != >='.split(' '));
const cast = fc.constantFrom('', '', '(byte)', '(short)', '(char)', '(int)', '(long)', '(float)', '(double)');

it('folds constants to what the same operations give at run time', () => {
  const samples = fc.sample(fc.tuple(operand, operator, operand, cast), { seed: 1, numRuns: 1500 });
  const cells = new Cells();
  const folded = samples.flatMap(([a, sign, b, conversion]) => {
    const use = (modifier: string) =>
      `${modifier} ${a.type} a = ${a.text}; ${modifier} ${b.type} b = ${b.text};`;
    const expression = `${conversion}(a ${sign} b) + " " + ${conversion}-a`;
    const result = cells.check(`${use('final')} ${expression}`).program?.items.at(-1)?.value;
    return result?.kind === 'constant'
      ? [{ code: `{ ${use('')} System.out.print(${expression} + "<end>"); }`, text: result.value }]
      : [];
  });
  const printed = new TestSession().output(folded.map(({ code }) => code).join('\n')).split('<end>');
  expect(folded.length).toBeGreaterThan(400);
  expect(folded.map(({ code }, k) => ({ code, text: printed[k] }))).toEqual(folded);
});
