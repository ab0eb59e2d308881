/** Templates, and the magics whose argument is made of pragma values. */
import type { Span } from '../../source.ts';
import { tokenize } from '../lexer/lexer.ts';
import type {
  BinaryOperator,
  Expression,
  Magic,
  Pragma,
  PragmaValue,
  Statement,
  VariableDeclaration,
} from '../tree.ts';
import { Cursor } from './cursor.ts';
import { parsePragma, parsePragmaGroup, parsePragmaValue } from './pragmas.ts';

const TEMPLATE_FORM = 'as in <$ template=T[100], on=(lambda (i) P[(block i)]) $>';
const REDISTRIBUTE_FORM = 'the form is %redistribute [--preview] ARRAY PLACEMENT';
// prettier-ignore
const OPERATORS = new Map<string, BinaryOperator>([['sum', '+'], ['subtract', '-'], ['prod', '*'], ['div', '/'], ['mod', '%']]);

/** Whether a pragma of one of these names is in the group that starts here. */
export function atGroupWith(cursor: Cursor, ...names: string[]): boolean {
  if (!cursor.at('<$')) return false;
  for (let at = cursor.index + 1; at < cursor.token.partner; at++) {
    const startsPragma = at === cursor.index + 1 || cursor.tokenAt(at - 1).kind === ',';
    if (startsPragma && names.includes(cursor.tokenAt(at).text)) return true;
    at = Math.max(at, cursor.tokenAt(at).partner);
  }
  return false;
}

function extentOf(cursor: Cursor, value: PragmaValue): Expression {
  const { span } = value;
  if (value.kind === 'literal') return value;
  if (value.kind === 'variable') return { kind: 'name', name: value.name, span };
  if (value.kind === 'name')
    cursor.reject(
      span,
      `unknown name '${value.name}'`,
      `a variable of the program is written @${value.name}`,
    );
  const [head, ...operands] = value.items;
  if (head && operands.length === 0) return extentOf(cursor, head);
  const operator = head?.kind === 'name' && OPERATORS.get(head.name);
  if (!operator) cursor.reject(span, 'an extent is made of numbers and @variables', TEMPLATE_FORM);
  return operands
    .map((operand) => extentOf(cursor, operand))
    .reduce((left, right) => ({ kind: 'binary', operator, operatorSpan: head.span, left, right, span }));
}

/** `<$ template=T[100], on=… $>` declares a final variable, whose array has elements of no size. */
export function parseTemplate(cursor: Cursor): VariableDeclaration {
  const { start } = cursor.token;
  const group = parsePragmaGroup(cursor);
  const span = cursor.spanFrom(start);
  const [declared, another] = group.filter(({ name }) => name.text === 'template');
  if (!declared) cursor.giveUp();
  if (another) cursor.reject(another.span, 'each template needs a <$ … $> of its own');
  const [head, name, ...sizes] = declared.value?.kind === 'list' ? declared.value.items : [];
  if (head?.kind !== 'name' || head.name !== 'at' || name?.kind !== 'name' || sizes.length === 0)
    cursor.reject(declared.span, "expected a template's name and extents", TEMPLATE_FORM);
  const pragmas = group.filter((pragma) => pragma !== declared);
  if (!pragmas.some((pragma) => ['on', 'dist'].includes(pragma.name.text)))
    cursor.report(span, `the template ${name.name} needs a placement`, TEMPLATE_FORM);
  cursor.accept(';');
  const element = { kind: 'templateCell', span } as const;
  const extents = sizes.map((size) => extentOf(cursor, size));
  const declarator = {
    name: { text: name.name, span: name.span },
    type: { kind: 'array', element, rank: sizes.length, span },
    pragmas,
    initializer: {
      kind: 'newArray',
      element,
      dimensions: [{ kind: 'extents', extents, pragmas: [], span }],
      span: declared.span,
    },
    span,
  } as const;
  return { kind: 'variables', modifiers: [{ name: 'final', span }], declarators: [declarator], span };
}

/** At top level, `<$ redistribute=… $>;` is a statement, where other pragmas before a semicolon are global. */
export function atLoneMove(cursor: Cursor): boolean {
  const { kind } = cursor.tokenAt(cursor.token.partner + 1);
  return atGroupWith(cursor, 'redistribute') && (kind === ';' || kind === 'magic' || kind === 'end');
}

export function parseLoneMove(cursor: Cursor): Statement {
  const { start } = cursor.token;
  const pragmas = parsePragmaGroup(cursor);
  return { kind: 'empty', pragmas, span: cursor.spanFrom(start) };
}

/** Parses a magic's argument, or a part of it, which was one token with its line. Undefined after an error. */
export function parseArgument<T>(
  outer: Cursor,
  { source, start, end }: Span,
  parse: (cursor: Cursor) => T,
): T | undefined {
  const lexed = tokenize({ ...source, text: ' '.repeat(start) + source.text.slice(start, end) });
  const cursor = new Cursor(source, lexed.tokens);
  const result = cursor.attempt(() => {
    const parsed = parse(cursor);
    if (!cursor.at('end')) cursor.failExpecting('the end of the line');
    return parsed;
  });
  const errors = [...lexed.diagnostics, ...cursor.diagnostics];
  for (const { span, message, hint } of errors) outer.report({ ...span, source }, message, hint);
  return errors.length > 0 ? undefined : result;
}

function parseRedistribution(cursor: Cursor, { span }: Magic): Pick<Magic, 'pragmas' | 'isPreview'> {
  const isPreview = cursor.accept('--');
  if (isPreview && !cursor.atWord('preview')) cursor.failExpecting('preview after --', REDISTRIBUTE_FORM);
  if (isPreview) cursor.next();
  cursor.accept('@');
  if (!cursor.at('identifier')) cursor.failExpecting("an array's name", REDISTRIBUTE_FORM);
  const array = cursor.identifier();
  if (cursor.at('end')) cursor.failExpecting('a placement', REDISTRIBUTE_FORM);
  if (cursor.peek().kind === '=' && (cursor.atWord('on') || cursor.atWord('dist'))) cursor.index += 2;
  return { isPreview, pragmas: [{ name: array, value: parsePragmaValue(cursor), span }] };
}

function parseCase(cursor: Cursor): Pick<Magic, 'pragmas' | 'title'> {
  const { kind, text, literal } = cursor.token;
  if ((kind !== 'identifier' && kind !== 'literal') || cursor.peek().kind === '=')
    cursor.failExpecting('a name for the case', 'as in %case rows a=(lambda (i j) P[(block i)])');
  cursor.next();
  const pragmas: Pragma[] = cursor.at('end') ? [] : cursor.list(parsePragma);
  return { title: literal?.type === 'string' ? literal.value : text, pragmas };
}

/** Adds what the compiler has to know of a magic that holds placements. */
export function withPlacements(cursor: Cursor, magic: Magic): Magic {
  const parse = magic.name === 'redistribute' ? parseRedistribution : magic.name === 'case' && parseCase;
  return parse
    ? { ...magic, ...parseArgument(cursor, magic.argumentSpan, (inner) => parse(inner, magic)) }
    : magic;
}
