// The entry point of the thread that draws PNGs. painter.ts is the other end.
import { parentPort } from 'node:worker_threads';
import type { Output } from '../display/output.ts';
import { withPicture } from '../display/picture.ts';

parentPort?.on('message', async ({ number, output }: { number: number; output: Output }) => {
  // A user's own chart may be invalid, and must not cost the next chart its picture.
  const painted = await withPicture(output).catch((fault: Error) => {
    process.stderr.write(`[spar] could not draw a chart's PNG: ${fault.message}\n`);
    return output;
  });
  parentPort?.postMessage({ number, output: painted });
});
