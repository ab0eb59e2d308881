/** `%load [TYPE] NAME … "PATH" [OPTION …] [PLACEMENT]` and `%save ARRAY … "PATH" [OPTION …]`. */
import { spanText } from '../../source.ts';
import type { DataMagic, Expression, Magic, Pragma } from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { parseArgument } from './placing.ts';
import { parsePragma, parsePragmaGroup, parsePragmaValue } from './pragmas.ts';
import { parseType } from './types.ts';

const PLACING = ['on', 'dist', 'slabs'];

/** A path is taken as written, so that a backslash in it is no escape. */
const PATH = /"([^"]*)"|'([^']*)'/;

function repeatedly<T>(cursor: Cursor, parse: (cursor: Cursor) => T): T[] {
  const items: T[] = [];
  while (!cursor.at('end')) {
    items.push(parse(cursor));
    cursor.accept(',');
  }
  return items;
}

function parseName(cursor: Cursor): Expression {
  const { text, span } = cursor.identifier("an array's name");
  return { kind: 'name', name: text, span };
}

function parseSaved(cursor: Cursor): Expression {
  return cursor.peek().kind === 'identifier' && cursor.at('identifier')
    ? parseName(cursor)
    : parseExpression(cursor);
}

function parseDeclared(cursor: Cursor): Pick<DataMagic, 'type' | 'arrays'> {
  const hasType = !cursor.at('identifier') || cursor.peek().kind === '[';
  const type = hasType ? parseType(cursor) : undefined;
  if (type && (type.kind !== 'array' || type.element.kind !== 'primitive' || typeof type.rank !== 'number'))
    cursor.reject(
      type.span,
      'a file holds an array of numbers or booleans',
      'as in %load double[*,*] m "m.csv"',
    );
  if (cursor.at('end')) parseName(cursor);
  return { type: type as DataMagic['type'], arrays: repeatedly(cursor, parseName) };
}

/** A placement may stand without its `on=`, or between `<$` and `$>`. */
function parseSettings(cursor: Cursor): Pragma[] {
  if (cursor.at('<$')) return parsePragmaGroup(cursor);
  if (cursor.peek().kind === '=') return [parsePragma(cursor)];
  const value = parsePragmaValue(cursor);
  const text = value.kind === 'literal' && value.type === 'string' ? 'dist' : 'on';
  return [{ name: { text, span: value.span }, value, span: value.span }];
}

/** Without `data` after an error. */
export function withData(cursor: Cursor, magic: Magic): Magic {
  const { name, argument, argumentSpan } = magic;
  const found = PATH.exec(argument);
  const path = found?.[1] ?? found?.[2];
  if (!path || found!.index === 0) {
    const expected = found?.index === 0 ? "an array's name" : 'a path in quotes';
    cursor.report(magic.span, `expected ${expected}`, `as in %${name} m "m.npy"`);
    return magic;
  }
  const start = argumentSpan.start + found!.index;
  const pathSpan = { ...argumentSpan, start, end: start + found![0].length };
  const named = parseArgument(cursor, { ...argumentSpan, end: start }, (inner) =>
    name === 'load' ? parseDeclared(inner) : { arrays: repeatedly(inner, parseSaved) },
  );
  const rest = { ...argumentSpan, start: pathSpan.end };
  const settings = parseArgument(cursor, rest, (inner) => repeatedly(inner, parseSettings).flat());
  if (!named || !settings) return magic;
  const placement = settings.filter((pragma) => PLACING.includes(pragma.name.text));
  if (name === 'save' && placement.length > 0) cursor.report(placement[0].span, 'a file has no placement');
  const options = settings
    .filter((pragma) => !placement.includes(pragma))
    .map(({ name: { text }, value }) => `${text}=${value ? spanText(value.span) : ''}`)
    .join(' ');
  return { ...magic, data: { ...named, path, pathSpan, options, placement } };
}
