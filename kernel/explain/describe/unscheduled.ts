/** Describes a loop that takes the general path or runs in source order, from what the ledger has of its references. */
import { siteOf } from '../../../compiler/emit/js/sites.ts';
import type { Load, RangeLoop, Store } from '../../../compiler/ir/ir.ts';
import { visit } from '../../../compiler/ir/walk.ts';
import { sum } from '../../../runtime/layout/integer.ts';
import type { Site, Traffic } from '../../../runtime/ledger/traffic.ts';
import type { Obstacle } from '../../../runtime/schedule/nest.ts';
import type { PlannedLoop } from '../../../runtime/schedule/plan.ts';
import type { Run } from '../findings.ts';
import type { Gap, Reason, ReferenceAccount } from '../prediction.ts';

type Access = Pick<ReferenceAccount, 'site' | 'writes'>;

/** Those in its own text, and not in a parallel loop inside it, which is listed by itself. */
export function accessesIn(loop: RangeLoop): Access[] {
  const found = new Set<Load | Store>();
  const collect = (root: RangeLoop, use: (node: Load | Store) => void) =>
    visit([root], {
      statement: (node) => void (node.kind === 'store' && use(node)),
      expression: (node) => void (node.kind === 'load' && use(node)),
    });
  collect(loop, (node) => node.continued || found.add(node));
  visit(loop.order === 'source' || loop.order === 'snapshot' || loop.independent ? [] : loop.body, {
    statement: (node) =>
      void (
        node.kind === 'rangeLoop' &&
        node.order !== 'source' &&
        collect(node, (inner) => found.delete(inner))
      ),
  });
  return Array.from(found, ({ span, kind }) => ({ site: siteOf(span), writes: kind === 'store' }));
}

function accountOf({ site, writes }: Access, traffic: Traffic, gaps: readonly Gap[]): ReferenceAccount {
  const rows = traffic.sites.filter(
    (row) =>
      row.site === site &&
      (row.pattern === '' || row.pattern === 'general path') &&
      (row.motion === 'write-back') === writes,
  );
  const gap = gaps.find((each) => each.site === site);
  const names = [...new Set(rows.map(({ motion }) => motion))].join(', ');
  const elements = gap?.cause ?? sum(rows.map((row) => row.elements));
  return { site, writes, pattern: names || (gap ? 'unknown' : 'local'), axes: [], elements };
}

function reasonOf({ reason, references }: Obstacle, planned: PlannedLoop | undefined): Reason {
  // Only the runtime's reasons have references. The compiler's may quote a name with a dollar sign.
  if (references.length === 0 || !planned) return [reason];
  const { sites } = planned;
  const siteAt = (k: number) => sites.references[references[k]] ?? sites.on ?? sites.loop;
  return reason.split(/\$(\d)/).map((part, k) => (k % 2 === 0 ? part : siteAt(Number(part))));
}

/** A plan also has the accesses of the methods that the loop calls. */
function withCalledAccesses(own: readonly Access[], { plan, sites }: PlannedLoop): Access[] {
  const all = [...own];
  for (const [k, { writes }] of plan.references.entries()) {
    const site = sites.references[k];
    if (!all.some((other) => other.site === site && other.writes === writes)) all.push({ site, writes });
  }
  return all;
}

export function unscheduledRun(
  obstacle: Obstacle,
  planned: PlannedLoop | undefined,
  accesses: readonly Access[],
  pragma: Site | undefined,
): Run {
  const kind = obstacle.parallel ? 'general' : 'sequential';
  const all = obstacle.parallel && planned ? withCalledAccesses(accesses, planned) : accesses;
  return {
    key: `${kind} ${obstacle.reason}`,
    keep: () => (traffic, gaps) => ({
      kind,
      reason: reasonOf(obstacle, planned),
      pragma,
      references: all.map((access) => accountOf(access, traffic, gaps)),
    }),
  };
}
