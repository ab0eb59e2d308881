/** What may be said about a file besides its path, as in `skip=2 delimiter=";"`. */
import { DataError, quoted } from './error.ts';

export const FORMATS = ['npy', 'npz', 'csv', 'tsv', 'mtx'] as const;
export type Format = (typeof FORMATS)[number];

export interface Options {
  readonly format: Format;
  /** The array of an archive. */
  readonly member?: string;
  /** The member to take if none is named and the archive has this one. */
  readonly preferred?: string;
  /** The lines above a table's numbers, and the columns before them. */
  readonly skip?: number;
  readonly labels?: number;
  /** How many columns to take after those. */
  readonly columns?: number;
  /** A space stands for any run of blanks. */
  readonly delimiter?: string;
  readonly decimal?: '.' | ',';
  /** What an empty field stands for. */
  readonly missing?: number;
}

type Name = Exclude<keyof Options, 'format'>;

const TABLES: readonly Format[] = ['csv', 'tsv'];
const count = (text: string) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined);
const DELIMITERS: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };

/** The formats that have each, what it takes, and how that is read. */
const KNOWN: Record<Name, readonly [readonly Format[], string, (text: string) => unknown]> = {
  member: [['npz'], 'a name', (text) => text || undefined],
  preferred: [FORMATS, 'a name', (text) => text],
  skip: [TABLES, 'a number of lines', count],
  labels: [TABLES, 'a number of columns', count],
  columns: [TABLES, 'a number of columns', (text) => count(text) || undefined],
  delimiter: [
    TABLES,
    'tab, space or one mark in quotes',
    (text) => (Object.hasOwn(DELIMITERS, text) ? DELIMITERS[text] : /^[^\w"\n\r.+-]$/.exec(text)?.[0]),
  ],
  decimal: [TABLES, '"." or ","', (text) => /^[.,]$/.exec(text)?.[0]],
  missing: [
    TABLES,
    'a number or NaN',
    (text) => (/^nan$/i.test(text) ? NaN : text && !Number.isNaN(Number(text)) ? Number(text) : undefined),
  ],
};

const FOR_SAVING: readonly string[] = ['member', 'preferred', 'delimiter', 'decimal'];
const BY_EXTENSION: Readonly<Record<string, Format>> = { txt: 'csv', dat: 'csv', tab: 'tsv', mm: 'mtx' };

function formatOf(path: string, stated: string | undefined, verb: 'load' | 'save'): Format {
  const unpacked = verb === 'load' ? path.replace(/\.gz$/i, '') : path;
  const name = stated ?? /\.(\w+)$/.exec(unpacked)?.[1].toLowerCase() ?? '';
  const format =
    FORMATS.find((each) => each === name) ?? (Object.hasOwn(BY_EXTENSION, name) && BY_EXTENSION[name]);
  if (format) return format;
  const problem = stated ? `there is no format ${quoted(stated)}` : 'its name does not tell the format';
  throw new DataError(`${problem}: give format= one of ${FORMATS.join(', ')}`);
}

export function parseOptions(path: string, text: string, verb: 'load' | 'save'): Options {
  const given = new Map<string, string>();
  const rest = text.replace(
    /[\s,]*(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s,]+|,))/gy,
    (_, name: string, ...values) => {
      if (given.has(name)) throw new DataError(`the option ${name} is given twice`);
      given.set(name, (values[0] ?? values[1] ?? values[2]) as string);
      return '';
    },
  );
  if (rest.trim()) throw new DataError(`expected an option such as skip=1, not ${quoted(rest.trim())}`);
  const format = formatOf(path, given.get('format'), verb);
  given.delete('format');
  const usable = (Object.keys(KNOWN) as Name[]).filter(
    (name) => KNOWN[name][0].includes(format) && (verb === 'load' || FOR_SAVING.includes(name)),
  );
  const entries = Array.from(given, ([name, written]) => {
    const known = usable.find((each) => each === name);
    const names = ['format', ...usable.filter((each) => each !== 'preferred')].join(', ');
    if (!known) throw new DataError(`there is no option ${name} to ${verb} ${format}; there are: ${names}`);
    const value = KNOWN[known][2](written);
    if (value === undefined) throw new DataError(`${name} takes ${KNOWN[known][1]}, not ${quoted(written)}`);
    return [name, value];
  });
  return { format, ...Object.fromEntries(entries) } as Options;
}
