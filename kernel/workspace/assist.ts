// Help with code that is being typed. Cursors count UTF-16 code units.
import { parse } from '../../compiler/syntax/parse.ts';
import type { Completeness, Completions } from './cell.ts';
import { describeValue } from './describe.ts';
import type { Evaluator } from './evaluator.ts';
import { helpOf } from './magics/magic.ts';
import { splitCellMagics } from './magics/preparation.ts';
import { findMagic, MAGICS } from './magics/registry.ts';

type Match = Completions['matches'][number];

const NAME_PART = /[\p{ID_Continue}$]/u;
const MAGIC_PART = /[\p{ID_Continue}$-]/u;
const INDENT = '    ';
/** JupyterLab's words for what a completion is. */
const TYPES = { variable: 'instance', method: 'function', class: 'class' } as const;

const cellOf = (text: string) => splitCellMagics({ name: '', text, dialect: 'spar' }).body;

function lineAround(code: string, cursor: number): [before: string, after: string] {
  const before = code.slice(0, cursor);
  return [before.slice(before.lastIndexOf('\n') + 1), code.slice(cursor).split('\n', 1)[0]];
}

function leadingRun(characters: string[], part: RegExp): string[] {
  const end = characters.findIndex((character) => !part.test(character));
  return end < 0 ? characters : characters.slice(0, end);
}

const wordStarting = (text: string, part = NAME_PART) => leadingRun([...text], part).join('');
const wordEnding = (text: string, part = NAME_PART) =>
  leadingRun([...text].reverse(), part)
    .reverse()
    .join('');

/** The top-level names of earlier cells, and those that this cell declares, as far as it can be parsed. */
function namesIn(evaluator: Evaluator, code: string): Match[] {
  const declared = parse(cellOf(code)).tree.items.flatMap((item): Match[] => {
    if (item.kind === 'variables')
      return item.declarators.map(({ name }) => ({ text: name.text, type: TYPES.variable }));
    if (item.kind === 'method' || item.kind === 'class')
      return [{ text: item.name.text, type: TYPES[item.kind] }];
    return [];
  });
  return [...evaluator.names().map(({ name, kind }) => ({ text: name, type: TYPES[kind] })), ...declared];
}

function candidates(evaluator: Evaluator, code: string, line: string): [typed: string, matches: Match[]] {
  const [, magic, rest] = /^\s*(%%?\w*)(.*)/.exec(line) ?? [];
  if (magic && !rest) return [magic, MAGICS.map(({ name }) => ({ text: name, type: 'magic' }))];
  const words = magic ? findMagic(magic)?.words?.() : undefined;
  if (words) return [wordEnding(line, MAGIC_PART), words.map((text) => ({ text, type: 'keyword' }))];
  const typed = wordEnding(line);
  const isMember = line.slice(0, line.length - typed.length).endsWith('.');
  const names = isMember ? [] : namesIn(evaluator, code);
  return [typed, magic ? names.filter(({ type }) => type === TYPES.variable) : names];
}

export function complete(evaluator: Evaluator, code: string, cursor: number): Completions {
  const [typed, all] = candidates(evaluator, code, lineAround(code, cursor)[0]);
  // `%ti` is on its way to `%%time` too.
  const fits = ({ text }: Match) =>
    text.startsWith(typed) || (typed[0] === '%' && text.startsWith(`%${typed}`));
  const unique = new Map(all.filter(fits).map((match) => [match.text, match]));
  const matches = [...unique.values()].sort((a, b) => (a.text < b.text ? -1 : 1));
  return { start: cursor - typed.length, end: cursor, matches };
}

/** The name of the method whose arguments the end of `text` is in. */
function calledName(text: string): string {
  for (let k = text.length - 1, depth = 0; k >= 0; k--) {
    if (text[k] === ')') depth++;
    if (text[k] === '(' && depth-- === 0) return wordEnding(text.slice(0, k).trimEnd());
  }
  return '';
}

function describeName(evaluator: Evaluator, wanted: string): string | undefined {
  const lines = evaluator
    .names()
    .filter(({ name }) => name === wanted)
    .map(({ kind, description }) => {
      const value = kind === 'variable' ? evaluator.variables().get(wanted) : undefined;
      return value ? `${description}\n${describeValue(value)}` : description;
    });
  return lines.join('\n') || undefined;
}

export function inspect(evaluator: Evaluator, code: string, cursor: number): string | undefined {
  const [before, after] = lineAround(code, cursor);
  const described = describeName(evaluator, wordEnding(before) + wordStarting(after));
  const [, name] = /^\s*(%%?\w+)/.exec(before + after) ?? [];
  const magic = name ? findMagic(name) : undefined;
  const isOnMagicName = !/\S\s/.test(before);
  if (magic && (isOnMagicName || !described)) return helpOf(magic);
  return described ?? describeName(evaluator, calledName(before));
}

export function completeness(code: string): Completeness {
  const body = cellOf(code);
  const { diagnostics, incomplete } = parse(body);
  const awaitsBody = body.text !== code && body.text.trim() === '';
  if (!incomplete && !awaitsBody) return { status: diagnostics.length ? 'invalid' : 'complete' };
  const [line] = lineAround(code, code.length);
  const indent = line.slice(0, line.length - line.trimStart().length);
  return { status: 'incomplete', indent: /[{([]$/.test(line.trimEnd()) ? indent + INDENT : indent };
}
