/** Walks the body of a loop once: lists its loads and stores, and rewrites it to depend on slots alone. */
import type { PlanRange, Reference, Slot, Subscript } from '../../runtime/schedule/plan.ts';
import { isReal, read } from '../ir/build.ts';
import type { Expression, Load, Range, RangeLoop, Statement, Store, Variable } from '../ir/ir.ts';
import { certainOperations, hasFixedOperations } from '../ir/operations.ts';
import { mapOperands, mapParts, someExpression, visitExpression } from '../ir/walk.ts';
import { spanText, type Span } from '../source.ts';
import { Unprovable, type Effects } from './effects.ts';
import type { Invariants } from './invariants.ts';
import type { Reductions } from './reductions.ts';
import { isOfRow } from './row-views.ts';
import { ON_VALUES, escapingJumps, leavesLoop, type Usage } from './variables.ts';

/** A load or a store in the rewritten body. One without a number reaches an array of the iteration's own. */
export type Numbered<T extends Load | Store> = T & { readonly reference?: number };

export function referenceOf(node: Load | Store): number | undefined {
  return (node as Numbered<Load>).reference;
}

/** Marks an `if` or a logical operator whose loads count as made whatever it decides. */
export function isTentative(node: Statement | Expression): boolean {
  return 'tentative' in node;
}

interface Scope {
  readonly guarded: boolean;
  readonly silent: boolean;
  /** The inner ranges around this point, by their numbers. */
  readonly within: readonly number[];
}

type Draft = { -readonly [K in keyof Reference]: Reference[K] };

const INFALLIBLE = new Set<Expression['kind']>([...ON_VALUES, 'load', 'placedValue']);

export class References {
  readonly references: Draft[] = [];
  readonly spans: Span[] = [];
  readonly innerRanges: PlanRange[] = [];
  readonly divisors = new Set<Slot>();
  mayFail = false;
  hasOpenLoop = false;
  needsGeneralPath: string | undefined;
  readonly innerIndices: Variable[] = [];
  private readonly numbers = new Map<Load | Store, number>();
  private scope: Scope = { guarded: false, silent: false, within: [] };

  constructor(
    private readonly indices: readonly Variable[],
    private readonly usage: Usage,
    private readonly invariants: Invariants,
    private readonly effects: Effects,
    private readonly reductions: Reductions,
  ) {}

  range({ index, low, high, step }: Range, isParallel: boolean): PlanRange {
    const [lowSlot, highSlot, stepSlot] = [low, high, step].map((bound) => this.invariants.slotOf(bound));
    return { name: index.name, low: lowSlot, high: highSlot, step: stepSlot, isParallel };
  }

  /** Call this last, when all slots have been asked for. */
  finish(): Reference[] {
    for (const load of this.invariants.hoisted) {
      const number = this.numbers.get(load);
      if (number !== undefined) this.references[number].hoisted = true;
    }
    return this.references;
  }

  /** `taken` has the indices that other subscripts of the reference use: a diagonal is no product of sets. */
  subscript(node: Expression, taken = new Set<Variable>()): Subscript {
    const { invariants, indices } = this;
    const affine = invariants.affine(node, [
      ...indices,
      ...this.scope.within.map((range) => this.innerIndices[range]),
    ]);
    if (affine?.scales.size === 0) return { kind: 'fixed', offset: invariants.slotOf(affine.offset) };
    const [[index, scale] = []] = affine?.scales ?? [];
    if (affine?.scales.size !== 1 || !index || !scale || taken.has(index)) return this.freeSubscript(node);
    taken.add(index);
    const term = { scale: invariants.slotOf(scale), offset: invariants.slotOf(affine.offset) };
    return indices.includes(index)
      ? { kind: 'loop', range: indices.indexOf(index), ...term }
      : { kind: 'inner', range: this.innerIndices.indexOf(index), ...term };
  }

  /** Throws `Unprovable`. */
  statements(body: readonly Statement[]): Statement[] {
    const { scope } = this;
    const result = body.flatMap((node) => {
      const rewritten = this.statement(node);
      if (!this.scope.guarded && escapingJumps([node]).length > 0)
        this.scope = { ...this.scope, guarded: true };
      return [rewritten, ...((node.kind === 'assign' && this.reductions.marks.get(node)) || [])];
    });
    this.scope = scope;
    return result;
  }

  expression(node: Expression): Expression {
    const { invariants } = this;
    const isOuter = node.kind === 'read' && !this.usage.declared.has(node.variable);
    const isLookUp = !INFALLIBLE.has(node.kind) || isOuter;
    if (isLookUp && invariants.includes(node) && hasFixedOperations(node)) {
      // Its loads are still the body's.
      if (someExpression(node, ({ kind }) => kind === 'load'))
        mapOperands(node, (operand) => this.expression(operand));
      const operations = certainOperations(node) || undefined;
      return { ...read(invariants.variables[invariants.slotOf(node)]), operations };
    }
    this.mayFail ||= !INFALLIBLE.has(node.kind);
    this.hasOpenLoop ||= node.kind === 'call' && !node.procedure.native;
    if (node.kind === 'load') return this.access(node);
    if (node.kind === 'arithmetic') this.noteDivision(node.operator, node.right);
    if (node.kind === 'conditional' || node.kind === 'logical') {
      const isCertain = this.reductions.tentative.has(node);
      let position = 0;
      const rewritten = mapOperands(node, (operand) =>
        this.under({ guarded: position++ > 0 && !isCertain }, () => this.expression(operand)),
      );
      return isCertain ? Object.assign(rewritten, { tentative: true }) : rewritten;
    }
    if (node.kind === 'placedValue') return { ...node, operand: this.expression(node.operand) };
    return mapOperands(node, (operand) => this.expression(operand));
  }

  private noteDivision(operator: string, divisor: Expression): void {
    if ((operator !== '/' && operator !== '%') || isReal(divisor.type)) return;
    if (divisor.kind === 'constant' && Number(divisor.value) !== 0) return;
    const isLoaded = (node: Expression): boolean =>
      someExpression(
        this.usage.origin(node),
        (inner) => inner.kind === 'load' || (inner !== node && inner.kind === 'read' && isLoaded(inner)),
      );
    if (this.invariants.includes(divisor) && !isLoaded(divisor))
      this.divisors.add(this.invariants.slotOf(divisor));
    else this.mayFail = true;
  }

  private under<T>(change: Partial<Scope>, action: () => T): T {
    const { scope } = this;
    this.scope = { ...scope, ...change, guarded: scope.guarded || Boolean(change.guarded) };
    const result = action();
    this.scope = scope;
    return result;
  }

  private statement(node: Statement): Statement {
    const parts = (change: Partial<Scope>) =>
      mapParts(
        node,
        (part) => this.expression(part),
        (inner) => this.under(change, () => this.statements(inner)),
      );
    switch (node.kind) {
      case 'store':
        return this.access(node);
      case 'if':
        return this.reductions.tentative.has(node)
          ? Object.assign(parts({}), { tentative: true })
          : parts({ guarded: true });
      case 'switch':
        return parts({ guarded: true });
      case 'loop':
        this.hasOpenLoop = true;
        return this.repeated(() => this.under({ guarded: true }, () => parts({})));
      case 'rangeLoop':
        return this.repeated(() => this.rangeLoop(node));
      case 'noCommunication':
        return { kind: 'block', body: this.under({ silent: true }, () => this.statements(node.body)) };
      case 'each':
        return { kind: 'block', body: this.statements(node.tasks.flat()) };
      case 'placed':
        if (node.on.target !== '_') this.needsGeneralPath ??= 'a statement in it has a placement of its own';
        return { kind: 'block', body: this.statements(node.body) };
      case 'try':
        this.needsGeneralPath ??= 'it has a try statement';
        return parts({ guarded: true });
      default:
        this.mayFail ||= node.kind === 'throw' || node.kind === 'setField';
        return parts({});
    }
  }

  /** In a loop, every reference comes after every store. */
  private repeated(action: () => Statement): Statement {
    const first = this.references.length;
    const result = action();
    const stores = this.stores();
    for (const reference of this.references.slice(first)) reference.storesBefore = stores;
    return result;
  }

  private rangeLoop(node: RangeLoop): Statement {
    if (node.on) this.needsGeneralPath ??= 'a loop in it has a placement of its own';
    if (node.order === 'snapshot')
      this.needsGeneralPath ??= 'it has a forall or an overlapping array statement inside';
    const [range] = node.ranges;
    const isRegular =
      node.ranges.length === 1 &&
      [range.low, range.high, range.step].every((bound) => this.invariants.includes(bound));
    const within = isRegular
      ? [...this.scope.within, this.innerRanges.push(this.range(range, node.order === 'any')) - 1]
      : this.scope.within;
    if (isRegular) this.innerIndices.push(range.index);
    this.hasOpenLoop ||= !isRegular;
    this.mayFail ||= !isRegular && !(range.step.kind === 'constant' && Number(range.step.value) > 0);
    const guarded = !isRegular || leavesLoop(node.body, node.label);
    const plain: RangeLoop = { ...node, on: undefined, dependsOn: undefined, order: 'source' };
    return mapParts(
      plain,
      (part) => this.expression(part),
      (inner) => this.under({ guarded, within }, () => this.statements(inner)),
    );
  }

  private stores(): number[] {
    return this.references.flatMap(({ writes }, number) => (writes ? [number] : []));
  }

  private freeSubscript(node: Expression): Subscript {
    const [ranges, through, seen] = [new Set<number>(), new Set<number>(), new Set<Variable>()];
    const follow = (value: Expression): void =>
      visitExpression(value, (inner) => {
        if (inner.kind === 'load' && this.numbers.has(inner)) through.add(this.numbers.get(inner)!);
        if (inner.kind !== 'read' || this.invariants.includes(inner) || seen.has(inner.variable)) return;
        seen.add(inner.variable);
        const definition = this.usage.definitionOf(inner.variable);
        if (definition) follow(definition);
        else ranges.add(this.indices.indexOf(inner.variable));
      });
    follow(node);
    const [range] = ranges;
    return {
      kind: 'free',
      range: ranges.size === 1 && range >= 0 ? range : undefined,
      through: [...through],
    };
  }

  private access<T extends Load | Store>(node: T): T {
    const writes = node.kind === 'store';
    const array = this.expression(node.array);
    const indices = node.indices.map((index) => this.expression(index));
    const rewritten = {
      ...node,
      array,
      indices,
      operand: false,
      hasOperands: false,
      ...(writes && { value: this.expression(node.value) }),
    };
    if (this.effects.isFresh(node.array)) {
      this.mayFail = true;
      return rewritten;
    }
    if (!this.invariants.includes(node.array)) {
      throw new Unprovable(`${spanText(node.span)} is in an array that differs between iterations`);
    }
    this.mayFail ||= writes && Boolean(node.covariant);
    const slot = this.invariants.slotOf(node.array);
    const combine = this.reductions.combines.get(node);
    let number = node.continued
      ? this.references.findLastIndex(
          (each, k) => this.spans[k] === node.span && each.array === slot && each.writes === writes,
        )
      : -1;
    const continued = number >= 0;
    if (!continued) {
      const taken = new Set<Variable>();
      const subscripts = node.indices.map((index) => this.subscript(index, taken));
      const draft = {
        ...this.scope,
        array: slot,
        subscripts,
        writes,
        planes: [],
        storesBefore: [],
        hoisted: false,
        combine,
        resident: Boolean(node.resident),
        ...(isOfRow(node) && { view: { mayBeLeft: false } }),
      };
      number = this.references.push(draft) - 1;
      this.spans.push(node.span);
    }
    const reference = this.references[number];
    reference.planes = [...new Set([...reference.planes, node.plane])];
    reference.storesBefore = this.stores().filter((store) => store !== number);
    if (reference.combine !== combine) reference.combine = undefined;
    this.numbers.set(node, number);
    return { ...rewritten, array: read(this.invariants.variables[slot]), reference: number, continued };
  }
}
