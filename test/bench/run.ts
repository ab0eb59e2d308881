// Runs the benchmarks whose names are given, or else all. The exit status is 1 if a target is missed.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { packagePath } from '../../runtime/package-root.ts';
import { UsageError, type Benchmark, type Comparison } from './measure.ts';

const SUFFIX = '.bench.ts';
const known = readdirSync(packagePath('test', 'bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const rounded = (value: number) => Number(value.toPrecision(3));

function report({ measure, unit, ours, peerName, peer, target }: Comparison): void {
  const missed = target !== undefined && !(ours / peer <= target);
  const cells = [
    measure,
    `${rounded(ours)} ${unit}`,
    `${peerName}: ${rounded(peer)} ${unit}`,
    (ours / peer).toFixed(2),
    `${target ?? ''}${missed ? ' (missed)' : ''}`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
  if (missed) process.exitCode = 1;
}

try {
  const wanted = (process.argv.length > 2 ? process.argv.slice(2) : known).map((word) => word.split(':'));
  const unknown = wanted.map(([name]) => name).filter((name) => !known.includes(name));
  if (unknown.length > 0)
    throw new UsageError(`No benchmark is named ${unknown.join(', ')}. The names are ${known.join(', ')}.`);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Measure | Spar | Peer | Ratio | Target |\n|---|---|---|---|---|');
  for (const [name, ...parts] of wanted) {
    const benchmark: Benchmark = (await import(packagePath('test', 'bench', name + SUFFIX))).default;
    for (const comparison of await benchmark(parts)) report(comparison);
  }
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
