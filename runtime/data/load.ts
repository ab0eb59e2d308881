/** Reads a file straight into the local stores of the processors that live in this process. */
import { planCopy, runCopy, type CopyPlan, type StridedCopy } from '../array/copy.ts';
import { Distribution } from '../array/distribution.ts';
import { holdingOf, type Holding } from '../array/regions.ts';
import { SparArray } from '../array/spar-array.ts';
import { forEachIndex, refuseResizing } from '../array/view.ts';
import { pollStop } from '../fault.ts';
import { unravel } from '../layout/integer.ts';
import { checkGhosts } from '../layout/confines.ts';
import { checkResizing, layOutAnew } from '../layout/placement.ts';
import { Tile } from '../layout/tile.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { preferHugePages } from '../native/huge-pages.ts';
import { chunksOf, type Chunk } from './chunks.ts';
import { bytesOf, type Contents, type Dense, type Poll, type Sparse } from './contents.ts';
import { decode, dtypeFor, isVerbatim } from './dtypes.ts';
import { DataError } from './error.ts';
import { withContents } from './open.ts';

export const FILE_SITE: Site = {
  source: 'ArrayFile.spar',
  line: 1,
  column: 1,
  text: 'a file',
  isLibrary: true,
};

/** A chunk that has to be copied stays in the cache meanwhile, unless many processors share it. */
const CHUNK_BYTES = { least: 1 << 20, perProcessor: 1 << 14, most: 1 << 25 };

const remarks = new WeakMap<SparArray, string>();

/** What a user should know about how an array's file was read. */
export function remarkOn(array: SparArray): string | undefined {
  return remarks.get(array);
}

interface Target extends Pick<SparArray, 'element' | 'shape'> {
  readonly holding: Holding;
  isHere(owner: number): boolean;
}

/** Runs of so many bytes are worth a read of their own, which saves copying them. */
const SHORTEST_RUN = 1 << 13;

type StridedPlan = Extract<CopyPlan, { kind: 'strided' }>;

function hasLongRuns(plan: CopyPlan, bytes: number): boolean {
  const isLong = ({ levels }: StridedCopy) => {
    const { count, from, to } = levels.at(-1)!;
    return from === 1 && to === 1 && count * bytes >= SHORTEST_RUN;
  };
  return plan.kind === 'strided' && plan.copies.every(isLong);
}

/** `from` counts elements from the start of the file's payload. */
function readRuns(contents: Dense, store: Uint8Array, { from, to, levels }: StridedCopy): void {
  const [level, ...inner] = levels;
  if (inner.length === 0)
    return contents.read(bytesOf(store.subarray(to, to + level.count)), from * contents.dtype.bytes);
  for (let k = 0; k < level.count; k++)
    readRuns(contents, store, { from: from + k * level.from, to: to + k * level.to, levels: inner });
}

function fillDense(contents: Dense, { element, shape, holding, isHere }: Target, poll: Poll): void {
  const { dtype, isColumnMajor } = contents;
  const chunksOfSize = (bytes: number) => chunksOf(shape, isColumnMajor, Math.floor(bytes / dtype.bytes));
  const copiesOf = ({ region, strides }: Chunk) => {
    const source = Object.assign(new Tile(region), { strides });
    const parts = holding.layout.partsOf(region).filter(({ owner }) => isHere(owner));
    const plans = parts.map((part) => planCopy(part.region, source, holding.tileOf(part.owner)));
    const isDirect = isVerbatim(dtype, element) && plans.every((plan) => hasLongRuns(plan, dtype.bytes));
    return { stores: parts.map(({ owner }) => holding.storeOf(owner)), plans, isDirect };
  };
  const nameOf = (position: number) => {
    const index = unravel(position, isColumnMajor ? shape.toReversed() : shape, [...shape]);
    return `element [${(isColumnMajor ? index.reverse() : index).join(', ')}]`;
  };
  const { least, perProcessor, most } = CHUNK_BYTES;
  const [first] = chunksOfSize(most);
  const room =
    first && copiesOf(first).isDirect ? most : Math.max(least, perProcessor * holding.layout.processors);
  let buffer = new Uint8Array(0);
  for (const chunk of chunksOfSize(Math.min(most, room))) {
    poll();
    const { start, count } = chunk;
    const { stores, plans, isDirect } = copiesOf(chunk);
    if (isDirect) {
      for (const [k, { copies }] of (plans as StridedPlan[]).entries())
        for (const copy of copies)
          readRuns(contents, stores[k][0] as Uint8Array, { ...copy, from: start + copy.from });
      continue;
    }
    // Even a process that holds none of them looks at values that might be refused, so that all fail alike.
    if (buffer.length < count * dtype.bytes) buffer = new Uint8Array(count * dtype.bytes);
    const bytes = buffer.subarray(0, count * dtype.bytes);
    contents.read(bytes, start * dtype.bytes);
    const planes = decode(bytes, dtype, element, (k) => nameOf(start + k));
    plans.forEach((plan, k) => runCopy(plan, planes, stores[k]));
  }
}

function fillSparse(
  { positions, values, dtype }: Sparse,
  { element, shape, holding, isHere }: Target,
  poll: Poll,
): void {
  const index = [...shape];
  const nameOf = (k: number) => `element [${unravel(positions[k], shape, index).join(', ')}]`;
  const planes = decode(values.slice(), dtype, element, nameOf);
  for (let k = 0; k < positions.length; k++) {
    poll();
    const owner = holding.layout.ownerOf(unravel(positions[k], shape, index));
    if (!isHere(owner)) continue;
    const offset = holding.tileOf(owner).offsetOf(index);
    holding.storeOf(owner).forEach((store, plane) => (store[offset] = planes[plane][k]));
  }
}

/** An array of zeros that is placed as `like` is. Memory that nothing has touched costs nothing. */
function newLike(machine: Machine, like: SparArray, shape: readonly number[]): SparArray {
  const { element, distribution } = like;
  if (!distribution) {
    const array = new SparArray(element, shape);
    for (const plane of array.planes) preferHugePages(plane as Uint8Array);
    return array;
  }
  const { placement } = distribution;
  checkGhosts(placement.confines?.ghosts ?? [], shape);
  checkResizing(placement, like.shape, shape, machine.processors);
  const layout = layOutAnew(placement, shape, machine.processors);
  return new SparArray(element, shape, new Distribution(element, placement, machine.processors, layout));
}

function filled(machine: Machine, like: SparArray, contents: Contents): SparArray {
  const { shape } = contents;
  if (`${shape}` !== `${like.shape}`) {
    if (like.length > 0) {
      const [found, wanted] = [shape, like.shape].map((each) => each.join(' x '));
      throw new DataError(
        `it holds ${found} elements, and the array has ${wanted}; only an empty array is resized`,
      );
    }
    refuseResizing(like);
  }
  const array = newLike(machine, like, shape);
  if (array.distribution) machine.disks.admit(array);
  const isHere = (owner: number) => array.distribution?.isHere(owner) ?? true;
  const target = { element: array.element, shape, holding: holdingOf(array), isHere };
  const poll = () => pollStop(machine.host.stop);
  if (contents.kind === 'dense') fillDense(contents, target, poll);
  else fillSparse(contents, target, poll);
  return array;
}

/** The array changes only once all has been read, so that a failure or an interrupt leaves it as it was. */
export function load(machine: Machine, array: SparArray, path: string, options: string): void {
  dtypeFor(array.element);
  array.view?.check();
  machine.settle(array);
  const request = { path, options, element: array.element.name, rank: array.shape.length };
  const [fresh, remark] = withContents(
    request,
    () => pollStop(machine.host.stop),
    (contents) => [filled(machine, array, contents), contents.remark] as const,
  );
  if (remark) remarks.set(array, remark);
  if (array.view) {
    forEachIndex(array, (index, at) => fresh.planes.forEach((plane, k) => array.poke(index, k, plane[at])));
    return;
  }
  const isResized = `${fresh.shape}` !== `${array.shape}`;
  array.adopt(isResized ? fresh.shape : array.shape, fresh.distribution ?? fresh.planes);
  if (isResized) machine.anchors.resized(array);
  machine.disks.stream(array, 'write', FILE_SITE);
}
