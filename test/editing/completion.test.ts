import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { tokenize } from '../../compiler/syntax/lexer/lexer.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { Folder } from '../support/folder.ts';
import { EARLIER_CELL, Editor } from './cursor.ts';

const editor = new Editor(EARLIER_CELL);

function offers(cases: [code: string, expected: string][]): void {
  it.each(cases)('%j', (code, expected) => expect(editor.completions(code).join(' ')).toBe(expected));
}

describe('names in scope', () =>
  offers([
    ['he‸', 'heat height'],
    ['int x = 1 + tw‸', 'twice'],
    ['fore‸', 'foreach'],
    ['Syst‸', 'System'],
    ['Integer‸', 'Integer'],
    ['import java.util.*; Rand‸', 'Random RandomFill'],
    ['void f(int zebra) { int zebu = 1; if (ze‸', 'zebra zebu'],
    ['void f() { { int zebra; } int zebu; ze‸; int zero; }', 'zebu'],
    ['ze‸\nint zero = 0;\nvoid zest() { }', 'zest'],
    ['foreach (row :- 0:8, rod :- 0:6) heat[ro‸', 'rod row'],
    ['foreach (row :- 0:8, j :- 0:ro‸', 'row'],
    ['for (int zed = 0; ze‸', 'zed'],
    ['for (double zed : levels[0].nodes) {\n  twice(zed > 0 ? ze‸', 'zed'],
    ['{ int zed = 1, y = ze‸', 'zed'],
    ['{ int zed = 1\n  int[] a = {1, ze‸', 'zed'],
    ['try { int zed = 1; do { ze‸', 'zed'],
    ['try { } catch (Exception zed) { ze‸', 'zed'],
    ['switch (1) { case 1: int zed; ze‸', 'zed'],
    ['class C { void f() { ze‸\n } int zed; void zest() { } }', 'zed zest'],
    ['class C extends Level { void f() { se‸', ''],
    ['class C { Lev‸', 'Level'],
    ['void f(Lev‸', 'Level'],
    ['void f(int zed) { twice(new Object() { int g(int zest) { return ze‸', 'zed zest'],
    ['class B(| type t, int zed |) { t f(t zest) { return ze‸', 'zest zed'],
    ['inline t f(type t, t zed) { return ze‸', 'zed'],
    ['%%time\nint zed; ze‸', 'zed'],
    ['int = ; ) } he‸', 'heat height'],
    ['new Le‸', 'Level'],
    ['new dou‸', 'double'],
  ]));

describe('members', () =>
  offers([
    ['System.out.printl‸', 'println'],
    ['Math.sq‸(2)', 'sqrt'],
    ['"a".toUpperCase().subs‸', 'substring'],
    ['(1 + "a").len‸', 'length'],
    ['if (true) ("a").len‸', 'length'],
    ['heat.getS‸', 'getSize'],
    ['heat[1:3, :].tr‸', 'transposed'],
    ['heat.getSize().‸', 'length'],
    ['new int[3].le‸', 'length'],
    ['new int[] {1, 2}.le‸', 'length'],
    ['levels[twice(0)].smooth(1)\n  .next.n‸', 'next nodes'],
    ['new Level(null).s‸', 'smooth'],
    ['Level.‸', 'count make'],
    ['new Ring(| String, 2 |)().first().tri‸', 'trim'],
    ['void f() { var l = Level.make(); while (l.n‸', 'next nodes'],
    ['class C extends Level { private int small; void f() { this.sm‸', 'small smooth'],
    ['class C extends Level { int small; void f() { super.sm‸', 'smooth'],
    ['class B(| type t |) { t[] all; int f() { return all.le‸', 'length'],
    ['import ‸', 'java spar'],
    ['import java.u‸', 'util'],
    ['import java.util.Ve‸', 'Vector'],
    ['new java.util.Ran‸', 'Random'],
    ['height.‸', ''],
    ['unknown.‸', ''],
    ['1.‸', ''],
    ['// he‸', ''],
    ['/* a\n he‸ */', ''],
  ]));

describe('pragma words', () =>
  offers([
    ['<$ind‸', 'independent'],
    ['double[] <$ resident, o‸ $> a;', 'on'],
    ['double[] <$ on=‸', 'P Tiles _ _all'],
    ['<$ Processors=((Cpu host) (Cpu mesh[2])) $> int[] <$ on=m‸', 'mesh'],
    ['double[] <$ on=(‸', 'lambda'],
    ['double[] <$ on=(lambda ((g‸', 'ghost'],
    ['double[] <$ on=(lambda (i) P[(cy‸', 'cyclic'],
    ['double[*,*] <$ on=(lambda (row (ghost rod 1)) P[(block r‸', 'rod row'],
    ['double[] <$ on=(lambda (i) @he‸', 'heat height'],
    ['foreach (row :- 0:8) <$ on=P[(block @r‸', 'row'],
    ['double[] <$ dist="[block, co‸', 'collapsed'],
    ['<$ independent $> fore‸', 'foreach'],
  ]));

describe('magics', () =>
  offers([
    ['%owne‸', '%ownership'],
    ['int x;\n  %%noc‸', '%%nocommunication'],
    ['%expl‸', '%%explain'],
    ['height %he‸', 'heat height'],
    ['%placement he‸', 'heat'],
    ['int[] fresh = {1};\n%ownership heat fr‸', 'fresh'],
    ['%placement levels[0].no‸', 'nodes'],
    ['%opt owner-s‸', 'owner-selection'],
    ['%opt owner-selection ‸', 'off on'],
    ['%opt communication one‸', 'one-sided'],
    ['%%check se‸', 'seed='],
    ['%%check seed=‸', ''],
    ['%help owne‸', 'ownership'],
    ['%redistribute --‸', '--preview'],
    ['%redistribute heat (lambda (i j) P[(cy‸', 'cyclic'],
    ['%%compare\n%case rows heat=(la‸', 'lambda'],
    ['%nonsense he‸', ''],
  ]));

it('offers every magic after a percent sign, and variables before classes', () => {
  expect(editor.completions('%‸')).toEqual(expect.arrayContaining(['%who', '%%time']));
  expect(editor.completions('‸').slice(0, 5)).toEqual(['Tiles', 'heat', 'height', 'levels', 'twice']);
});

it('answers in code that is nested too deeply to compile', () => {
  expect(editor.completions(`${'{'.repeat(20_000)}he‸`)).toEqual(['heat', 'height']);
});

it('completes paths in strings and options', () => {
  const folder = new Folder({ 'data/a b.csv': '', 'data/.hidden': '' });
  expect(editor.completed(`f("${folder.root}/d‸")`)).toBe(`f("${folder.root}/data/")`);
  for (const magic of ['%timeline trace=', '%machine save '])
    expect(editor.completions(`${magic}${folder.root}/d‸`)).toEqual([`${folder.root}/data/`]);
  expect(editor.completions(`f("${folder.root}/data/‸`)).toEqual([`${folder.root}/data/a b.csv`]);
});

it('knows what a %load earlier in the cell declares', () => {
  const folder = new Folder({ 'm.csv': '1.5,2\n3,4\n' });
  const load = `%load loaded "${folder.path('m.csv')}"\n`;
  expect(editor.completions(`${load}loaded.tr‸`)).toEqual(['transposed']);
  expect(editor.inspection(`${load}loaded‸`)).toBe('double[*,*] loaded');
  expect(editor.completions('%load loaded "missing.csv"\nloa‸')).toEqual(['loaded']);
});

it('declares nothing, and overrides nothing', () => {
  const own = new Editor(EARLIER_CELL);
  own.completions('int extra; class Sub extends Level { Level smooth(int times) { return ‸');
  expect(own.completions('extr‸')).toEqual([]);
  const level = own.notebook.workspace['session'].evaluator.compiler.checker.classNamed('Level')!;
  expect(level.methodsNamed('smooth')[0].isOverridden).toBe(false);
});

// Whatever a correct program goes on to name must have been on offer, when the text ended there.
it.each(['cg.spar', 'lu.spar', 'Objects.java'])('foresees each member and each used name of %s', (file) => {
  const text = readFileSync(packagePath('test', 'bench', 'programs', file), 'utf8');
  const { tokens } = tokenize({ name: file, text, dialect: 'spar' });
  const fresh = new Editor();
  const missed = tokens.filter(({ kind, text: name, start }, k) => {
    const isInPragma = tokens.slice(0, k).some(({ kind, partner }) => kind === '<$' && partner > k);
    const isUse = kind === 'identifier' && /^([.[=+*<]|return|new)$/.test(tokens[k - 1]?.kind) && !isInPragma;
    const isKnown = text.indexOf(name) < start;
    return isUse && isKnown && !fresh.completions(`${text.slice(0, start + 1)}‸`).includes(name);
  });
  expect(missed.map(({ start, end }) => text.slice(start - 30, end))).toEqual([]);
});
