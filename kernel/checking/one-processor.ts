/** Compiles a procedure as one processor would run it: without placements, plans or kernels. */
import { Emitter } from '../../compiler/emit/js/emitter.ts';
import type { Code, Linker } from '../../compiler/emit/js/linker.ts';
import { tasksAsLoop } from '../../compiler/emit/js/parallel-loop.ts';
import { emitInSourceOrder } from '../../compiler/emit/js/range-loop.ts';
import { emitInitialize } from '../../compiler/emit/js/statements.ts';
import { intrinsic, when } from '../../compiler/ir/build.ts';
import type { Expression, Procedure, RangeLoop, Statement } from '../../compiler/ir/ir.ts';
import { rewrite, visit } from '../../compiler/ir/walk.ts';
import { overlapCase } from '../../compiler/place/views.ts';
import type { Span } from '../../compiler/source.ts';
import type { WatchedLoop } from './probes.ts';

/** For helpers that throw nothing, and so are in no stack trace. */
export const NOWHERE: Span = { source: { name: '', text: '', dialect: 'spar' }, start: 0, end: 0 };

export function perform(helper: string, operands: readonly Expression[] = []): Statement {
  return { kind: 'evaluate', value: intrinsic(helper, 'ref', operands, NOWHERE) };
}

/** Undefined if no order of the iterations can differ from another. */
export function kindOf(loop: RangeLoop): WatchedLoop['kind'] | undefined {
  const { order, span, ranges, body } = loop;
  if (order === 'source') return undefined;
  if ('isEach' in loop) return 'each';
  if (ranges[0].span !== span) return order === 'any' ? 'foreach' : 'forall';
  let calls = false;
  visit(body, { expression: ({ kind }) => void (calls ||= kind === 'call' || kind === 'virtualCall') });
  return calls && order === 'any' ? 'array statement' : undefined;
}

/** Each node of the result is a new one. An `each` becomes a loop, and every `while` counts its turns. */
function unplaced(body: readonly Statement[]): Statement[] {
  return rewrite(body, {
    expression(node) {
      if (node.kind === 'placedValue') return node.operand;
      return node.kind === 'newArray' ? { ...node, placement: undefined } : { ...node };
    },
    statement(node) {
      if (node.kind === 'placed' || node.kind === 'noCommunication') return node.body;
      if (node.kind === 'evaluate' && node.value.kind === 'intrinsic' && node.value.name === 'redistribute')
        return [];
      if (node.kind === 'each') return [Object.assign(tasksAsLoop(node), { on: undefined, isEach: true })];
      if (node.kind === 'loop') return [{ ...node, update: [...node.update, perform('turn')] }];
      if (node.kind !== 'rangeLoop') return [node];
      const [loop, overlap] = [{ ...node, on: undefined, mayMeetInViews: undefined }, overlapCase(node)];
      return [overlap ? when(overlap.test, unplaced([overlap.snapshot]), [loop]) : loop];
    },
  });
}

export type Transformation = (body: readonly Statement[], procedure: Procedure) => readonly Statement[];

/** The code needs the helper `turn`, and those that `transform` calls. */
export function compilerFor(transform: Transformation) {
  return (linker: Linker, procedure: Procedure, journaled: boolean): Code => {
    const { name, isLibrary, results, initializes } = procedure;
    const { parameters, body } = procedure.definition()!;
    const emitter: Emitter = new Emitter(linker, {
      name,
      isLibrary,
      results,
      journaled,
      overrides: {
        statement: (node) => (node.kind === 'rangeLoop' ? emitInSourceOrder(emitter, node) : undefined),
      },
    });
    const opening = emitter.poll() + (initializes ? emitInitialize(emitter, initializes) : '');
    const slots = parameters.flatMap((parameter) => emitter.slotsOf(parameter));
    return emitter.link(slots, opening + emitter.statements(transform(unplaced(body), procedure)));
  };
}
