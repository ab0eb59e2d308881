import type { TopLevelSpec } from 'vega-lite';

/** JupyterLab 4 draws this type with vega-lite 5.6.1, and knows no later one. */
export const VEGA_LITE = 'application/vnd.vegalite.v5+json';

/** The most that one output may weigh as JSON, with all its MIME forms. */
export const OUTPUT_BYTES = 200_000;

/** The content of a `display_data` message. It is plain data, and can be posted between threads. */
export interface Output {
  readonly data: {
    readonly 'text/plain': string;
    readonly 'text/html'?: string;
    readonly 'text/markdown'?: string;
    readonly 'image/png'?: string;
    readonly [VEGA_LITE]?: TopLevelSpec;
  };
  readonly metadata: Readonly<Record<string, object>>;
}

export function htmlOutput(html: string, text: string): Output {
  return { data: { 'text/html': html, 'text/plain': text }, metadata: {} };
}

/** A chart never has an HTML form, which JupyterLab would show in its place. */
export function chartOutput(spec: TopLevelSpec, text: string): Output {
  return {
    data: { [VEGA_LITE]: spec, 'text/plain': text },
    // The default menu offers to send the chart to an editor on the web.
    metadata: { [VEGA_LITE]: { embed_options: { actions: false } } },
  };
}

/** A request that cannot be shown. Its message is for the user. */
export class DisplayError extends Error {}
