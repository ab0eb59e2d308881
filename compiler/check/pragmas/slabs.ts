/** Out-of-core arrays: `slabs=(_ 2)` beside a placement, and `incore` before a statement. */
import type { SlabWidth } from '../../../runtime/layout/confines.ts';
import { ungrouped } from '../../syntax/grouping.ts';
import type { Pragma, PragmaValue } from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { block, call, evaluate } from '../expressions/build.ts';
import type { Expression, Statement } from '../typed.ts';
import { counted } from '../wording.ts';
import type { ReadConstant } from './confines.ts';
import { asForm } from './directives.ts';

/** Heads of lists that are one expression, and not a width for each dimension. */
const EXPRESSION_HEADS = ['sum', 'subtract', 'prod', 'div', 'mod', 'at'];

export function checkSlabs(
  code: Code,
  written: PragmaValue,
  rank: number,
  what: string,
  readConstant: ReadConstant,
): SlabWidth<Expression>[] | undefined {
  const value = ungrouped(written);
  const isList = value.kind === 'list' && !EXPRESSION_HEADS.includes(asForm(value)?.head ?? '');
  const items = isList ? value.items : [value];
  if (items.length !== rank) {
    const hint = `give a width or _ for each dimension, as in slabs=(${'_ '.repeat(rank - 1)}64)`;
    const message = `${what} has rank ${rank}, but slabs has ${counted(items.length, 'width')}`;
    return void code.error(value.span, message, hint);
  }
  return items.map((item) => {
    if (item.kind === 'name' && item.name === '_') return {};
    const width = readConstant(item, 'the width of a slab');
    if (width.kind === 'constant' && (width.value as number) < 1)
      code.error(width.span, `the width of a slab must be at least 1, not ${width.value}`);
    return { width };
  });
}

export function inCore(code: Code, { span }: Pragma, body: Statement): Statement {
  if (code.targets.some(({ parallel }) => parallel)) {
    code.warn(span, "the pragma 'incore' has no effect in a parallel loop");
    return body;
  }
  const disks = code.world.libraryClass('spar.disk.InCore');
  const [enter, leave] = ['enter', 'leave'].map((name) =>
    evaluate(call(undefined, disks.methodsNamed(name)[0], [], span)),
  );
  return block([enter, { kind: 'try', body, catches: [], finalizer: leave, span: body.span }], body.span);
}
