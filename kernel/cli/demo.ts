import { resolve } from 'node:path';
import { packagePath } from '../../runtime/package-root.ts';
import { run } from './run.ts';
import { EXIT, say } from './usage.ts';

export const TOUR = '01-tour.ipynb';

/** `spar demo`. */
export async function demo(page = 'spar-tour.html'): Promise<number> {
  const status = await run(packagePath('notebooks', TOUR), [], { output: page });
  if (status === EXIT.ok) say(`\nThe tour has run. Open it in a browser: ${resolve(page)}`);
  return status;
}
