/** What a program asks its host to draw. */
import type { Layout } from './layout/layout.ts';

/** The numbers of an array. They can be read only while the program waits. */
export interface Numbers {
  readonly shape: readonly number[];
  readonly isIntegral: boolean;
  /** Absent for an array of arrays. */
  readonly layout?: Layout;
  /** All of them in row-major order, some whole rows at a time. Arrays of one shape are cut alike. */
  slabs(): Iterable<Float64Array>;
}

export interface PlotStyle {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** Of the vertical axis, or of an image's colours; and so are the limits. */
  readonly isLogarithmic: boolean;
  readonly limits?: readonly [low: number, high: number];
}

export type Content =
  | { readonly kind: 'line'; readonly style: PlotStyle; readonly x?: Numbers; readonly y: Numbers }
  | { readonly kind: 'scatter'; readonly style: PlotStyle; readonly x: Numbers; readonly y: Numbers }
  | {
      readonly kind: 'histogram';
      readonly style: PlotStyle;
      readonly values: Numbers;
      readonly bins?: number;
    }
  | { readonly kind: 'image'; readonly style: PlotStyle; readonly values: Numbers }
  | { readonly kind: 'markdown' | 'html'; readonly text: string }
  | { readonly kind: 'vegaLite'; readonly spec: object };

/** What a figure is given takes the place of what it showed before. */
export type Draw = (content: Content, figure?: object) => void;
