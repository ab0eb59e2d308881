/** Elements, extents and new arrays. */
import type { ElementAccess, Extent, Load, NewArray, Store } from '../../ir/ir.ts';
import { after, perform, type Emitter, type Setup } from './emitter.ts';
import { emitDataPlacement } from './placements.ts';
import { residentSites, siteOf } from './sites.ts';

function extentIn(array: string, dimension: number): string {
  return dimension === 1 || dimension === 2 ? `${array}.n${dimension}` : `${array}.shape[${dimension}]`;
}

/** Evaluates the array and the indices, and gives the pieces of the inline path and of the slow one. */
function address(emitter: Emitter, node: ElementAccess, limit: 'readable' | 'writable', setup: Setup) {
  if (node.resident) residentSites.add(siteOf(node.span));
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
export function owing(emitter: Emitter): string {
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
    ? [`&&${owing(emitter)}===false`, `${owing(emitter)}=false;`]
    : ['', ''];
  return `${perform(setup)}if(${isInline}${unless}&&${emitter.use('elements')}.seesAllStores===false)${element}=${value};else{${settled}${slow}}`;
}

export function emitExtent(emitter: Emitter, { array, dimension, span }: Extent): string {
  const holder = `${emitter.scalar(array)}${emitter.at(span)}`;
  return dimension === undefined ? `${holder}.length` : extentIn(holder, dimension);
}

export function emitNewArray(emitter: Emitter, { element, extents, placement, span }: NewArray): string {
  const setup: Setup = [];
  const shape = extents.flatMap((extent) => emitter.held(extent, setup));
  const operands = `${emitter.constant(emitter.linker.element(element))},[${shape.join()}]`;
  if (!placement) return after(setup, `(${emitter.at(span)}new ${emitter.use('SparArray')}(${operands}))`);
  const rule = emitDataPlacement(emitter, placement, shape);
  const site = placement.target === '_' ? `,${emitter.constant(siteOf(span))}` : '';
  return after(
    setup,
    `${emitter.at(placement.span)}${emitter.use('machine')}.newPlacedArray(${operands},${rule}${site})`,
  );
}
