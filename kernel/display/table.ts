/**
 * One description of a table, written as HTML and as text. The HTML uses only what JupyterLab's sanitizer keeps in an
 * untrusted notebook: inline styles with literal colours. Text colours are left to the theme.
 */
import { escapeHtml } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { processorColour, processorTint } from './palette.ts';

export interface Cell {
  readonly text: string;
  /** Set in a fixed-width font, and out of the reach of MathJax, to which `$` means something. */
  readonly code?: boolean;
  readonly bold?: boolean;
  readonly faint?: boolean;
  /** May take several lines in HTML. */
  readonly wraps?: boolean;
  /** Follow the text, each in its own style. */
  readonly parts?: readonly Cell[];
  readonly tooltip?: string;
  /** The processor whose colour stands before the text. */
  readonly chip?: number;
  /** The processor whose colour lies behind the text. */
  readonly tint?: number;
  /** Processors whose colours line the cell's lower and right edges. */
  readonly edges?: readonly number[];
  /** A bar with a length from 0 to 1. */
  readonly bar?: { readonly length: number; readonly colour: string };
}

export interface Column {
  readonly heading: string;
  readonly align: 'left' | 'right';
  /** The heading has a user's names in it. */
  readonly code?: boolean;
}

export type Row = readonly (Cell | string)[];

export interface Table {
  readonly title?: readonly Cell[];
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly total?: Row;
  /** Sentences below the table. */
  readonly notes?: readonly string[];
  /** Says what the colours mean, so the text form leaves it out. */
  readonly key?: readonly Cell[];
}

export const left = (heading: string): Column => ({ heading, align: 'left' });
export const right = (heading: string): Column => ({ heading, align: 'right' });

/** A grey that can be read on white and on black. */
const FAINT = '#828282';
export const RULE = `1px solid ${FAINT}`;
const BAR_PIXELS = 64;

const asCell = (cell: Cell | string): Cell => (typeof cell === 'string' ? { text: cell } : cell);

const textOf = ({ text, parts = [] }: Cell): string => text + parts.map(textOf).join('');

function block(width: number, colour: string, margin: string): string {
  return `<span style="display:inline-block;width:${width}px;height:10px;background-color:${colour};margin:${margin}"></span>`;
}

function contentHtml({ text, code, bold, faint, chip, bar, parts = [] }: Cell): string {
  let html = escapeHtml(text) + parts.map(contentHtml).join('');
  if (faint) html = `<span style="color:${FAINT}">${html}</span>`;
  if (code) html = `<code style="background-color:transparent;padding:0;white-space:pre">${html}</code>`;
  if (bold) html = `<b>${html}</b>`;
  if (chip !== undefined) html = block(10, processorColour(chip), '0 6px 0 0') + html;
  if (bar?.length) html += block(Math.max(1, Math.round(bar.length * BAR_PIXELS)), bar.colour, '0');
  return html;
}

function cellHtml(tag: 'td' | 'th', cell: Cell, column: Column): string {
  const styles = [`text-align:${column.align}`, 'padding:3px 9px'];
  if (cell.wraps) styles.push('white-space:normal', 'max-width:220px');
  // JupyterLab lets each cell wrap, whatever its table says.
  else if (tag === 'td' && !cell.code && cell.text.length < 20 && cell.text.includes(' '))
    styles.push('white-space:nowrap');
  if (cell.tint !== undefined) styles.push(`background-color:${processorTint(cell.tint)}`);
  cell.edges?.slice(0, 2).forEach((processor, k) => {
    styles.push(`border-${k === 0 ? 'bottom' : 'right'}:3px solid ${processorColour(processor)}`);
  });
  const tooltip = cell.tooltip === undefined ? '' : ` title="${escapeHtml(cell.tooltip)}"`;
  return `<${tag} style="${styles.join(';')}"${tooltip}>${contentHtml(cell)}</${tag}>`;
}

/** A line of words, some of them code. */
export function lineHtml(parts: readonly Cell[]): string {
  return `<div style="margin:4px 0">${parts.map(contentHtml).join('')}</div>`;
}

function tableHtml({ title, columns, rows, total, notes = [], key = [] }: Table): string {
  // A row has no background, since the theme's stripes would alter the tints.
  const rowHtml = (tag: 'td' | 'th', row: Row, style = '') =>
    `<tr style="background-color:transparent${style}">${row.map((cell, k) => cellHtml(tag, asCell(cell), columns[k])).join('')}</tr>`;
  const headings = columns.map(({ heading, code }) => ({ text: heading, code }));
  const table = [
    '<table style="border-collapse:collapse;margin:2px 0 6px 0;white-space:nowrap">',
    `<thead>${rowHtml('th', headings, `;border-bottom:${RULE}`)}</thead><tbody>`,
    ...rows.map((row) => rowHtml('td', row)),
    total ? rowHtml('td', total, `;border-top:${RULE}`) : '',
    '</tbody></table>',
  ];
  return [
    title ? lineHtml(title) : '',
    rows.length > 0 ? table.join('') : '',
    ...notes.map((text) => lineHtml([{ text }])),
    key.length > 0 ? lineHtml(key) : '',
  ].join('');
}

export function tableText({ title, columns, rows, total, notes = [] }: Table): string {
  const body =
    rows.length > 0 ? [columns.map((column) => column.heading), ...rows, ...(total ? [total] : [])] : [];
  const texts = body.map((row) => row.map((cell) => textOf(asCell(cell))));
  const widths = columns.map((_, k) => Math.max(0, ...texts.map((row) => row[k].length)));
  const lines = texts.map((row) =>
    row
      .map((text, k) => (columns[k].align === 'left' ? text.padEnd(widths[k]) : text.padStart(widths[k])))
      .filter((_, k) => widths[k] > 0)
      .join('  ')
      .trimEnd(),
  );
  return [...(title ? [title.map((part) => part.text).join('')] : []), ...lines, ...notes].join('\n');
}

export function tableOutput(...tables: readonly Table[]): Output {
  return htmlOutput(tables.map(tableHtml).join(''), tables.map(tableText).filter(Boolean).join('\n'));
}

export function sentence(...parts: readonly (Cell | string)[]): Output {
  return tableOutput({ title: parts.map(asCell), columns: [], rows: [] });
}

/** One output from several that are all HTML. */
export function joined(outputs: readonly Output[]): Output {
  const texts = outputs.map(({ data }) => data['text/plain']).filter(Boolean);
  return htmlOutput(outputs.map(({ data }) => data['text/html']).join(''), texts.join('\n'));
}

/** Stands for rows that are left out. */
export function gapRow(columns: readonly Column[]): Row {
  return columns.map(({ heading }, k) => ({ text: heading || k === 0 ? '⋮' : '', faint: true }));
}
