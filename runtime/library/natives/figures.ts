/** `Figure`, on which `Plot` and `Display` stand. Arguments are checked whether or not the host draws. */
import type { NativeMethods } from '../../core/natives.ts';
import type { JavaObject, JavaString, Reference } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import type { Content, Numbers, PlotStyle } from '../../drawing.ts';
import { numbersOf, refuse } from './numbers.ts';

const MOST_LINES = 10;
const MOST_BINS = 1000;
const LONGEST_TEXT = 5_000_000;

const shapeText = ({ shape }: Numbers) => `[${shape.join(', ')}]`;

function checkLines(x: Numbers | undefined, y: Numbers): void {
  const [lines, rank] = [y.shape[0], y.shape.length];
  if (rank > 2)
    refuse(`a line needs an array of rank 1, or of rank 2 with a row for each line, not of rank ${rank}`);
  if (rank === 2 && lines > MOST_LINES)
    refuse(
      `each row is a line, and a plot takes ${MOST_LINES}, not ${lines}: pick rows, transpose, or draw an image`,
    );
  if (x && (x.shape.length !== 1 || x.shape[0] !== y.shape.at(-1)))
    refuse(`x must have shape [${y.shape.at(-1)}] to go with y, not ${shapeText(x)}`);
}

function checked(text: string): string {
  return text.length <= LONGEST_TEXT
    ? text
    : refuse(`a display takes ${LONGEST_TEXT} characters, not ${text.length}`);
}

function parsedSpec(text: string): object {
  let spec: unknown;
  try {
    spec = JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    refuse(`the chart is not valid JSON: ${error.message}`);
  }
  const kinds = ['mark', 'layer', 'facet', 'repeat', 'concat', 'hconcat', 'vconcat'];
  if (typeof spec === 'object' && spec !== null && kinds.some((kind) => kind in spec)) return spec;
  return refuse(`a Vega-Lite chart is a JSON object with one of ${kinds.join(', ')}`);
}

export function figureNatives({ machine, host }: Runtime): NativeMethods {
  const numbers = (value: Reference) => numbersOf(machine, value);
  const draw = (figure: JavaObject, content: Content) =>
    host.draw?.(content, figure.$isSingle ? undefined : figure);

  function styleOf(figure: JavaObject): PlotStyle {
    const text = (field: unknown) => (field as JavaString | null)?.text;
    const [low, high, isLogarithmic] = [
      figure.$low as number,
      figure.$high as number,
      Boolean(figure.$isLogarithmic),
    ];
    if (isLogarithmic && low < high && low <= 0) refuse(`a logarithmic scale cannot start at ${low}`);
    // Without a title, a plot is named by the arguments of its call.
    const call = figure.$isSingle ? machine.ledger.caller?.text : undefined;
    return {
      title: text(figure.$title) ?? /\((.*)\)$/s.exec(call ?? '')?.[1] ?? '',
      xLabel: text(figure.$xLabel) ?? '',
      yLabel: text(figure.$yLabel) ?? '',
      isLogarithmic,
      limits: low < high ? [low, high] : undefined,
    };
  }

  function line(figure: JavaObject, x: Numbers | undefined, y: Numbers): void {
    checkLines(x, y);
    draw(figure, { kind: 'line', style: styleOf(figure), x, y });
  }

  function histogram(figure: JavaObject, values: Reference, bins?: number): void {
    if (bins !== undefined && (bins < 1 || bins > MOST_BINS))
      refuse(`a histogram has 1 to ${MOST_BINS} bins, not ${bins}`);
    draw(figure, { kind: 'histogram', style: styleOf(figure), values: numbers(values), bins });
  }

  return {
    'line(Object)': (figure: JavaObject, y: Reference) => line(figure, undefined, numbers(y)),
    line: (figure: JavaObject, x: Reference, y: Reference) => line(figure, numbers(x), numbers(y)),
    scatter(figure: JavaObject, ...arrays: Reference[]) {
      const [x, y] = arrays.map(numbers);
      if (shapeText(x) !== shapeText(y))
        refuse(`x and y must have one shape, not ${shapeText(x)} and ${shapeText(y)}`);
      draw(figure, { kind: 'scatter', style: styleOf(figure), x, y });
    },
    histogram,
    image(figure: JavaObject, field: Reference) {
      const values = numbers(field);
      if (values.shape.length > 2)
        refuse(
          `an image needs rank 1 or 2, not ${values.shape.length}: pick a plane with a section, as in a[0,:,:]`,
        );
      draw(figure, { kind: 'image', style: styleOf(figure), values });
    },
    markdown: (figure: JavaObject, text: string) => draw(figure, { kind: 'markdown', text: checked(text) }),
    html: (figure: JavaObject, text: string) => draw(figure, { kind: 'html', text: checked(text) }),
    vegaLite: (figure: JavaObject, text: string) =>
      draw(figure, { kind: 'vegaLite', spec: parsedSpec(checked(text)) }),
  };
}
