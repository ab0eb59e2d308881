/** The PNG beside each chart, for viewers that cannot draw Vega-Lite. Its libraries load on first use. */
import { createRequire } from 'node:module';
import type { RenderedImage } from '@resvg/resvg-js';
import type { TopLevelSpec } from 'vega-lite';
import { textWidth } from './drawing.ts';
import { type Output, OUTPUT_BYTES, VEGA_LITE } from './output.ts';

const FONT_FILES = ['DejaVuSansCondensed.ttf', 'DejaVuSansCondensed-Bold.ttf'];

/** Pixels for each of the chart's, sharpest first. The first that keeps the output within its size is used. */
const ZOOMS = [2, 1, 0.5];

async function toSvg(spec: TopLevelSpec): Promise<string | undefined> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // Without a canvas to measure on, Vega's own guess leaves wide margins.
  const { textMetrics } = vega as unknown as {
    textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
  };
  textMetrics.width = (item, text) => textWidth(String(text ?? ''), item.fontSize);
  // A user's chart may name a file or an address, which is for the viewer to load.
  let isWhole = true;
  const refuse = () => ((isWhole = false), Promise.reject(new Error('a picture loads nothing')));
  const loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };
  const logger = vega.logger(vega.None);
  const view = new vega.View(vega.parse(compile(spec, { logger }).spec), {
    renderer: 'none',
    loader,
    logger,
  });
  try {
    const svg = await view.toSVG();
    return isWhole ? svg : undefined;
  } finally {
    view.finalize();
  }
}

/** Unfiltered rows suit flat colours: this gives under half the bytes of resvg's own encoder. */
async function encode({ width, height, pixels }: RenderedImage): Promise<string> {
  const { PNG } = await import('pngjs');
  const png = Object.assign(new PNG(), { width, height, data: pixels });
  return PNG.sync.write(png, { filterType: 0, deflateLevel: 6, deflateStrategy: 0 }).toString('base64');
}

/** Adds a PNG to a chart, and returns any other output as it is. */
export async function withPicture(output: Output): Promise<Output> {
  const spec = output.data[VEGA_LITE];
  if (!spec) return output;
  const [svg, { renderAsync }] = await Promise.all([toSvg(spec), import('@resvg/resvg-js')]);
  if (svg === undefined) return output;
  const { resolve } = createRequire(import.meta.url);
  const font = {
    loadSystemFonts: false,
    fontFiles: FONT_FILES.map((file) => resolve(`dejavu-fonts-ttf/ttf/${file}`)),
  };
  for (const zoom of ZOOMS) {
    const image = await renderAsync(svg, { font, fitTo: { mode: 'zoom', value: zoom }, logLevel: 'off' });
    const size = { width: Math.round(image.width / zoom), height: Math.round(image.height / zoom) };
    const pictured = {
      data: { ...output.data, 'image/png': await encode(image) },
      metadata: { ...output.metadata, 'image/png': size },
    };
    if (Buffer.byteLength(JSON.stringify(pictured)) < OUTPUT_BYTES) return pictured;
  }
  return output;
}
