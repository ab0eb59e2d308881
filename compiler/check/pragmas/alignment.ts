/** The part of an `on` pragma that names a template or an array, where processors would stand. */
import { ungrouped } from '../../syntax/grouping.ts';
import type { Declarator, PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { findVariable } from '../names/lookup.ts';
import type { Expression } from '../typed.ts';
import { ERROR, isTemplate, typeName, type Type } from '../types.ts';
import { counted } from '../wording.ts';
import { asForm, checkProgramVariable } from './directives.ts';

export type Named = PragmaValue & { readonly name: string };

function typeOfVariable(code: Code, name: string): Type | undefined {
  const found = findVariable(code, name);
  if (found?.kind === 'global') return found.symbol().type;
  return found?.kind === 'local' ? found.type : undefined;
}

export function isNamed(value: PragmaValue | undefined): value is Named {
  return value?.kind === 'name' || value?.kind === 'variable';
}

/** A pragma declares a template, so its name needs no `@`. */
export function namesAnchor(code: Code, value: Named): boolean {
  if (value.kind === 'variable') return true;
  const type = typeOfVariable(code, value.name);
  return type !== undefined && isTemplate(type);
}

/** For a name that was taken for processors. */
export function warnOfMissingAt(code: Code, { name, span }: Named): void {
  if (name !== 'P' && typeOfVariable(code, name)?.kind === 'array')
    code.warn(
      span,
      `'${name}' is taken for the name of processors`,
      `to align with the array, write @${name}`,
    );
}

/** The name that a declaration's `on` pragma subscripts, or that stands alone in it. */
function targetOf({ pragmas }: Declarator): string | undefined {
  const on = pragmas.find(({ name }) => name.text === 'on')?.value;
  let value = on && ungrouped(on);
  for (const [head, k] of [
    ['lambda', 1],
    ['at', 0],
  ] as const) {
    const form = value && asForm(value);
    if (form?.head === head) value = form.operands[k] && ungrouped(form.operands[k]);
  }
  return isNamed(value) ? value.name : undefined;
}

/** The top-level declarations that lead from an anchor back to the one whose placement names it, if any do. */
function cycleFrom(code: Code, { name, span }: Named): string[] | undefined {
  const { unit } = code.scope;
  const path: string[] = [];
  let found: unknown = findVariable(code, name);
  for (let next: string | undefined = name; next && !path.includes(next);) {
    const declared = unit.own.variables.get(next);
    if (!declared || declared !== found) return undefined;
    const { declarator } = declared.parts;
    path.push(next);
    if (declarator.pragmas.some((pragma) => pragma.span.start <= span.start && span.end <= pragma.span.end))
      return [next, ...path];
    next = targetOf(declarator);
    found = next && unit.findVariable(next, declarator.span.start);
  }
  return undefined;
}

/** Undefined after an error. Without a count, the anchor stands alone, and must have the rank of the array. */
export function checkAnchor(code: Code, value: Named, rank: number, count?: number): Expression | undefined {
  const { name, span } = value;
  const cycle = cycleFrom(code, value);
  if (cycle) return void code.error(span, `the alignment is cyclic: ${cycle.join(' with ')}`);
  if (rank === 0) {
    const hint = 'an iteration runs with the element that it assigns, or where on=P[…] says';
    return void code.error(span, `only an array can be aligned with ${name}`, hint);
  }
  const anchor = checkProgramVariable(code, value);
  const { type } = anchor;
  if (type === ERROR) return undefined;
  if (type.kind !== 'array')
    return void code.error(
      span,
      `cannot align with ${name}, which has type ${typeName(type)} and is no array`,
    );
  if (type.rank === (count ?? rank)) return anchor;
  const given = count ? `is given ${counted(count, 'subscript')}` : `the array has rank ${rank}`;
  return void code.error(span, `${name} has rank ${type.rank}, but ${given}`);
}
