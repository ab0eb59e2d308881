/**
 * The JavaScript form of a loop, chosen for V8's optimiser.
 *
 * V8 knows nothing of the type of a parameter, or of any variable where it takes over a loop that is already
 * running. It then keeps such a number boxed throughout the loop, which halves its speed. So the numbers that a
 * loop uses are converted to their own types before it starts, and an innermost loop starts anew every so often.
 */
import type { Statement, Variable } from '../../ir/ir.ts';
import { visit } from '../../ir/walk.ts';
import type { Emitter } from './emitter.ts';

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

function survey(repeated: readonly Statement[]) {
  const found = { used: new Set<Variable>(), hasLoop: false, isSlow: false };
  const declared: Variable[] = [];
  visit(repeated, {
    statement(node) {
      if (node.kind === 'assign') found.used.add(node.variable);
      if (node.kind === 'declare') declared.push(node.variable);
      found.hasLoop ||= node.kind === 'loop' || node.kind === 'rangeLoop';
    },
    expression(node) {
      if (node.kind === 'read') found.used.add(node.variable);
      found.isSlow ||= SLOW_EXPRESSIONS.has(node.kind);
    },
  });
  for (const variable of declared) found.used.delete(variable);
  return found;
}

function conversionOf(emitter: Emitter, variable: Variable): string {
  const { type } = variable;
  if (type === 'ref' || type === 'boolean' || !emitter.isDeclared(variable)) return '';
  const isReal = type === 'float' || type === 'double';
  return emitter
    .slotsOf(variable)
    .map((name) => (isReal ? `${name}=+${name};` : `${name}|=0;`))
    .join('');
}

/**
 * A loop that polls the stop flag. `repeated` is the IR of all that is in `text`. `encloses` tells that the body
 * has a loop even if `repeated` does not.
 */
export function emitRepetition(
  emitter: Emitter,
  repeated: readonly Statement[],
  text: LoopText,
  encloses = false,
): string {
  const { used, hasLoop, isSlow } = survey(repeated);
  const conversions = Array.from(used, (variable) => conversionOf(emitter, variable)).join('');
  const iteration = text.body + text.update;
  if (hasLoop || encloses) return `${conversions}while(${text.condition}){${iteration}${emitter.poll()}}`;
  const [whole, left] = [emitter.fresh('whole'), emitter.fresh('left')];
  const [often, seldom] = isSlow ? [emitter.poll(), ''] : ['', emitter.poll()];
  const head = `for(var ${left}=${ITERATIONS_IN_A_ROW};${left}>0;${left}=${left}-1|0)`;
  return `${whole}:for(;;){${conversions}${head}{if(!${text.condition})break ${whole};${iteration}${often}}${seldom}}`;
}
