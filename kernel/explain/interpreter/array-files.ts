/** `ArrayFile`. A prediction looks at a file for its shape, and at nothing else. It writes none. */
import { describeFile } from '../../../runtime/data/open.ts';
import type { JavaString } from '../../../runtime/core/objects.ts';
import { Fault } from '../../../runtime/fault.ts';
import { Phantom } from '../state/phantom.ts';
import { Unfollowable, unknownAmong, type Unknown, type Value } from '../state/values.ts';
import type { Interpreter } from './interpreter.ts';

function shapeInFile(
  { model, objects }: Interpreter,
  [array, ...rest]: readonly Value[],
): readonly number[] | undefined {
  const texts = rest.slice(0, 2);
  if (!(array instanceof Phantom) || texts.includes(null)) return undefined;
  if (unknownAmong(texts.map((text) => objects.unknownIn(text)))) return undefined;
  const [path, options] = (texts as JavaString[]).map(({ text }) => text);
  try {
    const request = { path, options, element: array.element.name, rank: array.shape.length };
    return describeFile(request, model.host.stop).shape;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** `unknown` stands for what the file holds. */
export function callArrayFile(
  interpreter: Interpreter,
  method: string,
  operands: readonly Value[],
  unknown: Unknown,
): Value {
  if (method === 'saveAll') return null;
  const [[array, , , dimension], shape] = [operands, shapeInFile(interpreter, operands)];
  if (method === 'extent') return shape?.[dimension as number] ?? unknown;
  if (!(array instanceof Phantom) || `${shape}` !== `${array.shape}`) throw new Unfollowable(unknown.cause);
  array.forget(unknown);
  return array;
}
