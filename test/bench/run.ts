// Runs the benchmarks whose names are given, or else all. The exit status is 1 if a target is missed.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { packagePath } from '../../runtime/package-root.ts';
import type { Benchmark } from './measure.ts';

const SUFFIX = '.bench.ts';
const known = readdirSync(packagePath('test', 'bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const wanted = process.argv.slice(2);
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No benchmark is named ${unknown.join(', ')}. The names are ${known.join(', ')}.`);
  process.exit(2);
}

const rounded = (value: number) => Number(value.toPrecision(3));
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
console.log('| Measure | Spar | Peer | Ratio | Target |\n|---|---|---|---|---|');
for (const name of wanted.length > 0 ? wanted : known) {
  const benchmark: Benchmark = (await import(packagePath('test', 'bench', name + SUFFIX))).default;
  for (const { measure, unit, ours, peerName, peer, target } of await benchmark()) {
    const missed = !(ours / peer <= target);
    const cells = [
      measure,
      `${rounded(ours)} ${unit}`,
      `${peerName}: ${rounded(peer)} ${unit}`,
      (ours / peer).toFixed(2),
      `${target}${missed ? ' (missed)' : ''}`,
    ];
    console.log(`| ${cells.join(' | ')} |`);
    if (missed) process.exitCode = 1;
  }
}
