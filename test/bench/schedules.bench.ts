import { readFileSync } from 'node:fs';
import { Geometry } from '../../runtime/array/geometry.ts';
import { layOut } from '../../runtime/layout/placement.ts';
import { packagePath } from '../../runtime/package-root.ts';
import type { LoopSite, PlannedLoop } from '../../runtime/schedule/plan.ts';
import { Obstacle } from '../../runtime/schedule/nest.ts';
import { Scheduler } from '../../runtime/schedule/scheduler.ts';
import { SparArray } from '../../runtime/array/spar-array.ts';
import { Lab, placed } from '../placement/lab.ts';
import { bestOf, milliseconds, scratchFile, spar, type Comparison } from './measure.ts';

const BUILDS = 20;

/** Gives what builds the schedule of a strided block-cyclic loop, for arrays of a length that are never allocated. */
function scheduleBuilder(): (length: number) => void {
  const lab = new Lab(
    { processors: 8 },
    placed('A', 1000, '(cyclic i 4)'),
    placed('B', 1000, '(cyclic i 7)'),
    placed('C', 1000, '(block i)'),
  );
  const { machine } = lab.session;
  let found: { loop: PlannedLoop; invariants: unknown[] } | undefined;
  machine.runner.run = (site: LoopSite, captured: unknown[]) => {
    const loop = site.current() as PlannedLoop;
    found = { loop, invariants: loop.invariants(captured) };
    return 0;
  };
  lab.run('foreach (k :- 0:300) A[1 + 3*k] = B[2 + 2*k] + C[3*k];');
  return (length) => {
    const invariants = found!.invariants.map((value) => {
      if (!(value instanceof SparArray)) return value;
      const geometry = new Geometry(layOut(value.distribution!.placement, [length], machine.processors));
      return { element: value.element, shape: [length], distribution: { geometry } };
    });
    invariants[found!.loop.plan.ranges[0].high] = Math.floor(length / 3) - 1;
    const result = new Scheduler(machine).schedule(found!.loop, invariants);
    if (result instanceof Obstacle) throw new Error(result.reason);
  };
}

function unplannedLoops(measure: string, file: string): Comparison {
  const report = scratchFile('report.json', '');
  const error = Number(spar('run', packagePath('test', 'bench', 'programs', file), '--report', report));
  if (!(error < 1e-8)) throw new Error(`${file} is wrong by ${error}`);
  const { native, js, general, sequential } = JSON.parse(readFileSync(report, 'utf8')).cells[0].host.loops;
  return {
    measure,
    unit: 'loops',
    ours: general + sequential,
    peerName: 'with one',
    peer: native + js,
    target: 0,
  };
}

export default function schedules(): Comparison[] {
  const build = scheduleBuilder();
  const timed = (length: number) => () =>
    milliseconds(() => Array.from({ length: BUILDS }, () => build(length))) / BUILDS;
  const [large, small] = bestOf(7, timed(1e9), timed(1e5));
  return [
    {
      measure: 'Building a schedule for 10^9 elements',
      unit: 'ms',
      ours: large,
      peerName: 'for 10^5',
      peer: small,
      target: 2,
    },
    unplannedLoops('LU with pivoting: parallel loops run without a schedule', 'lu.spar'),
    unplannedLoops('Sparse conjugate gradients: the same', 'cg.spar'),
  ];
}
