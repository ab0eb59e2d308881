/** `on` pragmas: the placements of new arrays and parameters, and of work that has no schedule. */
import {
  asPlacedLoop,
  dividesRange,
  globalsNamedIn,
  isAffineIn,
  resultBytes,
  withoutTraffic,
} from '../../../compiler/emit/js/placements.ts';
import { siteOf } from '../../../compiler/emit/js/sites.ts';
import { arithmetic, int, read } from '../../../compiler/ir/build.ts';
import type * as ir from '../../../compiler/ir/ir.ts';
import { bytesOf } from '../../../compiler/place/terms.ts';
import { mentions } from '../../../compiler/place/variables.ts';
import { spanText, type Span } from '../../../compiler/source.ts';
import { mapConfines, valuesIn, type Confines } from '../../../runtime/layout/confines.ts';
import type { Placement } from '../../../runtime/layout/placement.ts';
import { PlacementError } from '../../../runtime/layout/processors.ts';
import { sharesIn } from '../../../runtime/layout/uneven.ts';
import type { WorkAxis } from '../../../runtime/schedule/placed-work.ts';
import { copyIn } from '../../../runtime/schedule/redistribution.ts';
import { isFailure } from '../state/doubts.ts';
import type { Phantom } from '../state/phantom.ts';
import { Unfollowable, Unknown, unknownAmong, type Value } from '../state/values.ts';
import { RETURN, type Evaluate, type Execute, type Frame, type Scope } from './scope.ts';
import { anyOf } from './statements.ts';

const STEPS_PER_PLACED_WORK = 60;

/** A rule of the runtime's, any of whose numbers may be unknown. */
type Draft = Readonly<Record<string, Value | string | readonly Value[] | undefined>>;

function unknownIn(drafts: readonly Draft[]): Unknown | undefined {
  return unknownAmong(drafts.flatMap(Object.values).flat());
}

function compileScale(
  scope: Scope,
  cell: ir.Expression,
  index: ir.Variable | undefined,
  span: Span,
): Evaluate {
  const at = (value: number) => withoutTraffic(cell, index, value);
  return scope.expression(index ? arithmetic(at(1), '-', at(0), span) : int(0));
}

function compileSize(scope: Scope, axis: ir.PlacementAxis): Evaluate | undefined {
  return 'size' in axis && axis.size ? scope.expression(withoutTraffic(axis.size)) : undefined;
}

function compileShares(
  scope: Scope,
  axis: ir.PlacementAxis,
): ((frame: Frame) => readonly Value[]) | undefined {
  if (!('shares' in axis) || !axis.shares) return undefined;
  const listed = scope.expressions(axis.shares.map((share) => withoutTraffic(share)));
  return (frame) => {
    const values = listed(frame);
    return unknownAmong(values) ? values : (sharesIn(values) as Value[]);
  };
}

function compileTable(scope: Scope, cell: ir.Expression, parameter: ir.Variable, span: Span) {
  const { interpreter } = scope;
  const [slot, evaluate] = [scope.slotOf(parameter), scope.expression(withoutTraffic(cell))];
  return (frame: Frame, length: number): Value => {
    if (interpreter.spent + 4 * length > interpreter.budget.total)
      return new Unknown({ value: spanText(span), origin: 'which has too many owners to look up' });
    const coordinates = new Int32Array(Math.max(0, length));
    for (let k = 0; k < length; k++) {
      interpreter.poll();
      frame.put(slot, k);
      const coordinate = evaluate(frame);
      if (coordinate instanceof Unknown) return coordinate;
      coordinates[k] = coordinate as number;
    }
    return coordinates;
  };
}

function compileAxisRule(
  scope: Scope,
  axis: ir.PlacementAxis,
  { parameters, span }: ir.Placement,
): (frame: Frame, shape: readonly number[]) => Draft {
  if (!('cell' in axis)) return () => axis;
  const { kind, cell } = axis;
  const [parameter, another] = parameters.filter((each) => mentions(cell, each));
  const dimension = Math.max(0, parameters.indexOf(parameter));
  const isAffine = !parameter || isAffineIn(cell, parameter);
  if (another || (!isAffine && kind !== 'local')) {
    return () => {
      throw new PlacementError(`the argument of ${kind} must have the form a*i+b, for one index i`);
    };
  }
  if (!isAffine) {
    const table = compileTable(scope, cell, parameter, span);
    return (frame, shape) => ({ kind: 'table', dimension, coordinates: table(frame, shape[dimension]) });
  }
  const offset = scope.expression(withoutTraffic(cell, parameter));
  const [scale, size] = [compileScale(scope, cell, parameter, span), compileSize(scope, axis)];
  const shares = compileShares(scope, axis);
  return (frame) => ({
    kind,
    dimension,
    offset: offset(frame),
    scale: scale(frame),
    size: size?.(frame),
    shares: shares?.(frame),
  });
}

function compileConfines(scope: Scope, written: Confines<ir.Expression> | undefined) {
  const parts = mapConfines(written, (value) => scope.expression(withoutTraffic(value)));
  return (frame: Frame): Confines | Unknown | undefined => {
    const confines = mapConfines(parts, (evaluate) => evaluate(frame));
    return unknownAmong(valuesIn(confines)) ?? (confines as Confines | undefined);
  };
}

export function compileDataPlacement(
  scope: Scope,
  placement: ir.Placement,
): (frame: Frame, shape: readonly number[]) => Placement | Unknown {
  const rules = placement.axes.map((axis) => compileAxisRule(scope, axis, placement));
  const [{ target }, text, at] = [placement, spanText(placement.span), scope.at(placement.span)];
  const anchorOf = placement.anchor && scope.expression(placement.anchor);
  const confinesIn = compileConfines(scope, placement.confines);
  return (frame, shape) => {
    const anchor = anchorOf?.(frame) as Phantom | Unknown | null | undefined;
    at();
    const confines = confinesIn(frame);
    if (confines instanceof Unknown) return confines;
    if (anchor instanceof Unknown) return anchor;
    const axes = rules.map((rule) => rule(frame, shape));
    const known = unknownIn(axes) ?? ({ target, axes, confines, text } as unknown as Placement);
    if (known instanceof Unknown || anchor === undefined) return known;
    return scope.interpreter.model.anchors.align(anchor, known);
  };
}

function compileWorkAxis(scope: Scope, axis: ir.PlacementAxis, span: Span): (frame: Frame) => Draft {
  if (!('cell' in axis)) return () => axis;
  const { kind, cell } = axis;
  const [index, bound] = [...scope.upperBounds].findLast(([each]) => mentions(cell, each)) ?? [];
  const scale =
    index && !isAffineIn(cell, index)
      ? () => 1
      : compileScale(scope, cell, dividesRange(axis) ? index : undefined, span);
  const [evaluate, size] = [scope.expression(withoutTraffic(cell)), compileSize(scope, axis)];
  const shares = compileShares(scope, axis);
  return (frame) => ({
    kind,
    cell: evaluate(frame),
    scale: scale(frame),
    bound: bound === undefined ? 0 : frame.get(bound),
    size: size?.(frame),
    shares: shares?.(frame),
  });
}

/** Runs `action` and then `end`, unless the prediction itself is ending. */
export function endingWith<T>(action: () => T, end: () => void): T {
  let result: T;
  try {
    result = action();
  } catch (thrown) {
    if (isFailure(thrown)) end();
    throw thrown;
  }
  end();
  return result;
}

/** `bytes` is the size of the work's results. */
export function compilePlacedWork(scope: Scope, { target, axes, confines, span }: ir.Placement) {
  const { interpreter } = scope;
  const { model, doubts, findings } = interpreter;
  const [rules, site, at] = [
    axes.map((axis) => compileWorkAxis(scope, axis, span)),
    siteOf(span),
    scope.at(span),
  ];
  const confinesIn = compileConfines(scope, confines);
  return (frame: Frame, bytes: number, body: Execute) => {
    const subset = confinesIn(frame);
    const drafts = rules.map((rule) => rule(frame));
    const [unknown, doubt] = [unknownIn(drafts) ?? unknownAmong([subset]), doubts.current];
    at();
    interpreter.steps += STEPS_PER_PLACED_WORK;
    if (unknown ?? doubt) findings.gap(unknown ? 'place' : 'runs', (unknown ?? doubt)!, site);
    if (unknown) return anyOf(scope, frame, unknown, [body]);
    const end = model.placedWork.beginPlaced(target, drafts as WorkAxis[], subset as Confines | undefined);
    return endingWith(
      () => body(frame),
      () => {
        // Work that may have been left early has not certainly sent what it holds back until here.
        if (doubts.current) findings.gap('runs', doubts.current, site);
        end(site, doubt ? 0 : bytes);
      },
    );
  };
}

export function compilePlaced(scope: Scope, node: ir.Placed): Execute {
  const loop = asPlacedLoop(node);
  if (loop) return scope.statements(loop);
  const [placed, body] = [compilePlacedWork(scope, node.on), scope.statements(node.body)];
  const bytes = resultBytes(scope, node.body);
  return (frame) => placed(frame, bytes, body);
}

export function compilePlacedValue(scope: Scope, { on, operand, type }: ir.PlacedValue): Evaluate {
  const [placed, evaluate] = [compilePlacedWork(scope, on), scope.expression(operand)];
  return (frame) => {
    let value: Value | undefined;
    placed(frame, bytesOf(type), () => void (value = evaluate(frame)));
    if (value === undefined) throw new Unfollowable({ value: spanText(on.span), origin: 'whose work fails' });
    return value;
  };
}

export function compileNoCommunication(scope: Scope, { body }: ir.NoCommunication): Execute {
  const execute = scope.statements(body);
  return (frame) => endingWith(() => execute(frame), scope.interpreter.model.placedWork.beginSilence());
}

/** The body of a procedure, with its placed parameters moved there and back. */
export function withPlacedParameters(scope: Scope, definition: ir.Definition, body: Execute): Execute {
  const { model, findings } = scope.interpreter;
  const { parameters, placedParameters = [] } = definition;
  return [...placedParameters].reduceRight((inner, [parameter, placement]): Execute => {
    const globals = globalsNamedIn(definition.body);
    const others = [...parameters, ...globals].filter((other) => other.type === 'ref' && other !== parameter);
    const references = scope.expressions([parameter, ...others].map(read));
    const placementOf = compileDataPlacement(scope, placement);
    const site = { ...siteOf(placement.span), text: parameter.name };
    return (frame) => {
      const [array, ...aliases] = references(frame);
      const unknown =
        array instanceof Unknown
          ? array
          : aliases.find((alias) => alias instanceof Unknown && !alias.isInert);
      if (unknown instanceof Unknown) {
        findings.gap('array', unknown, site);
        return anyOf(scope, frame, unknown, [inner]);
      }
      const rule = () => {
        const known = placementOf(frame, (array as Phantom).shape);
        if (known instanceof Unknown) throw new Unfollowable(known.cause);
        return known;
      };
      const back = copyIn(model, array as Phantom | null, aliases, rule, site);
      if (!back) return inner(frame);
      scope.interpreter.steps += STEPS_PER_PLACED_WORK * model.processors.count ** 2;
      // However early the procedure returns, its arrays move back.
      return endingWith(() => frame.until(RETURN, inner), back);
    };
  }, body);
}
