/**
 * The code with which a loop tells how far it has got. Only the outermost loops of a method have any, and of those
 * that are running only the first writes to the board.
 */
import { AT, HOLDER, LANES } from '../../../runtime/layout/progress-lanes.ts';
import type { Expression, Loop, RangeLoop, Variable } from '../../ir/ir.ts';
import { someExpression } from '../../ir/walk.ts';
import type { Emitter } from './emitter.ts';
import { loopSiteOf } from './sites.ts';

/** A variable that goes from its present value to a bound, in equal steps. */
interface Course {
  readonly counter: Variable;
  readonly bound: Expression;
  readonly step: Expression;
  readonly direction: 1 | -1;
  readonly isInclusive: boolean;
}

export interface Reporter {
  /** A statement for between iterations, of which so many have run since the last one. */
  post(iterations: number): string;
  /** True while this loop is the one that is watched. */
  readonly isWatched: string;
  readonly counter?: Variable;
  around(loop: string): string;
}

const insideLoop = new WeakSet<Emitter>();

/** Whether evaluating it once more changes nothing, and fails only if the loop's own test would. */
function isHarmless(node: Expression): boolean {
  return !someExpression(node, (inner) =>
    inner.kind === 'arithmetic'
      ? inner.operator === '/' || inner.operator === '%'
      : !['constant', 'read', 'convert', 'extent'].includes(inner.kind),
  );
}

function courseOf(loop: Loop | RangeLoop): Course | undefined {
  if (loop.kind === 'rangeLoop') {
    const [{ index, high, step }] = loop.ranges;
    return { counter: index, bound: high, step, direction: 1, isInclusive: false };
  }
  const { condition, update } = loop;
  if (condition.kind !== 'comparison' || condition.operator === '==') return undefined;
  const tested = condition.left.kind === 'convert' ? condition.left.operand : condition.left;
  if (tested.kind !== 'read') return undefined;
  const counter = tested.variable;
  const next = update.find((node) => node.kind === 'assign' && node.variable === counter);
  if (next?.kind !== 'assign' || next.value.kind !== 'arithmetic') return undefined;
  const { operator, left, right: step } = next.value;
  if ((operator !== '+' && operator !== '-') || left.kind !== 'read' || left.variable !== counter)
    return undefined;
  if (step.kind !== 'constant' && step.kind !== 'read') return undefined;
  const isInclusive = condition.operator === '<=' || condition.operator === '>=';
  const course = {
    counter,
    bound: condition.right,
    step,
    direction: operator === '+' ? 1 : -1,
    isInclusive,
  } as const;
  return isHarmless(course.bound) ? course : undefined;
}

function asNumber([low, high]: readonly string[]): string {
  return high === undefined ? low : `((${low}>>>0)+${high}*4294967296)`;
}

function reporterFor(emitter: Emitter, loop: Loop | RangeLoop): Reporter | undefined {
  const { isLibrary, neverPolls } = emitter.options;
  if (isLibrary || neverPolls || !loop.span) return undefined;
  const [board, fields] = [emitter.use('board'), emitter.use('boardFields')];
  const [holder, at] = [HOLDER, AT].map((field) => `${fields}[${LANES.inOrder + field}]`);
  const [isWatched, start] = [emitter.fresh('isWatched'), emitter.fresh('start')];
  const course = courseOf(loop);
  const position = course && asNumber(emitter.slotsOf(course.counter));
  const range = () => {
    if (!course) return '0,NaN,1';
    const [bound, size] = [course.bound, course.step].map((node) => asNumber(emitter.slots(node)));
    return `${start},${bound}${course.isInclusive ? `+(${course.direction})` : ''},${course.direction}*${size}`;
  };
  const enter = `${board}.enter(${LANES.inOrder},${emitter.constant(loopSiteOf(loop.span))},${range()});`;
  return {
    isWatched,
    counter: course?.counter,
    post: (iterations) =>
      `if(${isWatched})${at}${position ? `=${position}` : `+=${iterations}`};else if(${holder}===0){${enter}${isWatched}=true;}`,
    around: (text) =>
      `var ${isWatched}=false${position ? `,${start}=${position}` : ''};try{${text}}finally{if(${isWatched})${holder}=0;}`,
  };
}

/** `emit` is given a reporter if this loop is to have one. */
export function withProgress(
  emitter: Emitter,
  loop: Loop | RangeLoop,
  emit: (reporter?: Reporter) => string,
): string {
  if (insideLoop.has(emitter)) return emit();
  insideLoop.add(emitter);
  const reporter = reporterFor(emitter, loop);
  const text = emit(reporter);
  insideLoop.delete(emitter);
  return reporter ? reporter.around(text) : text;
}
