// %%align on twelve arrays of rank 3, beside the start of the kernel that gives the advice.
import { twelveArrays } from '../advice/twelve-arrays.ts';
import { startKernel } from '../support/kernel.ts';
import type { RawClient } from '../support/raw-client.ts';
import type { Benchmark } from './measure.ts';

const ROUNDS = 5;
const LATER_CELLS = 3;

/** Until the advice is shown. The PNG of its graph follows, like that of any chart. */
async function advise(client: RawClient, extent: number): Promise<number> {
  const began = performance.now();
  const request = client.start(`%%align\n%processors 8\n${twelveArrays(extent, true)}`);
  await client.child(request, 'display_data');
  const taken = performance.now() - began;
  const { reply } = await client.exchange(request);
  if (reply.metadata.spar.align?.layouts[0]?.arrays.length !== 12)
    throw new Error(`%%align gave no advice: ${JSON.stringify(reply.content)}`);
  return taken;
}

async function session(): Promise<{ start: number; first: number; later: number }> {
  const began = performance.now();
  const { client, stop } = await startKernel({});
  try {
    await client.execute('1 + 1');
    const start = performance.now() - began;
    const times: number[] = [];
    // Each cell has other extents, so that nothing can be reused.
    for (let cell = 0; cell <= LATER_CELLS; cell++) times.push(await advise(client, 128 + 8 * cell));
    const [first, ...later] = times;
    return { start, first, later: later.sort((a, b) => a - b)[LATER_CELLS >> 1] };
  } finally {
    await stop();
  }
}

const benchmark: Benchmark = async () => {
  const rounds: Awaited<ReturnType<typeof session>>[] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await session());
  const least = (key: 'start' | 'first' | 'later') => Math.min(...rounds.map((round) => round[key]));
  const beside = { unit: 'ms', peerName: "the kernel's start", peer: least('start') };
  return [
    { measure: 'Advice for 12 arrays of rank 3 on 8 processors', ours: least('later'), ...beside, target: 1 },
    {
      measure: "The same as a kernel's first advice, with its code cold",
      ours: least('first'),
      ...beside,
      target: 1,
    },
  ];
};

export default benchmark;
