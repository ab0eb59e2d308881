/** Sorts a list of pragmas into the ones that mean something. */
import type { Pragma, PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { checkVariable } from '../expressions/names.ts';
import { reportUnknown } from '../names/unknown.ts';
import type { Expression } from '../typed.ts';
import { nearest } from '../wording.ts';

export type Directive =
  | 'on'
  | 'slabs'
  | 'incore'
  | 'independent'
  | 'reduction'
  | 'dependsOn'
  | 'resident'
  | 'nocommunication'
  | 'redistribute'
  | 'Processors'
  | 'ProcessorType';

/** A placement carries the `slabs` that stands beside it. */
export type ValuedPragma = Pragma & { readonly value: PragmaValue; readonly slabs?: PragmaValue };

/** A flag that is set to `false` is absent. `on` may be a `dist`. */
export type Directives = { [Name in Directive]?: Name extends Flag ? Pragma : ValuedPragma };

const FLAGS = ['independent', 'reduction', 'resident', 'nocommunication', 'incore'] as const;
type Flag = (typeof FLAGS)[number];

export const LOOP_PRAGMAS = ['independent', 'reduction', 'dependsOn'] as const;

/** `boundscheck` is only a hint, and memory stays safe, so it directs nothing. */
const MEANINGS = new Map<string, Directive | 'boundscheck'>([
  ...(
    [
      ...FLAGS,
      'on',
      'slabs',
      'dependsOn',
      'redistribute',
      'Processors',
      'ProcessorType',
      'boundscheck',
    ] as const
  ).map((name) => [name, name] as const),
  ['dist', 'on'],
  ['taskparallel', 'independent'],
]);

const NONE: Directives = {};

/** `what` is the thing that they annotate, and `allowed` what has an effect on it. */
export function readPragmas(
  code: Code,
  pragmas: readonly Pragma[] | undefined,
  what: string,
  allowed: readonly Directive[],
): Directives {
  if (!pragmas?.length) return NONE;
  const found: Partial<Record<Directive, Pragma>> = {};
  for (const pragma of pragmas) {
    const { name, value, span } = pragma;
    const meaning = MEANINGS.get(name.text);
    const isFlag = meaning === 'boundscheck' || FLAGS.some((flag) => flag === meaning);
    const isSet = !value || (value.kind === 'literal' && value.type === 'boolean' ? value.value : undefined);
    if (name.text === 'template')
      code.error(span, 'a template is declared in a <$ … $> of its own, at top level or in a block');
    else if (!meaning) warnOfNearMiss(code, pragma);
    else if (isFlag && isSet === undefined)
      code.error(value!.span, `the pragma '${name.text}' is true or false`);
    else if (!isFlag && !value) code.error(span, `the pragma '${name.text}' needs a value`);
    else if (meaning === 'boundscheck' || (isFlag && !isSet)) continue;
    else if (meaning === 'redistribute' && !allowed.includes(meaning))
      code.error(name.span, `the pragma 'redistribute' cannot stand on ${what}`, 'end it with a semicolon');
    else if (!allowed.includes(meaning === 'slabs' ? 'on' : meaning))
      code.warn(name.span, `the pragma '${name.text}' has no effect on ${what}`);
    else if (found[meaning] && !isFlag && meaning !== 'redistribute')
      code.error(span, `'${name.text}' contradicts the '${found[meaning].name.text}' before it`);
    else found[meaning] = pragma;
  }
  const { slabs, ...others } = found as Directives;
  if (!slabs) return others;
  if (others.on) return { ...others, on: { ...others.on, slabs: slabs.value } };
  code.error(slabs.span, 'slabs needs a placement beside it', 'as in on=(lambda (i) P[(block i)]), slabs=64');
  return others;
}

function warnOfNearMiss(code: Code, { name }: Pragma): void {
  // Many ordinary words are one letter away from `on` or `dist`.
  const likely = [...MEANINGS.keys(), 'template'].filter(
    (known) => known.length > 4 || (known !== 'on' && /^d/i.test(name.text)),
  );
  const meant = /^(on+|om|no)$/i.test(name.text) ? 'on' : nearest(name.text, likely);
  if (meant) code.warn(name.span, `the unknown pragma '${name.text}' is ignored`, `did you mean '${meant}'?`);
}

/** `@name` */
export function checkProgramVariable(code: Code, { name, span }: PragmaValue & { name: string }): Expression {
  return checkVariable(code, { text: name, span }) ?? reportUnknown(code, { text: name, span }, 'variable');
}

export function checkDependsOn(code: Code, { value }: ValuedPragma): Expression[] {
  return (value.kind === 'list' ? value.items : [value]).map((item) =>
    item.kind === 'variable'
      ? checkProgramVariable(code, item)
      : code.error(item.span, 'dependsOn lists variables, as in (@a @b)'),
  );
}

/** The name that heads a list, and the rest of it. */
export function asForm(value: PragmaValue): { head: string; operands: readonly PragmaValue[] } | undefined {
  if (value.kind !== 'list') return undefined;
  const [head, ...operands] = value.items;
  return head?.kind === 'name' ? { head: head.name, operands } : undefined;
}
