/** The programs are those of the notebooks. The values are from Bailey and others, The NAS Parallel Benchmarks. */
import { describe, expect, test } from 'vitest';
import type { Backend } from '../../runtime/settings.ts';
import { Lab } from '../placement/lab.ts';
import { taggedCode } from '../support/experiment.ts';
import { describeWith } from '../support/outside.ts';

const CLASS_S = {
  ep: { values: [-3.24783465203474e3, -6.958407078382297e3], tolerance: 1e-8 },
  ft: { values: [554.6087004964, 484.5363331978, 554.2683411902, 493.2597244941], tolerance: 1e-12 },
  mg: { values: [0.5307707005734e-4], tolerance: 1e-8 },
};
type Name = keyof typeof CLASS_S;
const CASES = (Object.keys(CLASS_S) as Name[]).flatMap((name) => [1, 4, 6].map((p) => [name, p] as const));

function solved(name: Name, processors: number, backend: Backend) {
  const lab = new Lab({ processors, backend }, 'String problem = "S";', taggedCode(`nas-${name}`, 'program'));
  const { traffic, loops } = lab.run('setUp(); solve();');
  const printed = lab.run('for (double value : answer()) System.out.println(value);').output;
  return { lab, traffic, loops, answer: printed.trim().split('\n').map(Number) };
}

const inJavaScript = new Map<string, ReturnType<typeof solved>>();

function solvedInJavaScript(name: Name, processors: number) {
  const key = `${name} ${processors}`;
  if (!inJavaScript.has(key)) inJavaScript.set(key, solved(name, processors, 'js'));
  return inJavaScript.get(key)!;
}

describe('class S in JavaScript', () => {
  test.each(CASES)('%s on %i processors gives the official values', (name, processors) => {
    const { values, tolerance } = CLASS_S[name];
    const { answer, loops } = solvedInJavaScript(name, processors);
    expect(answer).toHaveLength(values.length);
    values.forEach((value, k) => expect(Math.abs(answer[k] / value - 1)).toBeLessThan(tolerance));
    expect(loops.general).toBe(0);
  });

  test('EP accepts the official number of pairs, and sends only its reductions', () => {
    const { lab, traffic } = solvedInJavaScript('ep', 4);
    expect(lab.run('System.out.print(Collectives.reduce(counts, "+"));').output).toBe('13176389');
    expect(traffic.bytes).toBe(2 * 3 * (2 * 8 + 10 * 4));
  });

  test('FT moves three quarters of its field in each of seven transpositions', () => {
    const { sites } = solvedInJavaScript('ft', 4).traffic;
    const moved = sites.filter(({ pattern }) => pattern === 'transpose');
    expect(moved.reduce((total, { bytes }) => total + bytes, 0)).toBe(7 * (3 / 4) * 16 * 64 ** 3);
  });

  test.each([
    ['ep', 'sumY *= 1 + 1e-7;'],
    ['ft', 'checksums[5] += 1e-8i;'],
    ['mg', 'norm *= 1 + 1e-7;'],
  ] as const)('the notebook of %s verifies its answer, and notices a wrong one', (name, spoil) => {
    const [{ lab }, verification] = [solvedInJavaScript(name, 1), taggedCode(`nas-${name}`, 'verification')];
    expect(lab.run(verification).output).toContain('class S is verified');
    expect(() => lab.run(spoil + verification)).toThrow(/wrong (sum|checksum|norm)/);
  });
});

describeWith(['cc'], 'class S in C', () => {
  test.each(CASES)('%s on %i processors gives the same bits and traffic', (name, processors) => {
    const [native, script] = [solved(name, processors, 'native'), solvedInJavaScript(name, processors)];
    expect(native.answer).toEqual(script.answer);
    expect(native.traffic.pairs).toEqual(script.traffic.pairs);
    expect(native.loops).toMatchObject({ js: 0, general: 0, sequential: 0 });
  });
});
