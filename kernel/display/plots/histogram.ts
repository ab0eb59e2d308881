import type { Content } from '../../../runtime/drawing.ts';
import { product } from '../../../runtime/layout/integer.ts';
import { csv, type Layer } from '../drawing.ts';
import { plural } from '../format.ts';
import {
  ALARM,
  axisOf,
  framed,
  INK,
  oddNote,
  quantity,
  type Sketch,
  sparkline,
  verticalAxis,
  WIDTH,
} from './frame.ts';
import { between, fractionOf, Survey } from './survey.ts';

const MOST_USUAL_BINS = 50;

function evenEdges([low, high]: readonly number[], bins: number): number[] {
  return Array.from({ length: bins + 1 }, (_, k) => (k === bins ? high : between(low, high, k / bins)));
}

/** Round edges, about as many as the square root of the count. Each bin has equally many whole numbers. */
function usualEdges(survey: Survey, isIntegral: boolean): number[] {
  const [low, high] = isIntegral && survey.count > 0 ? [survey.low, survey.high + 1] : survey.extent;
  const isFew = isIntegral && high - low <= MOST_USUAL_BINS;
  const bins = isFew
    ? MOST_USUAL_BINS
    : Math.max(5, Math.min(MOST_USUAL_BINS, Math.ceil(Math.sqrt(survey.count))));
  const least = Math.max(isIntegral ? 1 : 0, (high - low) / bins);
  const power = 10 ** Math.floor(Math.log10(least));
  const width = [1, 2, 5, 10].map((factor) => factor * power).find((each) => each >= least)!;
  const [first, last] = [Math.floor(low / width), Math.ceil(high / width)];
  if (!(Math.max(-first, last) < 1e12 && Number.isFinite((last - first) * width)))
    return evenEdges(survey.extent, bins);
  const shift = isIntegral && width === 1 ? 0.5 : 0;
  const edges = Array.from({ length: last - first + 1 }, (_, k) =>
    Number(((first + k) * width - shift).toPrecision(14)),
  );
  return isIntegral ? edges : edges.with(0, Math.min(low, edges[0])).with(-1, Math.max(high, edges.at(-1)!));
}

export function histogram({ style, values, bins }: Extract<Content, { kind: 'histogram' }>): Sketch {
  const survey = Survey.of(values);
  const edges = bins ? evenEdges(survey.extent, bins) : usualEdges(survey, values.isIntegral);
  const counts = new Float64Array(edges.length - 1);
  const [low, high, last] = [edges[0], edges[counts.length], counts.length - 1];
  for (const slab of values.slabs()) {
    for (let k = 0; k < slab.length; k++) {
      const value = slab[k];
      if (!survey.isOrdinary(value)) continue;
      let bin = Math.min(last, Math.floor(counts.length * fractionOf(value, low, high)));
      // The edges decide where rounding has made the guess one off.
      if (value < edges[bin]) bin--;
      else if (bin < last && value >= edges[bin + 1]) bin++;
      counts[bin]++;
    }
  }

  return () => {
    const most = Math.max(1, ...counts);
    const ground = style.limits?.[0] ?? (style.isLogarithmic ? 0.5 : 0);
    const rows = Array.from(counts, (count, k) => [edges[k], edges[k + 1], count]).filter(
      (row) => row[2] > ground,
    );
    const y = verticalAxis('count', { ...style, yLabel: style.yLabel || 'count' }, [ground, most]);
    const bars: Layer = {
      name: 'bars',
      data: csv({ from: 'number', to: 'number', count: 'number' }, rows),
      mark: { type: 'rect', color: INK, clip: true, x2Offset: counts.length <= WIDTH / 5 ? -1 : 0 },
      encoding: {
        x: axisOf('from', style.xLabel, [low, high], false, false),
        x2: { field: 'to' },
        y: { ...y, axis: { ...y.axis, ...(!style.isLogarithmic && { tickCount: Math.min(8, most) }) } },
        y2: { value: 'height' },
        tooltip: [quantity('from'), quantity('to'), { field: 'count' }],
      },
    };
    const oddities: Layer = {
      name: 'oddities',
      data: { values: survey.oddTexts.map((text, line) => ({ text, line })) },
      mark: { type: 'text', align: 'left', color: ALARM, x: WIDTH + 8, y: { expr: '8 + 15 * datum.line' } },
      encoding: { text: { field: 'text' } },
    };
    const summary = `a histogram of ${plural(product(values.shape), 'value')} in ${plural(counts.length, 'bin')}, ${survey.rangeText}`;
    const heights = Array.from(counts, (count) => (count > 0 ? count / most : -1));
    return framed(style, [bars, oddities], oddNote(survey, 'In no bin'), summary, sparkline(heights));
  };
}
