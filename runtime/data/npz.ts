/** NumPy's archives, which are zip files of `.npy` members, and the sparse matrices that SciPy keeps in them. */
import type Zip from 'adm-zip';
import { createRequire } from 'node:module';
import type { ElementType, Plane } from '../array/element.ts';
import { checkedCount, readerOf, sparseOf, type Contents, type Dense, type Poll } from './contents.ts';
import { decode, dtypeOf, encode } from './dtypes.ts';
import { DataError, quoted } from './error.ts';
import { readHeader, readNpy, type Bytes } from './npy.ts';
import type { Options } from './options.ts';

const STORED = 0;
const LARGEST_ARCHIVE = 2 ** 31 - 1;
const MOST_LISTED = 12;

const LONGS: ElementType = { name: 'long', planes: ['long'] };
const DOUBLES: ElementType = { name: 'double', planes: ['double'] };
const COMPLEXES: ElementType = { name: 'complex', planes: ['double', 'double'] };

const newZip = (bytes?: Buffer) =>
  new (createRequire(import.meta.url)('adm-zip') as typeof Zip)(bytes, { noSort: true });

function unzipping<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const cause = (error as Error).message.replace(/^ADM-ZIP: /, '');
    throw new DataError(`it is no zip archive, or a damaged one (${cause})`);
  }
}

class Archive {
  private readonly entries: ReadonlyMap<string, Zip.IZipEntry>;

  constructor(bytes: Buffer) {
    const all = unzipping(() =>
      newZip(bytes)
        .getEntries()
        .map((entry) => [entry.entryName, entry] as const),
    );
    this.entries = new Map(
      all.flatMap(([name, entry]) => (name.endsWith('.npy') ? [[name.slice(0, -4), entry]] : [])),
    );
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  get listing(): string {
    const { names } = this;
    return names.slice(0, MOST_LISTED).map(quoted).join(', ') + (names.length > MOST_LISTED ? ', …' : '');
  }

  bytes(name: string): Bytes {
    const entry = this.entries.get(name);
    if (!entry) throw new DataError(`it has no array ${quoted(name)}, but ${this.listing || 'none at all'}`);
    const data = unzipping(() => entry.getData());
    return { size: data.length, read: readerOf(data) };
  }

  array(name: string): Dense {
    return readNpy(this.bytes(name));
  }

  planes(name: string, element: ElementType): Plane[] {
    const member = this.array(name);
    const bytes = new Uint8Array(checkedCount(member.shape) * member.dtype.bytes);
    member.read(bytes, 0);
    return decode(bytes, member.dtype, element, (k) => `element ${k} of ${name}`);
  }

  indices(name: string): Float64Array {
    return this.planes(name, DOUBLES)[0] as Float64Array;
  }

  /** Of a member that is one short string. */
  text(name: string): string {
    const source = this.bytes(name);
    const { end } = readHeader(source);
    const bytes = Buffer.alloc(Math.min(64, source.size - end));
    source.read(bytes, end);
    return bytes.toString('latin1').replaceAll('\0', '');
  }
}

function coordinatesIn(archive: Archive, format: string, shape: readonly number[]): ArrayLike<number>[] {
  if (format === 'coo') return ['row', 'col'].map((name) => archive.indices(name));
  const [starts, minor] = [archive.indices('indptr'), archive.indices('indices')];
  const ascends = starts.every((start, k) => (k === 0 ? start === 0 : start >= starts[k - 1]));
  if (!ascends || starts.length !== shape[format === 'csr' ? 0 : 1] + 1 || starts.at(-1) !== minor.length)
    throw new DataError('the indptr of its sparse matrix is damaged');
  const major = new Float64Array(minor.length);
  for (let k = 0; k + 1 < starts.length; k++) major.fill(k, starts[k], starts[k + 1]);
  return format === 'csr' ? [major, minor] : [minor, major];
}

function readSparse(archive: Archive, poll: Poll): Contents {
  const [format, shape] = [archive.text('format'), [...archive.indices('shape')]];
  if (!['csr', 'csc', 'coo'].includes(format) || shape.length !== 2)
    throw new DataError(
      `of SciPy's sparse arrays only csr, csc and coo matrices are read: save it after tocsr()`,
    );
  if (!shape.every((extent) => Number.isInteger(extent) && extent >= 0))
    throw new DataError('its shape is damaged');
  checkedCount(shape);
  const { element } = archive.array('data').dtype;
  const [wide, code] =
    element === 'complex'
      ? [COMPLEXES, 'c16']
      : /float|double/.test(element)
        ? [DOUBLES, 'f8']
        : [LONGS, 'i8'];
  const planes = archive.planes('data', wide);
  const [rows, columns] = coordinatesIn(archive, format, shape);
  if (rows.length !== planes[0].length || columns.length !== rows.length)
    throw new DataError('its sparse matrix has not as many indices as values');
  poll();
  const isWithin = (index: number, d: number) => Number.isInteger(index) && index >= 0 && index < shape[d];
  const positions = Float64Array.from(rows, (row, k) => {
    if (isWithin(row, 0) && isWithin(columns[k], 1)) return row * shape[1] + columns[k];
    throw new DataError(`its entry [${row}, ${columns[k]}] lies outside ${shape.join(' x ')}`);
  });
  return sparseOf({ dtype: { ...dtypeOf(code), element }, shape }, positions, encode(planes) as Float64Array);
}

export function readNpz(bytes: Buffer, { member, preferred }: Options, poll: Poll): Contents {
  const archive = new Archive(bytes);
  const { names } = archive;
  const isSparse = ['format', 'shape', 'data'].every((name) => names.includes(name));
  if (member === undefined && isSparse) return readSparse(archive, poll);
  const name = member ?? names.find((each) => each === preferred || names.length === 1);
  if (name !== undefined) return archive.array(name);
  throw new DataError(names.length ? `choose one of ${archive.listing} with member=` : 'it holds no array');
}

export function checkArchiveSize(bytes: number): void {
  if (bytes > LARGEST_ARCHIVE)
    throw new DataError('an archive holds less than 2 GiB: use .npy for each array');
}

/** Uncompressed and undated, so that the same arrays give the same bytes. */
export function npzBytes(members: readonly (readonly [name: string, npy: Buffer])[]): Buffer {
  const zip = newZip();
  for (const [name, npy] of members) {
    const { header } = zip.addFile(`${name}.npy`, npy);
    header.method = STORED;
    header.time = new Date(1980, 0, 1);
  }
  return zip.toBuffer();
}
