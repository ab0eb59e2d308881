/** Seeded programs with aliases, dependences, calls, indirection and failures, and layouts to run them under. */
import { upTo } from '../../runtime/layout/integer.ts';
import { ALL_OPTIMISATIONS, type Setup } from './lab.ts';

const LENGTH = 14;
export const VECTORS = ['A', 'B', 'C', 'idx', 'L', 'D'];
export const MATRICES = ['M', 'N'];
export const SCALARS = ['s', 't', 'at', 'big', 'all', 'half'];

/** Blocks for any line of processors: some empty, and together longer than the arrays. */
const SIZES = `int[] sizes = new int[Mesh.processors()];
  for (p :- 0:sizes.length) sizes[p] = p == sizes.length - 1 ? ${LENGTH} : (p + 3) * 5 % 4;`;

const HELPERS = `
  int twice(int x) { return 2*x; }
  int pick(int[] a, int k) { if (k % 3 == 0) return a[k]; return -a[k]; }
  void put(int[] a, int k, int v) { a[k] = v; }
  int depth(int x) { return x <= 0 ? 0 : 1 + depth(x - 3); }
  int checked(int x) { if (x % 23 == 7) throw new IllegalStateException("at " + x); return x; }
  int calls;
  int counted(int x) { return x + calls++; }`;

export class RandomProgram {
  private state: number;
  /** The indices in scope, all between 0 and `LENGTH`. */
  private indices: string[] = [];
  protected names = 0;

  constructor(seed: number) {
    this.state = (seed * 7919 + 1) % 2147483647;
    upTo(4).forEach(() => this.below(2));
  }

  setup(): Setup {
    return {
      processors: this.pick('2', '3', '2x2', '2x2', '2x3', '5', '4x2'),
      speeds: [[1, 1, 2, 4], [3, 0.1, 1], [1]][this.state % 3],
      off: this.pick(true, false) ? [] : ALL_OPTIMISATIONS.filter(() => this.below(3) === 0),
      communication: this.pick('messages', 'messages', 'one-sided'),
      shadows: this.pick('direct', 'axis-by-axis'),
      inspector: this.pick('auto', 'auto', 'exchange', 'inverse', 'scan'),
    };
  }

  /** The first cell, with and without its placements. Doubles hold small multiples of a half, so sums are exact. */
  declarations(): { placed: string; plain: string } {
    const types: Record<string, string> = { L: 'long', D: 'double' };
    const arrays = [...VECTORS, ...MATRICES].map((name) => {
      const [type, rank] = [types[name] ?? 'int', MATRICES.includes(name) ? 2 : 1];
      const pragma =
        this.below(6) === 0
          ? ''
          : `<$ on=(lambda (${['i', 'j'].slice(0, rank).join(' ')}) ${this.layout(rank)}) $>`;
      const declare = (on: string) =>
        `${type}[${upTo(rank).map(() => '*')}] ${on} ${name} = new ${type}[${upTo(rank).map(() => LENGTH)}];`;
      const value =
        name === 'idx'
          ? `(i*${this.pick(3, 5, 4, 9)} + ${this.below(9)}) % ${LENGTH}`
          : `(i*${3 + this.below(9)}${rank === 2 ? ' + 5*j' : ''}) % 17 - 4`;
      const fill = `for (i :- 0:${LENGTH}${rank === 2 ? `, j :- 0:${LENGTH}` : ''}) ${name}[i${rank === 2 ? ',j' : ''}] = ${value};`;
      return [declare(pragma) + fill, declare('') + fill];
    });
    const before = `${HELPERS} int[] part = new int[${LENGTH}]; for (i :- 0:${LENGTH}) part[i] = i*i % 7 % 2;
${SIZES}\n`;
    const after = `int[] X = ${this.pick('A', 'B', 'C')}; int s = 1, t = 2, at = -1, k = ${this.below(4)}; long big = 3; boolean all = true; double half = 0.5;`;
    const [placed, plain] = [0, 1].map(
      (form) => `${before}${arrays.map((forms) => forms[form]).join('\n')}\n${after}`,
    );
    return { placed, plain };
  }

  /** A cell, and the same with `for` for every `foreach` and no pragmas. */
  cell(): { parallel: string; sequential: string } {
    const parallel = upTo(this.pick(1, 1, 2, 3))
      .map(() => this.topLevel())
      .join('\n');
    return {
      parallel,
      sequential: parallel
        .replace(/<\$.*?\$>/g, '')
        .replace(/\bforeach\b/g, 'for')
        .replace(/\beach\b/g, ''),
    };
  }

  /** A placed loop that only assigns elements: with guards, indirection, triangles and loops inside. */
  assigningLoop(): { head: string; body: string } {
    const store = () => `${this.element('A')} = ${this.value()};`;
    const guarded = () => this.choose(store, () => `if (${this.test()}) ${store()}`);
    const inner = () =>
      `{ int sum = 0; for (m :- ${this.pick('1:5', '0:i', 'idx[i]:9')}) sum += ${this.within('m', () => this.value(1))}; A[i] = sum; }`;
    const second = this.pick('', '', ', j :- 1:11', ', j :- 1:i');
    this.indices = second ? ['i', 'j'] : ['i'];
    const head = `foreach (i :- 1:11${second}) <$ on=P[${this.place()}] $>`;
    const body = this.choose(guarded, guarded, inner);
    this.indices = [];
    return { head, body };
  }

  protected below(bound: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % bound;
  }

  protected pick<const T>(...options: T[]): T {
    return options[this.below(options.length)];
  }

  protected choose(...options: (() => string)[]): string {
    return this.pick(...options)();
  }

  private axis(index: string): string {
    const cell = this.pick(index, index, index, `${index}+1`, `2*${index}`, `${LENGTH}-${index}`);
    return this.pick(
      `(block ${index})`,
      `(block ${index})`,
      `(weighted ${cell})`,
      `(block ${cell} 4)`,
      `(cyclic ${cell})`,
      `(cyclic ${cell} 3)`,
    );
  }

  private layout(rank: number): string {
    const [i, j] = [this.axis('i'), this.axis(rank === 2 ? 'j' : 'i')];
    const listed = this.pick('(sized i @sizes)', `(sized ${LENGTH - 3}-i @sizes)`, '(weighted 2*i @sizes)');
    const square = rank === 2 ? [`${i}, ${j}`, `${i}, ${j}`, `${j}, ${i}`] : [i];
    return `P[${this.pick(i, i, j, `${i}, _all`, `_all, ${j}`, `${j}, 0`, '1', '@part[i]', listed, ...square, ...square)}]`;
  }

  protected index(): string {
    return this.indices.length > 0 ? this.pick(...this.indices) : `${this.below(LENGTH)}`;
  }

  protected subscript(own = this.index()): string {
    if (this.below(5) < 3) return own;
    const other = this.index();
    return this.pick(
      `${own}+1`,
      `${own}-1`,
      `${own}+k`,
      `${LENGTH - 1}-${own}`,
      `idx[${own}]`,
      `idx[${own}]`,
      `${own}/2`,
      'k',
      'idx[k]',
      `(${own}+${other})%${LENGTH}`,
    );
  }

  protected element(...vectors: string[]): string {
    if (this.indices.length < 2 ? this.below(5) > 0 : this.below(4) === 0)
      return `${this.pick(...vectors)}[${this.subscript()}]`;
    const [row, column = this.index()] = this.below(5) === 0 ? this.indices.toReversed() : this.indices;
    return `${this.pick(...MATRICES)}[${this.subscript(row)}, ${this.subscript(column)}]`;
  }

  protected value(depth = 2): string {
    const load = () => this.element('B', 'C', 'B', 'C', 'A', 'X');
    if (depth === 0)
      return this.choose(
        load,
        load,
        load,
        load,
        () => this.index(),
        () => this.pick('k', '3', `(int) L[${this.subscript()}]`),
      );
    const part = () => this.value(this.below(depth));
    const binary = () => `(${part()} ${this.pick('+', '+', '-', '*', '^')} ${part()})`;
    const rare = () =>
      this.choose(
        () => `(${part()} / ${this.pick('k', '3', part())})`,
        () => `${this.pick('twice', 'depth', 'checked', 'counted')}(${part()} % 40)`,
        () => `pick(${this.pick('B', 'X')}, ${this.subscript()})`,
        () => `(<$ on=P[${this.place()}] $> ${binary()})`,
        () => this.pick('s', 't'),
      );
    return this.choose(
      binary,
      binary,
      binary,
      binary,
      part,
      rare,
      () => `(${this.test()} ? ${part()} : ${part()})`,
      () => `Math.max(${part()}, ${part()})`,
    );
  }

  protected test(): string {
    return this.choose(
      () => `${this.index()} % ${2 + this.below(2)} == 0`,
      () => `${this.index()} > 0`,
      () => `${this.value(0)} > 3`,
      () => `${this.index()} < ${LENGTH - 3} && ${this.value(0)} != 2`,
    );
  }

  private place(): string {
    const index = this.indices.length > 0 ? `@${this.index()}` : '1';
    return this.pick(
      '0',
      '1',
      `(cyclic ${index})`,
      `(block ${index} 4)`,
      `@part[${index}]`,
      `(cyclic ${index} 2), _all`,
      `(sized ${index} @sizes)`,
    );
  }

  protected within(index: string, make: () => string): string {
    this.indices.push(index);
    const text = make();
    this.indices.pop();
    return text;
  }

  protected statement(depth: number): string {
    const target = () => this.element('A', 'A', 'A', 'X', 'C');
    const store = () => `${target()} ${this.pick('=', '=', '=', '+=', '+=', '*=', '|=')} ${this.value()};`;
    const [name, value] = [`v${this.names++}`, this.value(1)];
    const reduction = () =>
      this.pick(
        `s += ${value};`,
        `s = s ^ ${value};`,
        `big = big*(2*${value} + 1);`,
        `t = Math.min(t, ${value});`,
        `all = all && ${value} > -4;`,
        `half += 0.5*(${value} % 64);`,
        `if (${value} ${this.pick('>', '>=', '<')} t) { t = ${value}; at = ${this.index()}; }`,
        `at = ${value};`,
      );
    const other = () =>
      this.pick(
        `put(${this.pick('A', 'X')}, ${this.subscript()}, ${value});`,
        `L[${this.subscript()}] += 3000000000L*${value};`,
        `D[${this.subscript()}] += 0.5*(${value} % 64);`,
        `{ int ${name} = ${value}; ${target()} = ${name} - ${this.value(0)}; }`,
        `{ t = ${value}; ${target()} = t*t; }`,
      );
    if (depth === 0) return this.choose(store, store, store, store, reduction, other);
    const inner = () => this.statement(depth - 1);
    const loop = (head: string) => `${head} ${this.within(name, inner)}`;
    return this.choose(
      inner,
      inner,
      inner,
      () => `{ ${inner()} ${inner()} }`,
      () => `{ if (${this.test()}) ${inner()} ${this.pick('', '', `else ${inner()}`)} }`,
      () =>
        loop(
          `${this.pick('for', 'foreach')} (${name} :- ${this.pick('1:9', `0:${this.index()}`, `idx[${this.index()}]:9`)})`,
        ),
      () =>
        this.choose(
          () => loop(`for (int ${name} = 1; ${name} < 6; ${name}++)`),
          () => `{ <$ on=P[${this.place()}] $> ${store()} }`,
        ),
    );
  }

  protected loop(): string {
    const bounds = () =>
      this.pick(`0:${LENGTH}`, `1:${LENGTH - 1}`, `1:${LENGTH - 3}`, `1:${LENGTH - 3}`, 'k:11:2');
    const keyword = this.pick('foreach', 'foreach', 'foreach', 'foreach', 'forall', 'for');
    const body = () =>
      `${this.below(6) === 0 ? `<$ on=P[${this.place()}] $>` : ''} ${this.statement(this.pick(0, 1, 1, 2))}`;
    const mask = () => (this.below(6) === 0 ? `, ${this.test()}` : '');
    const second = () =>
      this.within('j', () => `, j :- ${this.pick(bounds(), bounds(), '0:i', 'i:12')}${mask()}) ${body()}`);
    return `${keyword} (i :- ${bounds()}${this.within('i', () => (this.below(3) === 0 ? second() : `${mask()}) ${body()}`))}`;
  }

  private topLevel(): string {
    const section = () =>
      this.pick(
        `${this.pick('A', 'B', 'C', 'X')}[${this.pick('0:6', '1:7', '2:14:2', '8:')}]`,
        'M[3,2:8]',
        'N[:6,k]',
      );
    const loop = () => this.loop();
    return this.choose(
      ...upTo(8).map(() => loop),
      () => `for (step :- 0:2) { ${loop()} ${loop()} }`,
      () => `${section()} ${this.pick('=', '+=')} ${section()} - 2*${section()};`,
      () =>
        this.choose(
          () => `each { ${this.statement(1)} ${this.statement(0)} ${loop()} }`,
          () => this.statement(1),
        ),
    );
  }
}
