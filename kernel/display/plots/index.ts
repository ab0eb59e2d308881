import type { TopLevelSpec } from 'vega-lite';
import type { Content } from '../../../runtime/drawing.ts';
import { chartOutput, htmlOutput } from '../output.ts';
import type { Sketch } from './frame.ts';
import { histogram } from './histogram.ts';
import { image } from './image.ts';
import { linePlot } from './line.ts';
import { scatterPlot } from './scatter.ts';

/** Reads the data now, and keeps only as much of it as a picture can show. */
export function sketchOf(content: Content): Sketch {
  switch (content.kind) {
    case 'line':
      return linePlot(content);
    case 'scatter':
      return scatterPlot(content);
    case 'histogram':
      return histogram(content);
    case 'image':
      return image(content);
    case 'markdown':
      return () => ({ data: { 'text/markdown': content.text, 'text/plain': content.text }, metadata: {} });
    case 'html':
      return () => htmlOutput(content.text, content.text);
    case 'vegaLite': {
      const spec = content.spec as TopLevelSpec;
      const name = [spec.description, spec.title].find((each) => typeof each === 'string');
      return () => chartOutput(spec, name ?? 'a Vega-Lite chart');
    }
  }
}
