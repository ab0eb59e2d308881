import type * as typed from '../check/typed.ts';
import { COMPLEX, type TupleType } from '../check/types.ts';
import {
  arithmetic,
  assign,
  choose,
  compare,
  constant,
  intrinsic,
  logical,
  not,
  read,
  when,
} from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import {
  lowerArrayLiteral,
  lowerArrayOperation,
  lowerExtent,
  lowerNewArray,
  lowerRedistribute,
} from './arrays.ts';
import type { Values } from './builder.ts';
import { lowerCall, lowerNewObject } from './calls.ts';
import { complexArithmetic, complexComparison } from './complex.ts';
import { assignTo, isLocation, load, locate, lowerUpdate } from './locations.ts';
import type { Lowering } from './lowering.ts';
import { componentOf, scalarTypes } from './scalars.ts';
import { lowerElementwise } from './sections.ts';
import { lowerConcatenation } from './text.ts';

const UNARY = { '-': 'negate', '~': 'complement', '!': 'not' } as const;

type Captured = [statements: ir.Statement[], values: Values];

function assigning(results: readonly ir.Variable[], [statements, values]: Captured): ir.Statement[] {
  return [...statements, ...results.map((result, k) => assign(result, values[k]))];
}

function isOneExpression([statements, values]: Captured): boolean {
  return statements.length === 0 && values.length === 1;
}

function lowerLogical(lowering: Lowering, node: typed.Logical): ir.Expression {
  const left = lowering.scalar(node.left);
  const right = lowering.capture(() => lowering.value(node.right));
  if (isOneExpression(right)) return logical(left, node.operator, right[1][0]);
  const [result] = lowering.results(['boolean']);
  lowering.emit(assign(result, left));
  lowering.emit(when(node.operator === '&&' ? read(result) : not(read(result)), assigning([result], right)));
  return read(result);
}

function lowerConditional(lowering: Lowering, node: typed.Conditional): Values {
  const condition = lowering.scalar(node.condition);
  const [whenTrue, whenFalse] = [node.whenTrue, node.whenFalse].map((arm) =>
    lowering.capture(() => lowering.value(arm)),
  );
  if (isOneExpression(whenTrue) && isOneExpression(whenFalse))
    return [choose(condition, whenTrue[1][0], whenFalse[1][0])];
  const results = lowering.results(scalarTypes(node.type));
  lowering.emit(when(condition, assigning(results, whenTrue), assigning(results, whenFalse)));
  return results.map(read);
}

function lowerConvert(lowering: Lowering, { type, operand }: typed.Convert): Values {
  const values = lowering.value(operand);
  if (type === COMPLEX) return [values[0], constant('double', 0)];
  if (operand.type === COMPLEX) return [lowering.settle(values)[0]];
  return [{ kind: 'convert', type: scalarTypes(type)[0] as ir.NumericType, operand: values[0] }];
}

function lowerPlaced(lowering: Lowering, node: typed.PlacedExpression): Values {
  const on = lowering.placement(node.on);
  const value = lowering.capture(() => lowering.collecting(undefined, () => lowering.value(node.value)));
  const types = scalarTypes(node.type);
  if (isOneExpression(value)) return [{ kind: 'placedValue', type: types[0], on, operand: value[1][0] }];
  const results = lowering.results(types);
  lowering.emit({ kind: 'placed', on, body: assigning(results, value) });
  return results.map(read);
}

/** If the value is not used, only as much of it is given as is still to be evaluated. */
export function lowerExpression(lowering: Lowering, node: typed.Expression, isUsed: boolean): Values {
  const { catalog } = lowering;
  const { span } = node;
  switch (node.kind) {
    case 'constant':
      return [constant(scalarTypes(node.type)[0], node.value)];
    case 'local':
    case 'global':
    case 'field':
    case 'element':
    case 'component': {
      if (isLocation(node as typed.Expression)) return load(lowering, locate(lowering, node));
      const { tuple, index } = node as typed.Component;
      return componentOf(tuple.type as TupleType, index, lowering.settle(lowering.value(tuple)));
    }
    case 'this':
      return [read(lowering.self)];
    case 'tuple':
      return lowering.values(node.elements).flat();
    case 'complex':
      return lowering.values([node.real, node.imaginary]).flat();
    case 'unary':
      return lowering
        .value(node.operand)
        .map((operand) =>
          lowering.counted({ kind: 'unary', type: operand.type, operator: UNARY[node.operator], operand }),
        );
    case 'arithmetic': {
      const operands = lowering.values([node.left, node.right]).flat();
      if (node.type === COMPLEX) return complexArithmetic(lowering, node.operator, operands, span);
      return [lowering.counted(arithmetic(operands[0], node.operator, operands[1], span))];
    }
    case 'comparison': {
      const operands = lowering.values([node.left, node.right]).flat();
      if (node.left.type === COMPLEX) return [complexComparison(lowering, node.operator, operands)];
      return [lowering.counted(compare(operands[0], node.operator, operands[1]))];
    }
    case 'logical':
      return [lowerLogical(lowering, node)];
    case 'concatenation':
      return [lowerConcatenation(lowering, node)];
    case 'conditional':
      return lowerConditional(lowering, node);
    case 'convert':
      return lowerConvert(lowering, node);
    case 'cast':
      if (!node.checked) return lowering.value(node.operand);
      return [
        {
          kind: 'checkedCast',
          type: 'ref',
          operand: lowering.scalar(node.operand),
          tested: catalog.runtimeType(node.type),
          span,
        },
      ];
    case 'instanceof':
      return [
        {
          kind: 'instanceOf',
          type: 'boolean',
          operand: lowering.scalar(node.operand),
          tested: catalog.runtimeType(node.tested),
        },
      ];
    case 'classLiteral':
      return [
        intrinsic(
          'classObject',
          'ref',
          [{ kind: 'typeConstant', type: 'ref', value: catalog.runtimeType(node.named) }],
          span,
        ),
      ];
    case 'assign': {
      const location = lowering.collecting(undefined, () => locate(lowering, node.target));
      return assignTo(lowering, location, () => lowering.value(node.value), isUsed);
    }
    case 'update':
      return lowerUpdate(lowering, node, isUsed);
    case 'call':
      return lowerCall(lowering, node);
    case 'newObject':
      return lowerNewObject(lowering, node);
    case 'newArray':
      return [lowerNewArray(lowering, node)];
    case 'arrayLiteral':
      return [lowerArrayLiteral(lowering, node)];
    case 'extent':
      return [lowerExtent(lowering, node)];
    case 'redistribute':
      return lowerRedistribute(lowering, node);
    case 'arrayOperation':
      return lowerArrayOperation(lowering, node);
    case 'elementwise':
      return lowerElementwise(lowering, node);
    case 'sequence':
      for (const statement of node.statements) lowering.statement(statement);
      return node.value ? lowerExpression(lowering, node.value, isUsed) : [];
    case 'placed':
      return lowerPlaced(lowering, node);
    case 'invalid':
      throw new Error('a program with errors cannot be lowered');
  }
}
