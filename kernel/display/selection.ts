import { ceilDiv } from '../../runtime/layout/integer.ts';
import { oneLine, plural } from './format.ts';
import { DisplayError } from './output.ts';
import type { ArraySnapshot } from './snapshot.ts';

/** The indices `low + step·t` for t in `0:count`. A plain index has `dropped` set: it is no dimension of the result. */
export interface Subscript {
  readonly low: number;
  readonly step: number;
  readonly count: number;
  readonly dropped?: boolean;
}

/** A section of an array, with one subscript for each dimension. */
export interface Selection {
  readonly array: ArraySnapshot;
  readonly subscripts: readonly Subscript[];
}

export function whole(array: ArraySnapshot): Selection {
  return { array, subscripts: array.layout.shape.map((count) => ({ low: 0, step: 1, count })) };
}

/** Positions `start:end` of a subscript as the array's own indices, in Spar's notation. */
export function rangeText({ low, step }: Subscript, start: number, end: number): string {
  const [first, last] = [low + step * start, low + step * (end - 1)];
  if (first === last) return String(first);
  return step === 1 ? `${first}:${last + 1}` : `${first}:${last + 1}:${step}`;
}

function parseSubscript(text: string, dimension: number, array: ArraySnapshot): Subscript {
  const extent = array.layout.shape[dimension];
  const shown = oneLine(text, 40);
  const parts = text.split(':').map((part) => part.trim());
  if (text === '' || parts.length > 3 || !parts.every((part) => /^(-?\d+)?$/.test(part))) {
    throw new DisplayError(`'${shown}' is no subscript: write a number, lo:hi, lo:hi:step, or a colon alone`);
  }
  const dropped = parts.length === 1;
  const low = Number(parts[0]);
  const high = dropped ? low + 1 : Number(parts[1] || extent);
  const step = Number(parts[2] || 1);
  if (step < 1) throw new DisplayError(`the step of ${shown} must be positive`);
  if (Math.min(low, high) < 0 || Math.max(low, high) > extent) {
    throw new DisplayError(
      `${shown} is out of bounds for dimension ${dimension} of ${array.name}, of extent ${extent}`,
    );
  }
  const stride = Math.min(step, extent + 1);
  return { low, step: stride, count: Math.max(0, ceilDiv(high - low, stride)), dropped };
}

function parseSelection(array: ArraySnapshot, subscripts: string): Selection {
  const texts = subscripts.split(',').map((text) => text.trim());
  const rank = array.layout.shape.length;
  if (texts.length !== rank) {
    throw new DisplayError(
      `${array.name} has rank ${rank}, but is given ${plural(texts.length, 'subscript')}`,
    );
  }
  return { array, subscripts: texts.map((text, dimension) => parseSubscript(text, dimension, array)) };
}

/**
 * Reads a list such as `A B[3,:,0:8]`. Throws `DisplayError`, and whatever `find` throws for a name that is no array.
 */
export function parseSelections(text: string, find: (name: string) => ArraySnapshot): Selection[] {
  const item = /((?:[^\s,[\]]|\[[^[\]]*\](?=[.[]))+)\s*(?:\[([^[\]]*)\])?[\s,]*/y;
  const list = text.trim();
  const selections: Selection[] = [];
  while (item.lastIndex < list.length) {
    const rest = list.slice(item.lastIndex);
    const [, name, subscripts] = item.exec(list) ?? [];
    if (name === undefined) {
      throw new DisplayError(
        `expected an array's name, or a slice such as A[3,:,:], at '${oneLine(rest, 40)}'`,
      );
    }
    selections.push(subscripts === undefined ? whole(find(name)) : parseSelection(find(name), subscripts));
  }
  return selections;
}
