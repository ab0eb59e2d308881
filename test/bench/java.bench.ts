/** Sequential programs beside `java`. Each time is that of the whole process, ours with its compilation. */
import { dirname } from 'node:path';
import { packagePath } from '../../runtime/package-root.ts';
import { findOutside } from '../support/find-outside.ts';
import { bestOf, milliseconds, output, scratchFile, spar, type Comparison } from './measure.ts';

const PROGRAMS = { Scalar: 'Scalar program', Objects: 'Object-heavy program', Longs: 'long-heavy program' };

export default function compareWithJava(): Comparison[] {
  const [java, javac] = [findOutside('java'), findOutside('javac')];
  if (!java || !javac) throw new Error('java and javac are needed');
  const classes = dirname(scratchFile('empty', ''));
  return Object.entries(PROGRAMS).map(([name, measure]) => {
    const path = packagePath('test', 'bench', 'programs', `${name}.java`);
    output(javac, ['-d', classes, path]);
    const printed = new Set<string>();
    const [ours, peer] = bestOf(
      3,
      () => milliseconds(() => printed.add(spar('run', path))),
      () => milliseconds(() => printed.add(output(java, ['-cp', classes, name]))),
    );
    if (printed.size !== 1) throw new Error(`${name} does not print what it does under java`);
    return { measure, unit: 'ms', ours, peerName: 'java', peer, target: 3 };
  });
}
