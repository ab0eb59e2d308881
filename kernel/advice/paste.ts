/** Writes a proposal into the text of its cell. */
import type { Span } from '../../compiler/source.ts';
import { changesProcessors } from './adviser.ts';
import { changesOf, isProcessorsLine, type Case, type Proposal } from './rehearsal.ts';
import type { Subject } from './survey.ts';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const inserted = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** A pragma that places several arrays is rewritten only if they all get the same. One on the `new` overrules it. */
function pragmaEdit({ made }: Subject, placement: string, isReplaceable: (span: Span) => boolean): Edit {
  const { span, placement: old } = made!.node;
  const { text } = span.source;
  const key =
    old?.span.source === span.source && /\b(on|dist)\s*=?\s*$/.exec(text.slice(0, old.span.start).slice(-80));
  if (old && key && isReplaceable(old.span))
    return { start: old.span.start - key[0].length, end: old.span.end, text: `on=${placement}` };
  if (text.startsWith('%load', span.start))
    return old ? { ...old.span, text: placement } : inserted(span.end, ` on=${placement}`);
  const pragma = `<$ on=${placement} $>`;
  if (text[span.end - 1] === ']') return inserted(span.end, ` ${pragma}`);
  return inserted(text[span.start] === '{' ? text.lastIndexOf('=', span.start) : span.start, `${pragma} `);
}

/** The magics that a proposal needs, in order. */
export function linesOf(proposal: Proposal): string[] {
  const { reshape } = proposal.choices.stage;
  const moves = changesOf(proposal).filter(({ subject }) => subject.live);
  return [
    ...(reshape ? [`%processors ${reshape.join('x')}`] : []),
    ...moves.map(({ subject, choice }) => `%redistribute ${subject.name} ${choice.placement!.text}`),
  ];
}

function lineEdits({ script: { steps }, source }: Case, proposal: Proposal): Edit[] {
  const lines = linesOf(proposal);
  const own = proposal.choices.stage.reshape && steps.findLast(isProcessorsLine)?.span;
  const replacing = own ? [{ start: own.start, end: own.end, text: lines.shift()! }] : [];
  if (lines.length === 0) return replacing;
  const firstCode = steps.findIndex(({ kind }) => kind === 'code');
  const last = steps.slice(0, firstCode).findLast(changesProcessors)?.span;
  if (!last) return [...replacing, inserted(source.text.search(/\S/), `${lines.join('\n')}\n`)];
  // A declaration's span may leave out the end of its pragma.
  const rest = source.text.slice(last.end);
  const ending = source.text[last.start] === '%' ? 0 : (/^[^<]*?\$>[ \t]*;?/.exec(rest)?.[0].length ?? 0);
  const isLineEnd = /^[ \t]*[\r\n]/.test(rest.slice(ending));
  return [...replacing, inserted(last.end + ending, `\n${lines.join('\n')}${isLineEnd ? '' : '\n'}`)];
}

export function pastedCell(given: Case, proposal: Proposal): string {
  const changes = changesOf(proposal).filter(({ subject }) => subject.made);
  const texts = new Map(changes.map(({ subject, choice }) => [subject, choice.placement!.text]));
  const pragmas = Array.from(texts, ([subject, text]) =>
    pragmaEdit(subject, text, ({ source, start }) =>
      proposal.choices.problem.survey.made.every((other) => {
        const span = other.made!.node.placement?.span;
        return span?.source !== source || span.start !== start || texts.get(other) === text;
      }),
    ),
  );
  const edits = [
    ...lineEdits(given, proposal),
    ...new Map(pragmas.map((edit) => [edit.start, edit])).values(),
  ];
  return edits
    .sort((a, b) => a.start - b.start)
    .reduceRight(
      (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
      given.source.text,
    )
    .trim();
}
