/** From a parallel loop to its plan, and to the body that its kernels are made of. */
import { mapConfines, valuesIn } from '../../runtime/layout/confines.ts';
import {
  ON_REFERENCE,
  type Plan,
  type PlanAxis,
  type PlanPlacement,
  type Slot,
  type Subscript,
} from '../../runtime/schedule/plan.ts';
import { int, read } from '../ir/build.ts';
import type {
  Expression,
  GetField,
  Label,
  Load,
  Placement,
  RangeLoop,
  Statement,
  Variable,
} from '../ir/ir.ts';
import { rewriteExpression, someExpression } from '../ir/walk.ts';
import type { Span } from '../source.ts';
import { calleesOf, globalsOf, type Callee } from './callees.ts';
import { Effects, Unprovable } from './effects.ts';
import { promoteFields } from './fields.ts';
import { signatureOf } from './fingerprint.ts';
import { withoutNeedlessSnapshots } from './freshness.ts';
import type { Inliner } from './inline.ts';
import { Invariants } from './invariants.ts';
import { boxOf } from './nest.ts';
import { normalise, withSingleRanges } from './normalise.ts';
import { OperationSplitter } from './operations.ts';
import { Reductions } from './reductions.ts';
import { References, type Numbered } from './references.ts';
import { withoutRowViews } from './row-views.ts';
import { Terms } from './terms.ts';
import { containsStatement, leavesLoop, mentions, Usage } from './variables.ts';

/** One iteration, closed: it names only its own variables, the indices, the slots and the state. */
export interface KernelBody {
  readonly indices: readonly Variable[];
  readonly label: Label;
  readonly statements: readonly Statement[];
  readonly slots: readonly Variable[];
  readonly state: readonly Variable[];
  readonly terms: readonly Expression[];
  /** What it still calls, and the slot of each global that those read. */
  readonly callees: readonly Callee[];
  readonly globals: readonly (readonly [Variable, Slot])[];
  /** A load whose indices are the cells of the `on` pragma. */
  readonly on: Numbered<Load> | undefined;
}

export interface Planning {
  readonly plan: Plan;
  readonly body: KernelBody;
  /** The value of each slot, in terms of what is there before the loop. */
  readonly values: readonly Expression[];
  /** The variables of the state that are the program's own. */
  readonly outer: readonly Variable[];
  /** Those of them that stand for fields. */
  readonly fields: ReadonlyMap<Variable, GetField>;
  readonly spans: {
    readonly loop: Span;
    readonly on?: Span;
    readonly references: readonly Span[];
    readonly terms: readonly Span[];
  };
}

/** What code is generated from. It names no global array, so a cached kernel keeps none alive. */
export type ClosedLoop = Pick<Planning, 'plan' | 'body' | 'spans'>;

function slotsIn(subscript: Subscript): Slot[] {
  return subscript.kind === 'free'
    ? []
    : subscript.kind === 'fixed'
      ? [subscript.offset]
      : [subscript.scale, subscript.offset];
}

function numbersOf({
  ranges,
  innerRanges,
  references,
  on,
  terms,
}: Omit<Plan, 'numbers' | 'signature'>): Slot[] {
  const placements = [on, ...terms.map((term) => term.on)];
  const axes = placements.flatMap((placement) => placement?.axes ?? []);
  const slots = [
    ...[...ranges, ...innerRanges].flatMap(({ low, high, step }) => [low, high, step]),
    ...references.flatMap(({ subscripts }) => subscripts.flatMap(slotsIn)),
    ...axes.flatMap((axis) =>
      'cell' in axis
        ? [...slotsIn(axis.cell), ...(axis.size === undefined ? [] : [axis.size]), ...(axis.shares ?? [])]
        : [],
    ),
    ...placements.flatMap((placement) => valuesIn(placement?.confines)),
  ];
  return [...new Set(slots)];
}

function planPlacement(
  { target, axes, confines }: Placement,
  references: References,
  invariants: Invariants,
): PlanPlacement | undefined {
  const planned = axes.map((axis): PlanAxis | undefined => {
    if (!('cell' in axis)) return axis;
    const size = 'size' in axis ? axis.size : undefined;
    const shares = 'shares' in axis ? axis.shares : undefined;
    if ([size, ...(shares ?? [])].some((value) => value && !invariants.includes(value))) return undefined;
    return {
      kind: axis.kind,
      cell: references.subscript(axis.cell),
      size: size && invariants.slotOf(size),
      shares: shares?.map((share) => invariants.slotOf(share)),
    };
  });
  const isFixed = valuesIn(confines).every((bound) => invariants.includes(bound));
  if (!isFixed || !planned.every((axis) => axis !== undefined)) return undefined;
  return { target, axes: planned, confines: mapConfines(confines, (bound) => invariants.slotOf(bound)) };
}

/** A pragma's own loads are not the program's, and so have no references and are no traffic. */
function cellsOf(on: Placement, usage: Usage, invariants: Invariants): Numbered<Load> {
  const close = (node: Expression): Expression =>
    rewriteExpression(node, (inner) => {
      if (inner.kind === 'load') return { ...inner, continued: true, operand: false };
      if (inner.kind !== 'read' || usage.declared.has(inner.variable)) return inner;
      return { ...inner, variable: invariants.variables[invariants.slotOf(inner)] };
    });
  const indices = on.axes.map((axis) => ('cell' in axis ? close(axis.cell) : int(0)));
  const element = { name: 'int', planes: ['int' as const] };
  return {
    kind: 'load',
    type: 'int',
    array: int(0),
    indices,
    element,
    plane: 0,
    span: on.span,
    reference: ON_REFERENCE,
  };
}

/** The bounds of the first range are variables or constants. Throws `Unprovable`. */
export function planLoop(written: RangeLoop, inliner: Inliner): Planning {
  const isSnapshot = written.order === 'snapshot';
  const split = withSingleRanges([{ ...written, order: 'any', dependsOn: undefined }]);
  const flat = withoutNeedlessSnapshots(inliner.statements(inliner.withDirectCalls(split)));
  const inlined = withoutRowViews(withSingleRanges(flat));
  const { statements: promoted, fields } = isSnapshot
    ? { statements: inlined, fields: new Map() }
    : promoteFields(inlined, inliner.libraryFields);
  const whole = normalise(promoted, new Usage(promoted));
  const loop = { ...(whole.at(-1) as RangeLoop), order: written.order };
  if (whole.length > 1) throw new Unprovable('its on pragma calls a method');
  if (leavesLoop(loop.body, loop.label)) throw new Unprovable('an iteration may end the loop');
  const usage = new Usage(whole);
  const effects = new Effects(inliner, whole, usage);
  effects.check();

  const invariants = new Invariants(usage, written.span);
  // If an object is null, the loop cannot start.
  for (const value of fields.values()) invariants.slotOf(value);
  if (!effects.tables.every((table) => invariants.includes(table)))
    throw new Unprovable('a recursive method reads an array that differs between iterations');
  const tables = effects.tables.map((table) => invariants.slotOf(table));
  const box = boxOf(loop, written.ranges.length, usage, invariants);
  if (isSnapshot && box.ranges.length < written.ranges.length)
    throw new Unprovable('its ranges form neither a box nor a triangle');
  const indices = box.ranges.map(({ index }) => index);
  const reductions = new Reductions(box.body, indices, usage, isSnapshot);
  const references = new References(indices, usage, invariants, effects, reductions);
  for (const { low, high, step } of box.ranges) {
    for (const bound of [low, high, step])
      if (someExpression(bound, ({ kind }) => kind === 'load')) references.expression(bound);
  }
  const numbered = references.statements(box.body);
  const affinePlacement = (on: Placement) => {
    const planned = planPlacement(on, references, invariants);
    return planned?.axes.every((axis) => !('cell' in axis) || axis.cell.kind !== 'free')
      ? planned
      : undefined;
  };
  const terms = new Terms(
    references.references,
    references.spans,
    indices,
    invariants.variables,
    affinePlacement,
  );
  const splitter = new OperationSplitter(indices.length, references.innerIndices);
  box.between.forEach((count, range) => splitter.add(count, range + 1));
  const statements = splitter.statements(terms.statements(numbered));

  const callees = calleesOf(statements, (procedure) => inliner.definitionOf(procedure));
  const globals = globalsOf(callees).map(
    (variable) => [variable, invariants.slotOf(read(variable))] as const,
  );
  inliner.noteInitializations(callees);

  const stated = box.on?.target === '_' ? undefined : box.on;
  const on = stated && planPlacement(stated, references, invariants);
  const onVaries = stated?.axes.some(
    (axis) => 'cell' in axis && reductions.outer.some((variable) => mentions(axis.cell, variable)),
  );
  const ranges = box.ranges.map((range) => references.range(range, true));
  const cells = stated && cellsOf(stated, usage, invariants);
  const partial = {
    ranges,
    innerRanges: references.innerRanges,
    references: references.finish(),
    terms: terms.terms,
    operations: splitter.fixed,
    outermostTerms: terms.outermost,
    reductions: reductions.reductions,
    state: reductions.state.map(({ type }) => type),
    tables,
    divisors: [...references.divisors],
    on,
    snapshot: isSnapshot,
    independent: Boolean(written.independent),
    reduction: Boolean(written.reduction),
    mayFail: references.mayFail,
    hasOpenLoop: references.hasOpenLoop,
    hasArrayStatement: containsStatement(
      inlined,
      (node) => node.kind === 'rangeLoop' && node.mayMeetInViews === true,
    ),
    needsGeneralPath:
      references.needsGeneralPath ??
      (terms.hasOtherPlacedValue ? 'an expression in it has a placement of its own' : undefined) ??
      (stated && (!on || onVaries) ? 'its on pragma depends on what the loop computes' : undefined),
  };
  const body = {
    indices,
    label: box.label,
    statements,
    slots: invariants.variables,
    state: reductions.state,
    terms: terms.expressions,
    callees,
    globals,
    on: cells,
  };
  return {
    plan: { ...partial, numbers: numbersOf(partial), signature: signatureOf([partial, body]) },
    body,
    values: invariants.values,
    outer: reductions.outer,
    fields,
    spans: { loop: written.span, on: stated?.span, references: references.spans, terms: terms.spans },
  };
}
