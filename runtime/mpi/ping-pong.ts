/** Times messages between the first rank and the last, which on a cluster are the likeliest to be far apart. */
import type { PingPong } from '../model/fit.ts';
import type { NetworkTimes } from '../transport/cluster.ts';
import type { World } from './world.ts';

const SIZES = [8, 64, 512, 4096, 32_768, 262_144, 2_097_152];
/** The best of these counts, since anything else that the computer does can only add time. */
const ROUNDS = 8;
const MOST_TRIPS = 32;
const BYTES_PER_ROUND = 1 << 20;

function bestSeconds(times: number, action: () => void): number {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    for (let k = 0; k < times; k++) action();
    best = Math.min(best, (performance.now() - start) / 1e3 / times);
  }
  return best;
}

/** All ranks call it, and get what the first has measured. There are at least two. */
export function timeNetwork(world: World): NetworkTimes {
  const { rank, size, steps } = world;
  const [isFirst, isLast] = [rank === 0, rank === size - 1];
  const memory = new Uint8Array(SIZES.at(-1)!).fill(1);
  const halfTrip = (length: number): PingPong => {
    const [bytes, peer] = [memory.subarray(0, length), isFirst ? size - 1 : 0];
    const [there, back] = [isFirst, isLast].map((isSend) => [{ peer, isSend, bytes }]);
    const trips = Math.min(MOST_TRIPS, Math.ceil(BYTES_PER_ROUND / length));
    const trip = () => (world.exchange(there), world.exchange(back));
    return { bytes: length, seconds: isFirst || isLast ? bestSeconds(trips, trip) / 2 : 0 };
  };
  const pingPong = SIZES.map((length) => (steps.stoppingPoint(), steps.take(() => halfTrip(length))));
  // A barrier of the model is a tree, and this is one level of it.
  const barrierSeconds =
    steps.take(() => bestSeconds(MOST_TRIPS, () => world.agree(0))) / Math.ceil(Math.log2(size));
  return steps.take(() => world.broadcastValue({ pingPong, barrierSeconds }, 0));
}
