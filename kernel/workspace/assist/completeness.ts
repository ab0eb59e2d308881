import { parse } from '../../../compiler/syntax/parse.ts';
import type { Completeness } from '../cell.ts';
import { splitCellMagics } from '../magics/preparation.ts';

const INDENT = '    ';

/** Whether a console should run the code when Enter is pressed, or wait for another line. */
export function completeness(code: string): Completeness {
  const { lines: cellMagics, body } = splitCellMagics({ name: '', text: code, dialect: 'spar' });
  const { diagnostics, incomplete } = parse(body);
  const lines = code.split('\n');
  const endsInBlanks = (count: number) =>
    lines.length > count && lines.slice(-count).every((line) => !line.trim());
  // Nothing but an empty line can say that a cell magic has all its statements. Two give up on unfinished code.
  const waits = incomplete ? !endsInBlanks(2) : cellMagics.length > 0 && !endsInBlanks(1);
  if (!waits) return { status: diagnostics.length ? 'invalid' : 'complete' };
  const line = lines.at(-1)!;
  const indent = line.slice(0, line.length - line.trimStart().length);
  return { status: 'incomplete', indent: /[{([]$/.test(line.trimEnd()) ? indent + INDENT : indent };
}
