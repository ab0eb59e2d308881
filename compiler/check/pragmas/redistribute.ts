/** `redistribute=(@a placement)`, and the magic that does the same. */
import type { Span } from '../../source.ts';
import type { Magic, PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { evaluate, read } from '../expressions/build.ts';
import type { Expression, Statement } from '../typed.ts';
import { ERROR, typeName, VOID } from '../types.ts';
import { isNamed, namesAnchor, type Named } from './alignment.ts';
import { checkProgramVariable, type ValuedPragma } from './directives.ts';
import { checkDataPlacement } from './placement.ts';

/** The arrays that have a name here. Those that are aligned with one that moves go in the same messages. */
function arraysInScope(code: Code, span: Span): Expression[] {
  const { unit } = code.scope;
  const locals = [...code.blocks()].flatMap(({ variables }) => [...(variables?.values() ?? [])]);
  const globals = new Set(
    unit.layers.flatMap(({ variables }) => Array.from(variables.values(), (declared) => declared.symbol())),
  );
  return [
    ...locals.flatMap((local) => (local.kind === 'local' ? [read(local, span)] : [])),
    ...Array.from(globals, (variable): Expression => ({
      kind: 'global',
      variable,
      type: variable.type,
      span,
    })),
  ].filter(({ type }) => type.kind === 'array');
}

/** An `on` or a `dist`, as the value calls for. */
export function asPlacementPragma(value: PragmaValue): ValuedPragma {
  const { span } = value;
  const isDist = value.kind === 'literal' && value.type === 'string';
  return { name: { text: isDist ? 'dist' : 'on', span }, value, span };
}

function checkMove(code: Code, name: Named, value: PragmaValue, span: Span, isPreview = false): Statement[] {
  const array = checkProgramVariable(code, name);
  if (array.type !== ERROR && array.type.kind !== 'array')
    code.error(name.span, `${name.name} has type ${typeName(array.type)}, and is no array`);
  const placement =
    array.type.kind === 'array' && checkDataPlacement(code, asPlacementPragma(value), array.type);
  if (!placement) return [];
  const neighbours = arraysInScope(code, span);
  return [
    evaluate({
      kind: 'redistribute',
      array,
      name: name.name,
      placement,
      neighbours,
      isPreview,
      type: VOID,
      span,
    }),
  ];
}

export function checkRedistribute(code: Code, { value, span }: ValuedPragma): Statement[] {
  const [name, placement, ...rest] = value.kind === 'list' ? value.items : [];
  if (placement && rest.length === 0 && isNamed(name) && namesAnchor(code, name))
    return checkMove(code, name, placement, span);
  const hint = 'as in redistribute=(@a (lambda (i) P[(cyclic i)]))';
  code.error(value.span, 'redistribute takes an array and a placement', hint);
  return [];
}

export function checkRedistributeMagic(code: Code, { pragmas = [], isPreview }: Magic): Statement[] {
  return pragmas.flatMap(({ name: { text, span: at }, value, span }) =>
    checkMove(code, { kind: 'variable', name: text, span: at }, value!, span, isPreview),
  );
}
