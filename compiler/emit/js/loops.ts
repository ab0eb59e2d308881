/**
 * The JavaScript form of a loop, chosen for V8's optimiser.
 *
 * V8 knows nothing of the type of a parameter, or of any variable where it takes over a loop that is already
 * running. It then keeps such a number boxed throughout the loop, which halves its speed. So the numbers that a
 * loop uses are converted to their own types before it starts, and an innermost loop starts anew every so often.
 */
import { isReal } from '../../ir/build.ts';
import type { Loop, RangeLoop, Variable } from '../../ir/ir.ts';
import { containsOperations } from '../../ir/operations.ts';
import { visit } from '../../ir/walk.ts';
import { perform, type Emitter } from './emitter.ts';
import { emitOffer } from './hot-loop.ts';
import { withProgress, type Reporter } from './progress.ts';

const ITERATIONS_IN_A_ROW = 1024;

/** Each may take any time, and need not poll the stop flag. */
const SLOW_EXPRESSIONS = new Set(['call', 'virtualCall', 'intrinsic', 'concatenate', 'newArray']);

/** The texts of a `for` statement. */
export interface LoopText {
  readonly condition: string;
  readonly body: string;
  /** Statements. */
  readonly update: string;
}

function survey(loop: Loop | RangeLoop) {
  const found = {
    used: new Set<Variable>(),
    hasLoop: loop.kind === 'rangeLoop' && loop.ranges.length > 1,
    isSlow: false,
    isPlaced: loop.kind === 'rangeLoop' && (loop.order !== 'source' || loop.on !== undefined),
  };
  const declared: Variable[] = [];
  visit([loop], {
    statement(node) {
      if (node.kind === 'assign') found.used.add(node.variable);
      if (node.kind === 'declare') declared.push(node.variable);
      found.isPlaced ||= node.kind === 'placed' || node.kind === 'each';
      found.hasLoop ||= node !== loop && (node.kind === 'loop' || node.kind === 'rangeLoop');
    },
    expression(node) {
      if (node.kind === 'read') found.used.add(node.variable);
      found.isPlaced ||= node.kind === 'placedValue';
      found.isSlow ||= SLOW_EXPRESSIONS.has(node.kind);
    },
  });
  for (const variable of declared) found.used.delete(variable);
  return found;
}

function conversionOf(emitter: Emitter, variable: Variable): string {
  const { type } = variable;
  if (type === 'ref' || type === 'boolean' || !emitter.isDeclared(variable)) return '';
  return emitter
    .slotsOf(variable)
    .map((name) => (isReal(type) ? `${name}=+${name};` : `${name}|=0;`))
    .join('');
}

/**
 * A loop that polls the stop flag. `loop` is the IR of what is left of it at the start of an iteration; of a nest of
 * ranges, `emitText` gives only the first.
 */
export function emitRepetition(emitter: Emitter, loop: Loop | RangeLoop, emitText: () => LoopText): string {
  return withProgress(emitter, loop, (reporter) => emitRows(emitter, loop, emitText, reporter));
}

function emitRows(
  emitter: Emitter,
  loop: Loop | RangeLoop,
  emitText: () => LoopText,
  reporter?: Reporter,
): string {
  const { used, hasLoop, isSlow, isPlaced } = survey(loop);
  // Adding to memory would slow a tight loop, so it counts in an `int` if nothing in it looks at the count.
  const isTight = !hasLoop && !isSlow && !isPlaced && emitter.options.counts && !emitter.tally;
  const tally = isTight && containsOperations([loop]) ? emitter.fresh('tally') : undefined;
  if (tally) emitter.tally = (operations) => `${tally}=${tally}+${operations}|0`;
  const text = emitText();
  if (tally) emitter.tally = undefined;
  const conversions = Array.from(used, (variable) => conversionOf(emitter, variable)).join('');
  const iteration = ((isSlow || hasLoop) && reporter ? reporter.post(1) : '') + text.body + text.update;
  const [whole, left] = [emitter.fresh('whole'), emitter.fresh('left')];
  const apart = hasLoop || isSlow ? 1 : ITERATIONS_IN_A_ROW;
  const [before, offer] = emitOffer(emitter, loop, whole, conversions, apart, reporter) ?? ['', ''];
  if (hasLoop)
    return `${before}${conversions}${whole}:while(${text.condition}){${iteration}${emitter.poll()}${offer}}`;
  const pause = emitter.poll() + offer;
  const [often, seldom] = isSlow ? [pause, ''] : ['', (reporter?.post(ITERATIONS_IN_A_ROW) ?? '') + pause];
  const head = `for(var ${left}=${ITERATIONS_IN_A_ROW};${left}>0;${left}=${left}-1|0)`;
  const row = `${head}{if(!${text.condition})break ${whole};${iteration}${often}}`;
  if (!tally) return `${before}${whole}:for(;;){${conversions}${row}${seldom}}`;
  const flush = perform(emitter.counting(tally));
  const rows = `${whole}:for(;;){${conversions}${tally}=0;${row}${flush}${tally}=0;${seldom}}`;
  return `${before}var ${tally}=0;try{${rows}}finally{${flush}}`;
}
