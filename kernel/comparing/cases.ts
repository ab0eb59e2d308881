/** Finds the `%case` lines of a cell, and rewrites its tree so that it has the placements of one. */
import { asPlacementPragma } from '../../compiler/check/pragmas/redistribute.ts';
import type * as syntax from '../../compiler/syntax/tree.ts';
import type { MagicLine } from '../workspace/evaluator.ts';
import { didYouMean, MagicError } from '../workspace/magics/magic.ts';

type Tree = syntax.CompilationUnit;
type Node = syntax.Item | syntax.Expression | (syntax.Declarator & { kind?: undefined });

/** Stands for all the parallel loops of the cell. */
const LOOPS = 'on';

/** For a cell magic that runs its cell as `runs`, in copies of the workspace. */
export function checkAlone({ name, span }: MagicLine, runs: string): void {
  if (/^\s*%%/.test(span.source.text.slice(span.end)))
    throw new MagicError(
      span,
      `no other cell magic can follow %%${name}`,
      `it would not apply to the ${runs}`,
    );
}

export function refuse({ name, span }: MagicLine, under: string): never {
  throw new MagicError(span, `%${name} cannot stand under ${under}`);
}

export function casesAmong(magics: readonly MagicLine[], under: string): MagicLine[] {
  const cases = magics.filter(({ name }) => name === 'case');
  const twice = cases.find(({ title }, k) => cases.findIndex((other) => other.title === title) < k);
  if (twice) throw new MagicError(twice.span, `two cases are named ${twice.title}`);
  const reset = magics.find(({ name }) => name === 'reset');
  if (reset) refuse(reset, under);
  return cases;
}

/** `replace` gives what takes the place of a node, or nothing to look inside it. */
export function rewritten<T>(value: T, replace: (node: Node) => object | undefined): T {
  if (Array.isArray(value)) return value.map((item) => rewritten(item, replace)) as T;
  if (typeof value !== 'object' || value === null || !('span' in value)) return value;
  const replacement = replace(value as unknown as Node);
  if (replacement) return replacement as T;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, rewritten(part, replace)])) as T;
}

function unplaced(pragmas: readonly syntax.Pragma[] = []): syntax.Pragma[] {
  return pragmas.filter(({ name }) => name.text !== 'on' && name.text !== 'dist');
}

function isParallel(node: Node): node is syntax.RangeLoop {
  return node.kind === 'rangeLoop' && (node.keyword === 'foreach' || node.keyword === 'forall');
}

/** For a parallel loop, the pragma goes inside the whole nest, where it can name the indices. */
function placedWork(node: syntax.Statement, on: syntax.Pragma, isInLoop = false): syntax.Statement {
  const pragmas = unplaced(node.pragmas);
  if (isParallel(node)) return { ...node, pragmas, body: placedWork(node.body, on, true) };
  if (node.kind === 'labeled') return { ...node, pragmas, body: placedWork(node.body, on, isInLoop) };
  const [only, another] = node.kind === 'block' && isInLoop ? node.statements : [];
  if (node.kind === 'block' && only && !another && only.kind !== 'variables' && only.kind !== 'class')
    return { ...node, pragmas, statements: [placedWork(only, on, true)] };
  return { ...node, pragmas: [...pragmas, on] };
}

/** A placement on the `new` itself would win over that of the variable. */
function unplacedValue(value: syntax.Initializer): syntax.Initializer {
  if (value.kind === 'annotated')
    return {
      ...value,
      pragmas: unplaced(value.pragmas),
      inner: unplacedValue(value.inner) as syntax.Expression,
    };
  if (value.kind === 'newInitializedArray')
    return { ...value, type: { ...value.type, pragmas: unplaced(value.type.pragmas) } };
  if (value.kind !== 'newArray') return value;
  const [first] = value.dimensions;
  return { ...value, dimensions: value.dimensions.with(0, { ...first, pragmas: unplaced(first.pragmas) }) };
}

function placedData(node: syntax.Declarator, on: syntax.Pragma): syntax.Declarator {
  const { pragmas, initializer } = node;
  return {
    ...node,
    pragmas: [...unplaced(pragmas), on],
    initializer: initializer && unplacedValue(initializer),
  };
}

function isDeclarator(node: Node): node is syntax.Declarator {
  return node.kind === undefined && 'type' in node && 'pragmas' in node;
}

/** Undefined if the name stands for nothing in the cell. `names` receives those that do. */
function placedIn(
  tree: Tree,
  name: string,
  on: syntax.Pragma,
  isLive: boolean,
  names: string[],
): Tree | undefined {
  const topLevel = new Set(tree.items.flatMap((item) => (item.kind === 'variables' ? item.declarators : [])));
  const isOuter = isLive || [...topLevel].some((declarator) => declarator.name.text === name);
  let isFound = false;
  const placed = (node: Node): object | undefined => {
    if (name === LOOPS) return isParallel(node) ? placedWork(node, on) : undefined;
    if (node.kind === 'labeled') {
      names.push(node.label.text);
      return node.label.text === name ? placedWork(node, on) : undefined;
    }
    if (!isDeclarator(node)) return undefined;
    names.push(node.name.text);
    return node.name.text === name && (!isOuter || topLevel.has(node)) ? placedData(node, on) : undefined;
  };
  const items = rewritten(tree.items, (node) => {
    const replacement = placed(node);
    isFound ||= replacement !== undefined;
    return replacement;
  });
  return isFound ? { ...tree, items } : undefined;
}

/**
 * Live arrays are moved before the first code of the cell. The case's own line follows those moves, to mark where
 * they end, and the lines of the other cases are gone. Throws a `MagicError`.
 */
export function withCase(original: Tree, line: MagicLine, live: readonly string[]): Tree {
  let tree = original;
  const setup: syntax.Item[] = [];
  // A label's placement replaces that of all loops.
  const isGeneral = ({ name }: syntax.Pragma) => Number(name.text === LOOPS);
  for (const pragma of line.pragmas!.toSorted((a, b) => isGeneral(b) - isGeneral(a))) {
    const { text, span } = pragma.name;
    const [isLive, names] = [text !== LOOPS && live.includes(text), [...live]];
    const placed = placedIn(tree, text, asPlacementPragma(pragma.value!), isLive, names);
    if (placed) tree = placed;
    else if (isLive) setup.push({ ...line, kind: 'magic', name: 'redistribute', pragmas: [pragma] });
    else if (text === LOOPS) throw new MagicError(span, 'the cell has no foreach or forall for on to place');
    else throw new MagicError(span, `no array or label is named ${text}`, didYouMean(text, names));
  }
  const items = tree.items.filter((item) => item.kind !== 'magic' || item.name !== 'case');
  const isSetting = (item: syntax.Item) =>
    item.kind === 'globalPragmas' || (item.kind === 'magic' && item.name !== 'redistribute');
  const code = items.findIndex((item) => !isSetting(item));
  return {
    ...tree,
    items: items.toSpliced(code < 0 ? items.length : code, 0, ...setup, { ...line, kind: 'magic' }),
  };
}
