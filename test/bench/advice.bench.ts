// The first %%align of a kernel, on twelve arrays of rank 3, beside the start of that kernel.
import { twelveArrays } from '../advice/twelve-arrays.ts';
import { startKernel } from '../support/kernel.ts';
import type { Benchmark } from './measure.ts';

const ROUNDS = 5;

async function session(): Promise<{ start: number; advice: number }> {
  const began = performance.now();
  const { client, stop } = await startKernel({});
  try {
    await client.execute('1 + 1');
    const started = performance.now();
    const request = client.start(`%%align\n%processors 8\n${twelveArrays(128, true)}`);
    // The graph's PNG comes later, like that of any first chart: its thread has to load Vega.
    await client.child(request, 'display_data');
    const advice = performance.now() - started;
    const { reply } = await client.exchange(request);
    if (reply.content.status !== 'ok') throw new Error(`%%align failed: ${JSON.stringify(reply.content)}`);
    return { start: started - began, advice };
  } finally {
    await stop();
  }
}

const benchmark: Benchmark = async () => {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await session());
  return [
    {
      measure: 'Advice for 12 arrays of rank 3 on 8 processors',
      unit: 'ms',
      ours: Math.min(...rounds.map(({ advice }) => advice)),
      peerName: "the kernel's start",
      peer: Math.min(...rounds.map(({ start }) => start)),
      target: 1,
    },
  ];
};

export default benchmark;
