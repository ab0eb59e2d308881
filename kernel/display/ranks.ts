/** What is shown only when cells run on MPI ranks. */
import type { MeasuredTime } from '../../runtime/transport/cluster.ts';
import type { Course, LoopAccount, Prediction } from '../explain/prediction.ts';
import { formatSeconds } from '../modelling/units.ts';
import { positionCell } from './explanation-loops.ts';
import { formatPercent, oneLine, plural } from './format.ts';
import type { Output } from './output.ts';
import { joined, left, sentence, tableOutput } from './table.ts';

const MOST_LISTED = 20;

export function measuredText({ ranks, seconds, waitingSeconds }: MeasuredTime): string {
  const waiting = formatPercent(seconds > 0 ? waitingSeconds / seconds : 0);
  return `Measured ${formatSeconds(seconds, 3)} on ${plural(ranks, 'rank')}, ${waiting} of it in MPI.`;
}

export function measuredBesideModelled(
  measured: MeasuredTime,
  modelSeconds: number,
  machine: string,
): Output {
  return sentence(`${measuredText(measured)} Modelled ${formatSeconds(modelSeconds, 3)} on ${machine}.`);
}

/** Undefined for a loop that ranks divide among them, or that has nothing to divide. */
function whyOnEveryRank(course: Course): string | undefined {
  if (course.kind === 'general') return 'it takes the general path';
  if (course.kind === 'sequential')
    return course.references.some(({ pattern }) => pattern !== 'local')
      ? 'it runs in source order'
      : undefined;
  return 'schedule' in course && course.schedule?.assignsReferences
    ? 'it assigns references to objects'
    : undefined;
}

function replicatedLoops(loops: readonly LoopAccount[]): Output[] {
  const rows = loops.flatMap(({ site, runs }) => {
    const reasons = new Set(runs.flatMap(({ course }) => whyOnEveryRank(course) ?? []));
    const loop = { text: oneLine(site.text, 60), code: true };
    return reasons.size > 0 ? [[loop, positionCell(site), [...reasons].join(', or ')]] : [];
  });
  if (rows.length === 0) return [];
  const columns = ['Runs whole on every rank', 'At', 'Because'].map(left);
  const notes = rows.length > MOST_LISTED ? [`And ${rows.length - MOST_LISTED} more.`] : [];
  return [tableOutput({ columns, rows: rows.slice(0, MOST_LISTED), notes })];
}

/** For `%%explain`. `arrays` are the names of the placed arrays of references. */
export function replication(
  { loops, traffic }: Prediction,
  ranks: number,
  arrays: readonly string[],
): Output {
  const named = arrays.length > 0 ? ` (${oneLine(arrays.join(', '), 200)})` : '';
  return joined([
    sentence(
      `The ${plural(traffic.processors, 'processor')} run on ${plural(ranks, 'MPI rank')}. Scalars, objects, ` +
        `unplaced arrays and placed arrays of references${named} are replicated: every rank has them whole.`,
    ),
    ...replicatedLoops(loops),
  ]);
}
