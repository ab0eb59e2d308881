import { describe, expect, it } from 'vitest';
import { TestSession } from '../programs/harness/session.ts';

const times = (count: number, make: (k: number) => string) =>
  Array.from({ length: count }, (_, k) => make(k));

describe('generated code has room for', () => {
  it('a table of many different strings on one line', () => {
    const code = `String[] t = {${times(10_000, (k) => `"s${k}"`)}}; t[17] + t[9999] + (t[9998] == "s9998")`;
    expect(new TestSession().output(code)).toBe('s17s9999true');
  });

  it('a switch of many cases in a hot loop', () => {
    const cases = times(3000, (k) => `case ${3 * k}: s += ${k}; break;`).join('\n');
    const code = `long s; for (k :- 0:90000) switch (k % 9000) { ${cases} } s`;
    expect(new TestSession().output(code)).toBe(String((10 * 3000 * 2999) / 2));
  });
});
