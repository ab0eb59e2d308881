/** Opens a file of any format. */
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { pollStop } from '../fault.ts';
import type { Contents, Poll } from './contents.ts';
import { DataError, withPath } from './error.ts';
import { readMatrixMarket } from './matrix-market.ts';
import { readNpy } from './npy.ts';
import { checkArchiveSize, readNpz } from './npz.ts';
import { parseOptions, type Options } from './options.ts';
import { readTable } from './table/read.ts';
import { textOf } from './text.ts';

/** What is asked for. Without a type, the file decides. */
export interface Request {
  readonly path: string;
  readonly options: string;
  readonly element?: string;
  readonly rank?: number;
}

/** `%load` asks for the shape and then for the elements, and a text file is parsed only once for both. */
let parsed: { readonly key: string; readonly contents: WeakRef<Contents> } | undefined;

/** Differs when the file has been changed or replaced. */
export function stampOf(path: string): string | undefined {
  const status = existsSync(path) ? statSync(path, { bigint: true }) : undefined;
  return status && `${status.ino} ${status.size} ${status.mtimeNs}`;
}

function readFully(descriptor: number, bytes: Uint8Array, offset: number): void {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, offset + done);
    if (count === 0) throw new DataError('it was cut short while it was being read');
    done += count;
  }
}

function parse({ path, element }: Request, options: Options, poll: Poll): Contents {
  const wantsLongs = element === 'long';
  const key = JSON.stringify([path, stampOf(path), options, `${options.missing}`, wantsLongs]);
  const known = parsed?.key === key && parsed.contents.deref();
  if (known) return known;
  if (options.format === 'npz') checkArchiveSize(statSync(path).size);
  const bytes = readFileSync(path);
  const contents =
    options.format === 'npz'
      ? readNpz(bytes, options, poll)
      : options.format === 'mtx'
        ? readMatrixMarket(textOf(bytes), poll)
        : readTable(textOf(bytes), options, wantsLongs, poll);
  parsed = { key, contents: new WeakRef(contents) };
  return contents;
}

/** Dimensions of extent 1 are dropped or added, from the last, to reach a rank. */
function withRank(contents: Contents, rank: number): Contents {
  const shape = [...contents.shape];
  while (shape.length > rank && shape.includes(1)) shape.splice(shape.lastIndexOf(1), 1);
  if (shape.length > rank)
    throw new DataError(`it holds ${contents.shape.join(' x ')} elements, which is no array of rank ${rank}`);
  while (shape.length < rank) shape.push(1);
  return { ...contents, shape };
}

/** The contents can be read until `use` returns. */
export function withContents<Result>(
  request: Request,
  poll: Poll,
  use: (contents: Contents) => Result,
): Result {
  const options = parseOptions(request.path, request.options, 'load');
  const status = statSync(request.path);
  if (!status.isFile())
    throw new DataError(status.isDirectory() ? 'it is a folder' : 'it is no ordinary file');
  const shaped = (contents: Contents) => {
    const isVector = (options.format === 'csv' || options.format === 'tsv') && contents.shape.includes(1);
    return withRank(contents, request.rank ?? (isVector ? 1 : Math.max(1, contents.shape.length)));
  };
  if (options.format !== 'npy') return use(shaped(parse(request, options, poll)));
  const descriptor = openSync(request.path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    return use(shaped(readNpy({ size, read: (bytes, offset) => readFully(descriptor, bytes, offset) })));
  } finally {
    closeSync(descriptor);
  }
}

/** Throws the program's `IOException`. */
export function describeFile(
  request: Request,
  stop: Int32Array,
): { element: string; shape: readonly number[] } {
  const describe = ({ dtype, shape }: Contents) => ({ element: dtype.element, shape });
  return withPath('load', request.path, () => withContents(request, () => pollStop(stop), describe));
}
