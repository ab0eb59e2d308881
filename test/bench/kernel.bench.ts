// The kernel beside ipykernel, both driven by one client; and how soon Stop takes effect.
import { setTimeout as sleep } from 'node:timers/promises';
import { findOutside } from '../support/find-outside.ts';
import { startKernel, type KernelOptions } from '../support/kernel.ts';
import { LONG_LOOP } from '../support/long-loop.ts';
import type { RawClient } from '../support/raw-client.ts';
import type { Benchmark, Comparison } from './measure.ts';

const STARTS = 7;
const CELLS = 200;
const STOPS = 10;
const STOP_MILLISECONDS = 200;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function add(client: RawClient, k: number): Promise<void> {
  const { result } = await client.execute(`${k} + 1`);
  if (result !== String(k + 1)) throw new Error(`${k} + 1 gave ${result}`);
}

async function session(options: KernelOptions): Promise<{ start: number; trip: number }> {
  let since = performance.now();
  const lap = () => -since + (since = performance.now());
  const { client, stop } = await startKernel(options);
  try {
    await add(client, 0);
    const start = lap();
    const trips: number[] = [];
    // Each cell is new, so that no cache of compiled code can help.
    for (let k = 1; k <= CELLS; k++) trips.push(await add(client, k).then(lap));
    return { start, trip: median(trips) };
  } finally {
    await stop();
  }
}

async function againstIpykernel(python: string): Promise<Comparison[]> {
  const command = (file: string) => [
    python,
    '-m',
    'ipykernel_launcher',
    '-f',
    file,
    '--HistoryManager.enabled=False',
  ];
  const rounds = [];
  for (let round = 0; round < STARTS; round++)
    rounds.push({ ours: await session({}), peer: await session({ command }) });
  const measures = { start: 'Kernel start to first result', trip: 'Round trip of a trivial cell' };
  return (['start', 'trip'] as const).map((key) => ({
    measure: measures[key],
    unit: 'ms',
    ours: median(rounds.map(({ ours }) => ours[key])),
    peerName: 'ipykernel',
    peer: median(rounds.map(({ peer }) => peer[key])),
    target: 1,
  }));
}

async function slowestStop(what: string, preparation: string, code: string): Promise<Comparison> {
  const { client, stop } = await startKernel();
  let slowest = 0;
  try {
    await client.execute(preparation);
    for (let round = 0; round < STOPS; round++) {
      const id = client.start(code);
      await sleep(300 + 17 * round);
      const since = performance.now();
      client.send('control', 'interrupt_request', {});
      const { ename } = (await client.exchange(id)).reply.content;
      if (ename !== 'Interrupted') throw new Error(`${what} ended with ${ename}`);
      slowest = Math.max(slowest, performance.now() - since);
    }
  } finally {
    await stop();
  }
  return {
    measure: `Slowest Stop of ${what}`,
    unit: 'ms',
    ours: slowest,
    peerName: 'limit',
    peer: STOP_MILLISECONDS,
    target: 1,
  };
}

const benchmark: Benchmark = async () => {
  const python = findOutside('python');
  if (!python) console.error('Skipped the comparison with ipykernel, which .ci/run installs.');
  return [
    ...(python ? await againstIpykernel(python) : []),
    await slowestStop('an endless loop', '', 'while (true) { }'),
    await slowestStop('a long native loop', `%backend native\n${LONG_LOOP} work(1);`, 'work(2000000000);'),
  ];
};

export default benchmark;
