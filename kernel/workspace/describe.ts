import { formatShape, oneLine } from '../display/format.ts';
import type { Value } from './evaluator.ts';

/** A value in one line: for an array, its shape and placement. */
export function describeValue(value: Value): string {
  if (!value.array) return oneLine(value.text(), 80);
  const { shape, distribution } = value.array.data;
  return `${formatShape(shape)}, ${distribution ? `on ${oneLine(distribution.placement.text, 80)}` : 'replicated'}`;
}
