/** `ProcessorType=` and `Processors=`. */
import { PlacementError, ProcessorSet } from '../../../runtime/layout/processors.ts';
import type { GlobalPragmas, PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { coerce } from '../expressions/conversion.ts';
import { checkLiteral, requireConstant } from '../expressions/expression.ts';
import type { TopNames } from '../names/top-names.ts';
import type { Item, ProcessorDeclaration } from '../typed.ts';
import { INT } from '../types.ts';
import { didYouMean } from '../wording.ts';
import { asForm, checkProgramVariable, readPragmas } from './directives.ts';

/** The type that needs no declaration. */
const GENERIC = 'generic';

export function checkGlobalPragmas(code: Code, node: GlobalPragmas, lasting: TopNames): Item[] {
  const { span } = node;
  const { unit } = code.scope;
  const { ProcessorType, Processors } = readPragmas(code, node.pragmas, 'the program as a whole', [
    'Processors',
    'ProcessorType',
  ]);
  const items: Item[] = [];
  if (ProcessorType) {
    const names = entriesOf(ProcessorType.value).flatMap((entry) => typeName(code, entry) ?? []);
    for (const name of names) unit.own.processorTypes.add(name);
    items.push({
      kind: 'name',
      span,
      commit: () => names.forEach((name) => lasting.processorTypes.add(name)),
    });
  }
  if (!Processors) return items;
  const types = unit.layers.flatMap((layer) => [...layer.processorTypes]);
  const processors = entriesOf(Processors.value).map((entry) => declaration(code, entry, types));
  if (!processors.every((processor) => processor !== undefined)) return items;
  try {
    ProcessorSet.declared(processors);
  } catch (error) {
    if (!(error instanceof PlacementError)) throw error;
    code.error(Processors.value.span, error.message);
  }
  return [{ kind: 'processors', processors, span: Processors.span }, ...items];
}

/** A list of one entry may leave out the outer parentheses. */
function entriesOf(value: PragmaValue): readonly PragmaValue[] {
  const [first] = value.kind === 'list' ? value.items : [];
  return value.kind === 'list' && first?.kind === 'list' && asForm(first)?.head !== 'at'
    ? value.items
    : [value];
}

function typeName(code: Code, entry: PragmaValue): string | undefined {
  const name = entry.kind === 'name' ? entry.name : asForm(entry)?.head;
  if (!name) code.error(entry.span, 'expected a type of processor', 'as in ProcessorType=((Cpu "generic"))');
  return name;
}

/** `(Cpu mesh[2,3])`, or with the name first, `(P generic[12])`. */
function declaration(
  code: Code,
  entry: PragmaValue,
  types: readonly string[],
): ProcessorDeclaration | undefined {
  const parts = (entry.kind === 'list' ? entry.items : []).map((item) => {
    const form = asForm(item);
    const [word, ...extents] = form?.head === 'at' ? form.operands : [item];
    return word.kind === 'name' ? { word: word.name, extents } : undefined;
  });
  const [first, second] = parts;
  if (parts.length !== 2 || !first || !second) {
    return void code.error(
      entry.span,
      'expected a type of processor and a name',
      'as in Processors=((Cpu host) (Cpu mesh[2,3]))',
    );
  }
  const isType = (word: string) => types.includes(word) || word === GENERIC;
  const [type, name] =
    !isType(first.word) && isType(second.word) ? [second.word, first.word] : [first.word, second.word];
  if (types.length > 0 && !isType(type))
    return void code.error(entry.span, `unknown processor type '${type}'`, didYouMean(type, types));
  if (name === '_' || name === '_all')
    return void code.error(entry.span, `a processor cannot be named ${name}`);
  const shape = [...first.extents, ...second.extents].map((extent) => checkExtent(code, extent));
  return shape.every((extent) => extent !== undefined) ? { type, name, shape } : undefined;
}

function checkExtent(code: Code, value: PragmaValue): number | undefined {
  const what = 'the extent of a processor array';
  if (value.kind !== 'literal' && value.kind !== 'variable')
    return void code.error(value.span, `${what} is a number, or @name of a constant`);
  const given = value.kind === 'literal' ? checkLiteral(code, value) : checkProgramVariable(code, value);
  const known = requireConstant(code, coerce(code, given, INT), what);
  return known.kind === 'constant' ? (known.value as number) : undefined;
}
