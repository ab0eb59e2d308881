/** What line plots, scatter plots and histograms share: axes, titles, and the marks for values that have no place. */
import type { TopLevelSpec } from 'vega-lite';
import type { PlotStyle } from '../../../runtime/drawing.ts';
import { byTheme, csv, type Layer } from '../drawing.ts';
import { oneLine, sourceLine } from '../format.ts';
import { chartOutput, type Output } from '../output.ts';
import { ODDITIES, type Survey } from './survey.ts';

export const [WIDTH, HEIGHT] = [480, 260];
export const INK = { expr: byTheme('#0072b2', '#56b4e9') };
export const ALARM = { expr: byTheme('#d1242f', '#ff7b72') };

/** Makes a plot from what was kept of the data. That is put off, since most states of a figure are never shown. */
export type Sketch = () => Output;

export const titleOf = ({ title }: PlotStyle) => sourceLine(title, 70);

/** Vega writes out all the digits of 1e300 unless it is told otherwise. */
export function numberFormat([low, high]: readonly number[], isLogarithmic = false): { format?: string } {
  const size = Math.max(-low, high);
  return size >= 1e7 || (isLogarithmic ? low : size) < 1e-3 ? { format: '~e' } : {};
}

export function axisOf(
  field: string,
  label: string,
  domain: readonly number[],
  isLogarithmic = false,
  nice = true,
) {
  // Vega cannot span more than the largest double, nor put ticks among the smallest.
  const ends = domain.map((end) => Math.max(-8e307, Math.min(8e307, end)));
  const clamp = ends.some((end, k) => end !== domain[k]);
  if (ends[0] === ends[1]) ends[ends[0] > 0 ? 0 : 1] /= 2;
  if (ends[1] - ends[0] < 1e-300) ends[1] = ends[0] + 1e-300;
  const hasManyDecades = isLogarithmic && domain[1] / domain[0] > 1e4;
  return {
    field,
    type: 'quantitative',
    scale: {
      type: isLogarithmic ? 'log' : 'linear',
      domain: ends,
      nice: nice && Math.max(-ends[0], ends[1]) < 1e307,
      ...(!isLogarithmic && { zero: false }),
      clamp,
    },
    axis: {
      title: oneLine(label, 60) || null,
      gridOpacity: 0.35,
      tickCount: hasManyDecades ? Math.min(8, Math.floor(Math.log10(domain[1]) - Math.log10(domain[0]))) : 8,
      ...numberFormat(domain, isLogarithmic),
    },
  } as const;
}

export function verticalAxis(
  field: string,
  { yLabel, limits, isLogarithmic }: PlotStyle,
  extent: readonly number[],
) {
  return axisOf(field, yLabel, limits ?? extent, isLogarithmic, !limits);
}

export const quantity = (field: string, title = field) =>
  ({ field, title, type: 'quantitative', format: '~g' }) as const;

/** Places along the horizontal axis where the vertical one has no place for a value. */
export class OddMarks {
  private readonly seen = new Map<number, [x: number, oddity: number]>();

  /** Of those with one `slot`, the first is kept. */
  add(slot: number, x: number, oddity: number): void {
    const key = slot * ODDITIES.length + oddity;
    if (!this.seen.has(key)) this.seen.set(key, [x, oddity]);
  }

  /** An arrow on the edge beyond which the value lies, or a cross for NaN. */
  layers(x: ReturnType<typeof axisOf>): Layer[] {
    if (this.seen.size === 0) return [];
    const rows = Array.from(this.seen.values(), ([at, oddity]) => [at, ODDITIES[oddity]]);
    const isNaN = "datum.value == 'NaN'";
    return [
      {
        name: 'oddities',
        data: csv({ x: 'number', value: 'string' }, rows),
        mark: {
          type: 'point',
          filled: true,
          opacity: 1,
          size: 70,
          color: ALARM,
          shape: { expr: `${isNaN} ? 'cross' : datum.value == '+∞' ? 'triangle-up' : 'triangle-down'` },
          angle: { expr: `${isNaN} ? 45 : 0` },
          y: { expr: `datum.value == '+∞' ? 5 : ${HEIGHT - 5}` },
        },
        encoding: { x, tooltip: [quantity('x'), { field: 'value' }] },
      },
    ];
  }
}

export function oddNote(survey: Survey, label = 'Marked in red'): string[] {
  return survey.oddTexts.length > 0
    ? [`${label}: ${survey.oddTexts.join(', ')}`.replace(/: (?=\d)/g, ' × ')]
    : [];
}

/** `summary` says in words what the plot shows, for a terminal and a screen reader. */
export function framed(
  style: PlotStyle,
  layer: Layer[],
  notes: readonly string[],
  summary: string,
  sketch = '',
): Output {
  const text = titleOf(style);
  const description = text ? `${text}: ${summary}` : summary;
  const subtitleColor = { expr: byTheme('#666', '#bbb') };
  const spec: TopLevelSpec = {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    description,
    width: WIDTH,
    height: HEIGHT,
    padding: 10,
    ...((text || notes.length > 0) && {
      title: { text: text || ' ', subtitle: [...notes], anchor: 'start', frame: 'group', subtitleColor },
    }),
    config: {
      mark: { aria: false },
      axis: { titleFontWeight: 'normal' },
      legend: { titleFontWeight: 'normal' },
    },
    layer,
  };
  return chartOutput(spec, [description, sketch, ...notes].filter(Boolean).join('\n'));
}

/** A row of bars for a terminal, from heights between 0 and 1. */
export function sparkline(heights: readonly number[]): string {
  const count = Math.min(60, heights.length);
  return Array.from({ length: count }, (_, k) => {
    const share = heights.slice((k * heights.length) / count, ((k + 1) * heights.length) / count);
    return '▁▂▃▄▅▆▇█'[Math.min(7, Math.floor(8 * Math.max(...share)))] ?? ' ';
  }).join('');
}
