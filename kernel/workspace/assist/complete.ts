// Completion in code that is being typed. Cursors count UTF-16 code units.
import { declaredProcessors, lambdaIndices, PRAGMA_WORDS } from '../../../compiler/assist/pragma-words.ts';
import { lookFrom, type Named } from '../../../compiler/assist/viewpoint.ts';
import { isTemplate, PRIMITIVES } from '../../../compiler/check/types.ts';
import { JAVA_KEYWORDS, SPAR_KEYWORDS } from '../../../compiler/syntax/lexer/tokens.ts';
import type { Completions } from '../cell.ts';
import { MAGICS } from '../magics/registry.ts';
import type { Session } from '../session.ts';
import { packagesIn, pathsLike } from './files.ts';
import { siteAt, type NameSite, type PragmaSite, type Site } from './site.ts';

type Match = Completions['matches'][number];

/** JupyterLab's words for what a completion is. */
const TYPES = { variable: 'instance', field: 'property', method: 'function', class: 'class' } as const;
/** The user's variables come before the library's classes. */
const ORDER = ['instance', 'property', 'function', 'keyword', 'class', 'module'];
const KEYWORDS = [...JAVA_KEYWORDS, ...SPAR_KEYWORDS, 'forall', 'var', 'true', 'false', 'null'].filter(
  (word) => word !== 'const' && word !== 'goto',
);

const matchesOf = (type: string, texts: readonly string[]) => texts.map((text): Match => ({ text, type }));

/** An object or a class may lead to an array. */
const FITS: Record<NonNullable<NameSite['only']>, (named: Named, site: NameSite) => boolean> = {
  variables: ({ type }) => type !== undefined,
  arrays: ({ type }) => type?.kind === 'array' || (type?.kind === 'class' && !type.isLibrary),
  classes: ({ kind }) => kind === 'class',
  imports: ({ kind }, { qualifier }) => kind === 'class' && qualifier !== undefined,
};

function names({ evaluator }: Session, code: string, site: NameSite, typed: string): Match[] {
  const { qualifier, only, from } = site;
  const matches = lookFrom(evaluator.compiler, code, from, (view) =>
    view
      .names(qualifier, (name) => name.startsWith(typed))
      .filter((named) => !named.isAhead && (!only || FITS[only](named, site)))
      .map(({ name, kind }): Match => ({ text: name, type: TYPES[kind] })),
  );
  if (only === 'variables' || only === 'arrays') return matches;
  const packages = qualifier || only ? matchesOf('module', packagesIn(qualifier)) : [];
  const keywords =
    qualifier || only === 'imports' ? [] : only ? Object.keys(PRIMITIVES) : typed ? KEYWORDS : [];
  return [...matches, ...packages, ...matchesOf('keyword', keywords)];
}

function pragmaWords(
  { evaluator, machine }: Session,
  code: string,
  { place, prefix, from }: PragmaSite,
): Match[] {
  const words = PRAGMA_WORDS.filter((word) => word.place === place).map(({ name }) => name);
  if (place !== 'value') return matchesOf('keyword', words);
  const templates = lookFrom(evaluator.compiler, code, from, (view) =>
    view.variables().flatMap(({ name, type }) => (isTemplate(type!) ? [name] : [])),
  );
  const isSubscript = prefix.open.some((at) => prefix.kindAt(at) === '[');
  const own = isSubscript
    ? lambdaIndices(prefix)
    : [...machine.processors.knownNames, ...declaredProcessors(prefix), ...templates];
  return [...matchesOf('instance', own), ...matchesOf('keyword', words)];
}

function candidates(session: Session, code: string, site: Site, typed: string): Match[] {
  switch (site.kind) {
    case 'nothing':
      return [];
    case 'path':
      return matchesOf('path', pathsLike(typed));
    case 'magic':
      return MAGICS.map(({ name }) => ({ text: name, type: 'magic' }));
    case 'option':
      return matchesOf('keyword', site.words);
    case 'pragma':
      return pragmaWords(session, code, site);
    case 'name':
      return names(session, code, site, typed);
  }
}

export function complete(session: Session, code: string, cursor: number): Completions {
  const site = siteAt(code, cursor);
  const typed = code.slice(site.start, cursor);
  // `%ti` is on its way to `%%time` too.
  const fits = ({ text }: Match) =>
    text.startsWith(typed) || (site.kind === 'magic' && text.startsWith(`%${typed}`));
  const all = candidates(session, code, site, typed).filter(fits);
  const matches = [...new Map(all.toReversed().map((match) => [match.text, match])).values()].sort(
    (a, b) => ORDER.indexOf(a.type) - ORDER.indexOf(b.type) || (a.text < b.text ? -1 : 1),
  );
  return { start: site.start, end: cursor, matches };
}
