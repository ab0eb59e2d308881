/** Where globals live. Each kind has a class of its own, so that V8 keeps its numbers unboxed. */
import type { PlaneType } from '../array/element.ts';
import { joinLong } from './long.ts';

export interface Cell {
  value: unknown;
  /** The high half of a `long`. */
  valueH?: number;
}

class IntCell {
  value = 0;
  valueH = 0;
}

class RealCell {
  value = 0;
}

class OtherCell {
  constructor(public value: false | null) {}
}

export function newCell(type: PlaneType): Cell {
  if (type === 'ref' || type === 'boolean') return new OtherCell(type === 'ref' ? null : false);
  return type === 'float' || type === 'double' ? new RealCell() : new IntCell();
}

/** A `long` is given as a bigint. */
export function valueIn(cell: Cell, type: PlaneType): unknown {
  return type === 'long' ? joinLong(cell.value as number, cell.valueH!) : cell.value;
}
