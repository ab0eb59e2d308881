/** Range loops, run in source order. */
import { assign, isConstant, local, read } from '../../ir/build.ts';
import type { Range, RangeLoop, Statement } from '../../ir/ir.ts';
import { assignedOuterVariables, rewrite } from '../../ir/walk.ts';
import type { Emitter } from './emitter.ts';
import { emitRepetition } from './loops.ts';
import { emitPlacedWork, resultBytes, upperBounds } from './placements.ts';

/** What is evaluated on entry to one range, the test and the step of its loop, and what is left of it at any time. */
function emitRange(emitter: Emitter, range: Range) {
  const [highest, stride] = [local('high', 'int'), local('step', 'int')];
  const [index, high, step] = [range.index, highest, stride].flatMap((variable) => emitter.declare(variable));
  const entry = `var ${index}=${emitter.counted(range.low)},${high}=${emitter.counted(range.high)};`;
  upperBounds.set(range.index, high);
  const condition = `(${index}<${high})`;
  const rest = { ...range, low: read(range.index), high: read(highest) };
  if (isConstant(range.step, 1)) return { entry, condition, update: `${index}=${index}+1|0;`, rest };
  const check = `if(${step}<=0&&${condition})${emitter.help('badStep', [step], range.span)};`;
  return {
    entry: `${entry}var ${step}=${emitter.counted(range.step)};${check}`,
    condition,
    // The last step must not wrap around.
    update: `${index}=(${high}-${index})>>>0>${step}?${index}+${step}|0:${high};`,
    rest: { ...rest, step: read(stride) },
  };
}

/** `emitBody` gives the body, wrapped by `Emitter.iteration`. */
function emitNest(emitter: Emitter, node: RangeLoop, emitBody: () => string): string {
  const { label, ranges } = node;
  const levels = ranges.map((range) => emitRange(emitter, range));
  const emitLevel = (depth: number): string => {
    if (depth === levels.length) return emitBody();
    const { entry, rest, ...steps } = levels[depth];
    const remaining = { ...node, ranges: [rest, ...ranges.slice(depth + 1)] };
    return entry + emitRepetition(emitter, remaining, () => ({ ...steps, body: emitLevel(depth + 1) }));
  };
  const nest = emitLevel(0);
  for (const { index } of ranges) upperBounds.delete(index);
  return `${emitter.label(label)}:{${nest}}`;
}

/** `general` names what is true while the loop takes the general path, if it may. */
function emitIteration(
  emitter: Emitter,
  { label, on }: RangeLoop,
  body: readonly Statement[],
  general?: string,
): string {
  const emitBody = () => emitter.statements(body);
  // On the general path, scalars are combined when the whole loop ends.
  const bytes = () => `${general ? `${general}?0:` : ''}${resultBytes(emitter, body)}`;
  const iteration = emitter.iteration(
    label,
    on ? emitPlacedWork(emitter, on, bytes(), emitBody) : emitBody(),
  );
  return general ? `${iteration}if(${general})${emitter.use('placedWork')}.endIteration();` : iteration;
}

/** The journal takes back what an iteration wrote to memory; the locals that it assigns are taken back here. */
function emitSnapshotLoop(emitter: Emitter, node: RangeLoop, general?: string): string {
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
    () => `${emitIteration(emitter, node, body, general)}${journal}.endIteration();${restoring('before')}`,
  );
  emitter.journaled = wasJournaled;
  const opening = `${runtime}.journal=${journal}=new ${emitter.use('Journal')}(${runtime}.journal);`;
  const closing = `${runtime}.journal=${journal}.outer;${journal}.merge();${restoring('merged')}`;
  return `${emitter.statements(saving)}${opening}try{${nest}}finally{${closing}}`;
}

export function emitInSourceOrder(emitter: Emitter, node: RangeLoop, general?: string): string {
  if (node.order === 'snapshot') return emitSnapshotLoop(emitter, node, general);
  return emitNest(emitter, node, () => emitIteration(emitter, node, node.body, general));
}
