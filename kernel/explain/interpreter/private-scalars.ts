/** Follows where each private scalar is, as the code from compiler/emit/js/private-scalars.ts does. */
import type { Assign, Declare, Expression, If, Statement, Store, Variable } from '../../../compiler/ir/ir.ts';
import { ownExpressions } from '../../../compiler/ir/walk.ts';
import { memoize } from '../../../compiler/memoize.ts';
import {
  assignedByTest,
  isComputation,
  isHandedOver,
  privateScalars,
  readBy,
  valuesIn,
  withOperandLoads,
} from '../../../compiler/place/private-scalars.ts';
import { bytesOf } from '../../../compiler/place/terms.ts';
import { Usage } from '../../../compiler/place/variables.ts';
import type { Located } from '../../../runtime/schedule/sequential.ts';
import { Unknown, unknownAmong, type Value } from '../state/values.ts';
import type { Evaluate, Execute, Frame, Scope, ScopeOptions } from './scope.ts';
import { compileBranches, compileStatement } from './statements.ts';

/** Stands for the slot that says where a variable is. */
const whereIs = memoize((_: Variable) => ({}));

function isSamePlace(a: Value, b: Value): boolean {
  if (a === null || b === null || a instanceof Unknown || b instanceof Unknown) return a === b;
  const [first, second] = [a, b] as Located[];
  const keys = ['layout', 'owner', 'site', 'bytes'] as const;
  return !first.sentTo && !second.sentTo && keys.every((key) => first[key] === second[key]);
}

class Tracker {
  /** The slot that says where the innermost test of private scalars runs. */
  private test: number | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly variables: ReadonlySet<Variable>,
  ) {}

  statement(node: Statement): Execute {
    if ((node.kind === 'declare' || node.kind === 'assign') && this.variables.has(node.variable))
      return this.assignment(node);
    if (node.kind === 'store' && !node.continued && isComputation(node.value)) return this.store(node);
    const assigned = node.kind === 'if' ? assignedByTest(node) : undefined;
    if (assigned?.length && assigned.every((variable) => this.variables.has(variable)))
      return this.privateTest(node as If, assigned);
    const used = isHandedOver(node) ? new Usage([node]).free : readBy(ownExpressions(node));
    return this.sharing(used, compileStatement(this.scope, node));
  }

  private slotsOf(variables: readonly Variable[]): number[] {
    const own = [...new Set(variables)].filter((variable) => this.variables.has(variable));
    return own.map((variable) => this.scope.slotOf(whereIs(variable)));
  }

  /** A variable that stays where it is has not changed, even if an unknown value decides whether it is assigned. */
  private move(frame: Frame, slot: number, place: Value): void {
    if (!isSamePlace(frame.get(slot), place)) this.scope.interpreter.memory.write(frame, slot, place);
  }

  /** Calls `use` with the place of each variable that is not everywhere. */
  private each(frame: Frame, slots: readonly number[], use: (place: Located, slot: number) => void): void {
    for (const slot of slots) {
      const place = frame.get(slot);
      if (place instanceof Unknown) this.scope.interpreter.findings.gap('holder', place);
      else if (place) use(place as Located, slot);
    }
  }

  /** Sends variables to every processor first. */
  private sharing(variables: readonly Variable[], execute: Execute): Execute {
    const [slots, { sequential }] = [this.slotsOf(variables), this.scope.interpreter.model];
    if (slots.length === 0) return execute;
    return (frame) => {
      this.each(frame, slots, (place, slot) => this.move(frame, slot, sequential.share(place)));
      return execute(frame);
    };
  }

  /** `compile` gets the slots for the scalars that a computation takes values from. Its other ones are shared. */
  private computing(
    value: Expression,
    others: readonly Expression[],
    compile: (operands: number[]) => Execute,
  ): Execute {
    const reads = valuesIn(value).filter(({ kind }) => kind === 'read');
    return this.sharing(readBy([value, ...others], reads), compile(this.slotsOf(readBy(reads))));
  }

  /** Gives where a computation that has just been evaluated ran. */
  private settle(operands: readonly number[], bytes: number, test = this.test): Evaluate {
    const { model, findings } = this.scope.interpreter;
    return (frame) => {
      if (!model.runner.hasPlacedArrays) return null;
      const [places, place] = [
        operands.map((slot) => frame.get(slot)),
        test === undefined ? null : frame.get(test),
      ];
      const unknown = unknownAmong([...places, place]);
      if (!unknown) return model.sequential.compute(places as Located[], bytes, place as Located | null);
      findings.gap('holder', unknown);
      model.sequential.takeOperands();
      return unknown;
    };
  }

  private assignment(node: Declare | Assign): Execute {
    const { scope } = this;
    const { value, variable } = node;
    const [slot] = this.slotsOf([variable]);
    const placing = (statement: Statement, settle: Evaluate): Execute => {
      const execute = compileStatement(scope, statement);
      return (frame) => {
        execute(frame);
        if (node.kind === 'declare') scope.interpreter.memory.declare(frame, slot, settle(frame));
        else this.move(frame, slot, settle(frame));
        return undefined;
      };
    };
    if (!value || !isComputation(value))
      return this.sharing(
        readBy(ownExpressions(node)),
        placing(node, () => null),
      );
    return this.computing(value, [], (operands) =>
      placing({ ...node, value: withOperandLoads(value) }, this.settle(operands, bytesOf(variable.type))),
    );
  }

  private store(node: Store): Execute {
    const [execute, { sequential }] = [compileStatement(this.scope, node), this.scope.interpreter.model];
    return this.computing(node.value, [node.array, ...node.indices], (operands) => (frame) => {
      this.each(frame, operands, (place) => sequential.offer(place));
      return execute(frame);
    });
  }

  private privateTest(node: If, assigned: readonly Variable[]): Execute {
    const { scope } = this;
    return this.computing(node.condition, [], (operands) => {
      const [condition, settle] = [
        scope.expression(withOperandLoads(node.condition)),
        this.settle(operands, 0),
      ];
      const [test, outer, { declared }] = [scope.slotOf(), this.test, new Usage([node])];
      const keeps = assigned
        .filter((variable) => !declared.has(variable))
        .map((variable) => {
          const [slot] = this.slotsOf([variable]);
          return { slot, bring: this.settle([slot], bytesOf(variable.type), test) };
        });
      this.test = test;
      const branch = compileBranches(scope, node);
      this.test = outer;
      return (frame) => {
        const chosen = condition(frame);
        frame.put(test, settle(frame));
        if (frame.get(test)) for (const { slot, bring } of keeps) this.move(frame, slot, bring(frame));
        return branch(frame, chosen);
      };
    });
  }
}

/** Undefined for a body that has no private scalars. */
export function trackPrivateScalars(body: readonly Statement[]): ScopeOptions['override'] {
  const variables = privateScalars(body);
  const trackerIn = memoize((scope: Scope) => new Tracker(scope, variables));
  return variables.size > 0 ? (node, scope) => trackerIn(scope).statement(node) : undefined;
}
