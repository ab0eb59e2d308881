/**
 * Puts before each `%load` and `%save` the code that it stands for, so that all which can run, explain or rewrite a
 * cell can do so with these too. `%load m "m.npy"` becomes
 *
 *     double[] m = (double[]) ArrayFile.load(new double[ArrayFile.extent(new double[0], "m.npy", …, 0)], "m.npy", …);
 */
import { upTo } from '../runtime/layout/integer.ts';
import { typeName, type Type as CheckedType } from './check/types.ts';
import type { Diagnostic } from './diagnostic.ts';
import { spanText, type Span } from './source.ts';
import type {
  CompilationUnit,
  DataMagic,
  Expression,
  Item,
  Name,
  PrimitiveName,
  Type,
} from './syntax/tree.ts';

export interface FileType {
  readonly element: string;
  readonly rank: number;
}

/** The types that were taken from files, by the offsets of their names. */
export type LoadedTypes = Readonly<Record<number, FileType>>;

/** Gives the type of the array in a file, or else why there is none. */
export type FileTypes = (path: string, options: string) => FileType | string;

export interface Surroundings {
  readonly typeOfFile: FileTypes;
  typeOfVariable(name: string): CheckedType | undefined;
}

const text = (value: string, span: Span): Expression => ({ kind: 'literal', type: 'string', value, span });
const int = (value: number, span: Span): Expression => ({ kind: 'literal', type: 'int', value, span });

function callOf(method: string, values: readonly Expression[], span: Span): Expression {
  const target = ['lang', 'ArrayFile'].reduce<Expression>(
    (outer, name) => ({ kind: 'member', target: outer, name: { text: name, span }, span }),
    { kind: 'name', name: 'spar', span },
  );
  return { kind: 'call', target, name: { text: method, span }, arguments: values, span };
}

/** An archive's member is the one named like the variable: it must be, if the line has several. */
function optionsFor({ arrays, options }: DataMagic, name: string): string {
  return `${options} ${arrays.length > 1 ? 'member' : 'preferred'}=${name}`;
}

function declarationOf(data: DataMagic, variable: Name, loaded: FileType | undefined, span: Span): Item {
  const { element: name, rank } = loaded ?? { element: '', rank: 0 };
  const element: Type = { kind: 'primitive', name: name as PrimitiveName, span };
  const type: Type = loaded ? { kind: 'array', element, rank, span } : { kind: 'error', span };
  const file = [text(data.path, span), text(optionsFor(data, variable.name), span)];
  const newArray = (extentAt: (dimension: number) => Expression, at: Span): Expression => {
    const dimensions = [
      { kind: 'extents', extents: upTo(rank).map(extentAt), pragmas: [], span: at },
    ] as const;
    return { kind: 'newArray', element, dimensions, span: at };
  };
  const empty = () => newArray(() => int(0, span), data.pathSpan);
  const array = newArray((d) => callOf('extent', [empty(), ...file, int(d, span)], span), span);
  const declarator = {
    name: { text: variable.name, span: variable.span },
    type,
    pragmas: data.placement,
    initializer:
      loaded && ({ kind: 'cast', type, operand: callOf('load', [array, ...file], span), span } as const),
    span: variable.span,
  };
  return { kind: 'variables', modifiers: [], declarators: [declarator], span };
}

/** The copy of a section would be traffic. */
function withoutCopy(array: Expression): Expression {
  const { span } = array;
  const isSection = array.kind === 'index' && array.subscripts.some(({ kind }) => kind === 'section');
  return isSection
    ? { kind: 'call', target: array, name: { text: 'view', span }, arguments: [], span }
    : array;
}

function savingOf({ arrays, path, options }: DataMagic, span: Span): Item {
  const listOf = (name: string, elements: readonly Expression[]): Expression => {
    const qualifier = ['java', 'lang'].reduce<Type | undefined>(
      (outer, part) => ({ kind: 'named', qualifier: outer, name: { text: part, span }, span }) as Type,
      undefined,
    );
    const element = { kind: 'named', qualifier, name: { text: name, span }, span } as Type;
    const type = { kind: 'array', element, rank: 1, span } as const;
    return {
      kind: 'newInitializedArray',
      type,
      initializer: { kind: 'arrayInitializer', elements, span },
      span,
    };
  };
  const names = arrays.map((array, k) => text(array.kind === 'name' ? array.name : `arr_${k}`, span));
  const values = [
    listOf('Object', arrays.map(withoutCopy)),
    listOf('String', names),
    text(path, span),
    text(options, span),
  ];
  return { kind: 'expression', expression: callOf('saveAll', values, span), span };
}

function fileTypeOf(type: Type | undefined): FileType | undefined {
  if (type?.kind !== 'array' || type.element.kind !== 'primitive' || typeof type.rank !== 'number')
    return undefined;
  return { element: type.element.name, rank: type.rank };
}

export function expandDataMagics(
  tree: CompilationUnit,
  surroundings: Surroundings,
  known: LoadedTypes = {},
): { tree: CompilationUnit; loaded: LoadedTypes; diagnostics: Diagnostic[] } {
  const [items, diagnostics, loaded] = [[] as Item[], [] as Diagnostic[], { ...known }];
  const saved = new Map<string, readonly Expression[]>();

  /** A file that the cell itself saves is not there yet, and will hold what the cell gives it. */
  const typeOfSaved = (arrays: readonly Expression[], wanted: string): FileType | undefined => {
    const array = arrays.length === 1 ? arrays[0] : arrays.find((each) => spanText(each.span) === wanted);
    if (array?.kind !== 'name') return undefined;
    const declarators = items.flatMap((item) => (item.kind === 'variables' ? item.declarators : []));
    const declared = declarators.findLast(({ name }) => name.text === array.name);
    if (declared) return fileTypeOf(declared.type);
    const type = surroundings.typeOfVariable(array.name);
    const isPlain = type?.kind === 'array' && type.element.kind === 'primitive';
    return isPlain ? { element: typeName(type.element), rank: type.rank } : undefined;
  };

  const typeOf = (data: DataMagic, { name, span }: Name): FileType | undefined => {
    const arrays = saved.get(data.path);
    const found: FileType | string =
      fileTypeOf(data.type) ??
      (known[span.start] as FileType | undefined) ??
      (arrays
        ? (typeOfSaved(arrays, name) ?? 'this file is saved by the same cell, so its type is not known yet')
        : surroundings.typeOfFile(data.path, optionsFor(data, name)));
    if (typeof found !== 'string') return (loaded[span.start] = found);
    const mayBeWritten =
      arrays || (items.some(({ kind }) => kind !== 'magic') && found.includes('no such file'));
    const hint = mayBeWritten
      ? `for a file that the cell writes, give a type: %load double[*,*] ${name} …`
      : undefined;
    diagnostics.push({ severity: 'error', span: data.pathSpan, message: found, hint });
    return undefined;
  };

  for (const item of tree.items) {
    const { data } = item.kind === 'magic' ? item : {};
    if (data && item.kind === 'magic' && item.name === 'save') {
      items.push(savingOf(data, item.span));
      saved.set(data.path, data.arrays);
    } else if (data) {
      for (const variable of data.arrays as readonly Name[])
        items.push(declarationOf(data, variable, typeOf(data, variable), item.span));
    }
    items.push(item);
  }
  return { tree: items.length > tree.items.length ? { ...tree, items } : tree, loaded, diagnostics };
}
