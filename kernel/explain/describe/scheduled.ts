/** Describes a loop from its schedule, or from as much of one as unknown values allow. */
import { memoize } from '../../../compiler/memoize.ts';
import type { Planning } from '../../../compiler/place/planner.ts';
import { elementBytes } from '../../../runtime/array/element.ts';
import { isIndexed } from '../../../runtime/layout/axis.ts';
import { sum } from '../../../runtime/layout/integer.ts';
import { regionSize } from '../../../runtime/layout/region.ts';
import type { Motion } from '../../../runtime/ledger/traffic.ts';
import { bytesMoved, stateBytes, treeCells } from '../../../runtime/schedule/arrangement.ts';
import { routeByAxis, type Flow } from '../../../runtime/schedule/flows.ts';
import { expectedTier } from '../../../runtime/schedule/kernels.ts';
import { groupBy, Obstacle, type Access } from '../../../runtime/schedule/nest.ts';
import type { Step } from '../../../runtime/schedule/owner-selection.ts';
import { patternOf } from '../../../runtime/schedule/pattern.ts';
import { siteOf } from '../../../runtime/schedule/phases.ts';
import type { PlannedLoop, Subscript, Tracer } from '../../../runtime/schedule/plan.ts';
import { countIterations, numbersOf } from '../../../runtime/schedule/preparation.ts';
import { Scheduler, type Schedule } from '../../../runtime/schedule/scheduler.ts';
import { countElements } from '../../../runtime/schedule/selection.ts';
import { assignsReferences, type Stage } from '../../../runtime/schedule/stage.ts';
import { hasAffineOwner } from '../../../runtime/schedule/work.ts';
import { Settings } from '../../../runtime/settings.ts';
import type { Run } from '../findings.ts';
import type { Cause, ReferenceAccount, ScheduleAccount, Transfer } from '../prediction.ts';
import { isFailure } from '../state/doubts.ts';
import type { Model } from '../state/model.ts';
import { Phantom } from '../state/phantom.ts';
import { Unfollowable, Unknown, unknownAmong, type Value } from '../state/values.ts';

/** Reaches nothing, which leaves in a schedule just what needs no inspector. */
const BLIND: Tracer = { references: [], inputs: [], isVolatile: false, run() {} };

function bytesOf({ nest, stages }: Schedule, removesDuplicates: boolean): number {
  const moved = sum(stages.map(({ step }) => bytesMoved(step.arrangement, removesDuplicates)));
  return moved + stateBytes(nest.plan, stages.at(-1)!.step.arrangement.work);
}

const weightOf = memoize((schedule: Schedule) => bytesOf(schedule, true));

/** Leaves out the shadows, since a schedule that differs only in those does the same. */
const variantOf = memoize((schedule: Schedule) => {
  const { plan, invariants, accesses } = schedule.nest;
  const layouts = accesses.map(({ operand }) => operand.geometry.layout.key);
  return `${weightOf(schedule)} ${numbersOf(plan, invariants)} ${layouts}`;
});

/** The schedule without owner selection. No cache gets to see it. */
function unselected(model: Model, loop: PlannedLoop, invariants: readonly Value[]): Schedule | undefined {
  const settings = new Settings();
  settings.copyFrom(model.settings);
  settings.disabled.add('owner-selection');
  const scheduler = new Scheduler({ processors: model.processors, settings, host: model.host });
  try {
    const scheduled = scheduler.schedule(loop, invariants, model.placedWork.ambient);
    return scheduled instanceof Obstacle ? undefined : scheduled.schedule;
  } catch (thrown) {
    if (thrown instanceof Unfollowable || isFailure(thrown)) return undefined;
    throw thrown;
  }
}

/** The dimensions of an array that decide a coordinate in which some sender and its receiver differ. */
function axesAtFault({ operand }: Access, flows: readonly Flow[]): number[] {
  const { layout } = operand.geometry;
  const differs = (k: number) =>
    flows.some(({ from, to }) => layout.coordinates(from)?.[k] !== layout.coordinates(to)?.[k]);
  const dimensions = layout.axes.flatMap((axis, k) =>
    isIndexed(axis) && differs(k) ? [axis.dimension] : [],
  );
  return [...new Set(dimensions)].sort((a, b) => a - b);
}

function referenceAccount({ arrangement }: Step, access: Access): Omit<ReferenceAccount, 'site'> {
  const { writes } = access.reference;
  const accumulation = writes ? arrangement.accumulations.get(access.operand) : undefined;
  const all = accumulation?.flows ?? (writes ? arrangement.writeBacks : arrangement.fetches);
  const flows = all.filter((flow) => flow.access === access);
  const trees = accumulation?.stores[0] === access ? accumulation.trees : [];
  const names = [
    ...(flows.length > 0 ? [accumulation ? 'combining scatter' : patternOf(access, arrangement.work)] : []),
    ...(trees.length > 0 ? ['tree'] : []),
  ];
  const overTrees = sum(trees.map(({ members, region }) => 2 * (members.length - 1) * regionSize(region)));
  const elements = overTrees + sum(flows.map((flow) => countElements(flow.elements)));
  return { writes, pattern: names.join(', then ') || 'local', axes: axesAtFault(access, flows), elements };
}

function transfersOf({ sites }: PlannedLoop, { step: { arrangement }, routed }: Stage): Transfer[] {
  const fetches = [...groupBy(arrangement.fetches, ({ access }) => access.operand)].flatMap(
    ([operand, flows]) => (routed.has(operand) ? routeByAxis(flows).flat() : flows),
  );
  const phases: [Motion, readonly Flow[]][] = [
    ['fetch', fetches],
    ['write-back', arrangement.writeBacks],
    ['reduction', [...arrangement.accumulations.values()].flatMap(({ flows }) => flows)],
  ];
  return phases.flatMap(([motion, flows]) =>
    flows
      .filter(({ elements }) => countElements(elements) > 0)
      .sort((a, b) => a.from - b.from || a.to - b.to)
      .map(({ from, to, access: { id, operand, reference }, elements }) => ({
        from,
        to,
        site: siteOf(sites, id),
        motion,
        elements,
        bytes: countElements(elements) * elementBytes(operand.element),
        shape: operand.geometry.layout.shape,
        isTerm: operand.slot === undefined,
        isOfBase: reference.view !== undefined,
      })),
  );
}

/** `account` may alter what is said of each access. */
function scheduleAccount(
  loop: PlannedLoop,
  { body, spans }: Planning,
  schedule: Schedule,
  account = referenceAccount,
): ScheduleAccount {
  const { plan, sites } = loop;
  const { nest, stages } = schedule;
  const steps = stages.map(({ step }) => step);
  const references = steps
    .flatMap((step) => step.arrangement.accesses.map((access) => ({ step, access })))
    .filter(({ access }) => access.operand.slot !== undefined || !access.reference.writes)
    .sort((a, b) => a.access.id - b.access.id)
    .map(({ step, access }) => ({ site: siteOf(sites, access.id), ...account(step, access) }));
  const cells = steps.at(-1)!.arrangement.work.isEverywhere ? [] : treeCells(plan);
  return {
    ranges: plan.ranges.map(({ name }, k) => ({ name, domain: nest.domains[k] })),
    steps: steps.map(({ term, cause, home, arrangement }) => ({
      term: term === undefined ? undefined : sites.terms[term],
      cause,
      pragma: term === undefined && spans.on !== spans.loop ? sites.on : undefined,
      home: home && { site: siteOf(sites, home.id), writes: home.reference.writes },
      work: arrangement.work,
    })),
    references,
    transfers: stages.flatMap((stage) => transfersOf(loop, stage)),
    reductions: cells.map((cell) => body.state[cell].name),
    assignsReferences: stages.some((stage) => assignsReferences(stage, schedule.nest.plan)),
    bytes: weightOf(schedule),
  };
}

export function scheduledRun(
  model: Model,
  loop: PlannedLoop,
  planning: Planning,
  invariants: readonly Value[],
  schedule: Schedule,
): Run {
  const { backend } = model.settings;
  const keep: Run['keep'] = () => {
    const removesDuplicates = model.settings.isOn('duplicate-removal');
    const plain =
      schedule.stages.some(({ step }) => step.cause === 'selected') && unselected(model, loop, invariants);
    const sizes = {
      bytes: bytesOf(schedule, removesDuplicates),
      bytesUnselected: plain ? bytesOf(plain, removesDuplicates) : undefined,
    };
    return () => {
      const { tier, reason } = expectedTier(loop, schedule.stages.at(-1)!, backend);
      return { kind: tier, reason, schedule: { ...scheduleAccount(loop, planning, schedule), ...sizes } };
    };
  };
  return { key: `scheduled ${backend}`, variant: variantOf(schedule), weight: weightOf(schedule), keep };
}

/** Schedules the loop as if each unknown subscript needed an inspector, and as if no inspector found anything. */
function sketch(
  model: Model,
  loop: PlannedLoop,
  planning: Planning,
  invariants: readonly Value[],
  cause: Cause,
): ScheduleAccount | undefined {
  const { plan } = loop;
  const isUnknown = (subscript: Subscript) =>
    subscript.kind !== 'free' &&
    [subscript.offset, 'scale' in subscript ? subscript.scale : subscript.offset].some(
      (slot) => invariants[slot] instanceof Unknown,
    );
  const placing = [plan.on, ...plan.terms.map(({ on }) => on)].flatMap((on) => on?.axes ?? []);
  const needed = [
    ...[...plan.ranges, ...plan.innerRanges].flatMap(({ low, high, step }) => [low, high, step]),
    ...placing.flatMap((axis) => ('size' in axis && axis.size !== undefined ? [axis.size] : [])),
  ];
  const arrays = plan.references.map(({ array }) => invariants[array]);
  const isHopeless =
    unknownAmong(needed.map((slot) => invariants[slot])) ||
    placing.some(
      (axis) =>
        'shares' in axis && axis.shares && unknownAmong(numbersOf({ numbers: axis.shares }, invariants)),
    ) ||
    placing.some((axis) => 'cell' in axis && (axis.cell.kind === 'free' || isUnknown(axis.cell))) ||
    !arrays.every((array) => array instanceof Phantom && !array.view) ||
    !(countIterations(plan, invariants) > 0);
  if (isHopeless) return undefined;
  for (const array of arrays) model.settle(array as Phantom);
  const references = plan.references.map((reference) => ({
    ...reference,
    subscripts: reference.subscripts.map((each): Subscript =>
      isUnknown(each) ? { kind: 'free', through: [] } : each,
    ),
  }));
  const blind = { ...loop, plan: { ...plan, references }, code: { ...loop.code, tracer: () => BLIND } };
  const schedule = unselected(model, blind, invariants);
  if (!schedule || schedule.stages.some(({ step: { home } }) => home && !hasAffineOwner(home)))
    return undefined;
  return scheduleAccount(blind, planning, schedule, (step, access) => {
    const account = referenceAccount(step, access);
    if (!step.arrangement.inspected.has(access)) return account;
    const { layout } = access.operand.geometry;
    const { subscripts } = plan.references[access.id];
    const axes = subscripts.flatMap((each, d) =>
      layout.splits(d) && (each.kind === 'free' || isUnknown(each)) ? [d] : [],
    );
    const pattern = subscripts.some(isUnknown) ? 'unknown' : patternOf(access, step.arrangement.work);
    return { ...account, pattern, axes, elements: cause };
  });
}

export function unknownRun(
  model: Model,
  loop: PlannedLoop,
  planning: Planning,
  invariants: readonly Value[],
  cause: Cause,
): Run {
  const keep: Run['keep'] = () => {
    const schedule = sketch(model, loop, planning, invariants, cause);
    const references =
      schedule?.references ??
      loop.plan.references.map(({ writes, array }, id) => {
        const value = invariants[array];
        const isFree = !writes && value instanceof Phantom && !value.isDistributed;
        const site = loop.sites.references[id];
        return {
          site,
          writes,
          axes: [],
          pattern: isFree ? 'local' : 'unknown',
          elements: isFree ? 0 : cause,
        };
      });
    return () => ({ kind: 'unknown', cause, schedule, references });
  };
  return { key: 'unknown', weight: 0, keep };
}
