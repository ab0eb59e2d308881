// What counting adds to Jacobi. Two runs differ by more than that, so one run is timed together with its parts.
import { readFileSync } from 'node:fs';
import { Workspace } from '../../kernel/workspace/workspace.ts';
import { Machine } from '../../runtime/machine.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { Bookkeeper } from '../../runtime/schedule/bookkeeper.ts';
import { milliseconds, type Comparison } from './measure.ts';
import { PROGRAMS } from './numerical/programs.ts';

const ROUNDS = 7;

/** Adds the time of each call to `spent`, until the function that it returns is called. */
function timing<Name extends string>(
  owner: Record<Name, (...operands: never[]) => unknown>,
  name: Name,
  spent: { time: number },
) {
  const original = owner[name];
  owner[name] = function (this: unknown, ...operands) {
    const start = performance.now();
    const result = original.apply(this, operands);
    spent.time += performance.now() - start;
    return result;
  };
  return () => void (owner[name] = original);
}

/**
 * Jacobi's kernel holds no counter, since its operations follow from its bounds. All counting of operations and
 * messages, and all modelling of time, happens when a loop is recorded and when the cell is closed.
 */
export default function counting(): Comparison[] {
  const host = {
    write() {},
    show() {},
    readInput: () => undefined,
    stop: new Int32Array(new SharedArrayBuffer(4)),
  };
  const workspace = new Workspace(host, { processors: [2, 2], backend: 'native', auto: false });
  const run = (code: string) => {
    const { error, report } = workspace.execute({ name: 'jacobi', code });
    if (error) throw new Error(error.lines.join('\n'));
    return report;
  };
  const program = readFileSync(packagePath('test', 'bench', 'numerical', 'spar', 'jacobi2.spar'), 'utf8');
  run(`int n = ${PROGRAMS.jacobi2.size};\n${program}\nsetUp(); solve();`);
  const spent = { time: 0 };
  const restorers = [
    timing(Bookkeeper.prototype, 'record', spent),
    timing(Machine.prototype, 'closeCell', spent),
  ];
  try {
    const rounds = Array.from({ length: ROUNDS }, () => {
      spent.time = 0;
      const ours = milliseconds(() => {
        const { host, modelSeconds } = run('solve();');
        if (!host!.loops.native || !modelSeconds)
          throw new Error('Jacobi did not run as C, or was not timed');
      });
      return { ours, peer: ours - spent.time };
    });
    const median = rounds.sort((a, b) => a.ours / a.peer - b.ours / b.peer)[ROUNDS >> 1];
    const measure = 'Jacobi in 2-D, with operations and messages counted and time modelled';
    return [{ measure, unit: 'ms', ...median, peerName: 'less all that', target: 1.03 }];
  } finally {
    for (const restore of restorers) restore();
  }
}
