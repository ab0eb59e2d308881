/**
 * Builds a chart as one layered Vega-Lite view whose coordinates are pixels. Our charts have broken axes, panels of
 * unequal size and totals in their margins; placing these ourselves gives the same picture in each version of
 * Vega-Lite that a viewer may have.
 *
 * A user's text enters a chart only as the `text` of a label, which is data. It never goes into an expression.
 */
import type { TopLevelSpec } from 'vega-lite';
import type { NonNormalizedSpec } from 'vega-lite/build/src/spec/index.js';

export type Layer = Extract<NonNormalizedSpec, { layer: unknown }>['layer'][number];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface TextStyle {
  readonly align?: 'left' | 'center' | 'right';
  readonly size?: number;
  readonly bold?: boolean;
  readonly faint?: boolean;
  /** Reads upwards. */
  readonly upright?: boolean;
}

export const FONT_SIZE = 11;
export const LINE_HEIGHT = 15;

/** An estimate, near the width in the widest of the usual sans-serif fonts. */
export function textWidth(text: string, size = FONT_SIZE): number {
  const narrow = text.match(/[ijlft.,:;()[\] ]/g)?.length ?? 0;
  return Math.ceil(size * (0.63 * [...text].length - 0.3 * narrow));
}

/** An expression for one of two colours. A viewer's dark theme sets the chart's background. */
export function byTheme(light: string, dark: string): string {
  return `(luminance(background) < 0.2 ? '${dark}' : '${light}')`;
}

/** An expression for the colour of text that lies on the colour that `fill` computes. */
export function inkOn(fill: string): string {
  return `(luminance(${fill}) > 0.2 ? '#111' : '#fff')`;
}

/** An encoding that takes a field's value as a position in pixels. */
export function pixels(field: string) {
  return { field, type: 'quantitative', scale: null, axis: null } as const;
}

export const BOX_ENCODING = {
  x: pixels('x'),
  y: pixels('y'),
  x2: { field: 'x2' },
  y2: { field: 'y2' },
} as const;

/** Bulk data, as CSV: a third of the size of JSON, and one line in a saved notebook. Not for a user's text. */
export function csv(
  types: Record<string, 'number' | 'string'>,
  rows: readonly (readonly (number | string)[])[],
) {
  const field = (value: number | string) => (String(value).includes(',') ? `"${value}"` : value);
  const lines = [Object.keys(types), ...rows].map((row) => row.map(field).join(','));
  const numeric = Object.entries(types).filter(([, type]) => type === 'number');
  return { values: lines.join('\n'), format: { type: 'csv', parse: Object.fromEntries(numeric) } } as const;
}

/** Transforms that each add a field, in order. */
export function calculated(fields: Record<string, string>) {
  return Object.entries(fields).map(([as, calculate]) => ({ calculate, as }));
}

export class Drawing {
  private readonly layers: Layer[] = [];
  private readonly boxes: (number | string)[][] = [];
  private readonly labels: ({ x: number; y: number; text: string } & TextStyle)[] = [];

  add(...layers: Layer[]): void {
    this.layers.push(...layers);
  }

  box({ x, y, width, height }: Box, colour: string, tooltip = ''): void {
    this.boxes.push([x, y, x + width, y + height, colour, tooltip]);
  }

  /** `y` is the middle of the line. */
  label(x: number, y: number, text: string, style: TextStyle = {}): void {
    this.labels.push({ x, y, text, ...style });
  }

  /** `description` is what a screen reader says. */
  spec(width: number, height: number, description: string): TopLevelSpec {
    return {
      $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
      description,
      width,
      height,
      padding: 10,
      config: { view: { stroke: null }, mark: { aria: false } },
      layer: [...this.layers, this.boxLayer(), this.labelLayer()],
    };
  }

  private boxLayer(): Layer {
    const types = {
      x: 'number',
      y: 'number',
      x2: 'number',
      y2: 'number',
      colour: 'string',
      tip: 'string',
    } as const;
    return {
      name: 'boxes',
      data: csv(types, this.boxes),
      mark: { type: 'rect', fill: { expr: 'datum.colour' } },
      encoding: { ...BOX_ENCODING, tooltip: { field: 'tip' } },
    };
  }

  private labelLayer(): Layer {
    return {
      name: 'labels',
      data: { values: this.labels },
      mark: {
        type: 'text',
        baseline: 'middle',
        align: { expr: "datum.align || 'left'" },
        angle: { expr: 'datum.upright ? 270 : 0' },
        fontSize: { expr: `datum.size || ${FONT_SIZE}` },
        fontWeight: { expr: "datum.bold ? 'bold' : 'normal'" },
        fill: { expr: `datum.faint ? ${byTheme('#666', '#bbb')} : ${byTheme('#1a1a1a', '#f2f2f2')}` },
      },
      encoding: { x: pixels('x'), y: pixels('y'), text: { field: 'text' } },
    };
  }
}
