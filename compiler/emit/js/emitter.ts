/**
 * IR to JavaScript. An `Emitter` makes one function:
 *
 *     const emitter = new Emitter(linker, { name: 'f' });
 *     const code = emitter.link(parameters.flatMap((p) => emitter.declare(p)), emitter.statements(body));
 *
 * A `long` is two `int`s, and a boolean a JavaScript boolean. The text of an expression can stand as the operand
 * of any operator. Nothing tests for null: V8's `TypeError` becomes a `NullPointerException` where it is caught.
 */
import type {
  Expression,
  Label,
  Load,
  Procedure,
  ScalarType,
  Statement,
  Store,
  Variable,
} from '../../ir/ir.ts';
import { certainOperations, countsBefore } from '../../ir/operations.ts';
import { positionOf, type Span } from '../../source.ts';
import { emitScalar } from './expressions.ts';
import type { Code, Linker } from './linker.ts';
import { emitLong, type Halves } from './longs.ts';
import { emitStatement } from './statements.ts';

/** Each may decline, by giving nothing. */
export interface Overrides {
  /** A name or a property. The high half of a `long` has `H` appended. */
  variable?(variable: Variable): string | undefined;
  /** An expression for the element as its plane holds it: a boolean as 0 or 1, and a `long` as a bigint. */
  load?(node: Load, emitter: Emitter): string | undefined;
  /** A statement. `Emitter.planeValue` gives what to store. */
  store?(node: Store, emitter: Emitter): string | undefined;
  statement?(node: Statement, emitter: Emitter): string | undefined;
  /** Tests that all hold while every processor has these variables. */
  areEverywhere?(variables: readonly Variable[], emitter: Emitter): string[];
}

export interface EmitterOptions {
  /** As a stack trace shows it; empty for top-level code. */
  readonly name: string;
  /** The procedure that this is the code of, so that it can call itself directly. */
  readonly procedure?: Procedure;
  /** Library code is left out of stack traces. */
  readonly isLibrary?: boolean;
  /** The types of what `return` gives. */
  readonly results?: readonly ScalarType[];
  readonly journaled?: boolean;
  /** Leaves out the polls of the stop flag in loops, for code whose caller keeps each run short. */
  readonly neverPolls?: boolean;
  /** Whether it runs the program's own operations, and so must count them. */
  readonly counts?: boolean;
  readonly overrides?: Overrides;
}

/** Expressions to be evaluated in order, for their effects and for the temporaries that they assign. */
export type Setup = string[];

/** No generated text has this character otherwise, since `JSON.stringify` escapes it. */
const MARK = '\0';
/** Each is a parameter, and a function can have only so many. */
const MOST_NAMED_CONSTANTS = 4000;
/** Only a huge method is stopped while it is compiled. */
const STATEMENTS_BETWEEN_POLLS = 2000;
const ATOM = /^(?:[\w$]+|\(-\d+\))$/;

export class Emitter {
  /** Whether the code being emitted runs in a `forall`, and must announce its writes to `runtime.journal`. */
  journaled: boolean;
  /** Gives an expression that adds to a local count of operations, where there is one. */
  tally: ((operations: number) => string) | undefined;
  private readonly constants = new Map<string, unknown>();
  private readonly constantNames = new Map<unknown, string>();
  private readonly furtherConstants: unknown[] = [];
  private readonly names = new Map<Variable | Label, string>();
  private readonly declared = new Set<Variable>();
  private readonly functionLocals = new Map<string, string>();
  private readonly places: Span[] = [];
  private emitted = 0;
  private liveTemporaries = 0;
  private mostTemporaries = 0;
  private nextName = 0;

  constructor(
    readonly linker: Linker,
    readonly options: EmitterOptions,
  ) {
    this.journaled = options.journaled ?? false;
  }

  /** The name under which generated code finds an object of the compiler's, or any other value. */
  constant(value: unknown): string {
    let name = this.constantNames.get(value);
    if (name) return name;
    if (this.constantNames.size < MOST_NAMED_CONSTANTS) {
      this.constants.set((name = `k${this.constantNames.size}`), value);
    } else {
      this.constants.set('further', this.furtherConstants);
      name = `further[${this.furtherConstants.push(value) - 1}]`;
    }
    this.constantNames.set(value, name);
    return name;
  }

  /** Makes a helper of runtime/core/support.ts available under its name. */
  use(name: string): string {
    if (!this.constants.has(name)) this.constants.set(name, this.linker.support(name));
    return name;
  }

  /** A call of such a helper. If it may throw, `span` is the place to blame. */
  help(name: string, operands: readonly string[], span?: Span): string {
    return `${span ? this.at(span) : ''}${this.use(name)}(${operands.join()})`;
  }

  /** Goes before a token that may throw or call. It becomes a line break, which stack traces map back to `span`. */
  at(span: Span): string {
    return this.options.isLibrary ? '' : `${MARK}${this.places.push(span) - 1}${MARK}`;
  }

  /** An identifier that nothing else has. The caller declares it. */
  fresh(hint: string): string {
    return `${hint.replace(/\W/g, '').replace(/^\d/, '_')}_${this.nextName++}`;
  }

  /** A variable that is free until the end of the statement being emitted, with all that is nested in it. */
  temporary(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, ++this.liveTemporaries);
    return `t${this.liveTemporaries - 1}`;
  }

  /** Declares a variable once for the whole function. */
  functionLocal(name: string, initial: string): string {
    this.functionLocals.set(name, initial);
    return name;
  }

  /** Evaluates `text` in `setup`, and gives something that can be read repeatedly for the rest of the expression. */
  hold(text: string, setup: Setup): string {
    if (ATOM.test(text)) return text;
    const temporary = this.temporary();
    setup.push(`${temporary}=${text}`);
    return temporary;
  }

  variable(variable: Variable): string {
    const overridden = this.options.overrides?.variable?.(variable);
    if (overridden) return overridden;
    if (variable.storage === 'global') return `${this.constant(this.linker.cell(variable))}.value`;
    return this.nameOf(variable);
  }

  /** One name, or two for a `long`. */
  slotsOf(variable: Variable): string[] {
    const name = this.variable(variable);
    return variable.type === 'long' ? [name, `${name}H`] : [name];
  }

  /** Like `slotsOf`, for where the function declares the variable. */
  declare(variable: Variable): string[] {
    this.declared.add(variable);
    return this.slotsOf(variable);
  }

  /** Whether it is a local that has been through `declare`. */
  isDeclared(variable: Variable): boolean {
    return this.declared.has(variable);
  }

  label(label: Label): string {
    return this.nameOf(label);
  }

  /** Wraps the body of a loop, so that `continue` can leave it. */
  iteration(label: Label, body: string): string {
    return `${this.label(label)}C:{${body}}`;
  }

  /** A statement that throws `Interruption` if the stop flag is set. */
  poll(): string {
    return this.options.neverPolls ? '' : `if(${this.use('stop')}[0]!==0)${this.use('interrupt')}();`;
  }

  /** What adds to the count of operations. */
  counting(operations: number | string): Setup {
    if (!this.options.counts || operations === 0) return [];
    const isLocal = this.tally && typeof operations === 'number';
    return [isLocal ? this.tally!(operations) : `${this.use('operations')}[0]+=${operations}`];
  }

  /** Like `scalar`, for an expression that its statement has not counted, since it may run never or often. */
  counted(node: Expression): string {
    return after(this.counting(certainOperations(node)), this.scalar(node));
  }

  /** Of any type but `long`. */
  scalar(node: Expression): string {
    return emitScalar(this, node);
  }

  long(node: Expression, setup: Setup): Halves {
    return emitLong(this, node, setup);
  }

  /** Evaluates an expression of any type in `setup`, and holds each of its slots. */
  held(node: Expression, setup: Setup): string[] {
    return node.type === 'long' ? [...this.long(node, setup)] : [this.hold(this.scalar(node), setup)];
  }

  /** One expression for each slot. They must all be evaluated, in order. */
  slots(node: Expression): string[] {
    if (node.type !== 'long') return [this.scalar(node)];
    const setup: Setup = [];
    const [low, high] = this.long(node, setup);
    return [after(setup, low), high];
  }

  /** The value as the plane of an array holds it. */
  planeValue(node: Expression): string {
    if (node.type === 'boolean') return `(${this.scalar(node)}?1:0)`;
    if (node.type !== 'long') return this.scalar(node);
    const setup: Setup = [];
    const [low, high] = this.long(node, setup);
    const halves = this.use('halves');
    return after([...setup, `${halves}[0]=${low}`, `${halves}[1]=${high}`], `${this.use('wide')}[0]`);
  }

  statements(body: readonly Statement[]): string {
    const counts = countsBefore(body);
    return body.map((node, k) => perform(this.counting(counts[k])) + this.statement(node)).join('');
  }

  statement(node: Statement): string {
    if (++this.emitted % STATEMENTS_BETWEEN_POLLS === 0) (this.linker.support('interrupt') as () => void)();
    const live = this.liveTemporaries;
    const text = this.options.overrides?.statement?.(node, this) ?? emitStatement(this, node);
    this.liveTemporaries = live;
    // V8 blames the first operation of a statement on the statement's start.
    const start = text.indexOf(MARK);
    return start > 0 ? text.slice(start, text.indexOf(MARK, start + 1) + 1) + text : text;
  }

  /** Compiles the function, which is `self` in its own body. This can be done at any time while the program runs. */
  link(parameters: readonly string[], body: string): Code {
    const locals = [
      ...Array.from({ length: this.mostTemporaries }, (_, k) => `t${k}`),
      ...Array.from(this.functionLocals, ([name, initial]) => `${name}=${initial}`),
    ];
    const declarations = locals.length ? `var ${locals.join()};` : '';
    const pieces = `function self(${parameters.join()}){${declarations}${body}}`.split(MARK);
    const spans = pieces.filter((_, k) => k % 2 === 1).map((place) => this.places[Number(place)]);
    return this.linker.link({
      name: this.options.name,
      text: pieces.filter((_, k) => k % 2 === 0).join('\n'),
      constants: this.constants,
      placeOf: placesOfLines(spans),
    });
  }

  private nameOf(named: Variable | Label): string {
    let name = this.names.get(named);
    if (!name) this.names.set(named, (name = this.fresh(named.name)));
    return name;
  }
}

/** The first line precedes every mark, and counts as the second. */
function placesOfLines(spans: readonly Span[]): (line: number) => string | undefined {
  return (line) => {
    const span = spans[Math.max(0, line - 1)];
    if (!span) return undefined;
    const position = positionOf(span.source, span.start);
    return `${span.source.name}:${position.line}:${position.column}`;
  };
}

/** An expression that runs `setup` and gives `value`. */
export function after(setup: Setup, value: string): string {
  return setup.length ? `(${setup.join()},${value})` : value;
}

/** A statement that runs `setup`. */
export function perform(setup: Setup): string {
  return setup.length ? `${setup.join()};` : '';
}

export function numberText(value: number): string {
  return Object.is(value, -0) ? '(-0)' : value < 0 ? `(${value})` : String(value);
}

export function property(key: string): string {
  return `[${JSON.stringify(key)}]`;
}
