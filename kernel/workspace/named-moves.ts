import type { MovedElements } from '../../runtime/moved/record.ts';
import type { NamedMoves } from '../display/moved/plan.ts';
import type { Session } from './session.ts';

/** An array is called by the first variable that holds it now. */
export function namedMoves({ evaluator }: Session, moved: MovedElements): NamedMoves {
  const names = new Map<number, string>();
  for (const [name, { array }] of evaluator.variables())
    if (array && !names.has(array.data.serial)) names.set(array.data.serial, name);
  return { ...moved, names };
}
