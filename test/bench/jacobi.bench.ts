import { packagePath } from '../../runtime/package-root.ts';
import { findOutside } from '../support/find-outside.ts';
import { bestOf, output, scratchFile, SPAR, type Comparison } from './measure.ts';

const program = (name: string) => packagePath('test', 'bench', 'programs', name);

export default function jacobi(): Comparison[] {
  const [cc, binary] = [findOutside('cc'), scratchFile('jacobi', '')];
  if (!cc) throw new Error('the Jacobi benchmark needs a C compiler');
  output(cc, ['-O3', '-march=native', '-ffp-contract=off', '-fopenmp', '-o', binary, program('jacobi.c')]);
  const results = new Set<number>();
  const timed = (command: string, args: readonly string[], env?: NodeJS.ProcessEnv) => () => {
    const [taken, result] = output(command, args, env).split(' ').map(Number);
    results.add(result);
    return taken;
  };
  const run = [SPAR, 'run', program('jacobi.spar'), '--procs', '2x2'];
  const [native, openMp, script, plain] = bestOf(
    5,
    timed(process.execPath, run),
    timed(binary, []),
    timed(process.execPath, run, { CC: 'no-such-compiler' }),
    timed(process.execPath, [program('jacobi.mjs')]),
  );
  if (results.size !== 1) throw new Error(`the four programs disagree: ${[...results]}`);
  return [
    {
      measure: 'Jacobi, 1500 x 1500, 100 sweeps',
      unit: 'ms',
      ours: native,
      peerName: 'C with OpenMP',
      peer: openMp,
      target: 1.3,
    },
    {
      measure: 'The same with no C compiler',
      unit: 'ms',
      ours: script,
      peerName: 'plain JavaScript',
      peer: plain,
      target: 1.5,
    },
  ];
}
