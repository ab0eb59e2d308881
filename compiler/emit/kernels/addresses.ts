/** The addresses of a kernel, as its descriptor `d` gives them. `b0`, `b1` and so on are the buffers. */
import type { KernelShape } from '../../../runtime/schedule/plan.ts';
import type { Variable } from '../../ir/ir.ts';
import { isInBounds, type Access } from '../../optimise/accesses.ts';
import { laneOf } from '../../optimise/lockstep.ts';
import { tableOf } from '../../optimise/tables.ts';
import { referenceOf } from '../../place/references.ts';
import type { Dialect } from './dialect.ts';

export class Addresses {
  /** Where the lists of pieces start and end is told here in the descriptor. */
  readonly listsAt: number;
  /** Where the header of each access starts. */
  private readonly headers: number[] = [];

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

  declare(name: string, value: string): string {
    return `${this.dialect.integer} ${name}=${value};\n`;
  }

  /** The element that a load or a store reaches. Undefined for an array of the iteration's own. */
  element(node: Access): string | undefined {
    const { dialect, shape } = this;
    if (tableOf(node) !== undefined)
      return `table${tableOf(node)}[${node.indices.length > 0 ? dialect.subscript(node.indices[0]) : 'entry'}]`;
    if (referenceOf(node) === undefined) return undefined;
    const k = this.positionOf(referenceOf(node)!);
    const { dimensions, checked, buffer, follows } = shape.accesses[k];
    const computed = dimensions.flatMap((kind, d) => {
      const isTested = !isInBounds(node) && (checked === 'all' || checked === kind);
      if (kind !== 'computed' && !isTested) return [];
      const [subscript, low] = [dialect.subscript(node.indices[d]), `low${k}_${d}`];
      const offset = isTested
        ? dialect.exact(`${dialect.within(subscript, low, `size${k}_${d}`)}+${low}`)
        : subscript;
      if (kind !== 'computed') return [`0*${offset}`];
      // The last dimension of a buffer is contiguous.
      return [d === dimensions.length - 1 ? offset : dialect.product(offset, `stride${k}_${d}`)];
    });
    const leader = follows ? this.positionOf(follows.reference) : k;
    const [own, lane] = [this.inside(leader, shape.order.length), laneOf(node)];
    const stride = shape.accesses[leader].innermostStride ?? `${own}_stride`;
    const address = [
      own,
      ...(follows?.by ? [`(${follows.by})`] : []),
      ...computed,
      ...(lane ? [dialect.product(dialect.subscript(lane), `(${stride})`)] : []),
    ];
    return `b${buffer + node.plane}[${address.length > 1 ? dialect.exact(address.join('+')) : own}]`;
  }

  /** What is read from the descriptor before any loop. A base address is where computed subscripts would be 0. */
  preamble(): string {
    const { dialect, shape } = this;
    const declarations = shape.accesses.flatMap(({ dimensions, checked, follows }, k) => {
      const bounds = dimensions.flatMap((kind, d) =>
        (kind === 'computed' || checked === 'all' ? ['low', 'size', 'stride'] : []).map((name, word) =>
          this.declare(`${name}${k}_${d}`, `d[${this.headers[k] + 1 + 3 * d + word}]`),
        ),
      );
      const lows = dimensions.map((kind, d) =>
        kind === 'computed' ? `-${dialect.product(`low${k}_${d}`, `stride${k}_${d}`)}` : '',
      );
      const base = this.declare(`a${k}`, dialect.exact(`d[${this.headers[k]}]${lows.join('')}`));
      return follows ? [] : [...bounds, base];
    });
    return declarations.join('');
  }

  /** The number of words in a piece of this index. */
  pieceLength(range: number): number {
    return 5 + 3 * this.shape.accesses.filter(({ ranges }) => ranges.includes(range)).length;
  }

  /** Reads the first value and the stride of an index, and of each address that moves with it, for one round of a piece. */
  round(range: number, piece: string, round: string): string {
    const { dialect } = this;
    const streams = [{ name: `i${range}`, stream: 0 }, ...this.moversAlong(range)];
    return streams
      .map(({ name, stream }) => {
        const word = (field: number) => `d[${piece}+${2 + 3 * stream + field}]`;
        const start = dialect.exact(`${word(0)}+${dialect.product(round, word(2))}`);
        return this.declare(`${name}_start`, start) + this.declare(`${name}_stride`, word(1));
      })
      .join('');
  }

  /** What precedes the loop at some depth, and what starts each of its steps. */
  steps(depth: number, step: string): [before: string, each: string] {
    const { dialect, shape } = this;
    const range = shape.order[depth];
    const movers = this.moversAlong(range);
    const moved = (from: string, stride: number | string) =>
      stride === 0
        ? from
        : dialect.exact(`${from}+${stride === 1 ? step : dialect.product(step, `(${stride})`)}`);
    const before = movers.map(({ name, k }) =>
      this.declare(`${name}_first`, dialect.exact(`${this.inside(k, depth)}+${name}_start`)),
    );
    const each = movers.map(({ name, k }) => {
      const known = depth === shape.order.length - 1 ? shape.accesses[k].innermostStride : undefined;
      return this.declare(name, moved(`${name}_first`, known ?? `${name}_stride`));
    });
    const index = dialect.declare(this.indices[range], moved(`i${range}_start`, `i${range}_stride`));
    return [before.join(''), index + each.join('')];
  }

  private positionOf(reference: number): number {
    return this.shape.accesses.findIndex((access) => access.reference === reference);
  }

  /** The accesses that move along an index and have addresses of their own, each with its stream in a piece. */
  private moversAlong(range: number): { name: string; k: number; stream: number }[] {
    return [...this.shape.accesses.entries()]
      .filter(([, { ranges }]) => ranges.includes(range))
      .flatMap(([k, { follows }], m) => (follows ? [] : [{ name: `a${k}_${range}`, k, stream: m + 1 }]));
  }

  /** The address of an access inside so many loops. */
  private inside(k: number, depth: number): string {
    const range = this.shape.order
      .slice(0, depth)
      .findLast((each) => this.shape.accesses[k].ranges.includes(each));
    return range === undefined ? `a${k}` : `a${k}_${range}`;
  }
}
