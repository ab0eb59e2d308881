import type { PragmaValue } from './tree.ts';

/** `(x)` is `x`. */
export function ungrouped(value: PragmaValue): PragmaValue {
  return value.kind === 'list' && value.items.length === 1 ? ungrouped(value.items[0]) : value;
}
