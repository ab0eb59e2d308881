/** The shape of the IR, where speed or the planning of loops depends on it. */
import { describe, expect, it } from 'vitest';
import { formatDiagnostic } from '../../compiler/diagnostic.ts';
import { Compiler } from '../../compiler/driver.ts';
import type { Expression, Statement } from '../../compiler/ir/ir.ts';
import { visit } from '../../compiler/ir/walk.ts';
import { lowerTopLevelStatement } from '../../compiler/lower/script.ts';
import { spanText } from '../../compiler/source.ts';
import { ClassFiles } from '../../kernel/workspace/evaluation/class-files.ts';

const DECLARATIONS = `double[] a, b; int[] index; double[*,*] m; complex[] z; complex sum; int i, j;
  double half(double x) { return x / 2; } double counted(double x) { i++; return x; }`;

/** All that one statement is lowered to, outermost first. */
function nodesOf(statement: string): (Statement | Expression)[] {
  const compiler = new Compiler(new ClassFiles([]));
  const { program, diagnostics } = compiler.compile(
    { name: '', text: DECLARATIONS + statement, dialect: 'spar' },
    'cell',
  );
  const item = program?.items.at(-1);
  if (item?.kind !== 'statement') throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  const nodes: (Statement | Expression)[] = [];
  const see = (node: Statement | Expression) => void nodes.push(node);
  visit(lowerTopLevelStatement(compiler.catalog, item.statement).definition()!.body, {
    statement: see,
    expression: see,
  });
  return nodes;
}

const kindsOf = (statement: string) => nodesOf(statement).map(({ kind }) => kind);

describe('lowering', () => {
  it('makes no objects for tuples and complex numbers', () => {
    const kinds = kindsOf(
      'for (v :- :m.getSize()) { [i, j] = v * 2 + [j, i]; sum = sum * z[i] / m@v + 1i; }',
    );
    expect(kinds).toContain('load');
    expect(kinds.filter((kind) => /allocate|newArray|call|intrinsic/i.test(kind))).toEqual([]);
  });

  it('needs no temporary for a compound assignment', () => {
    expect(kindsOf('foreach (k :- 0:9) a[k + 1] += b[k];')).not.toContain('declare');
  });

  it.each([
    ['a[1:9] = a[0:8];', 'snapshot'],
    ['a[1:9] = b[0:8];', 'snapshot'],
    ['m[i,:] = m[:,j];', 'snapshot'],
    ['a[1:9] += 2 * b[1:9];', 'any'],
    ['m[i,:] = m[j,:];', 'any'],
    ['a[1:9] = index[0:8];', 'any'],
    ['a[:] = m[0,:];', 'any'],
  ])('runs %s in order %s, with no copy', (statement, order) => {
    const nodes = nodesOf(statement);
    expect(nodes.flatMap((node) => (node.kind === 'rangeLoop' ? [node.order] : []))).toEqual([order]);
    expect(nodes.map(({ kind }) => kind)).not.toContain('newArray');
  });

  it.each([
    ['a[i] = b[i] + b[index[j]];', ['b[i]', 'b[index[j]]']],
    ['a[index[i]] += half(b[i]);', ['a[index[i]]', 'b[i]']],
    ['a[i] = counted(b[i]);', []],
    ['sum = a[i] = b[i];', []],
  ])('finds the operands of %s', (statement, operands) => {
    const loads = nodesOf(statement).filter((node) => node.kind === 'load');
    expect(loads.filter(({ operand }) => operand).map(({ span }) => spanText(span))).toEqual(operands);
  });
});
