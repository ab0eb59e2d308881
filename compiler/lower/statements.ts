import type { ClassSymbol } from '../check/symbols.ts';
import type * as typed from '../check/typed.ts';
import { assign, constant, defaultOf, not, read, when } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import { construct } from './calls.ts';
import { changedBy } from './effects.ts';
import type { Lowering } from './lowering.ts';
import { lowerRangeLoop } from './ranges.ts';
import { lowerDebugPrint } from './text.ts';

function lowerDeclare(lowering: Lowering, { variable: symbol, value }: typed.Declare): void {
  // The initialiser may assign the variable, as in `int x = (x = 1) + x`, and then it must be declared first.
  const variables = lowering.introduce(symbol, false);
  const [statements, values] = lowering.capture(() => value && lowering.value(value));
  const declare = (k: number, first?: ir.Expression) =>
    lowering.emit({ kind: 'declare', variable: variables[k], value: first ?? defaultOf(variables[k].type) });
  if (values && symbol.isFinal) {
    lowering.emitAll(statements);
    lowering.bind(symbol, lowering.freeze(values, symbol.name));
  } else if (values && variables.some(changedBy(statements))) {
    variables.forEach((_, k) => declare(k));
    lowering.emitAll(statements);
    lowering.freeze(values).forEach((last, k) => lowering.emit(assign(variables[k], last)));
  } else {
    lowering.emitAll(statements);
    variables.forEach((_, k) => declare(k, values?.[k]));
  }
}

/** Declares the locals of `body` here instead, so that they outlive it. */
function widenScope(lowering: Lowering, body: readonly ir.Statement[]): ir.Statement[] {
  const widen = (variable: ir.Variable, value: ir.Expression) => {
    lowering.emit({ kind: 'declare', variable, value: defaultOf(variable.type) });
    return assign(variable, value);
  };
  return body.flatMap((node): ir.Statement[] => {
    if (node.kind === 'declare') return [widen(node.variable, node.value ?? defaultOf(node.variable.type))];
    if (node.kind !== 'receive') return [node];
    const variables = node.variables.map((variable) => ({ ...variable }));
    return [
      { ...node, variables },
      ...node.variables.map((variable, k) => widen(variable, read(variables[k]))),
    ];
  });
}

/** A pragma before a declaration does not end its scope. */
function annotatedBody(lowering: Lowering, body: typed.Statement): ir.Statement[] {
  return body.kind === 'declare' ? widenScope(lowering, lowering.body(body)) : lowering.body(body);
}

function lowerLoop(lowering: Lowering, node: typed.Loop): void {
  const { label, testsFirst, span } = node;
  const inHeader = <Result>(build: () => Result) => lowering.countingOnly('all but int', build);
  const [preparation, condition] = lowering.capture(() => inHeader(() => lowering.scalar(node.condition)));
  const body = lowering.body(node.body);
  const update = inHeader(() => node.updates.flatMap((statement) => lowering.body(statement)));
  if (testsFirst && preparation.length === 0)
    return lowering.emit({ kind: 'loop', label, condition, body, update, span });
  const test = [...preparation, when(not(condition), [{ kind: 'break', label }])];
  lowering.emit({
    kind: 'loop',
    label,
    condition: constant('boolean', true),
    body: testsFirst ? [...test, ...body] : body,
    update: testsFirst ? update : [...update, ...test],
    span,
  });
}

function lowerSwitch(lowering: Lowering, node: typed.Switch): void {
  const selector = lowering.scalar(node.selector);
  const cases = node.cases.map(({ value, statements }) => {
    const body = statements.flatMap((statement) => lowering.body(statement));
    return {
      value,
      body: statements.some(({ kind }) => kind === 'declare') ? widenScope(lowering, body) : body,
    };
  });
  lowering.emit({ kind: 'switch', label: node.label, selector, cases });
}

function lowerTry(lowering: Lowering, node: typed.Try): void {
  const body = lowering.body(node.body);
  const catches = node.catches.map(({ variable, body: handler }) => ({
    class: lowering.catalog.class(variable.type as ClassSymbol),
    variable: lowering.introduce(variable, false)[0],
    body: lowering.body(handler),
  }));
  lowering.emit({ kind: 'try', body, catches, finalizer: lowering.body(node.finalizer) });
}

export function lowerStatement(lowering: Lowering, node: typed.Statement): void {
  const { span } = node;
  switch (node.kind) {
    case 'block': {
      const lowerAll = () => node.statements.forEach((statement) => lowering.statement(statement));
      // Variables are told apart by identity, so only a label needs a block.
      return node.label
        ? lowering.emit({ kind: 'block', label: node.label, body: lowering.block(lowerAll) })
        : lowerAll();
    }
    case 'declare':
      return lowerDeclare(lowering, node);
    case 'evaluate':
      return lowering.effect(node.value);
    case 'if':
      return lowering.emit(
        when(lowering.scalar(node.condition), lowering.body(node.whenTrue), lowering.body(node.whenFalse)),
      );
    case 'loop':
      return lowerLoop(lowering, node);
    case 'rangeLoop':
      return lowerRangeLoop(lowering, node);
    case 'each': {
      const tasks = node.statements.map((task) => lowering.body(task));
      return lowering.emit({ kind: 'each', tasks, independent: node.independent, span });
    }
    case 'switch':
      return lowerSwitch(lowering, node);
    case 'break':
      return lowering.emit({ kind: 'break', label: node.label });
    case 'continue':
      return lowering.emit({
        kind: 'continue',
        label: lowering.innermostLabels.get(node.label) ?? node.label,
      });
    case 'return':
      return lowering.emit({ kind: 'return', values: node.value ? lowering.value(node.value) : [] });
    case 'throw':
      return lowering.emit({ kind: 'throw', value: lowering.scalar(node.value), span });
    case 'try':
      return lowerTry(lowering, node);
    case 'construct':
      return construct(lowering, read(lowering.self), node);
    case 'debugPrint':
      return lowerDebugPrint(lowering, node);
    case 'placed':
      return lowering.emit({
        kind: 'placed',
        on: lowering.placement(node.on),
        body: annotatedBody(lowering, node.body),
      });
    case 'noCommunication':
      return lowering.emit({ kind: 'noCommunication', body: annotatedBody(lowering, node.body), span });
    default:
      return node satisfies never;
  }
}
