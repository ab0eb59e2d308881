/** Views in loops. Any array may be one, so all that the compiler does for them waits until one turns up. */
import type { Reference, Slot, Subscript, ViewForm } from '../../runtime/schedule/plan.ts';
import { arithmetic, int, intrinsic, local, logical, read } from '../ir/build.ts';
import type { Expression, Load, RangeLoop, Store, Variable } from '../ir/ir.ts';
import { rewrite, rewriteExpression, visit } from '../ir/walk.ts';
import type { Span } from '../source.ts';
import type { Planning } from './planner.ts';
import { referenceOf } from './references.ts';

/**
 * An array statement reads the old values. Where only views could make its sides overlap, this gives the test for
 * that, and the loop to run if it holds.
 */
export function overlapCase(loop: RangeLoop): { test: Expression; snapshot: RangeLoop } | undefined {
  if (!loop.mayMeetInViews) return undefined;
  const [loads, stores]: [Load[], Store[]] = [[], []];
  visit(loop.body, {
    expression: (node) => void (node.kind === 'load' && !node.continued && loads.push(node)),
    statement: (node) => void (node.kind === 'store' && stores.push(node)),
  });
  const target = stores.at(-1)!;
  const sources = new Set(
    loads.flatMap(({ array, element }) =>
      array.kind === 'read' && `${element.planes}` === `${target.element.planes}` ? [array.variable] : [],
    ),
  );
  if (target.array.kind === 'read') sources.delete(target.array.variable);
  if (sources.size === 0) return undefined;
  const test = Array.from(sources, (source) =>
    intrinsic('sharesBase', 'boolean', [target.array, read(source)], loop.span),
  ).reduce((either, next) => logical(either, '||', next));
  return { test, snapshot: { ...loop, order: 'snapshot', mayMeetInViews: undefined } };
}

/** Whether it is one of the calls that `throughViews` puts in subscripts, which depend on their operands alone. */
export function isViewSubscript(node: Expression): boolean {
  return node.kind === 'intrinsic' && ['within', 'locate', 'located'].includes(node.name);
}

/** One reference, as it reaches the base. */
interface Redirection {
  readonly reference: Reference;
  indices(own: readonly Expression[]): Expression[];
}

/** The one subscript of the base that several of a view add up to, if that is not affine. */
function freeSum(parts: readonly Subscript[]): Subscript {
  const varying = parts.filter((part) => part.kind !== 'fixed');
  const [range, another] = new Set(varying.map((part) => (part.kind === 'inner' ? -1 : (part.range ?? -1))));
  return {
    kind: 'free',
    range: another === undefined && range >= 0 ? range : undefined,
    through: [...new Set(varying.flatMap((part) => (part.kind === 'free' ? part.through : [])))],
  };
}

/** Adds the slots that say where the views lie. */
class Redirector {
  readonly values: Expression[];
  readonly slots: Variable[];
  readonly numbers: Slot[];
  private readonly span: Span;
  private readonly lookUps = new Map<string, Slot>();

  constructor({ values, body, plan, spans }: Planning) {
    this.values = [...values];
    this.slots = [...body.slots];
    this.numbers = [...plan.numbers];
    this.span = spans.loop;
  }

  redirect(reference: Reference, { baseRank, targets, checked }: ViewForm): Redirection {
    const view = reference.array;
    const extents = checked.map((isChecked, k) => isChecked && this.lookUp('extentOf', view, k));
    const within = (index: Expression, k: number) =>
      extents[k] === false ? index : this.call('within', [index, this.read(extents[k])]);
    const dimensions = Array.from({ length: baseRank }, (_, d) =>
      targets ? this.affine(reference, targets, d) : this.listed(reference, d),
    );
    return {
      reference: {
        ...reference,
        array: this.lookUp('baseOf', view),
        subscripts: dimensions.map(({ subscript }) => subscript),
        view: { mayBeLeft: checked.includes(true) },
      },
      indices: (own) => dimensions.map(({ index }) => index(own.map(within))),
    };
  }

  private affine({ array: view, subscripts }: Reference, targets: readonly number[], dimension: number) {
    const origin = this.lookUp('originOf', view, dimension);
    const parts = targets.flatMap((target, k) =>
      target === dimension ? [{ k, own: subscripts[k], stride: this.lookUp('strideOf', view, k) }] : [],
    );
    const plus = (total: Expression, stride: Expression, factor: Expression) =>
      arithmetic(total, '+', arithmetic(stride, '*', factor, this.span), this.span);
    const index = (own: readonly Expression[]) =>
      parts.reduce((total, { k, stride }) => plus(total, this.read(stride), own[k]), this.read(origin));

    const { values } = this;
    const [first, ...others] = parts.filter(({ own }) => own.kind !== 'fixed');
    if (others.length > 0 || first?.own.kind === 'free')
      return { index, subscript: freeSum(parts.map(({ own }) => own)) };
    const offset = this.add(
      parts.reduce(
        (total, { own, stride }) =>
          own.kind === 'free' ? total : plus(total, values[stride], values[own.offset]),
        values[origin],
      ),
    );
    const subscript: Subscript =
      first && 'scale' in first.own
        ? {
            ...first.own,
            scale: this.add(arithmetic(values[first.stride], '*', values[first.own.scale], this.span)),
            offset,
          }
        : { kind: 'fixed', offset };
    return { index, subscript };
  }

  private listed({ array: view, subscripts }: Reference, dimension: number) {
    const map = this.lookUp('mapOf', view);
    const index = (own: readonly Expression[]) =>
      dimension === 0
        ? this.call('locate', [this.read(map), ...own])
        : this.call('located', [int(dimension)]);
    return { index, subscript: freeSum(subscripts) };
  }

  /** Without a dimension, what it looks up is no `int`. */
  private lookUp(name: string, view: Slot, dimension?: number): Slot {
    const key = `${name} ${view} ${dimension}`;
    if (!this.lookUps.has(key)) {
      const operands = [this.values[view], ...(dimension === undefined ? [] : [int(dimension)])];
      this.lookUps.set(
        key,
        this.add(intrinsic(name, dimension === undefined ? 'ref' : 'int', operands, this.span)),
      );
    }
    return this.lookUps.get(key)!;
  }

  private add(value: Expression): Slot {
    this.slots.push(local('view', value.type));
    if (value.type === 'int') this.numbers.push(this.values.length);
    return this.values.push(value) - 1;
  }

  private read(slot: Slot): Expression {
    return read(this.slots[slot]);
  }

  private call(name: string, operands: readonly Expression[]): Expression {
    return intrinsic(name, 'int', operands, this.span);
  }
}

/** The same loop, with each reference that has a form reaching the base of its view. */
export function throughViews(planning: Planning, forms: readonly (ViewForm | undefined)[]): Planning {
  const { plan, body } = planning;
  const redirector = new Redirector(planning);
  const redirections = forms.map((form, id) => form && redirector.redirect(plan.references[id], form));
  const { slots, values, numbers } = redirector;
  const redirected = <T extends Load | Store>(node: T): T => {
    const redirection = redirections[referenceOf(node) ?? -1];
    if (!redirection) return node;
    return {
      ...node,
      array: read(slots[redirection.reference.array]),
      indices: redirection.indices(node.indices),
    };
  };
  const expression = (node: Expression) => (node.kind === 'load' ? redirected(node) : node);
  return {
    ...planning,
    values,
    plan: {
      ...plan,
      signature: `${plan.signature} ${JSON.stringify(forms)}`,
      references: plan.references.map((own, id) => redirections[id]?.reference ?? own),
      numbers,
    },
    body: {
      ...body,
      slots,
      statements: rewrite(body.statements, {
        expression,
        statement: (node) => [node.kind === 'store' ? redirected(node) : node],
      }),
      terms: body.terms.map((term) => rewriteExpression(term, expression)),
    },
  };
}
