import { describe, expect, it } from 'vitest';
import { constantSource } from '../../compiler/check/expressions/constants.ts';
import type { Expression, Placement } from '../../compiler/check/typed.ts';
import { operandsOf } from '../../compiler/check/walk.ts';
import { Cells } from './support.ts';

function show(value: Expression): string {
  if (value.kind === 'constant') return constantSource(value);
  if (value.kind === 'local' || value.kind === 'global') return value.variable.name;
  const operands = operandsOf(value).map(show);
  if (value.kind === 'arithmetic') return `(${operands.join(value.operator)})`;
  if (value.kind === 'field') return [...operands, value.field.name].join('.');
  return value.kind === 'this'
    ? 'this'
    : `${operands[0]}[${value.kind === 'component' ? value.index : operands.slice(1)}]`;
}

function showPlacement({ parameters, target, axes }: Placement): string {
  const subscripts = axes.map((axis) =>
    [axis.kind, ...[axis.cell, axis.size].filter(Boolean).map(show)].join(' '),
  );
  return `${parameters.map(({ name }) => name)} -> ${target}[${subscripts.join(', ')}]`.trim();
}

/** The nodes of a cell's typed tree, with the bodies of its methods and constructors. */
function nodesOf(text: string): Record<string, unknown>[] {
  const { items, classes } = new Cells().program(text);
  const nodes: Record<string, unknown>[] = [];
  const visit = (node: unknown) => {
    if (typeof node !== 'object' || node === null) return;
    nodes.push(node as Record<string, unknown>);
    const isSymbol = (key: string) =>
      ['type', 'span', 'variable', 'method', 'field', 'declared', 'index'].includes(key);
    for (const [key, child] of Object.entries(node)) if (!isSymbol(key)) visit(child);
  };
  visit(items);
  const methods = [
    ...items.flatMap((item) => (item.kind === 'method' ? [item.method] : [])),
    ...classes.flatMap((each) => each.constructors),
  ];
  for (const { body } of methods)
    visit([
      body!.statements,
      ...[...body!.placedParameters.values()].map((on) => ({ kind: 'parameter', on })),
    ]);
  return nodes;
}

function placementsIn(text: string): string[] {
  return nodesOf(text).flatMap(({ kind = 'new', on, placement }) =>
    on || placement ? [`${kind}: ${showPlacement((on ?? placement) as Placement)}`] : [],
  );
}

const BLOCK = '<$ on=(lambda (i) P[(block i)]) $>';
const CYCLIC = '<$ on=(lambda (i) P[(cyclic i)]) $>';
const vector = (subscript: string) =>
  `int n = 2; int[] part; int[*] <$ on=(lambda (i) P[${subscript}]) $> a = new int[8];`;
const matrix = (pragma: string) => `int n = 2; int[*,*] <$ ${pragma} $> a = new int[8,8];`;

describe('placements', () => {
  it.each([
    [vector('(block 2*i+1 @n), _all'), 'new: i -> P[block ((2*i)+1) n, all]'],
    [vector('(blockcyclic (sum i 1 2) 3), _'), 'new: i -> P[cyclic ((i+1)+2) 3, any]'],
    [vector('(local i*i%4), 1+1'), 'new: i -> P[local ((i*i)%4), local 2]'],
    [vector('@part[i]'), 'new: i -> P[local part[i]]'],
    [matrix('on=host'), 'new: index0,index1 -> host[]'],
    [matrix('dist="[collapsed, blockcyclic n]"'), 'new: index0,index1 -> _all[cyclic index1 n]'],
    [matrix('dist="[local 1, collapsed]"'), 'new: index0,index1 -> _all[local 1]'],
    [matrix('dist="[replicated, collapsed]"'), 'new: index0,index1 -> _all[]'],
    [`int[] a = ${BLOCK} new int[5];`, 'new: i -> P[block i]'],
    [`int[] a = new int[5] ${BLOCK};`, 'new: i -> P[block i]'],
    [`int[] a; ${BLOCK} a = new int[5];`, 'new: i -> P[block i]'],
    [`int[] ${BLOCK} a = {1, 2};`, 'arrayLiteral: i -> P[block i]'],
    [`int[] ${BLOCK} a = new int[5] ${CYCLIC};`, 'new: i -> P[cyclic i]'],
    [`int[] b; int[] ${BLOCK} a = b; a = b == null ? new int[5] : b;`, 'new: i -> P[block i]'],
    [`void f() { int[] ${CYCLIC} a; a = new int[5]; }`, 'new: i -> P[cyclic i]'],
    [`int[] ${CYCLIC} f() { return new int[5]; }`, 'new: i -> P[cyclic i]'],
    ['void f(int[] <$ on=(lambda (i) P[(block i @m)]) $> a, int m) {}', 'parameter: i -> P[block i m]'],
    [
      'class G { int m; int[] <$ on=(lambda (i) P[(block i @m)]) $> a; } { final G g = new G(); g.a = new int[5]; }',
      'new: i -> P[block i g.m]',
    ],
    ['foreach (i :- 0:8) <$ on=P[(block @i 2)] $> {}', 'rangeLoop: -> P[block i 2]'],
    ['int x; foreach (i :- 0:8) { <$ on=P[(cyclic @i)] $> x = i; }', 'rangeLoop: -> P[cyclic i]'],
    ['foreach (v :- :[4, 4]) <$ on=P[(block @v[1])] $> {}', 'rangeLoop: -> P[block v[1]]'],
    ['int[] part; foreach (i :- 0:8) <$ on=P[@part[i]] $> {}', 'rangeLoop: -> P[local part[i]]'],
    ['<$ on=P[0] $> foreach (i :- 0:8) {}', 'placed: -> P[local 0]'],
    ['int x; int y = 1 + (<$ on=host $> x * 2);', 'placed: -> host[]'],
    ['<$ on=_ $> void f() {}', 'placed: -> _[]'],
  ])('%s', (text, expected) => expect(placementsIn(text)).toEqual([expected]));

  it.each([
    [vector('(block i*i)'), 'i*i: the argument of block must be affine'],
    [vector('(cyclic i/2)'), 'i/2: the argument of cyclic must be affine'],
    [vector('(cyclic @part[i])'), '@part[i]: the argument of cyclic must be affine'],
    [vector('(block i 1-1)'), '1-1: a block size must be at least 1, not 0'],
    [vector('(block i i)'), 'i: a block size cannot depend on the index'],
    [vector('(block @n)'), '@n: a block whose argument uses no index needs a size'],
    [vector('(blockcyclic i)'), 'blockcyclic takes an index and a block size'],
    [vector('(blok i)'), "did you mean 'block'?"],
    [vector('(block i n)'), 'a variable of the program is written @n'],
    [vector('(block @i)'), 'leave out the @'],
    [vector('-1'), '-1: processor coordinate -1 is out of range'],
    [vector('1.5'), '1.5: expected int'],
    [matrix('on=(lambda (i) P[(block i)])'), '(i): int[*,*] has rank 2, but this lambda has 1 parameter'],
    [matrix('on=(lambda (i j) P[(block i+j)])'), 'i+j: the argument of block must be affine in one index'],
    [matrix('on=(lambda (i i) P[0])'), "the lambda names 'i' twice"],
    [matrix('on=3'), '3: expected a processor'],
    [matrix('on'), "the pragma 'on' needs a value"],
    [matrix('on=host, dist="[block, collapsed]"'), "'dist' contradicts the 'on' before it"],
    [matrix('dist="[block]"'), 'has rank 2, but dist gives 1 word'],
    [matrix('dist="[block, cyclic]"'), 'can spread only one dimension'],
    [matrix('dist="[block, colapsed]"'), "did you mean 'collapsed'?"],
    [`int ${BLOCK} x;`, 'and int has none'],
    [`int[] a; int[] b = ${BLOCK} a;`, 'only a new array can be placed'],
    [`foreach (i :- 0:8) ${BLOCK} {}`, "name the loop's index with @"],
    ['foreach (i :- 0:8) <$ on=P[(block @i*@i)] $> {}', 'must be affine'],
    ['<$ on=P[(block @i)] $> foreach (i :- 0:8) {}', "put it after the loop's parentheses"],
    ['<$ dependsOn=(a) $> forall (i :- 0:8) {}', 'dependsOn lists variables'],
    ['<$ Processors=((Cpu a) (Cpu a)) $>', 'the processor name a is declared twice'],
    ['<$ Processors=((Cpu a[0])) $>', 'at least 1'],
    [
      '<$ ProcessorType=((Cpu "x")), Processors=((Cpus a)) $>',
      "unknown processor type 'Cpus'; did you mean 'Cpu'?",
    ],
  ])('rejects %s', (text, expected) => {
    const cells = new Cells();
    expect(cells.enter(text)).toEqual([expect.stringContaining(expected)]);
    expect(cells.check(text).program).toBeUndefined();
  });
});

describe('other pragmas', () => {
  const marked = (text: string, property: string) =>
    nodesOf(text)
      .filter((node) => node[property])
      .map(({ kind }) => kind);

  it('mark the loop, before it or after its parentheses', () => {
    expect(
      marked('<$ taskparallel $> each { ; } <$ independent $> out: foreach (i :- 0:2) {}', 'independent'),
    ).toEqual(['each', 'rangeLoop']);
    expect(
      marked(
        'foreach (i :- 0:2) <$ reduction $> {} <$ reduction=false $> foreach (i :- 0:2) {}',
        'reduction',
      ),
    ).toEqual(['rangeLoop']);
    expect(marked('int[] a, b; <$ dependsOn=(@a @b) $> forall (i :- 0:2) {}', 'dependsOn')).toEqual([
      'rangeLoop',
    ]);
  });

  it('mark as resident the accesses beneath them, and no others', () => {
    expect(marked('int[] a; a[0] = (<$ resident $> a[1]) + a[2];', 'resident')).toEqual(['element']);
    expect(marked('int[] a; <$ resident $> { a[0] = 1; a[1:] = 2; } a[3] = 3;', 'resident')).toEqual([
      'element',
      'section',
    ]);
  });

  it.each([
    '<$ nocommunication $> { f(); }',
    'int y = <$ nocommunication $> f();',
    '<$ nocommunication $> int y = f();',
  ])('keep %s', (text) => {
    expect(
      nodesOf(`int f() { return 1; } ${text}`).filter(({ kind }) => kind === 'noCommunication'),
    ).toHaveLength(1);
  });

  it.each([
    [
      'globalpragmas <$ ProcessorType=((Cpu "x")), Processors=((Cpu host) (Cpu mesh[2,3])) $>;',
      [
        ['Cpu', 'host', []],
        ['Cpu', 'mesh', [2, 3]],
      ],
    ],
    ['<$ ProcessorType=((Gpp "x")), Processors=((P Gpp[12])) $>', [['Gpp', 'P', [12]]]],
    ['final int N = 12; <$ Processors=((P generic[@N])) $>', [['generic', 'P', [12]]]],
  ])('declare the processors of %s', (text, expected) => {
    const declared = new Cells()
      .program(text)
      .items.flatMap((item) => (item.kind === 'processors' ? item.processors : []));
    expect(declared.map(({ type, name, shape }) => [type, name, shape])).toEqual(expected);
  });

  it.each([
    ['<$ ON=host $> {}', "did you mean 'on'?"],
    ['<$ dependson=(@a) $> forall (i :- 0:2) {}', "did you mean 'dependsOn'?"],
    ['<$ reduciton $> foreach (i :- 0:2) {}', "did you mean 'reduction'?"],
    ['<$ independent $> while (1 < 2) {}', 'has no effect on this statement'],
  ])('only warn of %s', (text, expected) => {
    const cells = new Cells();
    expect(cells.enter(text)).toEqual([expect.stringContaining(expected)]);
    expect(cells.check(text).program).toBeDefined();
  });
});
