/** The random programs of test/placement, with more of what numerical code contains, as whole source texts. */
import { upTo } from '../../runtime/layout/integer.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from '../placement/random-programs.ts';

const HELPERS = `
  class Cell { int value; long weight; Cell next;
    Cell(int value) { this.value = value; weight = value * 0x9e3779b97f4a7c15L; }
    int along(int steps) { return steps <= 0 ? value : value ^ next.along(steps - 1); } }
  Cell[] cells = new Cell[14];
  for (i :- 0:14) cells[i] = new Cell(i*i - 20);
  for (i :- 0:13) cells[i].next = cells[(5*i + 1) % 14];
  class Grid { int rows = 3; int[] table = new int[14]; } Grid grid = new Grid();
  for (i :- 0:14) grid.table[i] = 11*i % 14;
  class Times(| type T, int by |) { static T of(T x) { return x * by; } }
  int gcd(int x, int y) { return y == 0 ? x : gcd(y, x % y); }
  [int, long] split(long x, int depth) { if (depth <= 0) return [(int) x, x >>> k]; return split(x * 31 + 7, depth - 1); }
  void reverse(int[] a, int low, int high) { if (low < high) { [a[low], a[high]] = [a[high], a[low]]; reverse(a, low + 1, high - 1); } }
  int[] ramp(int n) { if (n <= 1) return new int[] {n}; int[] less = ramp(n - 1), all = new int[n]; all[1:] = less[:] * 2; return all; }
  void show() {
    String text = "" + [${SCALARS}];
    for (i :- 0:14) { text += " " + [${VECTORS.map((name) => `${name}[i]`)}]; for (j :- 0:14) text += " " + [${MATRICES.map((name) => `${name}[i,j]`)}]; }
    System.out.println(text.hashCode());
  }`;

export class NumericalProgram extends RandomProgram {
  /** Parallel loops on placed arrays. It prints a digest of its state after each, and the exception if there is one. */
  parallel(loops: number): string {
    return this.whole(
      this.declarations().placed,
      upTo(loops).map(() => this.nativeLoop()),
    );
  }

  /** The same on unplaced arrays, in source order, and repeated until they are hot. */
  sequential(loops: number): string {
    const repeated = () => `for (round :- 0:400) ${this.nativeLoop().replaceAll('foreach', 'for')}`;
    return this.whole(this.declarations().plain, upTo(loops).map(repeated));
  }

  protected override value(depth = 2): string {
    if (depth === 0 || this.below(2) === 0) return super.value(depth);
    const part = () => this.value(depth - 1);
    return this.choose(
      () => `gcd(${part()}, ${part()})`,
      () => `split(${part()}, ${this.index()})[0]`,
      () => `(int) (split(${part()}, 2)[1] * ${part()} % 1000003L >> ${part()})`,
      () => `(int) Complex.imag(complex(${part()}, 1) ${this.pick('*', '/', '-')} complex(2, ${part()}))`,
      () => `(int) (1e3 * Math.${this.pick('sin', 'exp', 'sqrt', 'log', 'floor')}(${part()} / 7.0))`,
      () => `(${this.pick('byte', 'char', 'short', 'int')}) ((float) ${part()} * 1e7f)`,
      () => `(int) Times(| ${this.pick('long', 'double')}, 3 |).of(${part()})`,
      () => `cells[${this.subscript()}].${this.pick('value', 'along(2)', 'along(grid.rows)')}`,
      () => `grid.table[${this.subscript()}]`,
      () => `ramp(${this.index()} + 1)[${this.index()} / 2]`,
    );
  }

  protected override statement(depth: number): string {
    if (this.below(2) === 0) return super.statement(depth);
    const [x, y] = [`x${this.names++}`, `y${this.names++}`];
    const [target, value] = [this.element('A', 'C'), () => this.value(1)];
    const fill = () =>
      `for (${y} :- 0:${this.pick('5', `${x}.length`)}) ${x}[${y}] = ${this.within(y, value)};`;
    const scratch = () => `int[] ${x} = new int[${this.pick('5', '9', `${this.index()} + 5`)}]; ${fill()}`;
    const at = () => `${this.index()} % ${this.pick(5, 5, 5, 6)}`;
    const body = this.choose(
      () => `${scratch()} ${target} = ${x}[${at()}];`,
      () => `${scratch()} reverse(${x}, 0, ${at()}); ${target} += ${x}[1];`,
      () => `${scratch()} ${x}[0:2] += M[${this.index()}, 3:5] * 2; ${target} = ${x}[1] + ${x}.length;`,
      () =>
        `${scratch()} int[] ${y} = new int[5]; for (int n = 0; n < grid.rows; n++) { ${y}[n] += ${x}[n+1]; var old = ${x}; ${x} = ${y}; ${y} = old; } ${target} = ${x}[2];`,
      () =>
        `[long, complex][*,*] ${x} = new [long, complex][2,5]; ${x}[1, ${at()}] = [${value()}, 2i]; L[${this.index()}] += ${x}[1,2][0];`,
      () =>
        `int ${x} = ${value()} & 63; while (${x} > 1 && ${x} != 7) ${x} = ${x} % 2 == 0 ? ${x} / 2 : ${x} + 1; ${target} = ${x};`,
      () =>
        `switch (${value()} & 3) { case 0: ${target} = 1; case 2: s += ${value()}; break; default: ${super.statement(0)} }`,
      () =>
        `Cell ${x} = new Cell(${value()}); ${x}.next = new Cell(3); ${x}.value += ${value()}; ${target} = ${x}.along(${this.index()} / 12 + 1) + (int) ${x}.weight;`,
    );
    return `{ ${body} }`;
  }

  /** Without what would keep it from being one kernel. */
  private nativeLoop(): string {
    const body = this.within('i', () => `${this.statement(1)} ${this.statement(0)}`);
    return `foreach (i :- 1:11) { ${body.replace(/<\$.*?\$>/g, '').replaceAll('counted(', 'twice(')} }`;
  }

  private whole(declarations: string, loops: readonly string[]): string {
    const caught = loops.map(
      (loop) => `try { ${loop} } catch (RuntimeException e) { System.out.println(e); } show();`,
    );
    return [declarations, HELPERS, ...caught].join('\n');
  }
}
