/** Elements, extents, new arrays and their placements. */
import { int } from '../../ir/build.ts';
import type {
  Definition,
  ElementAccess,
  Expression,
  Extent,
  Load,
  NewArray,
  Placement,
  PlacementAxis,
  Store,
  Variable,
} from '../../ir/ir.ts';
import { rewriteExpression, someExpression } from '../../ir/walk.ts';
import { positionOf, spanText, type Span } from '../../source.ts';
import { after, perform, type Emitter, type Setup } from './emitter.ts';

const sites = new WeakMap<Span, object>();

/** The ledger's `Site`. One span always has the same. */
export function siteOf(span: Span): object {
  let site = sites.get(span);
  if (!site) {
    site = { source: span.source.name, ...positionOf(span.source, span.start), text: spanText(span) };
    sites.set(span, site);
  }
  return site;
}

function extentIn(array: string, dimension: number): string {
  return dimension === 1 || dimension === 2 ? `${array}.n${dimension}` : `${array}.shape[${dimension}]`;
}

/** Evaluates the array and the indices, and gives the pieces of the inline path and of the slow one. */
function address(emitter: Emitter, node: ElementAccess, limit: 'readable' | 'writable', setup: Setup) {
  const [array, ...indices] = [node.array, ...node.indices].flatMap((part) => emitter.held(part, setup));
  const tests = indices.map((index, d) => `${index}>>>0<${d ? extentIn(array, d) : `${array}.${limit}`}`);
  const offset = indices.reduce(
    (sum, index, d) => `(${emitter.help('imul', [sum, extentIn(array, d)])}+${index}|0)`,
  );
  return {
    array,
    index: `[${indices.join()}]`,
    isInline: `${emitter.at(node.span)}${tests.join('&&')}`,
    element: `${array}.${node.plane ? `planes[${node.plane}]` : 'data'}[${offset}]`,
    site: node.continued ? 'undefined' : emitter.constant(siteOf(node.span)),
  };
}

/** True while the accountant holds operands, which the next store must take the slow path to settle. */
function owing(emitter: Emitter): string {
  return emitter.functionLocal('owing', 'false');
}

/** Gives the element as its plane holds it. */
export function emitLoad(emitter: Emitter, node: Load): string {
  const setup: Setup = [];
  const { array, index, isInline, element, site } = address(emitter, node, 'readable', setup);
  const call = `${emitter.use('elements')}.${node.operand ? 'loadOperand' : 'load'}(${array},${index},${node.plane},${site})`;
  return after(setup, `(${isInline}?${element}:${node.operand ? `(${owing(emitter)}=true,${call})` : call})`);
}

export function emitStore(emitter: Emitter, node: Store): string {
  const setup: Setup = [];
  const { array, index, isInline, element, site } = address(emitter, node, 'writable', setup);
  const value = emitter.hold(emitter.planeValue(node.value), setup);
  if (node.covariant) {
    const isExact = `${array}.element===${emitter.constant(emitter.linker.element(node.element))}`;
    const check = `${emitter.help('canStore', [array, value])}||${emitter.help('badStore', [array, index, value])}`;
    setup.push(`${emitter.at(node.span)}${isExact}||${check}`);
  }
  if (emitter.journaled) {
    setup.push(
      `${emitter.at(node.span)}${emitter.use('runtime')}.journal.beforeElement(${array},${index},${node.plane})`,
    );
  }
  const slow = `${emitter.use('elements')}.store(${array},${index},${node.plane},${value},${site});`;
  const [unless, settled] = node.hasOperands
    ? [`&&!${owing(emitter)}`, `${owing(emitter)}=false;`]
    : ['', ''];
  return `${perform(setup)}if(${isInline}${unless})${element}=${value};else{${settled}${slow}}`;
}

export function emitExtent(emitter: Emitter, { array, dimension, span }: Extent): string {
  const holder = `${emitter.scalar(array)}${emitter.at(span)}`;
  return dimension === undefined ? `${holder}.length` : extentIn(holder, dimension);
}

function mentions(node: Expression, variable: Variable): boolean {
  return someExpression(node, (inner) => inner.kind === 'read' && inner.variable === variable);
}

function isAffineIn(node: Expression, variable: Variable): boolean {
  if (node.kind === 'read' || !mentions(node, variable)) return true;
  if (node.kind === 'unary') return isAffineIn(node.operand, variable);
  if (node.kind !== 'arithmetic') return false;
  const { left, operator, right } = node;
  const isLinear =
    operator === '*' ? !(mentions(left, variable) && mentions(right, variable)) : '+-'.includes(operator);
  return isLinear && isAffineIn(left, variable) && isAffineIn(right, variable);
}

/** An `AxisRule` of runtime/layout/placement.ts. */
function emitAxis(
  emitter: Emitter,
  axis: PlacementAxis,
  { parameters, span }: Placement,
  extents: string[],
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
    const table = `Int32Array.from({length:${extents[dimension]}},(_,${emitter.variable(parameter)})=>${emitter.scalar(cell)})`;
    return `{kind:'table',dimension:${dimension},coordinates:${table}}`;
  }
  const at = (index: number) =>
    emitter.scalar(
      rewriteExpression(cell, (node) =>
        node.kind === 'read' && node.variable === parameter ? int(index) : node,
      ),
    );
  const size = axis.kind !== 'local' && axis.size ? `,size:${emitter.scalar(axis.size)}` : '';
  const offset = emitter.temporary();
  return `{kind:'${axis.kind}',dimension:${dimension},offset:${offset}=${at(0)},scale:${parameter ? `${at(1)}-${offset}|0` : 0}${size}}`;
}

export function emitNewArray(emitter: Emitter, { element, extents, placement, span }: NewArray): string {
  const setup: Setup = [];
  const shape = extents.flatMap((extent) => emitter.held(extent, setup));
  const operands = `${emitter.constant(emitter.linker.element(element))},[${shape.join()}]`;
  if (!placement) return after(setup, `(${emitter.at(span)}new ${emitter.use('SparArray')}(${operands}))`);
  const axes = placement.axes.map((axis) => emitAxis(emitter, axis, placement, shape));
  const rule = `{target:${JSON.stringify(placement.target)},axes:[${axes.join()}],text:${JSON.stringify(spanText(placement.span))}}`;
  return after(setup, `${emitter.at(span)}${emitter.use('machine')}.newPlacedArray(${operands},${rule})`);
}

/** The body of a procedure. A placed parameter keeps the layout that it arrives with. */
export function withPlacedParameters(
  _emitter: Emitter,
  _definition: Definition,
  emitBody: () => string,
): string {
  return emitBody();
}
