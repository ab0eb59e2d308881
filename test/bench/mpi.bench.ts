import { packagePath } from '../../runtime/package-root.ts';
import { CONFINED } from '../mpi/environment.ts';
import { findOutside } from '../support/find-outside.ts';
import { bestOf, megabytes, output, scratchFile, SPAR, type Comparison } from './measure.ts';

const RANKS = 2;
const program = (name: string) => packagePath('test', 'bench', 'mpi', name);
const onRanks = (name: string, ...more: string[]) =>
  output(process.execPath, [SPAR, 'run', program(name), '--mpi', '--procs', `${RANKS}`, ...more], CONFINED);

function againstC(name: string, measure: string): Comparison {
  const [mpicc, mpiexec, binary] = [findOutside('mpicc'), findOutside('mpiexec'), scratchFile(name, '')];
  if (!mpicc || !mpiexec) throw new Error('the MPI benchmark needs mpicc and mpiexec');
  output(mpicc, ['-O3', '-march=native', '-ffp-contract=off', '-o', binary, program(`${name}.c`)]);
  const results = new Set<number>();
  const timed = (run: () => string) => () => {
    const [taken, result] = run().split(' ').map(Number);
    results.add(result);
    return taken;
  };
  const [ours, peer] = bestOf(
    4,
    timed(() => onRanks(`${name}.spar`)),
    timed(() => output(mpiexec, ['-n', `${RANKS}`, binary], CONFINED)),
  );
  if (results.size !== 1) throw new Error(`the two programs disagree: ${[...results]}`);
  return { measure, unit: 'ms', ours, peerName: 'C with MPI', peer, target: 1.2 };
}

function memory(): Comparison {
  const [small, large] = [100, 12_000];
  const peak = (n: number) =>
    megabytes(Number(onRanks('memory.spar', '--backend', 'native', '--set', `n=${n}`)));
  const constant = peak(small);
  return {
    measure: `A rank's memory for two arrays of ${large} x ${large}, less ${Math.round(constant)} MB for tiny ones`,
    unit: 'MB',
    ours: peak(large) - constant,
    peerName: 'its share',
    peer: (2 * 8 * large ** 2) / RANKS / 1e6,
    target: 1.05,
  };
}

const PARTS = {
  jacobi: () => againstC('jacobi', 'Jacobi on 2 ranks, 1500 x 1500, 100 sweeps'),
  transpose: () => againstC('transpose', 'Transposing 3000 x 3000 on 2 ranks, 10 times'),
  memory,
};

export default function* mpi(parts: readonly string[]): Iterable<Comparison> {
  for (const [name, measure] of Object.entries(PARTS))
    if (parts.length === 0 || parts.includes(name)) yield measure();
}
