import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { machineFrom } from '../../kernel/modelling/machine-file.ts';
import { summarise, totalOf } from '../../kernel/modelling/timeline-summary.ts';
import { sum, upTo } from '../../runtime/layout/integer.ts';
import { fitLine } from '../../runtime/model/fit.ts';
import { hostsOf } from '../../runtime/model/hosts.ts';
import { CHOICES, valuesOf, type MachineModel } from '../../runtime/model/machine-model.ts';
import { Network } from '../../runtime/model/network.ts';
import { Simulation } from '../../runtime/model/simulation.ts';
import type { Step } from '../../runtime/model/steps.ts';
import { Timeline } from '../../runtime/model/timeline.ts';

const P = 5;
const [site, other] = [1, 2].map((line) => ({ source: 'test', line, column: 1, text: '' }));

const machine = (parameters: object, rest: object = {}) =>
  machineFrom({
    format: 1,
    name: 'test',
    parameters: { operation: 1, latency: 0, bandwidth: 1, ...parameters },
    ...rest,
  });

// Small whole numbers and powers of two keep all times exact, so that ties are ties.
const small = fc.integer({ min: 0, max: 6 });
const powerOfTwo = fc.constantFrom(0.5, 1, 2, 4);
const machines = fc
  .tuple(
    fc.record({
      ...{ sendOverhead: small, receiveOverhead: small, latency: small, barrier: small },
      ...{
        sendPerByte: fc.constantFrom(0, 0.25),
        receivePerByte: fc.constantFrom(0, 0.5),
        bandwidth: powerOfTwo,
      },
      sharing: fc.constantFrom(...CHOICES.sharing.values),
    }),
    fc.array(powerOfTwo, { minLength: P, maxLength: P }),
  )
  .map(([parameters, speeds]) =>
    machine(parameters, { hosts: speeds.map((speed, k) => ({ name: `${k}`, speed })) }),
  );

const processor = fc.nat(P - 1);
const transfer = fc.tuple(processor, fc.integer({ min: 1, max: P - 1 }), fc.nat(20));
const exchangeOf = (transfers: number[][]): Step => ({
  kind: 'exchange',
  site: other,
  transfers: transfers.flat(),
  ends: [transfers.length],
  inTurn: false,
});
const workOf = (operations: number[]): Step => ({
  kind: 'work',
  site,
  processors: upTo(operations.length),
  operations,
});
const plainSteps: fc.Arbitrary<Step> = fc.oneof(
  fc.integer({ min: 1, max: 9 }),
  fc.array(fc.nat(40), { minLength: P, maxLength: P }).map(workOf),
  fc.constant({ kind: 'barriers', count: 1 } as const),
  fc
    .array(transfer, { minLength: 1, maxLength: 120, size: 'max' })
    .map((all) => exchangeOf(all.map(([from, step, bytes]) => [from, (from + step) % P, 1, bytes]))),
);

function simulated(model: MachineModel, steps: readonly Step[], timeline?: Timeline, count = P): Simulation {
  const simulation = new Simulation(model, timeline);
  for (const step of [{ kind: 'processors', groups: [{ count }] } as const, ...steps]) simulation.take(step);
  return simulation;
}

/** The rules of docs/machines.md, followed one message at a time. */
function byTheManual(model: MachineModel, steps: readonly Step[]): number {
  const v = valuesOf(model);
  const [clocks, outwards, inwards] = upTo(3).map(() => upTo(P).fill(0));
  let medium = 0;
  for (const step of steps) {
    if (typeof step === 'number' || step.kind === 'work') {
      for (const p of upTo(P))
        clocks[p] += (typeof step === 'number' ? step : step.operations[p]) / model.hosts[p].speed;
    } else if (step.kind === 'barriers') clocks.fill(Math.max(...clocks) + v.barrier);
    else if (step.kind === 'exchange') {
      const messages = upTo(step.ends[0]).map((k) => {
        const [from, to, , bytes] = upTo(4).map((field) => step.transfers[4 * k + field]);
        return { from, to, bytes, time: (clocks[from] += v.sendOverhead + bytes * v.sendPerByte) };
      });
      const inOrder = () => messages.toSorted((a, b) => a.time - b.time);
      for (const message of inOrder()) {
        const { from, bytes, time } = message;
        const wire = bytes / v.bandwidth;
        if (v.sharing === 'shared') message.time = medium = Math.max(medium, time) + v.latency + wire;
        else if (v.sharing === 'independent') message.time += v.latency + wire;
        else message.time = (outwards[from] = Math.max(outwards[from], time) + wire) + v.latency;
      }
      for (const { to, bytes, time } of inOrder()) {
        inwards[to] =
          v.sharing === 'per-processor' ? Math.max(time, inwards[to] + bytes / v.bandwidth) : time;
        clocks[to] = Math.max(clocks[to], inwards[to]) + v.receiveOverhead + bytes * v.receivePerByte;
      }
    }
  }
  return Math.max(...clocks);
}

describe('random steps on random machines', () => {
  test('take the time that the manual gives, also when they recur', () => {
    const property = fc.property(machines, fc.array(plainSteps), (model, once) => {
      const steps = [...once, ...once.toReversed()];
      expect(simulated(model, steps).time().seconds).toBe(byTheManual(model, steps));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('a transfer of many messages takes what they would one by one', () => {
    const counts = fc.integer({ min: 1, max: 12 });
    const property = fc.property(machines, counts, fc.nat(20), fc.nat(60), (model, count, bytes, late) => {
      const singly = [workOf([0, late, 0, 0, 0]), exchangeOf(upTo(count).map(() => [0, 1, 1, bytes]))];
      const together = [singly[0], exchangeOf([[0, 1, count, count * bytes]])];
      expect(simulated(model, together).time().seconds).toBeCloseTo(byTheManual(model, singly), 9);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test('a timeline changes no time, and its totals and its critical path add up, however long the run', () => {
    const steps = fc.oneof(
      plainSteps,
      transfer.map(([from, step, bytes]): Step => ({
        kind: 'message',
        site,
        from,
        to: (from + step) % P,
        bytes,
      })),
      fc.tuple(processor, processor, small).map(([a, b, operations]): Step => ({
        kind: 'broadcasts',
        site,
        bytes: 8,
        owners: [a, b],
        times: [1, 3],
        operations,
      })),
    );
    const property = fc.property(
      machines,
      fc.array(steps, { minLength: 3 }),
      fc.constantFrom(1, 1, 1, 150),
      (model, once, times) => {
        const all = upTo(times).flatMap(() => once);
        const [plain, detailed] = [simulated(model, all), simulated(model, all, new Timeline())];
        const { seconds, spent } = plain.time();
        expect(detailed.time()).toEqual(plain.time());
        const { path, lines, processors } = summarise(detailed);
        expect(totalOf(path.seconds)).toBe(seconds);
        for (const activity of ['computing', 'overhead'] as const) {
          expect(sum(processors.map((each) => each[activity]))).toBe(spent[activity]);
          expect(P * sum(lines.map((line) => line.spent[activity]))).toBeCloseTo(spent[activity], 5);
        }
        expect(path.legs.filter(({ start }, k) => k > 0 && start < path.legs[k - 1].end)).toEqual([]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 50 });
  });
});

test('the critical path of processors that never meet is that of the slowest, with exact totals', () => {
  const steps = upTo(30_000).flatMap(() => [
    workOf([1, 1, 3, 1, 1]),
    { ...(workOf([2, 2, 2, 2, 2]) as object), site: other } as Step,
  ]);
  const { path, lines } = summarise(simulated(machine({}), steps, new Timeline()));
  expect(path.legs).toEqual([{ processor: 2, start: 0, end: 150_000 }]);
  expect(lines.map(({ site, critical }) => [site!.line, critical.computing])).toEqual([
    [1, 90_000],
    [2, 60_000],
  ]);
});

test.each([
  ['torus', [3, 4], 12, [3, 4]],
  ['torus', [2, 2, 5], 40, [4, 2, 5]],
  ['torus', undefined, 30, [6, 5]],
  ['hypercube', undefined, 32, [2, 2, 2, 2, 2]],
])('hops in a %s of %j with %i processors are those of a search', (topology, torus, count, extents) => {
  const network = new Network(machine({ topology }, { torus }), [{ count }]);
  const neighbours = (p: number) =>
    extents.flatMap((extent, axis) => {
      const stride = extents.slice(axis + 1).reduce((a, b) => a * b, 1);
      const at = Math.floor(p / stride) % extent;
      return [1, extent - 1].map((step) => p + (((at + step) % extent) - at) * stride);
    });
  for (const from of upTo(count)) {
    const distances = new Map([[from, 0]]);
    for (const [p, distance] of distances)
      for (const next of neighbours(p)) if (!distances.has(next)) distances.set(next, distance + 1);
    distances.delete(from);
    expect([...distances.keys()].map((to) => network.hops(from, to))).toEqual([...distances.values()]);
  }
});

test('processors fill the hosts in order, and those of a known type go to its hosts', () => {
  const hosts = [
    { name: 'a', type: 'Cpu', processors: 2 },
    { name: 'b', type: 'Gpu' },
    { name: 'c', type: 'Cpu' },
  ];
  const deal = (...groups: { count: number; type?: string }[]) => [
    ...hostsOf(machine({}, { hosts }), groups),
  ];
  expect(deal({ count: 6 })).toEqual([0, 0, 1, 2, 0, 0]);
  expect(deal({ count: 2, type: 'Gpu' }, { count: 1, type: 'Cpu' }, { count: 3, type: 'Cpu' })).toEqual([
    1, 1, 0, 0, 2, 0,
  ]);
  expect(deal({ count: 2, type: 'c' }, { count: 3, type: 'Dsp' })).toEqual([2, 2, 0, 0, 1]);
});

test('a fit has the least squared relative error, and no negative overhead', () => {
  const points = [
    [1, 2.1],
    [10, 2.0],
    [100, 3.3],
    [1000, 11],
    [1e6, 10_500],
  ].map(([bytes, seconds]) => ({ bytes, seconds }));
  const error = (fixed: number, perByte: number) =>
    sum(points.map(({ bytes, seconds }) => ((fixed + perByte * bytes) / seconds - 1) ** 2));
  const { fixed, perByte } = fitLine(points);
  for (const [a, b] of [
    [1.001, 1],
    [0.999, 1],
    [1, 1.001],
    [1, 0.999],
  ])
    expect(error(a * fixed, b * perByte)).toBeGreaterThan(error(fixed, perByte));
  expect(
    fitLine([
      { bytes: 10, seconds: 1 },
      { bytes: 20, seconds: 3 },
    ]).fixed,
  ).toBe(0);
});
