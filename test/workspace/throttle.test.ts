import { expect, it } from 'vitest';
import type { StreamName } from '../../kernel/workspace/cell.ts';
import { Throttle } from '../../kernel/workspace/throttle.ts';

/** Prints as fast as the throttle allows, on a clock that only moves while it sleeps. */
function print(times: number, piece: (k: number) => [StreamName, string]) {
  let time = 0;
  const passed: { time: number; stream: StreamName; text: string }[] = [];
  const throttle = new Throttle((stream, text) => passed.push({ time, stream, text }), {
    now: () => time,
    sleep: (milliseconds) => void (time += milliseconds),
  });
  for (let k = 0; k < times; k++) throttle.write(...piece(k));
  // The busiest window is the first, which has the burst.
  return { passed, time, firstWindow: passed.filter((entry) => entry.time <= 3000) };
}

it('neither slows nor changes a megabyte', () => {
  const { passed, time } = print(10_000, () => ['stdout', 'x'.repeat(100)]);
  expect([time, passed.map(({ text }) => text).join('')]).toEqual([0, 'x'.repeat(1_000_000)]);
});

it.each(['x', '\u0001', '한'])(
  "keeps endless %j under the server's megabyte a second, and says so",
  (character) => {
    const { passed, firstWindow } = print(20_000, () => ['stdout', character.repeat(1000)]);
    expect(Buffer.byteLength(JSON.stringify(firstWindow.map(({ text }) => text).join('')))).toBeLessThan(
      3_000_000,
    );
    const notes = passed.filter(({ stream }) => stream === 'stderr').map(({ text }) => text);
    expect(notes).toEqual([
      expect.stringContaining('slowed down'),
      expect.stringContaining('the rest is not shown'),
    ]);
  },
);

it("keeps alternating streams under the server's thousand messages a second", () => {
  const { passed, firstWindow } = print(10_000, (k) => [k % 2 ? 'stdout' : 'stderr', 'x']);
  expect(firstWindow.length).toBeLessThan(3000);
  expect(passed.filter(({ text }) => text === 'x')).toHaveLength(10_000);
});
