/**
 * Keeps, beside each private scalar, where it is: a `Located` of runtime/schedule/sequential.ts, or null for
 * everywhere. With unplaced arrays it is always null, and V8 removes all of this.
 */
import type { Assign, Declare, Expression, If, Statement, Store, Variable } from '../../ir/ir.ts';
import { ownExpressions } from '../../ir/walk.ts';
import {
  assignedByTest,
  isComputation,
  isHandedOver,
  privateScalars,
  readBy,
  valuesIn,
  withOperandLoads,
} from '../../place/private-scalars.ts';
import { bytesOf } from '../../place/terms.ts';
import { Usage } from '../../place/variables.ts';
import { owing } from './arrays.ts';
import type { Emitter, Overrides } from './emitter.ts';
import { emitStatement } from './statements.ts';

class Tracker {
  /** Where the innermost test of private scalars runs. */
  private test: string | undefined;

  constructor(private readonly variables: ReadonlySet<Variable>) {}

  statement(node: Statement, emitter: Emitter): string | undefined {
    if ((node.kind === 'declare' || node.kind === 'assign') && this.variables.has(node.variable))
      return this.assignment(emitter, node);
    if (node.kind === 'store' && !node.continued && isComputation(node.value))
      return this.store(emitter, node);
    const assigned = node.kind === 'if' ? assignedByTest(node) : undefined;
    if (assigned?.length && assigned.every((variable) => this.variables.has(variable)))
      return this.privateTest(emitter, node as If, assigned);
    const shared = this.share(
      emitter,
      isHandedOver(node) ? new Usage([node]).free : readBy(ownExpressions(node)),
    );
    return shared ? shared + emitStatement(emitter, node) : undefined;
  }

  areEverywhere(variables: readonly Variable[], emitter: Emitter): string[] {
    return this.located(emitter, variables).map((at) => `${at}===null`);
  }

  private whereIs(emitter: Emitter, variable: Variable): string {
    return emitter.functionLocal(`${emitter.variable(variable)}At`, 'null');
  }

  private located(emitter: Emitter, variables: readonly Variable[]): string[] {
    return [...new Set(variables)]
      .filter((variable) => this.variables.has(variable))
      .map((variable) => this.whereIs(emitter, variable));
  }

  /** Sends variables to every processor. */
  private share(emitter: Emitter, variables: readonly Variable[]): string {
    return this.located(emitter, variables)
      .map((at) => `if(${at}!==null)${at}=${emitter.use('sequential')}.share(${at});`)
      .join('');
  }

  /** What must come before a computation, and where the scalars are that it takes values from. */
  private prepare(
    emitter: Emitter,
    value: Expression,
    others: readonly Expression[] = [],
  ): [string, string[]] {
    const values = valuesIn(value);
    const reads = values.filter(({ kind }) => kind === 'read');
    return [this.share(emitter, readBy([value, ...others], reads)), this.located(emitter, readBy(reads))];
  }

  /** Gives where a computation that has just been evaluated ran. */
  private settle(emitter: Emitter, operands: readonly string[], bytes: number): string {
    const isRemote = [
      owing(emitter),
      ...[...operands, ...(this.test ? [this.test] : [])].map((at) => `${at}!==null`),
    ];
    const call = `${emitter.use('sequential')}.compute([${operands.join()}],${bytes},${this.test ?? null})`;
    return `${isRemote.join('||')}?(${owing(emitter)}=false,${call}):null`;
  }

  private assignment(emitter: Emitter, node: Declare | Assign): string {
    const { value, variable } = node;
    const at = this.whereIs(emitter, variable);
    if (!value || !isComputation(value))
      return `${this.share(emitter, readBy(ownExpressions(node)))}${emitStatement(emitter, node)}${at}=null;`;
    const [before, operands] = this.prepare(emitter, value);
    return `${before}${emitStatement(emitter, { ...node, value: withOperandLoads(value) })}${at}=${this.settle(emitter, operands, bytesOf(variable.type))};`;
  }

  private store(emitter: Emitter, node: Store): string {
    const [before, operands] = this.prepare(emitter, node.value, [node.array, ...node.indices]);
    const offers = operands.map(
      (at) => `if(${at}!==null){${owing(emitter)}=true;${emitter.use('sequential')}.offer(${at});}`,
    );
    return (
      before +
      offers.join('') +
      emitStatement(emitter, operands.length > 0 ? { ...node, hasOperands: true } : node)
    );
  }

  /** Only those who make the test know whether the variables have changed, so the variables go to them. */
  private privateTest(emitter: Emitter, node: If, assigned: readonly Variable[]): string {
    const [before, operands] = this.prepare(emitter, node.condition);
    const [outcome, test, outer] = [emitter.temporary(), emitter.temporary(), this.test];
    const { declared } = new Usage([node]);
    const keeps = assigned
      .filter((variable) => !declared.has(variable))
      .map((variable) => {
        const at = this.whereIs(emitter, variable);
        return `${at}=${emitter.use('sequential')}.compute([${at}],${bytesOf(variable.type)},${test});`;
      });
    const decision = `${outcome}=${emitter.scalar(withOperandLoads(node.condition))};${test}=${this.settle(emitter, operands, 0)};`;
    this.test = test;
    const branches = `if(${outcome}){${emitter.statements(node.whenTrue)}}else{${emitter.statements(node.whenFalse)}}`;
    this.test = outer;
    return `${before}${decision}if(${test}!==null){${keeps.join('')}}${branches}`;
  }
}

/** Undefined for a body that has no private scalars. */
export function trackPrivateScalars(body: readonly Statement[]): Overrides | undefined {
  const variables = privateScalars(body);
  if (variables.size === 0) return undefined;
  const tracker = new Tracker(variables);
  return {
    statement: (node, emitter) => tracker.statement(node, emitter),
    areEverywhere: (shared, emitter) => tracker.areEverywhere(shared, emitter),
  };
}
