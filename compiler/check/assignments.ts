/** Definite assignment (JLS chapter 16), and with it the rules for `final` and for captured variables. */
import { spanText, type Span } from '../source.ts';
import type { Code } from './code.ts';
import type { FieldInfo } from './declarations/field.ts';
import { Local } from './names/scope.ts';
import type { VariableSymbol } from './symbols.ts';
import type { Expression, Jump, Label, Loop, RangeLoop, Statement, Switch, Target, Try } from './typed.ts';
import { BOOLEAN, scalarCount, type Type } from './types.ts';
import { operandsOf, placementOperands } from './walk.ts';

/** Sets of bits, one for each variable. A tuple has one for each element, so that it can be filled one by one. */
interface State {
  readonly assigned: bigint;
  readonly unassigned: bigint;
}

/** Where control cannot get, anything is true. */
const UNREACHED: State = { assigned: -1n, unassigned: -1n };

function meet(one: State, other: State): State {
  return { assigned: one.assigned & other.assigned, unassigned: one.unassigned & other.unassigned };
}

function bitsOf(first: number, type: Type): bigint {
  return ((1n << BigInt(scalarCount(type))) - 1n) << BigInt(first);
}

interface Exit {
  readonly kind: Jump['kind'] | 'return';
  readonly label?: Label;
  readonly span: Span;
  state: State;
}

/** The `if` statements that stand for `assert`. Java may skip those, so nothing counts on what they assign. */
export const assertions = new WeakSet<Statement>();

/** `finals` are the blank final fields that the statements have to assign. */
export function checkAssignments(
  code: Code,
  statements: readonly Statement[],
  finals: readonly FieldInfo[] = [],
): void {
  new Flow(code).check(statements, finals);
}

class Flow {
  private state: State = { assigned: 0n, unassigned: 0n };
  private readonly firstBits = new Map<VariableSymbol, number>();
  private bitCount = 0;
  private exits: Exit[] = [];
  /** What has been assigned since the innermost `try` began. */
  private touched = 0n;

  constructor(private readonly code: Code) {}

  check(statements: readonly Statement[], finals: readonly FieldInfo[]): void {
    for (const field of finals) this.declare(field);
    this.statements(statements);
    const { assigned } = this.exits.reduce((state, exit) => meet(state, exit.state), this.state);
    const { method } = this.code;
    for (const field of finals) {
      if (!(bitsOf(this.firstBits.get(field)!, field.type) & ~assigned)) continue;
      const isWritten = method && method.declaration.span !== method.owner!.span;
      const message = `the final field '${field.name}' might not be given a value`;
      this.code.errorIfParsed(isWritten ? method.span : field.span, message);
    }
  }

  private declare(variable: VariableSymbol): bigint {
    if (!this.firstBits.has(variable)) {
      this.firstBits.set(variable, this.bitCount);
      this.bitCount += scalarCount(variable.type);
    }
    const bits = bitsOf(this.firstBits.get(variable)!, variable.type);
    this.state = { assigned: this.state.assigned & ~bits, unassigned: this.state.unassigned | bits };
    return bits;
  }

  private mark(bits: bigint): void {
    this.touched |= bits;
    this.state = { assigned: this.state.assigned | bits, unassigned: this.state.unassigned & ~bits };
  }

  /** The variable that an expression is, or is an element of, if it is one that matters here. */
  private locate(node: Expression): { variable: VariableSymbol; first?: number } | undefined {
    if (node.kind === 'local') return { variable: node.variable, first: this.firstBits.get(node.variable) };
    if (node.kind === 'field') {
      const first = this.firstBits.get(node.field);
      if (first === undefined) return undefined;
      const isPlain = node.object ? node.object.kind === 'this' : spanText(node.span) === node.field.name;
      return isPlain ? { variable: node.field, first } : undefined;
    }
    if (node.kind !== 'component' || node.tuple.type.kind !== 'tuple') return undefined;
    const whole = this.locate(node.tuple);
    if (whole?.first === undefined) return whole;
    const before = node.tuple.type.elements.slice(0, node.index);
    return { ...whole, first: before.reduce((first, type) => first + scalarCount(type), whole.first) };
  }

  private write(target: Target): void {
    const place = this.locate(target);
    if (!place) return;
    const { variable, first } = place;
    const bits = first === undefined ? 0n : bitsOf(first, target.type);
    if (first === undefined || bits & ~this.state.unassigned) {
      if (variable.kind !== 'global' && variable.isFinal) {
        this.code.error(target.span, `the final variable '${variable.name}' might already have a value`);
      } else if (variable instanceof Local && variable.capturedAt) {
        const message = `a class can use the local variable '${variable.name}' only if it is never changed`;
        this.code.error(variable.capturedAt, message, 'copy it to a final variable');
      }
    }
    if (bits) this.mark(bits);
  }

  private expression(node: Expression): void {
    const place = this.locate(node);
    if (place) {
      const bits = place.first === undefined ? 0n : bitsOf(place.first, node.type);
      if (!(bits & ~this.state.assigned)) return;
      this.code.errorIfParsed(node.span, `'${place.variable.name}' might not have a value yet`);
      this.state = { ...this.state, assigned: this.state.assigned | bits };
      return;
    }
    switch (node.kind) {
      case 'invalid':
        // What is wrong might have assigned anything.
        this.state = { ...this.state, assigned: -1n };
        return;
      case 'assign':
      case 'update':
        if (node.kind === 'update' || !this.locate(node.target)) this.expression(node.target);
        this.expression(node.value);
        return this.write(node.target);
      case 'logical':
      case 'conditional':
        this.state = meet(...this.condition(node));
        return;
      case 'sequence':
        this.statements(node.statements);
    }
    for (const operand of operandsOf(node)) this.expression(operand);
  }

  /** The states when true and when false. */
  private condition(node: Expression): [State, State] {
    if (node.kind === 'constant' && node.type === BOOLEAN) {
      return node.value ? [this.state, UNREACHED] : [UNREACHED, this.state];
    }
    if (node.kind === 'unary' && node.operator === '!') {
      const [whenTrue, whenFalse] = this.condition(node.operand);
      return [whenFalse, whenTrue];
    }
    if (node.kind === 'logical') {
      const [leftTrue, leftFalse] = this.condition(node.left);
      this.state = node.operator === '&&' ? leftTrue : leftFalse;
      const [whenTrue, whenFalse] = this.condition(node.right);
      return node.operator === '&&'
        ? [whenTrue, meet(leftFalse, whenFalse)]
        : [meet(leftTrue, whenTrue), whenFalse];
    }
    if (node.kind === 'conditional') {
      const [one, other] = this.condition(node.condition).map((state, k) => {
        this.state = state;
        return this.condition(k === 0 ? node.whenTrue : node.whenFalse);
      });
      return [meet(one[0], other[0]), meet(one[1], other[1])];
    }
    this.expression(node);
    return [this.state, this.state];
  }

  private expressions(nodes: readonly (Expression | undefined)[]): void {
    for (const node of nodes) if (node) this.expression(node);
  }

  private statements(nodes: readonly Statement[]): void {
    for (const node of nodes) this.statement(node);
  }

  private from(state: State, node: Statement | undefined): State {
    this.state = state;
    if (node) this.statement(node);
    return this.state;
  }

  /** Lets the jumps to a label rejoin the flow. */
  private land(kind: Jump['kind'], label: Label | undefined): void {
    if (!label) return;
    this.exits = this.exits.filter((exit) => {
      const lands = exit.kind === kind && exit.label === label;
      if (lands) this.state = meet(this.state, exit.state);
      return !lands;
    });
  }

  private statement(node: Statement): void {
    switch (node.kind) {
      case 'block':
        this.statements(node.statements);
        return this.land('break', node.label);
      case 'declare': {
        const bits = node.variable instanceof Local ? this.declare(node.variable) : 0n;
        if (!node.value) return;
        this.expression(node.value);
        return this.mark(bits);
      }
      case 'evaluate':
        return this.expression(node.value);
      case 'if': {
        const skipped = assertions.has(node) ? this.state : UNREACHED;
        const [whenTrue, whenFalse] = this.condition(node.condition);
        this.state = [
          this.from(whenTrue, node.whenTrue),
          this.from(whenFalse, node.whenFalse),
          skipped,
        ].reduce(meet);
        return;
      }
      case 'loop':
        return this.repeat(node.label, () => this.iteration(node));
      case 'rangeLoop':
        this.expressions(node.ranges.flatMap(({ low, high, step }) => [low, high, step]));
        this.expressions(node.dependsOn ?? []);
        return this.repeat(node.label, () => this.rangeIteration(node));
      case 'each': {
        // No statement can count on another having run.
        const before = this.state.assigned;
        let assigned = before;
        for (const task of node.statements)
          assigned |= this.from({ ...this.state, assigned: before }, task).assigned;
        this.state = { ...this.state, assigned };
        return;
      }
      case 'switch':
        return this.switch(node);
      case 'break':
      case 'continue':
        return this.leave({ ...node, state: this.state });
      case 'return':
        this.expressions([node.value]);
        return this.leave({ ...node, state: this.state });
      case 'throw':
        this.expression(node.value);
        this.state = UNREACHED;
        return;
      case 'try':
        return this.try(node);
      case 'construct':
        this.expressions([...node.hidden.map(({ value }) => value), ...node.arguments]);
        if (node.method.owner === this.code.owner) this.mark((1n << BigInt(this.bitCount)) - 1n);
        return;
      case 'debugPrint':
        return this.expressions([node.stream, ...node.arguments]);
      case 'placed':
        this.expressions(placementOperands(node.on));
        return this.statement(node.body);
      case 'noCommunication':
        return this.statement(node.body);
    }
  }

  private leave(exit: Exit): void {
    this.exits.push(exit);
    this.state = UNREACHED;
  }

  /** `iterate` goes once round the loop, and returns the state in which the loop ends by itself. */
  private repeat(label: Label, iterate: () => State): void {
    const entry = this.state;
    let after = iterate();
    const assignedInLoop = entry.unassigned & ~this.state.unassigned;
    if (assignedInLoop && entry !== UNREACHED) {
      this.state = { ...entry, unassigned: entry.unassigned & ~assignedInLoop };
      after = iterate();
    }
    this.state = after;
    this.land('break', label);
  }

  private iteration({ testsFirst, condition, body, updates, label }: Loop): State {
    let after = UNREACHED;
    if (testsFirst) [this.state, after] = this.condition(condition);
    this.statement(body);
    this.land('continue', label);
    this.statements(updates);
    if (!testsFirst) [this.state, after] = this.condition(condition);
    return after;
  }

  private rangeIteration({ mask, on, body, label }: RangeLoop): State {
    const after = this.state;
    let skipped = UNREACHED;
    if (mask) [this.state, skipped] = this.condition(mask);
    this.expressions(placementOperands(on));
    this.state = meet(this.from(this.state, body), skipped);
    this.land('continue', label);
    return after;
  }

  private switch({ selector, cases, label }: Switch): void {
    this.expression(selector);
    let selected = this.state;
    this.state = UNREACHED;
    for (const { statements } of cases) {
      this.state = meet(this.state, selected);
      this.statements(statements);
      // A jump to a later case passes over these declarations.
      for (const declared of statements) {
        if (declared.kind !== 'declare' || !(declared.variable instanceof Local)) continue;
        const bits = bitsOf(this.firstBits.get(declared.variable)!, declared.variable.type);
        selected = { assigned: selected.assigned & ~bits, unassigned: selected.unassigned | bits };
      }
    }
    if (cases.every(({ value }) => value !== undefined)) this.state = meet(this.state, selected);
    this.land('break', label);
  }

  private try({ body, catches, finalizer }: Try): void {
    const { state: entry, exits: outerExits, touched: outerTouched } = this;
    const interrupted = (): State => ({ ...entry, unassigned: entry.unassigned & ~this.touched });
    this.exits = [];
    this.touched = 0n;
    const completed = this.from(entry, body);
    const thrown = interrupted();
    let end = catches.reduce((state, clause) => meet(state, this.from(thrown, clause.body)), completed);
    if (finalizer) {
      const passing = [...this.exits];
      const last = this.from(interrupted(), finalizer);
      const through = ({ assigned, unassigned }: State): State => ({
        assigned: assigned | last.assigned,
        unassigned: unassigned & last.unassigned,
      });
      for (const exit of passing) exit.state = through(exit.state);
      end = through(end);
    }
    this.state = end;
    this.exits = [...outerExits, ...this.exits];
    this.touched |= outerTouched;
  }
}
