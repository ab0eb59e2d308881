import { constant } from '../../../compiler/ir/build.ts';
import type { Arithmetic, Concatenate, Conditional, Expression } from '../../../compiler/ir/ir.ts';
import { operandsOf } from '../../../compiler/ir/walk.ts';
import type { JavaObject, JavaString, JavaType } from '../../../runtime/core/objects.ts';
import { either, Unknown, unknownAmong, type Value } from '../state/values.ts';
import { compileExtent, compileLoad, compileNewArray } from './arrays.ts';
import { compileCall } from './calls.ts';
import { nonNull } from './objects.ts';
import { operationOf } from './operations.ts';
import { compilePlacedValue } from './placements.ts';
import { compileMoveRequest } from './redistribution.ts';
import type { Evaluate, Scope } from './scope.ts';

function compileOperation(scope: Scope, node: Expression): Evaluate {
  const operation = operationOf(scope.interpreter.linker, node);
  const [first, second] = operandsOf(node).map((operand) => scope.expression(operand));
  if (!second) {
    return (frame) => {
      const operand = first(frame);
      return operand instanceof Unknown ? operand.inert : operation(operand);
    };
  }
  return (frame) => {
    const left = first(frame);
    const right = second(frame);
    return left instanceof Unknown
      ? left.inert
      : right instanceof Unknown
        ? right.inert
        : operation(left, right);
  };
}

/** Of integers, where the divisor alone decides whether it fails. */
function compileDivision(scope: Scope, node: Arithmetic): Evaluate {
  const { linker, doubts } = scope.interpreter;
  const [operation, at] = [operationOf(linker, node), scope.at(node.span)];
  const operands = scope.expressions([node.left, node.right]);
  return (frame) => {
    const [left, right] = operands(frame);
    at();
    if (right instanceof Unknown) return (doubts.mayFail(right), right);
    if (left instanceof Unknown) return (operation(right, right), left);
    return operation(left, right);
  };
}

function compileChoice(scope: Scope, node: Omit<Conditional, 'kind' | 'type'>): Evaluate {
  const { doubts } = scope.interpreter;
  const [condition, ...options] = [node.condition, node.whenFalse, node.whenTrue].map((part) =>
    scope.expression(part),
  );
  return (frame) => {
    const chosen = condition(frame);
    if (!(chosen instanceof Unknown)) return options[chosen as number](frame);
    const values = options.map((option) => doubts.perhaps(chosen, () => option(frame)));
    const [a = chosen, b = a] = values.filter((value) => value !== undefined);
    return either(a, b, chosen);
  };
}

function compileConcatenation(scope: Scope, node: Concatenate): Evaluate {
  const { linker, objects } = scope.interpreter;
  const at = scope.at(node.span);
  const parts = node.operands.map((operand): Evaluate => {
    if (operand.type !== 'ref') return compileOperation(scope, { ...node, operands: [operand] });
    const evaluate = scope.expression(operand);
    return (frame) => {
      const value = evaluate(frame);
      at();
      return objects.stringOf(value);
    };
  });
  return (frame) => {
    const strings = parts.map((part) => part(frame));
    return (
      unknownAmong(strings) ??
      linker.runtime.string(strings.map((each) => (each as JavaString).text).join(''))
    );
  };
}

export function compileExpression(scope: Scope, node: Expression): Evaluate {
  const { linker, memory, doubts, objects } = scope.interpreter;
  /** For a node that may fail by the one reference that it looks at. */
  const through = (operand: Expression, use: (value: Value) => Value): Evaluate => {
    const [evaluate, at] = [
      scope.expression(operand),
      'span' in node && node.span ? scope.at(node.span) : undefined,
    ];
    return (frame) => {
      const value = evaluate(frame);
      at?.();
      return use(value);
    };
  };
  switch (node.kind) {
    case 'constant': {
      const value = typeof node.value === 'string' ? linker.string(node.value) : memory.mirror(node.value);
      return () => value;
    }
    case 'read': {
      if (scope.isLocal(node.variable)) {
        const slot = scope.slotOf(node.variable);
        return (frame) => frame.slots[slot];
      }
      const global = memory.global(node.variable);
      return () => global.value;
    }
    case 'arithmetic': {
      const mayFail = '/%'.includes(node.operator) && node.type !== 'float' && node.type !== 'double';
      return mayFail ? compileDivision(scope, node) : compileOperation(scope, node);
    }
    case 'unary':
    case 'comparison':
    case 'convert':
    case 'math':
      return compileOperation(scope, node);
    case 'logical': {
      const decided = constant('boolean', node.operator === '||');
      const [whenTrue, whenFalse] = decided.value ? [decided, node.right] : [node.right, decided];
      return compileChoice(scope, { condition: node.left, whenTrue, whenFalse });
    }
    case 'conditional':
      return compileChoice(scope, node);
    case 'load':
      return compileLoad(scope, node);
    case 'extent':
      return compileExtent(scope, node);
    case 'newArray':
      return compileNewArray(scope, node);
    case 'moveRequest':
      return compileMoveRequest(scope, node);
    case 'getField':
      return through(node.object, (object) => {
        if (!(object instanceof Unknown))
          return memory.fieldsOf(nonNull(object) as JavaObject).get(node.field);
        if (!object.isInert) doubts.mayFail(object);
        return node.type === 'ref' ? object : object.inert;
      });
    case 'allocate':
      return () => objects.allocate(node.class);
    case 'call':
    case 'virtualCall':
    case 'intrinsic': {
      const call = compileCall(scope, node);
      return (frame) => call(frame)[0] ?? null;
    }
    case 'typeConstant':
      return () => linker.type(node.value);
    case 'instanceOf': {
      const type = linker.type(node.tested);
      return through(node.operand, (value) =>
        value instanceof Unknown ? value.inert : Number(value !== null && type.accepts(value as JavaObject)),
      );
    }
    case 'checkedCast': {
      const type = linker.type(node.tested);
      const badCast = linker.support('badCast') as (value: Value, type: JavaType) => never;
      return through(node.operand, (value) => {
        if (value instanceof Unknown) doubts.mayFail(value);
        else if (value !== null && !type.accepts(value as JavaObject)) badCast(value, type);
        return value;
      });
    }
    case 'nonNull':
      return through(node.operand, (value) => {
        if (value instanceof Unknown && !value.isInert) doubts.mayFail(value);
        return nonNull(value);
      });
    case 'concatenate':
      return compileConcatenation(scope, node);
    case 'placedValue':
      return compilePlacedValue(scope, node);
  }
}
