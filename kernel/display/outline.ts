/** Values that have parts: objects, tuples and complex numbers. */
import { doubleToText } from '../../runtime/core/number-text.ts';
import { oneLine } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { type Cell, left, lineHtml, type Row, tableOutput } from './table.ts';

export interface Outline {
  readonly name: string;
  readonly type: string;
  /** Empty if the parts say it all. */
  text: string;
  /** The text is not the value, but says where or what it is. */
  isRemark?: boolean;
  readonly parts: Outline[];
}

function rowsOf({ parts }: Outline, depth = 0): Row[] {
  return parts.flatMap((part) => [
    [
      { text: '  '.repeat(depth) + oneLine(part.name, 40), code: true },
      { text: oneLine(part.type, 40), code: true, faint: true },
      { text: oneLine(part.text, 80), code: true, faint: part.isRemark },
    ],
    ...rowsOf(part, depth + 1),
  ]);
}

export function outlineTable(outline: Outline, heading: string): Output {
  const title: Cell[] = [
    { text: oneLine(outline.name, 40), code: true, bold: true },
    { text: `  ${oneLine(outline.type, 60)}`, code: true, faint: true },
  ];
  const rows = rowsOf(outline);
  const notes = rows.length > 0 ? [] : ['The object has no fields.'];
  return tableOutput({ title, columns: [heading, 'Type', 'Value'].map(left), rows, notes });
}

/** `text` is how the program prints it. */
export function complexOutput(real: number, imaginary: number, text: string): Output {
  const sign = imaginary < 0 || Object.is(imaginary, -0) ? '-' : '+';
  const sum = `${doubleToText(real)} ${sign} ${doubleToText(Math.abs(imaginary))}${Number.isFinite(imaginary) ? '' : ' '}i`;
  const [modulus, angle] = [Math.hypot(real, imaginary), Math.atan2(imaginary, real)].map((value) =>
    Number(value.toPrecision(6)),
  );
  const polar = modulus > 0 && modulus < Infinity ? `   abs ${modulus}, arg ${angle}` : '';
  return htmlOutput(
    lineHtml([
      { text: sum, code: true },
      { text: polar, code: true, faint: true },
    ]),
    text,
  );
}
