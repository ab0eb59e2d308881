/** Writes arrays a chunk at a time, so that no second copy of one is made. An archive is the exception. */
import { statSync } from 'node:fs';
import { elementBytes, newPlanes, type Plane } from '../array/element.ts';
import { gatheredRegion } from '../array/regions.ts';
import type { SparArray } from '../array/spar-array.ts';
import { doubleToText, floatToText } from '../core/number-text.ts';
import { pollStop } from '../fault.ts';
import { sum, unravel } from '../layout/integer.ts';
import type { Machine } from '../machine.ts';
import { baseOf } from '../array/view.ts';
import { once } from '../transport/once.ts';
import { chunksOf, type Chunk } from './chunks.ts';
import { bytesOf, type Poll } from './contents.ts';
import { Draft } from './draft.ts';
import { dtypeFor, encode } from './dtypes.ts';
import { DataError, quoted } from './error.ts';
import { FILE_SITE } from './load.ts';
import { matrixMarketHeader } from './matrix-market.ts';
import { npyHeader } from './npy.ts';
import { checkArchiveSize, npzBytes } from './npz.ts';
import { parseOptions, type Options } from './options.ts';

const CHUNK_ELEMENTS = { binary: 1 << 19, text: 1 << 14 };

export interface Named {
  readonly name: string;
  readonly array: SparArray;
}

/** Row-major within the chunk. */
function planesOf(array: SparArray, { region, count }: Chunk): Plane[] {
  if (!array.view) return gatheredRegion(array, region);
  const [planes, extents, index] = [
    newPlanes(array.element, count),
    region.map((set) => set.size),
    [...array.shape],
  ];
  for (let at = 0; at < count; at++) {
    unravel(at, extents, index).forEach((within, d) => (index[d] = region[d].low + within));
    planes.forEach((plane, k) => (plane[at] = array.peek(index, k)));
  }
  return planes;
}

function* npyPieces(array: SparArray, poll: Poll): Generator<Uint8Array> {
  yield npyHeader(dtypeFor(array.element), array.shape);
  for (const chunk of chunksOf(array.shape, false, CHUNK_ELEMENTS.binary)) {
    poll();
    yield bytesOf(encode(planesOf(array, chunk)));
  }
}

/** Each with the fewest digits that give it back. */
function textsOf({ element }: SparArray, planes: readonly Plane[], at: number): string[] {
  const format =
    element.name === 'float' ? floatToText : element.planes[0] === 'double' ? doubleToText : String;
  return planes.map((plane) => format(plane[at] as number));
}

function* tablePieces(array: SparArray, options: Options, poll: Poll): Generator<string> {
  const { format, decimal = '.' } = options;
  const { delimiter = format === 'tsv' ? '\t' : decimal === ',' ? ';' : ',' } = options;
  if (delimiter === decimal) throw new DataError('the delimiter cannot be the decimal mark');
  if (array.length === 0) throw new DataError('a table cannot give the shape of an empty array: use .npy');
  const width = array.shape[1] ?? 1;
  for (const chunk of chunksOf(array.shape, false, CHUNK_ELEMENTS.text)) {
    poll();
    const planes = planesOf(array, chunk);
    let text = '';
    for (let at = 0; at < chunk.count; at++) {
      const [real, imaginary] = textsOf(array, planes, at);
      const field = imaginary ? `(${real}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j)` : real;
      text += field + ((chunk.start + at + 1) % width === 0 ? '\n' : delimiter);
    }
    yield decimal === '.' ? text : text.replaceAll('.', decimal);
  }
}

function* matrixMarketPieces(array: SparArray, poll: Poll): Generator<string> {
  yield matrixMarketHeader(array.element.name, array.shape);
  for (const chunk of chunksOf(array.shape, true, CHUNK_ELEMENTS.text)) {
    poll();
    const [planes, rows] = [planesOf(array, chunk), chunk.region[0].size];
    let text = '';
    for (let k = 0; k < chunk.count; k++)
      text += `${textsOf(array, planes, (k % rows) * (chunk.count / rows) + Math.floor(k / rows)).join(' ')}\n`;
    yield text;
  }
}

function archiveOf(members: readonly Named[], poll: Poll): Uint8Array {
  for (const [k, { name }] of members.entries()) {
    if (!/^[^/\\\0]+$/.test(name)) throw new DataError(`${quoted(name)} cannot name an array of an archive`);
    if (members.findIndex((other) => other.name === name) < k)
      throw new DataError(`two arrays are named ${quoted(name)}`);
  }
  checkArchiveSize(sum(members.map(({ array }) => 1024 + array.length * elementBytes(array.element))));
  return npzBytes(members.map(({ name, array }) => [name, Buffer.concat([...npyPieces(array, poll)])]));
}

function piecesOf(members: readonly Named[], options: Options, poll: Poll): Iterable<string | Uint8Array> {
  const { format, member } = options;
  if (members.length !== 1 && (format !== 'npz' || member))
    throw new DataError(member ? 'member= names a single array' : 'only .npz holds several arrays');
  if (format === 'npz') return [archiveOf(member ? [{ ...members[0], name: member }] : members, poll)];
  const [{ array }] = members;
  if (format === 'npy') return npyPieces(array, poll);
  if (array.shape.length > 2)
    throw new DataError(`an array of rank ${array.shape.length} is no table: use .npy`);
  return format === 'mtx' ? matrixMarketPieces(array, poll) : tablePieces(array, options, poll);
}

/** The file is replaced whole or not at all. */
export function save(machine: Machine, members: readonly Named[], path: string, options: string): void {
  for (const { array } of members) {
    dtypeFor(array.element);
    array.view?.check();
    machine.settle(baseOf(array));
  }
  const pieces = piecesOf(members, parseOptions(path, options, 'save'), () => pollStop(machine.host.stop));
  const old = once(() => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (old === false) throw new DataError('it is a folder, or no ordinary file');
  let draft: Draft | undefined;
  try {
    once(() => void (draft = new Draft(path)));
    for (const piece of pieces) once(() => draft!.write(piece));
    once(() => draft!.commit());
  } finally {
    draft?.discard();
  }
  for (const { array } of members) machine.disks.stream(array, 'read', FILE_SITE);
}
