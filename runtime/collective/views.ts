import type { SparArray } from '../array/spar-array.ts';
import { baseOf } from '../array/view.ts';
import type { AffineTerm } from '../layout/layout.ts';
import { termsOf } from '../layout/view-layout.ts';
import { Arguments } from './arguments.ts';
import { identity, uses, type Operation } from './operation.ts';

/** `inner` has a term for each dimension that `outer` is over. */
function composed(outer: readonly AffineTerm[], inner: readonly AffineTerm[]): AffineTerm[] {
  return outer.map((term) => {
    if (term.scale === 0) return term;
    const { dimension, scale, offset } = inner[term.dimension];
    return { dimension, scale: term.scale * scale, offset: term.scale * offset + term.offset };
  });
}

/** The index in the base, for each index of an array or a view. */
function termsInBase({ view, shape }: SparArray, label: string): AffineTerm[] {
  if (!view) return identity(shape);
  view.check();
  const terms = termsOf(view.map);
  if (view.map.isAffine && shape.every((extent, d) => extent <= 1 || uses(terms, d))) return terms;
  return new Arguments(label).fail(
    'a view must be made of ranges, strides, reversals and transposes; use a clone of this one',
  );
}

/** The same operation, on the bases of its views. */
export function onBases(operation: Operation): Operation {
  const { source, target, label } = operation;
  if (!source.view && !target.view) return operation;
  const [read, written] = [termsInBase(source, label), termsInBase(target, label)];
  const links = (target.length > 0 ? operation.links : []).map((link) => ({
    counts: link.counts,
    source: composed(read, link.source),
    target: composed(written, link.target),
  }));
  return { ...operation, source: baseOf(source), target: baseOf(target), links };
}
