import { describe, expect, test } from 'vitest';
import { Interruption } from '../../runtime/fault.ts';
import { predict } from '../../kernel/explain/predict.ts';
import { Lab, placed } from '../placement/lab.ts';
import { checkPrediction, predictionOf } from './predictions.ts';

const LIVE = `${placed('u v w', 16, '(block i)')} double sum; int k;`;
const SMOOTH = 'foreach (i :- 1:15) v[i] = u[i-1] + u[i+1];';

/** Small enough that some hundred steps are multiplied up. */
const budget = { following: 30_000, total: 1e7, inspecting: 1e5 };

describe('a long loop is multiplied up exactly', () => {
  test.each([
    ['in place', `for (t :- 0:1001) { ${SMOOTH} u[:] = v[:]; }`],
    ['with nothing new to fetch', `for (t :- 0:1000) ${SMOOTH}`],
    [
      'swapping two arrays',
      `for (int t = 0; t <= 1000; t++) { ${SMOOTH} double[] x = u; u = v; v = x; } ${SMOOTH}`,
    ],
    [
      'rotating three',
      `for (int t = 2003; t > 0; t -= 2) { ${SMOOTH} double[] x = w; w = u; u = v; v = x; }`,
    ],
    [
      'with a reduction and a log',
      `for (t :- 0:999) { foreach (i :- 0:16) sum += u[i]; k++; if (t % 100 == 0) System.out.println(t + ": " + sum); }`,
    ],
    ['with a temporary', 'for (t :- 0:700) { double[] x = u.clone(); foreach (i :- 1:16) u[i] = x[i-1]; }'],
    ['nested', `for (a :- 0:61) { for (b :- 0:53) { ${SMOOTH} u[:] = v[:]; } sum = u[0]; }`],
    ['in sequential code', 'for (t :- 0:50000) { u[0] = v[15]; v[15] = u[0]; }'],
    [
      'between some of the processors',
      'for (t :- 0:50000) { u[0] = v[4]; v[4] = u[0]; } sum = u[15]; sum = u[0];',
    ],
  ])('%s', (_, code) => {
    const lab = new Lab({}, LIVE);
    const prediction = predictionOf(lab, code, { budget });
    const { traffic } = lab.run(code);
    expect(prediction.gaps).toEqual([]);
    expect(checkPrediction(prediction, { traffic })).toBe(true);
    const { scheduleBuilds, scheduleHits } = traffic.effort;
    const scheduled = prediction.loops.flatMap(({ runs }) =>
      runs.filter(({ course }) => course.kind === 'js'),
    );
    expect(scheduled.reduce((runs, { count }) => runs + count, 0)).toBe(scheduleBuilds + scheduleHits);
  });
});

describe('a long loop that does not repeat itself is partial', () => {
  test.each([
    'for (t :- 0:100000) u[0] = v[t % 16];',
    'for (t :- 0:100000) { k++; if (k == 70000) sum = u[0]; }',
    'for (t :- 0:100000) { u[0] = v[15]; if (t == 70000) break; }',
    `while (true) { ${SMOOTH} }`,
    `{ int n = 100000; for (int t = 0; t < n; t++) { n--; u[0] = v[15]; } }`,
    'foreach (i :- 0:100000, i % 3 == 0) <$ on=P[(cyclic @i)] $> sum += u[0];',
  ])('%s', (code) => {
    expect(predictionOf(new Lab({}, LIVE), code, { budget }).gaps).not.toEqual([]);
  });
});

test('a billion steps on a billion elements take no storage and no time', () => {
  const code = `${placed('u v', 1e9, '(block i)')}
    for (i :- 0:u.length) u[i] = i;
    for (t :- 0:1000000000) { foreach (i :- 1:u.length-1) v[i] = u[i-1] + u[i+1]; double[] x = u; u = v; v = x; }`;
  const { traffic, gaps, knowsDepth } = predictionOf(new Lab(), code);
  expect([gaps, knowsDepth]).toEqual([[], true]);
  expect([traffic.messages, traffic.bytes, traffic.effort.depth]).toEqual([6e9, 48e9, 1e9]);
});

test('an elimination, each of whose steps has schedules of its own, is followed to its end', () => {
  const code = `${placed('M', [100, 100], '(cyclic i)')}
    for (k :- 0:100) foreach (i :- k+1:100, j :- k+1:100) M[i,j] -= M[i,k]*M[k,j];`;
  const lab = new Lab();
  expect(checkPrediction(predictionOf(lab, code, { budget }), { traffic: lab.traffic(code) })).toBe(true);
});

test('Stop ends a prediction', () => {
  const { session } = new Lab({}, LIVE);
  const text = `%processors 4\nfor (t :- 0:100000) ${SMOOTH}`;
  const { rehearse } = session.evaluator.compileCell({ name: 'In[2]', text, dialect: 'spar' });
  const onMagic = () => Boolean((session.stop[0] = 1));
  expect(() => rehearse!((script) => predict(script, { onMagic }))).toThrow(Interruption);
});
