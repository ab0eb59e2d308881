/** NumPy's format for one array, versions 1 to 3: a header that is a Python literal, and then the elements. */
import { checkedCount, type Dense } from './contents.ts';
import { dtypeOf, NATIVE_ORDER, type Dtype } from './dtypes.ts';
import { DataError } from './error.ts';

export interface Bytes {
  readonly size: number;
  /** They are there. */
  read(bytes: Uint8Array, offset: number): void;
}

export interface Header {
  readonly description: string;
  readonly isColumnMajor: boolean;
  readonly shape: readonly number[];
  /** Where the elements start. */
  readonly end: number;
}

const MAGIC = '\x93NUMPY';
const LONGEST_HEADER = 1 << 20;
const MOST_DIMENSIONS = 64;
const ALIGNMENT = 64;

const ENTRY =
  /\s*(['"])(\w+)\1\s*:\s*(?:(['"])([^'"]*)\3|(True|False)|\(((?:\s*\d+L?\s*,)*(?:\s*\d+L?)?)\s*\))\s*(?:,|(?=\}))/gy;

function bytesAt(source: Bytes, offset: number, count: number): Buffer {
  if (offset + count > source.size) throw new DataError('it ends within its header');
  const bytes = Buffer.alloc(count);
  source.read(bytes, offset);
  return bytes;
}

function parseHeader(text: string): Omit<Header, 'end'> {
  if (/['"]descr['"]\s*:\s*[[(]/.test(text)) {
    const hasObjects = /['"]\|O\d*['"]/.test(text);
    throw new DataError(
      hasObjects
        ? 'it holds pickled Python objects, which are never loaded'
        : 'it holds records with named fields: save each field as an array of its own',
    );
  }
  const entries = [...text.slice(1).matchAll(ENTRY)];
  const valueOf = (key: string, group: number) => entries.find((entry) => entry[2] === key)?.[group];
  const [description, order, extents] = [
    valueOf('descr', 4),
    valueOf('fortran_order', 5),
    valueOf('shape', 6),
  ];
  const rest = text.slice(1 + entries.reduce((length, [entry]) => length + entry.length, 0));
  const isWhole = text.startsWith('{') && entries.length === 3 && rest.trim() === '}';
  if (!isWhole || description === undefined || order === undefined || extents === undefined)
    throw new DataError('its header is damaged: it must give descr, fortran_order and shape');
  const shape = extents.match(/\d+/g)?.map(Number) ?? [];
  if (shape.length > MOST_DIMENSIONS) throw new DataError(`it claims ${shape.length} dimensions`);
  return { description, isColumnMajor: order === 'True', shape };
}

export function readHeader(source: Bytes): Header {
  const start = bytesAt(source, 0, Math.min(source.size, MAGIC.length)).toString('latin1');
  if (start.startsWith('PK')) throw new DataError('it is an archive: give format=npz');
  if (start.startsWith('\x80'))
    throw new DataError('it holds pickled Python objects, which are never loaded');
  if (start !== MAGIC) throw new DataError(start ? 'it does not start as a .npy file does' : 'it is empty');
  const [major, minor] = bytesAt(source, MAGIC.length, 2);
  if (major < 1 || major > 3 || minor !== 0)
    throw new DataError(`its format has version ${major}.${minor}, and only 1.0, 2.0 and 3.0 are known`);
  const width = major === 1 ? 2 : 4;
  const length = bytesAt(source, 8, width).readUIntLE(0, width);
  if (length > LONGEST_HEADER) throw new DataError(`it claims a header of ${length} bytes`);
  const text = bytesAt(source, 8 + width, length).toString(major === 3 ? 'utf8' : 'latin1');
  return { ...parseHeader(text.trim()), end: 8 + width + length };
}

export function readNpy(source: Bytes): Dense {
  const { description, isColumnMajor, shape, end } = readHeader(source);
  const dtype = dtypeOf(description);
  const [claimed, present] = [checkedCount(shape) * dtype.bytes, source.size - end];
  if (claimed !== present) {
    const cause = claimed > present ? 'it is cut short' : 'something follows its array';
    throw new DataError(`${cause}: its header claims ${claimed} bytes of elements, and it has ${present}`);
  }
  return {
    kind: 'dense',
    dtype,
    shape,
    isColumnMajor,
    read: (bytes, offset) => source.read(bytes, end + offset),
  };
}

/** Of version 1.0, for row-major elements in this computer's byte order. */
export function npyHeader({ code, bytes }: Dtype, shape: readonly number[]): Buffer {
  const extents = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '${bytes === 1 ? '|' : NATIVE_ORDER}${code}', 'fortran_order': False, 'shape': (${extents}), }`;
  const length = Math.ceil((10 + text.length + 1) / ALIGNMENT) * ALIGNMENT - 10;
  const header = Buffer.from(`${MAGIC}\x01\0\0\0${text.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length, 8);
  return header;
}
