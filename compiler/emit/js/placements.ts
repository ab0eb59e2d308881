/** `on` pragmas: the placements of new arrays and parameters, and of work that has no schedule. */
import { mapConfines, valuesIn } from '../../../runtime/layout/confines.ts';
import { int, read } from '../../ir/build.ts';
import type {
  Definition,
  Expression,
  MoveRequest,
  NoCommunication,
  Placed,
  PlacedValue,
  Placement,
  PlacementAxis,
  ScalarType,
  Statement,
  Variable,
} from '../../ir/ir.ts';
import { assignedOuterVariables, rewrite, rewriteExpression } from '../../ir/walk.ts';
import { bytesOf } from '../../place/terms.ts';
import { containsStatement, mentions, Usage } from '../../place/variables.ts';
import { spanText, type Span } from '../../source.ts';
import type { Emitter } from './emitter.ts';
import { siteOf } from './sites.ts';

/** For the index of each range that is being emitted, the name that holds its upper bound. */
export const upperBounds = new Map<Variable, string>();

export function isAffineIn(node: Expression, variable: Variable): boolean {
  if (node.kind === 'read' || !mentions(node, variable)) return true;
  if (node.kind === 'unary') return isAffineIn(node.operand, variable);
  if (node.kind !== 'arithmetic') return false;
  const { left, operator, right } = node;
  const isLinear =
    operator === '*' ? !(mentions(left, variable) && mentions(right, variable)) : '+-'.includes(operator);
  return isLinear && isAffineIn(left, variable) && isAffineIn(right, variable);
}

/** Whether the blocks depend on the range of the index. */
export function dividesRange({ kind }: PlacementAxis): boolean {
  return kind === 'block' || kind === 'weighted';
}

/** What a pragma reads is no traffic. With an `index`, that is taken to have this value. */
export function withoutTraffic(node: Expression, index?: Variable, value = 0): Expression {
  return rewriteExpression(node, (inner) => {
    if (inner.kind === 'load') return { ...inner, continued: true, operand: false };
    return inner.kind === 'read' && inner.variable === index ? int(value) : inner;
  });
}

function emitFree(emitter: Emitter, node: Expression, index?: Variable, value = 0): string {
  return emitter.scalar(withoutTraffic(node, index, value));
}

function scaleOf(emitter: Emitter, cell: Expression, index: Variable | undefined): string {
  return index ? `${emitFree(emitter, cell, index, 1)}-${emitFree(emitter, cell, index, 0)}|0` : '0';
}

function sizeOf(emitter: Emitter, axis: PlacementAxis, span: Span): string {
  if ('shares' in axis && axis.shares) {
    const values = axis.shares.map((share) => emitFree(emitter, share));
    return `,shares:${emitter.help('sharesIn', [`[${values.join()}]`], span)}`;
  }
  return 'size' in axis && axis.size ? `,size:${emitFree(emitter, axis.size)}` : '';
}

/** An `AxisRule` of runtime/layout/placement.ts. */
function emitAxisRule(
  emitter: Emitter,
  axis: PlacementAxis,
  { parameters, span }: Placement,
  extents: readonly string[],
): string {
  if (!('cell' in axis)) return `{kind:'${axis.kind}'}`;
  const { cell } = axis;
  const used = parameters.filter((parameter) => mentions(cell, parameter));
  const [parameter] = used;
  const dimension = Math.max(0, parameters.indexOf(parameter));
  if (used.length > 1 || (parameter && axis.kind !== 'local' && !isAffineIn(cell, parameter))) {
    const message = `the argument of ${axis.kind} must have the form a*i+b, for one index i`;
    return emitter.help('badPlacement', [JSON.stringify(message)], span);
  }
  if (parameter && !isAffineIn(cell, parameter)) {
    const table = `Int32Array.from({length:${extents[dimension]}},(_,${emitter.variable(parameter)})=>${emitFree(emitter, cell)})`;
    return `{kind:'table',dimension:${dimension},coordinates:${table}}`;
  }
  const term = `offset:${emitFree(emitter, cell, parameter)},scale:${scaleOf(emitter, cell, parameter)}`;
  return `{kind:'${axis.kind}',dimension:${dimension},${term}${sizeOf(emitter, axis, span)}}`;
}

/** The `Confines` of runtime/layout/confines.ts. */
function emitConfines(emitter: Emitter, { confines }: Placement): string {
  const values = valuesIn(confines).map((value) => emitFree(emitter, value));
  const outline = JSON.stringify(mapConfines(confines, () => '?')) ?? 'undefined';
  return outline.replaceAll('"?"', () => values.shift()!);
}

/** A `Placement` of runtime/layout/placement.ts, for an array of these extents. */
export function emitDataPlacement(
  emitter: Emitter,
  placement: Placement,
  extents: readonly string[],
): string {
  const axes = placement.axes.map((axis) => emitAxisRule(emitter, axis, placement, extents));
  const { target, anchor, span } = placement;
  const rule = `{target:${JSON.stringify(target)},axes:[${axes.join()}],confines:${emitConfines(emitter, placement)},text:${JSON.stringify(spanText(span))}}`;
  return anchor
    ? `${emitter.at(span)}${emitter.use('machine')}.anchors.align(${emitFree(emitter, anchor)},${rule})`
    : rule;
}

/** A `Request` of runtime/schedule/redistribution.ts. */
export function emitMoveRequest(emitter: Emitter, node: MoveRequest): string {
  const { name, placement, isPreview, span } = node;
  const array = emitter.scalar(node.array);
  const extents = placement.parameters.map((_, d) => `${array}.shape[${d}]`);
  const rule = `${array}&&${emitDataPlacement(emitter, placement, extents)}`;
  return `({...${emitter.constant({ name, isPreview, site: siteOf(span) })},array:${array},placement:${rule}})`;
}

/** Calls `PlacedWork.beginPlaced`. */
function beginPlaced(emitter: Emitter, on: Placement): string {
  const { target, axes, span } = on;
  const evaluated = axes.map((axis) => {
    if (!('cell' in axis)) return `{kind:'${axis.kind}'}`;
    const index = [...upperBounds.keys()].findLast((each) => mentions(axis.cell, each));
    const scale =
      index && !isAffineIn(axis.cell, index)
        ? '1'
        : scaleOf(emitter, axis.cell, dividesRange(axis) ? index : undefined);
    return `{kind:'${axis.kind}',cell:${emitFree(emitter, axis.cell)},scale:${scale},bound:${index ? upperBounds.get(index) : 0}${sizeOf(emitter, axis, span)}}`;
  });
  return `${emitter.at(span)}${emitter.use('placedWork')}.beginPlaced(${JSON.stringify(target)},[${evaluated.join()}],${emitConfines(emitter, on)})`;
}

/** The size of the scalars that `body` leaves for the code after it. */
export function resultBytes(emitter: Pick<Emitter, 'options'>, body: readonly Statement[]): number {
  const results = containsStatement(body, ({ kind }) => kind === 'return')
    ? (emitter.options.results ?? [])
    : [];
  const types: ScalarType[] = [...results, ...Array.from(assignedOuterVariables(body), ({ type }) => type)];
  return types.reduce((bytes, type) => bytes + bytesOf(type), 0);
}

/** `bytes` is JavaScript for the size of the work's results. With a `condition`, it is placed only if that holds. */
export function emitPlacedWork(
  emitter: Emitter,
  on: Placement,
  bytes: string,
  emitBody: () => string,
  condition?: string,
): string {
  const end = emitter.temporary();
  const begin = `${end}=${condition ? `${condition}&&` : ''}${beginPlaced(emitter, on)};`;
  return `${begin}try{${emitBody()}}finally{if(${end})${emitter.at(on.span)}${end}(${emitter.constant(siteOf(on.span))},${bytes});}`;
}

/** A pragma before a parallel loop places each of its iterations. Undefined for any other statement. */
export function asPlacedLoop({ on, body }: Placed): Statement[] | undefined {
  const [before, loop] = [body.slice(0, -1), body.at(-1)];
  const isLoop = loop?.kind === 'rangeLoop' && loop.order !== 'source';
  return isLoop && before.every(({ kind }) => kind === 'declare')
    ? [...before, { ...loop, on: loop.on ?? on }]
    : undefined;
}

export function emitPlaced(emitter: Emitter, node: Placed): string {
  const { on, body } = node;
  const loop = asPlacedLoop(node);
  if (loop) return emitter.statements(loop);
  return emitPlacedWork(emitter, on, `${resultBytes(emitter, body)}`, () => emitter.statements(body));
}

/** `emitOperand` gives an expression, whose value this one must have. */
export function emitPlacedValue(
  emitter: Emitter,
  { on, type }: PlacedValue,
  emitOperand: () => string,
): string {
  const ending = `end(${emitter.constant(siteOf(on.span))},${bytesOf(type)})`;
  return `((end)=>{try{return(${emitOperand()});}finally{${ending};}})(${beginPlaced(emitter, on)})`;
}

export function emitNoCommunication(emitter: Emitter, { body }: NoCommunication): string {
  const end = emitter.temporary();
  return `${end}=${emitter.use('placedWork')}.beginSilence();try{${emitter.statements(body)}}finally{${end}();}`;
}

/** The arrays that a redistribution only looks at, for their alignments, are not named. */
export function globalsNamedIn(body: readonly Statement[]): Variable[] {
  const expression = (node: Expression) =>
    node.kind === 'intrinsic' && node.name === 'redistribute' ? node.operands[0] : node;
  return new Usage(rewrite(body, { expression })).free.filter(({ storage }) => storage === 'global');
}

/** The body of a procedure, with its placed parameters moved there and back. */
export function withPlacedParameters(
  emitter: Emitter,
  { parameters, placedParameters, body }: Definition,
  emitBody: () => string,
): string {
  if (!placedParameters?.size) return emitBody();
  const references = [...parameters, ...globalsNamedIn(body)].filter(({ type }) => type === 'ref');
  const moves = Array.from(placedParameters, ([parameter, placement]) => {
    const [array, back] = [emitter.variable(parameter), emitter.temporary()];
    const aliases = references
      .filter((other) => other !== parameter)
      .map((other) => emitter.scalar(read(other)));
    const rule = emitDataPlacement(
      emitter,
      placement,
      placement.parameters.map((_, d) => `${array}.shape[${d}]`),
    );
    const site = emitter.constant({ ...siteOf(placement.span), text: parameter.name });
    const call = emitter.help(
      'copyIn',
      [emitter.use('machine'), array, `[${aliases.join()}]`, `()=>(${rule})`, site],
      placement.span,
    );
    return { back, call };
  });
  return moves.reduceRight(
    (inner, { back, call }) => `${back}=${call};try{${inner}}finally{${back}?.();}`,
    emitBody(),
  );
}
