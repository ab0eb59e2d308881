// What a magic is. To add one, write a `LineMagic` or a `CellMagic`, and list it in registry.ts.
import { distance } from 'fastest-levenshtein';
import type { Diagnostic } from '../../../compiler/diagnostic.ts';
import type { Edit } from '../../../compiler/driver.ts';
import type { Source, Span } from '../../../compiler/source.ts';
import { isCode, parse } from '../../../compiler/syntax/parse.ts';
import type { Traffic } from '../../../runtime/ledger/traffic.ts';
import type { Output } from '../../display/index.ts';
import type { CellError } from '../cell.ts';
import type { ProgramLinker } from '../evaluation/linker.ts';
import type { CompiledCell, MagicLine, Outcome } from '../evaluator.ts';
import type { CellReport } from '../report.ts';
import type { Session } from '../session.ts';

export interface MagicContext {
  readonly session: Session;
  show(...outputs: Output[]): void;
  /** The traffic of the running cell that a magic has shown, and that need not be shown again unasked. */
  shownTraffic?: Traffic;
  /** Runs the cell in a copy of the program, as trial/ makes them. Absent if another magic runs nothing. */
  runIn?: (copy: ProgramLinker) => Outcome;
  /** The cell without its cell magics. */
  body?: Source;
  /** Hands over the cell's IR, for an analysis that runs nothing. */
  rehearse?: CompiledCell['rehearse'];
  /** The cell's line magics. */
  magics?: readonly MagicLine[];
  /** Compiles a changed form of the cell. */
  recompile?: (edit: Edit) => CompiledCell;
  /** What an analysis adds to the cell's report. Its error fails the cell, once all else has been shown. */
  verdict?: { readonly report: Partial<CellReport>; readonly error?: CellError };
}

interface Described {
  /** With its percent signs. */
  readonly name: string;
  /** What may follow the name, as in a manual page. */
  readonly parameters: string;
  readonly summary: string;
  readonly example: string;
  /** The words that completion offers after the name and the `earlier` words. The default is the variables. */
  words?(earlier: readonly string[]): readonly string[];
}

/**
 * `prepare` reads the line before anything in the cell runs, and returns what the magic does.
 * Both may throw `MagicError`.
 */
export interface LineMagic extends Described {
  /** The cell is compiled and run in an empty scope. */
  readonly startsAfresh?: true;
  /** The cell magics, without one of which it means nothing. */
  readonly within?: readonly string[];
  prepare(line: MagicLine): (context: MagicContext) => void;
}

/** Stands at the top of a cell, and decides when the rest of it runs. */
export interface CellMagic extends Described {
  /** It never runs the cell, which therefore declares nothing, and which `%traffic` passes over. */
  readonly runsNothing?: true;
  /** The rest of the cell is not Spar, and is not compiled. */
  readonly takesText?: true;
  prepare(line: MagicLine): (context: MagicContext, runCell: () => Outcome) => Outcome;
}

export class MagicError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(span: Span, message: string, hint?: string) {
    super(message);
    this.diagnostic = { severity: 'error', span, message, hint };
  }
}

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** The stretches of an argument that match `word`: by default, those between spaces and commas. */
export function wordsOf({ argument, argumentSpan }: MagicLine, word = /[^\s,]+/g): Word[] {
  return Array.from(argument.matchAll(word), ({ 0: text, index }) => {
    const start = argumentSpan.start + index;
    return { text, span: { ...argumentSpan, start, end: start + text.length } };
  });
}

export function wordsUpTo(most: number, line: MagicLine): Word[] {
  const words = wordsOf(line);
  if (words.length > most) throw new MagicError(words[most].span, `unexpected '${words[most].text}'`);
  return words;
}

/** A hint that names the likeliest of `known`, if one is close. */
export function didYouMean(text: string, known: Iterable<string>): string | undefined {
  let [best, least] = ['', Math.ceil(text.length / 3) + 1];
  for (const candidate of known) {
    const [typed, meant] = [text.toLowerCase(), candidate.toLowerCase()];
    const cost = typed.length > 3 && meant.startsWith(typed) ? 1 : distance(typed, meant);
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best ? `did you mean ${best}?` : undefined;
}

export function alternatives(choices: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(choices);
}

export function oneOf<Choice extends string>({ text, span }: Word, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text);
  if (choice) return choice;
  throw new MagicError(span, `expected ${alternatives(choices)}, not '${text}'`, didYouMean(text, choices));
}

export function followsCode({ span }: MagicLine): boolean {
  return parse(span.source).tree.items.some((item) => isCode(item) && item.span.start < span.start);
}

export function textOutput(text: string): Output {
  return { data: { 'text/plain': text }, metadata: {} };
}

export function usageOf({ name, parameters }: Described): string {
  return `${name} ${parameters}`.trim();
}

export function helpOf(magic: Described): string {
  return `${usageOf(magic)}\n\n${magic.summary}\n\nExample:\n${magic.example.replace(/^/gm, '    ')}`;
}
