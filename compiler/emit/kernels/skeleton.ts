/** The loops and addresses of a kernel, which are the same in JavaScript and in C. */
import type { KernelAccess, KernelShape } from '../../../runtime/schedule/plan.ts';
import { int } from '../../ir/build.ts';
import type { Expression, Load, Statement, Store, Variable } from '../../ir/ir.ts';
import { mapOperands, mapParts } from '../../ir/walk.ts';
import type { KernelBody } from '../../place/planner.ts';
import { referenceOf, type Numbered } from '../../place/references.ts';
import { termOf } from '../../place/terms.ts';
import { containsLoop } from '../../place/variables.ts';

/** An innermost loop looks at the stop flag between strips of this many iterations. */
export const STRIP = 1 << 14;

/** Addresses and counts are integers that never overflow. */
export interface Dialect {
  /** The keyword or type that declares one. */
  readonly integer: string;
  /** Tells JavaScript that a sum or a product stays an `int`. */
  exact(text: string): string;
  product(a: string, b: string): string;
  declareIndex(index: Variable, value: string): string;
  /** `subscript - low`, or a failure if that is not below `size`. */
  within(subscript: string, low: string, size: string): string;
  scalar(node: Expression): string;
  readonly poll: string;
  /** Precedes a loop whose iterations do not depend on one another through memory. */
  readonly independent: string;
}

/** The statements that a kernel of this shape runs: terms that are made elsewhere have become loads. */
export function statementsFor(
  body: KernelBody,
  shape: KernelShape,
  referenceCount: number,
  span: Load['span'],
): Statement[] {
  const temporary = (term: number): Omit<Numbered<Load>, 'kind'> => {
    const { type } = body.terms[term];
    return {
      type,
      array: int(0),
      indices: [],
      element: { name: type, planes: [type] },
      plane: 0,
      span,
      reference: referenceCount + term,
    };
  };
  const expression = (node: Expression): Expression => {
    const term = termOf(node);
    const isDelivered =
      term !== undefined &&
      term !== shape.produces &&
      shape.accesses.some(({ reference }) => reference === referenceCount + term);
    return isDelivered ? { ...temporary(term), kind: 'load' } : mapOperands(node, expression);
  };
  const statements = (list: readonly Statement[]): Statement[] =>
    list.map((node) => mapParts(node, expression, statements));
  if (shape.produces === undefined) return statements(body.statements);
  return [{ ...temporary(shape.produces), kind: 'store', value: expression(body.terms[shape.produces]) }];
}

export class Skeleton {
  /** Where the header of each access starts in the descriptor. */
  private readonly headers: number[] = [];
  private readonly listsAt: number;

  constructor(
    private readonly shape: KernelShape,
    private readonly indices: readonly Variable[],
    private readonly dialect: Dialect,
  ) {
    let at = 0;
    for (const { dimensions } of shape.accesses) {
      this.headers.push(at);
      at += 1 + 3 * dimensions.length;
    }
    this.listsAt = at;
  }

  /** The element that a load or a store reaches. Undefined for an array of the iteration's own. */
  element(node: Load | Store): string | undefined {
    if (referenceOf(node) === undefined) return undefined;
    const k = this.shape.accesses.findIndex(({ reference }) => reference === referenceOf(node));
    const { dimensions, checked, buffer } = this.shape.accesses[k];
    const { dialect } = this;
    const computed = dimensions.flatMap((kind, d) => {
      if (kind !== 'computed' && !checked) return [];
      const [subscript, low] = [dialect.scalar(node.indices[d]), `low${k}_${d}`];
      const offset = checked
        ? dialect.within(subscript, low, `size${k}_${d}`)
        : dialect.exact(`${subscript}-${low}`);
      if (kind !== 'computed') return [`0*${offset}`];
      // The last dimension of a buffer is contiguous.
      return [d === dimensions.length - 1 ? offset : dialect.product(offset, `stride${k}_${d}`)];
    });
    const address = [this.addressAt(k, this.indices.length), ...computed];
    return `b${buffer + node.plane}[${address.length > 1 ? dialect.exact(address.join('+')) : address[0]}]`;
  }

  /** `d` is the descriptor, and `b0`, `b1` and so on are the buffers. */
  wrap(statements: readonly Statement[], iteration: string): string {
    const header = this.shape.accesses.flatMap(({ dimensions, checked }, k) => [
      this.declare(`a${k}`, `d[${this.headers[k]}]`),
      ...dimensions.flatMap((kind, d) =>
        (kind === 'computed' || checked ? ['low', 'size', 'stride'] : []).map((name, word) =>
          this.declare(`${name}${k}_${d}`, `d[${this.headers[k] + 1 + 3 * d + word}]`),
        ),
      ),
    ]);
    const isStripped = !containsLoop(statements);
    return (
      header.join('') +
      this.indices.reduceRight((inner, _, range) => this.level(range, inner, isStripped), iteration)
    );
  }

  private declare(name: string, value: string): string {
    return `${this.dialect.integer} ${name}=${value};\n`;
  }

  /** The address of an access inside so many levels. */
  private addressAt(k: number, depth: number): string {
    const outer = this.shape.accesses[k].ranges.filter((range) => range < depth);
    return outer.length > 0 ? `a${k}_${Math.max(...outer)}` : `a${k}`;
  }

  private level(range: number, inner: string, isStripped: boolean): string {
    const { dialect } = this;
    const isInnermost = range === this.indices.length - 1;
    const [piece, round, step] = [`p${range}`, `r${range}`, `s${range}`];
    const movers = [...this.shape.accesses.entries()].filter(([, { ranges }]) => ranges.includes(range));
    const streams = [`i${range}`, ...movers.map(([k]) => `a${k}_${range}`)];
    const word = (stream: number, field: number) => `d[${piece}+${2 + 3 * stream + field}]`;
    const starts = streams.flatMap((name, stream) => {
      const outer = stream === 0 ? '' : `${this.addressAt(movers[stream - 1][0], range)}+`;
      const start = dialect.exact(`${outer}${word(stream, 0)}+${dialect.product(round, word(stream, 2))}`);
      return [this.declare(`${name}_start`, start), this.declare(`${name}_stride`, word(stream, 1))];
    });
    const valueOf = (name: string, stride: KernelAccess['innermostStride']) =>
      stride === 0
        ? `${name}_start`
        : dialect.exact(`${name}_start+${stride === 1 ? step : dialect.product(step, `${name}_stride`)}`);
    const values = [
      dialect.declareIndex(this.indices[range], valueOf(streams[0], undefined)),
      ...movers.map(([k, access]) =>
        this.declare(
          `a${k}_${range}`,
          valueOf(`a${k}_${range}`, isInnermost ? access.innermostStride : undefined),
        ),
      ),
    ];
    const count = `n${range}`;
    const loop = (name: string, from: string, to: string, by: string | number, body: string) =>
      `for(${dialect.integer} ${name}=${from};${name}<${to};${name}+=${by}){\n${body}}\n`;
    const hint = this.shape.innermostIsIndependent ? dialect.independent : '';
    const steps =
      isInnermost && isStripped
        ? loop(
            'strip',
            '0',
            count,
            STRIP,
            `${dialect.poll}${this.declare('end', `${count}-strip<${STRIP}?${count}:${dialect.exact(`strip+${STRIP}`)}`)}${hint}${loop(step, 'strip', 'end', 1, values.join('') + inner)}`,
          )
        : loop(step, '0', count, 1, (isInnermost ? dialect.poll : '') + values.join('') + inner);
    const rounds = loop(round, '0', `d[${piece}]`, 1, starts.join('') + steps);
    const at = this.listsAt + 2 * range;
    return loop(
      piece,
      `d[${at}]`,
      `d[${at + 1}]`,
      2 + 3 * streams.length,
      this.declare(count, `d[${piece}+1]`) + rounds,
    );
  }
}
