/** Seeded loop nests that invite each transformation, and near misses that forbid it. Every sum rounds. */
import { upTo } from '../../runtime/layout/integer.ts';
import { Dice } from '../support/dice.ts';

export const ARRAYS = ['A', 'B', 'C'];

const LAYOUTS = [
  '(block i)',
  '(block i)',
  '(block j)',
  '(cyclic i)',
  '(block i), (block j)',
  '(block i), (cyclic j)',
  '(cyclic i 2), (cyclic j 3)',
  '_all',
];

export class RandomNests {
  private readonly dice: Dice;
  /** Some have more rows, or more columns, than a tile. */
  private readonly shape: readonly number[];

  constructor(seed: number) {
    this.dice = new Dice(seed);
    this.shape = this.dice.pick([12, 12], [21, 21], [21, 21], [70, 13], [11, 530]);
  }

  processors(): string {
    return this.dice.pick('1', '2', '2x2', '2x2', '3', '2x3');
  }

  declarations(): string {
    const [{ dice }, [rows, columns]] = [this, this.shape];
    const common = dice.pick(...LAYOUTS);
    const arrays = ARRAYS.map((name, k) => {
      const pragma = `<$ on=(lambda (i j) P[${dice.pick(common, common, dice.pick(...LAYOUTS))}]) $>`;
      return `double[*,*] ${pragma} ${name} = new double[m,n];
        foreach (i :- 0:m, j :- 0:n) ${name}[i,j] = 1 / (1.3 + (i*${k + 3} + j*7) % 23);`;
    });
    return `int m = ${rows}, n = ${columns}, s = Math.min(m, n), big = Integer.MAX_VALUE; double total;
      int[] order = new int[s];
      for (k :- 0:s) order[k] = (5*k + 3) % s;
      ${arrays.join('\n')}
      double[*,*] X = ${dice.pick(...ARRAYS)};`;
  }

  cell(): string {
    const makers = [
      this.stencil,
      this.bounded,
      this.contraction,
      this.contraction,
      this.rows,
      this.rows,
      this.lines,
      this.lines,
    ];
    return this.dice.pick(...makers).call(this);
  }

  /** The loops write C, so these mostly leave the iterations independent. */
  private source(): string {
    return this.dice.pick('A', 'B', 'A', 'B', 'A', 'B', 'X', 'C');
  }

  private near(index: string): string {
    return this.dice.pick(index, index, `${index}-1`, `${index}+1`);
  }

  private sum(term: () => string): string {
    return upTo(1 + this.dice.below(3))
      .map(term)
      .join(this.dice.pick(' + ', ' - 0.3 * '));
  }

  private nest(i: string, j: string): string {
    return `foreach (${this.dice.pick(`i :- ${i}, j :- ${j}`, `i :- ${i}, j :- ${j}`, `j :- ${j}, i :- ${i}`)})`;
  }

  private stencil(): string {
    const { dice } = this;
    const element = () => `${this.source()}[${this.near('i')},${this.near('j')}]`;
    const inside = this.nest('1:m-1', dice.pick('1:n-1', '1:n-1', '1:n-1:2', '1:n-1:3'));
    const square = this.nest('1:s-1', '1:s-1');
    return dice.pick(
      `${inside} C[i,j] = ${this.sum(element)} + ${element()};`,
      `${inside} { C[i,j] = ${element()} * ${this.source()}[i,0]; total += ${element()} > 0.1 ? 1 : 0; }`,
      `${square} C[i,j] += ${this.source()}[${this.near('j')},i] * ${element()};`,
      `${square} C[i,j] = ${this.source()}[i,s-1-j] + ${this.source()}[i,j/2] + ${element()};`,
      `foreach (j :- 1:n-1) for (i :- 1:m-1) C[i,j] = 0.7 * C[${this.near('i')},j] + ${element()};`,
    );
  }

  /** Subscripts whose intervals just fit, or just do not. */
  private bounded(): string {
    const { dice } = this;
    const leaf = () => dice.pick('i', 'j', 'j', 'at', `${dice.below(9) - 2}`, 's', 'n', 'big');
    const part = (depth: number): string =>
      depth === 0
        ? leaf()
        : dice.pick(
            `(${part(depth - 1)} ${dice.pick('+', '+', '-', '*', '&')} ${part(depth - 1)})`,
            `(${part(depth - 1)} ${dice.pick('/', '%')} ${dice.pick('3', 's', '-2')})`,
            `Math.${dice.pick('min', 'max')}(${part(depth - 1)}, ${leaf()})`,
          );
    const any = part(1 + dice.below(2));
    const subscript = dice.pick(
      `${any} % s`,
      `${any} % (s+1)`,
      `${any} & 7`,
      `Math.min(${any}, s-1)`,
      'j*s/n',
      'j*s/(n-1)',
    );
    const loop = dice.pick(this.nest('0:m', '0:n'), 'foreach (i :- 0:m) for (j :- i%3:Math.min(n, i+4))');
    return `${loop} { int at = 2*j + ${dice.pick('i', '-i', '1')}; C[i,j] += 0.1 * order[${subscript}]; }`;
  }

  private contraction(): string {
    const { dice } = this;
    const range = dice.pick('1:s-1', '1:s-1', '1:s-1', '1:4', '3:3', '1:s-1:2', '1:i%s', '1:j%s', '1:s+1');
    const term = () =>
      `${this.source()}[i,${this.near('k')}] * ${this.source()}[${this.near('k')},${this.near('j')}]`;
    const loop = (body: string) => `for (k :- ${range}) ${body}`;
    const body = dice.pick(
      loop(`C[i,j] += ${this.sum(term)};`),
      loop(`{ double t = ${term()}; if (t > 0.01) C[i,j] -= t; }`),
      loop(`{ C[i,j] = 0.5 * C[i,j] + ${term()}; C[i,j] *= 0.99; }`),
      `double sum = 0; ${loop(`sum += ${this.sum(term)};`)} C[i,j] = 0.3 * sum + C[i,j];`,
      `int at = i + j, count = 0; float top = 0; ${loop(`{ top = Math.max(top, (float) (${term()})); count += k > at % 5 ? 1 : 0; }`)} C[i,j] = top + count;`,
      `double sum = C[i,j]; ${loop(`sum += ${term()};`)} sum /= 3; ${loop(`C[i,j] += sum * ${term()};`)}`,
      `long bits = j; ${loop(`bits = 31 * bits + (long) (1e6 * ${term()});`)} C[i,j] = bits % 100;`,
      `if (j == 4) continue; ${loop(`{ if (k == j) break; C[i,j] += ${term()}; }`)}`,
    );
    return `${this.nest('0:m', '1:n-1')} { ${body} }`;
  }

  private rows(): string {
    const { dice } = this;
    const range = dice.pick('1:n-1', '1:n-1', '1:n-1', '1:i%n', 'i%7+1:n-1:3');
    const element = () => `${dice.pick('C', 'B', 'A', 'X')}[i,${this.near('j')}]`;
    const target = () => `${dice.pick('C', 'B')}[i,${dice.pick('j', 'j', this.near('j'))}]`;
    const statement = () =>
      dice.pick(
        `for (j :- ${range}) ${target()} = 0.4 * ${this.sum(element)};`,
        `for (j :- ${range}) ${target()} += 0.1 * ${element()};`,
        `for (j :- ${range}) { int at = n-1-j; ${target()} += A[i,at] * A[i,${dice.pick('j/2', '2*j', 'j+big+big+2', 'j*1024*1024*1024')}]; }`,
        `for (j :- ${dice.pick(range, '1:n-2')}) carry = 0.5 * carry + ${element()};`,
        `for (j :- ${range}) ${target()} -= 0.2 * carry;`,
        `C[i,1:n-1] = 0.6 * B[i,${dice.pick('1:n-1', '0:n-2')}];`,
      );
    const body = upTo(2 + dice.below(2)).map(statement);
    return `foreach (i :- 0:m) { double carry = 1; ${body.join(' ')} A[i,0] = carry; }`;
  }

  /** Each iteration works on a row or a column in an array of its own, mostly by the same subscripts. */
  private lines(): string {
    const { dice } = this;
    const [range, at] = dice.pick(
      ['i :- 0:m', 'i,k'],
      ['i :- 0:n', 'k,i'],
      ['i :- 1:n:2', 'k,i'],
      ['i :- 0:n', 'k,i'],
    );
    const slot = dice.pick(
      'order[k]',
      'k',
      dice.pick('order[k]', 'order[k] + 1', '(k + i) % s', 'k + i/9', 'k / (i-20)'),
    );
    const start = dice.pick(
      `double[] line = new double[s]; for (k :- 0:s) line[${slot}] = C[${at}];`,
      `double[] line = C[${at.replace('k', '0:s')}];`,
    );
    const work = () =>
      dice.pick(
        `for (int half = 1; half < s; half *= 2) for (start :- 0:s-2*half+${dice.pick(1, 1, 1, 3)}:2*half, k :- 0:half) line[start+k] += line[start+half+k];`,
        `for (k :- 0:line.length) if (line[k] > 0.2) line[${dice.pick('s-1-k', 's-1-k', 'k+1')}] *= 0.3;`,
        `{ int to = 0; for (k :- 0:s) if (${dice.pick('line[k] > 0.05', 'order[k] > 7')}) to += 1; line[to % s] = 1; }`,
        `for (k :- 1:s) line[k] += 0.5 * A[${at.replace('k', `order[k-1] + ${dice.pick(0, 0, 1)}`)}];`,
        '{ double[] same = line; for (k :- 1:s) line[k] *= 1.1; for (k :- 1:s) same[s-k] += line[k]; }',
        `{ double run = i; for (k :- 0:s) { if (order[k] == 2) ${dice.pick('break', 'continue')}; run = 0.3 * run + line[k]; line[k] = run; } line[0] += run; }`,
        '{ double[] other = new double[s]; for (turn :- 0:3) { for (k :- 0:s) other[k] = line[order[k]] * (0.5 + turn); [line, other] = [other, line]; } }',
        `{ double[*,*] pairs = new double[s,2]; for (k :- 0:s, h :- 0:2) pairs[k,h] = line[k] + h; line[1] = pairs[2,1] * pairs.${dice.pick('length', 'getSize(1)')}; }`,
      );
    return `foreach (${range}) { ${start} ${work()} ${dice.pick('', work())} for (k :- 0:s) C[${at}] = 0.3 * line[k]; }`;
  }
}
