/** Makes Java programs of arithmetic and control flow from a seed. Each compiles, ends, and prints what it computes. */

const INTEGRAL = ['byte', 'short', 'char', 'int', 'long'] as const;
const NUMERIC = [...INTEGRAL, 'float', 'double'] as const;
const TYPES = [...NUMERIC, 'boolean'] as const;

type Type = (typeof TYPES)[number];
/** `integral` leaves out `float` and `double`. */
type Kind = 'integral' | 'numeric';

const INTS =
  '0 1 2 3 7 31 32 33 63 64 127 128 255 32767 65535 65536 1000000007 0x7fffffff 0x80000000 0xffffffff';
const LONGS =
  '0L 1L 0x7fffffffL 0x80000000L 0xffffffffL 0x100000000L 9007199254740993L 0x7fffffffffffffffL 0x8000000000000000L';
const REALS =
  '0.0 0.5 1.5 0.1 1e10 1e19 1e-320 1e308 2147483647.5 16777217.0 0.1f 2.5f 3e38f 1e-45f 16777216f Double.NaN';
const INTEGRAL_OPERATORS = '+ - * / % & | ^ << >> >>>'.split(' ');
const METHODS = 6;

const SUPPORT = `
  static void see(boolean x) { System.out.println("boolean " + x); }
  static void see(byte x) { System.out.println("byte " + x); }
  static void see(short x) { System.out.println("short " + x); }
  static void see(char x) { System.out.println("char " + (int) x); }
  static void see(int x) { System.out.println("int " + x); }
  static void see(long x) { System.out.println("long " + x); }
  static void see(float x) { System.out.println("float " + Float.floatToIntBits(x)); }
  static void see(double x) { System.out.println("double " + Double.doubleToLongBits(x)); }
  static void see(RuntimeException x) { System.out.println(x.getClass().getName()); }`;

/** What a hot program sees goes into one hash. */
const HOT_SUPPORT = `
  static long hash;
  static void see(long x) { hash = (hash ^ x ^ hash >>> 29) * 0x2545f4914f6cdd1dL + 1; }
  static void see(boolean x) { see(x ? 1 : 2); }
  static void see(double x) { see((long) x ^ (long) (x * 4096)); }`;
const HOT_ROUNDS = 9000;

/**
 * A `plain` program prints as it goes, and throws and catches exceptions. A `hot` one runs its methods in a long loop,
 * and keeps to what WebAssembly can take over: no objects, no exceptions, and no printing until the end.
 */
export type Style = 'plain' | 'hot';

class Generator {
  private state: number;
  private names = 0;
  /** The labels of the enclosing loops, whose counters are `label + 'Count'`. */
  private loops: string[] = [];
  /** The result types of the methods so far, which are all that the next may call. */
  private readonly methods: Type[] = [];
  private callsLeft = 0;

  private readonly isHot: boolean;

  constructor(seed: number, style: Style) {
    this.isHot = style === 'hot';
    this.state = seed;
  }

  program(name: string): string {
    const fields = TYPES.map(
      (type) =>
        `static ${type} ${type}Static = ${this.initial(type)}; ${type} ${type}Field = ${this.initial(type)};` +
        ` static ${type}[] ${type}Array = {${this.several(4, () => this.initial(type)).join(', ')}};`,
    );
    const methods = this.several(this.isHot ? METHODS / 2 : METHODS, () => this.method());
    const calls = this.methods.map((_, k) =>
      this.guarded(
        `see(method${k}(${this.isHot ? 'hash, (int) (hash >> 32)' : `${this.initial('long')}, ${this.initial('int')}`}))`,
      ),
    );
    const work = this.isHot
      ? [`for (int round = 0; round < ${HOT_ROUNDS}; round++) {`, ...calls, '}']
      : calls;
    const ending = this.isHot ? 'System.out.println(hash);' : '';
    const state = TYPES.map(
      (type) => `see(${type}Static); see(object.${type}Field); for (${type} x : ${type}Array) see(x);`,
    );
    const main = `public static void main(String[] args) {\n${[...work, ...state, ending].join('\n')}\n}`;
    const members = [
      `static ${name} object = new ${name}();`,
      this.isHot ? HOT_SUPPORT : SUPPORT,
      ...fields,
      ...methods,
      main,
    ];
    return `public class ${name} {\n${members.join('\n')}\n}\n`;
  }

  /** Mulberry32. */
  private bits(): number {
    let mixed = (this.state = (this.state + 0x6d2b79f5) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> 0;
  }

  private below(bound: number): number {
    return this.bits() % bound;
  }

  private pick<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)];
  }

  private oneOf(...makers: (() => string)[]): string {
    return this.pick(makers)();
  }

  private several(count: number, make: () => string): string[] {
    return Array.from({ length: count }, make);
  }

  private literal(kind: Kind): string {
    const hex = () => this.bits().toString(16).padStart(8, '0');
    const value = this.oneOf(
      () => this.pick(INTS.split(' ')),
      () => this.pick(LONGS.split(' ')),
      () => `0x${hex()}`,
      () => `0x${(hex() + hex()).slice(this.below(8))}L`,
      () => this.pick(["'a'", "'\\uffff'", String(this.below(100))]),
      () => this.pick((kind === 'numeric' ? REALS : INTS).split(' ')),
    );
    return this.below(4) ? value : `(-${value})`;
  }

  private initial(type: Type): string {
    return type === 'boolean' ? this.pick(['true', 'false']) : `(${type}) ${this.literal(kindOf(type))}`;
  }

  private variable(type: Type, depth: number): string {
    // One index in a few dozen is out of bounds.
    const index = () =>
      `(int) ${this.number('integral', depth - 1)} & ${this.below(20) || this.isHot ? 3 : 7}`;
    const places = [
      `${type}Local`,
      `${type}Local`,
      `${type}Static`,
      ...(this.isHot ? [] : [`object.${type}Field`]),
    ];
    return depth > 0 && this.below(4) === 0 ? `${type}Array[${index()}]` : this.pick(places);
  }

  private value(type: Type, depth: number): string {
    return type === 'boolean'
      ? this.condition(depth)
      : `((${type}) ${this.number(this.pick(['numeric', 'integral', kindOf(type)]), depth)})`;
  }

  private guarded(code: string): string {
    return this.isHot ? `${code};` : `try { ${code}; } catch (RuntimeException e) { see(e); }`;
  }

  /** An operator, then `suffix`, then the right operand. In a hot program, no division can overflow or throw. */
  private applied(operators: readonly string[], suffix: string, kind: Kind, operand: string): string {
    const operator = this.pick(operators);
    const safe = kind === 'integral' ? `(${operand} & ~2 | 1)` : `(float) ${operand}`;
    return `${operator}${suffix} ${this.isHot && '/%'.includes(operator) ? safe : operand}`;
  }

  private assignment(type: Type, depth: number): string {
    const target = this.variable(type, depth);
    if (type === 'boolean')
      return `${target} ${this.pick(['', '&', '|', '^'])}= ${this.condition(depth - 1)}`;
    return this.oneOf(
      () => `${target} = ${this.value(type, depth - 1)}`,
      () =>
        `${target} ${this.applied([...'+-*/%'], '=', 'numeric', this.number(this.pick(['numeric', kindOf(type)]), depth - 1))}`,
      () =>
        `${target} ${this.applied(kindOf(type) === 'integral' ? INTEGRAL_OPERATORS : ['+'], '=', 'integral', this.number('integral', depth - 1))}`,
      () => this.pick([`${target}++`, `${target}--`, `++${target}`, `--${target}`]),
    );
  }

  /** Calls are few, and never in loops, so that the running time stays small. */
  private call(types: readonly Type[], depth: number): string | undefined {
    const callable = this.methods.flatMap((type, k) => (types.includes(type) ? [k] : []));
    if (callable.length === 0 || this.loops.length > 0 || this.callsLeft-- <= 0) return undefined;
    return `method${this.pick(callable)}(${this.value('long', depth - 1)}, ${this.value('int', depth - 1)})`;
  }

  private number(kind: Kind, depth: number): string {
    const types = kind === 'integral' ? INTEGRAL : NUMERIC;
    const type = this.pick(this.below(2) ? types : (['int', 'long'] as const));
    const counter = () => (this.loops.length ? `${this.pick(this.loops)}Count` : this.literal(kind));
    if (depth <= 0)
      return this.below(3) ? this.variable(type, 0) : this.oneOf(() => this.literal(kind), counter);
    const operand = (wanted = kind) => this.number(wanted, depth - 1 - this.below(2));
    return this.oneOf(
      () => `(${operand()} ${this.applied([...'++--**/%'], '', kind, operand())})`,
      () =>
        `(${operand('integral')} ${this.applied(INTEGRAL_OPERATORS, '', 'integral', operand('integral'))})`,
      () =>
        `(${operand('integral')} ${this.applied(INTEGRAL_OPERATORS, '', 'integral', this.literal('integral'))})`,
      () => this.pick([`(- ${operand()})`, `(~${operand('integral')})`]),
      () => `(${this.condition(depth - 1)} ? ${operand()} : ${operand()})`,
      () => this.value(type, depth - 1),
      () => this.variable(type, depth),
      () => `(${this.assignment(type, depth)})`,
      () => this.call(types, depth) ?? `Math.${this.pick(['min', 'max'])}(${operand()}, ${operand()})`,
      () => (this.below(2) ? `Math.abs(${operand()})` : `Math.round(${operand('numeric')})`),
    );
  }

  private condition(depth: number): string {
    if (depth <= 0) return this.variable('boolean', 0);
    const kind = this.pick(['integral', 'numeric'] as const);
    const comparison = () =>
      `(${this.number(kind, depth - 1)} ${this.pick('< <= > >= == !='.split(' '))} ${this.number(kind, depth - 1)})`;
    return this.oneOf(
      comparison,
      comparison,
      () =>
        `(${this.condition(depth - 1)} ${this.pick('&& || & | ^ =='.split(' '))} ${this.condition(depth - 1)})`,
      () => this.call(['boolean'], depth) ?? `!${this.condition(depth - 1)}`,
      () => `(${this.assignment('boolean', depth)})`,
    );
  }

  private loop(result: Type, depth: number): string {
    const label = `loop${this.names++}`;
    const [counter, rounds] = [`${label}Count`, 1 + this.below(3)];
    const condition = this.below(2) ? '' : ` && ${this.condition(2)}`;
    this.loops.push(label);
    const body = this.block(result, depth - 1);
    this.loops.pop();
    return this.pick([
      `${label}: for (int ${counter} = 0; ${counter} < ${rounds}${condition}; ${counter}++) ${body}`,
      `int ${counter} = 0; ${label}: while (${counter}++ < ${rounds}${condition}) ${body}`,
      `long ${counter} = 0; ${label}: do ${body} while (++${counter} < ${rounds}${condition});`,
    ]);
  }

  private selection(result: Type, depth: number): string {
    const labels = ['case 0', 'case 1', 'case -1', 'case 2'];
    labels.splice(this.below(5), this.below(2), 'default');
    const cases = labels.map(
      (label) => `${label}: ${this.block(result, depth - 1)} ${this.pick(['break;', ''])}`,
    );
    return `switch (${this.value('int', 2)} % 3) {\n${cases.join('\n')}\n}`;
  }

  private jump(result: Type): string {
    const jumps = this.loops.flatMap((label) => [`break ${label}`, `continue ${label}`, 'break', 'continue']);
    const leaving = [
      `return ${this.value(result, 2)}`,
      ...(this.isHot ? [] : ['throw new IllegalStateException()']),
    ];
    return `if (${this.condition(2)} && ${this.condition(1)}) ${this.pick([...jumps, ...leaving])};`;
  }

  private statement(result: Type, depth: number): string {
    if (depth <= 0 || this.below(2)) {
      return this.oneOf(
        () => this.guarded(`see(${this.number('numeric', 3)})`),
        () => this.guarded(`see(${this.number('integral', 3)})`),
        () =>
          this.guarded(
            this.isHot
              ? `see(${this.condition(2)})`
              : `System.out.println(${this.condition(2)} + " " + (0 + ${this.number('integral', 2)}))`,
          ),
        () => this.guarded(this.assignment(this.pick(TYPES), 3)),
        () => `${this.assignment(this.pick(TYPES), 1)};`,
      );
    }
    const block = () => this.block(result, depth - 1);
    const caught = () => this.pick(['ArithmeticException', 'IndexOutOfBoundsException', 'RuntimeException']);
    const attempts = [
      () =>
        `try ${block()} catch (${caught()} thrown${this.names++}) ${block()}${this.below(2) ? '' : ` finally ${block()}`}`,
      () => `try ${block()} finally ${block()}`,
    ];
    return this.oneOf(
      () => `if (${this.condition(2)}) ${block()} else ${block()}`,
      () => this.loop(result, depth),
      () => this.selection(result, depth),
      () => this.jump(result),
      ...(this.isHot ? [] : attempts),
    );
  }

  private block(result: Type, depth: number, length = 1 + this.below(3)): string {
    return `{\n${this.several(length, () => this.statement(result, depth)).join('\n')}\n}`;
  }

  private method(): string {
    const result = this.pick([...TYPES, 'long', 'int'] as const);
    const locals = TYPES.filter((type) => type !== 'long' && type !== 'int').map(
      (type) => `${type} ${type}Local = ${this.initial(type)};`,
    );
    this.callsLeft = 2;
    const body = `${locals.join(' ')}\n${this.block(result, 2, 10)}\nreturn ${this.value(result, 3)};`;
    return `static ${result} method${this.methods.push(result) - 1}(long longLocal, int intLocal) {\n${body}\n}`;
  }
}

function kindOf(type: Type): Kind {
  return type === 'float' || type === 'double' ? 'numeric' : 'integral';
}

/** The text of a public class of that name. */
export function generateProgram(seed: number, name: string, style: Style): string {
  return new Generator(seed, style).program(name);
}
