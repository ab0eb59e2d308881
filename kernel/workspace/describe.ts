import { formatShape, oneLine } from '../display/format.ts';
import type { Value } from './evaluator.ts';
import { placementText } from './snapshot.ts';

export function describeLayout(shape: readonly number[], placement?: string, isView = false): string {
  return `${formatShape(shape)}, ${isView ? 'a view, ' : ''}${placement ? `on ${oneLine(placement, 100)}` : 'replicated'}`;
}

/** A value in one line: for an array, its shape and placement. */
export function describeValue(value: Value): string {
  if (!value.array) return oneLine(value.text(), 80);
  const { shape, view } = value.array.data;
  const placement = placementText(value.array.data);
  return describeLayout(shape, placement, Boolean(view));
}
