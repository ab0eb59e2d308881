/** What to write for a member that arrays lack, which is most often one of NumPy's. */
import { didYouMean } from '../wording.ts';

const reduction = (operator: string) => `Collectives.reduce(a, "${operator}")`;

const COUNTERPARTS = new Map([
  ['shape', 'a.getSize(), or a.getSize(d) for one dimension'],
  ['size', 'a.length'],
  ['T', 'a.transposed()'],
  ['transpose', 'a.transposed()'],
  ['copy', 'a.clone()'],
  ['sum', reduction('+')],
  ['prod', reduction('*')],
  ['min', reduction('min')],
  ['max', reduction('max')],
  ['mean', `${reduction('+')} / (double) a.length`],
]);

/** `members` are those that arrays do have, of the kind that was asked for. */
export function arrayMemberHint(name: string, members: Iterable<string>): string {
  const counterpart = COUNTERPARTS.get(name);
  if (counterpart) return `write ${counterpart}`;
  return didYouMean(name, members) ?? 'an array has length, getSize(d) and getSize()';
}
