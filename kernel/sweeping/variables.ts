/** A variable as a factor. The cell is compiled for each value, so what it computes from the variable follows. */
import type { GlobalSymbol } from '../../compiler/check/symbols.ts';
import type { Edit } from '../../compiler/driver.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import type { CompilationUnit, Declarator, Expression, Item } from '../../compiler/syntax/tree.ts';
import { rewritten } from '../comparing/cases.ts';
import { didYouMean, MagicError, type Word } from '../workspace/magics/magic.ts';
import { settableIn } from '../workspace/settable.ts';
import { SETTING_FACTORS, type Factor } from './factors.ts';
import { fieldError, type Field } from './fields.ts';

/** `n = 64;`, in a source of its own, which an error in the value then shows. */
function assignment(name: Word, variable: string, value: Word): { statement: Item; value: Expression } {
  const text = `${variable} = ${value.text};`;
  const { tree, diagnostics } = parse({ name: '%%sweep', text, dialect: 'spar' });
  const [statement] = tree.items;
  const isWhole = diagnostics.length === 0 && statement?.span.end === text.length;
  if (isWhole && statement.kind === 'expression' && statement.expression.kind === 'assignment')
    return { statement, value: statement.expression.value };
  throw fieldError(name, value, `'${value.text}' is not an expression`);
}

function initialised(tree: CompilationUnit, { span }: Declarator, initializer: Expression): CompilationUnit {
  const isTarget = (node: { kind?: string; span: Declarator['span'] }) =>
    !node.kind && 'type' in node && node.span.source === span.source && node.span.start === span.start;
  return {
    ...tree,
    items: rewritten(tree.items, (node) => (isTarget(node) ? { ...node, initializer } : undefined)),
  };
}

export function variableFactor(
  { name, values }: Field,
  cell: CompilationUnit,
  live: ReadonlyMap<string, GlobalSymbol>,
): Factor {
  const variable = name.text.replace(/^@/, '');
  const declarators = settableIn(cell);
  const declarator = declarators.find((each) => each.name.text === variable);
  if (!declarator && !live.has(variable)) {
    const known = [...SETTING_FACTORS.keys(), ...declarators.map((each) => each.name.text), ...live.keys()];
    const hint = didYouMean(variable, known) ?? '%help sweep gives the form';
    throw new MagicError(name.span, `no variable, switch or setting is named ${variable}`, hint);
  }
  const levels = values.map((word) => {
    const { statement, value } = assignment(name, variable, word);
    const edit: Edit = (tree) =>
      declarator ? initialised(tree, declarator, value) : { ...tree, items: [statement, ...tree.items] };
    return { label: word.text, edit };
  });
  return { name: name.text, kind: 'variable', levels };
}
