import { combinations, upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Lab } from '../placement/lab.ts';

export function layoutOf({ session }: Lab, name: string): Layout {
  return session.machine.geometryOf(session.evaluator.variables().get(name)!.array!.data).layout;
}

export function indicesOf(shape: readonly number[]): number[][] {
  return combinations(shape.map(upTo));
}

export function ownersOf(lab: Lab, name: string): number[] {
  const layout = layoutOf(lab, name);
  return indicesOf(layout.shape).map((index) => layout.ownerOf(index));
}

export const BLOCK = '(lambda (i) P[(block i)])';
export const CYCLIC = '(lambda (i) P[(cyclic i)])';
export const ROWS = '(lambda (i j) P[(block i)])';
export const COLUMNS = '(lambda (i j) P[(block j)])';
