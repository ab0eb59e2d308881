/** A parallel loop is offered to the runtime, and runs here, in source order, only if that declines it. */
import { Remainder } from '../../../runtime/schedule/plan.ts';
import { compare, int, local, read, when } from '../../ir/build.ts';
import type { Each, Expression, Placement, RangeLoop, Statement } from '../../ir/ir.ts';
import { assignedOuterVariables, visit } from '../../ir/walk.ts';
import { isPlain } from '../../place/nest.ts';
import { Usage } from '../../place/variables.ts';
import { overlapCase } from '../../place/views.ts';
import { ParallelLoop } from '../kernels/loop-site.ts';
import type { Emitter } from './emitter.ts';
import { emitPlacedWork, resultBytes } from './placements.ts';
import { emitInSourceOrder } from './range-loop.ts';

/** Evaluates the bounds of the first range, so that both ways to run the loop can use them. */
export function withHeldBounds(node: RangeLoop): [Statement[], RangeLoop] {
  const declarations: Statement[] = [];
  const hold = (value: Expression) => {
    if (value.kind === 'constant') return value;
    const variable = local('bound', 'int');
    declarations.push({ kind: 'declare', variable, value });
    return read(variable);
  };
  const [first, ...rest] = node.ranges;
  const held = { ...first, low: hold(first.low), high: hold(first.high), step: hold(first.step) };
  return [declarations, { ...node, ranges: [held, ...rest] }];
}

/** A test that is cheap enough for a loop of three iterations. */
function mayUsePlacedArray(emitter: Emitter, { body }: RangeLoop): string {
  const { declared, assignments } = new Usage(body);
  const tests = new Set(['false']);
  const see = (node: Statement | Expression) => {
    if (node.kind !== 'load' && node.kind !== 'store') return;
    const { array } = node;
    const isNamed =
      array.kind === 'read' && !declared.has(array.variable) && !assignments.has(array.variable);
    tests.add(isNamed ? `${emitter.scalar(array)}?.readable===0` : 'true');
  };
  visit(body, { statement: see, expression: see });
  return [...tests].join('||');
}

/** `emitOwn` gives the code that runs the loop here, from the name of what is true on the general path. */
function emitOffer(emitter: Emitter, node: RangeLoop, emitOwn: (general: string) => string): string {
  const loop = new ParallelLoop(emitter.linker, node);
  const [remainder, captured, end] = [emitter.temporary(), emitter.temporary(), emitter.temporary()];
  const slots = loop.captured.flatMap((variable) => emitter.slotsOf(variable));
  const assigned = [...assignedOuterVariables(node.body)].flatMap((variable) =>
    variable.storage === 'local' ? emitter.slotsOf(variable) : [],
  );
  const [runner, { low, high }] = [emitter.use('runner'), node.ranges[0]];
  const call = `${emitter.at(node.on?.span ?? node.span)}${runner}.run(${emitter.constant(loop)},${captured}=[${slots.join()}])`;
  const isAsked = isPlain(node)
    ? `!${runner}.isOfInterest(${emitter.scalar(high)}-${emitter.scalar(low)},${mayUsePlacedArray(emitter, node)})?${Remainder.sourceOrder}:`
    : '';
  const results = assigned.map((name) => `${name}=${captured}[${slots.indexOf(name)}];`).join('');
  const begin = `${end}=${remainder}===${Remainder.generalPath}&&${emitter.use('placedWork')}.beginLoop();`;
  const finish = `if(${end})${emitter.at(node.span)}${end}(${emitter.constant(loop.site)},${resultBytes(emitter, node.body)});`;
  return `${remainder}=${isAsked}${call};if(${remainder}===${Remainder.nothing}){${results}}else{${begin}try{${emitOwn(end)}}finally{${finish}}}`;
}

export function emitRangeLoop(emitter: Emitter, node: RangeLoop): string {
  const overlap = overlapCase(node);
  if (!overlap) return emitOffered(emitter, node);
  const test = emitter.scalar(overlap.test);
  return `if(${test}){${emitOffered(emitter, overlap.snapshot)}}else{${emitOffered(emitter, node)}}`;
}

/** Inside a `forall` that runs here, every write must be announced, which no kernel does. */
function emitOffered(emitter: Emitter, node: RangeLoop): string {
  if (node.order === 'source' || emitter.journaled) return emitInSourceOrder(emitter, node);
  const [declarations, loop] = withHeldBounds(node);
  return (
    emitter.statements(declarations) +
    emitOffer(emitter, loop, (general) => emitInSourceOrder(emitter, loop, general))
  );
}

export function inTurn(task: Expression, { span }: Each): Placement {
  return { parameters: [], target: '_all', axes: [{ kind: 'cyclic', cell: task }], span };
}

/** A loop with an iteration for each task, which are dealt out to the processors in turn. */
export function tasksAsLoop(node: Each): RangeLoop {
  const { tasks, independent, span } = node;
  const index = local('task', 'int');
  const body = tasks.reduceRight<Statement[]>(
    (rest, task, k) => [when(compare(read(index), '==', int(k)), task, rest)],
    [],
  );
  const ranges = [{ index, low: int(0), high: int(tasks.length), step: int(1), span }];
  return {
    kind: 'rangeLoop',
    order: 'any',
    label: { name: 'tasks' },
    ranges,
    body,
    on: inTurn(read(index), node),
    independent,
    span,
  };
}

export function emitEach(emitter: Emitter, node: Each): string {
  if (emitter.journaled) return emitter.statements(node.tasks.flat());
  return emitOffer(emitter, tasksAsLoop(node), (general) =>
    node.tasks
      .map((task, k) =>
        emitPlacedWork(emitter, inTurn(int(k), node), '0', () => emitter.statements(task), general),
      )
      .join(''),
  );
}
