// What kind of thing is being written at a cursor.
import { openPragma, placeInPragma, type PragmaPlace } from '../../../compiler/assist/pragma-words.ts';
import { Prefix } from '../../../compiler/assist/prefix.ts';
import type { CellMagic, LineMagic } from '../magics/magic.ts';
import { findMagic } from '../magics/registry.ts';

export type Magic = LineMagic | CellMagic;

/** A name of the program, perhaps after a `qualifier` and a dot. `from` is where in the cell its scope is taken. */
export interface NameSite {
  readonly kind: 'name';
  readonly qualifier?: string;
  readonly from: number;
  readonly only?: 'variables' | 'arrays' | 'classes' | 'imports';
}

export interface PragmaSite {
  readonly kind: 'pragma';
  readonly place: PragmaPlace;
  readonly prefix: Prefix;
  readonly from: number;
}

type Kinds =
  | NameSite
  | PragmaSite
  | { readonly kind: 'nothing' | 'path' | 'magic' }
  | { readonly kind: 'option'; readonly words: readonly string[] };

/** `start` is that of the word which the cursor is in. `magic` is the one on whose line it is. */
export type Site = Kinds & { readonly start: number; readonly magic?: Magic };

const NAME_PART = /[\p{ID_Continue}$]/u;
const LONGEST_PATH = 1000;
const OPTION_PART = /[\p{ID_Continue}$-]/u;

/** The offset at which the run of `part` that ends the text starts. A pattern ending in `+$` would be quadratic. */
function startOfRun(text: string, part: RegExp): number {
  const line = [...text.slice(text.lastIndexOf('\n') + 1)];
  return (
    text.length - line.slice(line.findLastIndex((character) => !part.test(character)) + 1).join('').length
  );
}

export function endOfWord(code: string, cursor: number): number {
  return cursor + /^[\p{ID_Continue}]*(?:\$(?!>)\p{ID_Continue}*)*/u.exec(code.slice(cursor))![0].length;
}

/** A `$` is part of a name, but for that of `<$`. */
function startOfWord(before: string): number {
  const start = startOfRun(before, NAME_PART);
  return before.startsWith('<$', start - 1) && start > 0 ? start + 1 : start;
}

function siteInCode(before: string): Site {
  const start = startOfWord(before);
  const prefix = new Prefix(before.slice(0, start));
  const { tokens, last } = prefix;
  if (prefix.endsIn === 'comment' || /^\d/.test(before.slice(start))) return { kind: 'nothing', start };
  const pragma = openPragma(prefix);
  if (prefix.endsIn === 'string') {
    if (last!.text[0] !== '"') return { kind: 'nothing', start };
    if (pragma === undefined) return { kind: 'path', start: last!.start + 1 };
    return { kind: 'pragma', place: 'dist', prefix, from: tokens[pragma].start, start };
  }
  if (pragma !== undefined) {
    const from = tokens[pragma].start;
    if (last!.kind === '@') return { kind: 'name', only: 'variables', from, start };
    return { kind: 'pragma', place: placeInPragma(prefix, pragma), prefix, from, start };
  }
  // The dot of `1.` belongs to the number.
  if (last?.kind === 'literal' && last.end === start) return { kind: 'nothing', start };
  const isMember = last?.kind === '.' && tokens.length > 1;
  let first = isMember ? prefix.startOfOperand(tokens.length - 2) : tokens.length;
  const isCreation = prefix.kindAt(first) === 'new' && ![')', ']', '}'].includes(tokens.at(-2)!.kind);
  if (isCreation) first++;
  const qualifier = isMember ? before.slice(tokens[first].start, last.start).trim() : undefined;
  const keyword = tokens[first - 1];
  if (keyword?.kind === 'new' || keyword?.kind === 'import')
    return {
      kind: 'name',
      qualifier,
      only: keyword.kind === 'new' ? 'classes' : 'imports',
      from: keyword.start,
      start,
    };
  return { kind: 'name', qualifier, from: tokens[first]?.start ?? start, start };
}

/** The argument is read as if `lead` stood before it in a cell of its own. Names are those at the magic's line. */
function siteInArgument(before: string, line: number, argument: string, lead = ''): Site {
  const site = siteInCode(lead + argument);
  const start = site.start - lead.length + before.length - argument.length;
  return 'from' in site ? { ...site, start, from: line } : { ...site, start };
}

function siteInMagic(before: string, line: number): Site {
  const [, name, argument] = /^(%*\S*)(.*)/s.exec(before.slice(line))!;
  if (!argument) return { kind: 'magic', start: line };
  const magic = findMagic(name);
  if (!magic) return { kind: 'nothing', start: before.length };
  const earlier = argument.split(/[\s,]+/).slice(1, -1);
  const plain = siteInArgument(before, line, argument);
  const isPlacement =
    magic.parameters.includes('PLACEMENT') &&
    (new Prefix(argument).open.length > 0 || /[=@]"?[^\s,]*$/.test(argument));
  if (isPlacement) return { ...siteInArgument(before, line, argument, '<$ on='), magic };
  if (plain.kind !== 'name') return { ...plain, magic };
  // The manual form says `csv=FILE` or `save FILE` where a path goes without quotes.
  const [, key, separator, value] = /\s([\w-]+)(=|\s+)([^\s=]*)$/.exec(argument.slice(-LONGEST_PATH)) ?? [];
  if (key && new RegExp(`\\b${key}[= ]\\[?FILE`).test(magic.parameters))
    return { kind: 'path', start: before.length - value.length, magic };
  const start = startOfRun(before, OPTION_PART);
  if (separator === '=' && magic.words) return { kind: 'nothing', start, magic };
  const words = before[start] === '-' ? (magic.parameters.match(/--[\w-]+/g) ?? []) : magic.words?.(earlier);
  if (words) return { kind: 'option', words, start, magic };
  return { ...plain, only: magic.parameters.includes('ARRAY') ? 'arrays' : 'variables', magic };
}

export function siteAt(code: string, cursor: number): Site {
  const before = code.slice(0, cursor);
  // Percent signs are a magic only once a letter follows.
  const { endsIn, last } = new Prefix(before.endsWith('%') ? `${before}x` : before);
  return endsIn === 'magic' ? siteInMagic(before, last!.start) : siteInCode(before);
}
