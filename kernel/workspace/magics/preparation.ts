// Reads a cell's magics before any of it runs.
import type { Diagnostic } from '../../../compiler/diagnostic.ts';
import type { Source } from '../../../compiler/source.ts';
import type { MagicLine } from '../evaluator.ts';
import { alternatives, MagicError, usageOf, type CellMagic, type LineMagic } from './magic.ts';
import { CELL_MAGICS, LINE_MAGICS, unknownMagic } from './registry.ts';

/**
 * Takes the `%%` lines off the top of a cell. Spaces take their place in `body`, so that lines and columns stay
 * those of the cell.
 */
export function splitCellMagics(source: Source): { lines: MagicLine[]; body: Source } {
  const lines: MagicLine[] = [];
  let length = 0;
  for (const match of source.text.matchAll(/\s*(%%(\S*)[ \t]*(.*))/dgy)) {
    const [, [start], , [argumentStart]] = match.indices!;
    const argument = match[3].trim();
    const argumentSpan = { source, start: argumentStart, end: argumentStart + argument.length };
    lines.push({ name: match[2], argument, span: { source, start, end: argumentSpan.end }, argumentSpan });
    const takesText = CELL_MAGICS.some((magic) => magic.takesText && magic.name === `%%${match[2]}`);
    length = takesText ? source.text.length : match.index + match[0].length;
    if (takesText) break;
  }
  if (length === 0) return { lines, body: source };
  const text = source.text.slice(0, length).replace(/./g, ' ') + source.text.slice(length);
  return { lines, body: { ...source, text } };
}

function nameOf({ span }: MagicLine): { text: string; span: MagicLine['span'] } {
  const [text] = /^%+[\w-]*/.exec(span.source.text.slice(span.start, span.end)) ?? ['%'];
  return { text, span: { ...span, end: span.start + text.length } };
}

export function startsAfresh(line: MagicLine): boolean {
  return LINE_MAGICS.some((magic) => magic.startsAfresh && magic.name === nameOf(line).text);
}

/** What each magic of a cell will do, and what is wrong with the others. */
export class PreparedMagics {
  readonly diagnostics: Diagnostic[] = [];
  /** The outermost first. */
  readonly wrappers: ReturnType<CellMagic['prepare']>[] = [];
  /** By the offset of their lines. */
  readonly actions = new Map<number, ReturnType<LineMagic['prepare']>>();
  runsNothing = false;

  constructor(cellLines: readonly MagicLine[], lines: readonly MagicLine[]) {
    for (const line of cellLines)
      this.attempt(line, CELL_MAGICS, (magic) => {
        this.wrappers.push(magic.prepare(line));
        this.runsNothing ||= Boolean(magic.runsNothing);
      });
    for (const line of lines) {
      this.attempt(line, LINE_MAGICS, (magic) => {
        if (magic.within && !cellLines.some((above) => magic.within!.includes(nameOf(above).text)))
          throw new MagicError(
            line.span,
            `${magic.name} needs ${alternatives(magic.within)} at the top of its cell`,
          );
        this.actions.set(line.span.start, magic.prepare(line));
      });
    }
  }

  private attempt<Magic extends LineMagic | CellMagic>(
    line: MagicLine,
    known: readonly Magic[],
    prepare: (magic: Magic) => void,
  ): void {
    const name = nameOf(line);
    const magic = known.find((candidate) => candidate.name === name.text);
    try {
      prepare(magic ?? unknownMagic(name));
    } catch (error) {
      if (!(error instanceof MagicError)) throw error;
      const hint = error.diagnostic.hint ?? (magic && `the form is ${usageOf(magic)}`);
      this.diagnostics.push({ ...error.diagnostic, hint });
    }
  }
}
