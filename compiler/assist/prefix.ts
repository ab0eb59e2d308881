import { tokenize } from '../syntax/lexer/lexer.ts';
import { BracketMatcher, type Token } from '../syntax/lexer/tokens.ts';

/** Makes the lexer take a `<$` for the start of a pragma, and shows whether the text ends inside a comment. */
const SENTINEL = ' $>';

/** The text before a cursor, as tokens. Indices are those of `tokens`. */
export class Prefix {
  readonly tokens: readonly Token[];
  /** The brackets that are still open, the outermost first. */
  readonly open: readonly number[];
  readonly endsIn: 'code' | 'comment' | 'string' | 'magic';
  private readonly openers = new Map<number, number>();

  constructor(readonly text: string) {
    const all = tokenize({ name: '', text: text + SENTINEL, dialect: 'spar' }).tokens.slice(0, -1);
    this.tokens = all.filter(({ start }) => start < text.length).map((token) => ({ ...token, partner: -1 }));
    const brackets = new BracketMatcher(this.tokens);
    this.tokens.forEach((_, index) => brackets.add(index));
    this.tokens.forEach(({ partner }, index) => partner >= 0 && this.openers.set(partner, index));
    this.open = brackets.unclosed;
    const { last } = this;
    if (all.length > this.tokens.length) this.endsIn = 'code';
    else if (!last || last.end <= text.length) this.endsIn = 'comment';
    else this.endsIn = last.kind === 'magic' ? 'magic' : 'string';
  }

  get last(): Token | undefined {
    return this.tokens.at(-1);
  }

  kindAt(index: number): Token['kind'] | undefined {
    return this.tokens[index]?.kind;
  }

  /** The bracket that the token closes; for any other token, itself. */
  startOfGroup(index: number): number {
    return this.openers.get(index) ?? index;
  }

  /** The tokens before `end`, backwards. Of a pair of brackets and its contents, only the closing one comes. */
  *backwards(end = this.tokens.length): Generator<number> {
    for (let index = end - 1; index >= 0; index = this.startOfGroup(index) - 1) yield index;
  }

  /** Where the operand starts that ends with the token `last`: `a.b[i].f(x)`, `(a + b)`, `new C()`. */
  startOfOperand(last: number): number {
    for (let index = last; ;) {
      index = this.startOfGroup(index);
      const before = this.kindAt(index - 1);
      if (before === 'new') return index - 1;
      if (before === '.' && index >= 2) index -= 2;
      else if (this.continuesOperand(index)) index--;
      else return index;
    }
  }

  private continuesOperand(bracket: number): boolean {
    const before = this.kindAt(bracket - 1);
    switch (this.kindAt(bracket)) {
      case '(':
        return before === 'identifier' || before === 'complex' || before === '|)';
      case '(|':
        return before === 'identifier';
      case '[':
        return (
          before === 'identifier' || before === ')' || before === ']' || this.kindAt(bracket - 2) === 'new'
        );
      case '{':
        return before === ']';
      default:
        return false;
    }
  }
}
