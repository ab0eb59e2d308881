/** Kernels in C. No name or text of the user's reaches the source. */
import type { KernelShape, NativeSource } from '../../../runtime/schedule/plan.ts';
import type { ScalarType, Statement, Variable } from '../../ir/ir.ts';
import { containsOperations } from '../../ir/operations.ts';
import { rewrite } from '../../ir/walk.ts';
import type { ClosedLoop } from '../../place/planner.ts';
import { Usage } from '../../place/variables.ts';
import { Skeleton, statementsFor } from '../kernels/skeleton.ts';
import { calleesText } from './callees.ts';
import { PARAMETERS, withContext } from './entry.ts';
import { CExpressions } from './expressions.ts';
import { CModule, Untranslatable } from './module.ts';
import { CStatements } from './statements.ts';
import { subscriptText } from './subscripts.ts';

function valueAt(list: string, position: number, type: ScalarType): string {
  if (type === 'ref') return `*(const ref *)(intptr_t)${list}[${position}].l`;
  return `${list}[${position}].${type === 'long' ? 'l' : 'd'}`;
}

/** A reference that only names an array is not needed, since its elements are reached through buffers. */
function withoutUnusedNames(body: readonly Statement[]): readonly Statement[] {
  const { reads, assignments } = new Usage(body);
  let hasChanged = false;
  const rest = rewrite(body, {
    statement(node) {
      const isName = node.kind === 'declare' && node.variable.type === 'ref' && node.value?.kind === 'read';
      const isUnused = isName && !reads.has(node.variable) && !assignments.has(node.variable);
      hasChanged ||= isUnused;
      return isUnused ? [] : [node];
    },
  });
  return hasChanged ? withoutUnusedNames(rest) : body;
}

function checkReferences({ body, plan }: ClosedLoop, shape: KernelShape): void {
  if (body.state.some(({ type }) => type === 'ref'))
    throw new Untranslatable('it assigns an object to a variable');
  const storesReference = shape.accesses.some(({ reference, buffer }) => {
    const { writes, planes } = plan.references[reference] ?? {
      writes: shape.produces !== undefined,
      planes: [0],
    };
    return writes && planes.some((plane) => shape.buffers[buffer + plane] === 'ref');
  });
  if (storesReference) throw new Untranslatable('it stores objects in an array');
}

function translate(planning: ClosedLoop, shape: KernelShape): NativeSource {
  const { body, plan, spans } = planning;
  checkReferences(planning, shape);
  const module = new CModule({
    definitionOf: (procedure) => body.callees.find((callee) => callee.procedure === procedure),
    isInitialized: () => true,
    offersLoops: false,
  });
  const expressions: CExpressions = new CExpressions(module, {
    tally: 'tally',
    element: (node) => skeleton.element(node),
    hasOwnGlobals: true,
  });
  const code = new CStatements(expressions);
  const skeleton: Skeleton = new Skeleton(planning, shape, {
    integer: 'int64_t',
    exact: (text) => `(${text})`,
    product: (a, b) => `${a}*${b}`,
    declare: (variable, value) => expressions.declaration(variable, value),
    table: (name, { type }, length) => `${module.type(type)} ${name}[${length}];\n`,
    within: (subscript, low, size) => `WITHIN(${subscript},${low},${size})`,
    subscript: (node) => subscriptText(node, expressions),
    iteration: (statements) => code.iteration(body.label, statements, true),
    poll: 'POLL;\n',
    advance: (iterations) => `ADVANCE(${iterations});\n`,
    independent: 'INDEPENDENT\n',
  });
  const statements = withoutUnusedNames(statementsFor(body, shape, plan.references.length, spans.loop));
  const loops = skeleton.wrap(statements);
  const callees = calleesText(module);

  const globals = body.globals.filter(([variable]) => module.globals.has(variable));
  const inputs = body.slots.flatMap((variable, slot) =>
    expressions.used.has(variable) || globals.some(([, own]) => own === slot)
      ? [{ slot, type: variable.type }]
      : [],
  );
  const inputOf = (slot: number) =>
    valueAt(
      'inputs',
      inputs.findIndex((input) => input.slot === slot),
      body.slots[slot].type,
    );
  const state = shape.produces === undefined ? body.state : [];
  const cellOf = (variable: Variable) => valueAt('state', state.indexOf(variable), variable.type);
  // Compilers heed `restrict` only on parameters.
  const buffers = shape.buffers.map((type, k) => `${module.type(type)} *restrict const b${k},`).join('');
  const text = [
    ...inputs.map(({ slot }) => expressions.declaration(body.slots[slot], inputOf(slot))),
    module.borrowing('inputs', inputs.length),
    ...state.map((variable) => expressions.declaration(variable, cellOf(variable))),
    'int64_t tally=0;\n',
    `BEGIN_PROGRESS(inputs[${inputs.length + module.borrowed.size}]);\n`,
    loops,
    'POST_PROGRESS;\n',
    `COUNT(state[${state.length}],tally${module.needsContext ? '+c->thread.tally' : ''});\n`,
    ...state.map((variable) => `${cellOf(variable)}=${expressions.nameOf(variable)};\n`),
    'return SPAR_DONE;\n',
  ].join('');
  const passed = shape.buffers.map((_, k) => `buffers[${k}],`).join('');
  const source = {
    inputs,
    borrowed: [...module.borrowed.keys()],
    counts: [statements, ...body.callees.map((callee) => callee.body)].some(containsOperations),
  };
  if (!module.needsContext) {
    const run = `static inline int run(${buffers}${PARAMETERS}){\n${text}}\n`;
    const entry = `int spar_kernel(void *const *buffers,${PARAMETERS}){\nreturn run(${passed}d,inputs,state,stop);\n}\n`;
    return { ...source, text: `#include "kernel.h"\n${run}${entry}` };
  }
  const before = globals.map(([variable, slot]) => `${module.global(variable)}=${inputOf(slot)};\n`).join('');
  const whole = withContext(module, {
    callees,
    body: text,
    firstBorrowed: inputs.length,
    before,
    buffers,
    passed,
  });
  // Without backups, nothing can be left to JavaScript.
  return {
    ...source,
    text: (shape.cannotFail ? '#define MOST_HEAP INT64_MAX\n' : '') + whole,
    heap: module.layout,
  };
}

/** Or else the reason why C cannot do it. */
export function nativeSource(planning: ClosedLoop, shape: KernelShape): NativeSource | string {
  try {
    return translate(planning, shape);
  } catch (error) {
    if (error instanceof Untranslatable) return error.message;
    throw error;
  }
}
