/** IR statements in C. Whatever would throw ends the whole run, which JavaScript then repeats. */
import { SMALLEST_SCHEDULED } from '../../../runtime/schedule/plan.ts';
import { defaultOf } from '../../ir/build.ts';
import type { Class, Label, RangeLoop, Receive, Statement, Variable } from '../../ir/ir.ts';
import { countsBefore } from '../../ir/operations.ts';
import { isOverLanes } from '../../optimise/lockstep.ts';
import { copiedArrays } from '../../place/freshness.ts';
import { containsLoop } from '../../place/variables.ts';
import { isPlain } from '../../place/nest.ts';
import { STRIP } from '../kernels/skeleton.ts';
import type { CExpressions } from './expressions.ts';
import { Untranslatable, type CModule } from './module.ts';
import { fieldText } from './references.ts';
import { counterOf } from './subscripts.ts';

/** Frees what `code` allocates. `mark` is a new name. */
export function freeing(mark: string, code: string): string {
  return `spar_mark ${mark}=c->thread.top;\n${code}spar_release(&c->thread,${mark});\n`;
}

export class CStatements {
  /** A label that inlining has copied stands for a new target each time. */
  private readonly targets = new Map<Label, string>();
  private readonly module: CModule;

  /** The function declares the variables in `outer` itself. `result` is its C type. */
  constructor(
    private readonly expressions: CExpressions,
    private readonly outer: ReadonlySet<Variable> = new Set(),
    private readonly result = 'void',
  ) {
    this.module = expressions.module;
  }

  list(body: readonly Statement[]): string {
    const [counts, { tally }] = [countsBefore(body), this.expressions.options];
    return body
      .map((node, k) => (counts[k] > 0 ? `${tally}+=${counts[k]};\n` : '') + this.statement(node))
      .join('');
  }

  /** One iteration of the loop with this label. Nothing that an iteration of a parallel loop makes outlives it. */
  iteration(label: Label, body: readonly Statement[], isParallel = false): string {
    const { lifetimes } = this.module;
    const target = this.target(label);
    const text = `{\n${this.list(body)}}\n${target}_continue:;\n`;
    if (!lifetimes.leavesMemory(body) || (!isParallel && lifetimes.mayKeep(body))) return text;
    return `{${freeing(`${target}_mark`, text)}}`;
  }

  /** Gives the name that the C labels for it start with. */
  target(label: Label): string {
    this.targets.set(label, this.module.fresh('l'));
    return this.targets.get(label)!;
  }

  initialization(type: Class): string {
    return this.module.surroundings.isInitialized(type) ? '' : 'LEAVE(SPAR_EXHAUSTED);\n';
  }

  /** The ranges from `depth` on, and the body. It counts in 64 bits, so that addresses stay affine. */
  ranges(node: RangeLoop, depth: number): string {
    const { expressions, module } = this;
    if (depth === node.ranges.length) return this.iteration(node.label, node.body);
    const { index, low, high, step } = node.ranges[depth];
    const [from, to, by, end] = ['from', 'to', 'by', 'end'].map((name) => module.fresh(name));
    const at = counterOf(index, expressions);
    let bounds = `int64_t ${from}=${expressions.counted(low)},${to}=${expressions.counted(high)},${by}=${expressions.counted(step)};\nif(${by}<=0&&${from}<${to})LEAVE(SPAR_FAILED);\n`;
    // A kernel does better with one of this size.
    if (node.order !== 'source' && module.surroundings.offersLoops)
      bounds += `if(${to}-${from}>=${SMALLEST_SCHEDULED})LEAVE(SPAR_EXHAUSTED);\n`;
    const iteration = this.declare(index, `(int32_t)${at}`) + this.ranges(node, depth + 1);
    if (isOverLanes(node))
      return `INDEPENDENT\nfor(int64_t ${at}=0;${at}<${expressions.text(high)};${at}++){\n${iteration}}\n`;
    if (depth < node.ranges.length - 1 || containsLoop(node.body))
      return `{${bounds}for(int64_t ${at}=${from};${at}<${to};${at}+=${by}){POLL;\n${iteration}}}\n`;
    const strip = `${STRIP}*${by}`;
    const inner = `for(int64_t ${at}=${from};${at}<${end};${at}+=${by}){\n${iteration}}`;
    // Most such loops are one short strip, which must cost next to nothing.
    const cutting = `int64_t ${end}=${to};if(__builtin_expect(${to}-${from}>${strip},0))${end}=${from}+${strip};\n`;
    return `{${bounds}if(${from}<${to})for(;;){${cutting}${inner}if(__builtin_expect(${end}==${to},1))break;POLL;${from}=${end};}}\n`;
  }

  private breakable(label: Label, text: string): string {
    return `${text}${this.targets.get(label)}_break:;\n`;
  }

  private declare(variable: Variable, value: string): string {
    const { expressions } = this;
    return this.outer.has(variable)
      ? `${expressions.nameOf(variable)}=${value};\n`
      : expressions.declaration(variable, value);
  }

  private statement(node: Statement): string {
    const { expressions } = this;
    switch (node.kind) {
      case 'declare':
        return this.declare(node.variable, expressions.text(node.value ?? defaultOf(node.variable.type)));
      case 'assign':
        return `${expressions.nameOf(node.variable)}=${expressions.text(node.value)};\n`;
      case 'store': {
        const operands = [node.array, ...node.indices, node.value];
        const [declarations, [array, ...indices]] = expressions.hold(operands, (k) => k === 0);
        const value = expressions.text(indices.pop()!);
        return `{${declarations}${expressions.element(declarations ? { ...node, array, indices } : node)}=${value};}\n`;
      }
      case 'setField': {
        const [declarations, [object, value]] = expressions.hold([node.object, node.value]);
        return `{${declarations}${fieldText(expressions, { ...node, object })}=${expressions.text(value)};}\n`;
      }
      case 'evaluate':
        return node.value.kind === 'read' ? '' : `(void)${expressions.text(node.value)};\n`;
      case 'receive':
        return this.receive(node);
      case 'return': {
        const [declarations, held] = expressions.hold(node.values);
        const values = held.map((value) => expressions.text(value));
        return `{${declarations}return ${values.length > 1 ? `(${this.result}){${values}}` : values};}\n`;
      }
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
        return this.breakable(node.label, this.precondition(node) + this.ranges(node, 0));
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
        return 'LEAVE(SPAR_FAILED);\n';
      case 'initialize':
        return this.initialization(node.class);
      case 'try':
        throw new Untranslatable('it has a try statement');
      default:
        throw new Untranslatable('something in it has a placement of its own');
    }
  }

  private receive({ variables, value }: Receive): string {
    const results = this.module.fresh('results');
    const declarations = variables.map((variable, k) =>
      this.declare(variable, variables.length > 1 ? `${results}.r${k}` : results),
    );
    return `__auto_type ${results}=${this.expressions.text(value)};\n${declarations.join('')}`;
  }

  /** What must hold for a loop to run as a plain one. */
  private precondition(node: RangeLoop): string {
    const { expressions, module } = this;
    if (
      node.on ||
      (module.surroundings.offersLoops && node.order !== 'source' && !isPlain({ ...node, order: 'any' }))
    )
      throw new Untranslatable('it has a parallel loop inside');
    if (node.order !== 'snapshot') return '';
    const arrays = copiedArrays(node);
    if (!arrays) throw new Untranslatable('it has a forall inside');
    const target = expressions.text(arrays.target);
    const tests = arrays.sources.map(
      (source) => `REQUIRE(${expressions.text(source)}.p[0]!=${target}.p[0],SPAR_EXHAUSTED);\n`,
    );
    return tests.join('');
  }
}
