/** Random sequential programs, in which unknown values steer every kind of jump. What is claimed known must be so. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lab, placed } from '../placement/lab.ts';
import { checkPrediction, predictionOf } from './predictions.ts';

const SEED = Number(process.env.SEED ?? 1);
const PROGRAMS = Number(process.env.PROGRAMS ?? 150);
const VARIABLES = ['a', 'b', 'x', 'y', 'box.n', 'one.n', 'list[0]', 'list[1]', 'first[0]'];

const LIVE = `${placed('A B', 8, '(block i)', 'int')} class Box { int n; } int s, a, b, fuel; int[] seen = new int[16];
  Box box, one, two; int[] list, first, second;`;
/** `s` is unknown from here on, and so is `fuel`, which ends every loop and recursion. */
const start = (
  secret: number,
) => `s = a = b = 0; foreach (i :- 0:8) s += 0*A[i] + (i == 0 ? ${secret} : 0); fuel = 6 + s % 5;
  box = one = new Box(); two = new Box(); list = first = new int[2]; second = new int[2];`;

const pick = (...options: string[]) => fc.constantFrom(...options);
const text = (strings: TemplateStringsArray, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((values) => String.raw(strings, ...values));

const variable = pick(...VARIABLES);
const value = fc.oneof(pick('0', '1', '1', '2'), pick('1', '2', '3'), variable, text`${variable} + 1`);
const condition = fc.oneof(
  text`(s >> ${pick('0', '1', '2', '3')}) % 2 == 0`,
  text`${variable} ${pick('==', '>', '!=')} ${pick('0', '1')}`,
);
const simple = fc.oneof(
  { arbitrary: text`${variable} = ${value};`, weight: 12 },
  text`${variable} = ${condition} ? ${value} : ${value};`,
  text`list[${variable} & 1] = ${value};`,
  pick(
    'box = two;',
    'box = one;',
    'list = second;',
    'list = first;',
    'box = new Box();',
    'list = list.clone();',
  ),
  pick('A[1:] = B[:7];', 'B[0] = 1;', 'A[7] = B[0];', 'forall (k :- 0:2) list[k] = list[1-k];'),
  text`if (${condition}) throw new IllegalStateException();`,
  text`${variable} = 6 / ${variable};`,
);

/** `jumps` are those that are allowed here, besides `return`. */
function statement(depth: number, jumps: readonly string[], calls: readonly string[]): fc.Arbitrary<string> {
  const leaves = [
    { arbitrary: simple, weight: 6 },
    text`if (${condition}) ${pick(...jumps, ...jumps, 'return 1;', 'return x;')}`,
    ...calls.map((call) => text`${variable} = ${pick(call)};`),
  ];
  if (depth === 0) return fc.oneof(...leaves);
  const block = (...more: string[]) =>
    fc
      .array(statement(depth - 1, [...jumps, ...more], calls), { minLength: 1, maxLength: 3 })
      .map((body) => `{ ${body.join(' ')} }`);
  const [plain, body] = [block(), block('break;', 'continue;')];
  return fc.oneof(
    ...leaves,
    text`if (${condition}) ${plain} else ${plain}`,
    text`for (i${pick(`${depth}`)} :- 0:${pick('2', '3', '(x & 3)', '60')}) ${body}`,
    text`while (${condition} && fuel-- > 0) ${body}`,
    text`out${pick(`${depth}`)}: ${block(`break out${depth};`)}`,
    text`switch (${variable}) { case 0: ${block('break;')} case 1: ${plain} break; default: ${plain} }`,
    text`try ${plain} catch (RuntimeException e${pick(`${depth}`)}) ${plain}`,
    text`try ${plain} finally ${plain}`,
  );
}

const body = (depth: number, calls: readonly string[]) =>
  fc.array(statement(depth, [], calls), { minLength: 1, maxLength: 4 }).map((all) => all.join('\n'));

/** Each value becomes the length of a loop, which the prediction either states or calls unknown. */
const probes = VARIABLES.map((name, k) => `foreach (i :- 0:1 + (seen[${k}] = ${name} & 7)) A[i] = 0;`).join(
  '\n',
);
const program = text`int f(int x, int y) { if (fuel-- < 0) return 0; ${body(1, ['f(y, x)'])} return y; }
  int g(int x, int y) { ${body(2, ['f(x, 1)'])} return x + y; }
  { int y = 1, x = g(0, 1); ${pick(probes)} }`;

test('what a prediction takes for known is so, and what it calls exact is', () => {
  const lab = new Lab({}, LIVE);
  const claims = { values: 0, unknown: 0, exact: 0 };
  const budget = { following: 2000, total: 1e6, inspecting: 1e5 };
  const property = fc.property(program, fc.nat(15), (rest, secret) => {
    const code = start(secret) + rest;
    const prediction = predictionOf(lab, code, { budget });
    const { outcome } = lab.session.runCell(code);
    const { traffic } = lab.session.machine.closeCell();
    claims.exact += Number(checkPrediction(prediction, { outcome, traffic }));
    if (outcome?.status !== 'ok') return;
    const seen = lab.session.evaluator.variables().get('seen')!.array!.data;
    for (const { site, runs } of prediction.loops) {
      const [k, [{ course }]] = [/seen\[(\d+)/.exec(site.text)?.[1], runs];
      if (!k) continue;
      if (course.kind === 'js')
        expect(course.schedule.ranges[0].domain.count - 1, site.text).toBe(seen.data[+k]);
      claims[course.kind === 'js' ? 'values' : 'unknown']++;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: PROGRAMS });
  expect(claims.values).toBeGreaterThan(2 * PROGRAMS);
  expect(claims.unknown).toBeGreaterThan(PROGRAMS / 2);
  expect(claims.exact).toBeGreaterThan(PROGRAMS / 10);
}, 600_000);
