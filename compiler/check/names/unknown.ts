/** Errors for names that stand for nothing, with a guess at what was meant. */
import type { Identifier } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import type { ClassInfo } from '../declarations/class.ts';
import { invalid } from '../expressions/build.ts';
import { isLibraryClass } from '../relations.ts';
import type { Invalid } from '../typed.ts';
import { PRIMITIVES } from '../types.ts';
import { didYouMean } from '../wording.ts';
import { findMethods, findType, findVariable, scopesOf } from './lookup.ts';

export type NameKind = 'variable' | 'method' | 'class';

/** Marks the cursor in code that is being typed. */
export const HOLE = '__cursor$';

const OTHER_PACKAGES = ['java.util', 'java.io', 'java.text'];
const LIST_HINT = 'use java.util.Vector, or an array, which setSize can grow';
const MAP_HINT = 'use java.util.Hashtable';
const PRINT_HINT = 'write System.out.println(…)';
const NUMPY_HINT = 'arrays are built in: write new double[4,6] for zeros, and Math.sqrt(a[:]) for a function';
const PLOT_HINT = 'the plots are line, scatter, histogram and image';
const FOREIGN_NAMES = new Map([
  ...['List', 'ArrayList', 'LinkedList'].map((name) => [name, LIST_HINT] as const),
  ...['Map', 'HashMap', 'TreeMap', 'Set', 'HashSet'].map((name) => [name, MAP_HINT] as const),
  ...['print', 'println', 'printf'].map((name) => [name, PRINT_HINT] as const),
  ...['np', 'numpy'].map((name) => [name, NUMPY_HINT] as const),
  ['Thread', 'Spar has no threads: use foreach or each'],
  ['bool', "did you mean 'boolean'?"],
  ['len', 'write a.length, or a.getSize(0) for one dimension'],
]);

/** The keywords that, misspelt, still parse as a name of some kind. */
const KEYWORDS_LIKE: Record<NameKind, readonly string[]> = {
  variable: ['true', 'false', 'null', 'this'],
  method: ['return', 'while', 'super'],
  class: [...Object.keys(PRIMITIVES), 'void', 'var', 'return', 'throw'],
};

function memberNames(holder: ClassInfo, kind: NameKind): string[] {
  return [...holder.supertypes].flatMap((declarer) => declarer.declaredNames(kind, declarer.isLibrary));
}

export function visibleNames(code: Code, kind: NameKind): string[] {
  const { unit } = code.scope;
  const table = ({ variable: 'variables', method: 'methods', class: 'types' } as const)[kind];
  const names = scopesOf(code).flatMap((scope) => {
    if (scope.members) return memberNames(scope.members, kind);
    return table === 'methods' ? [] : [...(scope[table]?.keys() ?? [])];
  });
  const topLevel = unit.layers.flatMap((layer) => [...layer[table].keys()]);
  if (kind !== 'class') return [...names, ...topLevel];
  const imported = [unit.packageName, ...unit.wildcards(), 'spar.lang'].flatMap((opened) =>
    typeof opened === 'string' ? (code.world.classNames(opened) ?? []) : memberNames(opened, kind),
  );
  return [...names, ...topLevel, ...imported];
}

function hintFor(code: Code, name: Identifier, kinds: readonly NameKind[]): string | undefined {
  const { text } = name;
  const home = OTHER_PACKAGES.find((candidate) => code.world.classNames(candidate)?.includes(text));
  if (home && kinds.includes('class')) return `write import ${home}.${text};`;
  if (kinds[0] === 'variable' && findMethods(code, text)) return `'${text}' is a method: write ${text}(…)`;
  if (kinds[0] !== 'variable' && findVariable(code, text)) {
    const subscripting = `; to subscript an array with a tuple v, write ${text}@v`;
    return `'${text}' is a variable${kinds[0] === 'class' ? subscripting : ''}`;
  }
  if (kinds[0] === 'method' && findType(code, name)) return `to make an object, write new ${text}(…)`;
  const math = code.world.findClass('java.lang', 'Math');
  if (math?.kind === 'class' && text.length > 1 && math.declaredNames(kinds[0], true).includes(text)) {
    return `write Math.${text}`;
  }
  const names = kinds.flatMap((kind) => visibleNames(code, kind));
  return FOREIGN_NAMES.get(text) ?? didYouMean(text, [...names, ...KEYWORDS_LIKE[kinds[0]]]);
}

/** `kinds` is what could stand here, the likeliest first. */
export function reportUnknown(code: Code, name: Identifier, ...kinds: NameKind[]): Invalid {
  if (name.text === HOLE) code.world.onHole?.(code);
  const mayBeInherited = scopesOf(code).some((scope) => scope.members?.hasUnknownSupertype);
  const mayBeImported = kinds.includes('class') && code.scope.unit.hasBrokenImport;
  if ((mayBeInherited || mayBeImported) && code.world.errorCount > 0) return invalid(name.span);
  const what = kinds.length > 1 ? 'name' : kinds[0];
  return code.unknown(name, `unknown ${what} '${name.text}'`, hintFor(code, name, kinds));
}

export function reportUnknownMember(
  code: Code,
  holder: ClassInfo,
  name: Identifier,
  kind: NameKind,
): Invalid {
  const { text } = name;
  if (holder.hasUnknownSupertype) return invalid(name.span);
  let hint = didYouMean(text, memberNames(holder, kind));
  if (kind === 'variable' && holder.methodsCalled(text).length > 0) hint = `it is a method: write ${text}()`;
  if (kind === 'method' && holder.fieldsCalled(text).length > 0) hint = 'it is a field: leave out the ()';
  if (isLibraryClass(holder, 'spar.lang.Plot')) hint ??= PLOT_HINT;
  const what = kind === 'variable' ? 'field' : kind;
  return code.unknown(name, `${holder.displayName} has no ${what} '${text}'`, hint);
}

/** For `a.b.c` that names neither a variable nor a class: blames the first part that is no package. */
export function reportUnknownPath(code: Code, path: readonly Identifier[], ...kinds: NameKind[]): Invalid {
  for (let length = path.length - 1; length > 0; length--) {
    const packageName = dotted(path.slice(0, length));
    const names = code.world.classNames(packageName);
    if (!names) continue;
    const { text } = path[length];
    const hint = FOREIGN_NAMES.get(text) ?? didYouMean(text, names);
    if (length === path.length - 1 || names.length > 0) {
      return code.unknown(path[length], `package ${packageName} has no class '${text}'`, hint);
    }
    return code.unknown(path[length], `unknown package '${dotted(path.slice(0, length + 1))}'`);
  }
  return reportUnknown(code, path[0], ...kinds);
}

export function dotted(path: readonly Identifier[]): string {
  return path.map(({ text }) => text).join('.');
}
