/** The methods of arrays are built in, so they have no declarations to carry their comments. */
import { ARRAY_METHODS } from '../check/expressions/array-methods.ts';
import type { Description } from './descriptions.ts';

/** By name: the lists of parameters, and the comment. */
const DOCS: Readonly<Record<string, readonly [readonly string[], string]>> = {
  getSize: [['', 'int dimension'], 'The extents as a tuple, or the extent of one dimension.'],
  setSize: [
    ['shape'],
    'Keeps each element at its index, and zeroes the new ones. A placed array is laid out anew.',
  ],
  getRoom: [[''], 'The number of elements that fit before the array has to move.'],
  setRoom: [['int elements', 'shape'], 'Sets the room, though never below the length.'],
  fitRoom: [[''], 'Gives back the spare room.'],
  clone: [[''], 'A new array with the same elements.'],
  getElement: [['index'], 'The element at a tuple of indices.'],
  storeElement: [['index, value'], 'Assigns the element at a tuple of indices.'],
  view: [[''], 'A view of the section before it, as in a[2:8].view(). Writing to it writes to the array.'],
  row: [['int i'], 'A view of the elements with that first index.'],
  column: [['int j'], 'A view of the elements with that last index.'],
  reversed: [['', 'int dimension'], 'A view in reverse order along every dimension, or along one.'],
  transposed: [['', 'order'], 'A view with the dimensions in reverse order, or in that of a tuple.'],
  reshaped: [
    ['shape', 'shape, strides'],
    'A view of the same elements, in row-major order, with other extents.',
  ],
  lowerTriangle: [
    ['', 'int d'],
    'A view of the elements with j - i at most d, row by row. The default d is 0.',
  ],
  upperTriangle: [
    ['', 'int d'],
    'A view of the elements with j - i at least d, row by row. The default d is 0.',
  ],
  where: [['mask'], 'A view of the elements at which a boolean array of the same shape is true.'],
  selected: [['int[] indices'], 'A view of the listed rows, or of the listed elements of a vector.'],
};

export function describeArrayMethod(name: string): Description {
  const [lists, doc] = DOCS[name] ?? [['…'], `It takes ${ARRAY_METHODS.get(name)}.`];
  return { signature: lists.map((list) => `${name}(${list})`).join('\n'), doc };
}
