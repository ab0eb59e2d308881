import { defaultOf, local, read } from '../ir/build.ts';
import type {
  Arithmetic,
  Comparison,
  Expression,
  MathCall,
  ScalarType,
  Statement,
  Unary,
  Variable,
} from '../ir/ir.ts';
import { hasOperations, withoutCertainOperations } from '../ir/operations.ts';
import { operandsOf } from '../ir/walk.ts';
import { changedBy, evaluations, isPure, readsAny } from './effects.ts';

/** The scalars of a value. They are still to be evaluated: in order, each once, and after all that was emitted. */
export type Values = readonly Expression[];

/** Deep enough for `2*(i+1)-j`. It bounds what repeating an expression costs. */
const DEEPEST_INVARIANT = 3;

/** Which operations count towards modelled time. Those that only steer loops and find elements do not. */
export type Counting = 'all' | 'all but int' | 'none';

/**
 * Collects statements. What an expression of the source assigns becomes a statement ahead of what is left of it,
 * so values that come earlier may have to be saved in temporaries first. These methods save as few as they can,
 * which keeps subscripts recognisable.
 */
export class Builder {
  private statements: Statement[] = [];
  /** The locals that keep their first value throughout their scope. */
  private readonly fixed = new Set<Variable>();

  constructor(private counting: Counting) {}

  /** Marks an operation of the source as so many, if it counts where it stands. */
  counted(node: Unary | Arithmetic | Comparison | MathCall, operations = 1): Expression {
    const { type } = node.kind === 'comparison' ? node.left : node;
    const isFree = type === 'ref' || type === 'boolean' || (type === 'int' && this.counting !== 'all');
    return isFree || this.counting === 'none' ? node : { ...node, operations };
  }

  get counts(): boolean {
    return this.counting !== 'none';
  }

  /** Lowers with no more counted than this. */
  countingOnly<Result>(counting: Counting, build: () => Result): Result {
    const outer = this.counting;
    this.counting = outer === 'none' ? outer : counting;
    const result = build();
    this.counting = outer;
    return result;
  }

  emit(statement: Statement): void {
    this.statements.push(statement);
  }

  emitAll(statements: readonly Statement[]): void {
    for (const statement of statements) this.emit(statement);
  }

  /** Gives what `build` emits, instead of emitting it. */
  capture<Result>(build: () => Result): [Statement[], Result] {
    const outer = this.statements;
    const inner: Statement[] = (this.statements = []);
    const result = build();
    this.statements = outer;
    return [inner, result];
  }

  block(build: () => void): Statement[] {
    return this.capture(build)[0];
  }

  /** A local that is never assigned after its declaration, which is left to the caller. */
  fixedLocal(name: string, type: ScalarType): Variable {
    const variable = local(name, type);
    this.fixed.add(variable);
    return variable;
  }

  /** Declares locals for results that are assigned in nested statements. */
  results(types: readonly ScalarType[]): Variable[] {
    const variables = types.map((type) => local('result', type));
    for (const variable of variables)
      this.emit({ kind: 'declare', variable, value: defaultOf(variable.type) });
    return variables;
  }

  /** Evaluates it now, into a temporary. */
  save(value: Expression, name = value.kind === 'read' ? value.variable.name : 'value'): Expression {
    const variable = this.fixedLocal(name, value.type);
    this.emit({ kind: 'declare', variable, value });
    return read(variable);
  }

  /** It is cheap, and gives the same wherever it is evaluated. */
  isInvariant(value: Expression, depth = DEEPEST_INVARIANT): boolean {
    if (value.kind === 'constant' || value.kind === 'typeConstant') return true;
    if (value.kind === 'read') return this.fixed.has(value.variable);
    const isIndexArithmetic = value.type === 'int' && (value.kind === 'arithmetic' || value.kind === 'unary');
    return (
      isIndexArithmetic &&
      depth > 0 &&
      operandsOf(value).every((operand) => this.isInvariant(operand, depth - 1)) &&
      isPure(value)
    );
  }

  /** Gives values that stay the same whatever runs later. */
  freeze(values: Values, name?: string): Values {
    return values.map((value) => {
      if (!this.isInvariant(value)) return this.save(value, name);
      // It counts once, here, however often it is repeated.
      if (hasOperations(value)) this.save(value, name);
      return withoutCertainOperations(value);
    });
  }

  /** Gives pure values, which `later` does not change. They can be reordered, repeated or dropped. */
  settle(values: Values, later: readonly Statement[] = []): Values {
    if (values.every((value) => this.isInvariant(value))) return values;
    const mayChange = changedBy([...evaluations(values), ...later]);
    return values.map((value) => (isPure(value) && !readsAny(value, mayChange) ? value : this.save(value)));
  }

  /** Like `settle`, and each is cheap to repeat. */
  share(values: Values): Values {
    return this.settle(values).map((value) => (value.kind === 'read' ? value : this.freeze([value])[0]));
  }

  /** Lowers operands from left to right. */
  ordered(operands: readonly (() => Values)[]): Values[] {
    const lengths: number[] = [];
    let pending: Expression[] = [];
    for (const operand of operands) {
      const [statements, values] = this.capture(operand);
      if (statements.length) pending = [...this.settle(pending, statements)];
      this.emitAll(statements);
      pending.push(...values);
      lengths.push(values.length);
    }
    let start = 0;
    return lengths.map((length) => pending.slice(start, (start += length)));
  }

  /** Evaluates values for their effects alone. */
  discard(values: Values): void {
    this.emitAll(evaluations(values.filter((value) => !isPure(value))));
  }
}
