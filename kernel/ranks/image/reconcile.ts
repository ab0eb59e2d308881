/** Brings ranks together again, after they have ended a cell at different points. No array leaves the ranks. */
import { planCopy, runCopy } from '../../../runtime/array/copy.ts';
import type { Distribution } from '../../../runtime/array/distribution.ts';
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import { copyRegion } from '../../../runtime/array/regions.ts';
import { bytesOf } from '../../../runtime/array/element.ts';
import { Layout } from '../../../runtime/layout/layout.ts';
import { wholeRegion } from '../../../runtime/layout/region.ts';
import type { Rank } from '../../../runtime/mpi/rank.ts';
import type { Session } from '../../workspace/session.ts';
import { dividedName, pack } from './pack.ts';
import { unpack } from './unpack.ts';

/** Each rank keeps its own parts, and replicas are made equal to their owners. */
function takeOver(old: Distribution, distribution: Distribution): void {
  const { layout } = distribution;
  for (const { owner, region } of distribution.partsHere())
    runCopy(
      planCopy(region, old.tileOf(owner), distribution.tileOf(owner)),
      old.storeOf(owner),
      distribution.storeOf(owner),
    );
  if (layout.copies === 1 || layout.shape.includes(0)) return;
  const owners = Object.create(distribution, { holders: { value: Layout.unreplicated(layout.processors) } });
  copyRegion(wholeRegion(layout.shape), owners as Distribution, distribution);
}

/** Makes `session`, which is new, what `old` is on rank 0. Gives the variables with an array that some rank lacks. */
export function reconcile(rank: Rank, old: Session, session: Session): readonly string[] {
  const { world } = rank;
  const own = pack(old);
  rank.renew();
  rank.begin();
  const names = world.broadcastValue([...own.divided.keys()], 0);
  const lacks = (name: string) => Number(!own.divided.has(name));
  const isAnyLacking = world.agree(Number(names.some(lacks)));
  const lacking = new Set(isAnyLacking ? names.filter((name) => world.agree(lacks(name))) : []);
  const omits = ({ distribution }: SparArray) =>
    lacking.has((distribution && dividedName(distribution)) ?? '');
  const leading = isAnyLacking && world.rank === 0 ? pack(old, { omits }) : own;
  const image = world.broadcastValue(leading.image, 0);
  const { planes, divided } = unpack(image, session);
  for (const [k, { part }] of image.loads.entries()) {
    if (part) continue;
    if (world.rank === 0) bytesOf(planes[k]!).set(bytesOf(leading.planes[k]!));
    world.broadcast(bytesOf(planes[k]!), 0);
  }
  for (const [name, distribution] of divided) takeOver(own.divided.get(name)!, distribution);
  session.lastRun = old.lastRun;
  return image.lost;
}
