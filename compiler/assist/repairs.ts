/** Makes unfinished code parse, with a hole at the cursor that the checker will come to in the right scope. */
import { LIMITS } from '../check/limits.ts';
import { HOLE } from '../check/names/unknown.ts';
import type { Token } from '../syntax/lexer/tokens.ts';
import { Prefix } from './prefix.ts';

/** A call is both an expression and a statement, and a block can stand in a class as well. */
const EXPRESSION = `${HOLE}()`;
const STATEMENT = `{ ${HOLE}(); }`;
const MOST_STATEMENTS_BACK = 4;
const CLOSERS: Partial<Record<Token['kind'], string>> = {
  '(': ')',
  '[': ']',
  '(|': '|)',
  '<$': '$>',
  '{': '}',
};

function isBlock(prefix: Prefix, bracket: number): boolean {
  if (prefix.kindAt(bracket) !== '{') return false;
  // In a run of braces the first decides. An array's initialiser has one for each dimension at most.
  let first = bracket;
  while (prefix.kindAt(first - 1) === '{' && bracket - first < LIMITS.rank) first--;
  const before = prefix.kindAt(first - 1);
  return before !== '=' && before !== ']' && before !== ',';
}

function closerOf(prefix: Prefix, bracket: number): string {
  if (isBlock(prefix, bracket)) return '; }';
  if (prefix.kindAt(bracket - 1) !== 'for') return CLOSERS[prefix.tokens[bracket].kind]!;
  const header = [...prefix.backwards()]
    .filter((index) => index > bracket)
    .map((index) => prefix.kindAt(index));
  const semicolons = header.filter((kind) => kind === ';').length;
  return semicolons === 0 && header.includes(':') ? ')' : `${';'.repeat(Math.max(0, 2 - semicolons))})`;
}

function closing(prefix: Prefix, brackets: readonly number[]): string {
  return brackets
    .toReversed()
    .map((bracket) => closerOf(prefix, bracket))
    .join('');
}

/** The tokens that lead up to the `{` of a block, in order. */
function headerOf(prefix: Prefix, brace: number): number[] {
  const header: number[] = [];
  for (const index of prefix.backwards(brace)) {
    if ([';', '{', '}', 'magic'].includes(prefix.tokens[index].kind)) break;
    header.unshift(index);
  }
  return header;
}

/**
 * Rewrites what would keep the checker out of the open blocks: a `try` or a `do` that has no end yet, and a template,
 * which is checked only where it is used. Its parameters become classes and constants of their own.
 */
function enterable(prefix: Prefix): string {
  const texts = prefix.tokens.map(({ text }) => text);
  let standIns = '';
  for (const brace of prefix.open.filter((bracket) => isBlock(prefix, bracket))) {
    if (['try', 'do'].includes(texts[brace - 1])) texts[brace - 1] = '';
    const header = headerOf(prefix, brace);
    const list = header.find((index) => [')', '|)'].includes(prefix.tokens[index].kind));
    if (list === undefined) continue;
    const first = prefix.startOfGroup(list);
    for (let index = first; index < list; index++) {
      if (prefix.kindAt(index) !== 'type') continue;
      standIns += `class ${texts[index + 1]} { } `;
      texts.splice(index, 2, 'int', `${HOLE}${index}`);
    }
    if (!['class', 'interface'].includes(texts[first - 2])) continue;
    const parameters = texts.slice(first + 1, list).join(' ');
    texts.fill('', first, list + 1);
    texts[brace] += parameters.replace(/([^,]+),?/g, 'static final $1 = 1;');
  }
  const spaced = prefix.tokens.map(
    ({ start }, k) => prefix.text.slice(prefix.tokens[k - 1]?.end ?? 0, start) + texts[k],
  );
  return standIns + spaced.join('') + prefix.text.slice(prefix.last?.end ?? 0);
}

function* statementStarts(prefix: Prefix): Generator<number> {
  let count = 0;
  for (const index of prefix.backwards()) {
    const { kind, end } = prefix.tokens[index];
    if (kind !== ';' && kind !== '}' && kind !== 'magic' && !isBlock(prefix, index)) continue;
    yield end;
    if (++count === MOST_STATEMENTS_BACK) return;
  }
}

/** Texts with a hole at `offset`, or as near before it as can be. The best come first. */
export function* repairs(text: string, offset: number): Generator<string> {
  const prefix = new Prefix(text.slice(0, offset));
  const head = enterable(prefix) + EXPRESSION;
  const inStatement = prefix.open.slice(prefix.open.findLastIndex((bracket) => isBlock(prefix, bracket)) + 1);
  // What comes later may declare methods and fields.
  const tail = text.slice(offset).replace(/^[^{}\n]*/, '');
  const outer = prefix.open.slice(0, prefix.open.length - inStatement.length);
  const closers = closing(prefix, inStatement);
  // An element is no statement until it is assigned, and a `?` needs its colon.
  for (const end of [closers, `${closers} = 0`, ` : 0${closers}`]) {
    yield `${head}${end};${tail}`;
    yield `${head}${end}${closing(prefix, outer)};`;
  }
  for (const start of statementStarts(prefix))
    yield `${enterable(new Prefix(text.slice(0, start)))}\n${STATEMENT}${text.slice(start)}`;
  yield STATEMENT + text;
}
