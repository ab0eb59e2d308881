// The entry point of the thread that draws PNGs. painter.ts is the other end.
import { parentPort } from 'node:worker_threads';
import type { Output } from '../display/output.ts';
import { withPicture } from '../display/picture.ts';

parentPort?.on('message', async ({ number, output }: { number: number; output: Output }) => {
  parentPort?.postMessage({ number, output: await withPicture(output) });
});
