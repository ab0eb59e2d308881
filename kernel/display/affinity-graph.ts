/** The affinity graph: a column for each array, and a band for each axis of the template. Only cut edges leave a band. */
import { upTo } from '../../runtime/layout/integer.ts';
import type { GraphReport } from '../advice/report.ts';
import { BOX_ENCODING, byTheme, Drawing, LINE_HEIGHT, pixels, textWidth } from './drawing.ts';
import { oneLine, plural } from './format.ts';
import { chartOutput, type Output } from './output.ts';

const MOST_ARRAYS = 16;
const MOST_GROUPS = 8;
const MOST_EDGES = 120;
/** With more edges than this, a weight of 1 goes without saying. */
const MOST_WEIGHED = 12;
const NAME_LENGTH = 12;
const [LEFT, TOP, BAND, BAND_GAP, NODE_HEIGHT, NODE_GAP] = [52, 26, 78, 6, 22, 34];
const CURVE_POINTS = 12;

const INK = byTheme('#444', '#ccc');
const CUT = byTheme('#c43d00', '#ff8a50');
const SPLIT = byTheme('#bfe0f5', '#174a6b');
const PAPER = byTheme('#fff', '#111');

interface Point {
  readonly x: number;
  readonly y: number;
}

function nameOf({ arrays, nodes }: GraphReport, node: number): string {
  return `${oneLine(arrays[nodes[node].array], NAME_LENGTH)}.${oneLine(`${nodes[node].dimension}`, NAME_LENGTH)}`;
}

function graphText(graph: GraphReport, title: string): string {
  const { nodes, edges } = graph;
  const listed = (items: readonly string[]) =>
    [...items.slice(0, MOST_EDGES), ...(items.length > MOST_EDGES ? ['…'] : [])].join(', ');
  const groups = upTo(Math.max(...nodes.map(({ group }) => group)) + 1).map((group) => {
    const members = upTo(nodes.length).filter((node) => nodes[node].group === group);
    return `Axis ${group}: ${listed(members.map((node) => nameOf(graph, node)))}`;
  });
  const cut = edges
    .filter(({ isCut }) => isCut)
    .map(({ from, to, weight }) => `${nameOf(graph, from)}–${nameOf(graph, to)} (${weight})`);
  return [title, ...groups, ...(cut.length > 0 ? [`Cut: ${listed(cut)}`] : [])].join('\n');
}

/** An edge that would pass through other nodes bends around them. */
function curve(from: Point, to: Point, columns: number, bands: number): Point[] {
  const lift = bands === 0 && columns > 1 ? Math.min(32, 12 + 6 * columns) : 0;
  const swing = columns === 0 ? 16 + 14 * bands : bands > 1 && columns % bands === 0 ? 30 : 0;
  const sag = bands === 1 && columns > 1 ? 6 : 0;
  return upTo(CURVE_POINTS + 1).map((k) => {
    const t = k / CURVE_POINTS;
    const bend = 4 * t * (1 - t);
    const [x, y] = [
      from.x + (to.x - from.x) * t + swing * bend,
      from.y + (to.y - from.y) * t + (sag - lift) * bend,
    ];
    return { x: Math.round(10 * x) / 10, y: Math.round(10 * y) / 10 };
  });
}

export function affinityChart(graph: GraphReport): Output {
  const { nodes, arrays, cut, isLeastCut } = graph;
  const title = `Affinity graph: ${plural(nodes.length, 'dimension')}, ${plural(graph.edges.length, 'edge')}, ${isLeastCut ? 'least cut' : 'least cut found'} ${cut}`;
  const shown = upTo(nodes.length).filter(
    (node) => nodes[node].array < MOST_ARRAYS && nodes[node].group < MOST_GROUPS,
  );
  const edges = graph.edges
    .filter(({ from, to }) => shown.includes(from) && shown.includes(to))
    .sort((a, b) => Number(a.isCut) - Number(b.isCut))
    .slice(-MOST_EDGES);
  const bands = Math.max(...shown.map((node) => nodes[node].group)) + 1;
  const nodeWidth = Math.max(40, ...shown.map((node) => textWidth(nameOf(graph, node)) + 14));
  const pitch = nodeWidth + (arrays.length > 6 ? NODE_GAP : 2 * NODE_GAP);
  const width = LEFT + pitch * Math.min(arrays.length, MOST_ARRAYS) + 10;
  const centreOf = (node: number): Point => ({
    x: LEFT + pitch * (nodes[node].array + 0.5),
    y: TOP + (BAND + BAND_GAP) * nodes[node].group + 46,
  });

  const drawing = new Drawing();
  drawing.label(0, 8, title, { bold: true, size: 12 });
  const bandBoxes = upTo(bands).map((group) => {
    const y = TOP + (BAND + BAND_GAP) * group;
    drawing.label(6, y + 46, `axis ${group}`, { faint: true });
    return { x: 0, x2: width, y, y2: y + BAND };
  });
  const points = edges.flatMap(({ from, to, weight, isCut }, edge) => {
    const [columns, crossed] = (['array', 'group'] as const).map((key) =>
      Math.abs(nodes[from][key] - nodes[to][key]),
    );
    const path = curve(centreOf(from), centreOf(to), columns, crossed);
    // Two cut edges often cross in the middle.
    const { x, y } = path[isCut && columns > 0 ? CURVE_POINTS / 3 : CURVE_POINTS / 2];
    if (weight !== '1' || edges.length <= MOST_WEIGHED)
      drawing.label(x + (isCut ? 8 : 0), y - (columns > 0 ? 7 : 0), weight, {
        align: 'center',
        size: 10,
        faint: true,
      });
    return path.map((point, step) => ({ ...point, edge, step, isCut }));
  });
  const boxes = shown.map((node) => {
    const [{ x, y }, { dimension, split }] = [centreOf(node), nodes[node]];
    drawing.label(x, y, nameOf(graph, node), { align: 'center', bold: Boolean(split) });
    if (split) drawing.label(x, y + NODE_HEIGHT - 2, split, { align: 'center', size: 10, faint: true });
    const [dx, dy] = [nodeWidth / 2, NODE_HEIGHT / 2];
    return {
      x: x - dx,
      x2: x + dx,
      y: y - dy,
      y2: y + dy,
      isSplit: Boolean(split),
      isImplicit: typeof dimension === 'string',
    };
  });
  const lines = [false, true].map((isCut) => ({
    name: isCut ? 'cut' : 'edges',
    data: {
      values: points
        .filter((point) => point.isCut === isCut)
        .map(({ x, y, edge, step }) => ({ x, y, edge, step })),
    },
    mark: {
      type: 'line' as const,
      stroke: { expr: isCut ? CUT : INK },
      strokeWidth: isCut ? 2 : 1.2,
      strokeDash: isCut ? [6, 4] : [],
    },
    encoding: {
      x: pixels('x'),
      y: pixels('y'),
      detail: { field: 'edge' },
      order: { field: 'step', type: 'quantitative' as const },
    },
  }));
  drawing.add(
    {
      name: 'bands',
      data: { values: bandBoxes },
      mark: { type: 'rect', cornerRadius: 6, fill: '#888', fillOpacity: 0.13 },
      encoding: BOX_ENCODING,
    },
    ...lines,
    {
      name: 'nodes',
      data: { values: boxes },
      mark: {
        type: 'rect',
        cornerRadius: NODE_HEIGHT / 2,
        fill: { expr: `datum.isSplit ? ${SPLIT} : ${PAPER}` },
        stroke: { expr: INK },
        strokeWidth: 1.2,
        strokeDash: { expr: 'datum.isImplicit ? [2, 3] : [1, 0]' },
      },
      encoding: BOX_ENCODING,
    },
  );

  const omitted = [nodes.length - shown.length, graph.edges.length - edges.length];
  const key = [
    boxes.some(({ isSplit }) => isSplit) && 'Blue and bold: divided by the advice.',
    boxes.some(({ isImplicit }) => isImplicit) && 'Dotted outline: an implicit dimension.',
    edges.some(({ isCut }) => isCut) && 'Dashed orange: a cut edge.',
    omitted.some(Boolean) &&
      `Not drawn: ${plural(omitted[0], 'dimension')} and ${plural(omitted[1], 'edge')}.`,
  ]
    .filter(Boolean)
    .join(' ');
  const bottom = TOP + (BAND + BAND_GAP) * bands;
  drawing.label(0, bottom + 8, key, { faint: true });
  const spec = drawing.spec(
    Math.max(width, textWidth(key), textWidth(title, 13)),
    bottom + LINE_HEIGHT,
    title,
  );
  return chartOutput(spec, graphText(graph, title));
}
