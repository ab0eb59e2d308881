/** A prediction, as `%%explain` shows it: the total, what is unknown, each loop, and then the traffic. */
import { QUESTIONS, type Prediction } from '../explain/prediction.ts';
import { causeCells, codeCell, loopSection, positionCell } from './explanation-loops.ts';
import { oneLine, plural } from './format.ts';
import { trafficMatrix } from './matrix.ts';
import { htmlOutput, OUTPUT_BYTES, type Output } from './output.ts';
import { joined, left, sentence, tableOutput, type Cell } from './table.ts';
import { trafficSites, volumeText } from './traffic-tables.ts';

const MOST_GAPS = 12;
const MOST_ASSUMPTIONS = 4;
/** Each is tried until the loops fit. */
const ROWS_PER_TABLE = [16, 8, 4, 0];
/** With more loops than this, their iterations and sets start folded. */
const MOST_UNFOLDED = 2;
const LOOPS_BYTES = OUTPUT_BYTES - 40_000;

function headline({ traffic, gaps }: Prediction): Output {
  const volume = { text: traffic.messages > 0 ? volumeText(traffic) : 'nothing', bold: true };
  const where = ` on ${plural(traffic.processors, 'processor')}. It has not been run.`;
  return gaps.length === 0
    ? sentence({ text: 'Prediction: ', bold: true }, 'the cell moves ', volume, where)
    : sentence(
        { text: 'Partial prediction: ', bold: true },
        'besides what is unknown, the cell moves ',
        volume,
        where,
      );
}

function unknowns({ gaps }: Prediction): Output {
  return tableOutput({
    columns: ['Where', 'Code', 'Unknown', 'It depends on'].map(left),
    rows: gaps
      .slice(0, MOST_GAPS)
      .map(({ site, question, cause }) => [
        positionCell(site),
        codeCell(site.text, 40),
        { text: QUESTIONS[question], wraps: true },
        { text: '', parts: causeCells(cause), wraps: true },
      ]),
    notes: gaps.length > MOST_GAPS ? [`And ${plural(gaps.length - MOST_GAPS, 'more place')}.`] : [],
  });
}

function provisos({ failure, assumptions }: Prediction): Output[] {
  const lines: Output[] = [];
  if (failure) {
    const { className, message, site } = failure;
    const exception = codeCell(oneLine(message ? `${className}: ${message}` : className, 200), 200);
    const ending = '. This is what comes before.';
    lines.push(
      sentence(
        { text: 'It ends early', bold: true },
        ', at ',
        positionCell(site),
        ', with ',
        exception,
        ending,
      ),
    );
  }
  if (assumptions.length > 0) {
    const places = assumptions
      .slice(0, MOST_ASSUMPTIONS)
      .flatMap((site, k): (Cell | string)[] => [k ? ', ' : '', positionCell(site)]);
    const more = assumptions.length > MOST_ASSUMPTIONS ? ' or elsewhere' : '';
    lines.push(
      sentence(
        'This assumes that no value still to be computed causes an exception at ',
        ...places,
        `${more}.`,
      ),
    );
  }
  return lines;
}

function loops({ loops: all }: Prediction): Output[] {
  let shown: Output[] = [];
  for (const rows of ROWS_PER_TABLE) {
    let bytes = 0;
    shown = [];
    for (const loop of all) {
      const section = loopSection(loop, { rows, isFolded: all.length > MOST_UNFOLDED });
      bytes += Buffer.byteLength(JSON.stringify(section));
      if (bytes > LOOPS_BYTES) break;
      shown.push(section);
    }
    if (shown.length === all.length) return shown;
  }
  return [...shown, sentence(`Not listed: ${plural(all.length - shown.length, 'later loop')}.`)];
}

export function explanation(prediction: Prediction): Output[] {
  const { traffic, gaps, knowsDepth } = prediction;
  const account = joined([
    headline(prediction),
    unknowns(prediction),
    ...provisos(prediction),
    ...loops(prediction),
  ]);
  if (traffic.messages === 0) return [account];
  const title = gaps.length > 0 ? 'The known part of the traffic' : 'Predicted traffic';
  const { data } = sentence({ text: title, bold: true });
  const heading = htmlOutput(
    `<div style="margin-top:14px">${data['text/html']}</div>`,
    `\n${data['text/plain']}`,
  );
  return [joined([account, heading]), trafficMatrix(traffic), trafficSites(traffic, { knowsDepth })];
}
