/** Range loops, tasks and placed work, all run in source order. */
import { assign, local, read } from '../../ir/build.ts';
import type { Each, NoCommunication, Placed, PlacedValue, Range, RangeLoop, Statement } from '../../ir/ir.ts';
import { assignedOuterVariables, rewrite } from '../../ir/walk.ts';
import type { Emitter } from './emitter.ts';

/** What is evaluated on entry to one range, and the head of its `for`. */
function emitRange(emitter: Emitter, range: Range): [entry: string, head: string] {
  const [index, high] = [emitter.variable(range.index), emitter.temporary()];
  const entry = `var ${index}=${emitter.scalar(range.low)};${high}=${emitter.scalar(range.high)};`;
  const head = (step: string) => `for(;${index}<${high};${index}+=${step})`;
  if (range.step.kind === 'constant' && Number(range.step.value) > 0)
    return [entry, head(emitter.scalar(range.step))];
  const step = emitter.temporary();
  const check = `if(${step}<=0&&${index}<${high})${emitter.help('badStep', [step], range.span)};`;
  return [`${entry}${step}=${emitter.scalar(range.step)};${check}`, head(step)];
}

/** `emitIteration` gives the body, wrapped by `Emitter.iteration`. */
function emitNest(emitter: Emitter, { label, ranges }: RangeLoop, emitIteration: () => string): string {
  const levels = ranges.map((range) => emitRange(emitter, range));
  const nest = levels.reduceRight(
    (inner, [entry, head]) => `${entry}${head}{${inner}${emitter.poll()}}`,
    emitIteration(),
  );
  return `${emitter.label(label)}:{${nest}}`;
}

/** The journal takes back what an iteration wrote to memory; the locals that it assigns are taken back here. */
function emitSnapshotLoop(emitter: Emitter, node: RangeLoop): string {
  const locals = [...assignedOuterVariables(node.body)].filter(({ storage }) => storage === 'local');
  const copies = locals.map((variable) => ({
    variable,
    before: local('before', variable.type),
    merged: local('merged', variable.type),
  }));
  const body = rewrite(node.body, {
    statement(inner) {
      const copy = inner.kind === 'assign' && copies.find(({ variable }) => variable === inner.variable);
      return copy ? [inner, assign(copy.merged, read(copy.variable))] : [inner];
    },
  });
  const saving = copies.flatMap(({ variable, before, merged }) =>
    [before, merged].map((copy): Statement => ({ kind: 'declare', variable: copy, value: read(variable) })),
  );
  const restoring = (from: 'before' | 'merged') =>
    emitter.statements(copies.map((copy) => assign(copy.variable, read(copy[from]))));

  const [runtime, journal, wasJournaled] = [emitter.use('runtime'), emitter.temporary(), emitter.journaled];
  emitter.journaled = true;
  const nest = emitNest(
    emitter,
    node,
    () =>
      `${emitter.iteration(node.label, emitter.statements(body))}${journal}.endIteration();${restoring('before')}`,
  );
  emitter.journaled = wasJournaled;
  const opening = `${runtime}.journal=${journal}=new ${emitter.use('Journal')}(${runtime}.journal);`;
  const closing = `${runtime}.journal=${journal}.outer;${journal}.merge();${restoring('merged')}`;
  return `${emitter.statements(saving)}${opening}try{${nest}}finally{${closing}}`;
}

export function emitRangeLoop(emitter: Emitter, node: RangeLoop): string {
  if (node.order === 'snapshot') return emitSnapshotLoop(emitter, node);
  return emitNest(emitter, node, () => emitter.iteration(node.label, emitter.statements(node.body)));
}

export function emitEach(emitter: Emitter, { tasks }: Each): string {
  return tasks.map((task) => emitter.statements(task)).join('');
}

export function emitPlaced(emitter: Emitter, { body }: Placed): string {
  return emitter.statements(body);
}

export function emitNoCommunication(emitter: Emitter, { body }: NoCommunication): string {
  return emitter.statements(body);
}

/** `emitOperand` gives an expression, whose value this one must have. */
export function emitPlacedValue(_emitter: Emitter, _node: PlacedValue, emitOperand: () => string): string {
  return emitOperand();
}
