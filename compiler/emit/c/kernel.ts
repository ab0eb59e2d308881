/** Kernels in C. No name or text of the user's reaches the source. */
import type { KernelShape, NativeSource } from '../../../runtime/schedule/plan.ts';
import { defaultOf } from '../../ir/build.ts';
import type { Label, RangeLoop, ScalarType, Statement, Variable } from '../../ir/ir.ts';
import { containsOperations, countsBefore } from '../../ir/operations.ts';
import type { ClosedLoop } from '../../place/planner.ts';
import { containsLoop } from '../../place/variables.ts';
import { Skeleton, statementsFor, STRIP } from '../kernels/skeleton.ts';
import { CExpressions, cType, Untranslatable } from './expressions.ts';
import { counterOf, subscriptText } from './subscripts.ts';

class CStatements {
  /** A label that inlining has copied stands for a new target each time. */
  private readonly targets = new Map<Label, string>();
  private namesMade = 0;

  constructor(
    private readonly expressions: CExpressions,
    private readonly skeleton: Skeleton,
  ) {}

  list(body: readonly Statement[]): string {
    const counts = countsBefore(body);
    return body
      .map((node, k) => (counts[k] > 0 ? `tally+=${counts[k]};\n` : '') + this.statement(node))
      .join('');
  }

  /** One iteration of the loop with this label. */
  iteration(label: Label, body: readonly Statement[]): string {
    const target = this.target(label);
    return `{\n${this.list(body)}}\n${target}_continue:;\n`;
  }

  private target(label: Label): string {
    this.targets.set(label, `l${this.namesMade++}`);
    return this.targets.get(label)!;
  }

  private breakable(label: Label, text: string): string {
    return `${text}${this.targets.get(label)}_break:;\n`;
  }

  private statement(node: Statement): string {
    const { expressions } = this;
    switch (node.kind) {
      case 'declare':
        // A reference that only names an array is not needed, since its elements are reached through buffers.
        if (node.variable.type === 'ref' && node.value?.kind === 'read') return '';
        return `${cType(node.variable.type)} ${expressions.nameOf(node.variable)}=${expressions.text(node.value ?? defaultOf(node.variable.type))};\n`;
      case 'assign':
        return `${expressions.nameOf(node.variable)}=${expressions.text(node.value)};\n`;
      case 'store':
        return `${this.skeleton.element(node) ?? cType('ref')}=${expressions.text(node.value)};\n`;
      case 'evaluate':
        return node.value.kind === 'read' ? '' : `(void)${expressions.text(node.value)};\n`;
      case 'if':
        return `if(${expressions.text(node.condition)}){\n${this.list(node.whenTrue)}}else{\n${this.list(node.whenFalse)}}\n`;
      case 'block':
        if (!node.label) return this.list(node.body);
        this.target(node.label);
        return this.breakable(node.label, `{\n${this.list(node.body)}}\n`);
      case 'loop':
        return this.breakable(
          node.label,
          `while(${expressions.counted(node.condition)}){\n${this.iteration(node.label, node.body)}${this.list(node.update)}POLL;\n}\n`,
        );
      case 'rangeLoop':
        return this.breakable(node.label, this.rangeLoop(node));
      case 'break':
      case 'continue':
        return `goto ${this.targets.get(node.label)}_${node.kind};\n`;
      case 'switch': {
        this.target(node.label);
        const cases = node.cases.map(
          ({ value, body }) =>
            `${value === undefined ? 'default' : `case ${value}`}:{\n${this.list(body)}}\n`,
        );
        return this.breakable(
          node.label,
          `switch(${expressions.text(node.selector)}){\n${cases.join('')}}\n`,
        );
      }
      case 'throw':
        return 'return SPAR_FAILED;\n';
      default:
        throw new Untranslatable(
          node.kind === 'receive' ? 'it makes a call that cannot be inlined' : 'it uses objects',
        );
    }
  }

  /** It counts in 64 bits, so that the index cannot wrap and addresses stay affine. */
  private rangeLoop({ ranges: [{ index, low, high, step }], label, body }: RangeLoop): string {
    const { expressions } = this;
    const [from, to, by, end] = ['from', 'to', 'by', 'end'].map((name) => `${name}${this.namesMade++}`);
    const at = counterOf(index, expressions);
    const bounds = `int64_t ${from}=${expressions.counted(low)},${to}=${expressions.counted(high)},${by}=${expressions.counted(step)};\nif(${by}<=0&&${from}<${to})return SPAR_FAILED;\n`;
    const iteration = `int32_t ${expressions.nameOf(index)}=(int32_t)${at};\n${this.iteration(label, body)}`;
    if (containsLoop(body))
      return `{${bounds}for(int64_t ${at}=${from};${at}<${to};${at}+=${by}){POLL;\n${iteration}}}\n`;
    const strip = `${STRIP}*${by}`;
    const inner = `for(int64_t ${at}=${from};${at}<${end};${at}+=${by}){\n${iteration}}`;
    return `{${bounds}for(;${from}<${to};${from}+=${strip}){int64_t ${end}=min_long(${to},${from}+${strip});\n${inner}if(${end}<${to})POLL;}}\n`;
  }
}

const PARAMETERS =
  'const int32_t *restrict d,const spar_value *inputs,spar_value *state,const volatile int32_t *stop';

function valueAt(list: string, position: number, type: ScalarType): string {
  return `${list}[${position}].${type === 'long' ? 'l' : 'd'}`;
}

function translate(planning: ClosedLoop, shape: KernelShape): NativeSource {
  const { body, plan, spans } = planning;
  const expressions: CExpressions = new CExpressions((node) => skeleton.element(node));
  const skeleton: Skeleton = new Skeleton(planning, shape, {
    integer: 'int64_t',
    exact: (text) => `(${text})`,
    product: (a, b) => `${a}*${b}`,
    declare: (variable, value) => declare(variable, value),
    table: (name, { type }, length) => `${cType(type)} ${name}[${length}];\n`,
    within: (subscript, low, size) => `WITHIN(${subscript},${low},${size})`,
    subscript: (node) => subscriptText(node, expressions),
    iteration: (statements) => code.iteration(body.label, statements),
    poll: 'POLL;\n',
    advance: (iterations) => `ADVANCE(${iterations});\n`,
    independent: 'INDEPENDENT\n',
  });
  const statements = statementsFor(body, shape, plan.references.length, spans.loop);
  const code: CStatements = new CStatements(expressions, skeleton);
  const declare = (variable: Variable, value: string) =>
    `${cType(variable.type)} ${expressions.nameOf(variable)}=${value};\n`;
  const loops = skeleton.wrap(statements);
  const inputs = body.slots.flatMap((variable, slot) =>
    expressions.used.has(variable) ? [{ slot, type: variable.type }] : [],
  );
  const state = shape.produces === undefined ? body.state : [];
  const text = [
    '#include "kernel.h"\n',
    // Compilers heed `restrict` only on parameters.
    `static inline int run(${shape.buffers.map((type, k) => `${cType(type)} *restrict const b${k},`).join('')}${PARAMETERS}){\n`,
    ...inputs.map(({ slot, type }, k) => declare(body.slots[slot], valueAt('inputs', k, type))),
    ...Array.from(expressions.borrowed, ([name, arity], k) => {
      const parameters = Array<string>(arity).fill('double').join();
      return `double (*const math_${name})(${parameters})=(void *)(intptr_t)inputs[${inputs.length + k}].l;\n`;
    }),
    ...state.map((variable, cell) => declare(variable, valueAt('state', cell, variable.type))),
    'int64_t tally=0;\n',
    `BEGIN_PROGRESS(inputs[${inputs.length + expressions.borrowed.size}]);\n`,
    loops,
    'POST_PROGRESS;\n',
    `COUNT(state[${state.length}],tally);\n`,
    ...state.map(
      (variable, cell) => `${valueAt('state', cell, variable.type)}=${expressions.nameOf(variable)};\n`,
    ),
    'return SPAR_DONE;\n}\n',
    `int spar_kernel(void *const *buffers,${PARAMETERS}){\n`,
    `return run(${shape.buffers.map((_, k) => `buffers[${k}],`).join('')}d,inputs,state,stop);\n}\n`,
  ];
  return {
    text: text.join(''),
    inputs,
    borrowed: [...expressions.borrowed.keys()],
    counts: containsOperations(statements),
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
