// What Shift-Tab shows. Cursors count UTF-16 code units.
import type { Description } from '../../../compiler/assist/descriptions.ts';
import { LOOP_WORDS } from '../../../compiler/assist/loop-words.ts';
import { PRAGMA_WORDS } from '../../../compiler/assist/pragma-words.ts';
import { Prefix } from '../../../compiler/assist/prefix.ts';
import { lookFrom, type Viewpoint } from '../../../compiler/assist/viewpoint.ts';
import { isString } from '../../../compiler/check/relations.ts';
import { typeName, type Type } from '../../../compiler/check/types.ts';
import { placementTable } from '../../display/index.ts';
import { describeLayout, describeValue } from '../describe.ts';
import { findArray, PATH } from '../magics/array-path.ts';
import { helpOf, MagicError } from '../magics/magic.ts';
import { findMagic } from '../magics/registry.ts';
import type { Session } from '../session.ts';
import { endOfWord, siteAt, type NameSite } from './site.ts';

const IS_PATH = new RegExp(`^${PATH}$`, 'u');

function formatted(descriptions: readonly Description[]): string {
  return descriptions
    .flatMap(({ signature, doc }) => (doc ? [signature, doc.replace(/^(?=.)/gm, '    ')] : signature))
    .join('\n');
}

/** The live array that a path such as `grid.u` leads to. Looking runs none of the program. */
function liveArray(session: Session, text: string) {
  if (!IS_PATH.test(text)) return undefined;
  try {
    return findArray(session, {
      text,
      span: { source: { name: '', text, dialect: 'spar' }, start: 0, end: 0 },
    });
  } catch (error) {
    if (error instanceof MagicError) return undefined;
    throw error;
  }
}

/** Whether its text can be had without a `toString` of the user's, which might assign, communicate or never end. */
function isPlain(type: Type): boolean {
  return type.kind === 'tuple' ? type.elements.every(isPlain) : type.kind !== 'class' || isString(type);
}

/** What is known of an expression's present value, if it starts at a name that still means what it did when run. */
function present(session: Session, view: Viewpoint, expression: string): () => string[] {
  const [name] = expression.split(/[.[]/, 1);
  const [root] = view.names(undefined, (each) => each === name);
  const { evaluator } = session;
  const isLive =
    root?.kind === 'class' ||
    (root?.global && root.global === evaluator.compiler.checker.variables().get(name));
  // Later, since the library's code may have to be compiled, which the checker cannot do while it is at the cursor.
  return () => {
    if (!isLive) return [];
    const value = evaluator.variables().get(expression);
    const array = liveArray(session, expression);
    if (!array) return value && isPlain(value.typed.type) ? [describeValue(value)] : [];
    const summary = value ? describeValue(value) : describeLayout(array.layout.shape, array.placement);
    // The table's title says the same.
    const [, ...table] = array.placement ? String(placementTable(array).data['text/plain']).split('\n') : [];
    return table.length > 0 ? [summary, '', ...table] : [summary];
  };
}

function describeName(session: Session, code: string, site: NameSite, name: string, isCall: boolean) {
  const { qualifier, from, only } = site;
  const found = lookFrom(session.evaluator.compiler, code, from, (view) => {
    const all = view.names(qualifier, (each) => each === name);
    const likely = only === 'classes' ? 'class' : 'method';
    const named = all.find(({ kind }) => (kind === likely) === (isCall || only === 'classes')) ?? all[0];
    const expression = qualifier ? `${qualifier}.${name}` : name;
    return (
      named && { text: formatted(named.describe()), value: named.type && present(session, view, expression) }
    );
  });
  return found && [found.text, ...(found.value?.() ?? [])].join('\n');
}

function describeWord(session: Session, code: string, cursor: number): string | undefined {
  const site = siteAt(code, cursor);
  const end = endOfWord(code, cursor);
  const word = code.slice(site.start, end);
  if (site.kind === 'magic') {
    const magic = findMagic(word);
    return magic && helpOf(magic);
  }
  if (site.kind === 'name' && !site.qualifier && LOOP_WORDS.has(word))
    return formatted([LOOP_WORDS.get(word)!]);
  if (site.kind === 'name' && word)
    return describeName(session, code, site, word, /^\s*\(/.test(code.slice(end)));
  if (site.kind !== 'pragma') return undefined;
  const meant = PRAGMA_WORDS.find(({ name, place }) => name === word && place === site.place);
  if (meant) return formatted([meant]);
  return word ? describeName(session, code, { kind: 'name', from: site.from }, word, false) : undefined;
}

/** For a cursor just after a subscript, as in `levels[2]`. */
function describeElement(session: Session, code: string, prefix: Prefix): string | undefined {
  const { last, tokens, text } = prefix;
  if (last?.kind !== ']' || last.end !== text.length) return undefined;
  const { start } = tokens[prefix.startOfOperand(tokens.length - 1)];
  const expression = text.slice(start);
  const [type, value] = lookFrom(
    session.evaluator.compiler,
    code,
    start,
    (view) => [view.typeOf(expression), present(session, view, expression)] as const,
  );
  return type && [`${typeName(type)} ${expression}`, ...value()].join('\n');
}

/** The call, the subscripted array or the pragma's word in whose brackets the cursor is. */
function describeEnclosing(session: Session, code: string, prefix: Prefix): string | undefined {
  for (const bracket of prefix.open.toReversed()) {
    if (prefix.kindAt(bracket) === '{') break;
    const heads = [prefix.tokens[bracket - 1], prefix.tokens[bracket + 1]];
    const isInPragma = prefix.open.some((outer) => outer <= bracket && prefix.kindAt(outer) === '<$');
    const head = heads[isInPragma ? 1 : 0];
    const described = head?.kind === 'identifier' && describeWord(session, code, head.end);
    if (described) return described;
  }
  return undefined;
}

export function inspect(session: Session, code: string, cursor: number): string | undefined {
  // Between the percent signs and before them, the name is still to come.
  const at = cursor + (/^%+(?=\w)/.exec(code.slice(cursor))?.[0].length ?? 0);
  const described = describeWord(session, code, at);
  if (described) return described;
  const { magic } = siteAt(code, at);
  if (magic) return helpOf(magic);
  const prefix = new Prefix(code.slice(0, cursor));
  return describeElement(session, code, prefix) ?? describeEnclosing(session, code, prefix);
}
