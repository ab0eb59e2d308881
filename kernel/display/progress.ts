/** How far the loops of a running cell have got. */
import type { LoopReading } from '../../runtime/progress/board.ts';
import { formatCount, oneLine, plural } from './format.ts';
import { htmlOutput, type Output } from './output.ts';
import { lineHtml } from './table.ts';

export interface LoopProgress extends LoopReading {
  readonly seconds: number;
}

const BAR_PIXELS = 160;

function duration(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  if (whole < 100) return `${whole} s`;
  return whole < 6000 ? `${Math.round(whole / 60)} min` : `${formatCount(Math.round(whole / 3600))} h`;
}

/** A loop may change its own index or bound, and then leave the range that it started with. */
function fractionOf({ done, total }: LoopProgress): number | undefined {
  return done >= 0 && done <= total && total > 0 ? done / total : undefined;
}

function figures(loop: LoopProgress): string {
  const { done, total, seconds } = loop;
  const fraction = fractionOf(loop);
  if (fraction === undefined)
    return done > 0 ? `${plural(done, 'iteration')} in ${duration(seconds)}` : duration(seconds);
  const left = done > 0 ? `, about ${duration((seconds * (total - done)) / done)} left` : '';
  return `${Math.floor(100 * fraction)}%: ${formatCount(done)} of ${formatCount(total)} in ${duration(seconds)}${left}`;
}

function barHtml(fraction: number | undefined): string {
  if (fraction === undefined) return '';
  const part = (pixels: number, colour: string) =>
    `<span style="display:inline-block;width:${pixels}px;height:10px;background-color:${colour}"></span>`;
  const filled = Math.round(BAR_PIXELS * fraction);
  return `<span style="margin-right:10px;white-space:nowrap">${part(filled, '#2f86d4')}${part(BAR_PIXELS - filled, 'rgba(128,128,128,0.25)')}</span>`;
}

/** A line for each loop, outermost first. */
export function progressOutput(loops: readonly LoopProgress[]): Output {
  const headOf = ({ head }: LoopProgress) => oneLine(head, 60);
  const html = loops.map((loop) => {
    const title = lineHtml([
      { text: headOf(loop), code: true },
      { text: `  ${loop.place}`, code: true, faint: true },
    ]);
    return `${title}<div>${barHtml(fractionOf(loop))}${figures(loop)}</div>`;
  });
  const lines = loops.map((loop) => `${figures(loop)}  ${oneLine(loop.place, 40)} ${headOf(loop)}`);
  return htmlOutput(html.join(''), lines.join('\n'));
}
