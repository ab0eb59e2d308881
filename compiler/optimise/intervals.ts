/** Code that finds the least and the greatest value that an `int` expression can have, over all iterations. */
import { arithmetic, choose, compare, constant, local, logical, read } from '../ir/build.ts';
import type { Arithmetic, Expression, Statement, Variable } from '../ir/ir.ts';
import type { Span } from '../source.ts';

/** Both ends are included. They are `double`s, in which no result of two `int`s wraps around. */
export type Interval = readonly [Expression, Expression];

const real = (value: number) => constant('double', value);
const EVERY_INT: Interval = [real(-(2 ** 31)), real(2 ** 31 - 1)];

const toReal = (operand: Expression): Expression => ({ kind: 'convert', type: 'double', operand });

export const toInt = (operand: Expression): Expression => ({ kind: 'convert', type: 'int', operand });

function extreme(name: string, values: readonly Expression[]): Expression {
  return values.reduce((one, other) => ({ kind: 'math', type: 'double', name, operands: [one, other] }));
}

const hull = (values: readonly Expression[]): Interval => [extreme('min', values), extreme('max', values)];

export class Intervals {
  /** Those of variables that differ between iterations, and are never assigned. */
  readonly known = new Map<Variable, Interval>();

  constructor(
    private readonly varies: (node: Expression) => boolean,
    private readonly span: Span,
  ) {}

  /** Adds to `code` what the ends need. Undefined if there is no telling. */
  of(node: Expression, code: Statement[]): Interval | undefined {
    if (node.type !== 'int') return undefined;
    if (!this.varies(node)) return this.named([toReal(node), toReal(node)], code);
    if (node.kind === 'read') return this.known.get(node.variable);
    if (node.kind === 'arithmetic') return this.ofArithmetic(node, code);
    if (node.kind !== 'math' || (node.name !== 'min' && node.name !== 'max')) return undefined;
    const [one, other] = node.operands.map((operand) => this.of(operand, code) ?? EVERY_INT);
    if (one === EVERY_INT && other === EVERY_INT) return undefined;
    return this.named([extreme(node.name, [one[0], other[0]]), extreme(node.name, [one[1], other[1]])], code);
  }

  /** That of an index with these bounds. */
  ofRange(low: Expression, high: Expression, code: Statement[]): Interval | undefined {
    const [from, to] = [this.of(low, code), this.of(high, code)];
    return from && to && this.named([from[0], arithmetic(to[1], '-', real(1), this.span)], code);
  }

  private named([low, high]: Interval, code: Statement[]): Interval {
    const name = (value: Expression) => {
      const variable = local('end', 'double');
      code.push({ kind: 'declare', variable, value });
      return read(variable);
    };
    return [name(low), name(high)];
  }

  private provided(condition: Expression, [low, high]: Interval, code: Statement[]): Interval {
    return this.named([choose(condition, low, EVERY_INT[0]), choose(condition, high, EVERY_INT[1])], code);
  }

  private ofArithmetic({ left, operator, right }: Arithmetic, code: Statement[]): Interval | undefined {
    const [x, y] = [this.of(left, code), this.of(right, code)];
    if (y && operator === '&') return this.provided(compare(y[0], '>=', real(0)), [real(0), y[1]], code);
    if (!x || !y) return undefined;
    const corners = x.flatMap((one) => y.map((other) => arithmetic(one, operator, other, this.span)));
    const divides = compare(y[0], '>', real(0));
    if (operator === '/') return this.provided(divides, hull(corners.map(toInt).map(toReal)), code);
    if (operator === '%') {
      const most = extreme('min', [x[1], arithmetic(y[1], '-', real(1), this.span)]);
      return this.provided(logical(divides, '&&', compare(x[0], '>=', real(0))), [real(0), most], code);
    }
    if (operator !== '+' && operator !== '-' && operator !== '*') return undefined;
    const ends = this.named(hull(corners), code);
    const fits = logical(compare(ends[0], '>=', EVERY_INT[0]), '&&', compare(ends[1], '<=', EVERY_INT[1]));
    return this.provided(fits, ends, code);
  }
}
