// Spar as a CodeMirror language. The compiler's lexer reads the text, so the editor sees what the kernel will.
import type * as Language from '@codemirror/language';
import type * as Common from '@lezer/common';
import type * as Highlight from '@lezer/highlight';
import { stylesOf, type Style } from '../../compiler/syntax/highlight.ts';

export interface Libraries {
  readonly language: typeof Language;
  readonly common: typeof Common;
  readonly highlight: typeof Highlight;
}

const LANGUAGE_DATA = {
  commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
  indentOnInput: /^\s*\}$/,
};

/** The themes' own colour for such text is too dim on the dark one. */
const PRAGMA_COLOUR = 'var(--jp-mirror-editor-operator-color) !important';

/** Only tags that JupyterLab's themes have a colour for. */
function tagsOf({ tags, Tag }: Libraries['highlight']): Record<Style, Highlight.Tag | Highlight.Tag[]> {
  return {
    keyword: tags.keyword,
    number: tags.number,
    string: tags.string,
    comment: tags.comment,
    operator: tags.operator,
    member: tags.propertyName,
    bracket: tags.paren,
    pragma: Tag.define(tags.meta),
    magic: [tags.special(tags.variableName), tags.strong],
  };
}

/** A line is one step deeper than that of the bracket which is open before it, unless it closes that bracket. */
function indentation(context: Language.TreeIndentContext): number {
  const text = context.state.sliceDoc(0, context.pos);
  const open: number[] = [];
  for (const { start, end, style } of stylesOf(text)) {
    if (style !== 'bracket') continue;
    if (/[([{]/.test(text.slice(start, end))) open.push(start);
    else open.pop();
  }
  if (open.length === 0) return 0;
  const closes = /^\s*[)\]}]/.test(context.textAfter);
  return context.lineIndent(open[open.length - 1], -1) + (closes ? 0 : context.unit);
}

export function sparLanguage({ language, common, highlight }: Libraries): Language.LanguageSupport {
  const data = language.defineLanguageFacet(LANGUAGE_DATA);
  const tags = tagsOf(highlight);
  const names = ['cell', ...Object.keys(tags)];
  const nodeSet = new common.NodeSet(
    names.map((name, id) => common.NodeType.define({ name, id, top: id === 0 })),
  ).extend(
    highlight.styleTags(tags),
    language.languageDataProp.add({ cell: data }),
    language.indentNodeProp.add({ cell: indentation }),
  );

  /** A flat tree, made anew for each edit. A node is its type, its ends, and its size in the buffer. */
  function treeOf(text: string): Common.Tree {
    const buffer = stylesOf(text).flatMap(({ start, end, style }) => [names.indexOf(style), start, end, 4]);
    return common.Tree.build({ buffer, nodeSet, topID: 0, length: text.length });
  }

  class SparParser extends common.Parser {
    createParse(input: Common.Input, _: unknown, ranges: readonly { from: number; to: number }[]) {
      // In Markdown, the code is a part of the document.
      const [from, to] = [ranges[0].from, ranges[ranges.length - 1].to];
      return { parsedPos: from, stoppedAt: null, stopAt() {}, advance: () => treeOf(input.read(from, to)) };
    }
  }

  const pragmaStyle = language.HighlightStyle.define([{ tag: tags.pragma, color: PRAGMA_COLOUR }]);
  const spar = new language.Language(data, new SparParser(), [], 'spar');
  return new language.LanguageSupport(spar, language.syntaxHighlighting(pragmaStyle));
}
