// `--set NAME=VALUE` rewrites the variable's initial value in the source. So `final` variables can be set, and what
// is computed from them in the same cell follows.
import { spanText, type Source } from '../../compiler/source.ts';
import { parse } from '../../compiler/syntax/parse.ts';
import type { Declarator } from '../../compiler/syntax/tree.ts';
import { didYouMean } from '../workspace/magics/magic.ts';
import { splitCellMagics } from '../workspace/magics/preparation.ts';
import { settableIn } from '../workspace/settable.ts';
import { dialectOf } from '../workspace/source.ts';
import { codeCells, type CodeCell } from './notebook/ipynb.ts';
import type { Program } from './program.ts';
import { UsageError } from './usage.ts';

const parseCell = (text: string, dialect: Source['dialect']) =>
  parse(splitCellMagics({ name: '', text, dialect }).body);

/** The value of a string is its text, and that of any other variable is an expression. */
function initializerFor({ name, type, initializer }: Declarator, value: string): string {
  const isString = /^(java\.lang\.)?String$|^__string$/.test(spanText(type.span));
  const wasString =
    spanText(type.span) === 'var' && initializer && spanText(initializer.span).startsWith('"');
  if (isString || wasString) {
    // JSON's escapes are Java's too. It writes line ends as \n and \r, which as Unicode escapes would end the literal.
    return JSON.stringify(value);
  }
  const { tree, diagnostics } = parseCell(`int x = ${value};`, 'spar');
  const parsed =
    tree.items.length === 1 && tree.items[0].kind === 'variables' ? tree.items[0].declarators : [];
  const isWhole = parsed.length === 1 && tree.items[0].span.end === tree.source.text.length;
  if (diagnostics.length > 0 || !isWhole)
    throw new UsageError(`--set ${name.text}: '${value}' is not an expression`);
  return value;
}

function rewrite(cell: CodeCell, declarator: Declarator, value: string): void {
  const text = initializerFor(declarator, value);
  const { start, end } = declarator.initializer?.span ?? {
    start: declarator.span.end,
    end: declarator.span.end,
  };
  cell.source =
    cell.source.slice(0, start) + (declarator.initializer ? text : ` = ${text}`) + cell.source.slice(end);
}

/** Changes the first declaration of each name: in the cells tagged `parameters`, or in any if none is. */
export function setParameters(program: Program, assignments: readonly string[]): void {
  const all = codeCells(program.notebook);
  const tagged = all.filter(({ metadata }) => metadata.tags?.includes('parameters'));
  for (const assignment of assignments) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw new UsageError(`--set ${assignment}: expected NAME=VALUE`);
    const declared = (tagged.length > 0 ? tagged : all).flatMap((cell) =>
      settableIn(parseCell(cell.source, dialectOf(program.path)).tree).map((declarator) => ({
        cell,
        declarator,
        name: declarator.name.text,
      })),
    );
    const found = declared.find((candidate) => candidate.name === name.trim());
    if (!found) {
      const where = tagged.length > 0 ? 'the cell tagged parameters' : program.path;
      const hint = didYouMean(
        name,
        declared.map((candidate) => candidate.name),
      );
      throw new UsageError(`--set ${name}: ${where} declares no such variable${hint ? `; ${hint}` : ''}`);
    }
    rewrite(found.cell, found.declarator, value);
  }
}
