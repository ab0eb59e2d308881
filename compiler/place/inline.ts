/** Puts the bodies of called methods into a loop, so that analysis sees through calls and kernels make none. */
import { assign, constant, defaultOf, local, not, read, when } from '../ir/build.ts';
import type {
  Class,
  Definition,
  DirectCall,
  Expression,
  Field,
  Label,
  Procedure,
  Statement,
  Variable,
  VirtualCall,
} from '../ir/ir.ts';
import {
  mapOperands,
  mapParts,
  operandsOf,
  ownExpressions,
  rewrite,
  someExpression,
  visit,
} from '../ir/walk.ts';
import type { Span } from '../source.ts';
import type { Callee } from './callees.ts';
import { containsStatement, declaredBy, isDoomed, withoutDoomedCode } from './variables.ts';

const MOST_INLINED_STATEMENTS = 3000;

/** A copy with variables of its own. */
function renamed({ parameters, body }: Definition): Pick<Definition, 'parameters' | 'body'> {
  const copies = new Map<Variable, Variable>();
  const declare = (variable: Variable) => copies.set(variable, { ...variable });
  parameters.forEach(declare);
  visit(body, { statement: (node) => declaredBy(node).forEach(declare) });
  const copy = (variable: Variable) => copies.get(variable) ?? variable;
  const statement = (node: Statement): Statement => {
    if (node.kind === 'declare' || node.kind === 'assign') return { ...node, variable: copy(node.variable) };
    if (node.kind === 'receive') return { ...node, variables: node.variables.map(copy) };
    if (node.kind === 'try')
      return { ...node, catches: node.catches.map((each) => ({ ...each, variable: copy(each.variable) })) };
    if (node.kind !== 'rangeLoop') return node;
    return { ...node, ranges: node.ranges.map((range) => ({ ...range, index: copy(range.index) })) };
  };
  return {
    parameters: parameters.map(copy),
    body: rewrite(body, {
      expression: (node) => (node.kind === 'read' ? read(copy(node.variable)) : node),
      statement: (node) => [statement(node)],
    }),
  };
}

/** The accesses and effects of library code count as those of the call. */
function chargedTo(span: Span, body: readonly Statement[]): Statement[] {
  return rewrite(body, {
    expression: (node) =>
      node.kind === 'load' || node.kind === 'call' || node.kind === 'virtualCall' || node.kind === 'intrinsic'
        ? { ...node, span }
        : node,
    statement: (node) => [node.kind === 'store' || node.kind === 'setField' ? { ...node, span } : node],
  });
}

export function directCall(
  { type, span, operands: [receiver, ...others] }: VirtualCall,
  procedure: Procedure,
): DirectCall {
  const operands: Expression[] = [{ kind: 'nonNull', type: 'ref', operand: receiver, span }, ...others];
  return { kind: 'call', type, procedure, operands, span };
}

function isReturn({ kind }: Statement): boolean {
  return kind === 'return';
}

export class Inliner {
  /** The result is stale once one of these is false, since a later cell has changed what a call reaches. */
  readonly assumptions: (() => boolean)[] = [];
  /** The classes that the removed statements and calls would have initialised. */
  readonly classes = new Set<Class>();
  /** Those that inlined library code assigns. They are the library's own affair. */
  readonly libraryFields = new Set<Field>();
  private readonly definitions = new Map<Procedure, Definition | undefined>();
  private readonly active: Procedure[] = [];
  private readonly recursive = new Map<Procedure, boolean>();
  private statementsLeft = MOST_INLINED_STATEMENTS;
  private tryDepth = 0;

  definitionOf(procedure: Procedure): Definition | undefined {
    if (!this.definitions.has(procedure)) {
      const definition = procedure.definition();
      if (procedure.isReplaceable) this.assumptions.push(() => procedure.definition() === definition);
      this.definitions.set(
        procedure,
        definition && { ...definition, body: this.withDirectCalls(definition.body) },
      );
    }
    return this.definitions.get(procedure);
  }

  /** Methods that are not inlined find their classes initialised too. */
  noteInitializations(callees: readonly Callee[]): void {
    for (const { procedure, body } of callees) {
      if (procedure.initializes) this.classes.add(procedure.initializes);
      visit(body, { statement: (node) => void (node.kind === 'initialize' && this.classes.add(node.class)) });
    }
  }

  /** Calls directly each method that nothing overrides. */
  withDirectCalls(body: readonly Statement[]): Statement[] {
    const expression = (node: Expression): Expression => {
      const procedure = node.kind === 'virtualCall' && node.soleTarget?.();
      if (!procedure) return node;
      this.assumptions.push(() => node.soleTarget!() === procedure);
      return directCall(node, procedure);
    };
    return rewrite(body, { expression });
  }

  /** Code that can only end in an exception becomes a bare `throw`: the loop will run again in source order. */
  statements(body: readonly Statement[]): Statement[] {
    if (this.tryDepth === 0 && isDoomed(body)) return withoutDoomedCode(body);
    const out: Statement[] = [];
    for (const node of body) this.statement(node, out);
    return out;
  }

  private statement(node: Statement, out: Statement[]): void {
    this.statementsLeft--;
    if (node.kind === 'initialize') return void this.classes.add(node.class);
    if ((node.kind === 'receive' || node.kind === 'evaluate') && this.canInline(node.value)) {
      const results = this.call(node.value, out);
      if (node.kind === 'evaluate') return;
      return node.variables.forEach((variable, k) =>
        out.push({ kind: 'declare', variable, value: results[k] }),
      );
    }
    if (node.kind === 'loop' && this.hasCall(node.condition)) {
      const test = when(not(node.condition), [{ kind: 'break', label: node.label }]);
      return this.statement(
        { ...node, condition: constant('boolean', true), body: [test, ...node.body] },
        out,
      );
    }
    const flat = this.inOrder(ownExpressions(node), out);
    if (node.kind === 'try') this.tryDepth++;
    out.push(
      mapParts(
        node,
        () => flat.shift()!,
        (inner) => this.statements(inner),
      ),
    );
    if (node.kind === 'try') this.tryDepth--;
  }

  private isRecursive(procedure: Procedure): boolean {
    if (!this.recursive.has(procedure)) {
      let callsItself = false;
      visit(this.definitionOf(procedure)!.body, {
        expression: (node) => void (callsItself ||= node.kind === 'call' && node.procedure === procedure),
      });
      this.recursive.set(procedure, callsItself);
    }
    return this.recursive.get(procedure)!;
  }

  private canInline(node: Expression): node is DirectCall {
    if (node.kind !== 'call' || this.statementsLeft <= 0 || this.active.includes(node.procedure))
      return false;
    const definition = this.definitionOf(node.procedure);
    return definition !== undefined && !this.isRecursive(node.procedure);
  }

  private hasCall(node: Expression): boolean {
    return someExpression(node, (inner) => this.canInline(inner));
  }

  private hold(value: Expression, out: Statement[]): Expression {
    // A call changes none of its caller's locals.
    if (value.kind === 'constant' || (value.kind === 'read' && value.variable.storage === 'local'))
      return value;
    const variable = local('held', value.type);
    out.push({ kind: 'declare', variable, value });
    return read(variable);
  }

  /** What comes before the last call is evaluated before that call's statements. */
  private inOrder(nodes: readonly Expression[], out: Statement[]): Expression[] {
    const last = nodes.findLastIndex((node) => this.hasCall(node));
    return nodes.map((node, k) => {
      const flat = k <= last ? this.expression(node, out) : node;
      return k < last ? this.hold(flat, out) : flat;
    });
  }

  private expression(node: Expression, out: Statement[]): Expression {
    if (!this.hasCall(node)) return node;
    if (this.canInline(node)) return this.call(node, out)[0];
    const result = local('result', node.type);
    const set = (value: Expression) => [assign(result, value)];
    const through = (statement: Statement) => {
      out.push({ kind: 'declare', variable: result });
      this.statement(statement, out);
      return read(result);
    };
    if (node.kind === 'conditional' && (this.hasCall(node.whenTrue) || this.hasCall(node.whenFalse))) {
      return through(when(node.condition, set(node.whenTrue), set(node.whenFalse)));
    }
    if (node.kind === 'logical' && this.hasCall(node.right)) {
      const goesOn = node.operator === '&&' ? node.left : not(node.left);
      return through(when(goesOn, set(node.right), set(constant('boolean', node.operator === '||'))));
    }
    if (node.kind === 'placedValue') return through({ kind: 'placed', on: node.on, body: set(node.operand) });
    const flat = this.inOrder(operandsOf(node), out);
    return mapOperands(node, () => flat.shift()!);
  }

  private call({ procedure, operands, span }: DirectCall, out: Statement[]): Expression[] {
    const values = this.inOrder(operands, out);
    const { parameters, body } = renamed(this.definitionOf(procedure)!);
    parameters.forEach((variable, k) => out.push({ kind: 'declare', variable, value: values[k] }));
    if (procedure.initializes) this.classes.add(procedure.initializes);
    const results = procedure.results.map((type) => local('result', type));
    const last = body.at(-1);
    let inlined: Statement[];
    if (last?.kind === 'return' && !containsStatement(body.slice(0, -1), isReturn)) {
      inlined = [
        ...body.slice(0, -1),
        ...results.map((variable, k): Statement => ({ kind: 'declare', variable, value: last.values[k] })),
      ];
    } else if (containsStatement(body, isReturn) || results.length > 0) {
      const label: Label = { name: 'returned' };
      const leaving = (node: Statement): Statement[] =>
        node.kind === 'return'
          ? [...results.map((variable, k) => assign(variable, node.values[k])), { kind: 'break', label }]
          : [node];
      for (const variable of results)
        out.push({ kind: 'declare', variable, value: defaultOf(variable.type) });
      inlined = [{ kind: 'block', label, body: rewrite(body, { statement: leaving }) }];
    } else inlined = [...body];
    this.active.push(procedure);
    const flat = this.statements(inlined);
    if (procedure.isLibrary)
      visit(flat, {
        statement: (node) => void (node.kind === 'setField' && this.libraryFields.add(node.field)),
      });
    out.push(...(procedure.isLibrary ? chargedTo(span, flat) : flat));
    this.active.pop();
    return results.map(read);
  }
}
