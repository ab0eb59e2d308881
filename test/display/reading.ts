/** Reads outputs back as a viewer shows them. */
import * as vega from 'vega';
import { compile } from 'vega-lite';
import { type Output, VEGA_LITE } from '../../kernel/display/index.ts';

export interface Mark {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly fill: string;
  readonly stroke: string;
  readonly text: string;
  readonly tooltip: Readonly<Record<string, string>>;
}

interface SceneNode {
  readonly name?: string;
  readonly items?: readonly SceneNode[];
}

/** Draws a chart with Vega, and returns a function that gives the marks of a named layer. */
export async function draw(output: Output, background = 'white'): Promise<(layer: string) => Mark[]> {
  const { spec } = compile({ ...output.data[VEGA_LITE]!, background });
  const view = await new vega.View(vega.parse(spec), { renderer: 'none' }).runAsync();
  const { root } = view.scenegraph() as unknown as { root: SceneNode };
  const layers = root.items![0].items!;
  return (layer) => (layers.find(({ name }) => name === `${layer}_marks`)?.items ?? []) as unknown as Mark[];
}

const textOf = (html: string) =>
  html.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));

/** The rows of an HTML table, each as the text of its cells by heading. */
export function rowsOf(output: Output): Record<string, string>[] {
  const [headings, ...rows] = [...output.data['text/html']!.matchAll(/<tr.*?<\/tr>/g)].map(([row]) =>
    [...row.matchAll(/<t[dh].*?<\/t[dh]>/g)].map(([cell]) => textOf(cell)),
  );
  return rows.map((row) => Object.fromEntries(row.map((text, k) => [headings[k], text])));
}

export const numberIn = (text: string): number => Number(text.replaceAll(',', ''));

export function range(low: number, high: number, step = 1): number[] {
  return Array.from({ length: Math.max(0, Math.ceil((high - low) / step)) }, (_, k) => low + k * step);
}

/** The members of `3`, `0:8` or `1:100:4`. */
export function expand(text: string): number[] {
  const [low, high = low + 1, step = 1] = text.split(':').map(Number);
  return range(low, high, step);
}

/** Every way to take one from each list, in row-major order. */
export function crossed(lists: readonly (readonly number[])[]): number[][] {
  return lists.reduce<number[][]>((tuples, list) => tuples.flatMap((t) => list.map((x) => [...t, x])), [[]]);
}

/** The relative luminance of `#rgb`, `#rrggbb` or `rgb(r, g, b)`, as WCAG defines it. */
export function luminance(colour: string): number {
  const [red, green, blue] = linearChannels(colour);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function linearChannels(colour: string): number[] {
  const hex = colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour;
  const channels = colour.startsWith('#')
    ? hex.match(/\w\w/g)!.map((pair) => parseInt(pair, 16))
    : colour.match(/\d+/g)!.map(Number);
  return channels.map((c) => (c <= 10 ? c / 255 / 12.92 : ((c / 255 + 0.055) / 1.055) ** 2.4));
}

export function contrast(a: string, b: string): number {
  const [darker, lighter] = [luminance(a), luminance(b)].sort((x, y) => x - y);
  return (lighter + 0.05) / (darker + 0.05);
}
