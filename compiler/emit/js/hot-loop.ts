/** The code with which a loop that has run for a while offers its remaining iterations to WebAssembly or C. */
import type { Expression, Label, Loop, RangeLoop, Statement, Variable } from '../../ir/ir.ts';
import { containsOperations } from '../../ir/operations.ts';
import { visit } from '../../ir/walk.ts';
import { Usage } from '../../place/variables.ts';
import type { Emitter } from './emitter.ts';
import type { Reporter } from './progress.ts';

export interface LoopRequest {
  /** It is taken up at the start of an iteration. */
  readonly loop: Loop | RangeLoop;
  /** The locals that the code around it shares with it. */
  readonly shared: ReadonlySet<Variable>;
  /** The jumps and returns that leave it. It gives the number of the one that it reached, counting from 1. */
  readonly exits: readonly Statement[];
}

/** A loop with one of these stays in JavaScript, unless they may be part of throwing an exception. */
const FOR_JAVASCRIPT = new Set(['concatenate', 'instanceOf', 'checkedCast']);
const NEVER_LEAVING = ['try', 'placed', 'placedValue', 'each', 'noCommunication'];

/** A quick guess. What the loop calls is looked at only once it is hot. */
function mayGain(loop: Statement): boolean {
  const kinds = new Set<string>();
  const see = (node: Statement | Expression) => void kinds.add(node.kind);
  visit([loop], { statement: see, expression: see });
  const isPlain = kinds.has('throw') || ![...kinds].some((kind) => FOR_JAVASCRIPT.has(kind));
  const computes = containsOperations([loop]) || kinds.has('call') || kinds.has('virtualCall');
  return isPlain && computes && !NEVER_LEAVING.some((kind) => kinds.has(kind));
}

function requestFor(loop: Loop | RangeLoop): LoopRequest {
  const [shared, inner, labels] = [new Set<Variable>(), new Set<Variable>(), new Set<Label>()];
  const exits: Statement[] = [];
  const share = (node: Statement | Expression) => {
    if ((node.kind === 'read' || node.kind === 'assign') && node.variable.storage === 'local')
      shared.add(node.variable);
  };
  visit([loop], {
    expression: share,
    statement(node) {
      share(node);
      if (node.kind === 'declare') inner.add(node.variable);
      if (node.kind === 'receive') node.variables.forEach((variable) => inner.add(variable));
      if (node.kind === 'rangeLoop')
        node.ranges.slice(node === loop ? 1 : 0).forEach(({ index }) => inner.add(index));
      if (node.kind === 'break' || node.kind === 'continue') {
        const staysInside = labels.has(node.label) || (node.kind === 'continue' && node.label === loop.label);
        if (!staysInside) exits.push(node);
      } else if (node.kind === 'return') exits.push(node);
      else if ('label' in node && node.label && node !== loop) labels.add(node.label);
    },
  });
  for (const variable of inner) shared.delete(variable);
  // JavaScript evaluates what is returned, which may read the loop's own locals.
  visit(exits, { expression: share });
  return { loop, shared, exits };
}

/**
 * Gives a statement for before the loop and one for between two iterations, or nothing if the loop cannot gain.
 * `whole` labels the loop, and `resuming` runs after its variables have been assigned.
 * The second statement comes after every so many iterations.
 */
export function emitOffer(
  emitter: Emitter,
  loop: Loop | RangeLoop,
  whole: string,
  resuming: string,
  iterationsApart: number,
  reporter?: Reporter,
): [before: string, between: string] | undefined {
  const { neverPolls, overrides, counts } = emitter.options;
  if (emitter.journaled || neverPolls || !counts || overrides?.variable || overrides?.load || !mayGain(loop))
    return undefined;
  if (loop.kind === 'rangeLoop' && (loop.order === 'snapshot' || loop.on)) return undefined;
  const request = requestFor(loop);
  const hotLoop =
    [...request.shared].every((variable) => emitter.isDeclared(variable)) && emitter.linker.hotLoop(request);
  if (!hotLoop) return undefined;
  const [site, operations] = [emitter.constant(hotLoop), `${emitter.use('operations')}[0]`];
  const [start, due, locals, status] = ['start', 'due', 'locals', 'status'].map((hint) =>
    emitter.fresh(hint),
  );
  const slots = [...request.shared].flatMap((variable) => emitter.slotsOf(variable));
  // V8 keeps what it knows of a variable only while nothing in the loop assigns it.
  const { assignments, declared } = new Usage([loop]);
  const results = [...request.shared]
    .filter((variable) => assignments.has(variable) || declared.has(variable))
    .flatMap((variable) => emitter.slotsOf(variable))
    .map((slot) => `${slot}=${locals}[${slots.indexOf(slot)}];`)
    .join('');
  const exits = request.exits
    .map((exit, k) => `if(${status}===${k + 1}){${emitter.statement(exit)}}`)
    .join('');
  const counter = reporter?.counter ? slots.indexOf(emitter.variable(reporter.counter)) : -1;
  const watching = reporter ? `,${reporter.isWatched},${counter}` : '';
  const offer = `var ${locals}=[${slots.join()}],${status}=${site}.run(${operations}-${start},${locals}${watching});`;
  const conditions = [`${site}.isOpen`, ...(overrides?.areEverywhere?.([...request.shared], emitter) ?? [])];
  const taking = `if(${conditions.join('&&')}){${offer}${results}${resuming}if(${status}>=0){${exits}break ${whole};}}`;
  const between = `if(${operations}>=${due}){${taking}${due}=${operations}+${site}.pause(${operations}-${start});}`;
  const starting = (done: number) => `${start}=${operations}-${done};${due}=${start}+${site}.firstOffer;`;
  if (iterationsApart === 1)
    return [`var ${start},${due};${starting(0)}`, `${start}=+${start};${due}=+${due};${between}`];
  // A short run of a tight loop pays nothing.
  return [`var ${start}=0,${due}=0;`, `if(${due}===0){${starting(iterationsApart)}}${between}`];
}
